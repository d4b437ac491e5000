"""A git revision, checked out file by file in a temporary folder. The work tree and its index are left alone."""

import io
import os
import posixpath
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from assure.case.document import MOST_BYTES
from assure.case.project import matching
from assure.common.errors import InputError
from assure.common.programs import Failed, output_of
from assure.common.text import quoted

_LINK, _SUBMODULE = "120000", "160000"
# As on Linux. A longer chain is a loop.
_MOST_LINKS = 40


def split_names(listing: bytes) -> list[str]:
    """What git prints with -z."""
    return [os.fsdecode(name) for name in listing.split(b"\0") if name]


class Revision:
    """Names are paths from `top`, the work tree's own folder. Files that are fetched appear under `copy`."""

    def __init__(self, top: Path, name: str, copy: Path, scratch: Path) -> None:
        self.top, self.name, self.copy, self._scratch = top, name, copy, scratch
        self._index = Path(tempfile.mkdtemp(dir=scratch), "index")
        self._modes: dict[str, str] = {}
        self._objects: dict[str, str] = {}
        self._fetched: set[str] = set()
        self._submodules: dict[str, Revision] = {}
        copy.mkdir(parents=True, exist_ok=True)
        try:
            self._git("read-tree", "--end-of-options", name)
            entries = split_names(self._git("ls-files", "--stage", "-z"))
        except Failed as error:
            raise self._unreadable(error) from None
        for entry in entries:
            details, _, path = entry.partition("\t")
            self._modes[path], self._objects[path], _ = details.split()
        self.files = [path for path, mode in self._modes.items() if mode not in (_LINK, _SUBMODULE)]
        self._doors = [path for path, mode in self._modes.items() if mode in (_LINK, _SUBMODULE)]

    def _git(self, *arguments: str, given: bytes = b"") -> bytes:
        # With the copy as its work tree, git follows the revision's own .gitattributes.
        places = ("-C", self.top, f"--work-tree={self.copy}")
        settings = [f"core.{key}=false" for key in ("sparseCheckout", "splitIndex", "fsmonitor")]
        options = [word for setting in settings for word in ("-c", setting)]
        variables = {"GIT_INDEX_FILE": str(self._index)}
        return output_of("git", *places, *options, *arguments, given=given, variables=variables)

    def stored(self, names: list[str]) -> dict[str, bytes]:
        """Those of the files that are small enough to be cases, as git stores them. No filter is run."""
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
        """The copy of one file, if the revision has it."""
        if (target := self._resolve(name)) is None or target not in self._modes:
            return None
        self._check_out([target])
        return self.copy / name if (self.copy / name).is_file() else None

    def fetch(self, pattern: str, folder: str) -> None:
        """Check out whatever a case in `folder` would find by this name or glob."""
        self._check_out(matching(pattern, folder, self.files))
        parts = posixpath.normpath(pattern).split("/")
        for used in range(parts.count("..") + 1, len(parts) + 1):
            is_any_depth = parts[used - 1] == "**"
            for door in matching("/".join(parts[:used]), folder, self._doors):
                # `**` goes into a submodule, but not through a link.
                if is_any_depth and self._modes[door] == _SUBMODULE:
                    self._fetch_through(door, parts[used - 1 :])
                elif not is_any_depth or used == len(parts):
                    self._fetch_through(door, parts[used:])

    def _fetch_through(self, door: str, rest: list[str]) -> None:
        """`door` is a link or a submodule, and `rest` what the pattern asks for beyond it."""
        target = self._resolve(door)
        if target is None:
            return
        if holder := next((name for name in self._doors if f"{target}/".startswith(f"{name}/")), None):
            (self.copy / holder).mkdir(parents=True, exist_ok=True)
            if (self.top / holder / ".git").exists():
                self._submodule(holder).fetch(posixpath.join(posixpath.relpath(target, holder), *rest), "")
        elif target in self._modes:
            self._check_out([] if rest else [target])
        elif target == "." or any(name.startswith(f"{target}/") for name in self._modes):
            (self.copy / target).mkdir(parents=True, exist_ok=True)
            if rest:
                self.fetch("/".join(rest), target)

    def _submodule(self, name: str) -> "Revision":
        if name not in self._submodules:
            self._submodules[name] = Revision(self.top / name, self._objects[name], self.copy / name, self._scratch)
        return self._submodules[name]

    def _resolve(self, name: str) -> str | None:
        """Where a name leads, once the links on its way are checked out. None if it leads out of the revision."""
        reached: list[str] = []
        ahead, links = name.split("/"), 0
        while ahead:
            reached = posixpath.normpath("/".join([*reached, ahead.pop(0)])).split("/")
            here = "/".join(reached)
            if reached[0] == "..":
                return None
            if self._modes.get(here) == _LINK:
                self._check_out([here])
                # Where git makes no links, as on Windows, this is a plain file on both sides.
                target = (self.copy / here).readlink() if (self.copy / here).is_symlink() else None
                links += 1
                if target is None or target.anchor or links > _MOST_LINKS:
                    return None
                reached, ahead = reached[:-1], [*target.parts, *ahead]
        return "/".join(reached) or "."

    def _check_out(self, names: Iterable[str]) -> None:
        wanted = [name for name in names if name not in self._fetched and self._modes[name] != _SUBMODULE]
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


@contextmanager
def opened(top: Path, name: str) -> Iterator[Revision]:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        yield Revision(top, name, scratch / "tree", scratch)
