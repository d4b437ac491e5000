"""How much testing a requirement will take, before any has run."""

import re
from dataclasses import replace
from fractions import Fraction

from typing_extensions import TypedDict

from assure.assessment.results import Premises
from assure.assessment.study import Study
from assure.case.schema import Case, ModelName
from assure.common import numbers
from assure.common.text import quoted
from assure.models.base import LADDER
from assure.models.inverse import Inverse
from assure.models.oracle import PERFECT
from assure.models.trials import Trials

_SECONDS = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_SECONDS |= {"d": 86400, "day": 86400, "week": 7 * 86400, "year": 365 * 86400}


class Rung(TypedDict):
    """A plan that allows this many failures."""

    failures: int
    required: dict[ModelName, int | None]
    # For a test of fixed size, or inverse sampling that stops at the next failure.
    false_rejection: float | None
    average_demands: float | None
    seconds: float | None


class Plan(Premises):
    assure: int
    decided_by: ModelName
    failures: int
    required: int | None
    required_if_oracle_perfect: int | None
    ceiling: float
    good: float
    seconds: float | None
    ladder: list[Rung]
    notes: list[str]


def sil_bound(level: int, per: str) -> Fraction:
    """The upper edge of an IEC 61508 band, for low demand or per hour."""
    return Fraction(1, 10 ** (level + {"demand": 0, "hour": 4}[per]))


def per_second(rate: str) -> Fraction:
    number, unit = re.split(r"/|\bper\b|$", rate.lower(), maxsplit=1)
    seconds = _SECONDS.get(unit.strip()) or _SECONDS.get(
        unit.strip().removesuffix("s") if len(unit.strip()) > 2 else ""
    )
    if not seconds or not (speed := numbers.amount(number)):
        raise ValueError(f"{quoted(rate)} is not a rate. Write it like 20/s, 5/min, 100/hour or 300/day.")
    return speed / seconds


def plan(case: Case, failures: int, speed: Fraction | None, notes: list[str]) -> Plan:
    """`speed` is the testing done per second, on all rigs together."""
    study = Study(case, failures=failures)
    study = replace(study, size=study.trials.least_size)
    rungs = {count: _rung(study, study.trials.with_failures(count), speed) for count in sorted({*LADDER, failures})}
    return Plan(
        assure=1,
        **study.premises(),
        decided_by=case.decide_with,
        failures=failures,
        required=rungs[failures]["required"][case.decide_with],
        required_if_oracle_perfect=replace(study.decider, oracle=PERFECT).rung(study.trials),
        ceiling=study.decider.ceiling(study.trials),
        good=float(study.good),
        seconds=rungs[failures]["seconds"],
        ladder=list(rungs.values()),
        notes=notes,
    )


def _rung(study: Study, trials: Trials, speed: Fraction | None) -> Rung:
    required = {name: model.rung(trials) for name, model in study.models.items()}
    inverse, deciding = Inverse(study.claim, study.oracle), required[study.case.decide_with]
    test = inverse.plan(trials) if study.claim.bound else None
    return Rung(
        failures=trials.failures,
        required=required,
        false_rejection=test and study.classical.risk(test, float(study.good)),
        average_demands=test and inverse.average_size(test, inverse.theta0),
        seconds=float(deciding / speed) if speed and deciding is not None else None,
    )
