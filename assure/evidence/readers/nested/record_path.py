"""Follows the path of `records` through a document, name by name, as the document streams in."""

from typing import NamedTuple

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.nested.paths import ANY_NAME, Names, names_in, names_used_by
from assure.evidence.readers.nested.values import OWN_VALUE, Fields
from assure.evidence.readers.source import Source


class Position(NamedTuple):
    """How far a path has been followed."""

    # The keys that led here, as the file writes them.
    keys: tuple[str, ...]
    names_left: Names
    # Whether this is the path with one of its names more or less often, as where suites hold further suites.
    is_at_another_depth: bool = False

    def after(self, key: str) -> "Position | None":
        """Return the position under this key, or None if the path does not go there."""
        keys, names, is_at_another_depth = self
        if names[0] == ANY_NAME:
            return Position((*keys, ANY_NAME), names[1:], is_at_another_depth)
        if used := names_used_by(key, names):
            return Position((*keys, key), names[used:], is_at_another_depth)
        if keys and keys[-1] == key:
            return Position((*keys, key), names, True)
        if keys and len(names) > 1 and names_used_by(keys[-1], names) == 1:
            return Position(keys, names[1:], True).after(key)
        return None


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
        if position.is_at_another_depth:
            return
        if self._keys is None:
            self._keys = position.keys
        elif self._keys != position.keys:
            raise self._two_meanings(self._keys, position.keys, line)
        self.has_path = self._is_in_this_document = True

    def takes(self, position: Position, line: int, record: Fields) -> bool:
        """Whether a value at the end of the path counts. Refuse a record that only its depth would keep out."""
        if not position.is_at_another_depth:
            return True
        # A single value there is more likely a total, such as a suite's number of tests.
        if record.keys() <= {OWN_VALUE}:
            return False
        raise self.source.error(
            line,
            f"a record stands here under {quoted('.'.join(position.keys))}, which the path {quoted(self.path)} "
            "under `records` does not reach, so its failure would be lost. A path reaches only one depth. "
            "Have the tool write all the records at the same depth, or write JUnit XML.",
        )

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
