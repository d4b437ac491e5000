"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from assure.common.errors import InputError
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import MOST_LINE, Source
from assure.evidence.readers.tables.columns import Layout, no_header
from assure.evidence.readers.tables.header_row import (
    HEADER_LIMIT,
    HEADER_WITHIN,
    LATE_HEADER_WITHIN,
    find_header,
    find_late_header,
    header_by_look,
    late_header,
    likeliest_headings,
)
from assure.evidence.readers.tables.rows import RowBlock
from assure.evidence.readers.tables.table import Table

NAME = "CSV"
EXTENSIONS = ("csv", "tsv")
HOLDS_EXPOSURE = True
SEPARATORS = ",;\t|"
_ROW_END = "\0"
_MOST_COMMENTS = 500
_OPENING_COMMENTS = re.compile(rf"(?:#.*\n){{0,{_MOST_COMMENTS}}}")
_HEADER_LIMIT = f"{HEADER_LIMIT}, not counting up to {_MOST_COMMENTS} lines at the top that start with #"

NumberedRows = list[tuple[int, list[str]]]


def recognises(source: Source) -> bool:
    """Nothing marks a file as CSV. It is what is left when no other format is recognised."""
    return True


def read(source: Source, settings: Settings, sink: Sink) -> None:
    opening, blocks = _start(source)
    separator, rows, index = _find_table(source, settings, opening)
    line, header = rows[index]
    # Semicolons are the sign of a locale with decimal commas, where 46.050 and 46,050 may each be read two ways.
    thousands, decimal = ("", "") if separator == ";" else (",", ".")
    table = Table(source, settings, sink, thousands=thousands, decimal=decimal)
    layout = table.layout_of(header, line)
    table.pass_over_titles(layout, rows[:index])
    _Body(table, layout, separator, line).read(chain(opening.split("\n", line)[line:], blocks))
    table.finish()


def read_by_look(source: Source, table: Table) -> None:
    """Give the rows to a table, below the row that looks most like a header. No campaign has named a column yet."""
    opening, blocks = _start(source)
    first_rows = {each: _first_rows(opening, each, _rows_to_search(opening) + 1) for each in SEPARATORS}
    headers = {each: header_by_look([row for _, row in rows]) for each, rows in first_rows.items()}
    separator = max(headers, key=lambda each: headers[each][0])
    rows, index = first_rows[separator], headers[separator][1]
    line, header = rows[index] if rows else (0, [])
    layout = table.layout_of(header, line)
    table.pass_over_titles(layout, rows[:index])
    _Body(table, layout, separator, line).read(chain(opening.split("\n", line)[line:], blocks))


def _start(source: Source) -> tuple[str, Iterator[str]]:
    """Return the opening of the text, and the blocks after it."""
    csv.field_size_limit(max(csv.field_size_limit(), MOST_LINE))
    blocks = source.whole_lines()
    opening = _opening(blocks)
    if not opening.strip():
        raise source.error(1, "the file is empty. Copy it again from its source.")
    return opening, blocks


def _opening(blocks: Iterator[str]) -> str:
    """Return enough text to hold the header and the row below it, however long the lines are."""
    opening = "".join(islice(blocks, 2))
    while opening.count("\n") <= _rows_to_search(opening) and (block := next(blocks, "")):
        opening += block
    return opening


def _rows_to_search(opening: str) -> int:
    comments = _OPENING_COMMENTS.match(opening)
    return HEADER_WITHIN + (comments[0].count("\n") if comments else 0)


def _first_rows(opening: str, separator: str, most: int) -> NumberedRows:
    """Return rows with the lines on which they end. A row that does not parse is left for `_Body` to refuse."""
    reader, rows = csv.reader(io.StringIO(opening), delimiter=separator, skipinitialspace=True), []
    with suppress(csv.Error):
        for row in islice(reader, most):
            rows.append((reader.line_num, row))
    return rows


def _find_table(source: Source, settings: Settings, opening: str) -> tuple[str, NumberedRows, int]:
    """Return the separator, the first rows with the lines on which they end, and which of them is the header."""
    candidates, every_row = [], []
    within, separators = _rows_to_search(opening), [each for each in SEPARATORS if each in opening] or [","]
    for separator in separators:
        rows = _first_rows(opening, separator, within + 1)
        cells = [row for _, row in rows]
        every_row += cells[:within]
        if found := find_header(cells, settings, within):
            candidates.append((*found, separator, rows))
    if not any(is_followed_by_records for (is_followed_by_records, _), *_ in candidates):
        for separator in separators:
            rows = _first_rows(opening, separator, within + LATE_HEADER_WITHIN)
            if late := find_late_header([row for _, row in rows], within, settings):
                raise late_header(source, settings, rows[late][0], _HEADER_LIMIT)
    if not candidates:
        limit = _HEADER_LIMIT if opening.count("\n") > within else ""
        raise no_header(source, settings, likeliest_headings(every_row), limit=limit)
    _, index, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    return separator, rows, index


def _without_final_blank_lines(blocks: Iterator[str]) -> Iterator[str]:
    """Editors leave blank lines at the end of a file. A program writes a row of blank cells with commas or quotes."""
    blank_lines = 0
    for block in blocks:
        if text := block.rstrip():
            end = block.find("\n", len(text)) + 1 or len(block)
            yield "\n" * min(blank_lines, MOST_LINE) + block[:end]
            blank_lines = block.count("\n", end)
        else:
            blank_lines += block.count("\n")


class _Body:
    """Splits the text below the header into rows, and gives them to the table."""

    def __init__(self, table: Table, layout: Layout, separator: str, line: int) -> None:
        self.table, self.layout, self.separator = table, layout, separator
        self.width = len(layout.header)
        # The last line that has been added.
        self.line = line
        self.short_rows, self.last_row_is_short = 0, False
        self.space_after_quote = re.compile(f'" +(?=[{separator}\n])')
        self.all_but_marks = bytes(set(range(256)) - set(f'{separator}\n"'.encode()))
        self.marks_of_a_row = f"{separator * (self.width - 1)}\n".encode()

    def read(self, blocks: Iterator[str]) -> None:
        if self.layout.blank_row_may_be_a_record:
            blocks = _without_final_blank_lines(blocks)
        held, ended = "", True
        for block in filter(None, blocks):
            ended = block.endswith("\n")
            block = held + block + ("" if ended else "\n")
            if '"' in block and '" ' in block:
                block = self.space_after_quote.sub('"', block)
            held = "" if self.add_at_once(block) else self.add_one_by_one(block)
            if len(held) > MOST_LINE:
                break
        if held:
            raise self.bad_quote(held, ended)
        if not ended and self.last_row_is_short and self.short_rows == 1:
            raise self.table.source.error(
                self.line, "the last row is short and has no line end, so the file is cut off. Copy it again."
            )

    def bad_quote(self, held: str, ended: bool) -> InputError:
        if len(held) > MOST_LINE:
            return self.long_row()
        if not ended and held.count("\n") == 1 and held.count('"') % 2:
            return self.error("the file is cut off within a quoted cell. Copy it again.")
        return self.error('a quote is misplaced or never closed. Within a quoted cell, write a quote twice ("").')

    def long_row(self) -> InputError:
        return self.error(
            f"a quote is misplaced or never closed, or else the row is longer than the limit of {MOST_LINE >> 20} MiB. "
            'Within a quoted cell, write a quote twice (""). If the quotes are right, shorten the cell.'
        )

    def error(self, message: str) -> InputError:
        return self.table.source.error(self.line + 1, message)

    def rows(self, lines: list[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)

    def add_at_once(self, block: str) -> bool:
        """Add a block in one step if each line is one row of full width, and return whether it was added."""
        cells, count = self.plain_cells(block)
        if not cells:
            count = block.count("\n")
            cells = self.all_quoted(block, count) or self.as_one_row(block, count)
        if not cells:
            return False
        stride, lines = len(cells) // count, range(self.line + 1, self.line + 1 + count)
        self.table.add(self.layout, RowBlock(lines, self.width, lambda column: cells[column::stride]))
        self.line, self.last_row_is_short = self.line + count, False
        return True

    def plain_cells(self, block: str) -> tuple[list[str], int]:
        """Return the cells and the number of rows, if no quoted cell holds a separator, a line end or a quote."""
        raw, has_quotes = block.encode("utf-8", "surrogatepass"), '"' in block
        marks = raw.translate(None, self.all_but_marks)
        # Most writers quote the same columns in every row, and then the first row stands for all.
        first_row = marks[: marks.index(b"\n") + 1]
        count = len(marks) // len(first_row)
        if marks == first_row * count:
            is_regular = first_row.replace(b'""', b"") == self.marks_of_a_row
        else:
            count = marks.count(b"\n")
            is_regular = marks.replace(b'""', b"") == self.marks_of_a_row * count
        if not is_regular or (has_quotes and not self.quotes_enclose_cells(raw)):
            return [], 0
        if has_quotes:
            block = raw.translate(None, b'"').decode("utf-8", "surrogatepass")
        return block[:-1].replace("\n", self.separator).split(self.separator), count

    def quotes_enclose_cells(self, raw: bytes) -> bool:
        characters = np.frombuffer(raw, np.uint8)
        quotes = np.flatnonzero(characters == ord('"'))
        # Before the block's first character comes its last, which is a line end.
        outside = np.concatenate([characters[quotes[::2] - 1], characters[quotes[1::2] + 1]])
        return bool(((outside == ord(self.separator)) | (outside == ord("\n"))).all())

    def all_quoted(self, block: str, count: int) -> list[str]:
        if not (block.startswith('"') and block.endswith('"\n')):
            return []
        parts = block.split('"')
        between = [self.separator] * (self.width - 1) + ["\n"]
        return parts[1::2] if len(parts) == 2 * self.width * count + 1 and parts[2::2] == between * count else []

    def as_one_row(self, block: str, count: int) -> list[str]:
        """Return all the cells of a block in one list, with an extra cell at the end of each line."""
        if _ROW_END in block or '"' not in block:
            return []
        marked, stride = block.replace("\n", self.separator + _ROW_END + self.separator), self.width + 1
        try:
            cells = next(self.rows([marked]))
        except csv.Error:
            return []
        cells.pop()
        return cells if len(cells) == count * stride and cells[stride - 1 :: stride].count(_ROW_END) == count else []

    def add_one_by_one(self, block: str) -> str:
        """Add the rows that parse. Return the text that is left, which the next block may complete."""
        lines, done = io.StringIO(block).readlines(), 0
        rows, starts = [], []
        with suppress(csv.Error):
            for row in self.rows(lines):
                span = 1 + "".join(row).count("\n")
                if span > 1:
                    if sum(map(len, lines[done : done + span])) - len("\n") > MOST_LINE:
                        raise self.long_row()
                    self.check_none_swallowed(row, lines[done : done + span])
                self.last_row_is_short = False
                rows.append(row if len(row) == self.width else self.of_full_width(row))
                starts.append(self.line + 1)
                self.line, done = self.line + span, done + span
        self.table.add(self.layout, RowBlock.of(rows, starts, self.width))
        return "".join(lines[done:])

    def of_full_width(self, row: list[str]) -> list[str]:
        if "".join(row).strip() and not self.table.non_records.is_comment(self.layout, row):
            if "".join(row[self.width :]).strip():
                raise self.error(
                    f"row {self.line + 1} has more cells than the header. Quote any cell that holds the separator."
                )
            self.last_row_is_short = len(row) < self.width
            self.short_rows += self.last_row_is_short
        return (row + [""] * self.width)[: self.width]

    def check_none_swallowed(self, row: list[str], lines: list[str]) -> None:
        """Two stray quotes, such as ditto marks, make one row of all the lines from one to the other."""
        if sum(self.is_failure(line.split(self.separator)) for line in lines) > self.is_failure(row):
            raise self.error("a quoted cell starts here and holds what looks like a failed row. Remove stray quotes.")

    def is_failure(self, cells: list[str]) -> bool:
        return len(cells) == self.width and self.table.looks_like_a_failure(self.layout, cells)
