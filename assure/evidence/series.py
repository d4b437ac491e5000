"""The records of one campaign on one version."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from assure.evidence.names import NO_NAME, Hashes, Names, hash_of, repeated
from assure.evidence.pools import Pool
from assure.evidence.readers.records import Record, Size
from assure.evidence.runs import Run


@dataclass
class Counts:
    """Records as they stand in the files, before any rule is applied."""

    size: Size = 0
    failures: int = 0
    # Demands; or rows, where the size is exposure.
    skipped: int = 0
    # Those that ran, in the same measure as `skipped`.
    ran: int = 0

    def add(self, other: "Counts") -> None:
        self.size += other.size
        self.failures += other.failures
        self.skipped += other.skipped
        self.ran += other.ran


def total_of(sizes: NDArray[np.int64], scale: int) -> Size:
    total = int(sizes.sum())
    return total if scale == 1 else Fraction(total, scale)


@dataclass
class Series:
    version: str
    # Within this scope a serial number is a name.
    scope: int
    is_history: bool
    is_exposure: bool
    # Whether a name stands for one test, however often it ran.
    once: bool
    counts: Counts = field(default_factory=Counts)
    pools: dict[str | None, Pool] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)
    # The failures that no false alarm excuses, repeats included, and the FILE:LINE of one of them.
    failures: int = 0
    failed_at: str = ""
    # Of history: the names that no pool holds.
    _other_names: Names = field(default_factory=Names)

    def merges(self, name: str) -> bool:
        return self.once and bool(name) and not self.is_exposure

    def _pool(self, demand_class: str | None) -> Pool:
        if demand_class not in self.pools:
            self.pools[demand_class] = Pool(demand_class)
        return self.pools[demand_class]

    def add(self, record: Record, demand_class: str | None, failures: int) -> None:
        """A record that ran. `failures` leaves out its false alarms."""
        pool, name = self._pool(demand_class), hash_of(record.name, self.scope)
        self.failures += failures
        if self.merges(record.name):
            (pool.failed if failures else pool.passed).add(name)
            return
        pool.size += record.size
        pool.failures += failures
        self.mention(record.name)
        if self.once and record.name:
            pool.exposure.add(name, record.size)

    def add_passes(self, demand_class: str | None, names: Hashes | None, sizes: NDArray[np.int64], scale: int) -> None:
        pool = self._pool(demand_class)
        if names is None:
            pool.size += total_of(sizes, scale)
            return
        is_named = names != NO_NAME
        if self.once and not self.is_exposure:
            pool.passed.extend(names[is_named])
            pool.size += total_of(sizes[~is_named], scale)
            return
        pool.size += total_of(sizes, scale)
        self.mention_all(names)
        if self.once:
            pool.exposure.extend(names[is_named], sizes[is_named], scale)

    def mention(self, name: str) -> None:
        if self.is_history and name:
            self._other_names.add(hash_of(name, self.scope))

    def mention_all(self, names: Hashes | None) -> None:
        if self.is_history and names is not None:
            self._other_names.extend(names[names != NO_NAME])

    def names(self) -> Iterator[Hashes]:
        """Of history: every test's name, whatever its outcome."""
        yield self._other_names.distinct()
        for pool in self.pools.values():
            yield pool.passed.distinct()
            yield pool.failed.distinct()

    def repeats_exposure(self) -> bool:
        return len(repeated(pool.exposure.names() for pool in self.pools.values())) > 0
