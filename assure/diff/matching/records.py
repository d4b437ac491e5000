"""Recognises the records of a file in other files, as when a log grew, or was split, merged or saved anew."""

import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers import any_document, delimited, formats, jsonl, workbook
from assure.evidence.readers.records import LeftOut, Record, RecordViewer, Settings
from assure.evidence.readers.source import Source, opened

Hashes = NDArray[np.int64]

_ONE_DIALECT = str.maketrans(";\t|", ",,,", '"')
_LONGEST_TAG = 10_000
# How long one test took, in JUnit, NUnit, TRX, CTRF and TAP; and when Robot Framework logged a message.
_TIMING = re.compile(
    r'<(?:testcase|test-case|UnitTestResult)\b[^<>]*?\s(?:time|duration)="([^"]*)"'
    r'|"status":\s*"\w+",\s*"duration":\s*([0-9.]+)|duration_ms: ([0-9.]+)|<msg (?:time|timestamp)="([^"]*)"'
)


@dataclass(frozen=True)
class RecordHashes:
    """The records of one file, in a form that can be compared quickly."""

    # One for each record, in ascending order.
    hashes: Hashes
    # Only for delimited text. Its first line stands apart, since tables that are merged keep only one.
    heading: str | None = None
    # Where a record is known only by its name and outcome: a digest that tells one run of the tests from another.
    run: bytes | None = None
    # Likewise, for a file that holds more tests than before: hashes of the tests' times, in ascending order.
    timings: Hashes | None = None

    def is_rerun_of(self, earlier: "RecordHashes") -> bool:
        if self.timings is None or earlier.timings is None or self.run == earlier.run:
            return False
        if len(self) == len(earlier):
            return True
        holds_them_all = not len(subtract(earlier.hashes, self.hashes)[0])
        return holds_them_all and bool(len(subtract(earlier.timings, self.timings)[0]))

    def __len__(self) -> int:
        return len(self.hashes)


def subtract(wanted: Hashes, stock: Hashes) -> tuple[Hashes, Hashes]:
    """Pair off equal hashes, and return what is left of each array. Both must be in ascending order."""
    earlier_equals = np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    places = np.searchsorted(stock, wanted) + earlier_equals
    found = places < np.searchsorted(stock, wanted, side="right")
    return wanted[~found], np.delete(stock, places[found])


@dataclass(frozen=True)
class CountedFile:
    """A file that has been counted, and so is known to be sound."""

    path: Path
    encoding: str | None
    settings: Settings

    def opened(self) -> AbstractContextManager[Source]:
        return opened(self.path, self.path.name, str(self.path), self.encoding)


def hash_records(file: CountedFile) -> RecordHashes:
    """Hash each record with its times, so that a second run of the same tests is not taken for the first."""
    with file.opened() as source:
        reader = formats.format_of(source, file.settings)
        if reader is jsonl:
            # A line that a power cut tore is no record, and `run` removes it.
            lines = (line.strip() for _, line in source.lines())
            return RecordHashes(_hashed(line for line in lines if line.endswith("}")))
        if reader is delimited:
            rows = filter(None, _rows(source))
            heading = next(rows, None)
            return RecordHashes(_hashed(rows), heading)
        sink = _HashingSink(lambda record: (*_result(record), record.demand_class, record.fingerprint))
        formats.read(source, file.settings, sink)
        if reader is any_document:
            # As in CSV, the hash of a record covers all its fields.
            return RecordHashes(sink.hashes)
        run = source.content.digest()
    return RecordHashes(sink.hashes, run=run, timings=_hashed(() if reader is workbook else _timings(file)))


def _timings(file: CountedFile) -> Iterator[str]:
    with file.opened() as source:
        held = ""
        for block in source.text():
            text = held + block
            # A tag may run on into the next block.
            end = max(len(text) - _LONGEST_TAG, 0)
            for found in _TIMING.finditer(text):
                if found.start() < end:
                    yield found[found.lastindex or 0]
            held = text[end:]
        yield from (found[found.lastindex or 0] for found in _TIMING.finditer(held))


def is_laid_out_anew(was: CountedFile, now: CountedFile) -> bool:
    """Whether a table keeps its records, in order and with every cell. Titles, comments and totals are no records."""
    before, after = _HashingSink(_result), _HashingSink(_result)
    for file, sink in [(was, before), (now, after)]:
        with file.opened() as source:
            formats.read(source, file.settings, sink)
    if not before.lines or len(subtract(before.hashes, after.hashes)[0]):
        return False
    with was.opened() as earlier, now.opened() as later:
        lines = set(before.lines)
        wanted = (_cells(row) for line, row in enumerate(_rows(earlier), 1) if line in lines)
        offered = map(_cells, _rows(later))
        # Each search goes on from where the last one stopped.
        return all(any(cells <= others for others in offered) for cells in wanted)


def _rows(source: Source) -> Iterator[str]:
    for text in source.whole_lines():
        lines = text.translate(_ONE_DIALECT).removesuffix("\n").split("\n")
        yield from [line.lstrip().rstrip(", ") for line in lines]


def _cells(row: str) -> set[str]:
    return {cell.strip() for cell in row.casefold().split(",")} - {""}


def _hashed(lines: Iterable[str]) -> Hashes:
    return np.sort(np.fromiter(map(hash, lines), np.int64))


def _result(record: Record) -> tuple[Hashable, ...]:
    return record.name, record.size, record.failures, record.skipped, record.version


class _HashingSink(RecordViewer):
    """Takes the records from a reader, and keeps a hash of each."""

    def __init__(self, identity: Callable[[Record], Hashable]) -> None:
        self._identity, self._hashes = identity, array("q")
        self.lines = array("q")

    @property
    def hashes(self) -> Hashes:
        return np.sort(np.array(self._hashes, np.int64))

    def take(self, record: Record) -> None:
        if (line := record.place.rpartition(":")[2]).isdecimal():
            self.lines.append(int(line))
        self._hashes.append(hash(self._identity(record)))

    def leave_out(self, left_out: LeftOut) -> None:
        """Keep those that matter although they do not count: failures, and readings that move a meter."""
        for record in left_out.readings.records() if left_out.readings else left_out.excused_failures:
            self.take(record)
