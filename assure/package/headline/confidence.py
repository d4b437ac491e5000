"""The confidence that a report shows as achieved."""

import re
from collections.abc import Iterator
from decimal import Decimal

from assure.common import rounding
from assure.package.headline.expected import Confidence, Expected, Statement

NAME = "confidence"

_STATED = re.compile(
    r"(?<![\d.,])(?P<figure>\d{1,3}(?:[.,]\d{1,20})? ?%)\s"
    r"(?P<joint>joint\s)?confidence\s(?:achieved|by\sthe\sfigure\salone)",
    re.IGNORECASE,
)
_SLACK = 1e-12


def right(expected: Expected) -> str:
    return rounding.confidence(expected.confidence.achieved)


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    for found in _STATED.finditer(text):
        figure = found["figure"]
        is_right = _gives(figure, expected.confidence)
        is_of_a_case = not found["joint"] and any(_gives(figure, case) for case in expected.case_confidences)
        if is_right or not is_of_a_case:
            yield Statement(figure, found[0], is_right)


def _gives(figure: str, confidence: Confidence) -> bool:
    achieved, required = confidence.achieved, confidence.required
    if achieved is None or not _rounds(figure, achieved):
        return False
    is_rounded_up_to_pass = required is not None and achieved + _SLACK < required <= float(_number(figure))
    return not is_rounded_up_to_pass


def _rounds(figure: str, value: float) -> bool:
    """Down, as the built-in templates round a confidence, or to the nearest."""
    shown = _number(figure)
    last_place = 10.0 ** int(shown.as_tuple().exponent)
    return -last_place / 2 - _SLACK <= value - float(shown) <= last_place + _SLACK


def _number(figure: str) -> Decimal:
    return Decimal(figure.rstrip(" %").replace(",", ".")).scaleb(-2)
