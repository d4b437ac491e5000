"""The things that a diff compares: a case file, a package, or a case as git holds it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from assure.assessment.assess import Assessment, assess
from assure.case import document, rules
from assure.case.loading import load_case
from assure.case.schema import Case
from assure.case.validation import validate
from assure.common.errors import InputError
from assure.common.streams import Progress
from assure.diff.revision import Revision
from assure.package import contents
from assure.package.unpacking import is_package, unpacked


@contextmanager
def from_path(path: Path, root: str | None, progress: Progress | None) -> Iterator[Assessment]:
    """A package's files can be read until the context ends."""
    if not is_package(path):
        yield assess(load_case(path, root), progress)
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


def from_revision(revision: Revision, name: str, progress: Progress | None) -> Assessment:
    try:
        with contents.renaming(revision.copy, f"{revision.name}:"):
            _fetch_case(revision, name)
            return assess(load_case(revision.copy / name, revision.copy), progress)
    except InputError as error:
        outcome = f"{name} cannot be assessed as it stands in {revision.name}, so nothing was compared with it."
        raise InputError(*error.problems, f"{outcome} If your change mends that, review it by hand.") from None


def _fetch_case(revision: Revision, name: str) -> None:
    revision.fetch_file(name)
    source = document.read(revision.copy / name)
    case = validate(source, Case, rules.RULES)
    patterns = [pattern for campaign in case.campaigns for pattern in campaign.files]
    patterns += [reference.file for reference in case.references if reference.file]
    patterns += [case.profile] if case.profile else []
    folder = source.path.parent.resolve().relative_to(revision.copy).as_posix()
    for pattern in patterns:
        revision.fetch(pattern, folder)
