"""What a change did to a case: in meaning, not in text."""

from dataclasses import dataclass
from typing import Literal

from assure.assessment.assess import Assessment
from assure.diff.argument import argument, system
from assure.diff.change import Change, Changes
from assure.diff.evidence import evidence
from assure.diff.premises import oracle, prior_beliefs, requirement, stopping

_WORST_FIRST = ["rejected", "unattainable", "insufficient", "supported"]


@dataclass(frozen=True)
class Diff:
    old: Assessment
    new: Assessment
    # Weakenings first.
    changes: list[Change]

    @property
    def outcome(self) -> Literal["weaker", "stronger", "changed", "same"]:
        if any(change.weakening for change in self.changes):
            return "weaker"
        old, new = ((_WORST_FIRST.index(s.verdict), -s.wording.deciding["doubt"]) for s in (self.old, self.new))
        return "same" if not self.changes else "stronger" if new > old else "changed"


def compare(old: Assessment, new: Assessment) -> Diff:
    rules = (_verdict, requirement, oracle, prior_beliefs, stopping, system, evidence, argument, _findings)
    changes = [change for rule in rules for change in rule(old, new)]
    return Diff(old, new, sorted(changes, key=lambda change: not change.weakening))


def achieved(side: Assessment) -> str:
    return "overruled" if side.wording.overruled else side.wording.achieved()


def _verdict(old: Assessment, new: Assessment) -> Changes:
    if old.verdict != new.verdict:
        worse = _WORST_FIRST.index(new.verdict) < _WORST_FIRST.index(old.verdict)
        message = f"The verdict {'is worse' if worse else 'improved'}: {old.verdict} → {new.verdict}."
        yield Change("verdict", message, "worse-verdict" if worse else None)
    if achieved(old) != achieved(new):
        yield Change("confidence", f"Confidence achieved: {achieved(old)} → {achieved(new)}.")
    if old.case.decide_with != new.case.decide_with:
        message = f"Another model decides: {old.case.decide_with} → {new.case.decide_with}."
        yield Change("model", message, "other-model")


def _findings(old: Assessment, new: Assessment) -> Changes:
    before, after = ({finding["code"]: finding for finding in side.findings} for side in (old, new))
    for code, finding in (before | after).items():
        if code not in before:
            yield Change("findings", f"New {finding['severity']} [{code}]: {finding['message']}")
        elif code not in after:
            yield Change("findings", f"The {finding['severity']} [{code}] is gone.")
