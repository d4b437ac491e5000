"""Turns the rows of one table into records."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import one_line, quoted, tidy
from assure.evidence.readers.records import FAIL, SKIP, Batch, Labels, Settings, Sink, Size
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout, kind_of
from assure.evidence.readers.tables.outcomes import Meanings
from assure.evidence.readers.tables.parts import Joiner, Part, part_named
from assure.evidence.readers.tables.rivals import Rivals
from assure.evidence.readers.tables.rows import Numeric, Rows, first_row, labels_of, where
from assure.evidence.readers.tables.screening import Screen
from assure.evidence.readers.tables.sizes import read_sizes
from assure.evidence.readers.tables.sums import Sums
from assure.evidence.readers.tables.unread_rows import UnreadRows
from assure.evidence.readers.words import mark_meaning

T = TypeVar("T")
Flags = NDArray[np.bool_]
_AS_FAILED = "retried or known to fail, so each is a failure"
_AS_NOT_RUN = "not run, so none is a pass"
_OF_EVENTS = re.compile(
    r"\b(events|failures|faults|incidents|errors|disengagements|trips|crashes|outages|alarms|accidents|interventions)\b"
)


class Table:
    """Give it rows with `add`, and then call `finish`.

    `thousands` and `decimal` are the marks that the format vouches for in a cell of text. `loses_zeros` is for a
    format that stores 1.10 as the number 1.1.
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
    ) -> None:
        self.source, self.settings, self.sink = source, settings, sink
        self.thousands, self.decimal, self.loses_zeros = thousands, decimal, loses_zeros
        self.meanings = Meanings(settings)
        self.screen = Screen(source, settings, self.meanings, has_comments=has_comments)
        self.rivals = Rivals(self.meanings, is_exposure=bool(settings.unit))
        self.joiner, self.sums = Joiner(sink), Sums(source)
        self.unread = UnreadRows(source, settings, self.meanings)
        # The rows whose meaning another column has changed, by that column and by what it says.
        self.marked: Counter[tuple[str, str]] = Counter()
        self.outcome_heading = ""

    def pass_over_titles(self, at: Layout, rows: Sequence[tuple[int, Sequence[str]]]) -> None:
        """Take the rows above the header, with their lines."""
        self.unread.check(at, rows)
        self.screen.note_titles(row for _, row in rows)

    def add(self, at: Layout, rows: Rows) -> None:
        if not len(rows):
            return
        telling = labels_of(rows.column(at.telling))
        if odd := self.screen.odd_rows(at, rows, telling):
            rows = rows.without(odd)
            if not len(rows):
                return
            telling = labels_of(rows.column(at.telling))
        if self.screen.unknown.words:
            # The file will be refused, and is read on only for its other unknown words.
            return
        self.outcome_heading = at.header[at.telling]
        batch = self._batch(at, rows, telling)
        self.rivals.watch(at, rows, batch.failures)
        self.sums.add(at, rows, batch)
        self._send(at, rows, batch)

    def finish(self) -> None:
        self.screen.finish()
        self.joiner.flush()
        self.sums.check(self.screen)
        self.unread.check_summaries(self.sums.failures)
        self._report_rivals()
        for (heading, effect), rows in self.marked.items():
            text = f"the column {quoted(heading)} marks {rows:,} of the rows as {effect}"
            self.sink.note("marked-rows", f"{self.source.name}: {text}")
        if totals := self.screen.totals_by_other_column:
            text = f"a column other than that of names calls {totals:,} of the rows a total, so they do not count"
            self.sink.note("marked-rows", f"{self.source.name}: {text}")

    def _batch(self, at: Layout, rows: Rows, telling: Labels) -> Batch:
        failed, skipped = self._outcomes(at, rows, telling)
        stated = None if at.failures is None else self._stated_failures(at, rows, telling)
        if stated is not None:
            skipped &= stated == 0
        sizes, scale = (None, 1) if at.size is None else self._sizes(at, rows, at.size, skipped)
        if stated is not None:
            failures = np.maximum(stated, failed)
            self._check_room(at, rows, failures, sizes)
        elif sizes is None or self.settings.unit:
            failures = failed.astype(np.int64)
        else:
            failures = np.where(failed, sizes, 0).astype(np.int64)
        return Batch(
            failures=failures,
            skipped=skipped,
            place=lambda row: self.source.place(rows.lines[row]),
            names=None if at.name is None else _tidied(rows.column(at.name)),
            sizes=sizes,
            scale=scale,
            versions=None if at.version is None else self._versions(at, rows, at.version),
            classes=None if at.demand_class is None else self._classes(at, rows, at.demand_class),
            details=rows.details,
            fingerprints=cache(rows.fingerprints) if rows.width > 1 + (at.name is not None) else None,
        )

    def _outcomes(self, at: Layout, rows: Rows, telling: Labels) -> tuple[Flags, Flags]:
        """Which rows failed, and which were skipped."""
        failed, skipped = np.zeros(len(rows), bool), np.zeros(len(rows), bool)
        if at.outcome is not None:
            words = telling if at.failures is None else labels_of(rows.column(at.outcome))
            self._check_words(at, rows, at.outcome, words)
            failed = where(words, lambda word: self.meanings[word] is FAIL)
            skipped = where(words, lambda word: self.meanings[word] is SKIP)
        marks = {at.header[column]: labels_of(rows.column(column)) for column in at.marks}
        for outcome, effect, flags in [(FAIL, _AS_FAILED, failed), (SKIP, _AS_NOT_RUN, skipped)]:
            for heading, cells in marks.items():
                meanings = np.array([mark_meaning(kind_of(heading), cell) is outcome for cell in cells.values])
                changed = meanings[cells.codes] & ~failed & ~skipped
                if changed.any():
                    self.marked[heading, effect] += int(changed.sum())
                    flags |= changed
        return failed, skipped

    def _check_words(self, at: Layout, rows: Rows, column: int, words: Labels) -> None:
        heading = at.header[column]
        for code, word in enumerate(map(str.strip, words.values)):
            # Beside a column of failures, a status that the campaign does not name may say anything.
            if self.meanings[word] is None and self.settings.columns.outcome:
                self.screen.unknown.add(word, heading, rows.lines[first_row(words, code)])
            if word.isdecimal() and word.lstrip("0") not in ("", "1") and _OF_EVENTS.search(kind_of(heading)):
                raise self._error(
                    at,
                    rows.lines[first_row(words, code)],
                    column,
                    f"as an outcome, {quoted(word)} would count as one failure at most. "
                    f"Set `columns: {{failures: {one_line(heading)}}}` in place of the outcome.",
                )

    def _each(self, at: Layout, rows: Rows, column: int, cells: Labels, read: Callable[[str], T]) -> list[T]:
        """Reads each distinct cell of a column."""
        found = []
        for code, cell in enumerate(cells.values):
            try:
                found.append(read(cell))
            except ValueError as error:
                raise self._error(at, rows.lines[first_row(cells, code)], column, str(error)) from None
        return found

    def _error(self, at: Layout, line: int, column: int, message: str) -> InputError:
        return self.source.error(line, f"row {line}, column {quoted(at.header[column])}: {message}")

    def _count(self, cell: str) -> int:
        return numbers.count(cell, thousands=self.thousands, decimal="." if isinstance(cell, Numeric) else "")

    def _stated_failures(self, at: Layout, rows: Rows, cells: Labels) -> NDArray[np.int64]:
        counts = self._each(at, rows, at.telling, cells, self._count)
        if max(counts) * len(rows) >= 1 << 63:
            line = rows.lines[first_row(cells, counts.index(max(counts)))]
            raise self._error(at, line, at.telling, "too many failures to add up. Check the column.")
        return np.array(counts, np.int64)[cells.codes]

    def _check_room(self, at: Layout, rows: Rows, failures: NDArray[np.int64], sizes: NDArray[Any] | None) -> None:
        too_many = failures > (1 if sizes is None else sizes)
        if too_many.any() and not self.settings.unit:
            remedy = "Correct the row."
            if sizes is None:
                remedy = "Name the column that gives each row's demands: `columns: {count: NAME}`."
            raise self._error(
                at, rows.lines[int(too_many.argmax())], at.telling, f"more failures than demands. {remedy}"
            )

    def _sizes(self, at: Layout, rows: Rows, column: int, skipped: Flags) -> tuple[NDArray[Any], int]:
        cells, unit = rows.column(column), self.settings.unit

        def read_one(row: int) -> Size:
            cell = cells[row]
            if skipped[row] and not cell.strip():
                return 1
            try:
                if unit:
                    return numbers.amount(cell, decimal="." if isinstance(cell, Numeric) else self.decimal)
                return self._count(cell)
            except ValueError as error:
                raise self._error(at, rows.lines[row], column, str(error)) from None

        return read_sizes(cells, read_one, vouched=self.decimal if unit else "", whole=not unit)

    def _versions(self, at: Layout, rows: Rows, column: int) -> Labels:
        cells = rows.column(column)
        as_numbers = {cell for cell in cells if isinstance(cell, Numeric)} if self.loses_zeros else set()

        def read(cell: str) -> str:
            version = one_line(tidy(cell))
            if not version:
                raise ValueError("the version is empty. Fill it in.")
            self.sink.check_version(version, heading=one_line(at.header[column]), stored_as_number=cell in as_numbers)
            return version

        labels = labels_of(cells)
        return Labels(self._each(at, rows, column, labels, read), labels.codes)

    def _classes(self, at: Layout, rows: Rows, column: int) -> Labels:
        def read(cell: str) -> str:
            if name := one_line(tidy(cell)):
                self.sink.check_class(name)
            return name

        labels = labels_of(rows.column(column))
        return Labels(self._each(at, rows, column, labels, read), labels.codes)

    def _send(self, at: Layout, rows: Rows, batch: Batch) -> None:
        if parts := _parts(at, rows, batch):
            if phases := parts.count(Part.SETUP) + parts.count(Part.TEARDOWN):
                self.marked[at.header[at.phase or 0], "a set-up or teardown, which is no demand"] += phases
            for record, part in zip(batch.records(), parts, strict=True):
                self.joiner.add(record, part)
        else:
            self.joiner.flush()
            self.sink.take_batch(batch)

    def _report_rivals(self) -> None:
        ours, stated = self.outcome_heading, self.settings.columns
        for rival in self.rivals.found():
            cause = (
                f"the column {quoted(rival.heading)} shows, in {rival.rows:,} of the rows, a failure "
                f"that {quoted(ours)} does not show"
            )
            if kind_of(ours) == "status" and not (stated.outcome or stated.failures):
                remedy = (
                    "A status may say only that a test ran, so name the column that says whether it passed: "
                    "`columns: {outcome: NAME}`."
                )
                if self.settings.unit and rival.holds_counts and rival.most > 1:
                    name = one_line(rival.heading)
                    remedy = (
                        f"If it counts each row's failures, set `columns: {{failures: {name}}}`; "
                        f"if it means something else, `columns: {{ignore: [{name}]}}`."
                    )
                raise self.source.error(rival.line, f"{cause}. {remedy}")
            self.sink.note("other-outcomes", f"{self.source.place(rival.line)}: {cause}")


def _parts(at: Layout, rows: Rows, batch: Batch) -> list[Part] | None:
    """Which part of a test each row is; None if each is a whole test."""
    further: set[int] = set()
    if rows.merged_lines:
        further = {row for row, line in enumerate(rows.lines) if line in rows.merged_lines}
    if at.step is not None and batch.names is not None and any(batch.names) and not all(batch.names):
        # So a sheet with merged names is exported: only a test's first step is named.
        further |= {row for row, name in enumerate(batch.names) if not name}
    phases = {} if at.phase is None else _phases(rows.column(at.phase))
    if not further and not phases:
        return None
    parts = [phases.get(cell, Part.BODY) for cell in rows.column(at.phase or 0)]
    return [Part.FURTHER_STEP if row in further and part is Part.BODY else part for row, part in enumerate(parts)]


def _phases(cells: list[str]) -> dict[str, Part]:
    """The cells that name a set-up or a teardown. A column headed When may as well hold times."""
    if min(cells)[:1].isdigit() and max(cells)[:1].isdigit():
        return {}
    words = filter(lambda cell: cell.strip()[:1].isalpha(), set(cells))
    return {word: part for word in words if (part := part_named(word)) is not Part.BODY}


def _tidied(names: list[str]) -> list[str]:
    """`tidy` for a whole column, most of which need nothing done."""
    joined = "|".join(names)
    if not unicodedata.is_normalized("NFC", joined):
        return list(map(tidy, names))
    has_spaces = joined.split(maxsplit=1) != [joined]
    return list(map(str.strip, names)) if has_spaces else names
