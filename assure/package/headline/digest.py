"""The digest that a report shows for its inputs."""

import re
from collections.abc import Iterator
from itertools import islice

from assure.package.headline.expected import Expected, Statement

NAME = "digest of the inputs"

_LENGTH = 64
# A template may shorten a digest, and a narrow column may wrap it.
_STATED = re.compile(
    r"Digest\sof\sthe\sinputs(?:,\sSHA-\s?256)?\W{1,4}([0-9a-f]{8,64}\b(?:\s[0-9a-f]{1,64}\b){0,15})", re.IGNORECASE
)


def right(expected: Expected) -> str:
    return expected.digest


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    for found in islice(_STATED.finditer(text), expected.own_statements):
        pieces = found[1].lower().split()
        joined = "".join(pieces)
        shown = joined[:_LENGTH] if len(joined) >= _LENGTH else pieces[0]
        yield Statement(shown, found[0], expected.digest.startswith(shown))
