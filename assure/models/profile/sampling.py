"""Draws demands. Run logs rely on every detail here staying as it is, so it uses whole numbers and a standard hash."""

import json
import struct
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from fractions import Fraction
from hashlib import shake_128
from itertools import accumulate
from typing import TypeVar

from assure.models.profile.chain import Chain

K = TypeVar("K", str, int)
_WORD = struct.Struct(">Q")


def _thresholds(row: Mapping[K, Fraction]) -> tuple[list[int], list[K]]:
    """Return a threshold for each key, and the keys. A 64-bit word picks the first whose threshold is above it."""
    keys = sorted(row)
    return [int(total * 2**64) for total in accumulate(row[key] for key in keys)], keys


class Sampler:
    def __init__(self, chain: Chain, seed: int) -> None:
        self._prefix = b"assure:%d:" % seed
        self._length_thresholds, lengths = _thresholds(chain.lengths)
        self._layouts = [struct.Struct(f">8x{length}Q") for length in lengths]
        self._start = _thresholds(chain.start)
        self._rows = {
            state: (_thresholds(chain.next_states(state)) if chain.transitions else self._start, chain.event(state))
            for state in chain.states
        }
        self._quoted = {event: json.dumps(event) for _, event in self._rows.values()}

    def events(self, number: int) -> list[str]:
        """Return the events of a demand. Its hash's first word picks the length, and each later word one state."""
        stream = shake_128(b"%b%d" % (self._prefix, number))
        layout = self._layouts[bisect_right(self._length_thresholds, *_WORD.unpack(stream.digest(8)))]
        (thresholds, states), rows, events = self._start, self._rows, []
        for word in layout.unpack(stream.digest(layout.size)):
            (thresholds, states), event = rows[states[bisect_right(thresholds, word)]]
            events.append(event)
        return events

    def line(self, number: int) -> str:
        """Demand `number` as JSON."""
        events = ", ".join(map(self._quoted.__getitem__, self.events(number)))
        return f'{{"id": {number}, "events": [{events}]}}\n'

    def batches(self, ids: range, size: int = 256) -> Iterator[bytes]:
        for start in range(0, len(ids), size):
            yield "".join(map(self.line, ids[start : start + size])).encode()
