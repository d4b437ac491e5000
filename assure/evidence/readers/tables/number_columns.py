"""Reads a whole column of counts or exposure at once, with no rounding."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assure.evidence.readers.records import Size
from assure.evidence.readers.tables.rows import coded

_MOST_DIGITS = 18
_POWERS_OF_TEN = 10 ** np.arange(_MOST_DIGITS + 1, dtype=np.int64)
_NEWLINE, _ZERO, _NINE = b"\n09"


def read_sizes(
    cells: list[str], read_one: Callable[[int], Size], *, vouched: str, whole: bool
) -> tuple[NDArray[Any], int]:
    """Return the cells as integers, and the scale by which each integer is to be divided.

    Plain decimals are read here. Any other cell is left to `read_one`, which is given its row: it knows every form
    of number, and refuses what is not one. `vouched` holds the marks that are known not to separate thousands.
    """
    text = "\n".join(cells) + "\n"
    if " " in text:
        text = "\n".join(map(str.strip, cells)) + "\n"
    is_one_a_line = text.count("\n") == len(cells)
    if is_one_a_line and not whole and (found := _in_scientific_form(text)):
        return found
    if is_one_a_line:
        mark = "," if "," in text and "." not in text else "."
        digits, places, is_unusual = _plain_decimals(text.encode("ascii", "replace"), mark)
        if mark not in vouched:
            is_unusual |= places == 3
        if whole:
            digits, remainder = np.divmod(digits, _POWERS_OF_TEN[places])
            is_unusual |= remainder != 0
            places[:] = 0
    else:
        digits, places, is_unusual = (
            np.zeros(len(cells), np.int64),
            np.zeros(len(cells), np.intp),
            np.ones(len(cells), bool),
        )
    others = {row: Fraction(read_one(row)) for row in np.flatnonzero(is_unusual).tolist()}
    digits[is_unusual] = places[is_unusual] = 0
    return _on_one_scale(digits, places, others)


def multiplied(sizes: NDArray[Any], counts: NDArray[Any]) -> NDArray[Any]:
    """Return the products, as 64-bit integers only if their sum fits."""
    kind = np.int64 if (int(sizes.max()) + 1) * (int(counts.max()) + 1) * len(sizes) < 1 << 63 else object
    products: NDArray[Any] = sizes.astype(kind) * counts.astype(kind)
    return products


def _in_scientific_form(text: str) -> tuple[NDArray[Any], int] | None:
    """Return integers and their scale, if every line is written like 1.2500e-03 and is well within range."""
    first = re.match(r"[0-9]\.([0-9]{1,30})[eE]", text)
    if not first:
        return None
    places = len(first[1])
    if not re.fullmatch(rf"(?:[0-9]\.[0-9]{{{places}}}[eE](?:-[0-5][0-9]|\+0[0-9])\n)++", text):
        return None
    parts = text.lower().replace(".", "").replace("e", "\n").split()
    powers = coded(parts[1::2])
    least = min(0, *map(int, powers.values))
    factors = np.array([10 ** (int(power) - least) for power in powers.values], object)
    sizes, scale = np.array(list(map(int, parts[::2])), object) * factors[powers.codes], 10 ** (places - least)
    return (sizes.astype(np.int64) if sizes.sum() < 1 << 63 else sizes), scale


def _plain_decimals(text: bytes, mark: str) -> tuple[NDArray[np.int64], NDArray[np.intp], NDArray[np.bool_]]:
    """Return each line's digits as one integer, its number of decimal places, and whether it is no plain decimal."""
    characters = np.frombuffer(text, np.uint8)
    is_end, is_mark = characters == _NEWLINE, characters == ord(mark)
    ends, marks = np.flatnonzero(is_end), np.flatnonzero(is_mark)
    starts = np.concatenate(([0], ends[:-1] + 1))
    one_mark_each = len(marks) == len(ends) and (marks >= starts).all() and (marks < ends).all()
    marked = np.arange(len(ends)) if one_mark_each else np.searchsorted(ends, marks)
    places = np.zeros(len(ends), np.intp)
    places[marked] = ends[marked] - marks - 1
    mark_counts = 1 if one_mark_each else np.bincount(marked, minlength=len(ends))
    lengths = ends - starts - mark_counts

    is_unusual = (mark_counts > 1) | (lengths == 0) | (lengths > _MOST_DIGITS)
    if text.translate(None, b"0123456789\n" + mark.encode()):
        is_other = ((characters < _ZERO) | (characters > _NINE)) & ~is_end & ~is_mark
        is_unusual[np.searchsorted(ends, np.flatnonzero(is_other))] = True
    if is_unusual.any():
        lines = text.split(b"\n")
        for row in np.flatnonzero(is_unusual).tolist():
            lines[row] = b"0"
        text = b"\n".join(lines)
        places[is_unusual] = 0
    return np.fromstring(text.translate(None, mark.encode()), np.int64, sep="\n"), places, is_unusual


def _on_one_scale(
    digits: NDArray[np.int64], places: NDArray[np.intp], others: dict[int, Fraction]
) -> tuple[NDArray[Any], int]:
    most_places = int(places.max())
    scale = math.lcm(10**most_places, *{value.denominator for value in others.values()})
    # It is doubled to cover any rounding.
    largest = 2 * max([int((digits / _POWERS_OF_TEN[places]).max()), *map(int, others.values())]) + 1
    kind = np.int64 if largest * scale * len(digits) < 1 << 63 else object
    factors = np.array([scale // 10**place for place in range(most_places + 1)], kind)
    sizes = digits.astype(kind, copy=False) * factors[places]
    for row, value in others.items():
        sizes[row] = value.numerator * (scale // value.denominator)
    return sizes, scale
