"""Chooses the reader for a file. A new format is one reader and one line here."""

from collections.abc import Callable

from assure.evidence.readers import delimited, jsonl, junit, runlog, tap, workbook
from assure.evidence.readers.source import Source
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


def read(source: Source, tally: Tally) -> None:
    reader = _reader_for(source)
    if reader in (junit.read, tap.read):
        if tally.unit:
            raise source.error(
                None, f"holds demands, but the requirement is per {tally.unit}. Give a table of exposure."
            )
        # Neither format has a place for the version.
        tally.takes(None)
    reader(source, tally)


def _reader_for(source: Source) -> Reader:
    # A zip archive, or an old or encrypted workbook.
    if source.start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return workbook.read
    if source.start.startswith(runlog.START):
        return jsonl.read
    if reader := READERS.get(source.name.lower().removesuffix(".gz").rpartition(".")[2]):
        return reader
    opening = source.opening()
    if opening.startswith(("<", "{")):
        return junit.read if opening[0] == "<" else jsonl.read
    return tap.read if tap.OPENING.search(opening) else delimited.read
