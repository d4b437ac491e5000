"""The confidence that every case's claim holds at once.

The chance that any of several things goes wrong is at most the sum of their chances (Boole's inequality). That holds
however the cases depend on each other, as they may through a shared oracle.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Joint:
    # What each case adds, by its id.
    doubts: Mapping[str, float]
    required: Fraction | None

    @property
    def exact_doubt(self) -> Fraction:
        return min(sum(map(Fraction, self.doubts.values()), Fraction(0)), Fraction(1))

    @property
    def doubt(self) -> float | None:
        return _float_towards(self.exact_doubt, 1) if self.doubts else None

    @property
    def confidence(self) -> float | None:
        return _float_towards(1 - self.exact_doubt, 0) if self.doubts else None

    @property
    def is_met(self) -> bool:
        return self.required is None or (bool(self.doubts) and self.exact_doubt <= 1 - self.required)


def _float_towards(value: Fraction, side: int) -> float:
    nearest = float(value)
    is_on_that_side = abs(side - Fraction(nearest)) <= abs(side - value)
    return nearest if is_on_that_side else math.nextafter(nearest, side)
