"""Excel workbooks (xlsx)."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice

from assure.common.errors import InputError, suggest
from assure.common.streams import FREE_INFLATION, check_inflation
from assure.common.text import folded, one_line, quoted, tidy
from assure.evidence.readers import unsupported
from assure.evidence.readers.records import SKIP, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout, no_header
from assure.evidence.readers.tables.header_row import (
    HEADER_LIMIT,
    HEADER_WITHIN,
    find_header,
    find_late_header,
    late_header,
    likeliest_headings,
)
from assure.evidence.readers.tables.rows import Cells, RowBlock
from assure.evidence.readers.tables.table import Table
from assure.evidence.readers.workbook_sheets import Sheet, damage_refused, has_declarations, sheets_of
from assure.evidence.readers.workbook_survey import SheetSurvey

NAME = "an Excel workbook"
EXTENSIONS = ("xlsx", "xlsm")
HOLDS_EXPOSURE = True
_ROWS_AT_ONCE = 4096
_ZIP_MARK, _ZIP_END = b"PK\x03\x04", b"PK\x05\x06"
_REMEDY = "Save the results as CSV."


def recognises(source: Source) -> bool:
    return source.start.startswith(_ZIP_MARK)


def read(source: Source, settings: Settings, sink: Sink) -> None:
    content = _content(source)
    # openpyxl warns about styles and extensions, which have no bearing on the cells.
    with warnings.catch_warnings(action="ignore"):
        with damage_refused(source):
            archive = zipfile.ZipFile(content)
            _check_parts(source, archive)
            sheets = _sheets_in_question(source, settings, sheets_of(source, content))
        sheet = _sheet_of_outcomes(source, settings, sheets)
        header = _header_index(source, settings, sheet)
        with damage_refused(source):
            survey = SheetSurvey(source, archive.open(sheet.part), zeros_are_unsaved=_awaits_calculation(archive))
        # A number stored as text was typed in a locale that the file does not name.
        table = Table(source, settings, sink, decimal="", loses_zeros=True)
        layout = table.layout_of(_headings(settings, sheet, header), header + 1)
        _read_sheet(table, layout, sheet, header, survey)
        for other in sheets:
            if other is not sheet:
                table.check_unread_rows(layout, other.numbered_rows(), other.name)
    table.finish()


def every_sheet(source: Source) -> list[Sheet]:
    """Return the sheets of a workbook that is within the limits, whatever they hold."""
    content = _content(source)
    with damage_refused(source):
        _check_parts(source, zipfile.ZipFile(content))
        return _sheets_in_question(source, Settings(), sheets_of(source, content))


def _headings(settings: Settings, sheet: Sheet, header: int) -> Cells:
    """Return the header. Where every column must be accounted for, that includes those beyond the last heading."""
    headings = sheet.opening[header]
    width = max(map(len, sheet.opening[header:])) if settings.refuses_unread_columns else 0
    return headings + [""] * (width - len(headings))


def _read_sheet(table: Table, layout: Layout, sheet: Sheet, header: int, survey: SheetSurvey) -> None:
    numbered = sheet.numbered_rows()
    table.pass_over_titles(layout, list(islice(numbered, header + 1))[:header])
    _check_formulas(table, layout, survey, header + 1)
    merged_names = frozenset(survey.merged_below(table.guesses.title_column(layout)))
    filled = _filled_rows(table, layout, survey, merged_names, numbered)
    rows: list[Cells] = []
    lines: list[int] = []
    for line, row in chain(filled, [(0, [])]):
        # The rows under one name stay together.
        if not row or (len(rows) >= _ROWS_AT_ONCE and line not in merged_names):
            block = RowBlock.of(rows, lines, len(layout.header))
            block.merged_lines = merged_names
            table.add(layout, block)
            rows, lines = [], []
        rows.append(row)
        lines.append(line)


def _filled_rows(
    table: Table,
    layout: Layout,
    survey: SheetSurvey,
    merged_names: frozenset[int],
    numbered: Iterator[tuple[int, Cells]],
) -> Iterator[tuple[int, Cells]]:
    """Yield the rows that may be records, at the header's width and with merged cells applied."""
    width, blank_line = len(layout.header), 0
    merges_from: defaultdict[int, list[tuple[range, range]]] = defaultdict(list)
    for columns, lines in survey.merges:
        merges_from[lines.start].append((columns, lines))
    # For each column that is within a merged cell: the cell's lines, and what it shows.
    merged: dict[int, tuple[range, str]] = {}
    for line, cells in numbered:
        if table.settings.refuses_unread_columns and any(map(str.strip, cells[width:])):
            raise table.source.error(line, f"row {line} has a cell beyond the last heading. Give its column a heading.")
        # Cells cannot slip sideways as in CSV, so one beyond the header is only a remark.
        cells = cells[:width]
        row = cells + [""] * (width - len(cells))
        if not any(cells) and layout.blank_row_may_be_a_record:
            blank_line = blank_line or line
        if any(cells):
            if blank_line:
                yield blank_line, [""] * width
                blank_line = 0
            # Saving a workbook again changes its bytes, so a copy is known by its cells.
            table.source.content.update(repr(cells).encode())
            if merged:
                merged = {column: (lines, shown) for column, (lines, shown) in merged.items() if line in lines}
                above = {column: shown for column, (_, shown) in merged.items()}
                _apply_merged(table, layout, line, row, above, is_further_step=line in merged_names)
            yield line, row
        for columns, lines in merges_from.get(line, ()):
            merged.update({column: (lines, row[column]) for column in columns if column < width})


def _apply_merged(
    table: Table, layout: Layout, line: int, row: Cells, above: dict[int, str], *, is_further_step: bool
) -> None:
    """Give the row what the cells that are merged from `above` show, or refuse it if that could count twice."""
    counted = [column for column in (*layout.outcome_evidence, layout.size, layout.units) if column in above]
    for column, shown in above.items():
        # On exposure, a merged name is one unit with several periods, which would be refused as repeats.
        is_a_unit = column == layout.name and table.settings.unit and not table.guesses.is_total(layout, shown)
        if column not in counted and not is_a_unit:
            row[column] = shown
    is_skipped = layout.outcome is not None and table.meanings[row[layout.outcome]] is SKIP
    for column in counted:
        needs_no_amount = column in (layout.size, layout.units) and is_skipped and not row[column]
        if is_further_step:
            row[column] = row[column] or above[column]
        elif row[column] != above[column] and not needs_no_amount:
            raise table.source.error(
                line,
                f"row {line}, column {quoted(layout.header[column])}: the cell is merged with the one above, so it may "
                "be meant for each row or for all of them together. Unmerge it, and give each row its own value. "
                "If the rows are parts of one record, keep only one of them, with all their failures.",
            )


def _check_formulas(table: Table, layout: Layout, survey: SheetSurvey, header_line: int) -> None:
    """Refuse a formula with no saved value in any column that may affect the counts."""
    like_outcomes = [
        column
        for column in layout.unread_columns
        if table.guesses.may_hold_outcomes(layout.header[column]) or column in survey.unsaved_verdicts
    ]
    for column in [*layout.counted_columns, *layout.mark_columns, *like_outcomes]:
        if line := next((line for line in survey.unsaved[column] if line > header_line), None):
            raise table.source.error(
                line,
                f"row {line}, column {quoted(layout.header[column])}: the formula has no saved value. "
                "Open the workbook in Excel or LibreOffice, recalculate it and save it.",
            )


def _sheets_in_question(source: Source, settings: Settings, sheets: list[Sheet]) -> list[Sheet]:
    if not sheets:
        raise source.error(None, f"has no sheet of cells. {_REMEDY}")
    if not settings.sheet:
        return sheets
    if named := [sheet for sheet in sheets if tidy(sheet.name) == settings.sheet]:
        if len(named) > 1 and sum(any(map(any, sheet.opening)) for sheet in named) > 1:
            raise _same_name(source, settings.sheet)
        return named
    names = [tidy(sheet.name) for sheet in sheets]
    raise source.error(None, f"has no sheet {quoted(settings.sheet)}. {suggest(settings.sheet, names)}")


def _same_name(source: Source, name: str) -> InputError:
    return source.error(
        None,
        f"two sheets are named {quoted(name)}, apart from spaces or the way an accent is stored, so a campaign cannot "
        "tell them apart. Rename one, and give each sheet of results a campaign of its own, with `sheet: NAME`.",
    )


def _sheet_of_outcomes(source: Source, settings: Settings, sheets: list[Sheet]) -> Sheet:
    tables = [
        sheet
        for sheet in sheets
        if find_header(sheet.opening, settings) or _is_continuation(sheet.opening[:HEADER_WITHIN], settings)
    ]
    names = [tidy(sheet.name) for sheet in tables]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise _same_name(source, repeated[0])
    if len(tables) > 1:
        raise source.error(
            None,
            f"several sheets hold outcomes ({one_line(', '.join(names), 200)}). "
            "Give each sheet of results a campaign of its own, with `sheet: NAME`.",
        )
    headed_late = (sheet for sheet in sheets if find_late_header(sheet.opening, HEADER_WITHIN, settings))
    return next(chain(tables, headed_late, sheets))


def _header_index(source: Source, settings: Settings, sheet: Sheet) -> int:
    if late := find_late_header(sheet.opening, HEADER_WITHIN, settings):
        raise late_header(source, settings, late + 1, HEADER_LIMIT)
    if found := find_header(sheet.opening, settings):
        return found[1]
    limit = HEADER_LIMIT if len(sheet.opening) > HEADER_WITHIN else ""
    raise no_header(source, settings, likeliest_headings(sheet.opening[:HEADER_WITHIN]), limit=limit)


def _is_continuation(rows: list[Cells], settings: Settings) -> bool:
    """Whether there is a column of nothing but outcomes, as where a table runs on to a second sheet."""
    words = settings.outcomes.meanings
    return any(all(folded(cell) in words for cell in column) for column in zip(*filter(any, rows), strict=False))


def _content(source: Source) -> io.BytesIO:
    content, tail = io.BytesIO(), b""
    for block in source.blocks:
        content.write(block)
        tail = tail[-(1 << 16) :] + block
        if content.tell() > FREE_INFLATION:
            raise source.error(None, f"larger than the limit of {FREE_INFLATION >> 20} MiB for a workbook. {_REMEDY}")
    if not recognises(source):
        if not source.start:
            raise source.error(None, "the file is empty, not an xlsx workbook. Copy it again.")
        raise source.error(None, "is not an xlsx workbook, whatever its name. If it is CSV, give it the ending .csv.")
    if not zipfile.is_zipfile(content) and _ZIP_END not in tail[:-21]:
        raise source.error(None, "is cut off: the list of its parts, at its end, is missing. Copy it again.")
    return content


def _check_parts(source: Source, archive: zipfile.ZipFile) -> None:
    unsupported.refuse_archive(source, archive)
    # zipfile never inflates an entry past its declared size.
    check_inflation(source.shown, sum(part.file_size for part in archive.infolist()), source.raw.size, _REMEDY)
    if has_declarations(archive):
        raise source.error(None, f"declares XML entities or attribute defaults, which are not accepted. {_REMEDY}")


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the workbook asks to be recalculated. Some libraries that write such files save 0 for each formula."""
    if "xl/workbook.xml" not in archive.namelist():
        return False
    return bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
