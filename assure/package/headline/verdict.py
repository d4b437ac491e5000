"""The verdicts that a report shows."""

import re
from collections.abc import Iterator
from itertools import islice

from assure.package.headline.expected import VERDICTS, Expected, Statement

NAME = "verdict"

_WORD = "|".join(VERDICTS)
# "✓ Supported" heads the first page, and "Verdict: supported" is on every page of the PDF.
# A form that offers a choice, such as "Verdict: supported / rejected", states neither.
_STATED = re.compile(rf"^[✓△⊘✗] ({_WORD.title()})$|\bVerdict: ((?i:{_WORD}))\b(?! ?[/|☐]| or\b)", re.MULTILINE)


def right(expected: Expected) -> str:
    return expected.verdict


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    for found in islice(_STATED.finditer(text), expected.own_statements):
        verdict = (found[1] or found[2]).lower()
        yield Statement(verdict, found[0], verdict == expected.verdict)
