"""∫ density(θ) · likelihoods(θ) dθ over an interval, as a logarithm.

In t = logit(position in the interval) the integrand is smooth, has one peak and no singular end, so the
trapezoid rule converges geometrically. Beyond the outermost feature the axis is compressed, to take in the long
tails of shapes below 1. A peak too narrow for the grid is zoomed in on.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from assure.common.errors import AccuracyError
from assure.models.trials import Array, Trials

STEP = 0.14
# The greatest second difference of the log-integrand at a peak that counts as resolved.
RESOLVED = 0.12
NEGLIGIBLE = 45
REACH_STEP, SPARE_STEPS = 3, 0.7
MOST_NODES = 50_000


class Density(NamedTuple):
    """θ^power times a Beta(a, b) shape stretched over (low, high), not normalised."""

    low: float
    high: float
    a: float = 1
    b: float = 1
    power: float = 0


class Factor(NamedTuple):
    """The likelihood of trials, seen through an oracle that detects this share of failures."""

    trials: Trials
    detection: float


class Span(NamedTuple):
    """An interval within a density, and the values of t between which its features lie."""

    density: Density
    low: float
    high: float
    left: int
    right: int


class Nodes(NamedTuple):
    above_low: Array
    log_weights: Array


@lru_cache(maxsize=4096)
def log_integral(density: Density, low: float, high: float, factors: tuple[Factor, ...]) -> float:
    if any(trials.failures and not detection for trials, detection in factors):
        return -math.inf
    log_scale, _, weights = weighted_nodes(density, low, high, factors)
    return log_scale + math.log(weights.sum())


@np.errstate(divide="ignore", invalid="ignore")
def weighted_nodes(
    density: Density, low: float, high: float, factors: tuple[Factor, ...]
) -> tuple[float, Array, Array]:
    """(log of a common scale, θ − low, weights)."""
    span = _span(density, low, high, factors)
    start = -span.left - math.log(NEGLIGIBLE / min(density.a, 1)) - 0.5
    length = span.right + math.log(NEGLIGIBLE / min(density.b, 1)) + 0.5 - start
    step, count = STEP, math.ceil(length / STEP)
    # Each likelihood is taken relative to its greatest value in the interval, where its digits matter.
    references = [min(max(trials.likeliest, d * low), d * high) for trials, d in factors]
    log_scale = sum(
        trials.log_likelihood(reference)
        for (trials, _), reference in zip(factors, references, strict=True)
        if reference != trials.likeliest
    )
    for _ in range(20):
        above_low, values = _nodes(span, start, step, count)
        for (trials, d), reference in zip(factors, references, strict=True):
            rise = d * above_low
            values = values + trials.log_ratio(d * low + rise, reference, rise + (d * low - reference))
        at = int(values.argmax())
        top = float(values[at])
        curvature = 2 * top - float(values[max(at - 1, 0)]) - float(values[min(at + 1, count - 1)])
        # Far below every other term, rounding noise looks like curvature, and accuracy no longer matters.
        if curvature <= RESOLVED + 1e-14 * abs(top):
            return log_scale + top + math.log(step), above_low, np.exp(values - top)
        kept = np.flatnonzero(values >= top - NEGLIGIBLE)
        zoom = math.ceil(min(math.sqrt(1.5 * curvature / RESOLVED), 32))
        start, step, count = start + (kept[0] - 1) * step, step / zoom, int(kept[-1] - kept[0] + 2) * zoom + 1
        if count > MOST_NODES:
            break
    raise AccuracyError("a posterior is too narrow to integrate to the stated accuracy. Use a less extreme prior.")


def _span(density: Density, low: float, high: float, factors: tuple[Factor, ...]) -> Span:
    """Find how finely the integrand can vary near each end."""
    width, powers = high - low, 1 + density.a
    left, right = density.b / (density.high - low), 0.0
    for trials, d in factors:
        powers += trials.failures
        left += d * trials.size / (1 - d * low)
        right += 1 / (1 - d * high) if d * high < 1 else 0
    left += sum(powers / gap for gap in (low, low - density.low) if gap > 0)
    right += 1 / (density.high - high) if high < density.high else 0
    return Span(density, low, high, _reach(powers + width * left), _reach(powers + width * right))


def _reach(steepness: float) -> int:
    """Return how near to an end the nodes must go, as a logarithm, for an integrand that is this steep there.

    It is rounded up to a whole step, so that similar integrals share their cached nodes.
    """
    return REACH_STEP * math.ceil(math.log(steepness) / REACH_STEP + SPARE_STEPS)


@lru_cache(maxsize=512)
def _nodes(span: Span, start: float, step: float, count: int) -> Nodes:
    density, width = span.density, span.high - span.low
    u = start + step * np.arange(count)
    left_tail, right_tail = np.exp(-span.left - u), np.exp(u - span.right)
    t = u - left_tail + right_tail
    shared = np.log1p(np.exp(-np.abs(t)))
    log_x, log_rest = np.minimum(t, 0) - shared, np.minimum(-t, 0) - shared
    x, rest = np.exp(log_x), np.exp(log_rest)

    support = density.high - density.low
    share, below, above = width / support, (span.low - density.low) / support, (density.high - span.high) / support
    y, z = below + share * x, above + share * rest
    log_weights = (
        np.log1p(left_tail + right_tail)
        + math.log(width)
        + _end_factor(density.a, density.b, y, z, log_x, share, below)
        + _end_factor(density.b, density.a, z, y, log_rest, share, above)
    )
    if density.power:
        log_weights += density.power * np.log(span.low + width * x)
    return Nodes(width * x, log_weights)


def _end_factor(a: float, b: float, y: Array, z: Array, log_x: Array, share: float, gap: float) -> Array:
    """log(x · y^(a−1)) plus a constant, for y = gap + share·x = 1 − z, keeping its digits for any shape a."""
    if a == 1:
        return log_x
    log_mean = -math.log1p(b / a)
    log_y = np.log(y) if gap else log_x + math.log(share)
    over_mean = np.where(y > 1e-290, np.log(y * ((a + b) / a)), log_y - log_mean)
    over_mean = np.where(z < 0.5, np.log1p(-z) - log_mean, over_mean)
    return a * over_mean + (log_x - log_y if gap else -math.log(share))
