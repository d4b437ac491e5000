"""Runs the readers with no campaign, and sends what they find to the columns that are shown."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from assure.common.errors import InputError
from assure.evidence.readers import delimited, formats, runlog, unsupported, workbook
from assure.evidence.readers.records import NoteCode, Record, RecordViewer, RowKind, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.header_row import HEADER_WITHIN, header_by_look
from assure.evidence.readers.tables.headings import filled, label_of
from assure.evidence.readers.tables.rows import Cells, RowBlock
from assure.evidence.readers.tables.table import Table
from assure.inspection.columns import Columns

# Gives the columns that a table with these headings, on this sheet if any, is added to.
ColumnsFor = Callable[[list[str], str | None], Columns]
_ROWS_AT_ONCE = 4096


def show_delimited(source: Source, columns_for: ColumnsFor) -> None:
    table = _ShownTable(source, columns_for)
    try:
        delimited.read_by_look(source, table)
    except InputError:
        unsupported.refuse_known_text(source)
        raise
    # Any text is a table of one column, the console output of a test runner too.
    if len(table.headings) == 1:
        unsupported.refuse_known_text(source)


def show_workbook(source: Source, columns_for: ColumnsFor) -> None:
    # openpyxl warns about styles and extensions, which have no bearing on the cells.
    with warnings.catch_warnings(action="ignore"):
        sheets = [sheet for sheet in workbook.every_sheet(source) if any(map(filled, sheet.opening))]
        if not sheets:
            raise source.error(None, "its sheets are empty. Copy it again from its source.")
        for sheet in sheets:
            table = _ShownTable(source, columns_for, sheet.name if len(sheets) > 1 else None)
            _, index = header_by_look(sheet.opening[: HEADER_WITHIN + 1])
            width = max(map(len, sheet.opening[index:]))
            rows = ((line, [*cells, *[""] * width][:width]) for line, cells in sheet.numbered_rows())
            *titles, (header_line, header) = islice(rows, index + 1)
            layout = table.layout_of(header, header_line)
            table.pass_over_titles(layout, titles)
            while block := list(islice(rows, _ROWS_AT_ONCE)):
                table.add(layout, RowBlock.of([cells for _, cells in block], [line for line, _ in block], width))


def show_tests(source: Source, columns: Columns, notes: list[str]) -> None:
    sink = _TestSink(columns.add_records, notes)
    formats.read(source, Settings(), sink)
    sink.flush()


def demands_in_log(source: Source) -> Iterable[dict[str, object]]:
    run: dict[str, object] = {}
    for _, entry in runlog.entries(source):
        if isinstance(entry, runlog.Header):
            run = {"seed": entry.seed, "version": entry.version}
        elif isinstance(entry, runlog.Demand):
            yield {"id": entry.number, "outcome": "pass" if entry.passed else "fail", **run}


def outcome_of(record: Record) -> str:
    return "fail" if record.failures else "skip" if record.skipped else "pass"


class _TestSink(RecordViewer):
    """Passes on the tests of a runner's file as records with a name and an outcome."""

    _MOST_NOTES = 20

    def __init__(self, add: Callable[[Iterable[dict[str, str]]], None], notes: list[str]) -> None:
        self._add, self._notes = add, notes
        self._waiting: list[dict[str, str]] = []

    def take(self, record: Record) -> None:
        self._waiting.append({"test": record.name, "outcome": outcome_of(record)})
        if len(self._waiting) == _ROWS_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        self._add(self._waiting)
        self._waiting = []

    def note(self, code: NoteCode, text: str) -> None:
        if len(self._notes) < self._MOST_NOTES:
            self._notes.append(text)


class _ShownTable(Table):
    """Takes a table's rows from its reader, and judges none of them."""

    def __init__(self, source: Source, columns_for: ColumnsFor, sheet: str | None = None) -> None:
        self._columns_for, self._sheet, self._columns = columns_for, sheet, Columns()
        self.headings: list[str] = []
        # Events need no outcome, so any header will do for them.
        super().__init__(source, Settings(row_kind=RowKind.EVENT), _TestSink(self._columns.add_records, []))

    def layout_of(self, header: Sequence[str], line: int) -> Layout:
        if not filled(header):
            raise self.source.error(1, "found no row of headings. Give the table a first row of headings.")
        self.headings = [label_of(header, column) for column in range(len(header))]
        self._columns = self._columns_for(self.headings, self._sheet)
        self._columns.add_rows(self.headings, RowBlock.of([], [], len(header)))
        return Layout(self.source, self.settings, header, line)

    def pass_over_titles(self, layout: Layout, rows: Sequence[tuple[int, Cells]]) -> None:
        self.non_records.note_titles(row for _, row in rows)

    def looks_like_a_failure(self, layout: Layout, cells: Cells) -> bool:
        return False

    def add(self, layout: Layout, rows: RowBlock) -> None:
        if len(rows):
            self._columns.add_rows(self.headings, rows.without(self.non_records.find_page_parts(layout, rows)))
