"""Whether the records of one file stand again in others, as when a log grew, or was split, merged or saved anew."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers import delimited, formats, jsonl
from assure.evidence.readers.records import Batch, NoteCode, Record, Settings
from assure.evidence.readers.source import Source, opened

Hashes = NDArray[np.int64]

_ONE_DIALECT = str.maketrans(";\t|", ",,,", '"')


@dataclass(frozen=True)
class Records:
    # One for each record, in ascending order.
    hashes: Hashes
    # Only for delimited text. Its first line stands apart, since tables that are merged keep only one.
    heading: str | None = None
    # Where a record is known only by its name and outcome: a digest that tells one run of the tests from another.
    run: bytes | None = None

    def is_rerun_of(self, earlier: "Records") -> bool:
        return None not in (self.run, earlier.run) and self.run != earlier.run and len(self) == len(earlier)

    def __len__(self) -> int:
        return len(self.hashes)


def subtract(wanted: Hashes, stock: Hashes) -> tuple[Hashes, Hashes]:
    """What is left of each, once equal hashes are paired off. Both are in ascending order."""
    earlier_equals = np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    places = np.searchsorted(stock, wanted) + earlier_equals
    found = places < np.searchsorted(stock, wanted, side="right")
    return wanted[~found], np.delete(stock, places[found])


@dataclass(frozen=True)
class Counted:
    """A file that has been counted, and so is known to be sound."""

    path: Path
    encoding: str | None
    settings: Settings

    def opened(self) -> AbstractContextManager[Source]:
        return opened(self.path, self.path.name, str(self.path), self.encoding)


def read(file: Counted) -> Records:
    """A line is compared whole, with any times, so that a second run of the same tests is not the first."""
    with file.opened() as source:
        reader = formats.format_of(source)
        if reader is jsonl:
            # A line that a power cut tore is no record, and `run` removes it.
            lines = (line.strip() for _, line in source.lines())
            return Records(_hashed(line for line in lines if line.endswith("}")))
        if reader is delimited:
            rows = filter(None, _rows(source))
            heading = next(rows, None)
            return Records(_hashed(rows), heading)
        sink = _Hashing(lambda record: (*_result(record), record.demand_class, record.fingerprint))
        formats.read(source, file.settings, sink)
        return Records(sink.hashes, run=source.content.digest())


def is_laid_out_anew(was: Counted, now: Counted) -> bool:
    """Whether a table keeps its records, in order and with every cell, under other titles or among more columns."""
    before, after = _Hashing(_result), _Hashing(_result)
    for file, sink in [(was, before), (now, after)]:
        with file.opened() as source:
            formats.read(source, file.settings, sink)
    if before.first_line is None or len(subtract(before.hashes, after.hashes)[0]):
        return False
    with was.opened() as earlier, now.opened() as later:
        wanted = map(_cells, filter(None, islice(_rows(earlier), before.first_line - 1, None)))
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


class _Hashing:
    """Takes records from a reader."""

    def __init__(self, identity: Callable[[Record], Hashable]) -> None:
        self._identity, self._hashes = identity, array("q")
        self.first_line: int | None = None

    @property
    def hashes(self) -> Hashes:
        return np.sort(np.array(self._hashes, np.int64))

    def take(self, record: Record) -> None:
        if not self._hashes and (line := record.place.rpartition(":")[2]).isdecimal():
            self.first_line = int(line)
        self._hashes.append(hash(self._identity(record)))

    def take_batch(self, batch: Batch) -> None:
        for record in batch.records():
            self.take(record)

    def check_version(self, version: str, *, heading: str, stored_as_number: bool) -> None:
        pass

    def check_class(self, name: str) -> None:
        pass

    def note(self, code: NoteCode, text: str) -> None:
        pass
