"""Files that are recognised and not read, each with the way to get one that is."""

from pathlib import Path

from assure.common.errors import InputError

_LFS_MARKS = (b"version https://git-lfs.github.com/spec/", b"version https://hawser.github.com/spec/")
_LFS_POINTER = "is a Git LFS pointer, not the file that it stands for. Fetch the file with `git lfs pull`."


def refuse_lfs_pointer(path: Path, shown: str) -> None:
    """A pointer's digest would vouch for a document that is not there."""
    with path.open("rb") as file:
        if file.read(100).startswith(_LFS_MARKS):
            raise InputError(f"{shown}: {_LFS_POINTER}")
