"""One difference in meaning between two cases."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from assure.common.text import one_line


@dataclass(frozen=True)
class Change:
    topic: str
    message: str
    # What a reviewer must not miss, as a stable code. None for any other change.
    weakening: str | None = None


Changes = Iterator[Change]


def reworded(topic: str, subject: str, old: str | None, new: str | None) -> Changes:
    """Line breaks and spacing have no meaning."""
    old, new = one_line(old or ""), one_line(new or "")
    if old != new:
        # In a long text, start just before the first difference.
        skipped = max(0, next(at for at, (a, b) in enumerate(zip_longest(old, new)) if a != b) - 80)
        before, after = (f"“{'…' * bool(skipped)}{one_line(text[skipped:], 300)}”" for text in (old, new))
        how = f"was {before}, and is now {after}" if old and new else f"was added: {after}" if new else "was removed."
        yield Change(topic, f"{subject} {how}")
