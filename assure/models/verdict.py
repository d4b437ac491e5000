"""The verdict, and the break-even values at which it turns."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Literal

from assure.models import search
from assure.models.base import Model
from assure.models.beta import Beta
from assure.models.classical import Classical
from assure.models.oracle import Oracle
from assure.models.trials import Trials

Verdict = Literal["rejected", "unattainable", "insufficient", "supported"]


def is_refuted(model: Model, trials: Trials) -> bool:
    return Classical(model.claim, model.oracle).refutes(trials)


def is_rejected(model: Model, trials: Trials) -> bool:
    return is_refuted(model, trials) or model.stopping_rule_rejects(trials)


def verdict(model: Model, trials: Trials) -> Verdict:
    if is_rejected(model, trials):
        return "rejected"
    additional = model.additional(trials)
    return "supported" if additional == 0 else "unattainable" if additional is None else "insufficient"


def lack_of_support(model: Model, trials: Trials) -> float:
    """Zero or less exactly when the verdict is `supported`."""
    shortfall = model.shortfall(trials)
    return math.inf if shortfall <= 0 and is_rejected(model, trials) else shortfall


def is_supported(model: Model, trials: Trials) -> bool:
    return lack_of_support(model, trials) <= 0


def _break_even(vary: Callable[[Fraction], Model], trials: Trials, best: int) -> float | None:
    return search.extreme_chance(cache(lambda chance: lack_of_support(vary(Fraction(chance)), trials)), best)


def largest_r(model: Model, trials: Trials) -> float | None:
    """As one known r, in place of the stated distribution."""
    return _break_even(lambda r: replace(model, oracle=Oracle.known(r)), trials, best=0)


def largest_blind(model: Model, trials: Trials) -> float | None:
    """With the rest of the distribution kept in proportion."""
    return _break_even(lambda chance: replace(model, oracle=model.oracle.with_blind(chance)), trials, best=0)


def least_weight(vary: Callable[[Fraction], Model], trials: Trials) -> float | None:
    """The least prior probability that supports the claim; None if nothing short of certainty does."""
    weight = _break_even(vary, trials, best=1)
    return None if weight == 1 else weight


def least_b(model: Beta, trials: Trials) -> float | None:
    def b_for(mean: Fraction | float) -> Fraction:
        return Fraction(min(max(model.a * (1 - mean) / max(mean, 1e-40), 1e-9), 1e30))

    mean = _break_even(lambda mean: replace(model, b=b_for(mean)), trials, best=0)
    return None if mean is None else float(b_for(Fraction(mean)))


def most_failures(model: Model, trials: Trials) -> int | None:
    """In the same amount of testing."""

    @cache
    def score(failures: float) -> float:
        changed = trials.with_failures(int(failures))
        return lack_of_support(model, changed) if changed.least_size <= trials.size else math.inf

    passing = trials.failures if score(trials.failures) <= 0 else 0
    if score(passing) > 0:
        return None
    stride = 1
    while score(passing + stride) <= 0:
        passing, stride = passing + stride, stride * 2
    return int(search.crossing(score, passing + stride, passing))
