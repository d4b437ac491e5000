"""Checks that no record is lost among the rows above the header, or on a workbook's other sheets."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.records import FAIL, PASS, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout, outcome_columns
from assure.evidence.readers.tables.outcomes import Meanings
from assure.evidence.readers.tables.rivals import counts_events, counts_failures, speaks_of_outcomes
from assure.evidence.readers.tables.screening import is_called_a_total

Row = Sequence[str]


@dataclass
class _Passage:
    """What is known so far of the rows above the header, or of one other sheet."""

    sheet: str | None
    # The columns that these rows' own headings give to outcomes, and to numbers of failures.
    outcome_columns: set[int] = field(default_factory=set)
    count_columns: set[int] = field(default_factory=set)
    # Whether the latest headings are those of a table about something else.
    is_unrelated: bool = False
    # The line and the word of each outcome that may belong to a legend.
    legend: list[tuple[int, str]] = field(default_factory=list)
    # The line and the number of each count of failures under the rows' own headings.
    counts: list[tuple[int, int]] = field(default_factory=list)


class UnreadRows:
    """Looks at the unread rows of one file. `sheet` is the name of another sheet, or None above the header."""

    def __init__(self, source: Source, settings: Settings, meanings: Meanings) -> None:
        self.source, self.settings, self.meanings = source, settings, meanings
        # Numbers of failures that may only repeat the table's own: (sheet, line, failures).
        self._totals: list[tuple[str | None, int, int]] = []
        self._other_tables: list[tuple[str | None, int, int]] = []

    def check(self, at: Layout, rows: Iterable[tuple[int, Row]], sheet: str | None = None) -> None:
        passage = _Passage(sheet)
        for line, row in rows:
            if "".join(row).strip():
                # Another sheet may start in another column.
                placings = [row] if sheet is None else [row, _moved_under(at.header, row)]
                self._check_outcomes(at, passage, line, placings)
                self._check_counts(at, passage, line, placings)
                self._note_headings(at, passage, row)
        self._check_is_a_legend(passage)
        # Beside a table of outcomes, a sheet may well count other things, such as the faults that were injected.
        if passage.counts and (sheet is None or at.failures is not None):
            self._other_tables.append((sheet, passage.counts[0][0], sum(count for _, count in passage.counts)))

    def check_summaries(self, failures: int) -> None:
        """A summary is harmless if the table's own `failures` account for it."""
        for sheet, line, stated in self._totals:
            if stated > failures:
                raise self._refusal(sheet, line)
        for sheet, line, stated in self._other_tables:
            # A summary of outcomes may leave out some kinds of failure, such as time-outs.
            if stated > failures or (stated < failures and self.settings.columns.failures):
                raise self._refusal(sheet, line)

    def _check_outcomes(self, at: Layout, passage: _Passage, line: int, placings: list[Row]) -> None:
        row, sheet = placings[0], passage.sheet
        if any(self.meanings[_cell(row, column)] is FAIL for column in passage.outcome_columns):
            raise self._refusal(sheet, line)
        label = row[_first_filled(row)]
        for word in {_cell(placing, at.outcome) for placing in placings}:
            if sheet is not None and self.meanings[word] and (word == label or passage.is_unrelated):
                passage.legend.append((line, word))
            elif self.meanings[word] is FAIL:
                if sheet is None or not is_called_a_total(at, label):
                    raise self._refusal(sheet, line)
                self._totals.append((sheet, line, 1))

    def _check_counts(self, at: Layout, passage: _Passage, line: int, placings: list[Row]) -> None:
        row = placings[0]
        headed = sum(numbers.apparent_count(_cell(row, column)) or 0 for column in passage.count_columns)
        found = [] if passage.is_unrelated else [self._failures_as_a_record(at, placing) for placing in placings]
        as_a_record = [failures for failures in found if failures is not None]
        if is_called_a_total(at, row[_first_filled(row)]):
            if at.failures is not None:
                self._totals.append((passage.sheet, line, max([headed, *as_a_record])))
        elif as_a_record:
            raise self._refusal(passage.sheet, line)
        elif headed:
            passage.counts.append((line, headed))

    def _failures_as_a_record(self, at: Layout, row: Row) -> int | None:
        """Return the row's number of failures, if its numbers stand where the table has its own."""
        failures = numbers.apparent_count(_cell(row, at.failures).lstrip("# "))
        if failures is None:
            return None
        if at.size is None:
            # One number alone is also the shape of a line such as "Revision, 3".
            return failures if failures == 1 else None
        size = _cell(row, at.size).lstrip("# ")
        if self.settings.unit:
            return failures if numbers.looks_like_a_number(size) else None
        demands = numbers.apparent_count(size)
        return failures if demands is not None and failures <= demands else None

    def _note_headings(self, at: Layout, passage: _Passage, row: Row) -> None:
        texts = [cell for cell in row if cell.strip()]
        has_numbers = any(map(numbers.looks_like_a_number, texts))
        if passage.sheet is None or (at.outcome is not None and not has_numbers):
            passage.outcome_columns.update(outcome_columns(row, self.settings))
        if has_numbers or len(set(texts)) < max(len(texts), 2):
            return
        passage.count_columns = {column for column, cell in enumerate(row) if self._heads_failures(at, cell)}
        heading = _cell(row, at.telling).strip()
        if passage.sheet is not None and heading and not self.meanings[heading]:
            ours = _words([_cell(at.header, column) for column in (at.telling, at.size)])
            speaks_of_results = passage.count_columns or any(map(speaks_of_outcomes, texts))
            passage.is_unrelated = not (speaks_of_results or ours & _words(texts))

    def _heads_failures(self, at: Layout, cell: str) -> bool:
        if at.failures is None:
            return counts_failures(cell)
        return counts_failures(cell) or counts_events(cell) or folded(cell) == folded(at.header[at.failures])

    def _check_is_a_legend(self, passage: _Passage) -> None:
        """A legend or a tally has a word for a pass too, and gives each word once."""
        words = [word for _, word in passage.legend]
        if any(self.meanings[word] is PASS for word in words) and len(set(words)) == len(words):
            return
        for line, word in passage.legend:
            if self.meanings[word] is FAIL:
                raise self._refusal(passage.sheet, line)

    def _refusal(self, sheet: str | None, line: int) -> InputError:
        if sheet is not None:
            return self.source.error(
                None,
                f"row {line} of the sheet {quoted(sheet)} looks like a result, but that sheet is not read, so its "
                "failures would be lost. If it holds results, move them under the table's header. "
                "Only if it holds none, name the sheet of results in the campaign: `sheet: NAME`.",
            )
        what = "what looks like a record" if self.settings.columns.failures else "a failure"
        return self.source.error(
            line,
            f"{what} stands above the header, where it would not be counted. If it is a result, move it under the "
            "header, or give its table a file of its own. If it is only a title or a summary, remove it.",
        )


def _cell(row: Row, column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _words(headings: Row) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"\w+", folded(" ".join(headings)))}


def _first_filled(row: Row) -> int:
    return next(column for column, cell in enumerate(row) if cell.strip())


def _moved_under(header: Row, row: Row) -> Row:
    """Return the row with its first filled cell under the first heading."""
    return [*header[: _first_filled(header)], *row[_first_filled(row) :]]
