"""How much testing a requirement will take, before any has run."""

from dataclasses import replace
from fractions import Fraction

from typing_extensions import TypedDict

from assure.assessment.obstacles import obstacle
from assure.assessment.phrases import oracle_in_words
from assure.assessment.results import Premises
from assure.assessment.study import Study
from assure.case.schema import Case, ModelName
from assure.common.errors import InputError
from assure.common.rounding import stated
from assure.models.base import LADDER
from assure.models.inverse import Inverse
from assure.models.oracle import PERFECT
from assure.models.trials import Trials

MOST_FAILURES = 10**6


class Rung(TypedDict):
    """A plan that allows this many failures."""

    failures: int
    required: dict[ModelName, int | None]
    false_rejection: float | None
    """The chance that a classical or inverse test rejects software whose rate is `good`."""
    average_demands: float | None
    """Under inverse sampling, for software at the bound."""
    seconds: float | None


class Plan(Premises):
    """What `assure plan --json` prints."""

    assure: int
    decided_by: ModelName
    failures: int
    required: int | None
    required_if_oracle_perfect: int | None
    ceiling: float
    why_unattainable: str | None
    good: float
    seconds: float | None
    ladder: list[Rung]
    notes: list[str]


def plan(case: Case, failures: int | None, speed: Fraction | None, notes: list[str]) -> Plan:
    """`speed` is the testing done per second, on all rigs together."""
    if failures is None:
        failures = (case.stopping.failures or 1) - 1 if case.decide_with == "inverse" else 0
    if failures > MOST_FAILURES:
        raise InputError(f"--failures: past the limit of {MOST_FAILURES:,}. Allow fewer.")
    # Each rung is a plan of its own, so the inverse rule is the rung's and not the case's.
    case = case.model_copy(update={"stopping": case.stopping.model_copy(update={"failures": None})})
    study = Study(case, failures=failures)
    study = replace(study, size=study.trials.least_size)
    rungs = {count: _rung(study, study.trials.with_failures(count), speed) for count in sorted({*LADDER, failures})}
    required = rungs[failures]["required"][case.decide_with]
    if not study.oracle.is_perfect:
        notes = [f"The oracle misses a failure with chance {oracle_in_words(study.oracle)}.", *notes]
    return Plan(
        assure=1,
        **study.premises(),
        decided_by=case.decide_with,
        failures=failures,
        required=required,
        required_if_oracle_perfect=replace(study.decider, oracle=PERFECT).rung(study.trials),
        ceiling=study.decider.ceiling(study.trials),
        why_unattainable=str(obstacle(study)) if required is None else None,
        good=float(study.good),
        seconds=rungs[failures]["seconds"],
        ladder=list(rungs.values()),
        notes=[*notes, *shortfall_of_plan(study)],
    )


def shortfall_of_plan(study: Study) -> list[str]:
    planned = study.case.stopping.demands
    required = study.decider.required(study.trials) if planned and study.case.decide_with == "classical" else None
    if planned and required and planned < required:
        return [f"stopping.demands is {stated(planned)}, too few to support the claim: it takes {stated(required)}."]
    return []


def _rung(study: Study, trials: Trials, speed: Fraction | None) -> Rung:
    required = {name: model.rung(trials) for name, model in study.models.items()}
    inverse, deciding = Inverse(study.claim, study.oracle), required[study.case.decide_with]
    test = inverse.plan(trials) if study.claim.bound else None
    return Rung(
        failures=trials.failures,
        required=required,
        false_rejection=study.classical.risk(test, float(study.good)) if test else None,
        average_demands=inverse.average_size(test, inverse.theta0) if test else None,
        seconds=float(deciding / speed) if speed and deciding is not None else None,
    )
