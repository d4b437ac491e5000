"""The worst case over all priors that put a stated probability on a goal (Bishop et al. 2011; Zhao et al. 2019)."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise

from assure.models import search
from assure.models.bayesian import PriorModel
from assure.models.logarithms import log, log_sum
from assure.models.trials import Trials


@dataclass(frozen=True)
class Conservative(PriorModel):
    goal: float
    p_goal: Fraction
    floor: float = 0

    @property
    def least_bound(self) -> float:
        return self.goal or super().least_bound

    @cached_property
    def _log_weights(self) -> tuple[float, float]:
        return log(self.p_goal), log(1 - self.p_goal)

    def log_masses(self, trials: Trials, bound: float) -> tuple[float, float]:
        least = self._extreme(trials, self.floor, self.goal, sign=1)
        greatest = self._extreme(trials, bound, 1, sign=-1)
        return self._log_weights[0] + least, self._log_weights[1] + greatest

    def _extreme(self, trials: Trials, low: float, high: float, sign: int) -> float:
        """The least (sign 1) or greatest (sign −1) log L on [low, high].

        L has up to one peak for each value of r. It climbs before the first and falls after the last.
        """

        def score(theta: float) -> float:
            terms = [math.log(weight) + trials.log_likelihood(d * theta) for d, weight in self.oracle.points]
            return sign * log_sum(terms)

        peaks = sorted({min(max(trials.likeliest / d, low), high) for d, _ in self.oracle.sighted.points}) or [low]
        if not trials.failures:
            return sign * score(high if sign > 0 else low)
        scores = [score(theta) for theta in ({low, high} if sign > 0 else peaks)]
        if len(peaks) > 1 and peaks[0] > 0:
            by_log = cache(lambda x: score(math.exp(x)))
            steps = max(2, 24 // len(peaks))
            knots = [math.log(peak) for peak in peaks]
            grid = [a + (b - a) * i / steps for a, b in pairwise(knots) for i in range(steps)] + knots[-1:]
            tolerance = 1e-7 / math.sqrt(trials.failures)
            scores += [by_log(x) for _, x in search.with_dips(by_log, grid, tolerance)]
        return sign * min(scores)

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        return 1 - self.p_goal if self.learns_nothing_from(trials) else None

    def chance_of_so_many(self, trials: Trials) -> float:
        """The most that any prior within the constraints gave."""
        at_goal, at_worst = (self.oracle.average(trials.at_least, theta) for theta in (self.goal, 1))
        return float(self.p_goal) * at_goal + float(1 - self.p_goal) * at_worst
