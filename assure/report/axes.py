"""The scales of chart axes. Ticks are plain Unicode, because mathtext is slow to draw."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from assure.common.rounding import stated, stated_percent

Ticks = list[tuple[float, str]]
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
MOST_TICKS = 6


@dataclass(frozen=True)
class Scale:
    position: Callable[[float], float]
    # For the range of positions to show, the ticks and the limits of the axis.
    layout: Callable[[float, float], tuple[Ticks, float, float]]


def _padded(ticks: Ticks, low: float, high: float) -> tuple[Ticks, float, float]:
    margin = (high - low) * 0.04
    return ticks, low - margin, high + margin


def _decades(low: float, high: float, label: Callable[[int], str]) -> tuple[Ticks, float, float]:
    if math.floor(high) - math.ceil(low) < 1:
        low, high = math.floor(low), math.floor(high) + 1
    powers = range(math.ceil(low), math.floor(high) + 1)
    return _padded([(power, label(power)) for power in powers[:: math.ceil(len(powers) / MOST_TICKS)]], low, high)


def _power(power: int, times: int = 1) -> str:
    if 0 <= power <= 3:
        return f"{times * 10**power:,}"
    return f"{times}×10{str(power).translate(_RAISED)}".removeprefix("1×")


def _logarithmic(low: float, high: float) -> tuple[Ticks, float, float]:
    """A range of little more than a decade is also marked at 2 and 5."""
    if high - low > 1.3:
        return _decades(low, high, _power)
    powers = range(math.floor(low) - 1, math.floor(high) + 2)
    steps = [(power + math.log10(times), _power(power, times)) for power in powers for times in (1, 2, 5)]
    first = max(index for index, (at, _) in enumerate(steps) if at < low)
    last = min(index for index, (at, _) in enumerate(steps) if at > high)
    return _padded(steps[first : last + 1 : 1 + (last - first) // 5], steps[first][0], steps[last][0])


def _nines(power: int) -> str:
    return stated_percent(1 - Fraction(1, 10**power)) if power <= 5 else f"1−{_power(-power)}"


def _chance(power: int) -> str:
    return stated_percent(Fraction(10) ** power) if power >= -5 else _power(power)


def _log_of_chance(chance: float) -> float:
    return math.log10(max(chance, 1e-300))


def _evenly(low: float, high: float, least_step: float = 0) -> tuple[Ticks, float, float]:
    high = high or 1
    unit = Fraction(10) ** math.floor(math.log10(max(high / 4, least_step)))
    step = next(unit * factor for factor in (1, 2, 5, 10) if high / (unit * factor) < 5)
    values = [step * index for index in range(int(high / step) + 1)]
    label = stated if high < 1e6 else lambda value: f"{float(value):.1e}".replace("e+0", "e").replace("e+", "e")
    return _padded([(float(value), label(value) if value else "0") for value in values], 0, high)


LOG = Scale(lambda value: math.log10(value) if value else -math.inf, _logarithmic)
LINEAR = Scale(float, _evenly)
WHOLE = Scale(float, lambda low, high: _evenly(low, high, least_step=1))
CHANCE = Scale(float, lambda *_: _padded([(quarter / 4, f"{quarter * 25}%") for quarter in range(5)], 0, 1))
RISK = Scale(_log_of_chance, lambda low, high: _decades(low, high, _chance))
# Takes a doubt, and shows it as a confidence with one more nine at each step.
NINES = Scale(lambda doubt: -_log_of_chance(doubt), lambda low, high: _decades(0, high, _nines))
