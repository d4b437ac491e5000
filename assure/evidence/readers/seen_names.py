"""Remembers cells that look like test names in columns that are not read, across the files of a case."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.int64]


@dataclass
class SeenNames:
    """The hashes of those cells, in ascending order."""

    hashes: Hashes = field(default_factory=lambda: np.empty(0, np.int64))

    def add(self, names: Hashes) -> int | None:
        """Add the names of one file. Return the index of the first that has been seen before, if any has."""
        order = names.argsort(kind="stable")
        ascending = names[order]
        places = self.hashes.searchsorted(ascending)
        is_repeat = self.hashes.searchsorted(ascending, "right") > places
        is_repeat[1:] |= ascending[1:] == ascending[:-1]
        self.hashes = np.insert(self.hashes, places, ascending)
        return int(order[is_repeat].min()) if is_repeat.any() else None


@dataclass(frozen=True)
class NameScope:
    """Where a campaign's test names count once: in the whole case, and serial numbers in the campaign alone."""

    seen: SeenNames
    campaign: str
    # Records of other versions do not count, so their names do not matter.
    version: str
