"""Loads and assesses one side of a diff, from a file, a package or a git revision."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from assure.assessment.assessed import Assessed
from assure.common.errors import InputError
from assure.common.streams import Progress
from assure.diff.git.named_files import fetch_named_files
from assure.diff.git.revision import Revision
from assure.loading import assess_source, load_source
from assure.package import contents
from assure.package.unpacking import is_package, unpacked


@contextmanager
def from_path(path: Path, root: str | None, progress: Progress | None) -> Iterator[Assessed]:
    """Assess a file or a package. A package's files can be read until the context ends."""
    if not is_package(path):
        yield assess_source(load_source(path, root), progress)
        return
    with unpacked(path) as files:
        try:
            if not (faults := files.faults()):
                assessed = contents.reassess(files, contents.read_record(files), progress)
        except contents.Unusable as error:
            faults = list(error.args)
        if faults:
            raise InputError(f"{path}: is not intact ({faults[0].rstrip('.')}). See `assure verify` for every fault.")
        yield assessed


def from_revision(revision: Revision, name: str, progress: Progress | None) -> Assessed:
    try:
        with contents.renaming(revision.copy, f"{revision.name}:"):
            fetch_named_files(revision, name)
            return assess_source(load_source(revision.copy / name, revision.copy), progress)
    except InputError as error:
        outcome = f"{name} cannot be assessed as it stands in {revision.name}, so nothing was compared with it."
        raise InputError(*error.problems, f"{outcome} If your change mends that, review it by hand.") from None
