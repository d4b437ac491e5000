"""Parses JSON Lines block by block, as quickly as each block allows, and says what is wrong with a bad line."""

import json
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from assure.common.errors import InputError
from assure.evidence.readers.nested.paths import starts_in
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.uniform_lines import LineForm, UniformLines
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.source import Source
from assure.evidence.readers.unsupported import NAME_THE_RECORDS

IF_A_DOCUMENT = f"If the file is one JSON document that holds the records, {NAME_THE_RECORDS}"


class LineParser:
    """Decimals are kept as they were written, in the type `as_written`. `paths` are those that will be looked up."""

    def __init__(self, source: Source, as_written: type[str], paths: Sequence[str] = ()) -> None:
        import msgspec

        self.source, self.as_written, self.paths = source, as_written, paths
        # Where the next block starts.
        self.line = 1
        self._form: LineForm | None = None
        self._quick_decoder = msgspec.json.Decoder(Fields, float_hook=as_written)
        # This one says what is wrong with a line, and takes the NaN that Python writes.
        self._decoder = json.JSONDecoder(parse_float=as_written)

    def parse(self, text: str) -> RecordBlock:
        first_line, encoded = self.line, text.encode()
        # NumPy finds single characters several times as quickly as `str.count`.
        characters = np.frombuffer(encoded, np.uint8)
        line_ends = np.flatnonzero(characters == ord("\n"))
        self.line += len(line_ends)
        between = line_ends[line_ends < len(characters) - 1]
        if (characters[between - 1] == ord("}")).all() and (characters[between + 1] == ord("{")).all():
            lines = range(first_line, first_line + len(between) + 1)
            if block := self._in_the_known_form(text, encoded, lines) or self._at_once(encoded, lines):
                return block
        return self._one_by_one(text, first_line)

    def _in_the_known_form(self, text: str, encoded: bytes, lines: range) -> RecordBlock | None:
        def parse_fully() -> list[Fields]:
            return (self._at_once(encoded, lines) or self._one_by_one(text, lines[0])).records

        with suppress(ValueError, RecursionError):
            if self._form and len(structs := self._form.decode_lines(encoded)) == len(lines):
                return UniformLines(self._form, structs, lines, parse_fully)
        self._form = None
        return None

    def _at_once(self, encoded: bytes, lines: range) -> RecordBlock | None:
        """Return nothing unless each line is one object."""
        try:
            block = RecordBlock(self._quick_decoder.decode_lines(encoded), lines)
        except (ValueError, RecursionError):
            return None
        if len(block.records) != len(lines):
            return None
        if not self._form and block.is_uniform:
            self._learn_form(block[0])
        return block

    def _learn_form(self, record: Fields) -> None:
        nested = [key for key, value in record.items() if isinstance(value, dict | list)]
        unnamed = {key for key in nested if not any(starts_in((key,), path) for path in self.paths)}
        with suppress(ValueError):
            self._form = LineForm(tuple(record), unnamed, self.as_written)

    def _one_by_one(self, block: str, first_line: int) -> RecordBlock:
        lines, objects = [], []
        for line, text in enumerate(block.split("\n"), first_line):
            text = text.strip().lstrip("\ufeff")
            is_comment = text.startswith("#") and "{" not in text
            if text and not is_comment:
                lines.append(line)
                objects.append(self._one(text, line, is_last=not block.endswith("\n")))
        return RecordBlock(objects, lines)

    def _one(self, text: str, line: int, *, is_last: bool) -> Fields:
        try:
            value = self._decoder.decode(text)
        except RecursionError:
            raise self.source.error(line, "this line is nested too deeply. Write flat objects.") from None
        except json.JSONDecodeError as error:
            raise self._malformed(text, line, error, is_last) from None
        except ValueError:
            raise self.source.error(line, "a number has too many digits. Put it in quotes.") from None
        if not isinstance(value, dict):
            raise self.source.error(line, f"this line is not a JSON object. Write one object a line. {IF_A_DOCUMENT}")
        return value

    def _malformed(self, text: str, line: int, error: json.JSONDecodeError, is_last: bool) -> InputError:
        stops_short = error.pos >= len(text) or error.msg.startswith("Unterminated") or not text.endswith(("}", ","))
        if is_last and text.startswith("{") and stops_short:
            return self.source.error(line, "this line is cut off. Copy the file again.")
        cause = f"this line is not one whole JSON object ({error.msg.removesuffix(' at')}, column {error.colno})"
        hint = f" {IF_A_DOCUMENT}" if line == 1 else ""
        return self.source.error(line, f"{cause}. Write one object a line.{hint}")
