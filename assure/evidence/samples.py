"""Keeps some of each campaign's records as they were judged, so that a user can check the reading."""

import pickle
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from assure.evidence.readers.records import Batch, Record


class PackedRecords:
    """A list of records that is held compressed, since every one of millions may have failed."""

    _AT_ONCE = 5000

    def __init__(self) -> None:
        self._packed: list[bytes] = []
        self._newest: list[Record] = []

    def append(self, record: Record) -> None:
        self._newest.append(record)
        if len(self._newest) == self._AT_ONCE:
            self._packed.append(zlib.compress(pickle.dumps(self._newest), level=1))
            self._newest = []

    def __len__(self) -> int:
        return len(self._packed) * self._AT_ONCE + len(self._newest)

    def __iter__(self) -> Iterator[Record]:
        for packed in self._packed:
            yield from pickle.loads(zlib.decompress(packed))
        yield from self._newest


@dataclass
class Sample:
    """The first records of one campaign, and every one that failed. No rule for what counts is applied yet."""

    size: int
    first: list[Record] = field(default_factory=list)
    failed: PackedRecords = field(default_factory=PackedRecords)

    def add(self, record: Record) -> None:
        if len(self.first) < self.size:
            self.first.append(record)
        if record.failures:
            self._keep_failure(record)

    def add_batch(self, batch: Batch) -> None:
        self.first += islice(batch.records(), self.size - len(self.first))
        for row in np.flatnonzero(batch.failures).tolist():
            self._keep_failure(batch.record(row))

    def _keep_failure(self, record: Record) -> None:
        self.failed.append(replace(record, name=str(record.name), aliases=(), details=None, fingerprint=None))


class Samples(defaultdict[str, Sample]):
    """A sample for each campaign, by its id. `gather` fills it as it reads, even if it then refuses the case."""

    def __init__(self, size: int) -> None:
        super().__init__(lambda: Sample(size))
