"""The files of a git work tree as they now stand, with those of its submodules."""

import os
from functools import cached_property
from pathlib import Path

from assure.common.errors import InputError
from assure.common.programs import Failed
from assure.diff.git.command import SUBMODULE, git, is_checked_out, split_names
from assure.diff.git.revision import Revision

# How `git ls-files -t` marks a file that a sparse checkout may leave out.
_SKIPPED = "S"


class WorkTree:
    """Names are paths from `top`. A file that a sparse checkout leaves out is read from git's index."""

    def __init__(self, top: Path, scratch: Path) -> None:
        self.top, self._scratch = top, scratch
        # Every file that git does not ignore.
        self.names: list[str] = []
        self.left_out: set[str] = set()
        self.absent_submodules: list[str] = []
        try:
            self._list("")
        except Failed as error:
            raise InputError(f"--against: git cannot list the work tree ({error}). See `git status`.") from None

    def _list(self, prefix: str) -> None:
        folder = self.top / prefix
        untracked = split_names(git(folder, "ls-files", "-z", "--others", "--exclude-standard"))
        self.names += [prefix + name for name in untracked]
        for entry in split_names(git(folder, "ls-files", "-z", "-t", "--stage")):
            details, _, path = entry.partition("\t")
            (status, mode, *_), name = details.split(), prefix + path
            if mode != SUBMODULE:
                self.names.append(name)
                if status == _SKIPPED and not os.path.lexists(self.top / name):
                    self.left_out.add(name)
            elif is_checked_out(self.top / name):
                self._list(f"{name}/")
            else:
                self.absent_submodules.append(name)

    @cached_property
    def index(self) -> Revision:
        return Revision(self.top, None, self._scratch / "index", self._scratch)

    def file(self, name: str) -> Path | None:
        """Return the place from which the file can be read."""
        return self.index.fetch_file(name) if name in self.left_out else self.top / name
