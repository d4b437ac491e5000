"""JSON Lines: each object is a row of a table, and its keys are the headings."""

from collections.abc import Iterator

from assure.common.errors import InputError
from assure.common.garbage_collection import garbage_collection_paused
from assure.common.text import folded
from assure.evidence.readers.nested.line_parser import IF_A_DOCUMENT, LineParser
from assure.evidence.readers.nested.object_table import ObjectTable, Stretch
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.repeated_keys import occurrences, refuse_repeated_keys
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.rows import NumericCell

NAME = "JSON Lines"
EXTENSIONS = ("jsonl", "ndjson")
HOLDS_EXPOSURE = True
# Some work is done once for each block of lines, and would weigh on the few hundred in a block of the file.
_SHORTEST_BLOCK = 180_000


def recognises(source: Source) -> bool:
    return source.opening().startswith("{")


@garbage_collection_paused()
def read(source: Source, settings: Settings, sink: Sink) -> None:
    # Decimals are kept as they were written, so that sums are exact and a version 1.10 stays 1.10. Marking them
    # as numbers takes time, and matters only to a count such as 46.000, which would be ambiguous in quotes.
    parser = LineParser(source, NumericCell if settings.columns.count else str, settings.named_columns)
    table, has_records = ObjectTable(source, settings, sink), False
    for text in _long_blocks(source):
        if block := parser.parse(text):
            try:
                _add(table, text, block, is_first=not has_records)
            except RecursionError:
                cause = "a line from here on is nested too deeply."
                raise source.error(block.lines[0], f"{cause} Write flat objects.") from None
            has_records = True
    if not has_records:
        raise source.error(
            1, "the file is empty, or holds only comments. Copy it again; if it is a run log, resume its run."
        )
    table.finish()


def objects_in(source: Source) -> Iterator[Fields]:
    """Yield each line's object, without judging it."""
    parser = LineParser(source, str)
    for text in source.whole_lines():
        yield from parser.parse(text).records


def _long_blocks(source: Source) -> Iterator[str]:
    held = ""
    for text in source.whole_lines(IF_A_DOCUMENT):
        held += text
        if len(held) >= _SHORTEST_BLOCK:
            yield held
            held = ""
    if held:
        yield held


def _add(table: ObjectTable, text: str, block: RecordBlock, *, is_first: bool) -> None:
    try:
        stretches = table.stretches(block)
    except InputError as error:
        if is_first and len(block) == 1 and any(isinstance(value, dict | list) for value in block[0].values()):
            raise InputError(f"{error} {IF_A_DOCUMENT}") from None
        raise
    refuse_repeated_keys(table.source, text, block, _deciding_paths(stretches))
    is_flat = occurrences("{", text.encode()) == len(block)
    for layout, records in stretches:
        table.add(layout, records, is_flat=is_flat)


def _deciding_paths(stretches: list[Stretch]) -> set[str]:
    """Return the keys and paths that can change the counts, with each key in every spelling that it has here."""
    paths: set[str] = set()
    for layout in {layout for layout, _ in stretches}:
        tested = {column for each in layout.pass_if + layout.only for column in each.columns}
        # A second name could hide no failure.
        columns = {*layout.counted_columns, *layout.mark_columns} - ({layout.name} - tested)
        headings = {folded(layout.header[column]) for column in columns}
        paths.update(heading for heading in layout.header if folded(heading) in headings)
    return paths
