"""Which case in a git revision each case in the work tree used to be."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from assure.case import document
from assure.common.errors import InputError
from assure.diff.revision import Revision
from assure.diff.work_tree import WorkTree

_SUFFIXES = {".yaml", ".yml"}
_FORMAT_KEY = re.compile(rb"""\bassure["']?\s*:""")
_CASE_KEYS = {"id", "requirement", "cases", "argument"}
_NAMING_KEYS = {("title",), ("system", "name")}

# A text in a YAML file, after the keys that lead to it.
Value = tuple[tuple[str, ...], str]


@dataclass(frozen=True)
class Sketch:
    """Enough of a case or dossier to know it again. `name` is its path from the top of the work tree."""

    name: str
    id: str | None = None
    values: frozenset[Value] = frozenset()

    @property
    def is_dossier(self) -> bool:
        return any(keys[0] in ("cases", "argument") for keys, _ in self.values)

    def likeness(self, other: "Sketch") -> float:
        return len(self.values & other.values) / max(1, min(len(self.values), len(other.values)))

    def resembles(self, other: "Sketch") -> bool:
        if self.is_dossier != other.is_dossier:
            return self.name == other.name
        shared = {key for key, _ in self.values & other.values}
        return self.name == other.name or self.likeness(other) > 0.5 or bool(shared & _NAMING_KEYS)


@dataclass(frozen=True)
class Pair:
    """`old` is None for a new case, and `new` for one that was removed."""

    old: Sketch | None
    new: Sketch | None
    # Cases that were removed in the same change, and those in the revision that have the same id.
    removed: list[Sketch] = field(default_factory=list)
    namesakes: list[Sketch] = field(default_factory=list)

    @property
    def is_of_a_dossier(self) -> bool:
        return any(side.is_dossier for side in (self.new, self.old) if side)

    @property
    def names(self) -> list[str]:
        return [side.name for side in (self.new, self.old) if side]


def texts_in(data: Any, keys: tuple[str, ...] = ()) -> Iterator[Value]:
    if isinstance(data, dict):
        for key, value in data.items():
            yield from texts_in(value, (*keys, key))
    elif isinstance(data, list):
        for value in data:
            yield from texts_in(value, keys)
    elif isinstance(data, str):
        yield keys, data


def _sketch(name: str, content: bytes) -> Sketch | None:
    """None for any other file. A damaged case is still a case, so that it is reported and not passed over."""
    # Without its zero bytes, UTF-16 reads as ASCII.
    if not _FORMAT_KEY.search(content.replace(b"\0", b"")):
        return None
    try:
        data = document.parse(Path(name), content).data
    except InputError:
        return Sketch(name)
    if not isinstance(data, dict) or "assure" not in data or not _CASE_KEYS & data.keys():
        return None
    return Sketch(name, str(data.get("id")), frozenset(texts_in(data | {"assure": None})))


def _on_disk(name: str, path: Path | None) -> Sketch | None:
    if path is None or not path.is_file():
        return None
    try:
        with path.open("rb") as stream:
            return _sketch(name, stream.read(document.MOST_BYTES))
    except OSError:
        return Sketch(name)


def pairs(revision: Revision, tree: WorkTree, files: list[str], folders: list[str]) -> list[Pair]:
    """The pairs for the files, and for every case under the folders on either side."""
    old, new = {}, {}
    for name in files:
        if (path := tree.file(name)) and path.exists():
            # Named as a case, it is judged as one.
            new[name] = _on_disk(name, path) or Sketch(name)
        if sketch := _in_revision(revision, name):
            old[name] = sketch
    if folders or not all(name in old and name in new and old[name].id == new[name].id for name in files):
        old, new = _with_all_others(revision, tree, old, new, {posixpath.splitext(name)[1] for name in files})
    found = _paired(old, new)
    chosen = [pair for name in files for pair in _pair_at(name, found)]
    chosen += [pair for pair in found if any(is_under(name, folder) for name in pair.names for folder in folders)]
    return [pair for index, pair in enumerate(chosen) if pair not in chosen[:index]]


def is_under(name: str, folder: str) -> bool:
    return folder == "." or name.startswith(f"{folder}/")


def _in_revision(revision: Revision, name: str) -> Sketch | None:
    """Whatever stood at a case's path is taken for that case, unless it was blank: it may be encrypted or damaged."""
    path = revision.fetch_file(name)
    if path is None or not path.stat().st_size:
        return None
    return _on_disk(name, path) or Sketch(name)


def _with_all_others(
    revision: Revision, tree: WorkTree, old: dict[str, Sketch], new: dict[str, Sketch], suffixes: set[str]
) -> tuple[dict[str, Sketch], dict[str, Sketch]]:
    def is_candidate(name: str) -> bool:
        return posixpath.splitext(name)[1].lower() in _SUFFIXES | suffixes

    stored = revision.stored(is_candidate)
    before = {name: _sketch(name, content) for name, content in stored.items()}
    after = {
        name: _on_disk(name, tree.file(name))
        for name in filter(is_candidate, [*tree.names, *stored])
        # A submodule whose earlier commit cannot be read is reported, and its cases must not pass for new ones.
        if not any(is_under(name, submodule) for submodule in revision.unread_submodules)
    }
    # A link, or a file behind a filter, reads as a case only once it is checked out.
    before |= {name: _in_revision(revision, name) for name in after if after[name] and not before.get(name)}
    return (
        {name: sketch for name, sketch in before.items() if sketch} | old,
        {name: sketch for name, sketch in after.items() if sketch} | new,
    )


def _paired(old: dict[str, Sketch], new: dict[str, Sketch]) -> list[Pair]:
    """A path is trusted first, then an id, then likeness, so that changing one or two of them loses nothing."""
    left_their_place = {was.id for name, was in old.items() if name not in new or new[name].id != was.id}

    def stayed(was: Sketch, now: Sketch) -> bool:
        return was.name == now.name and (was.id == now.id or now.id not in left_their_place)

    def same_id(was: Sketch, now: Sketch) -> bool:
        return was.id is not None and was.id == now.id

    tests: list[Callable[[Sketch, Sketch], bool]] = [stayed, same_id, Sketch.resembles]
    gone, come, matched = dict(old), dict(new), []
    for fits in tests:
        options = [(was, now) for was in gone.values() for now in come.values() if fits(was, now)]
        for was, now in sorted(options, key=lambda option: -option[0].likeness(option[1])):
            if was.name in gone and now.name in come:
                matched.append((gone.pop(was.name), come.pop(now.name)))
    removed = list(gone.values())
    found = [Pair(was, now, removed) for was, now in matched]
    found += [Pair(None, now, removed, [was for was in old.values() if same_id(was, now)]) for now in come.values()]
    found += [Pair(was, None) for was in removed]
    return sorted(found, key=lambda pair: pair.names)


def _pair_at(name: str, found: list[Pair]) -> list[Pair]:
    """The case that has this path or, if none has, the one that had it."""
    having = [pair for pair in found if pair.new and pair.new.name == name]
    return having or [pair for pair in found if pair.old and pair.old.name == name]
