"""JSON Lines: each object is a row of a table, and its keys are the headings."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress

from assure.common.errors import InputError
from assure.common.garbage_collection import garbage_collection_paused
from assure.evidence.readers.nested.object_table import ObjectTable, Stretch
from assure.evidence.readers.nested.repeated_keys import refuse_repeated_keys
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.rows import NumericCell
from assure.evidence.readers.unsupported import NAME_THE_RECORDS

NAME = "JSON Lines"
EXTENSIONS = ("jsonl", "ndjson")
HOLDS_EXPOSURE = True
_IF_A_DOCUMENT = f"If the file is one JSON document that holds the records, {NAME_THE_RECORDS}"


def recognises(source: Source) -> bool:
    return source.opening().startswith("{")


@garbage_collection_paused()
def read(source: Source, settings: Settings, sink: Sink) -> None:
    reader, line = _Reader(source, settings, sink), 1
    for block in source.whole_lines():
        try:
            reader.add(block, line)
        except RecursionError:
            raise source.error(line, "a line from here on is nested too deeply. Write flat objects.") from None
        line += block.count("\n")
    if not reader.has_records:
        raise source.error(
            1, "the file is empty, or holds only comments. Copy it again; if it is a run log, resume its run."
        )
    reader.table.finish()


def objects_in(source: Source) -> Iterator[Fields]:
    """Yield each line's object, without judging it."""
    parser, line = _Parser(source, str), 1
    for block in source.whole_lines():
        yield from parser.parse(block, line)[1]
        line += block.count("\n")


class _Reader:
    def __init__(self, source: Source, settings: Settings, sink: Sink) -> None:
        self.source, self.settings = source, settings
        self.table = ObjectTable(source, settings, sink)
        self.has_records = False
        # Decimals are kept as they were written, so that sums are exact and a version 1.10 stays 1.10. Marking them
        # as numbers takes time, and matters only to a count such as 46.000, which would be ambiguous in quotes.
        self.parser = _Parser(source, NumericCell if settings.columns.count else str)

    def add(self, block: str, first_line: int) -> None:
        lines, objects = self.parser.parse(block, first_line)
        try:
            stretches = self.table.stretches(objects, lines)
        except InputError as error:
            if self.has_records or len(objects) > 1 or not _may_hold_records(objects[0]):
                raise
            raise InputError(f"{error} {_IF_A_DOCUMENT}") from None
        refuse_repeated_keys(self.source, block, lines, objects, self.deciding_paths(stretches))
        is_flat = block.count("{") == len(objects)
        for stretch in stretches:
            self.table.add(*stretch, is_flat=is_flat)
            self.has_records = True

    def deciding_paths(self, stretches: list[Stretch]) -> set[str]:
        """Return the keys and paths that can change the counts."""
        paths = set(self.settings.named_columns) - {self.settings.columns.name}
        for layout in {layout for layout, _, _ in stretches}:
            # A name is often the key of some inner object too, and a second one could hide no failure.
            columns = {*layout.counted_columns, *layout.mark_columns} - {layout.name}
            paths.update(layout.header[column] for column in columns if column is not None)
        return paths


class _Parser:
    def __init__(self, source: Source, as_written: type[str]) -> None:
        import msgspec

        self.source = source
        self.quick_decoder = msgspec.json.Decoder(Fields, float_hook=as_written)
        # This one says what is wrong with a line, and takes the NaN that Python writes.
        self.decoder = json.JSONDecoder(parse_float=as_written)

    def parse(self, block: str, first_line: int) -> tuple[Sequence[int], list[Fields]]:
        if objects := self.parsed_at_once(block):
            return range(first_line, first_line + len(objects)), objects
        return self.parsed_one_by_one(block, first_line)

    def parsed_at_once(self, block: str) -> list[Fields]:
        """Parse a block in one step, which is quick. Return nothing unless each line is one object."""
        count = block.count("\n") + (not block.endswith("\n"))
        if block.startswith("{") and block.count("}\n{") == count - 1:
            with suppress(ValueError, RecursionError):
                objects = self.quick_decoder.decode_lines(block)
                if len(objects) == count:
                    return objects
        return []

    def parsed_one_by_one(self, block: str, first_line: int) -> tuple[list[int], list[Fields]]:
        lines, objects = [], []
        for line, text in enumerate(block.split("\n"), first_line):
            text = text.strip().lstrip("\ufeff")
            is_comment = text.startswith("#") and "{" not in text
            if text and not is_comment:
                lines.append(line)
                objects.append(self.parsed(text, line, is_last=not block.endswith("\n")))
        return lines, objects

    def parsed(self, text: str, line: int, *, is_last: bool) -> Fields:
        try:
            value = self.decoder.decode(text)
        except RecursionError:
            raise self.source.error(line, "this line is nested too deeply. Write flat objects.") from None
        except json.JSONDecodeError as error:
            raise self.malformed(text, line, error, is_last) from None
        except ValueError:
            raise self.source.error(line, "a number has too many digits. Put it in quotes.") from None
        if not isinstance(value, dict):
            raise self.source.error(line, f"this line is not a JSON object. Write one object a line. {_IF_A_DOCUMENT}")
        return value

    def malformed(self, text: str, line: int, error: json.JSONDecodeError, is_last: bool) -> InputError:
        stops_short = error.pos >= len(text) or error.msg.startswith("Unterminated") or not text.endswith(("}", ","))
        if is_last and text.startswith("{") and stops_short:
            return self.source.error(line, "this line is cut off. Copy the file again.")
        cause = f"this line is not one whole JSON object ({error.msg.removesuffix(' layout')}, column {error.colno})"
        hint = f" {_IF_A_DOCUMENT}" if line == 1 else ""
        return self.source.error(line, f"{cause}. Write one object a line.{hint}")


def _may_hold_records(fields: Fields) -> bool:
    return any(isinstance(value, dict | list) for value in fields.values())
