"""Turns the values of records into the cells of a table, a column at a time."""

import json
from collections.abc import Sequence
from itertools import repeat
from types import NoneType
from typing import Any

from assure.evidence.readers.nested.paths import ANY_ATTRIBUTE, ANY_NAME, names_in, names_used_by, values_at
from assure.evidence.readers.nested.values import OWN_VALUE, Element, Fields, Repeated
from assure.evidence.readers.tables.rows import MISSING, NestedCell, NumericCell, SeveralValues

_TEXTS = {str, NumericCell, type(MISSING)}
_PLAIN = {str, int, bool}


def field_cells(records: Sequence[Fields], key: str) -> list[str]:
    """Return the cells of a top-level field that the campaign does not name."""
    values = list(map(dict.get, records, repeat(key), repeat(MISSING)))
    kinds = set(map(type, values))
    if kinds == {NoneType}:
        return [""] * len(values)
    if kinds <= {dict, list}:
        return _nested_cells(values)
    return _plain_cells(values, kinds) or list(map(_cell, values))


def label_cells(records: Sequence[Fields], key: str) -> list[str]:
    """Return the names, versions or classes of JSON Lines, where a list such as ["suite", "test"] is one label."""
    values = list(map(dict.get, records, repeat(key), repeat(MISSING)))
    return _plain_cells(values, set(map(type, values))) or ["" if value is None else str(value) for value in values]


def path_cells(records: Sequence[Fields], path: str) -> list[str]:
    """Return the cells of a column or path that the campaign names."""
    values = _single_values(records, path)
    if values is None:
        return [_joined(values_at(record, path)) for record in records]
    return _plain_cells(values, set(map(type, values))) or [_joined([value]) for value in values]


def _single_values(records: Sequence[Fields], path: str) -> list[Any] | None:
    """Follow a path through all the records at once, which is quick. Return None if it may branch on the way."""
    names = names_in(path)
    values: list[Any] | None = list(records) if names else None
    while names and values:
        if names[0] in (ANY_NAME, ANY_ATTRIBUTE) or not set(map(type, values)) <= {dict, Element}:
            return None
        fitting = [(key, used) for key in set().union(*values) if (used := names_used_by(key, names))]
        if len(fitting) != 1:
            return None if fitting else [MISSING] * len(values)
        [(key, used)] = fitting
        names = names[used:]
        values = list(map(dict.get, values, repeat(key), repeat({} if names else MISSING)))
    return values


def _plain_cells(values: list[Any], kinds: set[type]) -> list[str] | None:
    if kinds <= _TEXTS:
        return values
    return list(map(str, values)) if kinds <= _PLAIN else None


def _nested_cells(values: list[Any]) -> list[str]:
    """Make each distinct cell once, since such a column often repeats a few objects."""
    texts = as_json(values)
    cells = {text: "" if text in (b"{}", b"[]") else NestedCell(text, "utf-8") for text in set(texts)}
    return list(map(cells.__getitem__, texts))


def as_json(values: Sequence[Any]) -> list[bytes]:
    """Return each value as one line of JSON, with its decimals in quotes."""
    import msgspec

    try:
        return msgspec.json.Encoder(enc_hook=str).encode_lines(values).splitlines()
    except UnicodeEncodeError:
        # Half of a surrogate pair can only be written as an escape.
        return [json.dumps(value).encode() for value in values]


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Repeated):
        return SeveralValues(map(_cell, value)) if any(value) else ""
    if isinstance(value, Element) and OWN_VALUE in value:
        return str(value[OWN_VALUE])
    if isinstance(value, dict | list):
        return NestedCell(as_json([value])[0], "utf-8") if value else ""
    return "" if value is None else str(value)


def _joined(values: list[Any]) -> str:
    """Return one cell for all the values that a path has in a record."""
    cells: list[str] = []
    for value in values:
        if isinstance(value, Repeated) or _lists_plain_values(value):
            cells += map(_cell, value)
        else:
            cells.append(_cell(value))
    if len(cells) > 1 or any(map(_lists_plain_values, values)):
        return SeveralValues(cells)
    return cells[0] if cells else MISSING


def _lists_plain_values(value: Any) -> bool:
    """Whether each item of a list can be tested in its place. With a blank item, the list might pass for empty."""
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(item, str | int | float) and str(item).strip() for item in value)
    )
