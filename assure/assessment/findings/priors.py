"""Findings about what the case believed before testing."""

from assure.assessment.findings.remark import Context, Remark, Remarks, Rule
from assure.case.schema import MODEL_NAMES
from assure.common.rounding import counted, percent_up, stated

SURPRISE = 0.01
# A prior that gives the claim less than this has nearly all its weight above the bound.
HARDLY_ANY = 0.05


def prior_capped(c: Context) -> Remarks:
    study, priors = c.study, c.study.case.priors
    if not study.trials.continuous:
        return
    name, remedy = study.case.decide_with, None
    if name == "beta" and not study.states_prior(name):
        cap_matters = study.trials.at_most(1.0) > (1 - study.claim.confidence) / 100
        remedy = "State `priors.beta`" if cap_matters else None
    elif name == "hypothesis" and priors.hypothesis and not priors.hypothesis.beyond.model_fields_set:
        remedy = "State `priors.hypothesis.beyond`, such as the `delta` by which a false claim would miss the bound,"
    if remedy:
        yield Remark(
            f"The {name} model decides with a default prior, spread over 0 to 1 failure per "
            f"{study.case.requirement.per}. The choice of unit then does the work of evidence.",
            f"{remedy} from what was known before these tests, and justify it.",
            "blocker",
        )


def prior_conflict(c: Context) -> Remarks:
    for name in MODEL_NAMES:
        chance = c.results["models"][name].get("chance_of_failures", 1)
        if name in c.study.case.priors.stated() and chance < SURPRISE:
            yield Remark(
                f"The {name} prior gave at most {percent_up(max(chance, 1e-6))} to seeing "
                f"{counted(c.study.failures, 'failure')} or more, so it looks too hopeful.",
                "Check it against its source, and weaken it.",
            )


def prior_dependent(c: Context) -> Remarks:
    classical = c.results["models"]["classical"]
    more = classical.get("additional")
    if c.results["verdict"] != "supported" or not c.rests_on_a_prior or more == 0:
        return
    without = "no test can show this"
    if classical["applies"]:
        without = f"the classical model gives only {c.achieved('classical')}"
    # After a failure, testing on until the classical figure passes would not earn it.
    testing = f", or run {c.amount(more, 'more failure-free')}" if more and not c.study.failures else ""
    yield Remark(
        f"The claim rests on the {c.results['decided_by']} prior: without it, {without}.",
        f"Have the prior reviewed{testing}.",
    )


def lower_bound_assumed(c: Context) -> Remarks:
    priors, name, least = c.study.case.priors, c.results["decided_by"], None
    if name == "conservative" and priors.conservative:
        least = priors.conservative.floor
    elif name == "testability" and priors.testability:
        possible = [point.theta for point in priors.testability.points if point.theta and point.probability]
        least = priors.testability.lower_bound or min(possible, default=None)
    if least:
        yield Remark(
            f"The {name} prior rules out a faulty system with a failure rate below {stated(least)}. "
            "No evidence can revise that.",
            "Justify it, and check the result with a smaller figure.",
        )


def prior_reversed(c: Context) -> Remarks:
    beta = c.results["models"]["beta"]
    if beta["applies"] and beta["a"] > beta["b"] and beta["prior_confidence"] < HARDLY_ANY:
        yield Remark(
            f"The beta prior, Beta({stated(beta['a'])}, {stated(beta['b'])}), puts nearly all its weight above the "
            "bound. Its shapes may be those for reliability, where here they describe the failure rate.",
            "Check them against their source: `a` stands for failures, and `b` for passes.",
            "note",
        )


RULES: list[Rule] = [prior_capped, prior_conflict, prior_dependent, lower_bound_assumed, prior_reversed]
