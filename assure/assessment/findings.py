"""What a reviewer should know. Each rule yields messages that say what is wrong and what to do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from assure.assessment.results import Finding
from assure.assessment.wording import Wording, listed
from assure.case.schema import MODEL_NAMES
from assure.common.numbers import to_json
from assure.common.rounding import counted, down, percent_down, percent_up, stated, up
from assure.common.text import one_line
from assure.evidence.ledger import CampaignEntry, Evidence

SURPRISE = 0.01
MISMATCH_LEVEL = 0.001
MOST_NAMED = 5
Messages = Iterator[str]


@dataclass(frozen=True)
class Context(Wording):
    gathered: Evidence

    @property
    def campaigns(self) -> list[CampaignEntry]:
        return self.results["evidence"]["campaigns"]


def _some(items: list[str], conjunction: str = "and") -> str:
    rest = len(items) - MOST_NAMED
    return listed([*items[:MOST_NAMED], f"{rest} more"] if rest > 1 else items, conjunction)


def unattainable(c: Context) -> Messages:
    if c.deciding["additional"] is None and not c.study.decider.stopping_rule_rejects(c.study.trials):
        yield c.why_unattainable


def known_fault(c: Context) -> Messages:
    for entry in c.campaigns:
        if not entry["known_faults"]:
            continue
        if not entry["counted"]["failures"]:
            effect = "left uncounted on the case's word that none can arise in service. Review that justification."
        elif c.study.claim.bound:
            effect = "which counts against the claim. Repair it, or justify why it cannot arise in service."
        else:
            effect = "so the software is not fault-free. Repair it."
        found = counted(entry["known_faults"], "failure")
        yield f"The directed campaign {entry['id']} found {found} in the assessed version, {effect}"


def open_defeater(c: Context) -> Messages:
    for defeater in c.study.case.defeaters:
        if not defeater.resolution:
            yield f"Defeater {defeater.id} is open: “{one_line(defeater.text, 160)}” Answer it under `resolution`."


def perfect_oracle(c: Context) -> Messages:
    if c.study.oracle.is_perfect:
        yield (
            f"The case assumes that the oracle misses no failure (r = 0). {_if_oracle_misses(c)}. "
            "Measure r, for example by seeding faults."
        )


def _if_oracle_misses(c: Context) -> str:
    r, blind = c.results["sensitivity"]["largest_r"], c.results["sensitivity"]["largest_blind"]
    if r is None or blind is None:
        wall = f", and with P(r=1) at {percent_down(1 - c.study.claim.confidence)} or more no testing could support it"
        return f"Even so the claim is not supported{'' if c.rests_on_a_prior else wall}"
    turns = []
    if r < 1:
        turns.append(f"r (the chance of a miss) exceeds {down(r)}")
    if blind < 1:
        turns.append(f"P(r=1) (the chance that it is blind) exceeds {percent_down(blind)}")
    return f"The verdict turns if {listed(turns, 'or')}" if turns else "The verdict rests on the prior, whatever r is"


def prior_dependent(c: Context) -> Messages:
    classical = c.results["models"]["classical"]
    more = classical.get("additional")
    if c.results["verdict"] == "supported" and c.rests_on_a_prior and more != 0:
        without = "no test can show this"
        if classical["applies"]:
            without = f"the classical model gives only {c.achieved('classical')}"
        remedy = f", or run {c.amount(more, 'more failure-free')}" if more else ""
        yield (
            f"The claim rests on the {c.results['decided_by']} prior: without it, {without}. "
            f"Have the prior reviewed{remedy}."
        )


def prior_conflict(c: Context) -> Messages:
    for name in MODEL_NAMES:
        chance = c.results["models"][name].get("chance_of_failures", 1)
        if name in c.study.case.priors.stated() and chance < SURPRISE:
            yield (
                f"The {name} prior gave at most {percent_up(max(chance, 1e-6))} to seeing "
                f"{counted(c.study.failures, 'failure')} or more, so it looks too hopeful. "
                "Weaken it, or do not rely on that model."
            )


def optional_stopping(c: Context) -> Messages:
    planned = c.study.case.stopping.demands
    as_planned = planned and to_json(planned) == c.study.size
    if c.results["decided_by"] == "classical" and c.study.failures and not as_planned:
        plan = "no planned size is stated"
        if planned:
            plan = f"the plan was {stated(planned)}, not the {stated(c.study.size)} run"
        yield (
            f"A failure was seen and {plan}. Testing on until the figure passes overstates the classical confidence. "
            "State `stopping.demands` as fixed beforehand, or decide with the sequential model, which allows for it."
        )


def fragile(c: Context) -> Messages:
    if changes := c.results["sensitivity"]["turning_changes"]:
        yield (
            f"The verdict would turn with {_some(changes, 'or')}. "
            "Test further for a margin, or accept that it has little."
        )


def lower_bound_assumed(c: Context) -> Messages:
    priors, name = c.study.case.priors, c.results["decided_by"]
    least = priors.conservative.floor if name == "conservative" and priors.conservative else None
    if name == "testability" and (prior := priors.testability):
        least = prior.lower_bound or min((p.theta for p in prior.points if p.theta and p.probability), default=None)
    if least:
        yield (
            f"The {name} prior rules out faulty software with a failure rate below {stated(least)}. "
            "No evidence can revise that, so justify it, and check the result with a smaller figure."
        )


def unjustified(c: Context) -> Messages:
    case = c.study.case
    missing = [] if case.oracle.justification else ["the oracle"]
    missing += [f"the {name} prior" for name, prior in case.priors.stated().items() if not prior.justification]
    missing += [
        f"false alarm {alarm.test} in {campaign.id}"
        for campaign in case.campaigns
        for alarm in campaign.false_alarms
        if not alarm.justification
    ]
    missing += [f"assumption {assumption.id}" for assumption in case.assumptions if not assumption.justification]
    if missing:
        yield f"No reason is given for {listed(missing)}. Add a `justification` that an assessor can check."


def version_not_stated(c: Context) -> Messages:
    if names := [entry["id"] for entry in c.campaigns if not entry["version_stated"]]:
        yield (
            f"No version is stated for campaign {listed(names)}, so its evidence would outlive a repair unnoticed. "
            f'Add `version: "{c.study.case.system.version}"` if that is what was tested.'
        )


def header_mismatch(c: Context) -> Messages:
    if places := [place for entry in c.campaigns for place in entry["header_mismatches"]]:
        yield (
            f"A header disagrees with its records: {_some(places)}. "
            "The records were counted; check that none is missing."
        )


def repeated_tests(c: Context) -> Messages:
    for entry in c.campaigns:
        if size := entry["repeats"]["size"]:
            yield (
                f"In campaign {entry['id']}, {counted(size, 'record')} went uncounted, "
                "because a test name counts once. If each repeat is a fresh draw from the profile, "
                "set `repeats: independent`."
            )
    if shared := c.gathered.shared_names:
        yield (
            f"Test names recur across campaigns ({counted(shared, 'time')}), and are counted in each. "
            "If they are the same tests run again, merge the campaigns."
        )


def log_gap(c: Context) -> Messages:
    for gap in c.gathered.gaps:
        yield (
            f"The run logs of seed {gap.seed} have a gap: {counted(gap.missing, 'id')} missing, "
            f"the first being {gap.first}. A missing demand may have failed. "
            "Add any missing shard, finish any that was interrupted, and restore any log that was edited."
        )


def profile_mismatch(c: Context) -> Messages:
    fit = c.results["profile"] and c.results["profile"]["conformance"]
    if fit and fit["p_value"] < MISMATCH_LEVEL:
        cause = f"chi-square test, p ≤ {up(max(fit['p_value'], 1e-12), 2)}"
        if fit["impossible"]:
            cause = f"{counted(fit['impossible'], 'observation')} that it rules out"
        yield (
            f"The logged demands do not follow the profile ({cause}), so they may say little about service. "
            "Draw them from it."
        )


def excluded_campaign(c: Context) -> Messages:
    assessed = c.study.case.system.version
    for entry in c.campaigns:
        history = [(other["version"], other["size"], other["failures"]) for other in entry["other_versions"]]
        if entry["status"] == "other-version":
            history = [(entry["version"], entry["run"]["size"], entry["run"]["failures"])]
        for version, size, failures in history:
            yield (
                f"Campaign {entry['id']} ran {c.amount(size)} with {counted(failures, 'failure')} "
                f"on version {version}, not {assessed}. That is history: only tests of {assessed} count."
            )
        if entry["status"] == "directed":
            yield (
                f"Campaign {entry['id']} is directed, so its passes do not count. Only tests drawn from the profile do."
            )


# The gravest first. A rule's name is its code.
RULES: list[Callable[[Context], Messages]] = [
    unattainable,
    known_fault,
    open_defeater,
    prior_conflict,
    profile_mismatch,
    log_gap,
    optional_stopping,
    prior_dependent,
    perfect_oracle,
    fragile,
    lower_bound_assumed,
    header_mismatch,
    repeated_tests,
    version_not_stated,
    unjustified,
    excluded_campaign,
]


def findings(context: Context) -> list[Finding]:
    return [
        Finding(
            code=rule.__name__.replace("_", "-"),
            severity="note" if rule is excluded_campaign else "warning",
            message=message,
        )
        for rule in RULES
        for message in rule(context)
    ]
