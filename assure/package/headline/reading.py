"""Weighs all that a report says of its verdict, its confidence and its digest."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from assure.common import rounding
from assure.package.headline.expected import VERDICTS, Expected
from assure.package.headline.statements import Statement, confidences_in, digests_in, verdicts_in

# Unclear: the right one is shown, and so is another that the author's text or a key to the verdicts may account for.
Outcome = Literal["right", "wrong", "unclear", "absent"]
# No honest report says one thing in more ways than this.
MOST_STATEMENTS = 500


@dataclass(frozen=True)
class Reading:
    name: str
    outcome: Outcome
    # What is wrongly shown, if anything is.
    shown: str
    right: str


def read(text: str, expected: Expected) -> list[Reading]:
    text = "\n".join(" ".join(words) for words in map(str.split, text.splitlines()) if words)
    right_confidence = rounding.confidence(expected.confidence.achieved)
    verdict = Reading("verdict", *_weigh(verdicts_in(text, expected), expected), expected.verdict)
    confidence = Reading("confidence", *_weigh(confidences_in(text, expected), expected), right_confidence)
    digest = Reading("digest of the inputs", *_weigh(digests_in(text, expected), expected), expected.digest)
    if confidence.outcome == "absent" and not _must_show_confidence(expected):
        return [verdict, digest]
    return [verdict, confidence, digest]


def _must_show_confidence(expected: Expected) -> bool:
    """The built-in templates may leave out a figure that failures overrule, or that is not earned."""
    return expected.verdict == "supported" and expected.confidence.achieved is not None


def _weigh(statements: Iterable[Statement], expected: Expected) -> tuple[Outcome, str]:
    values: set[str] = set()
    others: dict[str, str] = {}
    is_shown = False
    for statement in statements:
        values.add(statement.value)
        if statement.is_right:
            is_shown = True
        else:
            others[statement.words] = statement.value
        if len(others) > MOST_STATEMENTS:
            break
    if not others:
        return "right" if is_shown else "absent", ""
    unexplained = [value for words, value in others.items() if not expected.is_authored(words)]
    if is_shown and (not unexplained or values == set(VERDICTS)):
        return "unclear", ""
    return "wrong", [*unexplained, *others.values()][0]
