"""The one pipeline for every table: find the records, leave some out, judge each, and send them on to be counted."""

from collections.abc import Iterable, Sequence

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.records import FAIL, Batch, RowKind, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables import event_rows
from assure.evidence.readers.tables.accounting import ColumnAccount
from assure.evidence.readers.tables.batches import BatchMaker
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses import guesses_for
from assure.evidence.readers.tables.headings import filled
from assure.evidence.readers.tables.judging import Judge
from assure.evidence.readers.tables.non_records import NonRecords, holds_values
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import Cells, RowBlock, first_row
from assure.evidence.readers.tables.selection import Selection, check_is_blind_to_outcomes

NumberedRows = Iterable[tuple[int, Cells]]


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
        self.source, self.settings, self.sink, self.has_paths = source, settings, sink, has_paths
        self.meanings = OutcomeMeanings(settings)
        self._judge = Judge(settings, self.meanings, decimal)
        self.guesses = guesses_for(source, settings, sink, self._judge.marked)
        self.non_records = NonRecords(source, self._judge, self.guesses, has_comments=has_comments)
        self._batches = BatchMaker(
            source, settings, sink, thousands=thousands, decimal=decimal, loses_zeros=loses_zeros, has_paths=has_paths
        )
        self._selection = Selection(settings, sink, self._judge, self._batches)
        self._account = ColumnAccount(source, settings)
        self._holds_events = settings.row_kind is RowKind.EVENT

    def layout_of(self, header: Sequence[str], line: int) -> Layout:
        """Return which column of this header holds what."""
        layout = Layout(self.source, self.settings, header, line, has_paths=self.has_paths)
        check_is_blind_to_outcomes(layout)
        self.guesses.check_header(layout)
        self._account.add_header(layout)
        return layout

    def pass_over_titles(self, layout: Layout, rows: Sequence[tuple[int, Cells]]) -> None:
        """Take the rows above the header, with their lines."""
        if self._holds_events:
            event_rows.check_header_is_no_event(layout, self.settings)
        self.check_unread_rows(layout, rows)
        self.non_records.note_titles(row for _, row in rows)

    def check_unread_rows(self, layout: Layout, rows: NumberedRows, sheet: str | None = None) -> None:
        """Refuse what looks like a failure among the rows above the header, or on the other `sheet`."""
        if layout.pass_if or self._holds_events:
            rows = list(rows)
            self._check_for_failed_records(layout, rows, sheet)
        self.guesses.check_unread_rows(layout, rows, sheet)

    def _check_for_failed_records(self, layout: Layout, rows: NumberedRows, sheet: str | None) -> None:
        width = len(layout.header)
        for line, row in rows:
            cells = [*row, *[""] * width][:width]
            is_like_a_record = filled(row) == filled(cells) >= max(filled(layout.header), 2)
            if is_like_a_record and not cells[0].startswith("# ") and self._is_judged_failed(layout, cells):
                raise self._failure_outside_the_table(line, sheet)

    def _failure_outside_the_table(self, line: int, sheet: str | None) -> InputError:
        if sheet is not None:
            return self.source.error(
                None,
                f"row {line} of the sheet {quoted(sheet)} looks like a failed record, but that sheet is not read. "
                "If it holds results, move them under the table's header. "
                "Only if it holds none, name the sheet of results in the campaign: `sheet: NAME`.",
            )
        return self.source.error(
            line,
            "what looks like a failed record stands above the header, where it would not be counted. "
            "If it is a result, move it under the header. If it is only a title, start it with # and a space.",
        )

    def looks_like_a_failure(self, layout: Layout, cells: Cells) -> bool:
        """Whether these cells, one for each column, would be a failed record."""
        if layout.failures is not None:
            return bool(numbers.apparent_count(cells[layout.failures].strip()))
        if layout.outcome is not None and self.meanings[cells[layout.outcome]] is FAIL:
            return True
        return bool(layout.pass_if or self._holds_events) and self._is_judged_failed(layout, cells)

    def _is_judged_failed(self, layout: Layout, cells: Cells) -> bool:
        return holds_values(layout, cells) and self._judge.fails(layout, cells)

    def add(self, layout: Layout, rows: RowBlock) -> None:
        """Read the next rows of the file, and send their records on."""
        if self._holds_events and not self.has_paths:
            event_rows.check_header_is_no_event(layout, self.settings, rows)
        if len(rows) and (layout.only or not layout.has_outcome_column):
            rows = rows.without(self.non_records.find_page_parts(layout, rows))
        if len(rows):
            self._account.look_for_paths(layout, rows)
            for kept in self._selection.kept(layout, rows):
                self._add_records(layout, kept.without(self.non_records.find(layout, kept)))

    def _add_records(self, layout: Layout, rows: RowBlock) -> None:
        # A file with an unknown word will be refused, and is read on only for its other unknown words.
        if not len(rows) or self.non_records.unknown.words:
            return
        if layout.outcome is not None:
            self._check_words(layout, rows, layout.outcome)
        if self._holds_events:
            event_rows.check_each_row_is_one_event(layout, rows, self.settings)
        batch = self._batches.make(layout, rows, self._judge.outcomes(layout, rows))
        self._account.add_records(layout, rows)
        self._look_for_unnamed_demands(layout, rows, batch)
        self.guesses.send(layout, rows, batch)

    def _check_words(self, layout: Layout, rows: RowBlock, column: int) -> None:
        heading, words = layout.header[column], rows.coded(column)
        for code, word in enumerate(words.values):
            # Beside a column of failures, a status that the campaign does not name may say anything.
            if self.meanings[word] is None and self.settings.columns.outcome:
                unknown = self.meanings.unknown_word_in(word)
                self.non_records.unknown.add(unknown, heading, rows.lines[first_row(words, code)])
            try:
                self.guesses.check_outcome(heading, word.strip())
            except ValueError as error:
                raise layout.cell_error(rows.lines[first_row(words, code)], column, str(error)) from None

    def _look_for_unnamed_demands(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if batch.sizes is not None or (batch.names and all(batch.names)):
            return
        is_demand = ~batch.skipped & self.guesses.starts_a_test(layout, rows, batch)
        unnamed = (row for row in is_demand.nonzero()[0].tolist() if not (batch.names and batch.names[row]))
        if (row := next(unnamed, None)) is not None:
            self._account.add_unnamed_demand(rows.lines[row])

    def finish(self) -> None:
        """Make the checks that need the whole file, and tell the sink how it was read."""
        self.non_records.finish()
        self._account.check_paths()
        notes_of_guesses = self.guesses.finish()
        notes = [
            f"the column {quoted(heading)} marks {rows:,} of the rows as {effect}"
            for (heading, effect), rows in self._judge.marked.items()
        ]
        for note in notes + notes_of_guesses:
            self.sink.note("marked-rows", f"{self.source.name}: {note}")
        self.sink.describe(self._account.reading(self.guesses.columns_read(), self.guesses.ignored_failures()))
