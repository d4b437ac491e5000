"""A share of a seed's demands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from assure.common.text import quoted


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
