"""Matches the names that a campaign gives to the headings of a table."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import lru_cache

from assure.common.text import folded, one_line
from assure.evidence.readers.records import Settings


def label_of(header: Sequence[str], column: int) -> str:
    """Return a column's heading. One that has none is known by its place, as in 'column 3'."""
    return header[column].strip() or f"column {column + 1}"


def headed(header: Sequence[str], name: str) -> list[int]:
    """Return the columns that have this heading, whatever its letter case."""
    wanted = folded(name)
    return [column for column in range(len(header)) if folded(label_of(header, column)) == wanted]


def headed_for_a_test(header: Sequence[str], name: str) -> list[int]:
    """As `headed`, but T and t may be two measurements, and a header may be written as a comment."""
    found = headed(header, name) or headed([text.lstrip("# ") for text in header], name)
    return [column for column in found if header[column].strip() == name] or found


def is_ignored(heading: str, settings: Settings) -> bool:
    return _matches_any(heading, tuple(settings.columns.ignore), settings.ignore_has_wildcards)


@lru_cache(maxsize=10_000)
def _matches_any(heading: str, entries: tuple[str, ...], has_wildcards: bool) -> bool:
    if not has_wildcards:
        return folded(heading) in map(folded, entries)
    # Of fnmatch's special characters, only * is a wildcard here.
    return any(fnmatchcase(folded(heading), re.sub(r"[?\[]", r"[\g<0>]", folded(entry))) for entry in entries)


def leads_into(path: str, heading: str) -> bool:
    """Whether a path starts at the top-level field with this heading."""
    if f"{folded(path)}.".startswith(f"{folded(heading)}."):
        return True
    first = path.partition(".")[0].strip()
    return first == ("@*" if heading.startswith("@") else "*")


def filled(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def in_a_message(headings: Sequence[str]) -> str:
    return one_line(", ".join(filter(str.strip, headings)), 300)
