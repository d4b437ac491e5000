"""Finds the failure rates, reliabilities and MTBFs that a goal's text states. They serve a warning, and no verdict."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from assure.case import units
from assure.case.requirement import Requirement
from assure.case.terms import HOURS_IN_A_FIT
from assure.common import numbers
from assure.common.text import one_line

_SMALL_NUMBERS = {"a": 1, "one": 1, "once": 1, "two": 2, "twice": 2, "three": 3, "five": 5, "ten": 10}
_MULTIPLIER = rf"(?:{'|'.join(units.MULTIPLIERS)})"
_MANTISSA = r"\d{1,20}(?:[.,'’]\d{1,20}| \d{3}\b){0,6}"
_POWER_OF_TEN = r"10 ?(?:(?:\^|\*\*) ?\(?[-−–+]?\d{1,3}\)?|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}|[-−–]\d{1,2}\b)"
_DIGITS = rf"(?:(?:{_MANTISSA} ?[x×*·] ?)?{_POWER_OF_TEN}|{_MANTISSA}(?:e[-−–+]?\d{{1,3}})?)"
_AMOUNT = rf"(?:{_DIGITS}|(?:{'|'.join(_SMALL_NUMBERS)})\b)(?: {_MULTIPLIER}){{0,3}}"
_START = r"(?<![\w.,^−-])"
_PROPORTION = rf"{_START}(?P<proportion>{_DIGITS}(?: ?(?:%|per ?cent\b))?)(?![.,]?\d)"
_COUNT = rf"{_START}(?!a\b)(?P<count>{_AMOUNT})"
_UNIT = r"(?:demand|hour|hr|h|day|week|month|year|yr|km|mile)s?\b"
_FEW_WORDS = r"(?:[a-z-]{1,30} ){0,2}?"
_IN_THE_SENTENCE = r"(?:(?![.;] ).){0,80}?"

_MEASURE = (
    r"\b(?:(?:un)?reliab(?:ility|le)|pfd(?:avg)?|pfh|thr|(?:failure|hazard|success) (?:rate|probability|frequency)"
    r"|(?:probability|chance|rate|frequency|likelihood) of (?:[a-z-]{1,30} ){0,2}?(?:fail(?:ure|ing)|success))"
)
_FAILS_OR_WORKS = re.compile(rf"{_MEASURE}|\b(?:fail|succe|miss(?:es|ed)?\b|spurious|wrong|(?:in)?correct|works)", re.I)
# What follows a proportion that is neither a quantity, as in "0.5 s", nor another figure, as in "99% confidence".
_NO_OTHER_NOUN = r"(?= ?(?:$|[^\w %°])| (?:per|an?|of|on|for|with|in|at|and|or|when|over|under|during|each|if)\b)"
_RATIO = rf"{_COUNT} {_FEW_WORDS}(?:in|per|out of|every)(?: every| an?(?= {_UNIT}))? "

# These state a figure whatever else the text says.
_ALWAYS = [
    rf"{_COUNT} ?(?P<fit>(?-i:FITs?))\b",
    rf"\b(?:mt[bt]fd?|mean [a-z]{{1,20}} (?:between|to) {_FEW_WORDS}failures?)\b{_IN_THE_SENTENCE}"
    rf"(?<!version ){_START}(?!a\b)(?P<size>{_AMOUNT})",
    rf"{_START}(?P<size>{_AMOUNT})[ -]?{_FEW_WORDS}(?:mt[bt]fd?|between failures)\b",
    rf"{_PROPORTION} ?(?:of (?:all |the |its )?demands|(?:per|on) demand)",
    rf"{_PROPORTION}(?<=[\d)⁰¹²³⁴⁵⁶⁷⁸⁹]) ?(?:/|per ) ?{_FEW_WORDS}{_UNIT}",
    rf"{_RATIO}(?P<size>{_AMOUNT}|{_MULTIPLIER}) demands",
    rf"{_MEASURE}{_IN_THE_SENTENCE}(?<!confidence of ){_PROPORTION}{_NO_OTHER_NOUN}",
    rf"{_PROPORTION} {_MEASURE}",
]
# These do so only in a text that speaks of failing or of working.
_IF_ABOUT_FAILURE = [
    rf"{_RATIO}(?P<size>{_AMOUNT}|{_MULTIPLIER})",
    rf"{_START}(?P<count>{_DIGITS}) ?/ ?(?P<size>{_AMOUNT})",
    rf"{_COUNT} {_FEW_WORDS}failures? (?:per|an?|each|every) {_UNIT}",
    rf"\bfail(?:s|ing)?\b{_IN_THE_SENTENCE}{_COUNT} (?:times )?(?:per|an?|each|every) {_UNIT}",
    rf"{_PROPORTION} ?(?:of (?:the time|{_FEW_WORDS}[a-z]{{2,30}}s\b)|(?:/|per ) ?[a-z])",
    rf"\b(?:probability|chance|rate)\b{_IN_THE_SENTENCE}{_PROPORTION}{_NO_OTHER_NOUN}",
    rf"{_PROPORTION} (?:probability|chance)",
]
# "2 out of 3" describes a vote, and no rate.
_LARGEST_VOTE = 4


@dataclass(frozen=True)
class RateInText:
    """A failure rate or a reliability that the text of a goal states."""

    value: Fraction
    # Only if the text names a well-known one.
    unit: str | None
    # What a reliability is over, if that is more than one demand.
    mission: Fraction | None

    def is_claimed_by(self, requirement: Requirement) -> bool:
        in_its_unit = not self.unit or units.same_unit(self.unit, requirement.per)
        if self.mission:
            is_for_one_demand = requirement.bound == 1 - self.value
            is_the_same = (self.value, self.mission) == (requirement.reliability, requirement.mission)
            return in_its_unit and is_the_same and not is_for_one_demand
        # A reliability is written as a large proportion, such as 99.9%.
        return in_its_unit and requirement.bound in (self.value, min(self.value, 1 - self.value))


def figures_in(text: str) -> Iterator[RateInText]:
    """The same figure may be found more than once."""
    text = one_line(re.sub(r"[`_]|(?<!\d)\*+|\*+(?![-*\d])", "", text))
    for pattern in _ALWAYS + (_IF_ABOUT_FAILURE if _FAILS_OR_WORKS.search(text) else []):
        for found in re.finditer(pattern, text, re.IGNORECASE):
            with suppress(ValueError, ZeroDivisionError):
                if value := _value(found.groupdict()):
                    yield _with_what_follows(value, found)


def _value(parts: dict[str, str]) -> Fraction | None:
    if proportion := parts.get("proportion"):
        value = _number(proportion)
        return value if value < 1 else None
    count, size = _number(parts.get("count", "1")), _number(parts.get("size", "1"))
    if "fit" in parts:
        return count / HOURS_IN_A_FIT
    return None if "size" in parts and size <= _LARGEST_VOTE else count / size


def _number(text: str) -> Fraction:
    value, digits = Fraction(1), []
    for word in re.sub("per ?cent", "%", text.lower()).split():
        if factor := _SMALL_NUMBERS.get(word) or units.MULTIPLIERS.get(word):
            value *= factor
        else:
            digits.append(word)
    # Copying 10⁻⁶ from a word processor often gives 10-6.
    written = re.sub(r"\b10(?=[-−–])|(?<=x)10(?=[-−–])", "10^", " ".join(digits) or "1")
    return value * numbers.exact(written, thousands=",", decimal=".,")


def _with_what_follows(value: Fraction, found: re.Match[str]) -> RateInText:
    """Return the figure with any mission and unit that follow its last number."""
    if "fit" in found.groupdict():
        return RateInText(value, units.HOUR, None)
    rest = found.string[max(map(found.end, found.groupdict())) :]
    if over := re.match(rf"(?i) {_FEW_WORDS}over (?:a mission of )?({_AMOUNT})", rest):
        rest = rest[over.end() :]
    unit = re.match(rf"(?i)[ /-]?{_FEW_WORDS}({_UNIT})", rest)
    return RateInText(value, unit[1] if unit else None, _number(over[1]) if over else None)
