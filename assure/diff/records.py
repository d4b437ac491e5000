"""Whether the records of one file stand again in others, as when a log grew, or was split, merged or saved anew."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assure.case.campaign import Campaign
from assure.evidence.readers import delimited, formats, jsonl
from assure.evidence.readers.records import Batch, NoteCode, Record, Settings
from assure.evidence.readers.source import opened

Hashes = NDArray[np.int64]

_ONE_DIALECT = str.maketrans(";\t|", ",,,", '"')


@dataclass(frozen=True)
class Records:
    # One for each record, in ascending order.
    hashes: Hashes
    # A table's first line stands apart, since tables that are merged keep only one.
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


def read(path: Path, campaign: Campaign, unit: str | None) -> Records:
    """For a file that has been counted, and so is known to be sound. A line is compared whole, with any times."""
    with opened(path, path.name, str(path), campaign.encoding) as source:
        reader = formats.format_of(source)
        lines = (line.strip() for _, line in source.lines())
        if reader is jsonl:
            # A line that a power cut tore is no record, and `run` removes it.
            return Records(_hashed(line for line in lines if line.endswith("}")))
        if reader is delimited:
            rows = filter(None, (line.translate(_ONE_DIALECT).rstrip(",") for line in lines))
            heading = next(rows, None)
            return Records(_hashed(rows), heading)
        sink = _Hashing()
        formats.read(source, Settings(campaign.columns, campaign.outcomes, campaign.sheet, unit), sink)
        return Records(np.sort(np.array(sink.hashes, np.int64)), run=source.content.digest())


def _hashed(lines: Iterable[str]) -> Hashes:
    return np.sort(np.fromiter(map(hash, lines), np.int64))


class _Hashing:
    """Takes records from a reader."""

    def __init__(self) -> None:
        self.hashes = array("q")

    def take(self, record: Record) -> None:
        outcome = (record.size, record.failures, record.skipped)
        self.hashes.append(hash((record.name, outcome, record.version, record.demand_class, record.fingerprint)))

    def take_batch(self, batch: Batch) -> None:
        for record in batch.records():
            self.take(record)

    def check_version(self, version: str, *, heading: str, stored_as_number: bool) -> None:
        pass

    def check_class(self, name: str) -> None:
        pass

    def note(self, code: NoteCode, text: str) -> None:
        pass
