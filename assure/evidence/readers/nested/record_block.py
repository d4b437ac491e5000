"""Consecutive records, from which one field is taken for all of them at once."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, repeat
from typing import Any

from assure.evidence.readers.nested.values import Element, Fields
from assure.evidence.readers.tables.rows import MISSING

Keys = tuple[str, ...]


class RecordBlock(Sequence[Fields]):
    def __init__(self, records: list[Fields], lines: Sequence[int]) -> None:
        self._records, self.lines = records, lines
        self.is_xml = bool(records) and isinstance(records[0], Element)
        self._samples: dict[str, list[Any]] = {}

    @property
    def records(self) -> list[Fields]:
        return self._records

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: Any) -> Any:
        return self.records[index]

    @cached_property
    def is_uniform(self) -> bool:
        """Whether all the records have the same fields."""
        return len(set().union(*self.records)) * len(self) == sum(map(len, self.records))

    @cached_property
    def keys(self) -> Keys:
        return all_of(self.records[:1] if self.is_uniform else self.records)

    def values(self, key: str) -> list[Any]:
        """Return each record's value, or `MISSING`."""
        return list(map(dict.get, self.records, repeat(key), repeat(MISSING)))

    def samples(self, key: str) -> list[Any]:
        """Return each distinct plain value of a field, and at least one of each form that its other values have."""
        if key not in self._samples:
            self._samples[key] = self._find_samples(key)
        return self._samples[key]

    def _find_samples(self, key: str) -> list[Any]:
        values = self.values(key)
        try:
            distinct = set(values)
        except TypeError:
            return values
        # A set holds only one of 1 and true.
        return values if distinct & {0, 1} and {int, bool} <= set(map(type, values)) else list(distinct)

    def as_json(self) -> bytes:
        """Return all that the records hold, written out again."""
        return json_lines(self.records)


def all_of(keys: Iterable[Iterable[str]]) -> Keys:
    return tuple(dict.fromkeys(chain.from_iterable(keys)))


def json_lines(values: Sequence[Any]) -> bytes:
    """Return each value as one line of JSON, with its decimals in quotes."""
    import msgspec

    try:
        return msgspec.json.Encoder(enc_hook=str).encode_lines(values)
    except UnicodeEncodeError:
        # Half of a surrogate pair can only be written as an escape.
        return "\n".join(map(json.dumps, values)).encode()
