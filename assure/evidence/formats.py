"""Chooses the reader for a file. A new format is one reader and one line here."""

from collections.abc import Callable

from assure.evidence import delimited, jsonl, junit, tap, workbook
from assure.evidence.source import Source
from assure.evidence.tally import Tally

Reader = Callable[[Source, Tally], None]

READERS: dict[str, Reader] = {
    "xml": junit.read,
    "tap": tap.read,
    "csv": delimited.read,
    "tsv": delimited.read,
    "jsonl": jsonl.read,
    "ndjson": jsonl.read,
    "xlsx": workbook.read,
}


def reader_for(source: Source) -> Reader:
    # A zip archive, or an old or encrypted workbook.
    if source.start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return workbook.read
    if reader := READERS.get(source.name.lower().removesuffix(".gz").rpartition(".")[2]):
        return reader
    opening = source.opening()
    if opening.startswith(("<", "{")):
        return junit.read if opening[0] == "<" else jsonl.read
    return tap.read if tap.OPENING.search(opening) else delimited.read
