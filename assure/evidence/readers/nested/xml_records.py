"""Finds the records of an XML document, holding only those of one block of the file at a time."""

from collections.abc import Iterator
from typing import Any

from assure.evidence.readers.json_stream import MOST_VALUE
from assure.evidence.readers.nested.record_path import Position, RecordSearch
from assure.evidence.readers.nested.values import OWN_VALUE, Element, FoundRecord, Repeated
from assure.evidence.readers.xml_stream import XmlReader, without_prefix


def xml_records(search: RecordSearch) -> Iterator[FoundRecord]:
    reader = _RecordReader(search)
    for _ in reader.parse_in_blocks():
        found, reader.found = reader.found, []
        yield from found


def attribute_keys(attributes: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield each attribute as `@name`, with its value. A namespace's declaration is no attribute."""
    for name, value in attributes.items():
        if ":" not in name:
            if name != "xmlns":
                yield "@" + name, value
        elif not name.startswith("xmlns:"):
            yield "@" + without_prefix(name), value


class _RecordReader(XmlReader):
    ROOTS = None

    def __init__(self, search: RecordSearch) -> None:
        super().__init__(search.source)
        self.search = search
        self.found: list[FoundRecord] = []
        # For each open element outside a record, how far the path has come; None where it goes elsewhere.
        self._positions: list[Position | None] = []
        # The open elements of the record, each with its text so far.
        self._open: list[tuple[Element, list[str]]] = []
        self._record_position = search.start
        self._root_line = self._record_line = self._record_start = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.enter(tag)
        if not self._open:
            position = self._position_of(tag)
            if position is None or position.names_left:
                self._positions.append(position)
                return
            self._record_position, self._record_line, self._record_start = position, self.line, self.bytes_parsed
            self.search.arrive(position, self._record_line)
        element, text = Element(), list[str]()
        for key, value in attribute_keys(attributes):
            _add(element, key, value)
        self._open.append((element, text))
        self.send_text_to(text.append)

    def _position_of(self, tag: str) -> Position | None:
        if not self._positions:
            self._root_line = self.line
            return self.search.start
        parent = self._positions[-1]
        return parent and parent.after(without_prefix(tag))

    def end(self, tag: str) -> None:
        self.tags.pop()
        if self._open:
            self._end_within_record(tag)
        else:
            self._positions.pop()
        if not self.tags:
            self.search.end_document(self._root_line)

    def _end_within_record(self, tag: str) -> None:
        element, parts = self._open.pop()
        text = "".join(parts).strip()
        if self._open and not element:
            value: Any = text
        else:
            value = element
            if text:
                element[OWN_VALUE] = text
        if self._open:
            parent, parent_text = self._open[-1]
            _add(parent, without_prefix(tag), value)
            self.send_text_to(parent_text.append)
        else:
            self._check_length()
            if self.search.takes(self._record_position, self._record_line, element):
                self.found.append((self._record_line, element))
            self.send_text_to(None)

    def feed(self, block: bytes) -> None:
        super().feed(block)
        if self._open:
            self._check_length()

    def _check_length(self) -> None:
        if self.bytes_parsed - self._record_start > MOST_VALUE:
            raise self.source.error(
                self._record_line,
                f"one record is longer than the limit of {MOST_VALUE >> 20} MiB. "
                "Check that `records` leads to single records, and leave attachments out.",
            )


def _add(element: Element, key: str, value: Any) -> None:
    if key not in element:
        element[key] = value
    elif isinstance(element[key], Repeated):
        element[key].append(value)
    else:
        element[key] = Repeated([element[key], value])
