"""Sets of test names, kept as 64-bit hashes so that ten million fit in 80 MB."""

from array import array
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers.records import Size

Hashes = NDArray[np.int64]
Mask = NDArray[np.bool_]
NO_NAME = hash("")
NO_NAMES: Hashes = np.empty(0, np.int64)
_LOOKED_UP_AT_ONCE = 1 << 20


def hash_of(name: str, scope: int) -> int:
    """Return the hash of a test name. A bare number is a serial number, which matches only within its `scope`."""
    return hash(name) ^ scope if name.isdecimal() else hash(name)


def hashes_of(names: Sequence[str]) -> Hashes:
    """Return the hash of each name, as `hash_of` gives it for the scope 0."""
    return np.fromiter(map(hash, names), np.int64, len(names))


def serial_numbers_in(names: Sequence[str]) -> Mask:
    # One byte a name, which is quicker to make than numpy's own array of the same answers.
    return np.frombuffer(bytes(map(str.isdecimal, names)), np.bool_)


class NameSet:
    """A set of hashed names. Add them all before the first call of `distinct`."""

    def __init__(self) -> None:
        self._added = array("q")
        self._distinct: Hashes | None = None

    def add(self, name: int) -> None:
        self._added.append(name)

    def extend(self, names: Hashes) -> None:
        self._added.frombytes(names.tobytes())

    def distinct(self) -> Hashes:
        """Return the names in ascending order, each once."""
        if self._distinct is None:
            self._distinct = _sorted_without_repeats(np.frombuffer(self._added, np.int64))
            self._added = array("q")
        return self._distinct


class NamedExposure:
    """The exposure that is recorded under each name."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, Size]] = []
        self._columns: list[tuple[Hashes, NDArray[np.int64], int]] = []

    def add(self, name: int, size: Size) -> None:
        self._rows.append((name, size))

    def extend(self, names: Hashes, sizes: NDArray[np.int64], scale: int) -> None:
        self._columns.append((names, sizes, scale))

    def names(self) -> Hashes:
        """Return the names, repeats included."""
        single = np.array([name for name, _ in self._rows], np.int64)
        return np.concatenate([single, *(names for names, _, _ in self._columns)])

    def under(self, wanted: Hashes) -> Fraction:
        """Return the total exposure under these names, which must be in ascending order."""
        total = Fraction(0)
        if not len(wanted):
            return total
        for row in np.flatnonzero(among(np.array([name for name, _ in self._rows], np.int64), wanted)):
            total += self._rows[row][1]
        for names, sizes, scale in self._columns:
            total += Fraction(int(sizes[among(names, wanted)].sum()), scale)
        return total


def _sorted_without_repeats(names: Hashes) -> Hashes:
    """Return each name once, in ascending order. The argument is sorted in place, to save memory."""
    names.sort()
    is_first = np.ones(len(names), np.bool_)
    np.not_equal(names[1:], names[:-1], out=is_first[1:])
    return names if is_first.all() else names[is_first]


def _joined(sets: Iterable[Hashes]) -> Hashes:
    return np.concatenate([NO_NAMES, *sets])


def union(sets: Iterable[Hashes]) -> Hashes:
    return _sorted_without_repeats(_joined(sets))


def repeated(sets: Iterable[Hashes]) -> Hashes:
    """Return the names that come more than once."""
    names = _joined(sets)
    names.sort()
    return _sorted_without_repeats(names[1:][names[1:] == names[:-1]])


def among(names: Hashes, ascending: Hashes) -> Mask:
    """Return, for each of `names`, whether it is in the sorted array `ascending`."""
    found = np.zeros(len(names), np.bool_)
    if len(ascending):
        for start in range(0, len(names), _LOOKED_UP_AT_ONCE):
            part = slice(start, start + _LOOKED_UP_AT_ONCE)
            found[part] = ascending.take(ascending.searchsorted(names[part]), mode="clip") == names[part]
    return found
