"""One test, one demand: which of the records that share a name is the one that counts."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from assure.evidence.names import NO_NAMES, Hashes, Mask, NamedExposure, Names, among, repeated, union
from assure.evidence.readers.records import Size


@dataclass
class Pool:
    """The records of one campaign on one version in one class. A false alarm is among the passes."""

    demand_class: str | None
    # The records that count as they stand: those with no name, independent draws, and exposure.
    size: Size = 0
    failures: int = 0
    # The others count once for each name.
    passed: Names = field(default_factory=Names)
    failed: Names = field(default_factory=Names)
    # The part of `size` that can be spent.
    exposure: NamedExposure = field(default_factory=NamedExposure)

    def failures_alone(self, is_exposure: bool) -> "Pool":
        """Each is a demand, but adds no exposure."""
        return Pool(self.demand_class, 0 if is_exposure else self.failures, self.failures, failed=self.failed)


@dataclass
class Share:
    """What one pool adds to the evidence."""

    demand_class: str | None
    size: Size
    failures: int
    # The failures among its own demands. A test that fails when run again is a demand of one pool and a failure of
    # a later one.
    failed_demands: int
    set_aside: Size = 0


def allot(pools: Sequence[Pool], spent: Hashes = NO_NAMES) -> list[Share]:
    """Give each name to the first pool that has it. A name that failed counts only in the classes where it did."""
    shares = [Share(pool.demand_class, pool.size, pool.failures, pool.failures) for pool in pools]
    for demand_class in {pool.demand_class for pool in pools}:
        _allot_failed([pair for pair in zip(pools, shares, strict=True) if pair[0].demand_class == demand_class])
    _allot_passed(pools, shares, spent)
    for pool, share in zip(pools, shares, strict=True):
        exposure = pool.exposure.under(spent)
        share.size -= exposure
        share.set_aside += exposure
    return shares


def _allot_failed(one_class: list[tuple[Pool, Share]]) -> None:
    names = union(pool.failed.distinct() for pool, _ in one_class)
    demand_is_taken, failure_is_taken = np.zeros((2, len(names)), np.bool_)
    for pool, share in one_class:
        failed_here = among(names, pool.failed.distinct())
        ran_here = failed_here | among(names, pool.passed.distinct())
        demands = _count(ran_here & ~demand_is_taken)
        share.size += demands
        share.failed_demands += demands
        share.failures += _count(failed_here & ~failure_is_taken)
        demand_is_taken |= ran_here
        failure_is_taken |= failed_here


def _allot_passed(pools: Sequence[Pool], shares: list[Share], spent: Hashes) -> None:
    """The names that never failed."""
    failed = union(pool.failed.distinct() for pool in pools)
    passed = [pool.passed.distinct() for pool in pools]
    shared = repeated(passed if sum(len(names) > 0 for names in passed) > 1 else [])
    is_taken = np.zeros(len(shared), np.bool_)
    for names, share in zip(passed, shares, strict=True):
        is_own = ~among(names, failed)
        is_shared = among(names, shared)
        places = shared.searchsorted(names[is_shared])
        is_own[is_shared] &= ~is_taken[places]
        is_taken[places] = True
        is_spent = among(names, spent)
        share.size += _count(is_own & ~is_spent)
        share.set_aside += _count(is_own & is_spent)


def _count(mask: Mask) -> int:
    return int(np.count_nonzero(mask))
