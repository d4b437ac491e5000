"""Content that a case reaches twice, which would double the evidence."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers.records import Batch, Record


@dataclass(eq=False)
class Rows:
    """The fingerprints of a table's rows, in order, for as long as none of them has a test's name."""

    file: str
    # The campaign, if it counts a serial number once and so merges the copy's rows by itself.
    merged_in: str | None = None
    fingerprints: "array[int]" = field(default_factory=lambda: array("q"))
    is_comparable: bool = True

    def add(self, record: Record) -> None:
        if self._accepts([record.name]) and record.fingerprint is not None:
            self.fingerprints.append(record.fingerprint)
        elif self.is_comparable:
            self._give_up()

    def add_batch(self, batch: Batch) -> None:
        if self._accepts([""] if batch.names is None else batch.names) and batch.fingerprints:
            self.fingerprints.frombytes(batch.fingerprints().tobytes())
        elif len(batch):
            self._give_up()

    def _accepts(self, names: Sequence[str]) -> bool:
        if not self.is_comparable or not all(map(str.isdecimal, filter(None, names))):
            return False
        if not all(names):
            self.merged_in = None
        return True

    def _give_up(self) -> None:
        self.is_comparable = False
        self.fingerprints = array("q")

    def view(self) -> NDArray[np.int64]:
        return np.frombuffer(self.fingerprints, np.int64)


def exported_twice(tables: list[Rows]) -> Iterator[tuple[Rows, Rows]]:
    """Each table whose rows all stand again at the start of another, with the longest such other."""
    by_first_row = defaultdict(list)
    for table in tables:
        if table.fingerprints:
            by_first_row[table.fingerprints[0]].append(table)
    for group in by_first_row.values():
        group.sort(key=lambda table: -len(table.fingerprints))
        for index, shorter in enumerate(group):
            if longer := next((other for other in group[:index] if _starts_with(other, shorter)), None):
                yield shorter, longer


def _starts_with(longer: Rows, shorter: Rows) -> bool:
    if shorter.file == longer.file or (shorter.merged_in is not None and shorter.merged_in == longer.merged_in):
        return False
    last = len(shorter.fingerprints) - 1
    if longer.fingerprints[last] != shorter.fingerprints[last]:
        return False
    return np.array_equal(longer.view()[: last + 1], shorter.view())
