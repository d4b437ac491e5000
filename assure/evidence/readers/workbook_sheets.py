"""The sheets of a workbook as rows of text, with what openpyxl would pass over or leave undecoded."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import IO, Any
from xml.parsers import expat

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.header_row import HEADER_WITHIN, LATE_HEADER_WITHIN
from assure.evidence.readers.tables.rows import Cells, NumericCell
from assure.evidence.readers.workbook_survey import MOST_ROWS

# How the format writes a character that XML cannot hold, as UTF-16 code units.
_ESCAPES = re.compile(r"(?:_x[0-9A-Fa-f]{4}_)+")


@dataclass
class Sheet:
    source: Source
    name: str
    # openpyxl's sheet; None if the workbook lists the sheet but does not hold it.
    cells: Any

    @property
    def part(self) -> str:
        """The path of the sheet's file within the archive."""
        return str(self.cells._worksheet_path)

    @cached_property
    def opening(self) -> list[Cells]:
        """The first rows, far enough to find a header that comes too late."""
        return list(islice(self._rest, HEADER_WITHIN + LATE_HEADER_WITHIN))

    def numbered_rows(self) -> Iterator[tuple[int, Cells]]:
        """Yield every row with its line number. The rows can be read only once."""
        return enumerate(chain(self.opening, self._rest), 1)

    @cached_property
    def _rest(self) -> Iterator[Cells]:
        if self.cells is None:
            raise self.source.error(
                None,
                f"lists the sheet {quoted(self.name)}, but its cells are missing, so the workbook is damaged. "
                "Copy it again from its source.",
            )
        with damage_refused(self.source):
            # The size that a sheet declares may be wrong, and would hide the rows beyond it.
            self.cells.reset_dimensions()
            for row in islice(self.cells.iter_rows(values_only=True), MOST_ROWS):
                yield [_text(value) for value in row]


def sheets_of(source: Source, content: io.BytesIO) -> list[Sheet]:
    from openpyxl.reader.excel import ExcelReader

    class Reader(ExcelReader):
        def read_strings(self) -> None:
            self.shared_strings = _shared_strings(self)

    reader: Any = Reader(content, read_only=True, data_only=True)
    reader.read()
    # Old workbooks list their macro modules as very hidden sheets, with no part.
    listed = Counter(sheet.name for sheet in reader.parser.sheets if sheet.id or sheet.state != "veryHidden")
    missing = [Sheet(source, name, None) for name in listed - Counter(reader.wb.sheetnames)]
    return [*(Sheet(source, sheet.title, sheet) for sheet in reader.wb.worksheets), *missing]


def _shared_strings(reader: Any) -> list[str]:
    """Return the workbook's shared strings as they are stored.

    openpyxl half decodes them, so that a typed _x000D_ looks like an escape.
    """
    from openpyxl.cell.text import Text
    from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
    from openpyxl.xml.functions import iterparse

    strings, tag = [], f"{{{SHEET_MAIN_NS}}}si"
    if part := reader.package.find(SHARED_STRINGS):
        with reader.archive.open(part.PartName[1:]) as stream:
            for _, node in iterparse(stream):
                if node.tag == tag:
                    text: Any = Text.from_tree(node)
                    strings.append(text.content)
                    node.clear()
    return strings


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPES.sub(_decoded, value) if "_x" in value else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return NumericCell(repr(value).removesuffix(".0"))
    return "" if value is None else str(value)


def _decoded(escapes: re.Match[str]) -> str:
    return bytes.fromhex(re.sub("[_x]", "", escapes[0])).decode("utf-16-be", "replace")


@contextmanager
def damage_refused(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # A damaged workbook makes openpyxl raise almost anything.
        raise source.error(None, "is a damaged workbook. Copy it again, or save the results as CSV.") from None


def has_declarations(archive: zipfile.ZipFile) -> bool:
    """Whether a part declares XML entities or attribute defaults. Pictures are never parsed, and may."""
    for part in archive.infolist():
        with archive.open(part) as stream:
            if not part.filename.startswith("xl/media/") and _declares(stream):
                return True
    return False


def _declares(part: IO[bytes]) -> bool:
    declared: list[object] = []
    elements: list[object] = []
    parser: Any = expat.ParserCreate()
    parser.EntityDeclHandler = parser.AttlistDeclHandler = lambda *declaration: declared.append(declaration)
    parser.StartElementHandler = lambda tag, _: elements.append(tag)
    # Not every part is XML. Declarations can stand only before the first element.
    with suppress(expat.ExpatError, ValueError, LookupError):
        while not (declared or elements) and (block := part.read(1 << 16)):
            parser.Parse(block)
    return bool(declared)
