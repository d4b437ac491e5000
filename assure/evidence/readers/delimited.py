"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from assure.evidence.readers.columns import HEADER_WITHIN, find_header, no_header
from assure.evidence.readers.source import MOST_LINE, Source
from assure.evidence.readers.table import Table
from assure.evidence.tally import FAIL, Tally

SEPARATORS = ",;\t|"
_ROW_END = "\0"


def read(source: Source, tally: Tally) -> None:
    csv.field_size_limit(max(csv.field_size_limit(), MOST_LINE))
    blocks = source.whole_lines()
    opening = "".join(islice(blocks, 2))
    separator, rows, index = _layout(source, tally, opening)
    line, header = rows[index]
    # Semicolons are the sign of a locale with decimal commas, where 46.050 and 46,050 may each be read two ways.
    thousands, decimal = ("", "") if separator == ";" else (",", ".")
    table = Table(source, tally, header, line, thousands=thousands, decimal=decimal)
    table.check_above(rows[:index])
    _Body(table, separator, line).read(chain(opening.split("\n", line)[line:], blocks))


def _layout(source: Source, tally: Tally, opening: str) -> tuple[str, list[tuple[int, list[str]]], int]:
    """The separator, the first rows with the lines on which they end, and which of them is the header."""
    candidates = []
    for separator in SEPARATORS:
        reader = csv.reader(io.StringIO(opening), delimiter=separator, skipinitialspace=True)
        with suppress(csv.Error):
            rows = [(reader.line_num, row) for row in islice(reader, HEADER_WITHIN)]
            if found := find_header([row for _, row in rows], tally.campaign):
                candidates.append((*found, separator, rows))
    if not candidates:
        raise no_header(source, tally.campaign)
    _, index, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    return separator, rows, index


class _Body:
    """The rows below the header."""

    def __init__(self, table: Table, separator: str, line: int) -> None:
        self.table, self.separator = table, separator
        # The last line that has been added.
        self.line, self.last_row_is_short = line, False
        self.space_after_quote = re.compile(f'" +(?=[{separator}\n])')

    def read(self, blocks: Iterator[str]) -> None:
        held, ended = "", True
        for block in filter(None, blocks):
            ended = block.endswith("\n")
            block = held + block + ("" if ended else "\n")
            if " " in block and '" ' in block:
                block = self.space_after_quote.sub('"', block)
            held = "" if self.add_at_once(block) else self.add_one_by_one(block)
            if len(held) > MOST_LINE:
                break
        if held:
            raise self.table.source.error(
                self.line + 1, "a quote is misplaced or never closed, or the file is cut off. Export it again."
            )
        if not ended and self.last_row_is_short:
            raise self.table.source.error(
                self.line, "the last row is short and has no line end, so the file is cut off. Copy it again."
            )

    def rows(self, lines: list[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)

    def add_at_once(self, block: str) -> bool:
        """Far quicker than row by row, but declines unless each line is one row of full width."""
        count = block.count("\n")
        cells = self.all_quoted(block, count) or self.as_one_row(block, count)
        if cells:
            self.table.add_rows(cells, len(cells) // count, self.line + 1)
            self.line, self.last_row_is_short = self.line + count, False
        return bool(cells)

    def all_quoted(self, block: str, count: int) -> list[str]:
        if not (block.startswith('"') and block.endswith('"\n')):
            return []
        parts, width = block.split('"'), len(self.table.header)
        between = [self.separator] * (width - 1) + ["\n"]
        return parts[1::2] if len(parts) == 2 * width * count + 1 and parts[2::2] == between * count else []

    def as_one_row(self, block: str, count: int) -> list[str]:
        """The cells, with one more that marks the end of each line."""
        if _ROW_END in block:
            return []
        marked, stride = block.replace("\n", self.separator + _ROW_END + self.separator), len(self.table.header) + 1
        try:
            cells = next(self.rows([marked])) if '"' in block else marked.split(self.separator)
        except csv.Error:
            return []
        cells.pop()
        return cells if len(cells) == count * stride and cells[stride - 1 :: stride].count(_ROW_END) == count else []

    def add_one_by_one(self, block: str) -> str:
        """Returns the text from the first row that does not parse, which the next block may complete."""
        lines, done = io.StringIO(block).readlines(), 0
        with suppress(csv.Error):
            for row in self.rows(lines):
                text = "".join(row)
                span = 1 + text.count("\n")
                self.table.add_row(row, self.line + 1)
                if span > 1:
                    self.check_none_swallowed(row, lines[done : done + span])
                self.line, done = self.line + span, done + span
                self.last_row_is_short = len(row) < len(self.table.header) and bool(text.strip())
        return "".join(lines[done:])

    def check_none_swallowed(self, row: list[str], lines: list[str]) -> None:
        """Two stray quotes, such as ditto marks, make one row of all the lines from one to the other."""
        if sum(self.is_failure(line.split(self.separator)) for line in lines) > self.is_failure(row):
            raise self.table.source.error(
                self.line + 1, "a quoted cell starts here and holds what looks like a failed row. Remove stray quotes."
            )

    def is_failure(self, cells: list[str]) -> bool:
        return len(cells) == len(self.table.header) and self.table.outcome_of(cells) is FAIL
