"""How much testing a larger measurement of the oracle would save."""

import math
from dataclasses import replace
from fractions import Fraction

from assure.assessment.measurement import stated_blindness
from assure.assessment.results import MeasurementRow
from assure.assessment.study import Study
from assure.case.oracle import MOST_SHOWN, Misses

MULTIPLES = (1, 2, 5, 10)


def row(study: Study, key: str, of: int, missed: int) -> MeasurementRow:
    """With these counts under one key of `oracle`, for a fresh test of the same number of failures allowed."""
    counts = Misses.model_construct(missed=missed, of=of)
    stated = study.case.oracle.model_copy(update={key: counts})
    varied = replace(study, case=study.case.model_copy(update={"oracle": stated}))
    required, present = (each.decider.rung(study.trials) for each in (varied, study))
    sighted = varied.oracle.sighted.distribution
    return MeasurementRow(
        of=of,
        missed=missed,
        r=float(sighted[-1][0]) if sighted else 1.0,
        blind=float(stated_blindness(stated)),
        required=required,
        saving=None if required is None or present is None else present - required,
    )


def larger_measurements(study: Study, key: str) -> list[MeasurementRow]:
    """The case's own counts, then multiples of them. They are for a fresh, failure-free test."""
    counts = getattr(study.case.oracle, key)
    if not isinstance(counts, Misses):
        return []
    fresh = Study(study.case)
    sizes = [counts.of * multiple for multiple in MULTIPLES if counts.of * multiple <= MOST_SHOWN]
    return [row(fresh, key, size, math.ceil(size * Fraction(counts.missed, counts.of))) for size in sizes]
