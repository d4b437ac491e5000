"""Draws demands. Run logs rely on every detail here staying as it is, so it uses whole numbers and a standard hash."""

import json
import re
import struct
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from hashlib import shake_128
from itertools import accumulate
from typing import TypeVar

from assure.common.text import quoted
from assure.models.profile.chain import Chain

K = TypeVar("K", str, int)
_WORD = struct.Struct(">Q")


@dataclass(frozen=True)
class Shard:
    index: int
    count: int

    @classmethod
    def parse(cls, text: str) -> "Shard":
        parts = re.fullmatch(r" *([0-9]{1,9}) */ *([0-9]{1,9}) *", text)
        if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
            raise ValueError(f"{quoted(text)} is not a shard. Write I/N, with I from 1 to N, such as 1/4.")
        return cls(int(parts[1]), int(parts[2]))

    def __str__(self) -> str:
        return f"{self.index}/{self.count}"

    def ids(self, total: int) -> range:
        """Its share of the first `total` demands."""
        return range(self.index - 1, total, self.count)

    def reached(self, logged: Iterable[int]) -> int:
        """How far into its share a log with these ids has come, gaps included."""
        return len(self.ids(max(logged, default=-1) + 1))


def _thresholds(row: Mapping[K, Fraction]) -> tuple[list[int], list[K]]:
    """A 64-bit word picks the first key whose threshold is above it."""
    keys = sorted(row)
    return [int(total * 2**64) for total in accumulate(row[key] for key in keys)], keys


class Sampler:
    def __init__(self, chain: Chain, seed: int) -> None:
        self._prefix = b"assure:%d:" % seed
        self._length_thresholds, lengths = _thresholds(chain.lengths)
        self._layouts = [struct.Struct(f">8x{length}Q") for length in lengths]
        self._start = _thresholds(chain.start)
        self._rows = {
            state: (_thresholds(chain.row(state)) if chain.transitions else self._start, json.dumps(chain.event(state)))
            for state in chain.states
        }

    def line(self, number: int) -> str:
        """Demand `number` as JSON. The hash's first word picks the length, and each later word one state."""
        stream = shake_128(b"%b%d" % (self._prefix, number))
        layout = self._layouts[bisect_right(self._length_thresholds, *_WORD.unpack(stream.digest(8)))]
        (thresholds, states), rows, events = self._start, self._rows, []
        for word in layout.unpack(stream.digest(layout.size)):
            (thresholds, states), event = rows[states[bisect_right(thresholds, word)]]
            events.append(event)
        return f'{{"id": {number}, "events": [{", ".join(events)}]}}\n'

    def batches(self, ids: range, size: int = 256) -> Iterator[bytes]:
        for start in range(0, len(ids), size):
            yield "".join(map(self.line, ids[start : start + size])).encode()
