"""What each column of a table holds, in memory that does not grow with the table."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from assure.common.text import folded, quoted
from assure.evidence.readers.nested.values import OWN_VALUE, Fields
from assure.evidence.readers.tables.rows import RowBlock

MOST_DISTINCT = 1000
MOST_COLUMNS = 500
MOST_SHOWN = 5
_MOST_INNER_PATHS_OF_A_COLUMN = 100
_MOST_INNER_PATHS = 1000
_DEEPEST_PATH = 4
_LONGEST_VALUE = 100
_VALUES_AT_ONCE = 20_000
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def _cut(text: str) -> str:
    """Return the start of a long value, with a hash that keeps it apart from others that start alike."""
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…{hash(text)}"


def _uncut(text: str) -> str:
    """Return what `_cut` made as it is shown, without the hash."""
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"


@dataclass
class Column:
    """The values of one column, or of one path into a column."""

    name: str
    # How many plain values are not blank. A path through a list can have several in one record.
    filled: int = 0
    # Whether it holds objects, or elements with attributes or children.
    is_nested: bool = False
    inner: dict[str, "Column"] = field(default_factory=dict)
    # Whether some distinct values were not kept.
    has_more: bool = False
    # The smallest number and the largest, as the file writes them.
    extremes: tuple[str, str] | None = None
    # They are kept apart so that a word such as TIMEOUT is still seen after a million different numbers.
    _numbers: Counter[str] = field(default_factory=Counter)
    _texts: Counter[str] = field(default_factory=Counter)

    def add(self, cells: Iterable[str]) -> None:
        block = Counter(map(str.strip, cells))
        del block[""]
        if max(map(len, block), default=0) > _LONGEST_VALUE:
            block = Counter(map(_cut, block.elements()))
        self.filled += block.total()
        numbers = list(filter(_NUMBER.fullmatch, block))
        self._keep(self._numbers, numbers, block)
        if numbers:
            candidates = [*(self.extremes or ()), *numbers]
            self.extremes = min(candidates, key=float), max(candidates, key=float)
        if len(numbers) < len(block):
            are_numbers = set(numbers)
            self._keep(self._texts, [text for text in block if text not in are_numbers], block)

    def _keep(self, kept: Counter[str], values: Collection[str], block: Counter[str]) -> None:
        if self.has_more and len(kept) == MOST_DISTINCT:
            values = kept.keys() & values
        for value in values:
            if value in kept or len(kept) < MOST_DISTINCT:
                kept[value] += block[value]
            else:
                self.has_more = True

    @property
    def is_empty(self) -> bool:
        return not (self.filled or self.is_nested)

    @property
    def values(self) -> list[str]:
        """The distinct values that were kept."""
        return [*self._texts, *self._numbers]

    @property
    def inner_by_interest(self) -> list["Column"]:
        """The paths into the column: first those whose values differ, and the shorter before the longer."""
        return sorted(self.inner.values(), key=lambda each: (len(each.values) < 2, each.name.count(".")))

    def examples(self, most: int = MOST_SHOWN) -> list[tuple[str, int]]:
        """Return a few values with their counts. Words among numbers are given first place, since they stand out."""
        texts = _commonest_and_rarest(self._texts, most - (bool(self._numbers) and most > 1))
        chosen = Counter(dict(texts + _commonest_and_rarest(self._numbers, most - len(texts))))
        return [(_uncut(text), count) for text, count in chosen.most_common()]

    def in_words(self, most: int = MOST_SHOWN) -> str:
        """Return a few of the values, as in "'pass' (40 times), 'fail'"."""
        if not self.filled:
            return "other fields" if self.is_nested else "nothing"
        examples, parts, distinct = self.examples(most), [], len(self.values)
        if self.extremes and len(self._numbers) > MOST_SHOWN:
            parts = [f"numbers from {self.extremes[0]} to {self.extremes[1]}"]
            examples, distinct = _commonest_and_rarest(self._texts, most), len(self._texts)
        parts += [quoted(text) + f" ({count:,} times)" * (count > 1) for text, count in examples]
        return ", ".join(parts + ["…"] * (distinct > len(examples)))


def _commonest_and_rarest(counts: Counter[str], most: int) -> list[tuple[str, int]]:
    """Return at most this many values. The rarest are among them, since a failure is rare."""
    ranked = counts.most_common()
    if len(ranked) <= most or ranked[0][1] == ranked[-1][1]:
        return ranked[:most]
    return ranked[: most - most // 2] + ranked[len(ranked) - most // 2 :]


class Columns:
    """The columns of one table, or of several with the same layout."""

    def __init__(self) -> None:
        self.by_name: dict[str, Column] = {}
        self.record_count = 0
        # Whether there are more than `MOST_COLUMNS`.
        self.has_more = False
        self._inner_paths = 0

    def find(self, path: str) -> Column | None:
        """Return the column or the inner path with this name, compared as headings are."""
        columns = (each for column in self.by_name.values() for each in (column, *column.inner.values()))
        return next((column for column in columns if folded(column.name) == folded(path)), None)

    def add_rows(self, header: Sequence[str], rows: RowBlock) -> None:
        self.record_count += len(rows)
        for index, heading in enumerate(header):
            if column := self._column(heading.strip()):
                column.add(rows.column(index))

    def add_records(self, records: Iterable[Fields]) -> None:
        waiting: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        waiting_count = 0
        for record in records:
            self.record_count += 1
            for key, value in record.items():
                if column := self._column(key):
                    waiting_count += self._gather(column, key, value, waiting, 1)
            if waiting_count > _VALUES_AT_ONCE:
                self._add_waiting(waiting)
                waiting_count = 0
        self._add_waiting(waiting)

    def _column(self, name: str) -> Column | None:
        if name not in self.by_name:
            if len(self.by_name) == MOST_COLUMNS:
                self.has_more = True
                return None
            self.by_name[name] = Column(name)
        return self.by_name[name]

    def _gather(
        self, column: Column, path: str, value: Any, waiting: defaultdict[tuple[str, str], list[str]], depth: int
    ) -> int:
        """Put each plain value at or below a path with those that wait to be added, and return how many there are."""
        if isinstance(value, list):
            return sum(self._gather(column, path, item, waiting, depth) for item in value)
        if isinstance(value, dict):
            column.is_nested |= bool(value)
            return sum(
                self._gather(column, path if key == OWN_VALUE else f"{path}.{key}", inner, waiting, depth + 1)
                for key, inner in value.items()
                if depth < _DEEPEST_PATH
            )
        if value is None or (depth > 1 and path != column.name and not self._has_room(column, path)):
            return 0
        text = str(value).lower() if isinstance(value, bool) else str(value)
        waiting[column.name, path].append(_cut(text))
        return 1

    def _has_room(self, column: Column, path: str) -> bool:
        if path not in column.inner:
            if len(column.inner) == _MOST_INNER_PATHS_OF_A_COLUMN or self._inner_paths == _MOST_INNER_PATHS:
                return False
            column.inner[path] = Column(path)
            self._inner_paths += 1
        return True

    def _add_waiting(self, waiting: dict[tuple[str, str], list[str]]) -> None:
        for (name, path), cells in waiting.items():
            column = self.by_name[name]
            (column if path == name else column.inner[path]).add(cells)
        waiting.clear()
