"""When a run ends, as the deciding model says."""

from typing import NamedTuple

from assure.assessment.study import Study
from assure.models.bayesian import PriorModel
from assure.models.verdict import verdict


class Stop(NamedTuple):
    """The run ends after this many more passes."""

    after: int
    reason: str


def fixed_plan(study: Study) -> int | None:
    """The size of a test that is not allowed to stop early."""
    case = study.case
    if case.decide_with == "inverse":
        return study.decider.required(study.trials)
    if case.stopping.demands:
        return int(case.stopping.demands)
    return study.classical.required(study.trials.with_failures(0)) if study.claim.bound else None


def next_stop(study: Study, has_failed: bool) -> Stop:
    """Passes alone cannot bring a rejection nearer, so this need only be asked again after a failure."""
    model, trials, name = study.decider, study.trials, study.case.decide_with
    if isinstance(model, PriorModel):
        outcome = verdict(model, trials)
        if outcome in ("rejected", "unattainable"):
            return Stop(0, f"the verdict is {outcome}")
        return Stop(model.additional(trials) or 0, "the verdict is supported")
    if name == "sequential":
        more = None if model.stopping_rule_rejects(trials) else model.additional(trials)
        return Stop(more or 0, f"it reached the {'rejection' if more is None else 'acceptance'} boundary")
    if name == "classical" and has_failed:
        return Stop(0, "a demand failed, and testing on until the figure passes would overstate it")
    if name == "inverse" and study.failures >= (study.case.stopping.failures or 0):
        return Stop(0, f"failure {study.failures} came")
    return Stop(max(0, (fixed_plan(study) or 0) - int(study.size)), "it reached the planned number")
