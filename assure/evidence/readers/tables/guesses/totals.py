"""Guesses which rows are totals, from their labels and their arithmetic, so that nothing is counted twice."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.records import FAIL, Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.guard import counts_in
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import Cells, RowBlock

# The last of a few rows may equal the sum of the others by chance, as in 10, 10 and 20 hours.
_ROWS_BEYOND_CHANCE = 6
_ROWS_BEYOND_CHANCE_WITH_A_HINT = 3
_HINT_OF_A_TOTAL = re.compile(r"(?i)total|gesamt|cumul|\b(sum|summary|all|overall|combined|whole|entire)\b")
_LONGEST_LABEL = 100
# A column is searched for these words first, which is far quicker than matching each of its cells.
_KEY_WORDS = ("total", "overall")
# Without its first letter, a word is found whether or not it starts with a capital.
_KEY_WORD_ENDINGS = [spelling[1:] for word in _KEY_WORDS for spelling in (word, word.upper())]
# This does not match "total loss of power", which is a test.
_TOTAL = re.compile(
    r"(?i)\W*(((grand|sub|running|fleet|overall|suite|campaign)[ _-]?)?totals?|overall)([ _](of |for )?"
    r"(all|tests?|runs?|cases|demands|hours|time|miles|km|exposure|results?|count|status|verdict|outcome|passed))*"
    r"\s*([:(=].*)?\W*"
)
# In a table of counts or exposure, more labels are taken for totals, such as Excel's "Rig 2 Total".
_TOTAL_BESIDE_SIZES = re.compile(r"(?i:.*\W(sub)?totals?\W*|\W*sub-?total\b.*|\W*totals? for\b.*)|\W*TOTALS?\W.*")
_SUMMARIES = (
    "summary",
    "test summary",
    "final result",
    "final verdict",
    "all tests",
    "gesamt",
    "gesamtergebnis",
    "summe",
    "totale",
    "totaal",
    "合計",
    "合计",
)
# These name a total only beside counts or exposure, since each is also a likely name for a test of arithmetic.
_SUMS = ("sum", "all", "average", "mean", "σ")
# These name a total only below other rows: alone, such a row is the only record, and above them it may be a test.
_OF_ALL_ROWS = ("all", "aggregated")
AGGREGATED_NOTE = "a row called Aggregated is the total of the rows above it, so it does not count"


def spellings(words: Sequence[str]) -> frozenset[str]:
    cases = [spell(word) for word in words for spell in (str.lower, str.upper, str.title, str.capitalize)]
    return frozenset(form.format(word) for word in cases for form in ("{}", "{}:", "{} ", " {}"))


_TOTAL_WORDS = spellings(_SUMMARIES)
_TOTAL_WORDS_BESIDE_SIZES = spellings(_SUMMARIES + _SUMS)
_WORDS_FOR_ALL_ROWS = spellings(_OF_ALL_ROWS)
# One search for all of these clears most tables. Beside a blank label, another column may hold the word.
_ANY_LABEL_OF_NOTE = _TOTAL_WORDS_BESIDE_SIZES | _WORDS_FOR_ALL_ROWS | {""}


def is_called_a_total(layout: Layout, label: str) -> bool:
    return bool(_rows_called_totals(layout, [label]))


def _rows_called_totals(layout: Layout, cells: list[str]) -> set[int]:
    words = _TOTAL_WORDS if layout.size is None else _TOTAL_WORDS_BESIDE_SIZES
    if words.isdisjoint(cells) and not _has_key_word("".join(cells)):
        return set()
    return {row for row, cell in enumerate(cells) if cell in words or _matches_total(layout, cell[:_LONGEST_LABEL])}


def _has_key_word(text: str) -> bool:
    # Looking for one letter first is quicker still.
    return any(ending[-1] in text and ending in text for ending in _KEY_WORD_ENDINGS)


def _matches_total(layout: Layout, label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or (layout.size is not None and _TOTAL_BESIDE_SIZES.fullmatch(label)))


def label_columns(layout: Layout) -> list[int]:
    """Return the columns in which the word Total would stand: that of names, and the first if it holds labels."""
    columns = [] if layout.name is None else [layout.name]
    if 0 in layout.label_columns:
        columns.append(0)
    return columns


def _hints_at_a_total(labels: list[str]) -> bool:
    """Whether the last of these labels is blank though the first is not, or holds a word such as 'combined'."""
    first, last = labels[0], labels[-1]
    return bool((first.strip() and not last.strip()) or _HINT_OF_A_TOTAL.search(last))


class _ColumnSum:
    """Adds up a column, without its skipped rows."""

    def __init__(self) -> None:
        self.sum = self.last = Fraction(0)

    def add(self, values: NDArray[Any], skipped: NDArray[np.bool_], scale: int = 1) -> None:
        self.sum += Fraction(int(values[~skipped].sum()), scale)
        self.last = Fraction(0 if skipped[-1] else int(values[-1]), scale)

    @property
    def ends_in_its_total(self) -> bool:
        return bool(self.last) and self.sum == 2 * self.last


class Totals:
    """Finds the totals of one table, and adds up its records to check those totals."""

    def __init__(self, source: Source, settings: Settings, meanings: OutcomeMeanings) -> None:
        self.source, self.meanings = source, meanings
        # A running total may well be twice an earlier one, or the sum of those above it.
        self.adds_sizes = not settings.has_meter_readings
        # The line of each total, and the failures that it states.
        self.stated_failures: list[tuple[int, str]] = []
        # How many rows are called totals by a column other than that of names.
        self.called_by_other_columns = 0
        self.called_aggregated = 0
        # The sums of the records so far.
        self.rows = self.failures = 0
        self.sizes, self.units = _ColumnSum(), _ColumnSum()
        # The last record so far, which may be a total with no label that says so.
        self.last_line, self.last_has_hint = 0, False
        # Its label, if that is a word such as ALL, which no other record has.
        self.last_word_for_all = ""
        self.words_for_all: Counter[str] = Counter()

    def find(self, layout: Layout, rows: RowBlock) -> set[int]:
        """Return the indices of the rows that are labelled as totals."""
        if not (columns := label_columns(layout)):
            return set()
        main_column, *further_columns = columns
        labels = rows.column(main_column)
        if not further_columns and _ANY_LABEL_OF_NOTE.isdisjoint(labels) and not _has_key_word(rows.text(main_column)):
            return set()
        found = _rows_called_totals(layout, labels)
        if layout.size is not None and not _WORDS_FOR_ALL_ROWS.isdisjoint(labels):
            sums = self._sums_below_records(labels) - found
            self.called_aggregated += len(sums)
            found |= sums
        by_others = set() if main_column == layout.name else set(found)
        for column in layout.label_columns if "" in labels else further_columns:
            # A row with a label of its own is a test, whatever its other cells say.
            by_others |= {row for row in _rows_called_totals(layout, rows.column(column)) if not labels[row].strip()}
        self.called_by_other_columns += len(by_others)
        return found | by_others

    def _sums_below_records(self, labels: list[str]) -> set[int]:
        """Return the rows with a label such as Aggregated that come after a record with another label."""
        others = (row for row, label in enumerate(labels) if label.strip() and label not in _WORDS_FOR_ALL_ROWS)
        first = 0 if self.rows > self.words_for_all.total() else next(others, len(labels))
        return {row for row in range(first, len(labels)) if labels[row] in _WORDS_FOR_ALL_ROWS}

    def take_total(self, layout: Layout, cells: Cells, line: int, *, is_judged_failed: bool) -> None:
        """Refuse a total whose outcome may be a failure. Keep a number of failures, to be checked at the end."""
        cell = cells[layout.deciding].strip()
        if layout.failures is not None:
            self.stated_failures.append((line, cell))
        elif is_judged_failed or (layout.outcome is not None and cell and self.meanings[cell] in (FAIL, None)):
            raise self._may_hide_a_failure(line)

    def add_records(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        self.rows += len(rows)
        self.failures += int(batch.failures.sum())
        self.last_line = rows.lines[-1]
        if columns := label_columns(layout):
            self._note_words_for_all(rows, columns)
        if batch.sizes is not None and self.adds_sizes:
            self.sizes.add(batch.sizes, batch.skipped, batch.scale)
            if layout.units is not None:
                # A total's size is then a product of two sums, so only its number of units gives it away.
                self.units.add(counts_in(rows.column(layout.units), blank=0), batch.skipped)
            self.last_has_hint = any(_hints_at_a_total(rows.column(column)) for column in columns)

    def _note_words_for_all(self, rows: RowBlock, columns: list[int]) -> None:
        # A row with a name of its own is a test, whatever its first cell says.
        labels = next((cells for cells in map(rows.column, columns) if cells[-1].strip()), [""])
        self.last_word_for_all = labels[-1] if folded(labels[-1]).strip("*") in _WORDS_FOR_ALL_ROWS else ""
        if self.last_word_for_all:
            self.words_for_all[labels[-1]] += labels.count(labels[-1])

    def check(self) -> None:
        """Refuse a total with more failures than the records show, and a last record that is the sum of the others."""
        for line, failures in self.stated_failures:
            if failures and not self._records_show(failures):
                raise self._may_hide_a_failure(line)
        if self.rows > 1 and self.words_for_all[self.last_word_for_all] == 1:
            raise self.source.error(
                self.last_line,
                f"the last row is called {quoted(self.last_word_for_all)}, so it looks like a total, which would "
                "count as one more test. If it is a total, write Total as its name; if it is a test, move it up a row.",
            )
        least_rows = _ROWS_BEYOND_CHANCE_WITH_A_HINT if self.last_has_hint else _ROWS_BEYOND_CHANCE
        if self.rows >= least_rows and (self.sizes.ends_in_its_total or self.units.ends_in_its_total):
            raise self.source.error(
                self.last_line,
                f"row {self.last_line} is the sum of the rows above it, so it looks like a total. "
                "If it is a total, write Total as its name, or remove it. If it is a record, move it up a row.",
            )

    def notes(self) -> list[str]:
        """Return a note on each kind of row that was taken for a total though its name does not say Total."""
        notes = []
        if rows := self.called_by_other_columns:
            notes.append(f"a column other than that of names calls {rows:,} of the rows a total, so they do not count")
        return [*notes, AGGREGATED_NOTE] if self.called_aggregated else notes

    def _records_show(self, failures: str) -> bool:
        with suppress(ValueError):
            return numbers.count(failures) <= self.failures
        return False

    def _may_hide_a_failure(self, line: int) -> InputError:
        return self.source.error(
            line,
            f"row {line} looks like a total, and may hold a failure that no other row shows. "
            "If the other rows show every failure, remove it; if it is a record, give it another name.",
        )
