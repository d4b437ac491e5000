"""The confidence that a report shows as achieved."""

import re
from collections.abc import Iterator
from decimal import Decimal

from assure.common import rounding
from assure.package.headline.expected import Confidence, Expected, Statement

NAME = "confidence"

# 99.87% or 0.9987.
_FIGURE = r"(?<![\d.,])(?:\d{1,3}(?:[.,]\d{1,20})? ?%|0\.\d{1,20}(?![\de]| ?%))"
_LABELS = [
    r"(?:confidence\s)?achieved(?:\sconfidence)?",
    r"(?:confidence\s)?by\sthe\sfigure\salone",
    # "Confidence:", but not "Prior confidence:".
    r"(?:^|(?<=[.,;] )|(?<=joint\s))confidence(?=\s?[:=])",
]
_STATED = re.compile(
    rf"(?:(?P<before>{_FIGURE})\s)?(?P<joint>joint\s)?(?P<label>{'|'.join(_LABELS)})"
    rf"(?:\s?(?:[:=]|of|is)?\s?(?P<after>{_FIGURE}))?",
    re.IGNORECASE | re.MULTILINE,
)
_HINTED = re.compile(
    rf"({_FIGURE})\s(?:joint\s)?confiden|\bconfidence\s?(?:[:=]|of|is)?\s?({_FIGURE})(?!\sconfiden)", re.IGNORECASE
)
_SLACK = 1e-12


def right(expected: Expected) -> str:
    return rounding.confidence(expected.confidence.achieved)


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    for found in _STATED.finditer(text):
        figures = _figures_for(found, expected)
        own = [figure for figure in figures if _gives(figure, expected.confidence)]
        of_cases = [figure for figure in figures if any(_gives(figure, case) for case in expected.case_confidences)]
        if own:
            yield Statement(own[0], found[0], is_right=True)
        elif figures and (found["joint"] or not of_cases):
            yield Statement(figures[0], found[0], is_right=False)


def _figures_for(found: re.Match[str], expected: Expected) -> list[str]:
    """A label may come before or after its figure, and the required confidence may stand on its other side."""
    before, after = found["before"], found["after"]
    if found["label"].lower() == "confidence":
        before = None
    if before and not after:
        return [before]
    return [figure for figure in (before, after) if figure and not _is_required(figure, expected)]


def hinted(text: str, expected: Expected) -> Iterator[Statement]:
    if expected.confidence.achieved is not None and re.search(rf"(?<![\d.]){re.escape(right(expected))}", text):
        yield Statement(right(expected), "", is_right=True)
        # A chart's axis has "Confidence" on one line and a tick on the next, so another figure must share its line.
        text = text.replace("\n", " | ")
    for figure in dict.fromkeys(before or after for before, after in _HINTED.findall(text)):
        if _is_required(figure, expected):
            continue
        if _gives(figure, expected.confidence):
            yield Statement(figure, figure, is_right=True)
        elif not expected.is_authored(figure) and not any(_rounds(figure, each) for each in expected.other_confidences):
            yield Statement(figure, figure, is_right=False)


def _is_required(figure: str, expected: Expected) -> bool:
    return any(float(_number(figure)) == each.required for each in [expected.confidence, *expected.case_confidences])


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
    number = Decimal(figure.rstrip(" %").replace(",", "."))
    return number.scaleb(-2) if figure.endswith("%") else number
