"""Adds up the records of one campaign. Names are kept as 64-bit hashes, so ten million fit in 80 MB."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from assure.case.campaign import USUAL_WORDS, Campaign
from assure.common.text import one_line

MOST_NAMED_FAILURES = 100
Size = int | Fraction


class Outcome(Enum):
    PASS = "pass"
    FAIL = "fail"
    SKIP = "skip"


PASS, FAIL, SKIP = Outcome
WORDS = {word: Outcome(meaning) for meaning, words in USUAL_WORDS.items() for word in words}


@dataclass
class Counts:
    """Records as they stand in the files, before repeats are merged."""

    size: Size = 0
    failures: int = 0
    skipped: int = 0


@dataclass
class Usage:
    """What the records that hold events say about how the software was used."""

    starts: Counter[str] = field(default_factory=Counter)
    steps: Counter[tuple[str, str]] = field(default_factory=Counter)
    lengths: Counter[int] = field(default_factory=Counter)
    # By length and by the event at which the demand failed, if the harness said.
    failures: Counter[tuple[int, int | None]] = field(default_factory=Counter)

    def add(self, events: list[str], failed: bool, failed_at: int | None) -> None:
        self.starts[events[0]] += 1
        self.steps.update(pairwise(events))
        self.lengths[len(events)] += 1
        if failed:
            self.failures[len(events), failed_at] += 1


@dataclass
class Run:
    """The demands of one run log."""

    file: str
    seed: int
    profile: str
    ids: "array[int]" = field(default_factory=lambda: array("q"))
    failed: list[int] = field(default_factory=list)


class Tally:
    def __init__(self, campaign: Campaign, assessed: str, unit: str | None, usage: Usage) -> None:
        self.campaign, self.assessed, self.unit, self.usage = campaign, assessed, unit, usage
        self.version = campaign.version or assessed
        # Of the file being read.
        self.file = Counts()
        self.other_versions: defaultdict[str, Counts] = defaultdict(Counts)
        self.unversioned = False
        self.runs: list[Run] = []
        self.mismatches: list[str] = []
        self.failure_names: list[str] = []
        # For each stated false alarm, the failed tests that go by that name.
        self.alarmed: dict[str, Counter[str]] = {alarm.test: Counter() for alarm in campaign.false_alarms}
        self.once = campaign.repeats == "once"
        self._names, self._failed_names = array("q"), array("q")
        # Repeats within one summed row.
        self._surplus = Counts()

    def takes(self, version: str | None) -> bool:
        """Whether a record on this version is the campaign's own. Raises ValueError if the two contradict."""
        if version is None:
            self.unversioned = True
            return True
        if version == self.version:
            return True
        if version == self.assessed:
            raise ValueError(
                f"ran on the assessed version, {version}, but the campaign says {self.version}. Correct the campaign."
            )
        if version.casefold().removeprefix("v") == self.assessed.casefold().removeprefix("v"):
            raise ValueError(f"ran on {version}, which looks like the assessed {self.assessed}. Spell them alike.")
        return False

    def add_elsewhere(self, version: str, outcome: Outcome, size: Size = 1) -> None:
        if outcome is not SKIP:
            self.other_versions[version].size += size
            self.other_versions[version].failures += self._weight(size) if outcome is FAIL else 0

    def _weight(self, size: Size) -> int:
        return 1 if self.unit else int(size)

    def add_passes(self, count: int, names: Iterable[str]) -> None:
        """Add many at once. A name may be empty, and there may be none at all."""
        self.file.size += count
        hashes = np.fromiter(map(hash, names), np.int64)
        self._names.frombytes(hashes[hashes != hash("")].tobytes())

    def add(self, outcome: Outcome, name: str, place: str = "", size: Size = 1, aliases: tuple[str, ...] = ()) -> bool:
        """Add a record; one with no name is known by its place. Returns whether it is a failure and no false alarm."""
        weight = self._weight(size)
        if outcome is SKIP or not weight:
            self.file.skipped += weight
            return False
        self.file.size += size
        merged = self.once and bool(name)
        if name:
            self._names.append(hash(name))
            self._surplus.size += weight - 1
        if outcome is PASS:
            return False
        self.file.failures += weight
        if name:
            self._failed_names.append(hash(name))
            self._surplus.failures += weight - 1
        if len(self.failure_names) == MOST_NAMED_FAILURES and not self.alarmed:
            return True
        label = one_line(name or place)
        if len(self.failure_names) < MOST_NAMED_FAILURES and not (merged and label in self.failure_names):
            self.failure_names.append(label)
        alarms = self.alarmed.keys() & {label, *map(one_line, aliases)}
        for alarm in alarms:
            self.alarmed[alarm][label] = 1 if merged else self.alarmed[alarm][label] + weight
        return not alarms

    def sorted_names(self) -> NDArray[np.int64]:
        return _sorted(self._names)

    def repeats(self) -> Counts:
        """The records that go uncounted because their test is counted already."""
        if not self.once:
            return Counts()
        size, failures = (_repeated(_sorted(names)) for names in (self._names, self._failed_names))
        return Counts(size + self._surplus.size, failures + self._surplus.failures)


def _sorted(hashes: "array[int]") -> NDArray[np.int64]:
    view = np.frombuffer(hashes, np.int64)
    if (view[1:] < view[:-1]).any():
        view.sort()
    return view


def _repeated(ordered: NDArray[np.int64]) -> int:
    return int(np.count_nonzero(ordered[1:] == ordered[:-1]))


def shared_names(names: list[NDArray[np.int64]]) -> int:
    """How often a name in one sorted array stands in an earlier one too."""
    names = [ordered for ordered in names if len(ordered)]
    if len(names) < 2:
        return 0
    merged = np.concatenate(names)
    merged.sort()
    return _repeated(merged) - sum(map(_repeated, names))
