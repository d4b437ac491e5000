"""Paths such as `phases.outcome` or `infractions.*`, and the values that they lead to within a record."""

from functools import lru_cache
from typing import Any

from assure.common.text import folded
from assure.evidence.readers.nested.values import OWN_VALUE, Element, Fields
from assure.evidence.readers.tables.rows import MISSING

ANY_NAME = "*"
ANY_ATTRIBUTE = "@*"
# The names of a path, in the form in which headings are compared.
Names = tuple[str, ...]


def names_in(path: str) -> Names:
    """Return the names of a path. The path `.` has none."""
    return () if path.strip() == OWN_VALUE else names_of_key(path)


@lru_cache(maxsize=10_000)
def names_of_key(key: str) -> Names:
    """Return the names that a path must have to reach this key, which may itself hold dots."""
    return tuple(map(folded, key.split(".")))


def values_at(record: Fields, path: str) -> list[Any]:
    """Return each value at the end of a path, with `MISSING` for each item on the way that lacks the next name.

    A list at the end of the path is one value. The result is empty if the path leads only into empty lists or objects.
    """
    names = names_in(path)
    if not names:
        return [record.get(OWN_VALUE, MISSING)]
    found: list[Any] = []
    _gather(record, names, found)
    return found


def _gather(value: Any, names: Names, found: list[Any]) -> None:
    if not names:
        found.append(value)
    elif isinstance(value, list):
        for item in value:
            _gather(item, names, found)
    elif not isinstance(value, dict):
        found.append(MISSING)
    else:
        keys, used = keys_for(tuple(value), names, isinstance(value, Element))
        for key in keys:
            _gather(value[key], names[used:], found)
        if not used:
            found.append(MISSING)


@lru_cache(maxsize=1000)
def keys_for(keys: tuple[str, ...], names: Names, is_xml: bool) -> tuple[tuple[str, ...], int]:
    """Return the keys that the start of a path leads to, and how many of its names they use up.

    A key that really holds a dot wins over a path through an inner object.
    """
    fitting = {key: len(own) for key in keys if names[: len(own := names_of_key(key))] == own}
    most = max(fitting.values(), default=0)
    if most <= 1 and names[0] == ANY_NAME:
        return tuple(key for key in keys if not (is_xml and key.startswith(("@", OWN_VALUE)))), 1
    if is_xml and names[0] == ANY_ATTRIBUTE:
        return tuple(key for key in keys if key.startswith("@")), 1
    return tuple(key for key, used in fitting.items() if used == most), most
