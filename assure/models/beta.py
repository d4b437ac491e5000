"""A Beta prior (Miller et al. 1992; Cukic, Gunel, Singh and Guo)."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from assure.models.base import Figures
from assure.models.bayesian import Bayesian
from assure.models.classical import MOST_EXACT_DEMANDS, exact_at_most
from assure.models.prior import Prior
from assure.models.quadrature import Density
from assure.models.trials import Trials


@dataclass(frozen=True)
class Beta(Bayesian):
    a: Fraction
    b: Fraction

    @cached_property
    def prior(self) -> Prior:
        return Prior(densities=((Density(0, 1, float(self.a), float(self.b)), Fraction(1)),))

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        if self.learns_nothing_from(trials):
            trials = Trials(0)
        elif trials.continuous or not self.oracle.is_perfect:
            return None
        size = self.a + self.b + int(trials.size) - 1
        if self.a.denominator != 1 or self.b.denominator != 1 or size > MOST_EXACT_DEMANDS:
            return None
        return exact_at_most(int(self.a) + trials.failures - 1, int(size), self.claim.bound)

    def details(self, trials: Trials) -> Figures:
        return {**super().details(trials), "a": float(self.a), "b": float(self.b)}
