"""Excel workbooks (xlsx)."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from assure.common.errors import InputError, suggest
from assure.common.streams import FREE_INFLATION, check_inflation
from assure.common.text import folded, one_line, quoted, tidy
from assure.evidence.readers import foreign
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import HEADER_WITHIN, Layout, find_header, likeliest_headings, no_header
from assure.evidence.readers.tables.rivals import speaks_of_outcomes
from assure.evidence.readers.tables.rows import Numeric, Rows
from assure.evidence.readers.tables.sheet_survey import Survey
from assure.evidence.readers.tables.table import Table

NAME = "an Excel workbook"
EXTENSIONS = ("xlsx", "xlsm")
HOLDS_EXPOSURE = True
_ROWS_AT_ONCE = 4096
_ZIP_MARK, _ZIP_END = b"PK\x03\x04", b"PK\x05\x06"
_REMEDY = "Save the results as CSV."

Row = list[str]


@dataclass
class _Sheet:
    # Its file within the archive.
    part: str
    first: list[Row]
    rest: Iterator[Row]


def recognises(source: Source) -> bool:
    return source.start.startswith(_ZIP_MARK)


def read(source: Source, settings: Settings, sink: Sink) -> None:
    content = _content(source)
    # openpyxl warns about styles and extensions, which have no bearing on the cells.
    with warnings.catch_warnings(action="ignore"):
        with _damage_refused(source):
            archive = zipfile.ZipFile(content)
            _check_parts(source, archive)
            sheets = _sheets(source, content)
        sheet = _sheet_of_outcomes(source, settings, sheets)
        if not (found := find_header(sheet.first, settings)):
            raise no_header(source, settings, likeliest_headings(sheet.first))
        with _damage_refused(source):
            survey = Survey(source, archive.open(sheet.part), zeros_are_unsaved=_awaits_calculation(archive))
        # A number stored as text was typed in a locale that the file does not name.
        table = Table(source, settings, sink, decimal="", loses_zeros=True)
        _read_sheet(table, sheet, found[1], survey)
    table.finish()


def _read_sheet(table: Table, sheet: _Sheet, header: int, survey: Survey) -> None:
    source = table.source
    layout = Layout(source, table.settings, sheet.first[header], header + 1)
    table.screen.check_above(layout, list(enumerate(sheet.first[:header], 1)))
    _check_formulas(source, layout, survey, header + 1)
    merged_names = frozenset(survey.merged_below(layout.title) if layout.has_parts else ())
    numbered = enumerate(chain(sheet.first[header + 1 :], sheet.rest), header + 2)
    filled = _filled_rows(table, layout, survey, merged_names, numbered)
    rows: list[Row] = []
    lines: list[int] = []
    for line, row in chain(filled, [(0, [])]):
        # The rows under one name stay together.
        if not row or (len(rows) >= _ROWS_AT_ONCE and line not in merged_names):
            block = Rows.of(rows, lines, len(layout.header))
            block.merged_lines = merged_names
            table.add(layout, block)
            rows, lines = [], []
        rows.append(row)
        lines.append(line)


def _filled_rows(
    table: Table, layout: Layout, survey: Survey, merged_names: frozenset[int], numbered: Iterator[tuple[int, Row]]
) -> Iterator[tuple[int, Row]]:
    """A merged version or class holds for each of its rows. An outcome that is merged as its name is holds once."""
    width = len(layout.header)
    # Rows with counts cannot be joined, but their name can be made to count once.
    name = None if layout.has_parts or table.settings.unit else layout.name
    shared = [column for column in (layout.version, layout.demand_class, name) if column is not None]
    merged = {column: survey.merged_below(column) for column in shared}
    merged_outcomes = survey.merged_below(layout.telling) & merged_names
    above = [""] * width
    for line, cells in numbered:
        # Cells cannot slip sideways as in CSV, so one beyond the header is only a remark.
        cells = cells[:width]
        if not any(cells):
            continue
        # Saving a workbook again changes its bytes, so a copy is known by its cells.
        table.source.content.update(repr(cells).encode())
        row = cells + [""] * (width - len(cells))
        for column, lines in merged.items():
            if line in lines:
                row[column] = above[column]
        above = row
        if row[layout.telling] or line not in merged_outcomes:
            yield line, row


def _check_formulas(source: Source, layout: Layout, survey: Survey, header_line: int) -> None:
    like_outcomes = [
        column
        for column in layout.others
        if speaks_of_outcomes(layout.header[column]) or column in survey.unsaved_verdicts
    ]
    for column in [*layout.roles, *layout.marks, *like_outcomes]:
        if line := next((line for line in survey.unsaved[column] if line > header_line), None):
            raise source.error(
                line,
                f"row {line}, column {quoted(layout.header[column])}: the formula has no saved value. "
                "Open the workbook in Excel or LibreOffice, recalculate it and save it.",
            )


def _sheet_of_outcomes(source: Source, settings: Settings, sheets: dict[str, _Sheet]) -> _Sheet:
    if settings.sheet:
        if settings.sheet not in sheets:
            raise source.error(None, f"has no sheet {quoted(settings.sheet)}. {suggest(settings.sheet, sheets)}")
        return sheets[settings.sheet]
    tables = {
        title: sheet
        for title, sheet in sheets.items()
        if find_header(sheet.first, settings) or _is_continuation(sheet.first, settings)
    }
    if len(tables) > 1:
        raise source.error(
            None,
            f"several sheets hold outcomes ({one_line(', '.join(tables), 200)}). "
            "Give each sheet of results a campaign of its own, with `sheet: NAME`.",
        )
    if not sheets:
        raise source.error(None, f"has no sheet of cells. {_REMEDY}")
    return next(iter((tables or sheets).values()))


def _is_continuation(rows: list[Row], settings: Settings) -> bool:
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


def _sheets(source: Source, content: io.BytesIO) -> dict[str, _Sheet]:
    import openpyxl

    sheets = {}
    for sheet in openpyxl.load_workbook(content, read_only=True, data_only=True).worksheets:
        rows = _rows(source, sheet)
        part = sheet._worksheet_path  # type: ignore[union-attr,attr-defined,unused-ignore]
        sheets[tidy(sheet.title)] = _Sheet(part, list(islice(rows, HEADER_WITHIN)), rows)
    return sheets


@contextmanager
def _damage_refused(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # A damaged workbook makes openpyxl raise almost anything.
        raise source.error(None, "is a damaged workbook. Copy it again, or save the results as CSV.") from None


def _check_parts(source: Source, archive: zipfile.ZipFile) -> None:
    foreign.refuse_archive(source, archive)
    # zipfile never inflates an entry past its declared size.
    check_inflation(source.shown, sum(part.file_size for part in archive.infolist()), source.raw.size, _REMEDY)
    for part in archive.infolist():
        with archive.open(part) as stream:
            if b"<!ENTITY" in stream.read(1 << 16).replace(b"\0", b""):
                raise source.error(None, f"declares XML entities, which are not accepted. {_REMEDY}")


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Libraries that cannot calculate ask the spreadsheet to, and some save 0 for each formula meanwhile."""
    if "xl/workbook.xml" not in archive.namelist():
        return False
    return bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))


def _rows(source: Source, sheet: Any) -> Iterator[Row]:
    with _damage_refused(source):
        # The size that a sheet declares may be wrong, and would hide the rows beyond it.
        sheet.reset_dimensions()
        for row in sheet.iter_rows(values_only=True):
            yield [_text(value) for value in row]


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeric(repr(value).removesuffix(".0"))
    return "" if value is None else str(value)
