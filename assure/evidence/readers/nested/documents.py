"""Any JSON or XML file as a series of records, at the path that the campaign gives under `records`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from assure.common.errors import InputError
from assure.common.text import listed, quoted, shortened
from assure.evidence.readers.nested.json_records import json_records
from assure.evidence.readers.nested.record_path import RecordSearch
from assure.evidence.readers.nested.survey import RecordPath, survey_json, survey_xml
from assure.evidence.readers.nested.values import FoundRecord
from assure.evidence.readers.nested.xml_records import xml_records
from assure.evidence.readers.source import Source

_MOST_PATHS_SHOWN = 10
_OPENS_JSON = re.compile(r'\{|\[\s*([\[\]{"0-9-]|true|false|null|\Z)')


def syntax_of(source: Source) -> Literal["JSON", "XML"] | None:
    """Return what a text file starts as, or None if it is neither. JSON Lines are JSON documents end to end."""
    opening = source.opening().lstrip("\ufeff")
    if opening.startswith("<"):
        return "XML"
    return "JSON" if _OPENS_JSON.match(opening) else None


def survey(source: Source) -> list[RecordPath]:
    """Read a JSON or XML file to its end, and return the paths at which records may lie, with the likeliest first."""
    with nesting_refused(source):
        return survey_xml(source) if syntax_of(source) == "XML" else survey_json(source)


def records_at(source: Source, path: str, *, may_be_empty: bool = False) -> Iterator[FoundRecord]:
    """Yield the records of a JSON or XML file, each with its line. `paths.values_at` looks into one.

    A path that finds no record is refused. If `may_be_empty` is set, an empty list is accepted.
    """
    search, is_xml, is_empty = RecordSearch(source, path), syntax_of(source) == "XML", True
    with nesting_refused(source):
        for found in xml_records(search) if is_xml else json_records(search):
            is_empty = False
            yield found
    if search.has_path and search.line_without_path is not None:
        raise source.error(
            search.line_without_path,
            f"the file holds several documents, and the one that starts here has nothing at {quoted(path)}, the path "
            "under `records`. Its run may have crashed. If it holds no results, give it a file of its own.",
        )
    if not is_empty or (may_be_empty and search.has_path):
        return
    paths = survey(source.from_the_start())
    # XML has no empty list: there is only a root with no children.
    has_no_children = is_xml and all(name.startswith("@") for each in paths for name in each.fields)
    if not (may_be_empty and has_no_children):
        raise _matches_nothing(source, search, paths)


def _matches_nothing(source: Source, search: RecordSearch, paths: list[RecordPath]) -> InputError:
    shown = [f"{quoted(each.path)} ({each.count:,} record{'s' * (each.count != 1)})" for each in paths if each.count]
    others = f"The file has these paths: {listed(shortened(shown, _MOST_PATHS_SHOWN))}. " if shown else ""
    if search.has_path:
        cause = f"the path {quoted(search.path)} under `records` leads only to an empty list. {others}"
        remedy = "If the run was cut short, run it again. If the records are elsewhere, correct `records`."
        return source.error(1, cause + remedy)
    hint = " In XML, a path starts below the root element." if syntax_of(source) == "XML" else ""
    return source.error(
        1,
        f"the path {quoted(search.path)} under `records` matches nothing. {others}"
        f"Give the path at which each record is one whole test, and not a step of one.{hint} "
        "`assure inspect FILE` shows what each path holds.",
    )


@contextmanager
def nesting_refused(source: Source) -> Iterator[None]:
    """Turn Python's own limit on nesting into a refusal."""
    try:
        yield
    except RecursionError:
        raise source.error(None, "a value is nested too deeply. Flatten it.") from None
