"""The digest that a report shows for its inputs."""

import re
from collections.abc import Iterator
from itertools import islice

from assure.package.headline.expected import Expected, Statement

NAME = "digest of the inputs"

_LENGTH = 64
_LABEL = r"(?:digest\sof\s(?:the\s)?inputs|\binputs?\sdigest)(?:\W{1,3}SHA-\s?256)?"
# A template may shorten a digest, and a narrow column may wrap it.
_STATED = re.compile(_LABEL + r"\W{1,4}([0-9a-f]{8,64}\b(?:\s[0-9a-f]{1,64}\b){0,15})", re.IGNORECASE)
_HINTED = re.compile(r"\bdigest\W{1,4}([0-9a-f]{12,64})\b|\b([0-9a-f]{64})\b", re.IGNORECASE)


def right(expected: Expected) -> str:
    return expected.digest


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    # A dossier gives its own digest first, and its cases' may follow.
    for found in islice(_STATED.finditer(text), 1 if expected.is_dossier else None):
        pieces = found[1].lower().split()
        joined = "".join(pieces)
        shown = joined[:_LENGTH] if len(joined) >= _LENGTH else pieces[0]
        yield Statement(shown, found[0], expected.digest.startswith(shown))


def hinted(text: str, expected: Expected) -> Iterator[Statement]:
    """Any digest that is not that of something in the package."""
    if expected.digest in text.lower().replace("\n", ""):
        yield Statement(expected.digest, "", is_right=True)
        if expected.is_dossier:
            return
    known = {digest[:12] for digest in re.findall("[0-9a-f]{12,}", expected.authored.lower())}
    for shown in dict.fromkeys((labelled or bare).lower() for labelled, bare in _HINTED.findall(text)):
        if shown[:12] not in known:
            yield Statement(shown, shown, expected.digest.startswith(shown))
