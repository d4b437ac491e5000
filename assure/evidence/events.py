"""What the records that hold events say about how the system was used."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any


def events_of(details: Mapping[str, Any] | None) -> list[str] | None:
    events = details.get("events") if details else None
    return events if type(events) is list and set(map(type, events)) == {str} else None


def events_hash(events: Sequence[str] | None) -> int:
    """Return a hash of a demand's events, so that a long log can be compared with its seed in little memory."""
    return hash(tuple(events)) if events else 0


@dataclass
class Usage:
    starts: Counter[str] = field(default_factory=Counter)
    steps: Counter[tuple[str, str]] = field(default_factory=Counter)
    lengths: Counter[int] = field(default_factory=Counter)
    # By length and by the event at which the demand failed, if the harness said.
    failures: Counter[tuple[int, int | None]] = field(default_factory=Counter)
    # The lengths of the passes that are set aside.
    spent: Counter[int] = field(default_factory=Counter)

    @property
    def counted_lengths(self) -> Counter[int]:
        return self.lengths - self.spent

    def add(self, events: list[str], failed: bool, failed_at: object = None) -> None:
        self.starts[events[0]] += 1
        self.steps.update(pairwise(events))
        self.lengths[len(events)] += 1
        if failed:
            text = str(failed_at)
            is_known = text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(events)
            self.failures[len(events), int(text) if is_known else None] += 1

    def set_passes_aside(self) -> None:
        self.spent = self.lengths.copy()
        for (length, _), count in self.failures.items():
            self.spent[length] -= count

    @classmethod
    def joined(cls, parts: Sequence["Usage"]) -> "Usage":
        whole = cls()
        for part in parts:
            whole.starts += part.starts
            whole.steps += part.steps
            whole.lengths += part.lengths
            whole.failures += part.failures
            whole.spent += part.spent
        return whole
