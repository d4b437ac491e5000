"""The verdicts that a report shows."""

import re
from collections.abc import Iterator
from itertools import islice

from assure.package.headline.expected import VERDICTS, Expected, Statement

NAME = "verdict"

_WORD = "|".join(VERDICTS)
_MARK = r"[^\w\n]{0,4}"
_FORMS = {
    "Verdict: supported": rf"(?i:\b(?:verdict|outcome|conclusion)(?:\sis)?\W{{1,5}}(?:{_WORD})\b)",
    "The claim is supported.": rf"(?i:\b(?:claim|case|requirement|system)\sis\s(?:{_WORD})(?=[.!]|\swith\b))",
    "TRIP-01: supported": rf"(?i:\b\w{{1,40}} ?[:=–—]{_MARK}(?:{_WORD})\.?$)",
    "✓ supported": rf"(?<!not\n)^{_MARK}(?:{_WORD})$",
    "Supported, with 99.9%": rf"^{_MARK}(?:{_WORD.title()})(?=[.!]?$|,? (?:with |at )?\(?\d)",
    "SUPPORTED": rf"(?<!NOT\s)\b(?:{_WORD.upper()})\b",
}
_STATED = re.compile("|".join(_FORMS.values()), re.MULTILINE)
_HINTED = re.compile(rf"(?<!not\s)\b(?:{_WORD})\b(?!\sby\b)")


def right(expected: Expected) -> str:
    return expected.verdict


def stated(text: str, expected: Expected) -> Iterator[Statement]:
    # A dossier gives its own verdict first. Its cases and goals follow, each with any verdict.
    for found in islice(_STATED.finditer(text), 1 if expected.is_dossier else None):
        yield _statement(found[0], expected)


def hinted(text: str, expected: Expected) -> Iterator[Statement]:
    """These are everyday words, so only the first counts, and only if no verdict is stated."""
    words = [word for word in dict.fromkeys(_HINTED.findall(text)) if not expected.is_authored(word)]
    if words and not _STATED.search(text):
        yield _statement(words[0], expected)


def _statement(words: str, expected: Expected) -> Statement:
    verdict = re.findall(_WORD, words, re.IGNORECASE)[-1].lower()
    return Statement(verdict, words, verdict == expected.verdict)
