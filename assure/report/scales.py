"""The scales of chart axes. Ticks are plain Unicode, and there are no minor ones, because both are slow to draw."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from matplotlib.ticker import Locator, LogLocator, MaxNLocator, MultipleLocator

from assure.common.rounding import stated, stated_percent
from assure.report.typesetting import power_of_ten, typeset

MOST_TICKS = 7
# The part of an axis that is left clear at each end.
MARGIN = 0.04


def _number(value: float) -> str:
    if value < 1e6:
        return typeset(stated(Fraction(f"{value:.6g}")))
    times, exponent = f"{value:.3e}".split("e")
    return power_of_ten(int(exponent), stated(Fraction(times)))


def _power(value: float) -> str:
    """A tick on a logarithmic axis, which has one significant figure."""
    times, exponent = f"{value:.0e}".split("e")
    if -3 <= int(exponent) <= 5:
        return _number(value)
    return power_of_ten(int(exponent), times)


def _chance(value: float) -> str:
    if 0 < value < 9e-6:
        return _power(value)
    return stated_percent(Fraction(f"{value:.3g}"))


def _confidence(doubt: float) -> str:
    if doubt < 9e-7:
        return f"1−{_power(doubt)}"
    return stated_percent(1 - Fraction(f"{doubt:.3g}"))


def _decades(low: float, high: float) -> Locator:
    return LogLocator(numticks=MOST_TICKS)


def _decades_or_steps(low: float, high: float) -> Locator:
    """A short range is also marked at 2 and 5."""
    return LogLocator(subs=(1, 2, 5)) if high / low < 130 else _decades(low, high)


@dataclass(frozen=True)
class Scale:
    label: Callable[[float], str]
    # For the least and the greatest value on the axis.
    locator: Callable[[float, float], Locator]
    logarithmic: bool = False
    # Values that the axis always takes in.
    anchors: tuple[float, ...] = ()
    descending: bool = False

    def _can_show(self, value: float) -> bool:
        return value > 0 if self.logarithmic else value >= 0

    def limits(self, values: Sequence[float]) -> tuple[float, float]:
        """The least and the greatest value on the axis."""
        shown = [value for value in (*values, *self.anchors) if self._can_show(value)] or [1]
        low, high = min(shown), max(shown)
        if not self.logarithmic:
            margin = (high - low or 1) * MARGIN
            return low - margin, high + margin
        decades = math.log10(high) - math.log10(low)
        # Any range of a decade holds a tick.
        factor = 10 ** max(decades * MARGIN, (1.1 - decades) / 2)
        return low / factor, high * factor


LOG = Scale(_power, _decades_or_steps, logarithmic=True)
LINEAR = Scale(_number, lambda *_: MaxNLocator(4, steps=[1, 2, 5, 10]), anchors=(0,))
WHOLE = Scale(_number, lambda *_: MaxNLocator(5, steps=[1, 2, 5, 10], integer=True), anchors=(0,))
# Takes a failure rate.
RELIABILITY = Scale(_confidence, _decades_or_steps, logarithmic=True, descending=True)
CHANCE = Scale(_chance, lambda *_: MultipleLocator(0.25), anchors=(0, 1))
RISK = Scale(_chance, _decades, logarithmic=True)
# Takes a doubt, and shows it as a confidence with one more nine at each step.
NINES = Scale(_confidence, _decades, logarithmic=True, anchors=(1,), descending=True)
