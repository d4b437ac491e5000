"""The result of a comparison, and the phrases that its messages share."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal

from assure.common.text import MOST_LISTED, listed, one_line, shortened
from assure.dossier.standing import FROM_WORST
from assure.models.verdict import Verdict

Outcome = Literal["weaker", "stronger", "changed", "same", "new"]


@dataclass(frozen=True)
class Change:
    """One difference in meaning."""

    topic: str
    message: str
    # What a reviewer must not miss, as a stable code. None for any other change.
    weakening: str | None = None
    # No weakening, but a reviewer should look at it. A case with such a change is never called stronger.
    caution: bool = False
    # In a dossier, the id of the case that changed.
    case: str | None = None


Changes = Iterator[Change]


@dataclass(frozen=True)
class SideSummary:
    """The verdict and the figures of the old side or the new one."""

    id: str
    verdict: Verdict
    confidence: float | None
    doubt: float | None
    blockers: list[str]
    # The figures in words, by their headings.
    figures: Mapping[str, str]

    def is_better_than(self, other: "SideSummary") -> bool:
        if self.verdict != other.verdict:
            return FROM_WORST.index(self.verdict) > FROM_WORST.index(other.verdict)
        return self.doubt is not None and other.doubt is not None and self.doubt < other.doubt


@dataclass(frozen=True)
class Diff:
    """`old` is None for a new case, and `new` for one that was removed."""

    old: SideSummary | None
    new: SideSummary | None
    # Weakenings first, then cautions.
    changes: tuple[Change, ...] = ()
    # From the top of the git work tree, where one was compared.
    path: str | None = None
    # Of a dossier's cases. Their changes are among its own.
    cases: tuple["Diff", ...] = ()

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
        """Return a copy with more changes. They are listed before the earlier ones of the same gravity."""
        every = dict.fromkeys([*changes, *self.changes])
        return replace(self, changes=tuple(sorted(every, key=lambda each: (not each.weakening, not each.caution))))


def text_change(topic: str, subject: str, old: str | None, new: str | None, *, caution: bool = False) -> Changes:
    """Report a text that was added, removed or changed. Line breaks and spacing are ignored."""
    old, new = one_line(old or ""), one_line(new or "")
    if old == new:
        return
    # In a long text, start just before the first difference.
    first = next(at for at, (was, now) in enumerate(zip_longest(old, new)) if was != now)
    start = max(0, first - 80)
    if not new:
        how = "was removed."
    elif not old:
        how = f"was added: {_excerpt(new, start)}"
    else:
        how = f"was {_excerpt(old, start)}, and is now {_excerpt(new, start)}"
    yield Change(topic, f"{subject} {how}", caution=caution)


def _excerpt(text: str, start: int) -> str:
    cut = "…" if start else ""
    return f"“{cut}{one_line(text[start:], 300)}”"


def defence_change(topic: str, subject: str, old: str | None, new: str | None) -> Changes:
    """Report a text that defends the claim. Removing it, or leaving a placeholder such as TODO, is a weakening."""
    if old and not new:
        yield Change(topic, f"{subject} was removed: {_excerpt(old, 0)}", "defence-removed")
    else:
        yield from text_change(topic, subject, old, new)


def some_of(names: list[str]) -> str:
    return listed(shortened(list(dict.fromkeys(names)), MOST_LISTED, rest="others"))
