"""Guards against a column that changes how much a row stands for: a number of units, or of tests that did not run."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.guard import NO_COUNT, Guard, counts_in, in_yaml, unread_headed, words_of
from assure.evidence.readers.tables.rows import RowBlock

# "Number" must come first, since a serial number or a run number counts nothing.
_OF_UNITS = re.compile(r".*\b(quantity|qty|units|unit count)\b.*|(total )?(number|num|no of)\b.*")
# These count what a unit did or met, and not units.
_OF_ACTIVITY = re.compile(
    r".*\b(start|stop|cycle|trip|run|operation|demand|request|step|event|failure|fault|error|alarm|incident|repair"
    r"|inspection|restart|reset|day|hour|disengagement|outage|landing|flight|mission)s\b.*"
)
_OF_A_WHOLE_GROUP = re.compile(r".*\b(total|fleet|combined)\b.*|(unit|device|vehicle) (hour|day|year|mile|km)s?")
# The words that may stand around the subject of a count, as in "Number of skipped tests".
_BEFORE, _AFTER = r"((n|num|number|no|of|total|tests?|cases) ){0,4}", r"( (tests?|cases|count)){0,2}"
_NOT_RUN = r"skip(s|ped)?|ignored|disabled|untested|un ?executed|not ?(run|executed|tested|started)|no run|blocked"
_OF_TESTS_NOT_RUN = re.compile(rf"{_BEFORE}({_NOT_RUN}|pending|to ?do|inconclusive|deselected){_AFTER}")
_OF_PASSES = re.compile(f"{_BEFORE}(pass(es|ed)?|ok|successes){_AFTER}")
_OF_TESTS_THAT_RAN = re.compile(f"{_BEFORE}(executed|pass(es|ed)){_AFTER}")


class UnitCounts(Guard):
    """Refuses whole numbers beside an exposure, where their heading suggests that a row stands for several units."""

    def __init__(self, source: Source, settings: Settings) -> None:
        super().__init__(source, settings)
        self.refusals: dict[str, InputError] = {}
        self.hold_no_counts: set[str] = set()
        # For each heading under which the rows have only been numbered 1, 2, 3 and so on, the next such number.
        self.next_number: dict[str, int | None] = {}

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if not self.settings.unit or layout.size is None or self.settings.columns.count:
            return
        if layout.failures is not None and _OF_A_WHOLE_GROUP.fullmatch(words_of(layout.header[layout.size])):
            return
        for column in unread_headed(layout, _OF_UNITS):
            heading = layout.header[column]
            if heading not in self.hold_no_counts and not _OF_ACTIVITY.fullmatch(words_of(heading)):
                self._look_at(layout, rows, column, batch)

    def _look_at(self, layout: Layout, rows: RowBlock, column: int, batch: Batch) -> None:
        heading, counts = layout.header[column], counts_in(rows.column(column), blank=1)
        if (counts == NO_COUNT).mean() > 0.5:
            self.hold_no_counts.add(heading)
        first = self.next_number.get(heading, int(counts[0]))
        goes_on = first is not None and np.array_equal(counts, first + np.arange(len(counts)))
        self.next_number[heading] = int(counts[-1]) + 1 if goes_on else None
        is_doubtful = (counts != 1) & (counts != NO_COUNT) & ~batch.skipped
        if "fail" in words_of(heading):
            is_doubtful = counts > batch.failures
        if is_doubtful.any() and heading not in self.refusals:
            self.refusals[heading] = self._refusal(layout, heading, rows.lines[int(is_doubtful.argmax())])

    def finish(self) -> None:
        for heading, refusal in self.refusals.items():
            numbers_the_rows = words_of(heading) in ("number", "num") and self.next_number[heading] is not None
            if heading not in self.hold_no_counts and not numbers_the_rows:
                raise refusal

    def _refusal(self, layout: Layout, heading: str, line: int) -> InputError:
        exposure, name = layout.header[layout.size or 0], in_yaml(heading)
        if "fail" in words_of(heading):
            return self.source.error(
                line,
                f"the column {quoted(heading)} seems to count failures, and row {line} has more than are counted. "
                f"If it does, add `columns: {{failures: {name}}}`. If not, add `columns: {{ignore: [{name}]}}`.",
            )
        if layout.failures is None:
            if_a_total = "name a column that gives each row's number of failures under `failures`, and then "
        else:
            if_a_total = ""
        return self.source.error(
            line,
            f"the column {quoted(heading)} suggests that row {line} does not stand for one unit, "
            f"but it would be counted as one. If {quoted(exposure)} is the running of each unit, add "
            f"`columns: {{count: {name}, exposure: {in_yaml(exposure)}}}`. If it is the total of the row's units, "
            f"{if_a_total}add `columns: {{ignore: [{name}]}}`. Ignore the column too if it does not count units.",
        )


class SkippedCounts(Guard):
    """Refuses a summary whose number of demands may include tests that did not run."""

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if self.settings.unit or layout.size is None or batch.sizes is None:
            return
        for column in layout.unread_columns + layout.mark_columns:
            if _OF_TESTS_NOT_RUN.fullmatch(words_of(layout.header[column])):
                self._check(layout, rows, column, batch)
        for column in unread_headed(layout, _OF_PASSES):
            if layout.failures is not None and "%" not in layout.header[column] and not batch.has_failure_readings:
                self._check_passes(layout, rows, column, batch.sizes - batch.failures, batch)

    def _check_passes(self, layout: Layout, rows: RowBlock, column: int, counted: NDArray[Any], batch: Batch) -> None:
        """Whatever the other tests are called, the table's own number of passes shows that they did not pass."""
        stated = counts_in(rows.column(column), blank=NO_COUNT)
        is_doubtful = (stated != NO_COUNT) & (stated < counted) & ~batch.skipped
        if is_doubtful.any():
            row, heading = int(is_doubtful.argmax()), layout.header[column]
            raise self.source.error(
                rows.lines[row],
                f"row {rows.lines[row]} would count as {counted[row]:,} passes, but has only {stated[row]:,} under "
                f"{quoted(heading)}. The column under `count` must leave out the tests that did not run, and the one "
                "under `failures` must include errors. Add such columns, and name them. Only if "
                f"{quoted(heading)} does not count the passes, add `columns: {{ignore: [{in_yaml(heading)}]}}`.",
            )

    def _check(self, layout: Layout, rows: RowBlock, column: int, batch: Batch) -> None:
        not_run = counts_in(rows.column(column), blank=0)
        if column in layout.mark_columns:
            # Beside an outcome, 1 is a mark that says that the whole row was skipped.
            is_doubtful = not_run > (layout.failures is None)
            is_doubtful &= not_run != batch.sizes
        else:
            is_doubtful = (not_run > 0) & ~batch.skipped & ~self._holds_only_tests_that_ran(layout, rows, batch)
        if is_doubtful.any():
            row, demands = int(is_doubtful.argmax()), quoted(layout.header[layout.size or 0])
            heading, line = layout.header[column], rows.lines[row]
            raise self.source.error(
                line,
                f"row {line} has {not_run[row]:,} under {quoted(heading)}. If {demands} includes those tests, "
                "they would count as passes though they did not run. Add a column that gives only the tests that "
                f"ran, and name it under `count`. Once `count` leaves them out, add "
                f"`columns: {{ignore: [{in_yaml(heading)}]}}`.",
            )

    def _holds_only_tests_that_ran(self, layout: Layout, rows: RowBlock, batch: Batch) -> NDArray[np.bool_]:
        """Return, for each row, whether the heading or a column of passes shows that all its demands ran."""
        all_ran = np.full(len(rows), bool(_OF_TESTS_THAT_RAN.fullmatch(words_of(layout.header[layout.size or 0]))))
        for column, heading in enumerate(layout.header):
            if _OF_PASSES.fullmatch(words_of(heading)):
                all_ran |= counts_in(rows.column(column), blank=0) + batch.failures == batch.sizes
        return all_ran
