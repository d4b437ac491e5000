"""Units and multipliers as people write them. Nothing is ever converted from one unit to another."""

import re
from dataclasses import dataclass
from fractions import Fraction

from assure.common import numbers
from assure.common.text import folded, quoted

DEMAND = "demand"
HOUR = "hour"
MULTIPLIERS = {"hundred": 10**2, "thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}
_MULTIPLIER = re.compile(rf"(?i)({'|'.join(MULTIPLIERS)})s?(?: of)?(?: |$)")
# A number ends at its last digit. What follows must start with a letter, as a multiplier or a unit does.
_NUMBER_THEN_WORDS = re.compile(r"((?:[^a-wyzA-WYZ]|[eE](?=[(+\-−–]*\d))*[\d⁰¹²³⁴⁵⁶⁷⁸⁹)]) ?([^\W\d_].*)")


def singular(unit: str) -> str:
    """One spelling for each unit: miles is mile, and h, hr and hours are hour."""
    *before, last = unit.split() or [""]
    if last.lower().rstrip(".") in ("h", "hr", "hrs", "hour", "hours"):
        last = HOUR
    elif re.search("(?i)(ch|sh|x|ss)es$", last):
        last = last[:-2]
    elif re.search("[^aeiou]ies$", last):
        last = last[:-3] + "y"
    elif len(last) > 2 and re.search("(?i)[^siu]s$", last):
        last = last[:-1]
    return " ".join([*before, last])


def plural(unit: str) -> str:
    """Symbols such as km, and words whose plural is not plain, stay as they are."""
    last = unit.split()[-1]
    if len(last) <= 2 or not (last.isascii() and last.islower()):
        return unit
    if last.endswith(("ch", "sh", "x", "ss")):
        return f"{unit}es"
    if re.search("[^aeiou]y$", last):
        return f"{unit[:-1]}ies"
    return f"{unit}s" if last[-1] in "adeghklmnprtwy" else unit


def plural_noun(noun: str) -> str:
    """For a word that is known to count things, as the name of a demand does."""
    if not re.search("[A-Za-z][a-z]$", noun) or not noun.isascii():
        return noun
    if noun.endswith("sis"):
        return f"{noun[:-2]}es"
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "z", "ch", "sh")) else f"{noun}s"


def same_unit(one: str, other: str) -> bool:
    return singular(folded(one)) == singular(folded(other))


def has_multiplier(unit: str) -> bool:
    return bool(_MULTIPLIER.match(unit))


def without_multipliers(words: str) -> tuple[int, str]:
    """'million miles' is 1,000,000 and 'miles'."""
    factor = 1
    while found := _MULTIPLIER.match(words):
        factor *= MULTIPLIERS[found[1].lower()]
        words = words[found.end() :]
    return factor, words


def number_and_words(text: str) -> tuple[str, str]:
    """'7.14 million miles' is '7.14' and 'million miles'."""
    text = " ".join(text.split())
    found = _NUMBER_THEN_WORDS.fullmatch(text)
    if not found or numbers.looks_like_a_number(text):
        return text, ""
    return found[1], found[2]


@dataclass(frozen=True)
class Unit:
    """What a case measures its testing in."""

    per: str = DEMAND
    # The case's own word for one demand.
    demand: str | None = None

    @property
    def continuous(self) -> bool:
        return self.per != DEMAND

    def is_named(self, word: str) -> bool:
        names = [self.per, self.demand, plural_noun(self.demand)] if self.demand else [self.per]
        return any(same_unit(word, name) for name in names)


def size(text: str, unit: Unit | None, *, whole: bool) -> Fraction:
    """An amount of testing, such as `4300 h` or `7.14 million`. With no `unit` to compare with, any will do."""
    number, words = number_and_words(text)
    if not words or (unit and unit.is_named(words)):
        return Fraction(numbers.count(number)) if whole else numbers.amount(number)
    factor, word = without_multipliers(words)
    if unit and has_multiplier(unit.per) and not word:
        raise ValueError(
            f"{quoted(text)} is ambiguous, because the requirement is per {unit.per}. "
            f"Give the number of {unit.per} alone, or with that whole unit."
        )
    if unit and word and not unit.is_named(word):
        raise ValueError(
            f"{quoted(text)} is not {'a count of' if whole else 'an amount of'} {plural(unit.demand or unit.per)}: "
            f"the requirement is per {unit.per}, and nothing is converted. Give it in that unit."
        )
    value = numbers.amount(number) * factor
    if value > numbers.MOST_DEMANDS or (whole and value.denominator != 1):
        raise ValueError(f"{quoted(text)} is out of range. Give a {'whole ' if whole else ''}number up to 1e18.")
    return value
