"""Finds each place where the text of a report states a verdict, a confidence or the digest of its inputs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from assure.package.headline.expected import VERDICTS, Confidence, Expected

_ANY_VERDICT = "|".join(VERDICTS)
# "✓ Supported" heads the first page, and "Verdict: supported" is on every page of the PDF.
# A form that offers a choice, such as "Verdict: supported / rejected", states neither.
_STATED_VERDICT = re.compile(
    rf"^[✓△⊘✗] ({_ANY_VERDICT.title()})$|\bVerdict: ((?i:{_ANY_VERDICT}))\b(?! ?[/|☐]| or\b)", re.MULTILINE
)

_STATED_CONFIDENCE = re.compile(
    r"(?<![\d.,])(?P<figure>\d{1,3}(?:[.,]\d{1,20})? ?%)\s"
    r"(?P<joint>joint\s)?confidence\s(?:achieved|by\sthe\sfigure\salone)",
    re.IGNORECASE,
)
_SLACK = 1e-12

_DIGEST_LENGTH = 64
# A template may shorten a digest, and a narrow column may wrap it.
_STATED_DIGEST = re.compile(
    r"Digest\sof\sthe\sinputs(?:,\sSHA-\s?256)?\W{1,4}([0-9a-f]{8,64}\b(?:\s[0-9a-f]{1,64}\b){0,15})", re.IGNORECASE
)


@dataclass(frozen=True)
class Statement:
    """One place where a report gives a verdict, a confidence or a digest."""

    value: str
    # With its label, to tell whether the case's author wrote it.
    words: str
    is_right: bool


def verdicts_in(text: str, expected: Expected) -> Iterator[Statement]:
    for found in islice(_STATED_VERDICT.finditer(text), expected.own_statements):
        verdict = (found[1] or found[2]).lower()
        yield Statement(verdict, found[0], verdict == expected.verdict)


def confidences_in(text: str, expected: Expected) -> Iterator[Statement]:
    for found in _STATED_CONFIDENCE.finditer(text):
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


def digests_in(text: str, expected: Expected) -> Iterator[Statement]:
    for found in islice(_STATED_DIGEST.finditer(text), expected.own_statements):
        pieces = found[1].lower().split()
        joined = "".join(pieces)
        shown = joined[:_DIGEST_LENGTH] if len(joined) >= _DIGEST_LENGTH else pieces[0]
        yield Statement(shown, found[0], expected.digest.startswith(shown))
