"""Searches over a score, where zero or less passes. Each returns a point that passes."""

import math
from collections.abc import Callable, Iterable, Iterator

from assure.models.logarithms import expit

Score = Callable[[float], float]
NOISE = 1e-11


def crossing(score: Score, failing: float, passing: float, tolerance: float = 0) -> float:
    """The passing point nearest the boundary between the two. With no tolerance, among whole numbers.

    False position with the Anderson–Björck correction; bisection whenever that stalls.
    """
    ends, scores = [failing, passing], [score(failing), score(passing)]
    widths, last = [math.inf] * 3, None
    while (width := abs(ends[1] - ends[0])) > (tolerance or 1):
        drop = scores[0] - scores[1]
        share = scores[0] / drop if 0 < drop < math.inf and width < widths[-3] / 2 else 0.5
        least = tolerance / 2 or 1
        stride = min(max(share * width if tolerance else round(share * width), least), width - least)
        point = ends[0] + (stride if ends[1] > ends[0] else -stride)
        value = score(point)
        side = int(value <= 0)
        if side == last:
            gain = 1 - value / scores[side] if scores[side] else 0
            scores[1 - side] *= gain if gain > 0 else 0.5
        ends[side], scores[side], last = point, value, side
        widths.append(width)
    return ends[1]


def lowest(score: Score, low: float, high: float, tolerance: float = 0) -> float:
    """Where a score with one dip in [low, high] is least. With no tolerance, among whole numbers."""

    def split(start: float, end: float) -> float:
        return start + ((end - start) * 0.382 if tolerance else round((end - start) * 0.382))

    ends, best = (low, high), split(low, high)
    while high - low > (tolerance or max(2, high * 1e-7)):
        probe = split(best, high if high - best > best - low else low)
        if score(probe) < score(best):
            best, probe = probe, best
        low, high = (probe, high) if probe < best else (low, probe)
    return min(best, *ends, key=score)


def with_dips(score: Score, points: Iterable[float], tolerance: float = 0) -> Iterator[tuple[float, float]]:
    """Walk along `points`, and into the bottom of each dip between them. Yields (an earlier point, the point)."""
    walk = iter(points)
    before = here = next(walk)
    yield before, here
    for after in walk:
        if score(before) >= score(here) - NOISE and score(after) > score(here) + NOISE:
            yield before, lowest(score, before, after, tolerance)
        yield here, after
        before, here = here, after
    if score(here) < score(before) - NOISE:
        yield before, lowest(score, before, here, tolerance)


def first_passing(score: Score, points: Iterable[int], may_dip: bool) -> int | None:
    """The least whole number that passes, from the first of `points` to the last."""
    steps = with_dips(score, points) if may_dip else _pairs(points)
    return next((int(crossing(score, before, point)) for before, point in steps if score(point) <= 0), None)


def _pairs(points: Iterable[int]) -> Iterator[tuple[float, float]]:
    before = None
    for point in points:
        yield point if before is None else before, point
        before = point


def last_passing(score: Score, worst: float, best: float) -> float | None:
    """The passing point nearest `worst`; None if not even `best` passes."""
    if score(worst) <= 0:
        return worst
    return crossing(score, worst, best, 1e-10) if score(best) <= 0 else None


def extreme_chance(score: Score, best: int) -> float | None:
    """The probability farthest from `best` (0 or 1) that still passes; None if not even `best` does."""
    if score(1 - best) <= 0:
        return float(1 - best)
    # In log-odds. Above 36, a double cannot tell the probability from 1.
    ends = (-100.0, 36.0) if best else (36.0, -100.0)
    found = last_passing(lambda x: score(expit(x)), *ends)
    if found is None:
        return float(best) if score(best) <= 0 else None
    return expit(found)
