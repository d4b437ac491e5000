"""A test of fixed size (Ammann, Brilliant and Knight 1992; Clopper–Pearson for a perfect oracle)."""

import math
from dataclasses import dataclass
from fractions import Fraction

from assure.models.base import Figures, Model
from assure.models.logarithms import logit
from assure.models.trials import Trials

RISK_MULTIPLES = (0.01, 0.1, 0.5, 1, 2, 10)


@dataclass(frozen=True)
class Classical(Model):
    @property
    def fixed_doubt(self) -> Fraction:
        return self.oracle.blind

    def log_odds(self, trials: Trials, bound: float) -> float:
        """The chance of so few failures if the software were exactly as bad as `bound`."""
        sighted = self.oracle.sighted
        return logit(sighted.average(trials.at_most, bound)) if sighted.points else math.inf

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        if not trials.suits_exact_arithmetic:
            return None
        chances = [
            weight * trials.exactly_at_most((1 - r) * self.claim.bound) for r, weight in self.oracle.distribution
        ]
        return sum(chances, Fraction(0))

    def chance_of_so_many(self, trials: Trials, theta: float) -> float:
        return self.oracle.average(trials.at_least, theta)

    def refutes(self, trials: Trials) -> bool:
        """Whether the failures show θ > θ₀ at the required confidence. A tie refutes."""
        allowed = float(1 - self.claim.confidence) * (1 + 1e-8)
        return trials.failures > 0 and self.chance_of_so_many(trials, self.theta0) <= allowed

    def risk(self, test: Trials, theta: float) -> float:
        """The chance that a test which allows this many failures gives the wrong answer at θ."""
        if theta > self.theta0:
            return self.oracle.average(test.at_most, theta)
        too_many = test.with_failures(test.failures + 1)
        return self.chance_of_so_many(too_many, theta) if too_many.size >= too_many.least_size else 0.0

    def risks(self, test: Trials) -> list[Figures]:
        thetas = [float(self.claim.bound * Fraction(str(multiple))) for multiple in RISK_MULTIPLES]
        return [
            {"theta": theta, "false_acceptance" if theta > self.theta0 else "false_rejection": self.risk(test, theta)}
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
