"""Guards against a column that names the tests under an unusual heading, so that repeats would count again."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from assure.common.text import quoted
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses import steps
from assure.evidence.readers.tables.guesses.guard import Guard, in_yaml, words_of
from assure.evidence.readers.tables.rows import RowBlock, rows_where

_TEST = r"(test ?(case|method|script|procedure|function|spec)?|case|tc|task|problem|question|spec|check)"
_IDENTIFIER = r"(id|key|name|number|no|nr|ref|reference|code|identifier)"
# The headings of columns of names, from the surest to the least sure.
_OF_NAMES = [
    re.compile(rf"{_TEST} ?{_IDENTIFIER}|tc"),
    re.compile(rf"(scenario|issue|script|procedure|prompt) ?{_IDENTIFIER}|(sample|item|example|instance|doc) ?id|key"),
    re.compile(rf"({_TEST} ?)?title|(test ?)?(script|procedure)|test ?(method|function)|full ?name"),
]


@lru_cache(maxsize=1000)
def _rank(heading: str) -> int:
    words = words_of(heading)
    return next((rank for rank, pattern in enumerate(_OF_NAMES) if pattern.fullmatch(words)), len(_OF_NAMES))


class UnreadNames(Guard):
    """Refuses a table in which such a column repeats a value of its own, or one of an earlier file."""

    def __init__(self, source: Source, settings: Settings) -> None:
        super().__init__(source, settings)
        self.heading = ""
        # The heading of the column that was taken for the names, if there is one.
        self.taken_heading: str | None = None
        self.hashes: list[NDArray[np.int64]] = []
        self.lines: list[NDArray[np.int64]] = []

    def _column(self, layout: Layout) -> int | None:
        if self.settings.columns.name or self.settings.unit:
            return None
        # A plain ID may number the runs, where another column names the tests.
        if layout.name is not None and words_of(layout.header[layout.name]) != "id":
            return None
        ranks = len(_OF_NAMES) if layout.name is None else 1
        candidates = [column for column in layout.unread_columns if _rank(layout.header[column]) < ranks]
        return min(candidates, key=lambda column: _rank(layout.header[column]), default=None)

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        earlier = self.settings.earlier_files
        if not (earlier and earlier.counts_names_once) or (column := self._column(layout)) is None:
            return
        self.heading = layout.header[column]
        self.taken_heading = None if layout.name is None else layout.header[layout.name]
        names = list(map(str.strip, rows.column(column)))
        hashes = np.fromiter(map(hash, names), np.int64, len(names))
        counts = (hashes != hash("")) & ~batch.skipped
        if batch.versions:
            counts &= rows_where(batch.versions, earlier.version.__eq__)
        if parts := steps.parts_of(layout, rows, batch):
            counts &= np.array([part is steps.Part.BODY for part in parts])
        hashes[np.frombuffer(bytes(map(str.isdecimal, names)), np.bool_)] ^= hash((earlier.campaign,))
        self.hashes.append(hashes[counts])
        self.lines.append(np.array(rows.lines, np.int64)[counts])

    def finish(self) -> None:
        if not (self.hashes and self.settings.earlier_files):
            return
        repeat = self.settings.earlier_files.seen.add(np.concatenate(self.hashes))
        if repeat is None:
            return
        line, name = int(np.concatenate(self.lines)[repeat]), in_yaml(self.heading)
        if self.taken_heading is None:
            otherwise = "If it names only a group of tests, name the column that does name them in the same way."
        else:
            otherwise = f"If {quoted(self.taken_heading)} names the tests, name that column in the same way."
        raise self.source.error(
            line,
            f"the column {quoted(self.heading)} seems to name the tests, and row {line} repeats a value from this "
            "file or an earlier one. A test that is run again must count once, but here it would count each time. "
            f"If the column names the tests, add `columns: {{name: {name}}}`. {otherwise} "
            "Only if each row is a fresh draw from the profile, set `repeats: independent`.",
        )
