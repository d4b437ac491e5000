"""Guards against a column that counts a row's failures, but is read as if it only said whether the row failed."""

import re

from assure.common.text import one_line, quoted
from assure.evidence.readers.records import Batch
from assure.evidence.readers.tables.columns import Layout, kind_of
from assure.evidence.readers.tables.guesses.guard import Guard, counts_in, in_yaml, words_of
from assure.evidence.readers.tables.rows import RowBlock

_HEADING_OF_EVENTS = re.compile(
    r"\b(events|failures|faults|incidents|errors|disengagements|trips|crashes|outages|alarms|accidents|interventions)\b"
)


def check_outcome(heading: str, word: str) -> None:
    """Raise ValueError if a word in the outcome column looks like a number of failures."""
    is_more_than_one = word.isdecimal() and word.lstrip("0") not in ("", "1")
    if is_more_than_one and _HEADING_OF_EVENTS.search(kind_of(heading)):
        raise ValueError(
            f"as an outcome, {quoted(word)} would count as one failure at most. "
            f"Set `columns: {{failures: {one_line(heading)}}}` in place of the outcome."
        )


class JudgedCounts(Guard):
    """Refuses such a column under `pass_if`, beside an exposure. Unlike a demand, a period can fail many times."""

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if not self.settings.unit:
            return
        for column in {each.column for each in layout.pass_if} - set(layout.listed_as_ignored):
            heading = layout.header[column]
            if not _HEADING_OF_EVENTS.search(words_of(heading)):
                continue
            counts = counts_in(rows.column(column), blank=0)
            loses_failures = (batch.failures > 0) & (counts > batch.failures)
            if loses_failures.any():
                row, name = int(loses_failures.argmax()), in_yaml(heading)
                raise layout.cell_error(
                    rows.lines[row],
                    column,
                    f"the row has {counts[row]:,} here, but `pass_if` would count only {batch.failures[row]:,} as "
                    f"failed. If each is a failure, set `columns: {{failures: {name}}}` in place of `pass_if`, and add "
                    "any other failures to that column. Only if they are all one failure, keep `pass_if`, and add "
                    f"`columns: {{ignore: [{name}]}}`.",
                )
