"""Turns the values of records into the cells of a table, a column at a time."""

from types import NoneType
from typing import Any

from assure.evidence.readers.nested.paths import ANY_ATTRIBUTE, ANY_NAME, Names, names_in, names_used_by, values_at
from assure.evidence.readers.nested.record_block import RecordBlock, json_lines
from assure.evidence.readers.nested.values import OWN_VALUE, Element, Repeated
from assure.evidence.readers.tables.rows import MISSING, NestedCell, NumericCell, SeveralValues

_TEXTS = {str, NumericCell, type(MISSING)}
_PLAIN = {str, int, bool}


def field_cells(block: RecordBlock, key: str) -> list[str]:
    """Return the cells of a top-level field that the campaign does not name."""
    return _cells(block.values(key))


def field_words(block: RecordBlock, key: str) -> set[str]:
    """Return the distinct cells of such a field, quickly. If all its values have parts, one stands for all."""
    samples = block.samples(key)
    have_parts = set(map(type, samples)) <= {dict, list, NoneType}
    return set(_cells([next(filter(None, samples), None)] if have_parts else samples))


def _cells(values: list[Any]) -> list[str]:
    kinds = set(map(type, values))
    if kinds <= {dict, list}:
        return _nested_cells(values)
    return _plain_cells(values, kinds) or list(map(_cell, values))


def label_cells(block: RecordBlock, key: str) -> list[str]:
    """Return the names, versions or classes of JSON Lines, where a list such as ["suite", "test"] is one label."""
    values = block.values(key)
    return _plain_cells(values, set(map(type, values))) or ["" if value is None else str(value) for value in values]


def path_cells(block: RecordBlock, path: str) -> list[str]:
    """Return the cells of a column or path that the campaign names."""
    values = _single_values(block, names_in(path))
    if values is None:
        return [_joined(values_at(record, path)) for record in block.records]
    return _plain_cells(values, set(map(type, values))) or [_joined([value]) for value in values]


def _single_values(block: RecordBlock, names: Names) -> list[Any] | None:
    """Follow a path through all the records at once, which is quick. Return None if it may branch on the way."""
    if not names or names[0] in (ANY_NAME, ANY_ATTRIBUTE):
        return None
    fitting = [(key, used) for key in block.keys if (used := names_used_by(key, names))]
    if len(fitting) != 1:
        return None if fitting else [MISSING] * len(block)
    [(key, used)] = fitting
    values = block.values(key)
    if used == len(names):
        return values
    if not set(map(type, values)) <= {dict, Element}:
        return None
    return _single_values(RecordBlock(values, block.lines), names[used:])


def _plain_cells(values: list[Any], kinds: set[type]) -> list[str] | None:
    if kinds <= _TEXTS:
        return values
    return list(map(str, values)) if kinds <= _PLAIN else None


def _nested_cells(values: list[Any]) -> list[str]:
    """Make each distinct cell once, since such a column often repeats a few objects."""
    texts = json_lines(values).splitlines()
    cells = {text: "" if text in (b"{}", b"[]") else NestedCell(text, "utf-8") for text in set(texts)}
    return list(map(cells.__getitem__, texts))


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, Repeated):
        return SeveralValues(map(_cell, value)) if any(value) else ""
    if isinstance(value, Element) and OWN_VALUE in value:
        return str(value[OWN_VALUE])
    if isinstance(value, dict | list):
        return NestedCell(json_lines([value]).rstrip(), "utf-8") if value else ""
    return str(value)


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
