"""The differences in meaning between two cases."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal

from assure.common.text import one_line
from assure.models.verdict import Verdict

WORST_FIRST: list[Verdict] = ["rejected", "unattainable", "insufficient", "supported"]
Outcome = Literal["weaker", "stronger", "changed", "same", "new"]


@dataclass(frozen=True)
class Change:
    topic: str
    message: str
    # What a reviewer must not miss, as a stable code. None for any other change.
    weakening: str | None = None
    # No weakening, but a reviewer should look at it. A case with such a change is never called stronger.
    caution: bool = False


Changes = Iterator[Change]


@dataclass(frozen=True)
class Summary:
    """How one side stands."""

    id: str
    verdict: Verdict
    confidence: float | None
    doubt: float | None
    blockers: list[str]
    # The figures in words, by their headings.
    figures: dict[str, str]

    def is_better_than(self, other: "Summary") -> bool:
        if self.verdict != other.verdict:
            return WORST_FIRST.index(self.verdict) > WORST_FIRST.index(other.verdict)
        return self.doubt is not None and other.doubt is not None and self.doubt < other.doubt


@dataclass(frozen=True)
class Diff:
    """`old` is None for a new case, and `new` for one that was removed."""

    old: Summary | None
    new: Summary | None
    # Weakenings first, then cautions.
    changes: tuple[Change, ...] = ()
    # From the top of the git work tree, where one was compared.
    path: str | None = None

    @property
    def id(self) -> str:
        return next(side.id for side in (self.new, self.old) if side)

    @property
    def outcome(self) -> Outcome:
        if any(change.weakening for change in self.changes):
            return "weaker"
        if not self.old or not self.new:
            return "new"
        if not self.changes:
            return "same"
        doubtful = any(change.caution for change in self.changes)
        return "stronger" if self.new.is_better_than(self.old) and not doubtful else "changed"

    def with_changes(self, changes: Iterable[Change]) -> "Diff":
        """These stand before others of their kind."""
        every = dict.fromkeys([*changes, *self.changes])
        return replace(self, changes=tuple(sorted(every, key=lambda each: (not each.weakening, not each.caution))))


def reworded(topic: str, subject: str, old: str | None, new: str | None) -> Changes:
    """Line breaks and spacing have no meaning."""
    old, new = one_line(old or ""), one_line(new or "")
    if old != new:
        # In a long text, start just before the first difference.
        skipped = max(0, next(at for at, (a, b) in enumerate(zip_longest(old, new)) if a != b) - 80)
        before, after = (f"“{'…' * bool(skipped)}{one_line(text[skipped:], 300)}”" for text in (old, new))
        how = f"was {before}, and is now {after}" if old and new else f"was added: {after}" if new else "was removed."
        yield Change(topic, f"{subject} {how}")
