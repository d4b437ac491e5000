"""Runs git in a work tree, and reads its listings."""

import os
from pathlib import Path

from assure.common.programs import output_of

LINK, SUBMODULE = "120000", "160000"
# Git sets these for a hook. They would send every command to the hook's repository, even one meant for a submodule.
_REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_COMMON_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY")


def git(top: Path, *arguments: str, given: bytes = b"", index: Path | None = None) -> bytes:
    """Run git on the repository whose work tree is `top`, with its own index unless another is given."""
    variables = {**dict.fromkeys(_REPOSITORY_VARIABLES), "GIT_INDEX_FILE": str(index) if index else None}
    return output_of("git", "-C", top, *arguments, given=given, variables=variables)


def split_names(listing: bytes) -> list[str]:
    """Split what git prints with -z."""
    return [os.fsdecode(name) for name in listing.split(b"\0") if name]


def is_checked_out(submodule: Path) -> bool:
    return (submodule / ".git").exists()
