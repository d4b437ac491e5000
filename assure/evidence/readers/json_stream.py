"""Walks through one JSON document as it streams in, holding a single value at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any

from assure.common import strict_json
from assure.common.errors import InputError
from assure.evidence.readers.source import Source

MOST_VALUE = 64 << 20
# What `short_value` gives for a list or an object that must be walked through.
TOO_LONG = object()
_STARTS = frozenset('{}[],:"')
_SPACE = re.compile(r"[\s\ufeff]*")
# What may be left of a number or a word at the end of the text so far.
_LONGEST_UNFINISHED = 40
_UNFINISHED = re.compile(rf"[\w.+\\-]{{0,{_LONGEST_UNFINISHED}}}\Z")


class JsonStream:
    def __init__(self, source: Source, decoder: json.JSONDecoder = strict_json.DECODER) -> None:
        self.source, self._blocks, self._decoder = source, source.text(), decoder
        self._text, self._at = "", 0
        self.line = 1

    def keys(self) -> Iterator[str]:
        """Yield the keys of the object that comes next. After each key, the caller must consume its value."""
        seen = set()
        for _ in self._members("{", "}"):
            key = self.value()
            if not isinstance(key, str):
                raise self._malformed("expecting a key")
            if key in seen:
                raise self._malformed("a key is repeated")
            seen.add(key)
            self._expect(":")
            yield key

    def items(self) -> Iterator[tuple[int, Any]]:
        """Yield the items of the array that comes next, each with its line."""
        for _ in self.each_item():
            self.peek()
            yield self.line, self.value()

    def each_item(self) -> Iterator[None]:
        """Yield before each item of the array that comes next. The caller must then consume the item."""
        return self._members("[", "]")

    def expect_document(self) -> None:
        """Refuse anything but an object or an array, such as a line of a log after the JSON."""
        if self.peek() not in ("{", "["):
            raise self.source.error(
                self.line, "other text follows the JSON. Have the tool write its results to a file of their own."
            )

    def skip(self) -> None:
        """Check the next value and pass over it, however long it is."""
        if self.short_value() is TOO_LONG:
            for _ in self.each_item() if self.peek() == "[" else self.keys():
                self.skip()

    def short_value(self) -> Any:
        """Return the next value. If it is an array or object that is not yet read whole, leave it and say so."""
        if self.peek() not in ("{", "["):
            return self.value()
        try:
            value, end = self._decoder.raw_decode(self._text, self._at)
        except RecursionError:
            raise self._too_deep() from None
        except ValueError:
            # If it is malformed, walking through it finds the line.
            return TOO_LONG
        self._advance(end)
        return value

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = self._decoder.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                if not (error.msg.startswith("Unterminated") or _UNFINISHED.match(self._text, error.pos)):
                    self._advance(error.pos)
                    raise self._malformed(error.msg.removesuffix(" at")) from None
                if not self._read_more():
                    raise self._cut_off() from None
            except RecursionError:
                raise self._too_deep() from None
            except ValueError as error:
                raise self._malformed(str(error).partition(":")[0]) from None
            else:
                is_near_the_end = len(self._text) - end <= _LONGEST_UNFINISHED
                if not (is_near_the_end and _UNFINISHED.match(self._text, end) and self._read_more()):
                    self._check_length(end - self._at)
                    self._advance(end)
                    return value

    def peek(self) -> str:
        """Return the next character that is not a space, or "" at the end."""
        # Most often there is no space to pass over.
        if (found := self._text[self._at : self._at + 1]) in _STARTS:
            return found
        while True:
            space = _SPACE.match(self._text, self._at)
            self._advance(space.end() if space else self._at)
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def _members(self, opener: str, closer: str) -> Iterator[None]:
        self._expect(opener)
        if self.peek() == closer:
            self._expect(closer)
            return
        yield
        while self._expect("," + closer) == ",":
            yield

    def _expect(self, allowed: str) -> str:
        found = self.peek()
        if not found:
            raise self._cut_off()
        if found not in allowed:
            raise self._malformed(f"expecting {' or '.join(allowed)}")
        self._at += 1
        return found

    def _advance(self, to: int) -> None:
        self.line += self._text.count("\n", self._at, to)
        self._at = to

    def _read_more(self) -> bool:
        """Read enough to double the text that is held, so that a long value is not parsed over and over."""
        held = self._text[self._at :]
        self._check_length(len(held))
        more, length = [], 0
        for text in self._blocks:
            more.append(text)
            length += len(text)
            if length and length >= min(len(held), MOST_VALUE - len(held)):
                break
        if length:
            self._text, self._at = held + "".join(more), 0
        return bool(length)

    def _check_length(self, length: int) -> None:
        if length > MOST_VALUE:
            raise self.source.error(
                self.line,
                f"one test or other value is longer than the limit of {MOST_VALUE >> 20} MiB. Leave attachments out.",
            )

    def _too_deep(self) -> InputError:
        return self.source.error(self.line, "a value is nested too deeply. Flatten it.")

    def _cut_off(self) -> InputError:
        return self.source.error(self.line, "the JSON is cut off. Run the tests to the end, or copy the file again.")

    def _malformed(self, cause: str) -> InputError:
        return self.source.error(self.line, f"the JSON is malformed ({cause}). Have the tool write it again.")
