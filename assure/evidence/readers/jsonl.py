"""JSON Lines: one object a demand, or a run log."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from assure.evidence.readers import runlog
from assure.evidence.readers.source import Source
from assure.evidence.readers.table import Numeric, Table
from assure.evidence.tally import Tally

MOST_LAYOUTS = 1000


class _Pairs(list[tuple[str, Any]]):
    """An object with its keys as written, so that a repeated one cannot win silently."""


def read(source: Source, tally: Tally) -> None:
    lines = source.lines()
    first = next(lines, None)
    if first is None:
        raise source.error(
            1, "the file is empty, so it may be cut off. Copy it again; if it is a run log, resume its run."
        )
    (runlog.read if runlog.MARK in first[1] else _read_records)(source, tally, chain([first], lines))


def _read_records(source: Source, tally: Tally, lines: Iterator[tuple[int, str]]) -> None:
    decoder = json.JSONDecoder(object_pairs_hook=_Pairs, parse_float=Numeric, parse_int=Numeric)
    tables: dict[tuple[str, ...], Table] = {}
    for line, text in lines:
        pairs = runlog.parse_line(source, line, text, decoder, _Pairs)
        keys = tuple(key for key, _ in pairs)
        if keys not in tables:
            if len(tables) > MOST_LAYOUTS:
                tables.clear()
            tables[keys] = Table(source, tally, keys, line)
        table = tables[keys]
        row = ["" if value is None else str(value) for _, value in pairs]
        size = table.at.size
        # Only the size is marked as a number: unlike a spreadsheet, JSON keeps a version 1.10 as it was written.
        if size is not None and isinstance(pairs[size][1], Numeric):
            row[size] = pairs[size][1]
        if not "".join(row).strip():
            raise source.error(
                line, f"row {line} has an empty outcome. Fill it in; write skip if the test did not run."
            )
        failed = table.add_row(row, line)
        if failed is not None and "events" in keys and size is None:
            runlog.add_usage(tally, dict(pairs), failed)
