"""Loads and assesses a file that may be a case or a dossier.

The code for dossiers is imported only when a dossier is met, so that a single case does not wait for it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from assure.assessment import batch
from assure.assessment.assess import assess
from assure.assessment.assessed import Assessed
from assure.case import document
from assure.case.document import Document
from assure.case.loading import CaseFile, PathLike, SourceFile, case_from, is_dossier
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress

if TYPE_CHECKING:
    from assure.dossier.loading import DossierFile

Loaded = TypeVar("Loaded", bound=SourceFile)
# Does whatever is left of an assessment, and returns it.
FinishAssessing = Callable[[Progress | None], Assessed]


class FileFormat(ABC, Generic[Loaded]):
    """What can be done with a file before it has been assessed."""

    @abstractmethod
    def load(self, source: Document, root: PathLike | None) -> Loaded:
        """Validate the file, and load the profile, modules and cases that it names."""

    @abstractmethod
    def start_assessing(self, source: Loaded, progress: Progress | None) -> FinishAssessing:
        """Do the part of the assessment that a worker process can do. What it returns can be pickled."""

    @abstractmethod
    def case_for_a_new_dossier(self, path: Path) -> Path:
        """Return the case that a new dossier should name, when this file is at the path that it would choose."""


class CaseFormat(FileFormat[CaseFile]):
    def load(self, source: Document, root: PathLike | None) -> CaseFile:
        return case_from(source, root)

    def start_assessing(self, source: CaseFile, progress: Progress | None) -> FinishAssessing:
        return partial(_already_finished, assess(source, progress))

    def case_for_a_new_dossier(self, path: Path) -> Path:
        return path


class DossierFormat(FileFormat["DossierFile"]):
    def load(self, source: Document, root: PathLike | None) -> "DossierFile":
        from assure.dossier.loading import dossier_from

        return dossier_from(source, root)

    def start_assessing(self, source: "DossierFile", progress: Progress | None) -> FinishAssessing:
        from assure.dossier.assess import assess_dossier

        # All of it is left to the main process, because a dossier may start workers of its own.
        return partial(assess_dossier, source)

    def case_for_a_new_dossier(self, path: Path) -> Path:
        return path.with_name("first-case.yaml")


def _already_finished(assessed: Assessed, _: Progress | None) -> Assessed:
    return assessed


def format_of(source: Document) -> FileFormat[Any]:
    return DossierFormat() if is_dossier(source) else CaseFormat()


def load_source(path: PathLike, root: PathLike | None = None) -> SourceFile:
    """Read and validate a case or a dossier."""
    source = document.read(Path(path))
    if _is_gsn2x_module(source):
        raise InputError(f"{path}: is a gsn2x module. Name it under a dossier's `argument`: see assure init --dossier.")
    loaded: SourceFile = format_of(source).load(source, root)
    return loaded


def _is_gsn2x_module(source: Document) -> bool:
    if not isinstance(source.data, dict) or "assure" in source.data:
        return False
    return any(isinstance(entry, dict) and "supportedBy" in entry for entry in source.data.values())


def assess_source(source: SourceFile, progress: Progress | None = None) -> Assessed:
    """Assess a case or a dossier that has been loaded."""
    finish = format_of(source.document).start_assessing(source, progress)
    return finish(progress)


def assess_path(path: PathLike, root: PathLike | None = None, progress: Progress | None = None) -> Assessed:
    """Load and assess a case or a dossier."""
    return assess_source(load_source(path, root), progress)


def assess_paths(paths: Sequence[str], root: str | None, progress: Progress | None) -> list[Assessed]:
    """Load and assess several files, and report the mistakes in all of them at once."""
    problems = Problems()
    assessed: list[Assessed] = []
    for outcome in batch.attempt_all(partial(_load_and_start, root=root), paths, progress):
        with problems.gathered():
            if isinstance(outcome, InputError):
                raise outcome
            assessed.append(outcome(progress))
    problems.raise_any()
    return assessed


def _load_and_start(path: str, progress: Progress | None, root: str | None) -> FinishAssessing:
    source = load_source(path, root)
    return format_of(source.document).start_assessing(source, progress)
