"""YAML to plain data that knows its line numbers. Every scalar stays text, so 1.10 and exact decimals survive."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from assure.common.errors import InputError, Problems
from assure.common.text import decode, one_line, printable, quoted, tidy

MOST_BYTES = 1 << 20
MOST_DEPTH = 20
MOST_VALUES = 100_000
MOST_EXPANDED = 4 * MOST_BYTES

Location = tuple[str | int, ...]


@dataclass
class Document:
    path: Path
    content: bytes
    text: str
    data: Any = None
    # The line and column of each value, and of the key that names it.
    values: dict[Location, tuple[int, int]] = field(default_factory=dict)
    keys: dict[Location, tuple[int, int]] = field(default_factory=dict)
    # The YAML tag of each value that has one. A tag is no part of the data.
    tags: dict[Location, str] = field(default_factory=dict)
    # Mistakes that did not stop the reading, to be reported with those found later.
    problems: Problems = field(default_factory=Problems)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def problem(self, location: Location, message: str, *, at_key: bool = False) -> str:
        """Return `file:line:column: key: message`, at the nearest place that the file has."""
        place = location
        while place and place not in self.values:
            place, at_key = place[:-1], True
        line, column = (self.keys.get(place) if at_key else None) or self.values.get(place, (1, 1))
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{one_line(part, 60)}" for part in location)
        return f"{self.path}:{line}:{column}: {key[1:] + ': ' if key else ''}{message}"

    def error(self, location: Location, message: str) -> InputError:
        return InputError(self.problem(location, message))


def read(path: Path) -> Document:
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a YAML file.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: larger than the limit of 1 MiB. Keep long material in files, under `references`.")
    return parse(path, content)


def parse(path: Path, content: bytes) -> Document:
    text = "".join(decode([content], str(path)))
    # Word processors and web pages indent with no-break spaces; the parser also trips on tabs that YAML allows.
    source = re.sub(r"(?<=[:\-])[\xa0\t]|\xa0(?=\xa0| )|(?<=[\n \xa0])\xa0", " ", text.rstrip("\x1a\0"))
    source = re.sub(r"(?m)(?<![ \t]) *+\t[ \t]*+(?=$|#)", " ", source)
    document = Document(path, content, text)
    try:
        _Builder(document, YAML(typ="base", pure=True).parse(source)).build()
    except MarkedYAMLError as error:
        raise _syntax_error(path, source, error) from None
    except ReaderError as error:
        line = source.count("\n", 0, error.position) + 1
        column = error.position - source.rfind("\n", 0, error.position)
        raise InputError(f"{path}:{line}:{column}: a control character. Remove it, and save as UTF-8 text.") from None
    except (ValueError, OverflowError, AssertionError) as error:
        raise InputError(
            f"{path}: not valid YAML ({one_line(str(error), 80)}). Check its escapes and % lines."
        ) from None
    return document


def _syntax_error(path: Path, source: str, error: MarkedYAMLError) -> InputError:
    mark = error.problem_mark or error.context_mark
    line = "".join(source.split("\n")[mark.line : mark.line + 1])
    remedy = (
        'Check the indentation and brackets, and put "quotes" around text that holds a colon or starts with a sign.'
    )
    if re.search(r"(?m)^(<<<<<<<|>>>>>>>) ", source):
        remedy = "The file holds merge-conflict markers: resolve the conflict."
    elif line.startswith("```"):
        remedy = "Remove the ``` lines around the text."
    elif "\t" in line:
        remedy = "Use spaces, not tabs."
    return InputError(f"{path}:{mark.line + 1}:{mark.column + 1}: not valid YAML ({error.problem}). {remedy}")


def _is_one_number(before: Any, after: Any) -> bool:
    """Whether a value and the next key are one number that YAML split at its comma, as in {demands: 46,050}."""
    adjacent = (before.end_mark.line, before.end_mark.column + 1) == (after.start_mark.line, after.start_mark.column)
    return adjacent and getattr(before, "value", "")[-1:].isdigit() and bool(after.value[:1].isdigit())


class _Builder:
    """Builds a document's data from the events of the YAML parser."""

    def __init__(self, document: Document, stream: Iterator[Any]) -> None:
        self.document = document
        self.stream = stream
        # Each anchor's events are replayed at each alias, so the limits count the expansion.
        self.seen: list[Any] = []
        self.anchors: dict[str, list[Any]] = {}
        self.replay: list[Any] = []
        self.last_was_replayed = False
        self.characters = 0

    def build(self) -> None:
        for event in self.stream:
            if isinstance(event, events.DocumentStartEvent):
                data = self.node(self.next(), ())
                if self.document.data and data:
                    raise self.refusal(event, "a second YAML document starts here. Keep one to a file.")
                self.document.data = self.document.data or data

    def refusal(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.document.path}:{event.start_mark.line + 1}:{event.start_mark.column + 1}: {message}")

    def next(self) -> Any:
        self.last_was_replayed = bool(self.replay)
        event = self.replay.pop() if self.replay else next(self.stream)
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(
                    event, f'*{event.anchor} names no earlier anchor. If it is text, put "quotes" around it.'
                )
            self.replay.extend(reversed(self.anchors[event.anchor]))
            event, self.last_was_replayed = self.replay.pop(), True
        self.seen.append(event)
        self.characters += len(getattr(event, "value", ""))
        if len(self.seen) > MOST_VALUES or self.characters > MOST_EXPANDED:
            limit = f"{MOST_VALUES:,} values or 4 MiB of text, with aliases expanded"
            raise self.refusal(event, f"past the limit of {limit}. Use fewer aliases, or give results as files.")
        return event

    def node(self, event: Any, location: Location, depth: int = 0) -> Any:
        if depth > MOST_DEPTH:
            raise self.refusal(event, f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten it.")
        self.document.values[location] = (event.start_mark.line + 1, event.start_mark.column + 1)
        if event.tag:
            self.document.tags[location] = str(event.tag)
        start = len(self.seen) - 1
        defines_anchor = bool(event.anchor) and not self.last_was_replayed
        value: Any
        if isinstance(event, events.ScalarEvent):
            # YAML takes the start of an unquoted Markdown image for a tag.
            image = f"{event.tag} " if str(event.tag).startswith("![") else ""
            value = printable(tidy(image + event.value))
            if not event.style and value in ("", "~", "null", "Null", "NULL"):
                value = None
        elif isinstance(event, events.SequenceStartEvent):
            value = []
            while not isinstance(item := self.next(), events.SequenceEndEvent):
                value.append(self.node(item, (*location, len(value)), depth + 1))
        else:
            value = self.mapping(location, depth + 1)
        if defines_anchor:
            self.anchors[event.anchor] = self.seen[start:]
        return value

    def mapping(self, location: Location, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merges: list[tuple[Any, dict[str, Any]]] = []
        while not isinstance(event := self.next(), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.refusal(event, 'a key must be plain text. Put "quotes" around text that starts with [ or {.')
            key, before = printable(tidy(event.value)), self.seen[-2]
            here = (*location, key)
            value = self.node(self.next(), here, depth)
            last = next(reversed(own), "")
            if value is None and isinstance(own.get(last), str) and _is_one_number(before, event):
                own[last] += f",{key}"
            elif key == "<<":
                merges.append((event, self.merged_by(event, value)))
            else:
                first = self.document.keys.get(here)
                self.document.keys[here] = (event.start_mark.line + 1, event.start_mark.column + 1)
                if key in own and first:
                    message = f"{quoted(key)} is given twice, first on line {first[0]}. Keep one."
                    self.document.problems.append(self.document.problem(here, message, at_key=True))
                own[key] = value
        return self.joined(merges, own)

    def merged_by(self, event: Any, value: Any) -> dict[str, Any]:
        """Return the keys that one << brings. In a list of mappings, YAML lets the earliest win."""
        merged: dict[str, Any] = {}
        for part in value if isinstance(value, list) else [value]:
            if not isinstance(part, dict):
                raise self.refusal(event, "<< merges mappings only. Point it at one.")
            merged = part | merged
        return merged

    def joined(self, merges: list[tuple[Any, dict[str, Any]]], own: dict[str, Any]) -> dict[str, Any]:
        """Return a mapping's merged and own keys. YAML does not say which of two << wins, so they must agree."""
        merged: dict[str, Any] = {}
        for event, part in merges:
            for key, value in part.items():
                if key not in own and merged.get(key, value) != value:
                    raise self.refusal(
                        event,
                        f"this << and an earlier one give {quoted(key)} different values, so one value would be "
                        f"lost. Write {quoted(key)} with the right value beside them, as a key of its own.",
                    )
            merged = part | merged
        return merged | own
