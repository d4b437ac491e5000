"""Finds what each file holds, with the readers that a case would use but with no campaign."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from itertools import chain
from pathlib import Path

from assure.common.errors import InputError, Problems
from assure.common.streams import Progress
from assure.common.text import folded
from assure.evidence.layouts.exit_status import read_status
from assure.evidence.readers import delimited, formats, jsonl, runlog, unsupported, workbook
from assure.evidence.readers.nested import documents
from assure.evidence.readers.nested.survey import RecordPath
from assure.evidence.readers.records import Settings
from assure.evidence.readers.source import Source, opened
from assure.evidence.readers.xml_stream import root_of
from assure.inspection.catalogue import BlindSpot, Recipe, blind_spots, recipes
from assure.inspection.columns import Columns
from assure.inspection.unjudged import demands_in_log, show_delimited, show_tests, show_workbook

_LONGEST_STATUS = 100
_EXIT_STATUS = re.compile(r"(?i)(-?[0-9]{1,10}|true|false)\s*")
_TWO_LINES_OF_JSON = re.compile(r"\{.*\}[ \t]*\n\s*[{#]")


class Kind(Enum):
    TABLE = "table"
    # A test runner's own format, which needs no settings.
    TESTS = "tests"
    RUN_LOG = "run log"
    EXIT_STATUS = "exit status"


@dataclass(frozen=True)
class Choices:
    """What the user has said about the files on the command line."""

    records: str | None = None
    encoding: str | None = None


@dataclass
class Contents:
    """What some files with one layout hold together. One campaign can read them all."""

    kind: Kind
    format: str
    # The first of the files. It is closed, and serves only to word a message.
    source: Source
    sheet: str | None = None
    records: str | None = None
    recipe: Recipe | None = None
    # The fields that the first file's records have, where these are known before it is read.
    fields: frozenset[str] = frozenset()
    files: list[str] = field(default_factory=list)
    columns: Columns = field(default_factory=Columns)
    # Every path at which records may lie, with the number of them in all the files.
    paths: dict[str, RecordPath] = field(default_factory=dict)
    # The refusal that a campaign without `records` would get, if it names a format that is known and not read.
    known_refusal: str | None = None
    notes: list[str] = field(default_factory=list)
    # The blind spots of the tools whose signs the files show.
    signed: dict[BlindSpot, None] = field(default_factory=dict)

    def can_join(self, other: "Contents") -> bool:
        """Whether one campaign can read both. A JSON record may have extra fields, as when it has failed."""
        ours, theirs = ((each.kind, each.format, each.sheet, each.records, each.recipe) for each in (self, other))
        if self.records or self.format == jsonl.NAME:
            return ours == theirs and bool(self.recipe or self.fields <= other.fields or other.fields <= self.fields)
        return ours == theirs and self.fields == other.fields

    def add_paths(self, paths: Iterable[RecordPath]) -> None:
        for found in paths:
            if known := self.paths.get(found.path):
                fields = tuple(dict.fromkeys(known.fields + found.fields))
                found = RecordPath(found.path, known.count + found.count, known.is_list or found.is_list, fields)
            self.paths[found.path] = found


def contents_of(paths: Sequence[str], choices: Choices, progress: Progress | None = None) -> list[Contents]:
    """Read the files, and group those that are alike.

    If one cannot be read, all are refused: a draft without it might leave out the run that failed.
    """
    reader, problems = _Reader(choices), Problems()
    # The shell's * also matches the lock file of a workbook that is open.
    wanted = [path for path in paths if not os.path.basename(path).startswith("~$")] or paths
    for name, shown in {_from_here(path): path for path in wanted}.items():
        with problems.gathered():
            _refuse_unreadable(Path(shown))
            with opened(Path(shown), name, shown, choices.encoding, progress) as source:
                reader.read(source)
    problems.raise_any()
    return reader.groups


def _from_here(path: str) -> str:
    """Return the path as a case in the current folder would give it. On Windows, another drive has no such path."""
    with suppress(ValueError):
        path = os.path.relpath(path)
    return Path(path).as_posix()


def _refuse_unreadable(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Name the files in it, as in {path / '*.json'}.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not a regular file. Save the results in a file, and name that file.")
    for recipe in recipes().values():
        if remedy := recipe.other_outputs.get(path.suffix.lower().removeprefix(".")):
            raise InputError(f"{path}: has the ending of a log of {recipe.tool} that is not read as it is. {remedy}")


def _recipe_for(headings: Iterable[str]) -> Recipe | None:
    listed = list(headings)
    return next((recipe for recipe in recipes().values() if recipe.match(listed) is not None), None)


def _is_json_lines(source: Source) -> bool:
    """Whether the file has an object on each line, and is not one document."""
    is_named_so = source.extension in jsonl.EXTENSIONS and jsonl.recognises(source)
    return is_named_so or bool(_TWO_LINES_OF_JSON.match(source.opening()))


class _Reader:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.groups: list[Contents] = []

    def read(self, source: Source) -> None:
        # With `records`, only a file that no campaign could read is refused here.
        is_workbook = formats.format_of(source, Settings(records=".")) is workbook
        source.refuses_holes = True
        if not is_workbook and len(source.start) < _LONGEST_STATUS and _EXIT_STATUS.fullmatch(source.opening()):
            group = self._group(Contents(Kind.EXIT_STATUS, "an exit status", source))
            group.columns.add_records([{"status": read_status(source)}])
        elif runlog.recognises(source):
            self._group(Contents(Kind.RUN_LOG, "a run log", source)).columns.add_records(demands_in_log(source))
        elif not is_workbook and documents.syntax_of(source):
            self._read_json_or_xml(source)
        elif self.choices.records:
            raise source.error(None, "is not JSON or XML, so --records does not apply. Inspect it without that option.")
        elif is_workbook:
            show_workbook(source, partial(self._columns_of_table, source, workbook.NAME))
        else:
            self._read_other_text(source)

    def _read_other_text(self, source: Source) -> None:
        reader = formats.format_of(source, Settings())
        if reader is delimited and source.extension == "json" and source.opening():
            unsupported.refuse_known_text(source)
            raise source.error(1, "does not start as JSON. If other text stands before the JSON, remove that text.")
        if reader is delimited:
            show_delimited(source, partial(self._columns_of_table, source, delimited.NAME))
        elif reader is jsonl:
            self._read_json_lines(source)
        else:
            self._read_tests(source, reader)

    def _group(self, new: Contents) -> Contents:
        group = next((group for group in self.groups if group.can_join(new)), new)
        if group is new:
            self.groups.append(new)
        group.files.append(new.source.name)
        return group

    def _columns_of_table(self, source: Source, name: str, headings: list[str], sheet: str | None) -> Columns:
        fields = frozenset(map(folded, headings))
        new = Contents(Kind.TABLE, name, source, sheet, recipe=_recipe_for(headings), fields=fields)
        return self._group(new).columns

    def _read_json_or_xml(self, source: Source) -> None:
        refusal = unsupported.about_document(source, root_of(source))
        reader = None if refusal else formats.format_of(source, Settings())
        if self.choices.records or reader is None:
            self._read_document(source, refusal)
        elif reader not in formats.TABLES and reader.recognises(source):
            self._read_tests(source, reader)
        elif _is_json_lines(source) or source.extension in delimited.EXTENSIONS:
            self._read_other_text(source)
        else:
            self._read_document(source, None)

    def _read_json_lines(self, source: Source) -> None:
        with documents.nesting_refused(source):
            objects = jsonl.objects_in(source)
            if (first := next(objects, None)) is None:
                raise source.error(1, "the file is empty, or holds only comments. Copy it again from its source.")
            recipe = _recipe_for(first)
            group = self._group(Contents(Kind.TABLE, jsonl.NAME, source, recipe=recipe, fields=frozenset(first)))
            group.columns.add_records(chain([first], objects))

    def _read_document(self, source: Source, refusal: str | None) -> None:
        syntax, paths = documents.syntax_of(source) or "", documents.survey(source)
        chosen, recipe = self._choose_records(source, paths)
        fields = frozenset(name for each in paths if each.path == chosen for name in each.fields)
        group = self._group(Contents(Kind.TABLE, syntax, source, records=chosen, recipe=recipe, fields=fields))
        group.add_paths(paths)
        group.known_refusal = group.known_refusal or refusal
        with documents.nesting_refused(source):
            group.columns.add_records(record for _, record in documents.records_at(source.from_the_start(), chosen))

    def _choose_records(self, source: Source, paths: list[RecordPath]) -> tuple[str, Recipe | None]:
        """Return the path that the user gave, or else a recipe's, or else the likeliest."""
        stated, filled = self.choices.records, [each for each in paths if each.count]
        for recipe in recipes().values():
            for each in filled:
                if each.path == recipe.records == (stated or each.path) and recipe.match(each.fields) is not None:
                    return each.path, recipe
        if not (stated or filled):
            raise source.error(None, "holds no records. If the run was cut short, run it again.")
        chosen = stated or filled[0].path
        return chosen, _recipe_for(name for each in filled if each.path == chosen for name in each.fields)

    def _read_tests(self, source: Source, reader: formats.Format) -> None:
        group = self._group(Contents(Kind.TESTS, reader.NAME, source))
        for spot in blind_spots():
            if any(sign in source.opening() for sign in spot.signs):
                group.signed[spot] = None
        show_tests(source, group.columns, group.notes)
