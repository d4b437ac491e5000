"""The two things that a diff compares: a case file, a package, or a case as git holds it."""

import tempfile
from pathlib import Path

from assure.assessment.assess import Assessment, assess
from assure.case.loading import load_case
from assure.case.project import default_root
from assure.common.errors import InputError
from assure.common.programs import Failed, output_of
from assure.common.streams import Progress
from assure.common.text import quoted
from assure.package import contents
from assure.package.unpacking import is_package, unpacked


def from_path(path: Path, root: str | None, progress: Progress | None) -> Assessment:
    if not is_package(path):
        return assess(load_case(path, root), progress)
    with unpacked(path) as files:
        try:
            if not (faults := files.faults()):
                return contents.reassess(files, contents.read_record(files), progress)
        except contents.Unusable as error:
            faults = list(error.args)
    raise InputError(f"{path}: is not intact ({faults[0].rstrip('.')}). See `assure verify` for every fault.")


def from_revision(path: Path, revision: str, progress: Progress | None) -> Assessment:
    """Checks the revision out in a temporary folder, through an index of its own, so the work tree is left alone."""
    case = path.parent.resolve() / path.name
    top = default_root(case.parent)
    if not (top / ".git").exists():
        raise InputError(f"{path}: is not in a git work tree. To compare two files, give both: assure diff OLD NEW")
    with tempfile.TemporaryDirectory() as scratch:
        copy, index = Path(scratch).resolve() / "tree", {"GIT_INDEX_FILE": str(Path(scratch, "index"))}
        git = ("git", "-C", top, "-c", "core.sparseCheckout=false", "-c", "core.splitIndex=false")
        try:
            output_of(*git, "read-tree", "--end-of-options", revision, variables=index)
            output_of(*git, "checkout-index", "--all", f"--prefix={copy.as_posix()}/", variables=index)
        except Failed as error:
            remedy = "Name a commit, branch or tag that this clone has fetched."
            raise InputError(f"--against: git cannot read {quoted(revision)} ({error}). {remedy}") from None
        old = copy / case.relative_to(top)
        if not old.is_file() or not old.resolve().is_relative_to(copy):
            remedy = "If it was moved, check that revision out elsewhere and give both files. A new case has no diff."
            raise InputError(f"{path}: is not a file in {quoted(revision)}. {remedy}")
        with contents.renaming(copy, f"{revision}:"):
            return assess(load_case(old, copy), progress)
