"""A prior for θ, made of point masses and densities."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from assure.models.logarithms import log, log_sum
from assure.models.oracle import Oracle
from assure.models.quadrature import Density, Factor, log_integral, weighted_nodes
from assure.models.trials import Trials

# Below every θ, for intervals that must hold θ = 0.
BELOW_ZERO = -1.0


@dataclass(frozen=True)
class Prior:
    """(θ, probability) pairs and (density, probability) pairs."""

    atoms: tuple[tuple[Fraction, Fraction], ...] = ()
    densities: tuple[tuple[Density, Fraction], ...] = ()

    @cached_property
    def _atoms(self) -> list[tuple[float, float]]:
        return [(float(theta), log(mass)) for theta, mass in self.atoms if mass]

    @cached_property
    def _densities(self) -> list[tuple[Density, float]]:
        return [
            (density, log(mass) - log_integral(density, density.low, density.high, ()))
            for density, mass in self.densities
            if mass
        ]

    def log_mass(
        self, trials: Trials, oracle: Oracle, low: float = BELOW_ZERO, high: float = 1, then: Trials | None = None
    ) -> float:
        """log ∫ L dπ over (low, high], with L scaled by a constant. `then` multiplies in what happens in service."""
        terms = []
        service = (Factor(then, 1.0),) if then else ()
        for detection, weight in oracle.points:
            factors, log_weight = (Factor(trials, detection), *service), math.log(weight)
            for theta, log_mass in self._atoms:
                if low < theta <= high:
                    terms.append(log_weight + log_mass + sum([t.log_likelihood(d * theta) for t, d in factors]))
            for density, log_scale in self._densities:
                start, end = max(low, density.low), min(high, density.high)
                if start < end:
                    terms.append(log_weight + log_scale + log_integral(density, start, end, factors))
        return log_sum(terms)

    def chance_of_so_many(self, trials: Trials, oracle: Oracle) -> float:
        """The prior probability of k > 0 failures or more."""
        total = 0.0
        for detection, weight in oracle.sighted.points:
            chance = sum(math.exp(log_mass) * trials.at_least(detection * theta) for theta, log_mass in self._atoms)
            for density, log_scale in self._densities:
                # The tail climbs steeply at the likeliest θ, and nodes crowd at the ends of an interval.
                cut = min(max(trials.likeliest / detection, density.low), density.high)
                for start, end in [(density.low, cut), (cut, density.high)]:
                    if start < end:
                        scale, above, weights = weighted_nodes(density, start, end, ())
                        tail = trials.upper_tail(np.minimum(detection * (start + above), 1.0))
                        chance += math.exp(log_scale + scale) * float(weights @ tail)
            total += weight * chance
        return min(1.0, total * float(1 - oracle.blind))
