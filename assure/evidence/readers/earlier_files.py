"""What the guards remember across the files of a case: cells that seem to name a test, or the unit of a meter."""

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
class EarlierFiles:
    """The names that the case's files have held so far, and what is needed to compare this campaign's with them."""

    seen: SeenNames
    # A serial number is compared only within its campaign.
    campaign: str
    # Records of other versions do not count, so their names do not matter.
    version: str
    counts_names_once: bool
