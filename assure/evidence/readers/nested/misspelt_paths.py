"""Finds the campaign's paths that no record of a file has, and shows the paths that the records do have."""

import re

from assure.common.text import one_line, quoted
from assure.evidence.readers.nested.cells import path_cells
from assure.evidence.readers.nested.paths import paths_in
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.records import RowKind, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.rows import MISSING, is_there

_MOST_EXAMPLES = 20
# How other tools' paths name the items of a list, as in steps[0].error or steps.*.error, and the record itself.
_OF_OTHER_TOOLS = re.compile(r"\[[^\]]*\]|\.(\*|[0-9]+)(?=\.)|^[$/]?[./]")


class MisspeltPaths:
    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings
        self.roles = [path for _, path in settings.columns if isinstance(path, str)]
        # The paths that no record has had so far.
        self.unseen = settings.named_columns
        # A misspelling under `absent` would pass every record. These are its likely corrections that records have.
        self._corrections: dict[str, str] = {}
        self._absent = [path for path, condition in settings.pass_conditions if condition.absent]
        self._examples: list[Fields] = []
        self._first_line = 1

    def look_in(self, records: RecordBlock) -> None:
        if not self._examples:
            self._examples, self._first_line = records[:_MOST_EXAMPLES], records.lines[0]
        self.unseen = [path for path in self.unseen if not _occurs(path, records)]
        for path in self._absent:
            if path in self.unseen and path not in self._corrections:
                for spelling in self._other_spellings(path, is_xml=records.is_xml):
                    if _occurs(spelling, records):
                        self._corrections[path] = spelling

    def _other_spellings(self, path: str, *, is_xml: bool) -> list[str]:
        plain = _OF_OTHER_TOOLS.sub("", path).replace("/", ".")
        spellings = [plain, plain.removeprefix(f"{self.settings.records}.")]
        if is_xml:
            plain = re.sub(r"[^.@]*:", "", plain)
            start, dot, last = plain.rpartition(".")
            spellings += [plain, start + dot + (last[1:] if last.startswith("@") else "@" + last)]
        # Someone who tests both spellings has thought of it.
        return [each for each in dict.fromkeys(spellings) if each not in self.settings.named_columns]

    def refuse_columns(self) -> None:
        """Refuse a path under `columns` that no record has had."""
        lacking = [path for path in self.roles if path in self.unseen]
        if lacking and self._examples and self.settings.row_kind is RowKind.RESULT:
            raise self.source.error(
                self._first_line,
                f"needs one column headed {quoted(lacking[0])}, but has: {self._found}. Correct `columns`.",
            )

    def refuse_absent(self) -> None:
        for path, correction in self._corrections.items():
            if path in self.unseen:
                raise self.source.error(
                    self._first_line,
                    f"no record has the path {quoted(path)}, so its test under `pass_if` would pass every record. "
                    f"But some records have {quoted(correction)}. Write that path in its place.",
                )

    def hint_for(self, message: str) -> str:
        """Return what to add to a refusal that names a path which no record has had; "" for any other refusal."""
        path = next((path for path in self.unseen if quoted(path) in message), None)
        if path is None:
            return ""
        return (
            f"\nBut first check the spelling of {quoted(path)}, because no record so far has it. "
            f"The first records have: {self._found}."
        )

    @property
    def _found(self) -> str:
        return one_line(", ".join(paths_in(self._examples)), 300)


def _occurs(path: str, records: RecordBlock) -> bool:
    cells = path_cells(records, path)
    return set(map(type, cells)) != {type(MISSING)} and any(map(is_there, cells))
