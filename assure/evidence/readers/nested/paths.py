"""Paths such as `phases.outcome` or `infractions.*`, and the values that they lead to within a record."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from assure.common.text import folded
from assure.evidence.readers.nested.values import OWN_VALUE, Element, Fields
from assure.evidence.readers.records import Settings
from assure.evidence.readers.tables.headings import is_ignored, leads_into
from assure.evidence.readers.tables.rows import MISSING, NestedCell

ANY_NAME = "*"
ANY_ATTRIBUTE = "@*"
_MOST_NAMES_SHOWN = 10
Names = tuple[str, ...]


def names_in(path: str) -> Names:
    """Return the names of a path. The path `.` has none."""
    return () if path.strip() == OWN_VALUE else tuple(path.split("."))


@lru_cache(maxsize=10_000)
def names_used_by(key: str, names: Names) -> int:
    """Return how many of the first names spell this key, as headings are compared; 0 if they do not spell it.

    It is more than one for a key that holds a dot.
    """
    parts = key.split(".")
    return len(parts) if list(map(folded, parts)) == list(map(folded, names[: len(parts)])) else 0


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


def starts_in(keys: tuple[str, ...], path: str) -> bool:
    """Whether a record of JSON with these top-level keys has the start of a path."""
    names = names_in(path)
    return bool(names and keys_for(keys, names, False)[0])


def is_mentioned(key: str, settings: Settings) -> bool:
    """Whether the campaign ignores a top-level field, or names it or a path into it."""
    return is_ignored(key, settings) or any(leads_into(path, key) for path in settings.named_columns)


def paths_in(records: Iterable[Fields]) -> list[str]:
    """Return the paths to the innermost values of some records, with the shortest first."""
    found = dict.fromkeys(keys for record in records for keys in _innermost(record, ()))
    return [".".join(keys) or OWN_VALUE for keys in sorted(found, key=len)]


def _innermost(value: Any, keys: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    if len(keys) >= _MOST_NAMES_SHOWN:
        yield keys
    elif value and isinstance(value, list):
        # The items of a list within a list are left out, so that no depth of nesting is too great.
        for item in value:
            yield from _innermost(None if isinstance(item, list) else item, keys)
    elif value and isinstance(value, dict):
        for key, inner in value.items():
            yield from _innermost(inner, keys if key == OWN_VALUE else (*keys, key))
    else:
        yield keys


def _gather(value: Any, names: Names, found: list[Any]) -> None:
    if not names:
        found.append(value)
    elif names == (ANY_NAME,) and not (value and isinstance(value, dict | list)):
        # Under `errors.*`, an empty object shows that the path is right, and a message in its place is not empty.
        found.append(NestedCell(value) if value and str(value).strip() else "")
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

    A key that really holds a dot wins over a path through an inner object. Then one that is spelt exactly wins.
    """
    most = max((names_used_by(key, names) for key in keys), default=0)
    if most <= 1 and names[0] == ANY_NAME:
        return tuple(key for key in keys if not (is_xml and key.startswith(("@", OWN_VALUE)))), 1
    if is_xml and names[0] == ANY_ATTRIBUTE:
        return tuple(key for key in keys if key.startswith("@")), 1
    if most and (exact := ".".join(names[:most])) in keys:
        return (exact,), most
    return tuple(key for key in keys if most and names_used_by(key, names) == most), most
