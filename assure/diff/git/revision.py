"""A git revision, checked out file by file in a temporary folder. The work tree and its index are left alone."""

import io
import os
import posixpath
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from assure.case.document import MOST_BYTES
from assure.case.project import matching
from assure.common.errors import InputError
from assure.common.programs import Failed
from assure.common.text import quoted
from assure.diff.git.command import LINK, SUBMODULE, git, is_checked_out, split_names

# As on Linux. A longer chain is a loop.
_MOST_LINKS = 40


class Revision:
    """Names are paths from `top`, the work tree's own folder. Files that are fetched appear under `copy`."""

    def __init__(self, top: Path, name: str | None, copy: Path, scratch: Path) -> None:
        """With no `name`, the revision is what the work tree's index holds."""
        self.top, self.name, self.copy, self._scratch = top, "index" if name is None else name, copy, scratch
        self._index = Path(tempfile.mkdtemp(dir=scratch), "index")
        self._modes: dict[str, str] = {}
        self._objects: dict[str, str] = {}
        self._fetched: set[str] = set()
        self._submodules: dict[str, Revision] = {}
        # The submodules that `stored` could not search.
        self.unread_submodules: list[str] = []
        copy.mkdir(parents=True, exist_ok=True)
        try:
            if name is None:
                self._git("update-index", "-z", "--index-info", given=git(top, "ls-files", "--stage", "-z"))
            else:
                self._git("read-tree", "--end-of-options", name)
            entries = split_names(self._git("ls-files", "--stage", "-z"))
        except Failed as error:
            raise self._unreadable(error) from None
        for entry in entries:
            details, _, path = entry.partition("\t")
            self._modes[path], self._objects[path], _ = details.split()
        self.files = [path for path, mode in self._modes.items() if mode not in (LINK, SUBMODULE)]
        self._links_and_submodules = [path for path, mode in self._modes.items() if mode in (LINK, SUBMODULE)]

    def _git(self, *arguments: str, given: bytes = b"") -> bytes:
        # With the copy as its work tree, git follows the revision's own .gitattributes.
        settings = [f"core.{key}=false" for key in ("sparseCheckout", "splitIndex", "fsmonitor")]
        options = [word for setting in settings for word in ("-c", setting)]
        return git(self.top, f"--work-tree={self.copy}", *options, *arguments, given=given, index=self._index)

    def stored(self, is_wanted: Callable[[str], bool]) -> dict[str, bytes]:
        """Return the wanted files, here and in submodules, that are small enough to be cases. No filter is run."""
        contents = self._stored_here(list(filter(is_wanted, self.files)))
        for entry in self._links_and_submodules:
            if self._modes[entry] == SUBMODULE:
                contents |= self._stored_in_submodule(entry, is_wanted)
        return contents

    def _stored_in_submodule(self, entry: str, is_wanted: Callable[[str], bool]) -> dict[str, bytes]:
        with suppress(InputError):
            if submodule := self._submodule(entry):
                contents = submodule.stored(is_wanted)
                self.unread_submodules += [f"{entry}/{name}" for name in submodule.unread_submodules]
                return {f"{entry}/{name}": content for name, content in contents.items()}
        self.unread_submodules.append(entry)
        return {}

    def _stored_here(self, names: list[str]) -> dict[str, bytes]:
        try:
            sizes = self._cat_file("--batch-check=%(objectsize)", names).splitlines()
            if missing := [name for name, size in zip(names, sizes, strict=True) if not size.isdigit()]:
                raise Failed(f"this clone lacks {missing[0]}")
            small = [name for name, size in zip(names, sizes, strict=True) if int(size) <= MOST_BYTES]
            stream = io.BytesIO(self._cat_file("--batch=%(objectsize)", small))
        except Failed as error:
            raise self._unreadable(error) from None
        # Each comes between a line that gives its size and a line feed.
        return {name: stream.read(int(stream.readline()) + 1)[:-1] for name in small}

    def _cat_file(self, option: str, names: list[str]) -> bytes:
        return self._git("cat-file", option, given="".join(f"{self._objects[name]}\n" for name in names).encode())

    def _unreadable(self, error: Failed) -> InputError:
        remedy = "Name a commit, branch or tag that this clone has fetched."
        return InputError(f"--against: git cannot read {quoted(self.name)} ({error}). {remedy}")

    def fetch_file(self, name: str) -> Path | None:
        """Check out one file and return its copy, or None if the revision lacks it."""
        if (target := self._resolve(name)) is None:
            return None
        if target in self._modes:
            self._check_out([target])
        elif (holder := self._submodule_holding(target)) and (submodule := self._submodule(holder)):
            submodule.fetch_file(posixpath.relpath(target, holder))
        else:
            return None
        return self.copy / name if (self.copy / name).is_file() else None

    def fetch(self, pattern: str, folder: str) -> None:
        """Check out whatever a case in `folder` would find by this name or glob."""
        self._check_out(matching(pattern, folder, self.files))
        parts = posixpath.normpath(pattern).split("/")
        for used in range(parts.count("..") + 1, len(parts) + 1):
            is_any_depth = parts[used - 1] == "**"
            for entry in matching("/".join(parts[:used]), folder, self._links_and_submodules):
                # `**` goes into a submodule, but not through a link.
                if is_any_depth and self._modes[entry] == SUBMODULE:
                    self._fetch_beyond(entry, parts[used - 1 :])
                elif not is_any_depth or used == len(parts):
                    self._fetch_beyond(entry, parts[used:])

    def _fetch_beyond(self, entry: str, rest: list[str]) -> None:
        """Check out what the `rest` of a pattern matches beyond `entry`, which is a link or a submodule."""
        target = self._resolve(entry)
        if target is None:
            return
        if holder := self._submodule_holding(target):
            (self.copy / holder).mkdir(parents=True, exist_ok=True)
            if submodule := self._submodule(holder):
                submodule.fetch(posixpath.join(posixpath.relpath(target, holder), *rest), "")
        elif target in self._modes:
            self._check_out([] if rest else [target])
        elif target == "." or any(name.startswith(f"{target}/") for name in self._modes):
            (self.copy / target).mkdir(parents=True, exist_ok=True)
            if rest:
                self.fetch("/".join(rest), target)

    def _submodule_holding(self, target: str) -> str | None:
        """Return the submodule that holds a path, if any. The links in the path must have been resolved."""
        return next((name for name in self._links_and_submodules if f"{target}/".startswith(f"{name}/")), None)

    def _submodule(self, name: str) -> "Revision | None":
        """Return the submodule as this revision records it, or None if it is not checked out."""
        if name not in self._submodules and is_checked_out(self.top / name):
            self._submodules[name] = Revision(self.top / name, self._objects[name], self.copy / name, self._scratch)
        return self._submodules.get(name)

    def _resolve(self, name: str) -> str | None:
        """Check out the links in a path, and return where it leads, or None if that is outside the revision."""
        reached: list[str] = []
        ahead, links = name.split("/"), 0
        while ahead:
            reached = posixpath.normpath("/".join([*reached, ahead.pop(0)])).split("/")
            here = "/".join(reached)
            if reached[0] == "..":
                return None
            if self._modes.get(here) == LINK:
                self._check_out([here])
                # Where git makes no links, as on Windows, this is a plain file on both sides.
                target = (self.copy / here).readlink() if (self.copy / here).is_symlink() else None
                links += 1
                if target is None or target.anchor or links > _MOST_LINKS:
                    return None
                reached, ahead = reached[:-1], [*target.parts, *ahead]
        return "/".join(reached) or "."

    def _check_out(self, names: Iterable[str]) -> None:
        wanted = [name for name in names if name not in self._fetched and self._modes[name] != SUBMODULE]
        if not wanted:
            return
        self._fetched.update(wanted)
        try:
            self._git("checkout-index", "--force", "-z", "--stdin", given=b"\0".join(map(os.fsencode, wanted)))
        except Failed as error:
            self._fetched.difference_update(wanted)
            lacking = next((name for name in wanted if not os.path.lexists(self.copy / name)), wanted[0])
            raise InputError(
                f"{self.name}:{lacking}: the case needs this file, and git cannot check it out ({error}). "
                "Fetch it first: with Git LFS, by `git lfs fetch REMOTE REVISION`."
            ) from None
