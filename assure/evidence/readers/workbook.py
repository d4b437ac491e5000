"""Excel workbooks (xlsx)."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from assure.case.campaign import Campaign
from assure.common.errors import InputError, suggest
from assure.common.streams import FREE_INFLATION, check_inflation
from assure.common.text import folded, one_line, quoted, tidy
from assure.evidence.readers.columns import HEADER_WITHIN, find_header, no_header
from assure.evidence.readers.source import Source
from assure.evidence.readers.table import Numeric, Table
from assure.evidence.tally import Tally

Row = list[str]
MOST_ROWS = 1 << 20
_REMEDY = "Save the results as CSV."


def read(source: Source, tally: Tally) -> None:
    # openpyxl warns about styles and extensions, which have no bearing on the cells.
    with warnings.catch_warnings(action="ignore"):
        first, rest = _sheet_of_outcomes(source, tally.campaign)
        if not (found := find_header(first, tally.campaign)):
            raise no_header(source, tally.campaign)
        index = found[1]
        # A number stored as text was typed in a locale that the file does not name.
        table = Table(source, tally, first[index], index + 1, decimal="")
        table.check_above(enumerate(first[:index], 1))
        for number, cells in enumerate(chain(first[index + 1 :], rest), index + 2):
            if number > MOST_ROWS:
                raise source.error(None, f"has more rows than a sheet can hold. {_REMEDY}")
            # Cells cannot slip sideways as in CSV, so one beyond the header is only a remark.
            if any(row := cells[: len(table.header)]):
                table.add_row(row, number)
                # Saving a workbook again changes its bytes, so a copy is known by its cells.
                source.content.update(repr(row).encode())


def _sheet_of_outcomes(source: Source, campaign: Campaign) -> tuple[list[Row], Iterator[Row]]:
    """Its first rows, and the rest."""
    sheets = _sheets(source)
    if campaign.sheet:
        if campaign.sheet not in sheets:
            raise source.error(None, f"has no sheet {quoted(campaign.sheet)}. {suggest(campaign.sheet, sheets)}")
        sheets = {campaign.sheet: sheets[campaign.sheet]}
    tables = {}
    for title, rows in sheets.items():
        first = list(islice(rows, HEADER_WITHIN))
        if find_header(first, campaign) or _is_continuation(first, campaign):
            tables[title] = first, rows
    if len(tables) > 1:
        titles = one_line(", ".join(tables), 200)
        raise source.error(None, f"several sheets hold outcomes ({titles}). Choose in the campaign: `sheet: NAME`.")
    return next(iter(tables.values()), ([], iter([])))


def _is_continuation(rows: list[Row], campaign: Campaign) -> bool:
    """Whether there is a column of nothing but outcomes, as where a table runs on to a second sheet."""
    words = campaign.outcomes.meanings
    return any(all(folded(cell) in words for cell in column) for column in zip(*filter(any, rows), strict=False))


def _sheets(source: Source) -> dict[str, Iterator[Row]]:
    import openpyxl

    content = io.BytesIO()
    for block in source.blocks:
        content.write(block)
        if content.tell() > FREE_INFLATION:
            raise source.error(None, f"larger than the limit of {FREE_INFLATION >> 20} MiB for a workbook. {_REMEDY}")
    with _damage_refused(source):
        _check_parts(source, content)
        book = openpyxl.load_workbook(content, read_only=True, data_only=True)
        return {tidy(sheet.title): _rows(source, sheet) for sheet in book.worksheets}


@contextmanager
def _damage_refused(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # A damaged workbook makes openpyxl raise almost anything.
        raise source.error(None, f"is cut off, damaged, encrypted or not an xlsx workbook. {_REMEDY}") from None


def _check_parts(source: Source, content: io.BytesIO) -> None:
    with zipfile.ZipFile(content) as archive:
        # zipfile never inflates an entry past its declared size.
        check_inflation(source.shown, sum(part.file_size for part in archive.infolist()), source.raw.size, _REMEDY)
        for part in archive.infolist():
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(1 << 16).replace(b"\0", b""):
                    raise source.error(None, f"declares XML entities, which are not accepted. {_REMEDY}")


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
