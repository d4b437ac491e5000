"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from assure.evidence.source import MOST_LINE, Source
from assure.evidence.table import HEADER_WITHIN, Table, find_header, no_header
from assure.evidence.tally import Tally

SEPARATORS = ",;\t|"
BATCH = 500


def read(source: Source, tally: Tally) -> None:
    csv.field_size_limit(max(csv.field_size_limit(), MOST_LINE))
    blocks = source.whole_lines()
    opening = "".join(islice(blocks, 2))
    table, separator, line = _table(source, tally, opening)
    last = opening
    body = chain(opening.split("\n", line)[line:], blocks)
    for block in body:
        last = block or last
        if '"' in block:
            last = _add_quoted(table, chain([block], body), separator, line)
            break
        line = _add_plain(table, block, separator, line)
    end = last.rpartition("\n")[2]
    if end.strip() and end.count(separator) < len(table.header) - 1:
        raise source.error(None, "the last row is short and has no line end, so the file is cut off. Copy it again.")


def _rows(lines: Iterator[str], separator: str, strict: bool) -> "csv.Reader":
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _table(source: Source, tally: Tally, opening: str) -> tuple[Table, str, int]:
    """The table, its separator, and the line on which its header ends."""
    candidates = []
    for separator in SEPARATORS:
        reader = _rows(io.StringIO(opening), separator, strict=False)
        with suppress(csv.Error):
            rows = [(reader.line_num, row) for row in islice(reader, HEADER_WITHIN)]
            if found := find_header([row for _, row in rows], tally):
                candidates.append((*found, separator, rows))
    if not candidates:
        raise no_header(source, tally)
    _, index, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    line, header = rows[index]
    # Semicolons are the sign of a locale with decimal commas, where 46.050 may be a whole number.
    table = Table(source, tally, header, line, decimal="" if separator == ";" else ".")
    table.check_above(rows[:index])
    return table, separator, line


def _add_plain(table: Table, block: str, separator: str, line: int) -> int:
    """With no quotes, one split gives every cell, several times faster than a parser."""
    block = block.removesuffix("\n") + "\n" if block else ""
    count, stride = block.count("\n"), len(table.header) + 1
    cells = block.replace("\n", f"{separator}\n{separator}").split(separator)[:-1]
    if len(cells) == count * stride and cells[stride - 1 :: stride].count("\n") == count:
        table.add_rows(cells, stride, line + 1)
    else:
        for number, text in enumerate(block.split("\n"), line + 1):
            if text:
                table.add_row(text.split(separator), number)
    return line + count


def _add_quoted(table: Table, blocks: Iterator[str], separator: str, line: int) -> str:
    """Add all the remaining rows, and return the last block."""
    last, done, width = "", 0, len(table.header)
    space_after_quote = re.compile(f'(?m)(?<=") +(?=[{separator}]|$)')

    def lines_of(block: str) -> Iterator[str]:
        nonlocal last
        last = block
        return io.StringIO(space_after_quote.sub("", block) if '" ' in block else block)

    reader = _rows(chain.from_iterable(map(lines_of, blocks)), separator, strict=True)
    try:
        while rows := list(islice(reader, BATCH)):
            if reader.line_num - done == len(rows) and set(map(len, rows)) == {width}:
                table.add_rows(list(chain.from_iterable(rows)), width, line + done + 1)
            else:
                for row in rows:
                    table.add_row(row, line + done + 1)
                    done += 1 + "".join(row).count("\n")
            done = reader.line_num
    except csv.Error as error:
        raise table.source.error(
            line + reader.line_num,
            f"a quote is misplaced or the file is cut off ({error}). Close the quote, or export it again.",
        ) from None
    return last
