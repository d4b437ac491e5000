"""Inverse sampling: stop at the s-th failure or after y₀ demands (Singh, Viveros and Parnas)."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from assure.models.base import Frequentist, Model
from assure.models.classical import Classical
from assure.models.figures import Figures
from assure.models.trials import Trials


@dataclass(frozen=True)
class Inverse(Frequentist):
    stop_at: int | None = None
    last_failure_at: float | None = None

    @cached_property
    def classical(self) -> Classical:
        return Classical(self.claim, self.oracle)

    def s(self, trials: Trials) -> int:
        return self.stop_at or trials.failures + 1

    def has_ended(self, trials: Trials) -> bool:
        return trials.failures >= self.s(trials)

    def as_fixed_test(self, trials: Trials) -> Trials:
        """The plan allowed s − 1 failures, so it is judged as if they all came."""
        if not self.has_ended(trials):
            size = trials.size
        elif self.last_failure_at and trials.failures == self.stop_at:
            size = min(self.last_failure_at - (0 if trials.continuous else 1), trials.size)
        else:
            # A what-if in which nobody knows where the run ended: assume at once.
            size = 0
        return Trials(size, self.s(trials) - 1, trials.continuous)

    def as_open_ended(self, trials: Trials) -> tuple[Model, Trials]:
        return self.classical, self.as_fixed_test(trials)

    def log_odds(self, trials: Trials, bound: float) -> float:
        return self.classical.log_odds(self.as_fixed_test(trials), bound)

    def exact_doubt(self, trials: Trials) -> Fraction | None:
        return self.classical.exact_doubt(self.as_fixed_test(trials))

    def stopping_rule_rejects(self, trials: Trials) -> bool:
        return self.has_ended(trials) and not self.meets(trials)

    def required(self, trials: Trials) -> int | None:
        return self.classical.required(self.as_fixed_test(trials))

    def additional(self, trials: Trials) -> int | None:
        if self.has_ended(trials):
            return 0 if self.meets(trials) else None
        return self.classical.additional(self.as_fixed_test(trials))

    def ceiling(self, trials: Trials) -> float:
        return self.classical.ceiling(self.as_fixed_test(trials))

    def rung(self, trials: Trials) -> int | None:
        return None if self.has_ended(trials) else self.required(trials)

    def plan(self, trials: Trials) -> Trials | None:
        """y₀ demands with s − 1 failures."""
        planned = self.required(trials)
        return None if planned is None else self.as_fixed_test(trials).with_size(planned)

    def average_size(self, plan: Trials, theta: float) -> float:
        s = plan.failures + 1
        one_more = Trials(plan.size + (0 if plan.continuous else 1), s + 1, plan.continuous)

        def at_rate(rate: float) -> float:
            return s / rate * one_more.at_least(rate) + plan.size * plan.at_most(rate) if rate else plan.size

        return self.oracle.average(at_rate, theta)

    def details(self, trials: Trials) -> Figures:
        plan, s = self.plan(trials), self.s(trials)
        y = self.last_failure_at if self.has_ended(trials) else None
        estimate = variance = None
        if y and s >= 2:
            estimate = (s - 1) / self.as_fixed_test(trials).size
            if trials.continuous:
                variance = estimate**2 / (s - 1)
            elif y > 2:
                variance = estimate * (1 - estimate) / (y - 2)
        return {
            "stop_at_failure": s,
            "last_failure_at": y,
            "estimate": estimate,
            "variance": variance,
            "saving": plan.size - y if plan and y else None,
            "average_demands": self.average_size(plan, self.theta0) if plan else None,
            "risks": self.classical.risks(plan) if plan else [],
        }
