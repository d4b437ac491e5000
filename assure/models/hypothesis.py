"""A prior split at θ₀ between "the claim is met" and "it is not" (Cukic et al.)."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from assure.models.bayesian import Bayesian
from assure.models.figures import Figures
from assure.models.logarithms import logit
from assure.models.prior import Prior
from assure.models.quadrature import Density
from assure.models.trials import Trials

Shape = tuple[float, float]
UNIFORM = (1.0, 1.0)
GREATEST_BAYES_FACTOR = 1e300


def shape_with_excess(bound: Fraction, delta: Fraction) -> Shape:
    """The alternative whose mean is θ₀ + δ."""
    return 1.0, float((1 - bound) / delta - 1)


@dataclass(frozen=True)
class Hypothesis(Bayesian):
    p_met: Fraction
    within: Shape = UNIFORM
    beyond: Shape = UNIFORM

    @cached_property
    def prior(self) -> Prior:
        met, unmet = Density(0, self.theta0, *self.within), Density(self.theta0, 1, *self.beyond)
        return Prior(densities=((met, self.p_met), (unmet, 1 - self.p_met)))

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        return 1 - self.p_met if self.learns_nothing_from(trials) else None

    def details(self, trials: Trials) -> Figures:
        log_factor = -self.log_odds(trials, self.theta0) - logit(self.p_met)
        figures: Figures = {
            **super().details(trials),
            "bayes_factor": math.exp(min(log_factor, math.log(GREATEST_BAYES_FACTOR))),
        }
        if self.claim.bound < Fraction(4, 100):
            delta = 10 * self.claim.bound
            near = replace(self, beyond=shape_with_excess(self.claim.bound, delta))
            figures["if_alternative_near"] = {
                "delta": float(delta),
                "confidence": near.confidence(trials),
                "required": near.required(trials),
            }
        return figures
