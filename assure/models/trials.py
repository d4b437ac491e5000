"""The one likelihood: binomial for demands, Poisson for continuous exposure."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from assure.common.errors import AccuracyError

Array = NDArray[np.float64]
FEW_FAILURES = 64


class Trials(NamedTuple):
    size: float
    failures: int = 0
    continuous: bool = False

    def with_size(self, size: float) -> "Trials":
        return Trials(size, self.failures, self.continuous)

    def with_failures(self, failures: int) -> "Trials":
        return Trials(self.size, failures, self.continuous)

    @property
    def least_size(self) -> int:
        return 0 if self.continuous else self.failures

    @property
    def likeliest(self) -> float:
        """The detected-failure rate in [0, 1] that best explains these trials."""
        return self.failures / max(self.size, self.failures) if self.failures else 0.0

    def at_most(self, rate: float) -> float:
        """F(k; n, rate): the chance of this many failures or fewer."""
        n, k = self.size, self.failures
        if rate == 0 or (k >= n and not self.continuous):
            return 1.0
        if rate >= 1 and not self.continuous:
            return 0.0
        log_none = -n * rate if self.continuous else n * math.log1p(-rate)
        if k < FEW_FAILURES and log_none > -700:
            # SciPy's own short sum forms 1 − rate, which costs digits when n is near 10⁹.
            term = total = math.exp(log_none)
            for j in range(k):
                term *= (n if self.continuous else (n - j) / (1 - rate)) * rate / (j + 1)
                total += term
            return min(total, 1.0)
        if self.continuous:
            return _checked(special.gammaincc(k + 1.0, n * rate))
        return _checked(special.betaincc(k + 1.0, float(n - k), rate))

    def at_least(self, rate: float) -> float:
        """The chance of this many failures or more."""
        if not self.failures:
            return 1.0
        fewer = self.with_failures(self.failures - 1).at_most(rate)
        return 1 - fewer if fewer < 0.999 else _checked(self.upper_tail(rate))

    def upper_tail(self, rate: Any) -> Any:
        """`at_least` for an array of rates and k > 0, good to eight digits."""
        n, k = float(self.size), float(self.failures)
        return special.gammainc(k, n * rate) if self.continuous else special.betainc(k, n - k + 1, rate)

    def log_likelihood(self, rate: Any) -> Any:
        """log ℓ(rate), less its greatest value."""
        return self.log_ratio(rate, self.likeliest, rate - self.likeliest)

    @np.errstate(divide="ignore")
    def log_ratio(self, rate: Any, reference: float, step: Any) -> Any:
        """log ℓ(rate)/ℓ(reference). `step` is rate − reference, which the caller may know to more digits.

        The log-likelihood itself can be 10⁷ or more, which would leave too few digits in a difference.
        """
        n, k = self.size, self.failures
        if self.continuous:
            total = -float(n) * step
        elif n > k:
            total = float(n - k) * np.log1p(np.maximum(step / (reference - 1), -1.0))
        else:
            total = 0.0 * step
        if not k:
            return total
        growth = np.log(rate / reference)
        if k >= FEW_FAILURES:
            growth = np.where(abs(growth) < 0.5, np.log1p(np.maximum(step / reference, -1.0)), growth)
        return total + float(k) * growth


def _checked(chance: Any) -> float:
    if not 0 <= chance <= 1:
        raise AccuracyError("a probability cannot be computed for counts this large. Check the counts.")
    return float(chance)
