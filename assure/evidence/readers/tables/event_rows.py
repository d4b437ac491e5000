"""Checks that a table of events holds one failure in each row, and that none was taken for its header."""

from assure.common import numbers
from assure.common.text import quoted
from assure.evidence.readers.records import Settings
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.header_row import named_headings
from assure.evidence.readers.tables.headings import headed, in_a_message, is_ignored
from assure.evidence.readers.tables.rows import RowBlock, rows_where

_HEADINGS_OF_COUNTS = ("failures", "count", "events", "occurrences", "quantity", "qty")


def check_header_is_no_event(layout: Layout, settings: Settings, rows: RowBlock | None = None) -> None:
    """Refuse a first row with no known heading, if it has a digit, as a date does, or shares a cell with these rows."""
    if layout.roles or named_headings(layout.header, settings):
        return
    is_repeated = rows and any(cell and cell in rows.column(column) for column, cell in enumerate(layout.header))
    if is_repeated or any(map(str.isdigit, "".join(layout.header))):
        raise layout.error(
            f"this row would be taken for the header, but it may be an event, which would then be lost: "
            f"{in_a_message(layout.header)}. If it is an event, put a row of headings above it. "
            "If it is the header, name one of its columns under `columns`."
        )


def check_each_row_is_one_event(layout: Layout, rows: RowBlock, settings: Settings) -> None:
    """Refuse a row whose column of failures, or of a like heading, gives a number above one."""
    stated = settings.columns
    columns = [layout.column_of_kind([heading]) for heading in _HEADINGS_OF_COUNTS]
    # Where the requirement is per demand, the column of counts may say after how many demands the event came.
    for name in filter(None, [stated.failures, settings.unit and stated.count]):
        columns += [] if is_ignored(name, settings) else headed(layout.header, name)
    for column in (each for each in columns if each is not None):
        is_several = rows_where(rows.coded(column), lambda cell: (numbers.apparent_count(cell) or 0) > 1)
        if is_several.any():
            row = int(is_several.argmax())
            raise layout.cell_error(
                rows.lines[row],
                column,
                f"{quoted(rows.column(column)[row])} suggests several failures, but each row of `event_files` counts "
                "as one. Give each failure a row of its own. Only if the column does not count failures, list it "
                "under `ignore` in `columns`.",
            )
