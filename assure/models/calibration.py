"""From counts of what an oracle missed to the distribution of r that the models use."""

import math
from bisect import bisect_left
from fractions import Fraction
from functools import lru_cache

from assure.models.trials import Trials

# The numbers with four significant figures, from 1e-12 up to 1, are counted off from 0.
_PER_DECADE = 9000
_DECADES = 12


def chance_of_blindness(missed: int, of: int) -> Fraction:
    """P(r=1) from seeded faults, if the real fault is exchangeable with them."""
    return Fraction(missed + 1, of + 1)


def least_seeded_faults(confidence: Fraction, limit_doubt: Fraction, missed: int = 0) -> int:
    """The fewest that leave the confidence attainable, if no more than this many are missed."""
    spare = (1 - confidence - limit_doubt) / (1 - limit_doubt)
    return math.floor((missed + 1) / spare)


def limit_doubt(confidence: Fraction) -> Fraction:
    """g: the share of the allowed doubt that is spent on measuring r."""
    return (1 - confidence) / 10


@lru_cache(maxsize=256)
def upper_limit(missed: int, of: int, doubt: Fraction) -> Fraction:
    """The Clopper–Pearson limit: the r at which F(missed; of, r) = doubt, rounded up to four significant figures.

    >>> float(upper_limit(0, 3, Fraction(1, 1000)))
    0.9
    """
    shown = Trials(of, missed)

    def is_high_enough(index: int) -> bool:
        r = _four_figures(index)
        ratio = shown.at_most(float(r)) / doubt
        if abs(ratio - 1) < 1e-9:
            return shown.suits_exact_arithmetic and shown.exactly_at_most(r) <= doubt
        return ratio < 1

    return _four_figures(bisect_left(range(_PER_DECADE * _DECADES), True, key=is_high_enough))


def _four_figures(index: int) -> Fraction:
    decade, step = divmod(index, _PER_DECADE)
    return Fraction(1000 + step, 10 ** (_DECADES + 3 - decade))
