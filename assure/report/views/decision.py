"""The first page: the claim, the verdict, and what the assessor must know before accepting it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from assure.assessment.results import Finding
from assure.common.rounding import counted
from assure.common.text import listed, one_line, shortened
from assure.report.prose import code_spans
from assure.report.typesetting import stated
from assure.report.views.assumptions import assumption_nodes
from assure.report.views.parts import Fact, sentences, upper_first
from assure.report.views.subject import Subject

MOST_NAMED, MOST_DESCRIBED, MOST_IN_ONE_LINE = 7, 2, 53
# The ledger shows each of these as well, so a long run of them can be cut short.
IN_THE_LEDGER, MOST_FROM_THE_LEDGER = "excluded-campaign", 3


@dataclass(frozen=True)
class Remark:
    code: str
    statement: Markup


@dataclass(frozen=True)
class Remarks:
    blockers: list[Remark]
    warnings: list[Remark]
    notes: list[Remark]


@dataclass(frozen=True)
class Count:
    # Empty if there are none.
    how_many: str
    which: str


@dataclass(frozen=True)
class Decision:
    claim: str
    verdict: str
    standing: str
    # A condition on the guarantee.
    caveat: str
    undefended: Count
    earlier_failures: Count | None
    headline: list[Fact]
    shown: list[Fact]
    meaning: str
    remarks: Remarks


def remarks(findings: Sequence[Finding], say: Callable[[str], str]) -> Remarks:
    sorted_out = Remarks([], [], [])
    for finding in findings:
        if finding["blocks"]:
            group = sorted_out.blockers
        else:
            group = sorted_out.warnings if finding["severity"] == "warning" else sorted_out.notes
        group.append(Remark(finding["code"], code_spans(say(finding["statement"]))))
    return sorted_out


def _remarks(subject: Subject) -> Remarks:
    # The verdict's box already says why a claim is unattainable.
    findings = [each for each in subject.results["findings"] if each["statement"] != subject.words.standing]
    from_the_ledger = [each for each in findings if each["code"] == IN_THE_LEDGER]
    cut = from_the_ledger[MOST_FROM_THE_LEDGER - 1 :] if len(from_the_ledger) > MOST_FROM_THE_LEDGER else []
    found = remarks([each for each in findings if each not in cut], subject.say)
    if cut:
        statement = f"The section on evidence shows {len(cut)} more exclusions."
        found.notes.append(Remark(IN_THE_LEDGER, Markup.escape(statement)))
    return found


def _named(names: list[str]) -> str:
    return listed(shortened([one_line(name, 36) for name in names], MOST_NAMED))


def _standing(subject: Subject) -> str:
    words, size, verdict = subject.words, subject.study.size, subject.results["verdict"]
    if verdict == "supported":
        grounds = "The tests and the prior together support" if words.rests_on_a_prior else "The tests support"
        if not size:
            grounds = "No test is counted: the prior alone supports"
        return f"{grounds} the claim, provided that its assumptions hold."
    if verdict != "insufficient":
        return subject.say(words.standing)
    if not subject.case.campaigns and not subject.judgement.is_met_but_withheld:
        return sentences("No test has been run yet, so this is a plan.", _outstanding(subject))
    return sentences(subject.say(words.standing), _outstanding(subject))


def _outstanding(subject: Subject) -> str:
    if not (more := subject.judgement.outstanding):
        return ""
    if subject.study.left_in_plan:
        return f"It has {subject.amount(more)} to go."
    kind = "more failure-free" if subject.study.size else "failure-free"
    needed = subject.say(f"{subject.words.amount(more, kind)} {'is' if more == 1 else 'are'} needed")
    return f"{needed}, for {stated(subject.study.size + more)} in all." if subject.study.size else f"{needed}."


def _undefended(subject: Subject) -> Count:
    nodes = assumption_nodes(subject)
    if not (undefended := [node for node in nodes if node.is_open]):
        return Count("", f"No undefended assumption: the author defends all {len(nodes)}.")
    names = [node.id if node.label else node.key for node in undefended]
    if len(undefended) <= MOST_DESCRIBED:
        names = [f"{node.id} (“{node.label}”)" if node.label else node.key for node in undefended]
    return Count(f"{counted(len(names), 'undefended assumption')}:", f"{_named(names)}.")


def _earlier_failures(subject: Subject) -> Count | None:
    versions = [each["version"] for each in subject.results["evidence"]["failed_versions"]]
    if not versions:
        return None
    return Count(f"{counted(len(versions), 'earlier version')} failed:", f"{_named(versions)}.")


def _headline(subject: Subject) -> list[Fact]:
    words, study, evidence = subject.words, subject.study, subject.results["evidence"]
    outcomes = [counted(study.failures, "failure")]
    if evidence["false_alarms"]:
        outcomes.append(counted(evidence["false_alarms"], "false alarm"))
    # The longer labels take two lines, so that the three figures stay side by side.
    length = len(words.figure_label + subject.case.decide_with + subject.units + listed(outcomes))
    gap = "\n" if length > MOST_IN_ONE_LINE else " "
    model = f"{gap}({subject.case.decide_with} model)"
    if words.judgement.is_overruled:
        achieved = Fact(f"by the failures: {words.achieved()}{model}", "Overruled")
    else:
        achieved = Fact(f"confidence {words.figure_label}{model}", words.achieved())
    size, _, units = subject.amount(study.size).partition(" ")
    return [
        achieved,
        Fact("confidence required", words.required),
        Fact(f"{units} counted,{gap}with {listed(outcomes)}", size),
    ]


def _shown(subject: Subject) -> Iterator[Fact]:
    words = subject.words
    if words.demonstrated:
        met = subject.results["verdict"] == "supported"
        bound = f"{upper_first(subject.say(words.demonstrated))}, with {words.required} confidence."
        yield Fact("Demonstrated" if met else "Demonstrated only", bound)
    if words.mission:
        yield Fact("Mission", f"{upper_first(subject.say(words.mission))}.")


def decision(subject: Subject) -> Decision:
    words = subject.words
    return Decision(
        claim=f"{subject.say(words.claim)}, with {words.required} confidence.",
        verdict=subject.results["verdict"],
        standing=_standing(subject),
        caveat=subject.say(words.caveat),
        undefended=_undefended(subject),
        earlier_failures=_earlier_failures(subject),
        headline=_headline(subject),
        shown=list(_shown(subject)),
        meaning=subject.say(words.meaning),
        remarks=_remarks(subject),
    )
