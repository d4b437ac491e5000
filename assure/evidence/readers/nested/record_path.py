"""Follows the path of `records` through a document, name by name, as the document streams in."""

from typing import NamedTuple

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.nested.paths import ANY_NAME, Names, names_in, names_used_by
from assure.evidence.readers.source import Source


class Position(NamedTuple):
    """How far a path has been followed."""

    # The keys that led here, as the file writes them.
    keys: tuple[str, ...]
    names_left: Names

    def after(self, key: str) -> "Position | None":
        """Return the position under this key, or None if the path does not go there."""
        if self.names_left[0] == ANY_NAME:
            return Position((*self.keys, ANY_NAME), self.names_left[1:])
        used = names_used_by(key, self.names_left)
        return Position((*self.keys, key), self.names_left[used:]) if used else None


class RecordSearch:
    """What the search for one path has found so far in one file, which may hold several documents end to end."""

    def __init__(self, source: Source, path: str) -> None:
        self.source, self.path = source, path
        self.start = Position((), names_in(path))
        # The line of the first document that does not have the path, and whether any document has it.
        self.line_without_path: int | None = None
        self.has_path = False
        self._is_in_this_document = False
        self._keys: tuple[str, ...] | None = None

    def arrive(self, position: Position, line: int) -> None:
        """Note that the path ends at a value on this line, which may be an empty list."""
        if self._keys is None:
            self._keys = position.keys
        elif self._keys != position.keys:
            raise self._two_meanings(self._keys, position.keys, line)
        self.has_path = self._is_in_this_document = True

    def end_document(self, first_line: int) -> None:
        if not self._is_in_this_document and self.line_without_path is None:
            self.line_without_path = first_line
        self._is_in_this_document = False

    def _two_meanings(self, first: tuple[str, ...], second: tuple[str, ...], line: int) -> InputError:
        earlier, later = next(pair for pair in zip(first, second, strict=False) if pair[0] != pair[1])
        return self.source.error(
            line,
            f"the path {quoted(self.path)} under `records` fits both {quoted(earlier)} and {quoted(later)}, "
            "so it is not clear which holds the records. Have the tool give them different names.",
        )
