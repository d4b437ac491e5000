"""Adds a table up, to tell a row of totals by its arithmetic."""

import re
from contextlib import suppress
from fractions import Fraction

from assure.common import numbers
from assure.evidence.readers.records import Batch
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.rows import Rows
from assure.evidence.readers.tables.screening import Screen

# The last of a few rows may equal the sum of the others by chance, as in 10, 10 and 20 hours.
_ROWS_BEYOND_CHANCE = 6
_HINT_OF_A_TOTAL = re.compile(r"(?i)total|gesamt|cumul|\b(sum|summary|all|overall|combined|whole|entire)\b")


def _is_unlike_a_record(label: str, first: str) -> bool:
    return bool((first.strip() and not label.strip()) or _HINT_OF_A_TOTAL.search(label))


class Sums:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.rows = self.failures = 0
        self.size = self.last_size = Fraction(0)
        self.last_line, self.last_is_suspect = 0, False

    def add(self, at: Layout, rows: Rows, batch: Batch) -> None:
        self.rows += len(rows)
        self.failures += int(batch.failures.sum())
        if batch.sizes is not None:
            self.size += Fraction(int(batch.sizes[~batch.skipped].sum()), batch.scale)
            self.last_size = Fraction(0 if batch.skipped[-1] else int(batch.sizes[-1]), batch.scale)
            self.last_line = rows.lines[-1]
            labels = [rows.column(column) for column in at.labels]
            self.last_is_suspect = any(_is_unlike_a_record(cells[-1], cells[0]) for cells in labels)

    def check(self, screen: Screen) -> None:
        for line, failures in screen.totals:
            if failures and not self._covers(failures):
                raise screen.total_refused(line)
        least_rows = 3 if self.last_is_suspect else _ROWS_BEYOND_CHANCE
        if self.rows >= least_rows and self.last_size and self.size == 2 * self.last_size:
            raise self.source.error(
                self.last_line,
                f"row {self.last_line} is the sum of the rows above it, so it looks like a total. "
                "Write Total as its name; if it is a record, move it up a row.",
            )

    def _covers(self, failures: str) -> bool:
        with suppress(ValueError):
            return numbers.count(failures) <= self.failures
        return False
