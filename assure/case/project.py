"""Finding the files that a case names, and no others."""

import glob
import os
import posixpath
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from assure.case.document import Document, Location
from assure.common.errors import nearest


def default_root(folder: Path) -> Path:
    """The enclosing git work tree, found without running git; else the folder itself."""
    return next((parent for parent in (folder, *folder.parents) if (parent / ".git").exists()), folder)


class _Outside(Exception):
    pass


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

    def _matches(self, pattern: str) -> list[str]:
        """Names relative to the case's folder, in a fixed order."""
        pattern = posixpath.normpath(pattern)
        # macOS and Linux may spell one accented name in two ways.
        for spelling in (pattern, unicodedata.normalize("NFD", pattern)):
            found = (
                [spelling] if os.path.isfile(self.path(spelling)) else self._expand(self.folder, spelling.split("/"))
            )
            if paths := {self.path(str(name)) for name in found if os.path.isfile(self.path(str(name)))}:
                return sorted(Path(os.path.relpath(path, self.folder)).as_posix() for path in paths)
        return []

    def _expand(self, folder: Path, parts: list[str]) -> list[Path]:
        """Like glob, but it lists no folder outside the root, and `**` follows no link."""
        if not parts:
            return [folder]
        first, *rest = parts
        if not glob.has_magic(first):
            return self._expand(Path(os.path.normpath(folder / first)), rest)
        if not self._is_inside(folder):
            raise _Outside
        entries = [folder / name for name in glob.glob("*" if first == "**" else first, root_dir=folder)]
        if first != "**":
            return [path for entry in entries for path in self._expand(entry, rest)]
        deeper = [
            path
            for entry in entries
            if entry.is_dir() and not entry.is_symlink()
            for path in self._expand(entry, parts)
        ]
        return self._expand(folder, rest or ["*"]) + deeper

    def _is_inside(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)

    def find(self, pattern: str, location: Location, *, may_be_absent: bool = False) -> list[str]:
        try:
            names = self._matches(pattern)
            outside = [name for name in names or [pattern] if not self._is_inside(self.path(name))]
        except _Outside:
            outside = [pattern]
        if outside:
            remedy = "Move it in, or widen the root with --root."
            raise self.document.error(location, f"{outside[0]} lies outside the project root, links resolved. {remedy}")
        if not names and not may_be_absent:
            parent = posixpath.dirname(pattern)
            siblings = glob.glob("*", root_dir=self.path(parent)) if self._is_inside(self.path(parent)) else []
            near = nearest(posixpath.basename(pattern), sorted(set(siblings) - {posixpath.basename(pattern)}))
            remedy = f"Did you mean {near}?" if near else "Give a file's path from the case file's folder."
            raise self.document.error(location, f"{pattern} matches no file. {remedy}")
        return names

    def find_one(self, name: str, location: Location) -> str:
        first, *others = self.find(name, location)
        if others:
            raise self.document.error(location, f"{name} matches several files. Name one.")
        return first
