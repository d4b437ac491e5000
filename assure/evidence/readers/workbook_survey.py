"""What openpyxl hides when it streams a sheet: merged cells, formulas with no value, and rows out of order."""

import re
from collections import defaultdict
from typing import IO
from xml.parsers import expat

from assure.evidence.readers.source import Source

MOST_ROWS = 1 << 20
_GIVES_A_VERDICT = re.compile(r'(?i)"(fail(ed|ure)?|nok|not ok|ng|n\.?i\.?o\.?)"')


class SheetSurvey:
    """The merged cells and unsaved formulas of one sheet. Lines count from 1, and columns from 0."""

    def __init__(self, source: Source, sheet: IO[bytes], *, zeros_are_unsaved: bool) -> None:
        self._source, self._zeros_are_unsaved = source, zeros_are_unsaved
        # For each column, the lines of the formulas with no saved value.
        self.unsaved: defaultdict[int, list[int]] = defaultdict(list)
        # Those columns in which such a formula may say that a test failed.
        self.unsaved_verdicts: set[int] = set()
        self._formula: list[str] = []
        # The columns and the lines of each merged cell.
        self.merges: list[tuple[range, range]] = []
        self._line = 0
        # A cell that gives no address follows the one before it.
        self._address, self._cells_after_address = "", 0
        self._cell_type = ""
        self._value: list[str] | None = None
        self._has_value = False
        self._expat = expat.ParserCreate()
        self._expat.StartElementHandler = self._start
        with sheet:
            self._expat.ParseFile(sheet)

    def merged_below(self, column: int | None) -> set[int]:
        """The lines on which this column's cell is merged with the one above."""
        lines: set[int] = set()
        reached = 0
        spans = [span for columns, span in self.merges if column in columns]
        for span in sorted(spans, key=lambda span: span.start):
            lines.update(range(max(span.start + 1, reached), span.stop))
            reached = max(reached, span.stop)
        return lines

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell_type = attributes.get("t", "")
            if "r" in attributes:
                self._address, self._cells_after_address = attributes["r"], 0
            else:
                self._cells_after_address += 1
        elif tag in ("v", "is") and self._value is not None:
            self._has_value = True
            self._expat.CharacterDataHandler = self._value.append
        elif tag == "f":
            self._value, self._formula, self._has_value = [], [], False
            self._expat.CharacterDataHandler = self._formula.append
            self._expat.EndElementHandler = self._end_within_formula
        elif tag == "row":
            self._start_row(int(float(attributes.get("r", self._line + 1))))
        elif tag == "mergeCell":
            self._add_merge(attributes["ref"])

    def _start_row(self, line: int) -> None:
        if line > MOST_ROWS:
            raise self._source.error(
                None, f"has more rows than a sheet can hold: the limit is {MOST_ROWS:,}. Save the results as CSV."
            )
        if line <= self._line:
            raise self._source.error(
                line, f"row {line} is stored out of order. Open the workbook in Excel or LibreOffice, and save it."
            )
        self._line, self._address, self._cells_after_address = line, "", 0

    def _end_within_formula(self, tag: str) -> None:
        self._expat.CharacterDataHandler = None
        if tag.rpartition(":")[2] != "c":
            return
        value = "".join(self._value or []).strip()
        # A formula may give empty text, but that is then stored, as an empty element.
        is_empty = not value and not (self._has_value and self._cell_type in ("str", "inlineStr"))
        if is_empty or (self._zeros_are_unsaved and value in ("", "0")):
            self.unsaved[self._column()].append(self._line)
            if _GIVES_A_VERDICT.search("".join(self._formula)):
                self.unsaved_verdicts.add(self._column())
        self._value = self._expat.EndElementHandler = None

    def _column(self) -> int:
        from openpyxl.utils import coordinate_to_tuple

        addressed = coordinate_to_tuple(self._address)[1] if self._address else 0
        return addressed + self._cells_after_address - 1

    def _add_merge(self, reference: str) -> None:
        from openpyxl.utils import range_boundaries

        left, top, right, bottom = range_boundaries(reference)
        if left and top and right and bottom:
            self.merges.append((range(left - 1, right), range(top, min(bottom, MOST_ROWS) + 1)))
