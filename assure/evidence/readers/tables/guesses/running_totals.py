"""Guards against running totals, which would be added up as if each were a row's own amount."""

import re
from collections import defaultdict
from fractions import Fraction

import numpy as np

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.guard import Guard, words_of
from assure.evidence.readers.tables.rows import RowBlock

_OF_A_RUNNING_TOTAL = re.compile(
    r"\b(cum|ac?cum\w*|[ck]umul\w*|running (total|sum|count)|to date|so far|since new|ytd|odo(meter)?|hourmeter"
    r"|(hours?|run|cycle) meter|hobbs|counter|reading)\b"
)
# These words as often mean the total of one period or unit, so the amounts must also grow as a running total does.
_OF_A_TOTAL = re.compile(r"\b(total|lifetime|meter)\b")
_ROWS_THAT_SHOW_GROWTH = 4
_OF_TIME = re.compile(r"\b(date|day|week|month|quarter|year|period|time|timestamp|shift|when)\b")
_OF_A_UNIT = re.compile(
    r"\b(unit|serial|sn|s n|vin|vehicle|car|truck|aircraft|device|asset|machine|equipment|specimen|item|pump|valve"
    r"|engine|motor|rig|site|system|tag)\b"
)
_OF_AN_IDENTIFIER = re.compile(r"\b(id|name)\b")
_WORD = re.compile(r"\s*[^\W\d_]")


class RunningTotals(Guard):
    """Refuses amounts or failures under a heading such as Cumulative, unless each row is of another unit."""

    def __init__(self, source: Source, settings: Settings) -> None:
        super().__init__(source, settings)
        self.refusal: InputError | None = None
        self.is_only_called_total = self.is_dated = False
        # The number of rows whose reading is not 0, and the first and the latest of those readings.
        self.readings, self.first, self.latest = 0, Fraction(0), Fraction(0)
        self.rises = self.falls = False
        # The cells so far under each heading that may tell units apart; None once a cell has come twice.
        self.labels: defaultdict[str, set[str] | None] = defaultdict(set)

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        column = self._suspect(layout)
        if column is None or self.settings.has_meter_readings:
            return
        is_amount = column == layout.size and batch.sizes is not None
        values = batch.sizes if is_amount and batch.sizes is not None else batch.failures
        counted = np.flatnonzero((values != 0) & ~batch.skipped)
        if not len(counted):
            return
        values, scale = values[counted], batch.scale if is_amount else 1
        first = Fraction(int(values[0]), scale)
        if not self.readings:
            self.first = self.latest = first
            self.refusal = self._refusal(layout, column, rows.lines[counted[0]])
            self.is_only_called_total = not _is_running_total(layout, column)
            self.is_dated = any(_OF_TIME.search(words_of(layout.header[each])) for each in _labelling(layout))
        self.rises |= first > self.latest or bool((values[1:] > values[:-1]).any())
        self.falls |= first < self.latest or bool((values[1:] < values[:-1]).any())
        self.readings, self.latest = self.readings + len(values), Fraction(int(values[-1]), scale)
        if not self.is_only_called_total:
            self._note_labels(layout, rows)

    def _suspect(self, layout: Layout) -> int | None:
        for column in layout.size, layout.failures:
            if _is_running_total(layout, column):
                return column
        is_called_total = layout.size is not None and _OF_A_TOTAL.search(words_of(layout.header[layout.size]))
        return layout.size if is_called_total else None

    def _note_labels(self, layout: Layout, rows: RowBlock) -> None:
        for column in _labelling(layout):
            heading, words = layout.header[column], words_of(layout.header[column])
            if (seen := self.labels[heading]) is not None:
                cells, before = rows.column(column), len(seen)
                is_label = _OF_A_UNIT.search(words) or _OF_AN_IDENTIFIER.search(words) or _WORD.match(cells[0])
                seen.update(cells if is_label and not _OF_TIME.search(words) else ())
                if len(seen) < before + len(cells):
                    self.labels[heading] = None

    def finish(self) -> None:
        if self.refusal and ((self.readings > 1 and self._look_like_readings()) or self._reads_a_meter_again()):
            raise self.refusal

    def _reads_a_meter_again(self) -> bool:
        """Whether an earlier file had a reading for one of these units, as when each month has a file of its own."""
        if self.is_only_called_total or not self.settings.earlier_files:
            return False
        distinct = {words_of(heading): cells for heading, cells in self.labels.items() if cells}
        headings = [*filter(_OF_A_UNIT.search, distinct), *distinct]
        meters = [hash(("meter", unit)) for unit in (distinct[headings[0]] if headings else [""])]
        return self.settings.earlier_files.seen.add(np.array(meters, np.int64)) is not None

    def _look_like_readings(self) -> bool:
        is_in_order = not (self.rises and self.falls)
        if self.is_only_called_total:
            least, most = sorted([self.first, self.latest])
            grows = is_in_order and self.readings >= _ROWS_THAT_SHOW_GROWTH and 2 * most >= least * self.readings
            return self.is_dated and grows
        distinct = [words_of(heading) for heading, cells in self.labels.items() if cells is not None]
        # Amounts in order may be those of one unit after each test, though every test has a name of its own.
        if is_in_order:
            return not any(map(_OF_A_UNIT.search, distinct))
        return bool(self.labels) and not distinct

    def _refusal(self, layout: Layout, column: int, line: int) -> InputError:
        heading = quoted(layout.header[column])
        cause = f"the column {heading} seems to hold running totals, and adding them up would count the same "
        cause += "failures again." if column == layout.failures else "running again."
        setting = (
            "put the oldest row first, and set `running_totals: from-zero`, or `running_totals: from-first-row` if "
            "the first reading includes running that must not count. With a meter for each unit, add "
            "`columns: {unit: NAME}`."
        )
        other = layout.size if column == layout.failures else layout.failures
        if other is None or _is_running_total(layout, other):
            remedy = f"If so, {setting}"
        else:
            # With the key, a row's own failures would be taken for readings, and some would be lost.
            remedy = (
                f"First make sure that both {heading} and {quoted(layout.header[other])} are running totals, "
                f"and add up the one that is not. Then {setting}"
            )
        return self.source.error(
            line, f"{cause} {remedy} Only if each row gives its own share, give the column a heading that says so."
        )


def _is_running_total(layout: Layout, column: int | None) -> bool:
    return column is not None and bool(_OF_A_RUNNING_TOTAL.search(words_of(layout.header[column])))


def _labelling(layout: Layout) -> list[int]:
    """Return the columns that may say which unit or which period a row is of."""
    figures = layout.size, layout.failures, layout.outcome, layout.version, layout.demand_class
    return [column for column in range(len(layout.header)) if column not in figures]
