"""Reads any JSON or XML file as a table, whose rows are the records at the path under `records`."""

from collections.abc import Iterator
from typing import Self

from assure.common.garbage_collection import garbage_collection_paused
from assure.evidence.readers.nested import documents
from assure.evidence.readers.nested.object_table import ObjectTable
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.values import OWN_VALUE, Fields, FoundRecord
from assure.evidence.readers.records import RowKind, Settings, Sink
from assure.evidence.readers.source import Source

NAME = "JSON or XML"
EXTENSIONS = ()
HOLDS_EXPOSURE = True
# Records are passed on together once they fill this many characters of the file.
_BLOCK = 1 << 17


class _SharedLine(int):
    """A line that holds several records, as in JSON with no line ends. Messages then give the record's number too."""

    record: int

    def __new__(cls, line: int, record: int) -> Self:
        shared = super().__new__(cls, line)
        shared.record = record
        return shared

    def __str__(self) -> str:
        return f"{int(self)} (record {self.record})"


def recognises(source: Source) -> bool:
    return documents.syntax_of(source) is not None


@garbage_collection_paused()
def read(source: Source, settings: Settings, sink: Sink) -> None:
    table = ObjectTable(source, settings, sink)
    found = documents.records_at(source, settings.records or OWN_VALUE, may_be_empty=settings.row_kind is RowKind.EVENT)
    with documents.nesting_refused(source):
        for block in _blocks(source, found):
            for stretch in table.stretches(block):
                table.add(*stretch)
    table.finish()


def _blocks(source: Source, found: Iterator[FoundRecord]) -> Iterator[RecordBlock]:
    records: list[Fields] = []
    lines: list[int] = []
    block_end = _BLOCK
    for number, (line, record) in enumerate(found, 1):
        is_shared = bool(lines) and lines[-1] == line
        if is_shared and not isinstance(lines[-1], _SharedLine):
            lines[-1] = _SharedLine(line, number - 1)
        if records and source.characters_read > block_end:
            yield RecordBlock(records, lines)
            records, lines, block_end = [], [], source.characters_read + _BLOCK
        records.append(record)
        lines.append(_SharedLine(line, number) if is_shared else line)
    if records:
        yield RecordBlock(records, lines)
