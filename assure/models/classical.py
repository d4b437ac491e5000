"""A test of fixed size (Ammann, Brilliant and Knight 1992; Clopper–Pearson for a perfect oracle)."""

import math
from dataclasses import dataclass
from fractions import Fraction

from assure.models.base import Frequentist
from assure.models.figures import Figures, Risk
from assure.models.logarithms import logit
from assure.models.trials import Trials

RISK_MULTIPLES = (0.01, 0.1, 0.5, 1, 2, 10)


@dataclass(frozen=True)
class Classical(Frequentist):
    def log_odds(self, trials: Trials, bound: float) -> float:
        """The chance of so few failures if the system were exactly as bad as `bound`."""
        sighted = self.oracle.sighted
        return logit(sighted.average(trials.at_most, bound)) if sighted.points else math.inf

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        if not trials.suits_exact_arithmetic:
            return None
        chances = [
            weight * trials.exactly_at_most((1 - r) * self.claim.bound) for r, weight in self.oracle.distribution
        ]
        return sum(chances, Fraction(0))

    def risk(self, test: Trials, theta: float) -> float:
        """The chance that a test which allows this many failures gives the wrong answer at θ."""
        if theta > self.theta0:
            return float(self.oracle.with_limit_doubt(Fraction(self.oracle.average(test.at_most, theta))))
        too_many = test.with_failures(test.failures + 1)
        if too_many.size < too_many.least_size:
            return 0.0
        return self.oracle.for_rejecting.average(too_many.at_least, theta)

    def risks(self, test: Trials) -> list[Risk]:
        thetas = [float(self.claim.bound * Fraction(str(multiple))) for multiple in RISK_MULTIPLES]
        return [
            Risk(theta=theta, false_acceptance=self.risk(test, theta))
            if theta > self.theta0
            else Risk(theta=theta, false_rejection=self.risk(test, theta))
            for theta in thetas
            if theta < 1
        ]

    def details(self, trials: Trials) -> Figures:
        n, k = trials.size, trials.failures
        return {
            "estimate": k / n if n else None,
            "variance": k / n / n * (1 if trials.continuous else 1 - k / n) if n else None,
            "laplace": None if trials.continuous else (k + 1) / (n + 2),
            "risks": self.risks(trials),
        }
