"""Excel workbooks (xlsx)."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from assure.common.errors import InputError, suggest
from assure.common.streams import FREE_INFLATION, check_inflation
from assure.common.text import one_line, quoted, tidy
from assure.evidence.source import Source
from assure.evidence.table import HEADER_WITHIN, Numeric, Table, find_header, no_header
from assure.evidence.tally import Tally

MOST_ROWS = 1 << 20
_REMEDY = "Save the results as CSV."


def read(source: Source, tally: Tally) -> None:
    import openpyxl

    content = io.BytesIO()
    for block in source.binary():
        if content.write(block) and content.tell() > FREE_INFLATION:
            raise source.error(None, f"larger than the limit of {FREE_INFLATION >> 20} MiB for a workbook. {_REMEDY}")
    # openpyxl warns about styles and extensions, which have no bearing on the cells.
    with warnings.catch_warnings(action="ignore"):
        with _damage_refused(source):
            _check_parts(source, content)
            sheets = {
                tidy(sheet.title): sheet for sheet in openpyxl.load_workbook(content, True, data_only=True).worksheets
            }
        if wanted := tally.campaign.sheet:
            if wanted not in sheets:
                raise source.error(None, f"has no sheet {quoted(wanted)}. {suggest(wanted, sheets)}")
            sheets = {wanted: sheets[wanted]}
        tables = {}
        for title, sheet in sheets.items():
            rows = _rows(source, sheet)
            first = list(islice(rows, HEADER_WITHIN))
            if found := find_header(first, tally):
                tables[title] = found[1], first, rows
        if not tables:
            raise no_header(source, tally)
        if len(tables) > 1:
            titles = one_line(", ".join(tables), 200)
            raise source.error(None, f"several sheets hold outcomes ({titles}). Choose in the campaign: `sheet: NAME`.")
        [(index, first, rows)] = tables.values()
        table = Table(source, tally, first[index], index + 1)
        table.check_above(enumerate(first[:index], 1))
        for number, row in enumerate(chain(first[index + 1 :], rows), index + 2):
            if number > MOST_ROWS:
                raise source.error(None, f"has more rows than a sheet can hold. {_REMEDY}")
            # Cells cannot slip sideways as in CSV, so one beyond the header is only a remark.
            table.add_row(row[: len(table.header)], number)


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
        check_inflation(source.shown, sum(part.file_size for part in archive.infolist()), source.size, _REMEDY)
        for part in archive.infolist():
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(1 << 16).replace(b"\0", b""):
                    raise source.error(None, f"declares XML entities, which are not accepted. {_REMEDY}")


def _rows(source: Source, sheet: Any) -> Iterator[list[str]]:
    with _damage_refused(source):
        # The size that a sheet declares may be wrong, and would hide the rows beyond it.
        sheet.reset_dimensions()
        for row in sheet.iter_rows(values_only=True):
            yield [_text(value) for value in row]


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeric(repr(value).removesuffix(".0"))
    return "" if value is None else str(value)
