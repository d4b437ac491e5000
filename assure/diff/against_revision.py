"""Compares the work tree's cases with a git revision's, whether they stayed, moved, came or went."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path

from assure.assessment.assessed import Assessed
from assure.case.project import default_root
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress
from assure.common.text import quoted, shown_name
from assure.diff import loading
from assure.diff.change import Change, Changes, Diff
from assure.diff.comparing import added, compare, removed
from assure.diff.git.case_search import PathPair, find_pairs, is_under
from assure.diff.git.revision import Revision
from assure.diff.git.work_tree import WorkTree
from assure.package.unpacking import is_package


class RevisionComparison:
    """The diffs that could be made, and the problems of those that could not."""

    def __init__(self, paths: Sequence[str], revision: str, root: str | None, progress: Progress | None) -> None:
        self._root, self._progress = root, progress
        self.diffs: list[Diff] = []
        self.problems = Problems()
        top = _work_tree_of(paths)
        self._typed = {_name_in(top, Path(path)): path for path in paths}
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder).resolve()
            self._revision, self._tree = Revision(top, revision, scratch / "tree", scratch), WorkTree(top, scratch)
            folders = [name for name in self._typed if self._is_folder(name)]
            self.is_of_one_file = len(paths) == 1 and not folders
            files = [name for name in self._typed if name not in folders]
            found = find_pairs(self._revision, self._tree, files, folders)
            self.problems.extend(list(self._unsearched_submodules()) or self._names_without_a_case(found))
            # The cases of each dossier, before and after. In a folder, they are shown only as part of it.
            self._included_cases: list[tuple[set[str], set[str]]] = []
            for pair in found:
                if not self._is_shown_already(pair):
                    with self.problems.gathered():
                        self.diffs.append(self._compared(pair))

    def _is_folder(self, name: str) -> bool:
        if os.path.exists(self._tree.top / name):
            return os.path.isdir(self._tree.top / name)
        return any(is_under(file, name) for file in [*self._revision.files, *self._tree.left_out])

    def _unsearched_submodules(self) -> Iterator[str]:
        for name in sorted({*self._tree.absent_submodules, *self._revision.unread_submodules}):
            if not any(name == typed or is_under(name, typed) or is_under(typed, name) for typed in self._typed):
                continue
            if name in self._tree.absent_submodules:
                cause, remedy = "it is not checked out", "Run `git submodule update --init --recursive`"
            else:
                cause = f"this clone lacks its commit in {quoted(self._revision.name)}"
                remedy = (
                    "Run `git fetch` in it, with --unshallow if it is shallow. If it was removed, review it by hand"
                )
            yield (
                f"{shown_name(name)}: this submodule was not searched for cases, because {cause}. "
                f"{remedy}, or name only paths outside it."
            )

    def _is_shown_already(self, pair: PathPair) -> bool:
        if any(name in self._typed for name in pair.names):
            return False
        return any(
            (not pair.old or pair.old.name in before) and (not pair.new or pair.new.name in after)
            for before, after in self._included_cases
        )

    def _names_without_a_case(self, found: list[PathPair]) -> Iterator[str]:
        names = {name for pair in found for name in pair.names}
        for wanted, typed in self._typed.items():
            if not any(name == wanted or is_under(name, wanted) for name in names):
                yield f"{typed}: there is no case here, and none in {quoted(self._revision.name)}. Check the path."

    def _compared(self, pair: PathPair) -> Diff:
        revision = self._revision
        if pair.new is None:
            assert pair.old
            return replace(removed(loading.from_revision(revision, pair.old.name, self._progress)), path=pair.old.name)
        path = self._typed.get(pair.new.name) or os.path.relpath(revision.top / pair.new.name)
        if pair.new.name in self._tree.left_out:
            top = self._tree.index.copy
            opened: AbstractContextManager[Assessed] = nullcontext(
                loading.from_revision(self._tree.index, pair.new.name, self._progress)
            )
        else:
            top, opened = revision.top, loading.from_path(Path(path), self._root, self._progress)
        with opened as new:
            old = loading.from_revision(revision, pair.old.name, self._progress) if pair.old else None
            diff = compare(old, new) if old else added(new)
        self._included_cases.append((_cases_in(old, revision.copy), _cases_in(new, top)))
        return replace(diff, path=pair.new.name).with_changes(_changes_of_place(pair))


def _cases_in(side: Assessed | None, top: Path) -> set[str]:
    members = side.member_cases.values() if side else ()
    paths = (_located(case.source.document.path) for case in members)
    return {path.relative_to(top).as_posix() for path in paths if path.is_relative_to(top)}


def _work_tree_of(paths: Sequence[str]) -> Path:
    tops = [default_root(_located(Path(path))) for path in paths]
    for path, top in zip(paths, tops, strict=True):
        if os.path.isfile(path) and is_package(Path(path)):
            raise InputError(f"{path}: is a package, and --against takes a case. Give both: assure diff OLD NEW")
        if not os.path.exists(top / ".git"):
            raise InputError(f"{path}: is not in a git work tree. To compare two files, give both: assure diff OLD NEW")
        if top != tops[0]:
            raise InputError(f"{path}: is in another git work tree than {paths[0]}. Compare it by itself.")
    return tops[0]


def _located(path: Path) -> Path:
    """Resolve the folders of a path, but not its file: a case that is a link finds its files beside the link."""
    return Path(os.path.realpath(path)) if os.path.isdir(path) else Path(os.path.realpath(path.parent), path.name)


def _name_in(top: Path, path: Path) -> str:
    return _located(path).relative_to(top).as_posix()


def _changes_of_place(pair: PathPair) -> Changes:
    assert pair.new
    if pair.old and pair.old.name != pair.new.name:
        yield Change("case", f"It was moved from {shown_name(pair.old.name)} to {shown_name(pair.new.name)}.")
    for other in pair.namesakes:
        yield Change("case", f"It has the same id as {shown_name(other.name)}, but is not compared with that case.")
    for other in pair.removed:
        if other.name == pair.new.name:
            yield Change("case", f"It took the place of case {other.id}, which was removed.", "case-removed")
        elif not pair.old:
            yield Change("case", f"A case that is not like it was removed: {shown_name(other.name)}.")
