"""Writing files so that a failure or an interrupt leaves the earlier ones whole."""

import os
import uuid
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from assure.common.errors import InputError

# The bytes, a function that writes them to a path, or None for a file that must no longer exist.
Content = bytes | Callable[[Path], None] | None


def publish(files: Mapping[Path, Content], inputs: Iterable[Path] = ()) -> None:
    """Put all of `files` in place or none, and never in the place of one of `inputs`."""
    protected = {os.path.realpath(path) for path in inputs}
    for path in files:
        if os.path.realpath(path) in protected:
            raise InputError(f"{path}: this file is an input and would be overwritten. Choose another place.")
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, where a file must go. Choose another place.")
    tag = uuid.uuid4().hex[:8]
    new = {path: path.with_name(f".{path.name}.{tag}.new") for path in files if files[path] is not None}
    old = {path: path.with_name(f".{path.name}.{tag}.old") for path in files if os.path.lexists(path)}
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, bytes):
                new[path].write_bytes(content)
            elif content:
                content(new[path])
        _swap(new, old)
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be written ({error.strerror}). "
            "Close any program that holds it, free some space, or choose another place."
        ) from None
    finally:
        for staged in filter(os.path.lexists, new.values()):
            staged.unlink()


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
    for aside in old.values():
        aside.unlink()
