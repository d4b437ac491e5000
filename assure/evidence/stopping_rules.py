"""The stopping rule under which a logged demand failed. One chosen after the failure is no rule at all."""

from collections.abc import Iterable
from typing import NamedTuple

from assure.case.model_traits import TRAITS, Stops
from assure.case.schema import Case
from assure.evidence.runs import Run

_NO_PLAN = "no plan"


class RuleChange(NamedTuple):
    seed: int
    demand: int
    before: str
    now: str

    @property
    def breaks_a_stated_rule(self) -> bool:
        """A plan that the case did not state at the time may still have been fixed elsewhere."""
        return not self.before.endswith(_NO_PLAN)


def rule_of(case: Case) -> str:
    """Run logs keep these words and are compared with them, so they must not change."""
    model, stopping = case.decide_with, case.stopping
    if TRAITS[model].has_fixed_size:
        return f"{model}, plan of {stopping.size}" if stopping.size else f"{model}, {_NO_PLAN}"
    if TRAITS[model].stops is Stops.AT_FAILURE_NUMBER:
        return f"{model}, to failure {stopping.failures}"
    return model


def change_after_failure(case: Case, runs: Iterable[Run]) -> RuleChange | None:
    if not case.traits.is_bound_by_its_rule:
        return None
    now = rule_of(case)
    for run in runs:
        for number in run.failed:
            if run.rules.get(number, now) != now:
                return RuleChange(run.seed, number, run.rules[number], now)
    return None
