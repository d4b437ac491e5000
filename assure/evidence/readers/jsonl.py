"""JSON Lines: each object is a row of a table, and its keys are the headings."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, groupby, repeat
from typing import Any

from assure.common.errors import InputError
from assure.common.garbage_collection import garbage_collection_paused
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.rows import NumericCell, RowBlock
from assure.evidence.readers.tables.table import Table

NAME = "JSON Lines"
EXTENSIONS = ("jsonl", "ndjson")
HOLDS_EXPOSURE = True
_MOST_LAYOUTS = 1000

Object = dict[str, Any]
Keys = tuple[str, ...]
# It gives each object as a tuple of pairs, so that a repeated key cannot win silently.
_AS_WRITTEN = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=tuple)


def recognises(source: Source) -> bool:
    return source.opening().startswith("{")


@garbage_collection_paused()
def read(source: Source, settings: Settings, sink: Sink) -> None:
    reader, line = _Reader(source, settings, sink), 1
    for block in source.whole_lines():
        reader.add(block, line)
        line += block.count("\n")
    if not reader.layouts:
        raise source.error(
            1, "the file is empty, or holds only comments. Copy it again; if it is a run log, resume its run."
        )
    reader.table.finish()


class _Reader:
    def __init__(self, source: Source, settings: Settings, sink: Sink) -> None:
        import msgspec

        self.source = source
        self.table = Table(source, settings, sink, has_comments=False)
        self.layouts: dict[Keys, Layout] = {}
        self.name_keys: set[str] = set()
        # Keys such as `flaky`, which can change an outcome.
        self.mark_keys: set[str] = set()
        # Decimals are kept as they were written, so that sums are exact and a version 1.10 stays 1.10. Marking them
        # as numbers takes time, and matters only to a count such as 46.000, which would be ambiguous in quotes.
        as_written = NumericCell if settings.columns.count else str
        self.quick_decoder = msgspec.json.Decoder(Object, float_hook=as_written)
        # This one says what is wrong with a line, and takes the NaN that Python writes.
        self.decoder = json.JSONDecoder(parse_float=as_written)

    def add(self, block: str, first_line: int) -> None:
        objects = self.parsed_at_once(block)
        lines: Sequence[int] = range(first_line, first_line + len(objects))
        if not objects:
            lines, objects = self.parsed_one_by_one(block, first_line)
        keys = list(map(tuple, objects))
        # The keys that the counts are taken from may differ from line to line.
        counted_keys = {each: self.counted_keys(each, lines[keys.index(each)]) for each in dict.fromkeys(keys)}
        self.check_repeated_keys(block, lines, objects, set(counted_keys.values()))
        if len(set(counted_keys.values())) == 1:
            self.add_alike(objects, lines, list(counted_keys))
            return
        start = 0
        for _, run in groupby(keys, counted_keys.__getitem__):
            alike = list(run)
            end = start + len(alike)
            self.add_alike(objects[start:end], lines[start:end], alike)
            start = end

    def add_alike(self, objects: list[Object], lines: Sequence[int], keys: list[Keys]) -> None:
        header = tuple(dict.fromkeys(chain.from_iterable(keys)))
        rows = RowBlock(lines, len(header), lambda column: _column(objects, header[column]))
        layout = self.layout(header, lines[0])
        if "events" in header and layout.size is None:
            rows.details = objects
        self.table.add(layout, rows)

    def layout(self, keys: Keys, line: int) -> Layout:
        if keys not in self.layouts:
            if len(self.layouts) > _MOST_LAYOUTS:
                self.layouts.clear()
            self.layouts[keys] = self.table.layout_of(keys, line)
        return self.layouts[keys]

    def counted_keys(self, keys: Keys, line: int) -> Keys:
        layout = self.layout(keys, line)
        if layout.name is not None:
            self.name_keys.add(keys[layout.name])
        self.mark_keys.update(keys[column] for column in layout.mark_columns)
        return tuple(keys[column] for column in layout.counted_columns)

    def check_repeated_keys(
        self, block: str, lines: Sequence[int], objects: list[Object], counted_keys: set[Keys]
    ) -> None:
        """Refuse an object that repeats a key which affects the counts.

        Parsing again is slow, so it is done only if such a key stands in the text more often than objects hold it.
        """
        keys = set(chain.from_iterable(counted_keys))
        held_by_all = keys if len(counted_keys) == 1 else set()
        # A name is often the key of some inner object too, and a second one could hide no failure.
        keys = (keys | self.mark_keys) - self.name_keys
        in_doubt = _may_hold_escaped(block, keys)
        for key in keys:
            holders = len(objects) if key in held_by_all else sum(map(dict.__contains__, objects, repeat(key)))
            in_doubt |= block.count(json.dumps(key, ensure_ascii=False)) != holders
        if not in_doubt:
            return
        texts = [text for text in block.replace("\ufeff", "").split("\n") if "{" in text]
        try:
            as_written = _AS_WRITTEN.decode(f"[{','.join(texts)}]")
        except RecursionError:
            raise self.source.error(lines[0], "a line from here on is nested too deeply. Write flat objects.") from None
        for line, pairs, fields in zip(lines, as_written, objects, strict=False):
            written = [key for key, _ in pairs] if len(pairs) != len(fields) else []
            if repeated := sorted(key for key in keys if written.count(key) > 1):
                raise self.source.error(line, f"the key '{repeated[0]}' stands twice in one object. Write it once.")

    def parsed_at_once(self, block: str) -> list[Object]:
        """Parse a block in one step, which is quick. Return nothing unless each line is one object."""
        count = block.count("\n") + (not block.endswith("\n"))
        if block.startswith("{") and block.count("}\n{") == count - 1:
            with suppress(ValueError, RecursionError):
                objects = self.quick_decoder.decode_lines(block)
                if len(objects) == count:
                    return objects
        return []

    def parsed_one_by_one(self, block: str, first_line: int) -> tuple[list[int], list[Object]]:
        lines, objects = [], []
        for line, text in enumerate(block.split("\n"), first_line):
            text = text.strip().lstrip("\ufeff")
            is_comment = text.startswith("#") and "{" not in text
            if text and not is_comment:
                lines.append(line)
                objects.append(self.parsed(text, line, is_last=not block.endswith("\n")))
        return lines, objects

    def parsed(self, text: str, line: int, *, is_last: bool) -> Object:
        try:
            value = self.decoder.decode(text)
        except RecursionError:
            raise self.source.error(line, "this line is nested too deeply. Write flat objects.") from None
        except json.JSONDecodeError as error:
            raise self.malformed(text, line, error, is_last) from None
        except ValueError:
            raise self.source.error(line, "a number has too many digits. Put it in quotes.") from None
        if not isinstance(value, dict):
            raise self.source.error(line, "this line is not a JSON object. Write one object a line.")
        return value

    def malformed(self, text: str, line: int, error: json.JSONDecodeError, is_last: bool) -> InputError:
        stops_short = error.pos >= len(text) or error.msg.startswith("Unterminated") or not text.endswith(("}", ","))
        if is_last and text.startswith("{") and stops_short:
            return self.source.error(line, "this line is cut off. Copy the file again.")
        cause = f"this line is not one whole JSON object ({error.msg.removesuffix(' layout')}, column {error.colno})"
        return self.source.error(line, f"{cause}. Write one object a line.")


def _may_hold_escaped(block: str, keys: set[str]) -> bool:
    """Whether the text writes any character of these keys as an escape, which counting the keys would miss."""
    if "\\" not in block:
        return False
    characters = set("".join(keys))
    escapes = ["u" + each.encode("utf-16-be", "surrogatepass")[:2].hex() for each in sorted(characters)]
    escapes += characters & {"/"}
    return bool(re.search(rf"\\(?i:{'|'.join(escapes)})", block))


def _column(objects: list[Object], key: str) -> list[str]:
    cells = list(map(dict.get, objects, repeat(key), repeat("")))
    kinds = set(map(type, cells))
    if kinds <= {str, NumericCell}:
        return cells
    if kinds <= {str, int, bool}:
        return list(map(str, cells))
    return [cell if isinstance(cell, str) else "" if cell is None else str(cell) for cell in cells]
