"""Lists the paths at which the records of a JSON or XML file may lie."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from assure.evidence.readers.json_stream import TOO_LONG, JsonStream
from assure.evidence.readers.nested.paths import ANY_NAME
from assure.evidence.readers.nested.values import OWN_VALUE
from assure.evidence.readers.nested.xml_records import attribute_keys
from assure.evidence.readers.source import Source
from assure.evidence.readers.xml_stream import XmlReader, without_prefix

# More names than this under one path are taken to be the names of records, and are counted together as `*`.
_MOST_NAMES = 500
# Once there are this many paths, so are any further names.
_MOST_PATHS = 50_000


@dataclass(frozen=True)
class RecordPath:
    """A path that could be given as `records`."""

    path: str
    # How many records it would find.
    count: int
    # Whether they are the items of a list, elements that repeat, or alike under different names.
    is_list: bool
    # Their top-level fields, children and attributes. If there are very many, `*` stands for them.
    fields: tuple[str, ...]


def survey_json(source: Source) -> list[RecordPath]:
    tree, stream = _Tree(), JsonStream(source)
    while stream.peek():
        stream.expect_document()
        _walk_stream(stream, tree, tree.root)
    return tree.record_paths()


def survey_xml(source: Source) -> list[RecordPath]:
    reader = _Surveyor(source)
    reader.parse()
    return reader.tree.record_paths()


@dataclass(slots=True)
class _Node:
    """All the values at one path."""

    count: int = 0
    is_list: bool = False
    children: dict[str, "_Node"] = field(default_factory=dict)
    attributes: dict[str, None] = field(default_factory=dict)

    def absorb(self, other: "_Node") -> None:
        self.count += other.count
        self.is_list |= other.is_list
        self.attributes |= other.attributes
        if ANY_NAME in other.children:
            self.join_children()
        for name, child in other.children.items():
            self.children.setdefault(ANY_NAME if ANY_NAME in self.children else name, _Node()).absorb(child)

    def joined_children(self) -> "_Node":
        joined = _Node(is_list=True)
        for child in self.children.values():
            joined.absorb(child)
        return joined

    def join_children(self) -> None:
        if ANY_NAME not in self.children or len(self.children) > 1:
            self.children = {ANY_NAME: self.joined_children()}

    @property
    def fields(self) -> tuple[str, ...]:
        return (*self.attributes, *self.children)

    @property
    def has_alike_children(self) -> bool:
        """Whether it holds only objects that share a field, as when each record stands under its own name."""
        fields = [set(child.fields) for child in self.children.values()]
        return len(fields) > 1 and bool(set.intersection(*fields))


class _Tree:
    def __init__(self) -> None:
        self.root, self.size = _Node(), 0

    def child(self, parent: _Node, name: str) -> _Node:
        if child := parent.children.get(name) or parent.children.get(ANY_NAME):
            return child
        self.size += 1
        if name == ANY_NAME or len(parent.children) >= _MOST_NAMES or self.size > _MOST_PATHS:
            parent.join_children()
            return parent.children[ANY_NAME]
        return parent.children.setdefault(name, _Node())

    def record_paths(self) -> list[RecordPath]:
        """Return the paths with the likeliest first: lists of objects, the outer before the inner, then the longer."""

        def unlikeliness(entry: tuple[int, RecordPath]) -> tuple[bool, bool, int, int]:
            depth, found = entry
            return not (found.fields and found.count), not found.is_list, depth, -found.count

        return [found for _, found in sorted(_paths_under(self.root, ()), key=unlikeliness)]


def _paths_under(node: _Node, names: tuple[str, ...]) -> Iterator[tuple[int, RecordPath]]:
    if node.fields or node.is_list or (node.count and not names):
        yield len(names), RecordPath(".".join(names) or OWN_VALUE, node.count, node.is_list, node.fields)
    if node.has_alike_children:
        joined = node.joined_children()
        yield len(names) + 1, RecordPath(".".join((*names, ANY_NAME)), joined.count, True, joined.fields)
    for name, child in node.children.items():
        yield from _paths_under(child, (*names, name))


def _walk_stream(stream: JsonStream, tree: _Tree, node: _Node) -> None:
    value = stream.short_value()
    if value is not TOO_LONG:
        _walk_value(value, tree, node)
    elif stream.peek() == "[":
        node.is_list = True
        for _ in stream.each_item():
            _walk_stream(stream, tree, node)
    else:
        node.count += 1
        for key in stream.keys():  # noqa: SIM118
            _walk_stream(stream, tree, tree.child(node, key))


def _walk_value(value: Any, tree: _Tree, node: _Node) -> None:
    if isinstance(value, list):
        node.is_list = True
        for item in value:
            _walk_value(item, tree, node)
    elif value is not None:
        node.count += 1
        if isinstance(value, dict):
            for key, inner in value.items():
                _walk_value(inner, tree, tree.child(node, key))


class _Surveyor(XmlReader):
    ROOTS = None

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.tree = _Tree()
        self._open: list[_Node] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.enter(tag)
        parent = self._open[-1] if self._open else None
        node = self.tree.child(parent, without_prefix(tag)) if parent else self.tree.root
        node.count += 1
        node.is_list |= node.count > (parent.count if parent else 1)
        if attributes and len(node.attributes) < _MOST_NAMES:
            node.attributes.update((key, None) for key, _ in attribute_keys(attributes))
        self._open.append(node)

    def end(self, tag: str) -> None:
        self.tags.pop()
        self._open.pop()
