"""Writing files so that a failure, an interrupt or another writer leaves one whole set of them."""

import filecmp
import glob
import itertools
import os
import re
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from assure.common.errors import InputError
from assure.common.locks import locked

# The bytes, a function that writes them to a path, or None where an earlier output must no longer stand.
Content = bytes | Callable[[Path], None] | None

_WORKING_NAME = re.compile(r"\.(?P<name>.+)\.[0-9a-f]{8}\.(new|old)")


def publish(
    files: Mapping[Path, Content],
    inputs: Iterable[Path] = (),
    is_ours: Callable[[Path], bool] = lambda _: True,
    patterns: Sequence[Path] = (),
) -> list[str]:
    """Put all of `files` in place or none, and never in the place of one of `inputs`.

    Earlier outputs whose names vary are removed if they match one of `patterns`, whose last part is a glob.
    A file that is not ours is never lost: it stays, or takes another name. Returns a warning for each in the way.
    """
    protected = {os.path.realpath(path) for path in inputs}
    files = {path: content for path, content in files.items() if content is not None or _is_free(path, protected)}
    for path in files:
        if os.path.realpath(path) in protected:
            raise InputError(f"{path}: this file is an input and would be overwritten. Choose another place.")
        if os.path.isdir(path):
            raise InputError(f"{path}: this is a folder, where a file must go. Choose another place.")
    folders = {path.parent for path in files}
    for folder in folders:
        _make(folder)
    with locked(folders):
        names = [*(path.with_name(glob.escape(path.name)) for path in files), *patterns]
        _clear_leftovers(names, "new")
        matches = [path for pattern in patterns for path in pattern.parent.glob(pattern.name)]
        earlier = {path: None for path in matches if _is_free(path, protected) and is_ours(path)}
        warnings = _replace({**earlier, **files}, is_ours)
        # Until now, these may have been the only copy of the earlier outputs.
        _clear_leftovers(names, "old")
    return warnings


def _is_free(path: Path, protected: set[str]) -> bool:
    return not os.path.isdir(path) and os.path.realpath(path) not in protected


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: this folder cannot be made ({error.strerror}). Choose another place.") from None


def _clear_leftovers(patterns: Iterable[Path], stage: str) -> None:
    """Remove the working files of any writer of these names. Under the lock, no other is still running."""
    for pattern in patterns:
        for entry in pattern.parent.glob(f".{pattern.name}.{'[0-9a-f]' * 8}.{stage}"):
            with suppress(OSError):
                entry.unlink()


def _replace(files: Mapping[Path, Content], is_ours: Callable[[Path], bool]) -> list[str]:
    tag = uuid.uuid4().hex[:8]
    new: dict[Path, Path] = {}
    old: dict[Path, Path] = {}
    warnings = []
    try:
        for path, content in files.items():
            if content is not None:
                new[path] = path.with_name(f".{path.name}.{tag}.new")
                _write(new[path], content)
            if not os.path.lexists(path):
                continue
            if is_ours(path) or (path in new and _are_equal(path, new[path])):
                old[path] = path.with_name(f".{path.name}.{tag}.old")
            elif content is None:
                warnings.append(f"{path} is no part of this build. It stays, since it may be your own work.")
            else:
                old[path] = _unused_name(path)
                warnings.append(f"the earlier {path} may be your own work, so it is kept as {old[path].name}.")
        _swap(new, old)
    except OSError as error:
        raise InputError(
            f"{_output_name(error.filename or path)}: cannot be written ({error.strerror}). "
            "Close any program that holds it, free some space, or choose another place."
        ) from None
    finally:
        for staged in filter(os.path.lexists, new.values()):
            staged.unlink()
    return warnings


def _write(path: Path, content: bytes | Callable[[Path], None]) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        content(path)


def _are_equal(one: Path, other: Path) -> bool:
    try:
        return filecmp.cmp(one, other, shallow=False)
    except OSError:
        return False


def _unused_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept-{number}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def _output_name(name: str | Path) -> Path:
    """A message names the file that the user asked for, and not its working copy."""
    path = Path(name)
    found = _WORKING_NAME.fullmatch(path.name)
    return path.with_name(found["name"]) if found else path


def _swap(new: dict[Path, Path], old: dict[Path, Path]) -> None:
    """Every old file leaves before a new one arrives, so that two builds never stand side by side."""
    try:
        for path, aside in old.items():
            os.replace(path, aside)
        for path, staged in new.items():
            os.replace(staged, path)
    except BaseException:
        for path, staged in new.items():
            if not staged.exists():
                path.unlink(missing_ok=True)
        for path, aside in old.items():
            if os.path.lexists(aside):
                os.replace(aside, path)
        raise
