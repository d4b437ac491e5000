"""Guesses whether a record stands above the header or on a workbook's other sheets, where it would be lost."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.records import FAIL, PASS, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout, outcome_columns
from assure.evidence.readers.tables.guesses.other_outcomes import counts_events, counts_failures, speaks_of_outcomes
from assure.evidence.readers.tables.guesses.totals import is_called_a_total
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import Cells


@dataclass
class _UnreadArea:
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

    def __init__(self, source: Source, settings: Settings, meanings: OutcomeMeanings) -> None:
        self.source, self.settings, self.meanings = source, settings, meanings
        # Numbers of failures that may only repeat the table's own: (sheet, line, failures).
        self._totals: list[tuple[str | None, int, int]] = []
        self._other_tables: list[tuple[str | None, int, int]] = []

    def check(self, layout: Layout, rows: Iterable[tuple[int, Cells]], sheet: str | None = None) -> None:
        area = _UnreadArea(sheet)
        for line, row in rows:
            if "".join(row).strip():
                # Another sheet may start in another column.
                alignments = [row] if sheet is None else [row, _moved_under(layout.header, row)]
                self._check_outcomes(layout, area, line, alignments)
                self._check_counts(layout, area, line, alignments)
                self._note_headings(layout, area, row)
        self._check_is_a_legend(area)
        # Beside a table of outcomes, a sheet may well count other things, such as the faults that were injected.
        if area.counts and (sheet is None or layout.failures is not None):
            self._other_tables.append((sheet, area.counts[0][0], sum(count for _, count in area.counts)))

    def check_summaries(self, failures: int) -> None:
        """Refuse a summary among the unread rows, unless the table's own number of `failures` explains it."""
        for sheet, line, stated in self._totals:
            if stated > failures:
                raise self._refusal(sheet, line)
        for sheet, line, stated in self._other_tables:
            # A summary of outcomes may leave out some kinds of failure, such as time-outs.
            if stated > failures or (stated < failures and self.settings.columns.failures):
                raise self._refusal(sheet, line)

    def _check_outcomes(self, layout: Layout, area: _UnreadArea, line: int, alignments: list[Cells]) -> None:
        row, sheet = alignments[0], area.sheet
        if any(self.meanings[_cell(row, column)] is FAIL for column in area.outcome_columns):
            raise self._refusal(sheet, line)
        label = row[_first_filled(row)]
        for word in {_cell(aligned, layout.outcome) for aligned in alignments}:
            if sheet is not None and self.meanings[word] and (word == label or area.is_unrelated):
                area.legend.append((line, word))
            elif self.meanings[word] is FAIL:
                if sheet is None or not is_called_a_total(layout, label):
                    raise self._refusal(sheet, line)
                self._totals.append((sheet, line, 1))

    def _check_counts(self, layout: Layout, area: _UnreadArea, line: int, alignments: list[Cells]) -> None:
        row = alignments[0]
        headed = sum(numbers.apparent_count(_cell(row, column)) or 0 for column in area.count_columns)
        found = [] if area.is_unrelated else [self._failures_as_a_record(layout, aligned) for aligned in alignments]
        as_a_record = [failures for failures in found if failures is not None]
        if is_called_a_total(layout, row[_first_filled(row)]):
            if layout.failures is not None:
                self._totals.append((area.sheet, line, max([headed, *as_a_record])))
        elif as_a_record:
            raise self._refusal(area.sheet, line)
        elif headed:
            area.counts.append((line, headed))

    def _failures_as_a_record(self, layout: Layout, row: Cells) -> int | None:
        """Return the row's number of failures, if its numbers stand where the table has its own."""
        failures = numbers.apparent_count(_cell(row, layout.failures).lstrip("# "))
        if failures is None:
            return None
        if layout.size is None:
            # One number alone is also the shape of a line such as "Revision, 3".
            return failures if failures == 1 else None
        size = _cell(row, layout.size).lstrip("# ")
        if self.settings.unit:
            return failures if numbers.looks_like_a_number(size) else None
        demands = numbers.apparent_count(size)
        return failures if demands is not None and failures <= demands else None

    def _note_headings(self, layout: Layout, area: _UnreadArea, row: Cells) -> None:
        texts = [cell for cell in row if cell.strip()]
        has_numbers = any(map(numbers.looks_like_a_number, texts))
        if area.sheet is None or (layout.outcome is not None and not has_numbers):
            area.outcome_columns.update(outcome_columns(row, self.settings))
        if has_numbers or len(set(texts)) < max(len(texts), 2):
            return
        area.count_columns = {column for column, cell in enumerate(row) if self._heads_failures(layout, cell)}
        heading = _cell(row, layout.deciding).strip()
        if area.sheet is not None and heading and not self.meanings[heading]:
            ours = _words([_cell(layout.header, column) for column in (layout.deciding, layout.size)])
            speaks_of_results = area.count_columns or any(map(speaks_of_outcomes, texts))
            area.is_unrelated = not (speaks_of_results or ours & _words(texts))

    def _heads_failures(self, layout: Layout, cell: str) -> bool:
        if layout.failures is None:
            return counts_failures(cell)
        return counts_failures(cell) or counts_events(cell) or folded(cell) == folded(layout.header[layout.failures])

    def _check_is_a_legend(self, area: _UnreadArea) -> None:
        """Refuse a word for a failure unless it is in a legend, which also has a pass and gives each word once."""
        words = [word for _, word in area.legend]
        if any(self.meanings[word] is PASS for word in words) and len(set(words)) == len(words):
            return
        for line, word in area.legend:
            if self.meanings[word] is FAIL:
                raise self._refusal(area.sheet, line)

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


def _cell(row: Sequence[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _words(headings: Cells) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"\w+", folded(" ".join(headings)))}


def _first_filled(row: Sequence[str]) -> int:
    return next(column for column, cell in enumerate(row) if cell.strip())


def _moved_under(header: Sequence[str], row: Cells) -> Cells:
    """Return the row with its first filled cell under the first heading."""
    return [*header[: _first_filled(header)], *row[_first_filled(row) :]]
