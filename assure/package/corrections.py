"""Why this release's results differ from those of 0.1.0. docs/upgrading.md lists the same corrections for users."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from assure.assessment.assess import Assessment
from assure.package.figures import Difference

Reasons = Iterator[str]


@dataclass(frozen=True)
class Correction:
    # The places in the results where it first shows, and all those that it can change.
    shows_at: str
    changes: str
    # Yields nothing if the case gives it no occasion.
    reasons: Callable[[Assessment], Reasons]


def _blockers(assessment: Assessment) -> Reasons:
    for finding in assessment.findings:
        if finding["blocks"]:
            yield f"[{finding['code']}] now keeps a claim from being supported. {finding['statement']}"


def _fixed_plan(assessment: Assessment) -> Reasons:
    plan = assessment.results["fixed_plan"]
    if plan and plan["failures"] is not None and not assessment.blockers:
        yield f"A test with a fixed plan is now judged by that plan. {assessment.wording.standing}"


def _counting(assessment: Assessment) -> Reasons:
    evidence = assessment.results["evidence"]
    is_spent = bool(evidence["set_aside"])
    is_repeated = any(campaign["counted_elsewhere"] for campaign in evidence["campaigns"])
    if is_spent:
        yield "Tests that an earlier version failed, and that guided its repair, no longer count as passes."
    if is_repeated:
        yield "A test name now counts once in the whole case, and not once in each campaign."
    if not is_spent and not is_repeated and any(campaign["files"] for campaign in evidence["campaigns"]):
        yield (
            "The evidence files are now read more strictly: every failure that a file shows counts, "
            "and a pass counts only if the file shows that the test ran and passed."
        )


def _posterior_figures(assessment: Assessment) -> Reasons:
    if assessment.study.failures:
        yield (
            "A failure could improve a mission's survival, the mean failure rate or the chance of no fault. "
            "Each now takes the less favourable reading."
        )


CORRECTIONS = [
    Correction("verdict", "verdict", _blockers),
    Correction("verdict", "verdict", _fixed_plan),
    Correction(r"evidence\..*", r"verdict|(evidence|models|sensitivity|profile)\..*", _counting),
    Correction(posterior := r"models\..*\.(survival|mean|p_fault_free)", posterior, _posterior_figures),
]


def reasons_for(differences: list[Difference], assessment: Assessment) -> list[str]:
    """Empty unless they account for every difference, so that an edited result is not passed off as an old one."""
    places = {difference.place for difference in differences}
    reasons, unexplained = [], set(places)
    for correction in CORRECTIONS:
        shows = any(re.fullmatch(correction.shows_at, place) for place in places)
        if shows and (given := list(correction.reasons(assessment))):
            reasons += given
            unexplained -= {place for place in places if re.fullmatch(correction.changes, place)}
    return [] if unexplained else reasons
