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


def _spent_tests(assessment: Assessment) -> Reasons:
    if assessment.results["evidence"]["set_aside"]:
        yield "A repair is no longer judged by the tests that it was made to pass, so those passes are set aside."


def _repeated_tests(assessment: Assessment) -> Reasons:
    if any(campaign["repeats"]["size"] for campaign in assessment.results["evidence"]["campaigns"]):
        yield "A test that was run again, in any file or campaign, now counts once."


def _stricter_reading(assessment: Assessment) -> Reasons:
    if any(campaign["files"] for campaign in assessment.results["evidence"]["campaigns"]):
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


_FROM_THE_COUNTS = r"verdict|(evidence|models|sensitivity|profile)\..*"
_POSTERIOR = r"models\..*\.(survival|mean|p_fault_free)"
_OF_A_CAMPAIGN = r"evidence\.campaigns\[\d+\]\."
CORRECTIONS = [
    Correction("verdict", "verdict", _blockers),
    Correction("verdict", "verdict", _fixed_plan),
    Correction(r"evidence\.(demands|exposure)", _FROM_THE_COUNTS, _spent_tests),
    Correction(_OF_A_CAMPAIGN + r"repeats\..*", _FROM_THE_COUNTS, _repeated_tests),
    Correction(_OF_A_CAMPAIGN + "(run|skipped|files|other_versions).*", _FROM_THE_COUNTS, _stricter_reading),
]
# Other counts change these figures too, so this is the reason only where no other is.
LAST_RESORT = Correction(_POSTERIOR, _POSTERIOR, _posterior_figures)


def reasons_for(differences: list[Difference], assessment: Assessment) -> list[str]:
    """Empty unless they account for every difference, so that an edited result is not passed off as an old one."""
    places = {difference.place for difference in differences}
    reasons, unexplained = [], set(places)
    for correction in [*CORRECTIONS, LAST_RESORT]:
        signs = unexplained if correction is LAST_RESORT else places
        shows = any(re.fullmatch(correction.shows_at, place) for place in signs)
        if shows and (given := list(correction.reasons(assessment))):
            reasons += given
            unexplained -= {place for place in places if re.fullmatch(correction.changes, place)}
    return [] if unexplained else reasons


def result_stands(differences: list[Difference]) -> bool:
    """Whether only the ledger's workings differ, such as the tests skipped, and not what was counted."""
    return all(re.match(rf"evidence\.skipped|{_OF_A_CAMPAIGN}", difference.place) for difference in differences)
