"""Finding the files that a case names, and no others."""

import fnmatch
import glob
import operator
import os
import posixpath
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from assure.case.document import Document, Location
from assure.common.errors import nearest


def default_root(folder: Path) -> Path:
    """The enclosing git work tree, found without running git; else the folder itself."""
    return next((parent for parent in (folder, *folder.parents) if (parent / ".git").exists()), folder)


def matching(pattern: str, folder: str, names: Iterable[str]) -> list[str]:
    """Which of `names` a case in `folder` would find, without a look at the disk. Links are not followed.

    `folder` and `names` are paths from one top, as git lists them, and so is the answer.
    """
    parts = posixpath.normpath(pattern).split("/")
    upwards = parts.count("..")
    start = posixpath.normpath(posixpath.join(folder, *parts[:upwards]))
    prefix = "" if start == "." else start + "/"
    parts = parts[upwards:]
    below = [name for name in names if name.startswith(prefix)]
    for spelling in _spellings("/".join([*parts, "*"] if parts[-1:] == ["**"] else parts)):
        if prefix + spelling in below:
            return [prefix + spelling]
        if found := [name for name in below if _path_fits(name.removeprefix(prefix).split("/"), spelling.split("/"))]:
            return sorted(found)
    return []


def _path_fits(path: list[str], parts: list[str]) -> bool:
    # How many of the path's parts the pattern so far may have used up.
    reached, is_literal = {0}, True
    for part in parts:
        is_literal &= not glob.has_magic(part)
        if part == "**":
            for index, name in enumerate(path):
                if index in reached and _name_fits(name, "*"):
                    reached.add(index + 1)
        else:
            fits = operator.eq if is_literal else _name_fits
            reached = {index + 1 for index in reached if index < len(path) and fits(path[index], part)}
    return len(path) in reached


def _name_fits(name: str, part: str) -> bool:
    """Whether a name matches one part of a pattern.

    Letter case is ignored, since RIG2.CSV beside *.csv may hold a failure. ~$ marks an Office lock file.
    """
    if any(name.startswith(mark) and not part.startswith(mark) for mark in (".", "~$")):
        return False
    return fnmatch.fnmatchcase(name, part) or fnmatch.fnmatchcase(name.lower(), part.lower())


def _spellings(pattern: str) -> tuple[str, str]:
    """Return both spellings of a pattern, since macOS and Linux store accents differently."""
    return pattern, unicodedata.normalize("NFD", pattern)


class _Outside(Exception):
    """A name leads out of the project's root. The exception holds that name."""


@dataclass(frozen=True)
class Project:
    document: Document
    root: Path

    @property
    def folder(self) -> Path:
        return self.document.path.parent.resolve()

    def path(self, name: str) -> Path:
        return Path(os.path.normpath(self.folder / name))

    def shown(self, name: str) -> str:
        """The path as a message gives it."""
        return os.path.normpath(self.document.path.parent / name)

    def find(self, pattern: str, location: Location, *, may_be_absent: bool = False) -> list[str]:
        """The files that match, relative to the case's folder, in a fixed order."""
        try:
            names = self._matches(posixpath.normpath(pattern))
            for name in names or [pattern]:
                self._confine(self.path(name))
            if not names and not may_be_absent:
                raise self.document.error(location, f"{pattern} matches no file. {self._remedy(pattern)}")
        except _Outside as outside:
            cause = f"{outside} lies outside the project root, links resolved."
            raise self.document.error(location, f"{cause} Move it in, or widen the root with --root.") from None
        except OSError as error:
            cause = f"{self.name_of(error.filename)} cannot be searched ({error.strerror})."
            raise self.document.error(location, f"{cause} Check its permissions.") from None
        # Passing over one of these could pass over a failure.
        if odd := [name for name in names if not os.path.isfile(self.path(name))]:
            raise self.document.error(location, f"{odd[0]} is a broken link or not a regular file. Mend or remove it.")
        return names

    def find_one(self, name: str, location: Location) -> str:
        first, *others = self.find(name, location)
        if others:
            raise self.document.error(location, f"{name} matches several files. Name one.")
        return first

    def name_of(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.folder)).as_posix()

    def is_inside(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)

    def _confine(self, path: Path) -> None:
        if not self.is_inside(path):
            raise _Outside(self.name_of(path))

    def _matches(self, pattern: str) -> list[str]:
        for spelling in _spellings(pattern):
            literal = self.path(spelling)
            paths = {literal} if os.path.isfile(literal) else self._expand(spelling.split("/"))
            if names := [self.name_of(path) for path in paths if os.path.lexists(path) and not os.path.isdir(path)]:
                return sorted(names)
        return []

    def _expand(self, parts: list[str]) -> set[Path]:
        """Like glob, but it lists no folder outside the root, and does not pass over one that it cannot list."""
        paths, is_literal = {self.folder}, True
        for part in [*parts, "*"] if parts[-1] == "**" else parts:
            is_literal &= not glob.has_magic(part)
            if part == "**":
                level = paths
                while level := {entry for entry in self._entries(level) if not os.path.islink(entry)} - paths:
                    paths = paths | level
            elif glob.has_magic(part):
                paths = self._entries(paths, part)
            else:
                # Below a wildcard, */rig.csv finds b/RIG.CSV too.
                listed = set() if is_literal else set(filter(self.is_inside, paths))
                paths = self._entries(listed, part) | {Path(os.path.normpath(path / part)) for path in paths - listed}
        return paths

    def _entries(self, folders: set[Path], pattern: str = "*") -> set[Path]:
        entries: set[Path] = set()
        for folder in filter(os.path.isdir, folders):
            self._confine(folder)
            entries.update(folder / name for name in os.listdir(folder) if _name_fits(name, pattern))
        return entries

    def _remedy(self, pattern: str) -> str:
        parent, name = posixpath.split(pattern)
        if os.path.isdir(self.path(pattern)):
            return f"It is a folder: name the files in it, as in {posixpath.join(pattern, '*.xml')}."
        near = nearest(name, sorted(entry.name for entry in self._entries({self.path(parent)})))
        return f"Did you mean {near}?" if near else "Give a file's path from the case file's folder."
