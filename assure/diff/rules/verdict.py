"""What changed in the results: the verdict, the confidence and the findings."""

from collections import Counter
from collections.abc import Sequence

from assure.assessment.assess import Assessment
from assure.assessment.findings.finding import level_of
from assure.assessment.results import Finding
from assure.diff.change import Change, Changes, SideSummary
from assure.dossier.either import Assessed
from assure.dossier.standing import FROM_WORST


def summary(side: Assessed) -> SideSummary:
    if isinstance(side, Assessment):
        deciding = side.wording.deciding
        confidence, doubt, evidence = deciding["confidence"], deciding["doubt"], {"Evidence": side.wording.evidence}
        figures = {"Confidence achieved": _achieved(side), "Confidence required": side.wording.required, **evidence}
        return SideSummary(side.case.id, side.verdict, confidence, doubt, side.blockers, figures)
    figures = {"Joint confidence": _achieved(side), "Confidence required": side.wording.required or "none"}
    return SideSummary(side.case.id, side.verdict, side.confidence, side.doubt, side.blockers, figures)


def _achieved(side: Assessed) -> str:
    if isinstance(side, Assessment):
        wording = side.wording
        if wording.judgement.is_overruled:
            return "overruled"
        return wording.achieved() if wording.judgement.is_earned else f"{wording.achieved()} {wording.figure_label}"
    if not side.cases:
        return "none"
    return f"{side.wording.achieved} by the figures alone" if side.wording.set_aside else side.wording.achieved


def verdict(old: Assessed, new: Assessed) -> Changes:
    if old.verdict != new.verdict:
        verdicts = f"{old.verdict} → {new.verdict}"
        if FROM_WORST.index(new.verdict) < FROM_WORST.index(old.verdict):
            yield Change("verdict", f"The verdict is worse: {verdicts}.", "worse-verdict")
        else:
            yield Change("verdict", f"The verdict improved: {verdicts}.")
    if _achieved(old) != _achieved(new):
        label = "Confidence" if isinstance(new, Assessment) else "Joint confidence"
        yield Change("confidence", f"{label}: {_achieved(old)} → {_achieved(new)}.")


def findings(old: Sequence[Finding], new: Sequence[Finding]) -> Changes:
    """Report the findings that came or went. One whose words changed, as when a figure in it moved, is not new."""
    before, after = (Counter((each["code"], level_of(each)) for each in side) for side in (old, new))
    known = {each["statement"] for each in old}
    for code, kind in after - before:
        alike = [each for each in new if (each["code"], level_of(each)) == (code, kind)]
        for finding in [each for each in alike if each["statement"] not in known] or alike:
            message = f"New {kind} [{code}]: {finding['message']}"
            yield Change("findings", message, "new-blocker" if kind == "blocker" else None, caution=kind == "warning")
    for code, kind in before:
        if (code, kind) not in after:
            yield Change("findings", f"The {kind} [{code}] is gone.")
