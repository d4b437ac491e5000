"""How much testing each size of measurement of the oracle would leave to do."""

import math
from dataclasses import replace
from fractions import Fraction

from assure.assessment.results import MeasurementRow
from assure.assessment.stated_oracle import stated_blindness
from assure.assessment.study import Study
from assure.case.oracle import MOST_SHOWN, Misses, Oracle, OraclePoint
from assure.models.calibration import least_seeded_faults
from assure.models.oracle import PERFECT

MULTIPLES = (1, 2, 5, 10)
# At ten times the fewest seeded faults, blindness takes only a tenth of the allowed doubt.
SEEDED_MULTIPLES = (1, 3, 10)
CALIBRATION_SIZES = (30, 100, 300, 1000)


def larger_measurements(study: Study, key: str) -> list[MeasurementRow]:
    """The case's own counts under one key of `oracle`, then multiples of them, for a fresh failure-free test."""
    counts = getattr(study.case.oracle, key)
    if not isinstance(counts, Misses):
        return []
    sizes = [counts.of * multiple for multiple in MULTIPLES]
    return _rows(Study(study.case), key, sizes, Fraction(counts.missed, counts.of))


def seeded_faults_to_plan(study: Study) -> list[MeasurementRow]:
    """With none missed, from the fewest that will do."""
    least = least_seeded_faults(study.claim.confidence, study.oracle.limit_doubt)
    sizes = [max(least, least * multiple - 1) for multiple in SEEDED_MULTIPLES]
    return _rows(study, "blind", sizes, Fraction(0))


def calibration_to_plan(study: Study) -> list[MeasurementRow]:
    """With as many missed as the stated oracle leads one to expect."""
    if counts := study.case.oracle.calibration:
        expected = Fraction(counts.missed, counts.of)
    else:
        expected = sum((r * chance for r, chance in study.oracle.sighted.distribution), Fraction(0))
    return _rows(study, "hidden_failure", list(CALIBRATION_SIZES), expected)


def _rows(study: Study, key: str, sizes: list[int], share_missed: Fraction) -> list[MeasurementRow]:
    present, rows = study.decider.rung(study.trials), []
    oracle = _with_blindness_apart(study)
    for size in dict.fromkeys(size for size in sizes if size <= MOST_SHOWN):
        counts = Misses(missed=math.ceil(size * share_missed), of=size)
        stated = oracle.model_copy(update={key: counts})
        varied = replace(study, case=study.case.model_copy(update={"oracle": stated}))
        required = varied.decider.rung(study.trials)
        rows.append(
            MeasurementRow(
                of=counts.of,
                missed=counts.missed,
                r=float(max((r for r, _ in varied.oracle.sighted.distribution), default=1)),
                blind=float(stated_blindness(stated)),
                required=required,
                saving=None if required is None or present is None else present - required,
            )
        )
    return rows


def _with_blindness_apart(study: Study) -> Oracle:
    """A typed point at r = 1 moves to `blind`, so that either key can be replaced alone."""
    stated = study.case.oracle
    if not any(point.r == 1 for point in stated.points):
        return stated
    rest = study.oracle.sighted.distribution or PERFECT.distribution
    points = tuple(OraclePoint(r=r, probability=chance) for r, chance in rest)
    return stated.model_copy(update={"hidden_failure": points, "blind": study.oracle.blind})
