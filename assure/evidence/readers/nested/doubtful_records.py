"""Refuses a record that would meet a test for an empty or absent field, though nothing shows that it passed."""

from typing import Any

from assure.common.text import quoted
from assure.evidence.readers.nested.paths import is_mentioned, values_at
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.values import OWN_VALUE, Fields, Repeated
from assure.evidence.readers.records import Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.rows import MISSING

# An <error/> in every record is a message that was not needed. These say something by being there.
_MARKERS = ("fail", "failed", "failure", "skip", "skipped")
_IF_IT_IS_A_FAILURE = (
    "If it does, have the tool write a message in it; JUnit XML needs neither `records` nor `pass_if`."
)


class DoubtfulRecords:
    """Checks the records of one file, block by block."""

    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings
        self._absent = [path for path, condition in settings.pass_conditions if condition.absent]
        # Of those paths: the ones that some record lacks, and the line where each first had nothing in it.
        self._lacking: set[str] = set()
        self._bare_lines: dict[str, int] = {}

    def check(self, block: RecordBlock) -> None:
        if not (block.is_uniform and set(block.keys) - {OWN_VALUE}):
            _refuse_without_fields(self.source, block, takes_single_values=OWN_VALUE in self.settings.named_columns)
        if block.is_xml:
            for path in self._absent:
                self._check_absent(block, path)
            for key in block.keys:
                if key.lower() in _MARKERS and not is_mentioned(key, self.settings):
                    self._check_unread_marker(block, key)

    def _check_absent(self, block: RecordBlock, path: str) -> None:
        """Refuse an element with nothing in it, if its name or its absence elsewhere suggests that it is a mark."""
        name = path.rpartition(".")[2].lower()
        if name.startswith("@") or name in ("*", ""):
            return
        for record, line in zip(block.records, block.lines, strict=True):
            elements = _elements_at(record, path)
            if any(each is MISSING for each in elements):
                self._lacking.add(path)
            if _are_bare(elements):
                self._bare_lines.setdefault(path, line)
        if path in self._bare_lines and (path in self._lacking or name in _MARKERS):
            raise self.source.error(
                self._bare_lines[path],
                f"this record has the element {quoted(path)} with nothing in it. It would meet `absent`, though the "
                f"element may say that the test did not pass. {_IF_IT_IS_A_FAILURE} Only if an empty one means that "
                "nothing went wrong, write `{empty: true}` in place of `{absent: true}`.",
            )

    def _check_unread_marker(self, block: RecordBlock, key: str) -> None:
        """A column that is empty throughout needs no mention, so nothing else would show this one."""
        for record, line in zip(block.records, block.lines, strict=True):
            if _are_bare(_elements_at(record, key)):
                raise self.source.error(
                    line,
                    f"this record has the element {quoted(key)} with nothing in it. It is not read, though it may say "
                    f"that the test did not pass. {_IF_IT_IS_A_FAILURE} Only if it changes nothing, list it under "
                    "`ignore` in `columns`.",
                )


def _elements_at(record: Fields, path: str) -> list[Any]:
    return [each for value in values_at(record, path) for each in (value if isinstance(value, Repeated) else [value])]


def _are_bare(elements: list[Any]) -> bool:
    return not any(elements) and any(each is not MISSING for each in elements)


def _refuse_without_fields(source: Source, block: RecordBlock, *, takes_single_values: bool) -> None:
    for record, line in zip(block.records, block.lines, strict=True):
        if not record or record == {OWN_VALUE: None}:
            raise source.error(
                line,
                "this record is empty, so it does not show whether the test passed. If a result was lost here, "
                "run the tests again. If the records are elsewhere, correct `records`.",
            )
        if len(record) == 1 and OWN_VALUE in record and not takes_single_values:
            raise source.error(
                line,
                f"this record is the single value {quoted(record[OWN_VALUE])}, and has no fields. Check the path "
                "under `records`: it enters a list without a `*`. If such a value is a whole record, "
                'name it as the column ".", as in `columns: {outcome: "."}`.',
            )
