"""Rows held as columns, so that the work on each cell is done outside Python's own loop."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers.records import CodedColumn

# The cells of one row, as text.
Cells = list[str]


class NumericCell(str):
    """A cell that was stored as a number, so its point is a decimal point."""

    __slots__ = ()


class _MissingCell(str):
    __slots__ = ()


# The cell of a path that the record does not have. It equals "", which is the cell of a value that is there but is
# null, blank, or an empty list or object. Only `is MISSING` tells them apart, by which a misspelt path is found.
MISSING: str = _MissingCell()


class StructuredCell(str):
    """A cell that is not one plain value. Its text is only for messages, and never equals text that a user wrote."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


class NestedCell(StructuredCell):
    """An object or a list that is not empty, or an XML element with attributes or children.

    Make it from a short text that shows what it holds, which must not be blank.
    """

    __slots__ = ()


class SeveralValues(StructuredCell):
    """The items of a list, or of a path with several values. Each is a cell, but never a `SeveralValues`."""

    values: tuple[str, ...]

    def __new__(cls, values: Iterable[str]) -> "SeveralValues":
        values = tuple(values)
        cell = super().__new__(cls, f"[{', '.join(values)}]")
        cell.values = values
        return cell

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SeveralValues) and self.values == other.values

    __hash__ = str.__hash__


def is_there(cell: str) -> bool:
    """Whether the record has this cell's path, if only with an empty value."""
    return any(map(is_there, cell.values)) if isinstance(cell, SeveralValues) else cell is not MISSING


@dataclass(frozen=True)
class NestedValues:
    """The values of an unread column, as plain dicts and lists."""

    of_each_row: Callable[[int], list[Any]]
    # At least one value of each form, which is quicker to search.
    # Values of one form differ only in digits from 1 to 9.
    samples: Callable[[int], list[Any]]

    def select(self, kept: Sequence[int]) -> "NestedValues":
        return NestedValues(lambda column: list(map(self.of_each_row(column).__getitem__, kept)), self.samples)


@dataclass
class RowBlock:
    """Consecutive rows of one width. A column is fetched when it is first needed."""

    lines: Sequence[int]
    width: int
    fetch: Callable[[int], list[str]]
    # In JSON Lines that hold events, the objects themselves.
    details: Sequence[dict[str, Any]] | None = None
    # In JSON and XML, where a field may hold further objects.
    nested: NestedValues | None = None
    # A quicker way to `words`, if the format has one.
    fetch_words: Callable[[int], set[str]] | None = None
    # In a workbook, the lines whose name cell is merged with the one above.
    merged_lines: frozenset[int] = frozenset()
    _columns: dict[int, list[str]] = field(default_factory=dict)
    _texts: dict[int, str] = field(default_factory=dict)
    _words: dict[int, set[str]] = field(default_factory=dict)
    _coded: dict[int, CodedColumn] = field(default_factory=dict)

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], lines: Sequence[int], width: int) -> "RowBlock":
        return cls(lines, width, lambda column: [row[column] for row in rows])

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, column: int) -> list[str]:
        if column not in self._columns:
            self._columns[column] = self.fetch(column)
        return self._columns[column]

    def coded(self, column: int) -> CodedColumn:
        if column not in self._coded:
            self._coded[column] = coded(self.column(column))
        return self._coded[column]

    def text(self, column: int) -> str:
        """Return a column's cells with a bar between them. Searching this once is quicker than searching each."""
        if column not in self._texts:
            self._texts[column] = "|".join(self.column(column))
        return self._texts[column]

    def words(self, column: int) -> set[str]:
        """Return the distinct cells of an unread column. One `NestedCell` may stand for all of them."""
        if column not in self._words:
            self._words[column] = self.fetch_words(column) if self.fetch_words else set(self.column(column))
        return self._words[column]

    def row(self, row: int) -> Cells:
        return [self.column(column)[row] for column in range(self.width)]

    def without(self, dropped: set[int]) -> "RowBlock":
        return self.select([row for row in range(len(self)) if row not in dropped]) if dropped else self

    def select(self, kept: Sequence[int]) -> "RowBlock":
        return RowBlock(
            lines=[self.lines[row] for row in kept],
            width=self.width,
            fetch=lambda column: list(map(self.column(column).__getitem__, kept)),
            details=self.details and [self.details[row] for row in kept],
            nested=self.nested and self.nested.select(kept),
            merged_lines=self.merged_lines,
        )

    def fingerprints(self) -> NDArray[np.int64]:
        """Return a hash of each row, by which a copy of the table can be recognised."""
        rows = zip(*map(self.column, range(self.width)), strict=True)
        # Empty cells are left out: in JSON Lines, a row gets one for each key that only other rows have.
        filled = map(tuple, map(filter, repeat(None), rows))
        return np.fromiter(map(hash, filled), np.int64, len(self))


def coded(cells: list[str]) -> CodedColumn:
    """Number the distinct cells of a column, so that each needs to be read only once."""
    first = cells[0]
    if cells[-1] == cells[len(cells) // 2] == first and cells.count(first) == len(cells):
        return CodedColumn([first], np.zeros(len(cells), np.intp))
    numbered: defaultdict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbered.__getitem__, cells), np.intp, len(cells))
    return CodedColumn(list(numbered), codes)


def rows_where(column: CodedColumn, test: Callable[[str], object]) -> NDArray[np.bool_]:
    """Return, for each row, whether its cell meets the test."""
    return np.array([bool(test(value)) for value in column.values])[column.codes]


def first_row(column: CodedColumn, code: int) -> int:
    """Return the first row that holds the value with this code."""
    return int(np.argmax(column.codes == code))
