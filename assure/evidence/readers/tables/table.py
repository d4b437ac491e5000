"""Turns the rows of one table into records, by its columns of outcomes, names, amounts, versions and classes."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import one_line, quoted, tidy
from assure.evidence.readers.records import FAIL, SKIP, Batch, CodedColumn, Settings, Sink, Size
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import mark_meaning
from assure.evidence.readers.tables.columns import Layout, kind_of
from assure.evidence.readers.tables.guesses import MarkedRows, guesses_for
from assure.evidence.readers.tables.non_records import NonRecords
from assure.evidence.readers.tables.number_columns import read_sizes
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import Cells, NumericCell, RowBlock, coded, first_row, rows_where

T = TypeVar("T")
Flags = NDArray[np.bool_]
_AS_FAILED = "retried or known to fail, so each is a failure"
_AS_NOT_RUN = "not run, so none is a pass"


class Table:
    """Reads the table of one file. Give it the header with `layout_of` and the rows with `add`, and then call `finish`.

    `thousands` and `decimal` are the marks that the format vouches for in a cell of text. `loses_zeros` is for a
    format that stores 1.10 as the number 1.1. `has_paths` is for a format whose records are nested: its header holds
    a record's top-level fields, and then each of `Settings.named_columns` that is not one of them.
    """

    def __init__(
        self,
        source: Source,
        settings: Settings,
        sink: Sink,
        *,
        thousands: str = ",",
        decimal: str = ".",
        has_comments: bool = True,
        loses_zeros: bool = False,
        has_paths: bool = False,
    ) -> None:
        self.has_paths = has_paths
        self.source, self.settings, self.sink = source, settings, sink
        self.thousands, self.decimal, self.loses_zeros = thousands, decimal, loses_zeros
        self.meanings = OutcomeMeanings(settings)
        self.marked = MarkedRows()
        self.guesses = guesses_for(source, settings, sink, self.marked)
        self.non_records = NonRecords(source, self.meanings, self.guesses, has_comments=has_comments)

    def layout_of(self, header: Sequence[str], line: int) -> Layout:
        """Return which column of this header holds what."""
        layout = Layout(self.source, self.settings, header, line)
        self.guesses.check_header(layout)
        return layout

    def pass_over_titles(self, layout: Layout, rows: Sequence[tuple[int, Cells]]) -> None:
        """Take the rows above the header, with their lines."""
        self.guesses.check_unread_rows(layout, rows)
        self.non_records.note_titles(row for _, row in rows)

    def add(self, layout: Layout, rows: RowBlock) -> None:
        """Read the next rows of the file, and send their records on."""
        if not len(rows):
            return
        deciding = coded(rows.column(layout.deciding))
        if left_out := self.non_records.find(layout, rows, deciding):
            rows = rows.without(left_out)
            if not len(rows):
                return
            deciding = coded(rows.column(layout.deciding))
        if self.non_records.unknown.words:
            # The file will be refused, and is read on only for its other unknown words.
            return
        self.guesses.send(layout, rows, self._batch(layout, rows, deciding))

    def finish(self) -> None:
        """Make the checks that need the whole file, and note the rows whose meaning another column has changed."""
        self.non_records.finish()
        notes_of_guesses = self.guesses.finish()
        notes = [
            f"the column {quoted(heading)} marks {rows:,} of the rows as {effect}"
            for (heading, effect), rows in self.marked.items()
        ]
        for note in notes + notes_of_guesses:
            self.sink.note("marked-rows", f"{self.source.name}: {note}")

    def _batch(self, layout: Layout, rows: RowBlock, deciding: CodedColumn) -> Batch:
        failed, skipped = self._outcomes(layout, rows, deciding)
        stated = None if layout.failures is None else self._stated_failures(layout, rows, deciding)
        if stated is not None:
            skipped &= stated == 0
        sizes, scale = (None, 1) if layout.size is None else self._sizes(layout, rows, layout.size, skipped)
        if stated is not None:
            failures = np.maximum(stated, failed)
            self._check_failures_fit(layout, rows, failures, sizes)
        elif sizes is None or self.settings.unit:
            failures = failed.astype(np.int64)
        else:
            failures = np.where(failed, sizes, 0).astype(np.int64)
        return Batch(
            failures=failures,
            skipped=skipped,
            place=lambda row: self.source.place(rows.lines[row]),
            names=None if layout.name is None else _tidied(rows.column(layout.name)),
            sizes=sizes,
            scale=scale,
            versions=None if layout.version is None else self._versions(layout, rows, layout.version),
            classes=None if layout.demand_class is None else self._classes(layout, rows, layout.demand_class),
            details=rows.details,
            fingerprints=cache(rows.fingerprints) if rows.width > 1 + (layout.name is not None) else None,
        )

    def _outcomes(self, layout: Layout, rows: RowBlock, deciding: CodedColumn) -> tuple[Flags, Flags]:
        """Return which rows failed, and which were skipped."""
        failed, skipped = np.zeros(len(rows), bool), np.zeros(len(rows), bool)
        if layout.outcome is not None:
            words = deciding if layout.failures is None else coded(rows.column(layout.outcome))
            self._check_words(layout, rows, layout.outcome, words)
            failed = rows_where(words, lambda word: self.meanings[word] is FAIL)
            skipped = rows_where(words, lambda word: self.meanings[word] is SKIP)
        marks = {layout.header[column]: coded(rows.column(column)) for column in layout.mark_columns}
        for outcome, effect, flags in [(FAIL, _AS_FAILED, failed), (SKIP, _AS_NOT_RUN, skipped)]:
            for heading, cells in marks.items():
                meanings = np.array([mark_meaning(kind_of(heading), cell) is outcome for cell in cells.values])
                changed = meanings[cells.codes] & ~failed & ~skipped
                if changed.any():
                    self.marked[heading, effect] += int(changed.sum())
                    flags |= changed
        return failed, skipped

    def _check_words(self, layout: Layout, rows: RowBlock, column: int, words: CodedColumn) -> None:
        heading = layout.header[column]
        for code, word in enumerate(map(str.strip, words.values)):
            # Beside a column of failures, a status that the campaign does not name may say anything.
            if self.meanings[word] is None and self.settings.columns.outcome:
                self.non_records.unknown.add(word, heading, rows.lines[first_row(words, code)])
            try:
                self.guesses.check_outcome(heading, word)
            except ValueError as error:
                raise self._error(layout, rows.lines[first_row(words, code)], column, str(error)) from None

    def _read_each(
        self, layout: Layout, rows: RowBlock, column: int, cells: CodedColumn, read: Callable[[str], T]
    ) -> list[T]:
        """Read each distinct cell of a column. A ValueError is shown with the first row that holds the cell."""
        found = []
        for code, cell in enumerate(cells.values):
            try:
                found.append(read(cell))
            except ValueError as error:
                raise self._error(layout, rows.lines[first_row(cells, code)], column, str(error)) from None
        return found

    def _error(self, layout: Layout, line: int, column: int, message: str) -> InputError:
        return self.source.error(line, f"row {line}, column {quoted(layout.header[column])}: {message}")

    def _count(self, cell: str) -> int:
        return numbers.count(cell, thousands=self.thousands, decimal="." if isinstance(cell, NumericCell) else "")

    def _stated_failures(self, layout: Layout, rows: RowBlock, cells: CodedColumn) -> NDArray[np.int64]:
        counts = self._read_each(layout, rows, layout.deciding, cells, self._count)
        if max(counts) * len(rows) >= 1 << 63:
            line = rows.lines[first_row(cells, counts.index(max(counts)))]
            raise self._error(layout, line, layout.deciding, "too many failures to add up. Check the column.")
        return np.array(counts, np.int64)[cells.codes]

    def _check_failures_fit(
        self, layout: Layout, rows: RowBlock, failures: NDArray[np.int64], sizes: NDArray[Any] | None
    ) -> None:
        too_many = failures > (1 if sizes is None else sizes)
        if too_many.any() and not self.settings.unit:
            remedy = "Correct the row."
            if sizes is None:
                remedy = "Name the column that gives each row's demands: `columns: {count: NAME}`."
            raise self._error(
                layout, rows.lines[int(too_many.argmax())], layout.deciding, f"more failures than demands. {remedy}"
            )

    def _sizes(self, layout: Layout, rows: RowBlock, column: int, skipped: Flags) -> tuple[NDArray[Any], int]:
        cells, unit = rows.column(column), self.settings.unit

        def read_one(row: int) -> Size:
            cell = cells[row]
            if skipped[row] and not cell.strip():
                return 1
            try:
                if unit:
                    return numbers.amount(cell, decimal="." if isinstance(cell, NumericCell) else self.decimal)
                return self._count(cell)
            except ValueError as error:
                raise self._error(layout, rows.lines[row], column, str(error)) from None

        return read_sizes(cells, read_one, vouched=self.decimal if unit else "", whole=not unit)

    def _versions(self, layout: Layout, rows: RowBlock, column: int) -> CodedColumn:
        cells = rows.column(column)
        as_numbers = {cell for cell in cells if isinstance(cell, NumericCell)} if self.loses_zeros else set()

        def read(cell: str) -> str:
            version = one_line(tidy(cell))
            if not version:
                raise ValueError("the version is empty. Fill it in.")
            self.sink.check_version(
                version, heading=one_line(layout.header[column]), stored_as_number=cell in as_numbers
            )
            return version

        distinct = coded(cells)
        return CodedColumn(self._read_each(layout, rows, column, distinct, read), distinct.codes)

    def _classes(self, layout: Layout, rows: RowBlock, column: int) -> CodedColumn:
        def read(cell: str) -> str:
            if name := one_line(tidy(cell)):
                self.sink.check_class(name)
            return name

        distinct = coded(rows.column(column))
        return CodedColumn(self._read_each(layout, rows, column, distinct, read), distinct.codes)


def _tidied(names: list[str]) -> list[str]:
    """Apply `tidy` to a whole column of names, quickly where they need nothing done."""
    joined = "|".join(names)
    if not unicodedata.is_normalized("NFC", joined):
        return list(map(tidy, names))
    has_spaces = joined.split(maxsplit=1) != [joined]
    return list(map(str.strip, names)) if has_spaces else names
