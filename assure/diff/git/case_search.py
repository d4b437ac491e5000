"""Finds the cases in a revision and in the work tree, and pairs each with its earlier self."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum, auto
from pathlib import Path
from typing import Any

from assure.case import document
from assure.common.errors import InputError
from assure.diff.git.revision import Revision
from assure.diff.git.work_tree import WorkTree

_SUFFIXES = {".yaml", ".yml"}
_FORMAT_KEY = re.compile(rb"""\bassure["']?\s*:""")
_CASE_KEYS = {"id", "requirement", "cases", "argument"}
_NAMING_KEYS = {("title",), ("system", "name")}

# A text in a YAML file, after the keys that lead to it.
KeyedText = tuple[tuple[str, ...], str]


class Kind(IntEnum):
    """The kinds of file, in the order in which they are compared: one that includes others comes before them."""

    DOSSIER = auto()
    CASE = auto()


@dataclass(frozen=True)
class CaseOutline:
    """Enough of a case or dossier to recognise it after a move. `name` is its path from the top of the work tree."""

    name: str
    id: str | None = None
    values: frozenset[KeyedText] = frozenset()
    kind: Kind = Kind.CASE

    def likeness(self, other: "CaseOutline") -> float:
        return len(self.values & other.values) / max(1, min(len(self.values), len(other.values)))

    def resembles(self, other: "CaseOutline") -> bool:
        if self.kind != other.kind:
            return self.name == other.name
        shared = {key for key, _ in self.values & other.values}
        return self.name == other.name or self.likeness(other) > 0.5 or bool(shared & _NAMING_KEYS)


@dataclass(frozen=True)
class PathPair:
    """A case before and after the change. `old` is None for a new case, and `new` for one that was removed."""

    old: CaseOutline | None
    new: CaseOutline | None
    # Cases that were removed in the same change, and those in the revision that have the same id.
    removed: list[CaseOutline] = field(default_factory=list)
    namesakes: list[CaseOutline] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [side.name for side in (self.new, self.old) if side]


def texts_in(data: Any, keys: tuple[str, ...] = ()) -> Iterator[KeyedText]:
    if isinstance(data, dict):
        for key, value in data.items():
            yield from texts_in(value, (*keys, key))
    elif isinstance(data, list):
        for value in data:
            yield from texts_in(value, keys)
    elif isinstance(data, str):
        yield keys, data


def _outline(name: str, content: bytes) -> CaseOutline | None:
    """Return None for a file that is no case. A damaged case gets an outline, so that it is reported."""
    # Without its zero bytes, UTF-16 reads as ASCII.
    if not _FORMAT_KEY.search(content.replace(b"\0", b"")):
        return None
    try:
        data = document.parse(Path(name), content).data
    except InputError:
        return CaseOutline(name)
    if not isinstance(data, dict) or "assure" not in data or not _CASE_KEYS & data.keys():
        return None
    values = frozenset(texts_in(data | {"assure": None}))
    kind = Kind.DOSSIER if any(keys[0] in ("cases", "argument") for keys, _ in values) else Kind.CASE
    return CaseOutline(name, str(data.get("id")), values, kind)


def _on_disk(name: str, path: Path | None) -> CaseOutline | None:
    if path is None or not path.is_file():
        return None
    try:
        with path.open("rb") as stream:
            return _outline(name, stream.read(document.MOST_BYTES))
    except OSError:
        return CaseOutline(name)


def find_pairs(revision: Revision, tree: WorkTree, files: list[str], folders: list[str]) -> list[PathPair]:
    """Return the pairs for the files, and for every case under the folders on either side."""
    old, new = {}, {}
    for name in files:
        if (path := tree.file(name)) and path.exists():
            # Named as a case, it is judged as one.
            new[name] = _on_disk(name, path) or CaseOutline(name)
        if outline := _in_revision(revision, name):
            old[name] = outline
    if folders or not all(name in old and name in new and old[name].id == new[name].id for name in files):
        old, new = _with_all_others(revision, tree, old, new, {posixpath.splitext(name)[1] for name in files})
    found = _paired(old, new)
    chosen = [pair for name in files for pair in _pair_at(name, found)]
    chosen += [pair for pair in found if any(is_under(name, folder) for name in pair.names for folder in folders)]
    distinct = [pair for index, pair in enumerate(chosen) if pair not in chosen[:index]]
    return sorted(distinct, key=lambda pair: min(side.kind for side in (pair.old, pair.new) if side))


def is_under(name: str, folder: str) -> bool:
    return folder == "." or name.startswith(f"{folder}/")


def _in_revision(revision: Revision, name: str) -> CaseOutline | None:
    """Take any file at a case's path for that case, unless it is empty, since it may be encrypted or damaged."""
    path = revision.fetch_file(name)
    if path is None or not path.stat().st_size:
        return None
    return _on_disk(name, path) or CaseOutline(name)


def _with_all_others(
    revision: Revision, tree: WorkTree, old: dict[str, CaseOutline], new: dict[str, CaseOutline], suffixes: set[str]
) -> tuple[dict[str, CaseOutline], dict[str, CaseOutline]]:
    def is_candidate(name: str) -> bool:
        return posixpath.splitext(name)[1].lower() in _SUFFIXES | suffixes

    stored = revision.stored(is_candidate)
    before = {name: _outline(name, content) for name, content in stored.items()}
    after = {
        name: _on_disk(name, tree.file(name))
        for name in filter(is_candidate, [*tree.names, *stored])
        # A submodule whose earlier commit cannot be read is reported, and its cases must not pass for new ones.
        if not any(is_under(name, submodule) for submodule in revision.unread_submodules)
    }
    # A link, or a file behind a filter, reads as a case only once it is checked out.
    before |= {name: _in_revision(revision, name) for name in after if after[name] and not before.get(name)}
    return (
        {name: outline for name, outline in before.items() if outline} | old,
        {name: outline for name, outline in after.items() if outline} | new,
    )


def _paired(old: dict[str, CaseOutline], new: dict[str, CaseOutline]) -> list[PathPair]:
    """Pair by path, then by id, then by likeness, so that a case is found even if two of these have changed."""
    left_their_place = {was.id for name, was in old.items() if name not in new or new[name].id != was.id}

    def stayed(was: CaseOutline, now: CaseOutline) -> bool:
        return was.name == now.name and (was.id == now.id or now.id not in left_their_place)

    def same_id(was: CaseOutline, now: CaseOutline) -> bool:
        return was.id is not None and was.id == now.id

    tests: list[Callable[[CaseOutline, CaseOutline], bool]] = [stayed, same_id, CaseOutline.resembles]
    gone, come, matched = dict(old), dict(new), []
    for fits in tests:
        options = [(was, now) for was in gone.values() for now in come.values() if fits(was, now)]
        for was, now in sorted(options, key=lambda option: -option[0].likeness(option[1])):
            if was.name in gone and now.name in come:
                matched.append((gone.pop(was.name), come.pop(now.name)))
    removed = list(gone.values())
    found = [PathPair(was, now, removed) for was, now in matched]
    found += [PathPair(None, now, removed, [was for was in old.values() if same_id(was, now)]) for now in come.values()]
    found += [PathPair(was, None) for was in removed]
    return sorted(found, key=lambda pair: pair.names)


def _pair_at(name: str, found: list[PathPair]) -> list[PathPair]:
    """Return the pair of the case that has this path or, if none has, of the case that had it."""
    having = [pair for pair in found if pair.new and pair.new.name == name]
    return having or [pair for pair in found if pair.old and pair.old.name == name]
