"""Keeps some of each campaign's records as they were judged, so that a user can check the reading."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from assure.evidence.readers.records import Batch, Record


@dataclass
class Sample:
    """The first records of one campaign, and every one that failed. No rule for what counts is applied yet."""

    size: int
    first: list[Record] = field(default_factory=list)
    failed: list[Record] = field(default_factory=list)

    def add(self, record: Record) -> None:
        if len(self.first) < self.size:
            self.first.append(record)
        if record.failures:
            self.failed.append(record)

    def add_batch(self, batch: Batch) -> None:
        self.first += islice(batch.records(), self.size - len(self.first))
        self.failed += map(batch.record, np.flatnonzero(batch.failures).tolist())


class Samples(defaultdict[str, Sample]):
    """A sample for each campaign, by its id. `gather` fills it as it reads, even if it then refuses the case."""

    def __init__(self, size: int) -> None:
        super().__init__(lambda: Sample(size))
