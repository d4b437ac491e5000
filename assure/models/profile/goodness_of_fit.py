"""Pearson's test of observed classes against their probabilities."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

LEAST_EXPECTED = 5


class Fit(NamedTuple):
    statistic: float
    degrees_of_freedom: int
    p_value: float
    # Observations in classes that have probability 0.
    impossible: int


def _pooled(cells: list[tuple[float, int]]) -> list[tuple[float, int]]:
    """Merge (expected, observed) cells, rarest first, until each expects enough. Any left over join the last."""
    pools: list[tuple[float, int]] = []
    expected, observed = 0.0, 0
    for cell in sorted(cells, key=lambda cell: cell[0]):
        expected, observed = expected + cell[0], observed + cell[1]
        if expected >= LEAST_EXPECTED:
            pools.append((expected, observed))
            expected, observed = 0.0, 0
    if pools:
        pools[-1] = (pools[-1][0] + expected, pools[-1][1] + observed)
    return pools


def goodness_of_fit(tables: Iterable[tuple[Mapping[Any, int], Mapping[Any, float]]]) -> Fit:
    """One test over several (counts, probabilities) tables."""
    from scipy import special

    statistic, freedom, impossible = 0.0, 0, 0
    for counts, chances in tables:
        total = sum(counts.get(key, 0) for key in chances)
        impossible += sum(counts.values()) - total
        pools = _pooled([(total * chance, counts.get(key, 0)) for key, chance in chances.items()])
        if len(pools) > 1:
            statistic += sum((observed - expected) ** 2 / expected for expected, observed in pools)
            freedom += len(pools) - 1
    p_value = 0.0 if impossible else float(special.chdtrc(freedom, statistic)) if freedom else 1.0
    return Fit(statistic, freedom, p_value, impossible)
