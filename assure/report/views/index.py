"""A case's row in the list of several."""

from dataclasses import dataclass

from assure.assessment.assess import Assessment


@dataclass(frozen=True)
class Listing:
    id: str
    title: str
    verdict: str
    achieved: str
    required: str
    warnings: int


def index_row(assessment: Assessment) -> Listing:
    case, words = assessment.case, assessment.wording
    achieved = words.achieved()
    if not words.judgement.is_earned:
        achieved = "overruled" if words.judgement.is_overruled else "not earned"
    warnings = sum(finding["severity"] == "warning" for finding in assessment.findings)
    return Listing(case.id, case.title, assessment.verdict, achieved, words.required, warnings)
