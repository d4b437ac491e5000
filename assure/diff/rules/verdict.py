"""What changed in the results: the verdict, the confidence and the findings."""

from collections import Counter
from collections.abc import Sequence

from assure.assessment.assessed import Assessed
from assure.assessment.findings.finding import level_of
from assure.assessment.results import Finding
from assure.diff.change import Change, Changes
from assure.dossier.standing import FROM_WORST


def verdict(old: Assessed, new: Assessed) -> Changes:
    if old.verdict != new.verdict:
        verdicts = f"{old.verdict} → {new.verdict}"
        if FROM_WORST.index(new.verdict) < FROM_WORST.index(old.verdict):
            yield Change("verdict", f"The verdict is worse: {verdicts}.", "worse-verdict")
        else:
            yield Change("verdict", f"The verdict improved: {verdicts}.")
    before, after = old.summary.confidence, new.summary.confidence
    if before.qualified != after.qualified:
        yield Change("confidence", f"{after.name}: {before.qualified} → {after.qualified}.")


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
