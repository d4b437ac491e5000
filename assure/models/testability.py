"""A prior that allows for fault-free software (Bertolino and Strigini 1996)."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from assure.models.bayesian import Bayesian
from assure.models.figures import Figures, SweepRow
from assure.models.prior import Prior
from assure.models.quadrature import Density
from assure.models.trials import Trials


@dataclass(frozen=True)
class Testability(Bayesian):
    """Mass at θ = 0 and the rest log-uniform from `lower_bound` to 1; or, if `points` are given, just those."""

    p_fault_free: Fraction = Fraction(0)
    lower_bound: float = 0
    points: tuple[tuple[Fraction, Fraction], ...] = ()

    @cached_property
    def prior(self) -> Prior:
        if self.points:
            return Prior(self.points)
        faulty = Density(self.lower_bound, 1, power=-1)
        return Prior(((Fraction(0), self.p_fault_free),), ((faulty, 1 - self.p_fault_free),))

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        if self.learns_nothing_from(trials) and (self.points or self.theta0 <= self.lower_bound):
            return 1 - sum((mass for theta, mass in self.prior.atoms if theta <= self.claim.bound), Fraction(0))
        return None

    def bound(self, trials: Trials) -> float | None:
        for theta in sorted(float(theta) for theta, _ in self.prior.atoms if theta < 1):
            if self.shortfall(trials, theta) <= 0:
                return theta
        return None if self.points else super().bound(trials)

    def with_mass_moved(self, lower_bound: float) -> "Testability":
        """Raise the lower bound, and count the software that it cuts off as fault-free."""
        cut_off = Fraction(1 - math.log(lower_bound) / math.log(self.lower_bound))
        return replace(
            self, lower_bound=lower_bound, p_fault_free=self.p_fault_free + (1 - self.p_fault_free) * cut_off
        )

    def with_mass_within(self, chance: Fraction) -> "Testability":
        """Give the points within the bound this probability in all, if there are points on both sides of it."""
        within = sum(mass for theta, mass in self.points if theta <= self.claim.bound)
        if not 0 < within < 1:
            return self
        scale = {True: chance / within, False: (1 - chance) / (1 - within)}
        return replace(
            self, points=tuple((theta, mass * scale[theta <= self.claim.bound]) for theta, mass in self.points)
        )

    def sweeps(self, trials: Trials, per_decade: int = 1) -> dict[str, list[SweepRow]]:
        """The result for lower bounds up to three decades either side of the stated one."""
        steps = range(-3 * per_decade, 3 * per_decade + 1)
        bounds = [bound for step in steps if 0 < (bound := self.lower_bound * 10 ** (step / per_decade)) < 0.999]

        def row(model: Testability) -> SweepRow:
            fault_free, confidence = model.at_most(trials, 0), model.confidence(trials)
            return SweepRow(lower_bound=model.lower_bound, p_fault_free=fault_free, confidence=confidence)

        return {
            "fixed": [row(replace(self, lower_bound=bound)) for bound in bounds],
            "moved": [row(self.with_mass_moved(bound)) for bound in bounds if bound >= self.lower_bound],
        }

    def details(self, trials: Trials) -> Figures:
        untested = Trials(0, 0, trials.continuous)
        return {
            **super().details(trials),
            "p_fault_free": self.at_most(trials, 0),
            "prior_p_fault_free": self.at_most(untested, 0),
            "testability": self.mean(trials, above=0),
            "prior_testability": self.mean(untested, above=0),
            "sweeps": self.sweeps(trials),
        }
