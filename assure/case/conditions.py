"""The tests of `pass_if` and `only`, as data. The readers apply them; nothing here is evaluated as code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema

from assure.case.fields import Line, Mistake
from assure.common import numbers
from assure.common.errors import nearest
from assure.common.text import folded, listed, one_line, quoted

MOST_CONDITIONS = 200
_PLAIN_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_NO_REAL_NUMBER = re.compile(r"(?i)\.?nan|[+-]?\.inf")
_COMPARISON = re.compile(r"[<>≤≥≠]|[=!]=")
_TESTS = ("not", "at_least", "at_most", "same_as", "empty", "absent")


@dataclass(frozen=True)
class Value:
    """A value as the case wrote it, and the number that it is, if it is one."""

    text: str
    number: Fraction | None = None

    def in_words(self) -> str:
        return self.text if self.number is not None else f"'{self.text}'"


@dataclass(frozen=True)
class Limit:
    """One end of a range, as the case wrote it and as an exact number. The end belongs to the range."""

    text: str
    number: Fraction


@dataclass(frozen=True)
class Condition:
    """What one column's value must meet. At least one test is set, and every test that is set must hold.

    `one_of`, `empty` and `absent` each stand alone.
    """

    one_of: tuple[Value, ...] = ()
    none_of: tuple[Value, ...] = ()
    at_least: Limit | None = None
    at_most: Limit | None = None
    same_as: str | None = None
    empty: bool = False
    absent: bool = False

    def in_words(self) -> str:
        """Return the words that follow the column's name, such as 'is at most 400'."""
        return " and ".join(self._tests_in_words())

    def _tests_in_words(self) -> Iterator[str]:
        if self.one_of:
            yield f"is {listed([value.in_words() for value in self.one_of], 'or')}"
        if self.none_of:
            words = [value.in_words() for value in self.none_of]
            yield f"is not {words[0]}" if len(words) == 1 else f"is none of {listed(words)}"
        if self.at_least:
            yield f"is at least {self.at_least.text}"
        if self.at_most:
            yield f"is at most {self.at_most.text}"
        if self.same_as:
            yield f"is the same as {self.same_as}"
        if self.empty:
            yield "is empty"
        if self.absent:
            yield "is absent or empty"


def read_condition(typed: Any) -> Condition:
    """Return the condition that a value, a list of values or a mapping of tests states. Every scalar is text."""
    if isinstance(typed, Condition):
        return typed
    if not isinstance(typed, dict):
        return Condition(one_of=_values(typed))
    _check_test_names(typed)
    condition = Condition(
        none_of=_excluded_values(typed["not"]) if "not" in typed else (),
        at_least=_limit(typed, "at_least"),
        at_most=_limit(typed, "at_most"),
        same_as=_other_column(typed["same_as"]) if "same_as" in typed else None,
        empty=_is_set(typed, "empty"),
        absent=_is_set(typed, "absent"),
    )
    if condition.at_least and condition.at_most and condition.at_least.number > condition.at_most.number:
        raise Mistake("is above at_most, so no value can meet both. Correct one of them.", "at_least")
    return condition


def _check_test_names(tests: dict[str, Any]) -> None:
    if not tests:
        raise Mistake("has no test, so it could never fail. Give a value, or a test such as {at_most: 400}.")
    for name, operand in tests.items():
        if name in _TESTS:
            continue
        if operand is None and len(tests) > 1:
            remedy = "To give several values, put them in square brackets, as in {not: [ERROR, TIMEOUT]}."
        elif match := nearest(name, _TESTS):
            remedy = f"Did you mean {match}?"
        else:
            remedy = (
                f"The tests are {listed(_TESTS)}. To name a field inside another, join the names with a dot, "
                "as in `result.code: 0`."
            )
        raise Mistake(f"{quoted(name)} is not a test. {remedy}", name)


def _values(typed: Any, *place: str) -> tuple[Value, ...]:
    if isinstance(typed, list):
        if not typed:
            raise Mistake("the list is empty, so it tests nothing. Give at least one value.", *place)
        return tuple(_value(item, *place, index) for index, item in enumerate(typed))
    value = _value(typed, *place)
    if _COMPARISON.match(value.text):
        raise Mistake(
            f"{quoted(value.text)} would be compared as text. For a limit, write {{at_most: 400}} or "
            "{at_least: 400}; to exclude a value, write {not: VALUE}. If the file holds this very text, put it in "
            "quotes inside square brackets.",
            *place,
        )
    return (value,)


def _value(typed: Any, *place: str | int) -> Value:
    if isinstance(typed, list | dict):
        raise Mistake("expected one value here. A list holds only plain values, as in [PASS, OK].", *place)
    text = one_line(typed or "")
    if not text:
        raise Mistake(
            "has no value. Give one value, or several in square brackets. To require that the column is blank or null, "
            "write {empty: true}.",
            *place,
        )
    if _NO_REAL_NUMBER.fullmatch(text):
        raise Mistake(
            f"{quoted(text)} is no measurement, and cannot be tested for. Give the range of good values, "
            "as in {at_least: 0, at_most: 400}.",
            *place,
        )
    return Value(text, _plain_number(text))


def _plain_number(text: str) -> Fraction | None:
    """A value such as the hash 12e456 only looks like a number, and stays text."""
    try:
        return numbers.exact(text) if _PLAIN_NUMBER.fullmatch(text) else None
    except ValueError:
        return None


def _excluded_values(typed: Any) -> tuple[Value, ...]:
    """A value under `not` that matches nothing passes every record, so one that may mean more is refused."""
    if isinstance(typed, str) and re.search(r"[,;|*]| or ", typed):
        raise Mistake(
            f"{quoted(typed)} would be compared as one exact text, which every other value would pass. "
            'List each value in square brackets, as in [ERROR, TIMEOUT], or ["this, very text"].',
            "not",
        )
    if isinstance(typed, str) and folded(typed) in ("yes", "no"):
        raise Mistake(
            f"{quoted(typed)} is only a word here, so both true and false would meet this test. Give the good value "
            f"in place of `not`, as the file writes it. If the file holds this very word, write {{not: [{typed}]}}.",
            "not",
        )
    return _values(typed, "not")


def _limit(tests: dict[str, Any], name: str) -> Limit | None:
    if name not in tests:
        return None
    text = tests[name]
    if not isinstance(text, str) or not text:
        raise Mistake("expected one number here. Give the limit, as in 400 or 0.25.", name)
    if "%" in text or "％" in text:
        raise Mistake(
            f"{quoted(text)} could mean two numbers, because a file may write 95% as 95 or as 0.95. "
            "Give the limit without the sign, on the scale that the file uses.",
            name,
        )
    return Limit(one_line(text), _exact(text, name))


def _exact(text: str, place: str) -> Fraction:
    try:
        return numbers.exact(text)
    except ValueError as error:
        if numbers.looks_like_a_number(text):
            raise Mistake(str(error), place) from None
        remedy = "Write it in decimal digits with no unit, on the scale that the file uses, as in 400, -0.25 or 1e-3."
        raise Mistake(f"{quoted(text)} is not a number. {remedy}", place) from None


def _other_column(typed: Any) -> str:
    if not isinstance(typed, str) or not typed:
        raise Mistake("expected the name of one column here, as in {same_as: expected}.", "same_as")
    return one_line(typed)


def _is_set(tests: dict[str, Any], name: str) -> bool:
    if name not in tests:
        return False
    if not isinstance(tests[name], str) or folded(tests[name]) not in ("true", "yes"):
        raise Mistake(
            f"takes only true. Write {{{name}: true}}, or, if the column must hold a value, give the good values.", name
        )
    if other := next((each for each in tests if each != name), None):
        raise Mistake(f"cannot stand beside {other} in one column's test. Keep one of them.", name)
    return True


def _check_columns(typed: Any) -> Any:
    if typed == {}:
        raise Mistake(
            "has no test. Give a column and its test on an indented line, as in `exit_code: 0`, or remove it."
        )
    if not isinstance(typed, dict):
        raise Mistake(
            "expected each column with its test, on an indented line with no `- ` before it, as in `exit_code: 0` "
            "or `trip_ms: {at_most: 400}`."
        )
    seen: dict[str, str] = {}
    for column, tests in typed.items():
        if not column:
            raise Mistake("a test has no column. Name the column before the colon.")
        if (first := seen.setdefault(one_line(column), column)) != column:
            raise Mistake(f"{quoted(first)} is given twice. Join its tests, as in {{at_least: 0, at_most: 9}}.", column)
        other = tests.get("same_as") if isinstance(tests, dict) else None
        if isinstance(other, str) and folded(other) == folded(column):
            raise Mistake(
                "compares the column with itself, so it could never fail. Name the other column.", column, "same_as"
            )
    return typed


_VALUE_SCHEMA = {"type": ["string", "number", "boolean"]}
_VALUES_SCHEMA = {"anyOf": [_VALUE_SCHEMA, {"type": "array", "items": _VALUE_SCHEMA, "minItems": 1}]}
_TESTS_SCHEMA = {
    "type": "object",
    "minProperties": 1,
    "additionalProperties": False,
    "properties": {
        "not": {"description": "The value is none of these.", **_VALUES_SCHEMA},
        "at_least": {"description": "The value is this number or more.", "type": ["number", "string"]},
        "at_most": {"description": "The value is this number or less.", "type": ["number", "string"]},
        "same_as": {"description": "The value equals that of this other column.", **_VALUE_SCHEMA},
        "empty": {"description": "The value is missing, null, blank, or an empty list or object.", "enum": [True]},
        "absent": {"description": "As empty, for a field that appears only when something is wrong.", "enum": [True]},
    },
}

Conditions = Annotated[
    dict[
        Line,
        Annotated[
            Condition, PlainValidator(read_condition), WithJsonSchema({"anyOf": [_VALUES_SCHEMA, _TESTS_SCHEMA]})
        ],
    ],
    Field(max_length=MOST_CONDITIONS),
    BeforeValidator(_check_columns),
]


def columns_named_in(conditions: dict[str, Condition]) -> list[str]:
    """Return every column or path that the conditions read, those under `same_as` included."""
    others = [condition.same_as for condition in conditions.values() if condition.same_as]
    return list(dict.fromkeys([*conditions, *others]))


def conditions_in_words(conditions: dict[str, Condition]) -> list[str]:
    """Return a clause for each column, such as 'trip_ms is at most 400'."""
    return [f"{column} {condition.in_words()}" for column, condition in conditions.items()]
