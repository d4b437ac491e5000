"""Finds the records of a JSON document, holding one of them at a time."""

from collections.abc import Iterator
from typing import Any

from assure.common import strict_json
from assure.evidence.readers.json_stream import JsonStream
from assure.evidence.readers.nested.paths import ANY_NAME
from assure.evidence.readers.nested.record_path import Position, RecordSearch
from assure.evidence.readers.nested.values import OWN_VALUE, FoundRecord
from assure.evidence.readers.tables.rows import NumericCell

# Decimals are kept as they were written, so that limits and sums are exact.
_DECODER = strict_json.decoder(parse_float=NumericCell)


def json_records(search: RecordSearch) -> Iterator[FoundRecord]:
    stream = JsonStream(search.source, _DECODER)
    while stream.peek():
        line = stream.line
        stream.expect_document()
        yield from _records_under(stream, search, search.start)
        search.end_document(line)


def _records_under(stream: JsonStream, search: RecordSearch, position: Position) -> Iterator[FoundRecord]:
    opener = stream.peek()
    if not position.names_left:
        search.arrive(position, stream.line)
        # Some languages write an empty list as null.
        if opener == "n" and position.keys[-1:] != (ANY_NAME,):
            stream.skip()
        else:
            yield from (found for found in _records_here(stream) if search.takes(position, *found))
    elif opener == "[":
        for _ in stream.each_item():
            yield from _records_under(stream, search, position)
    elif opener == "{":
        for key in stream.keys():  # noqa: SIM118
            if further := position.after(key):
                yield from _records_under(stream, search, further)
            else:
                stream.skip()
    else:
        stream.skip()


def _records_here(stream: JsonStream) -> Iterator[FoundRecord]:
    if stream.peek() != "[":
        yield stream.line, _as_fields(stream.value())
        return
    for _ in stream.each_item():
        if stream.peek() == "{":
            yield stream.line, stream.value()
        else:
            yield from _records_here(stream)


def _as_fields(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {OWN_VALUE: value}
