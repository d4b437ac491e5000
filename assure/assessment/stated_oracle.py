"""From the `oracle` section to the distribution of r that the models use."""

from fractions import Fraction

from assure.assessment.results import OracleMeasurement
from assure.case import oracle as section
from assure.models import calibration
from assure.models.oracle import Oracle


def oracle_from(stated: section.Oracle, confidence: Fraction) -> Oracle:
    if counts := stated.calibration:
        doubt = calibration.limit_doubt(confidence)
        rest = Oracle.known(calibration.upper_limit(counts.missed, counts.of, doubt), doubt)
    else:
        rest = Oracle.of(summing_to_one(sorted((point.r, Fraction(point.probability)) for point in stated.points)))
    blind = stated_blindness(stated)
    return rest.beside_blindness(blind) if blind else rest


def stated_blindness(stated: section.Oracle) -> Fraction:
    """P(r=1) as `blind` gives it."""
    if isinstance(stated.blind, section.Misses):
        return calibration.chance_of_blindness(stated.blind.missed, stated.blind.of)
    return Fraction(stated.blind or 0)


def measurement(stated: section.Oracle, confidence: Fraction) -> OracleMeasurement:
    found = OracleMeasurement(calibration=None, seeded_faults=None)
    if counts := stated.calibration:
        doubt = calibration.limit_doubt(confidence)
        r = calibration.upper_limit(counts.missed, counts.of, doubt)
        found["calibration"] = {"missed": counts.missed, "of": counts.of, "r": float(r), "doubt": float(doubt)}
    if counts := stated.seeded_faults:
        found["seeded_faults"] = {"missed": counts.missed, "of": counts.of, "blind": float(stated_blindness(stated))}
    return found


def summing_to_one(points: list[tuple[Fraction, Fraction]]) -> list[tuple[Fraction, Fraction]]:
    """Give a shortfall from rounding to the worst point, and take an excess from the best that can bear it."""
    missing = 1 - sum(chance for _, chance in points)
    able = [index for index, (_, chance) in enumerate(points) if chance > max(0, -missing)]
    at = able[-1] if missing > 0 else able[0]
    return [(value, chance + missing if index == at else chance) for index, (value, chance) in enumerate(points)]
