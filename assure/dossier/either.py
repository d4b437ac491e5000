"""Loading and assessing for the commands that take a case or a dossier."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from assure.assessment import batch
from assure.assessment.assess import Assessment, assess
from assure.case import document
from assure.case.loading import CaseFile, PathLike, case_from, is_dossier
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress
from assure.dossier.assess import DossierAssessment, assess_dossier
from assure.dossier.loading import DossierFile, dossier_from

Source = CaseFile | DossierFile
Assessed = Assessment | DossierAssessment


def load_either(path: PathLike, root: PathLike | None = None) -> Source:
    source = document.read(Path(path))
    if _is_gsn2x_module(source):
        raise InputError(f"{path}: is a gsn2x module. Name it under a dossier's `argument`: see assure init --dossier.")
    return dossier_from(source, root) if is_dossier(source) else case_from(source, root)


def _is_gsn2x_module(source: document.Document) -> bool:
    if not isinstance(source.data, dict) or "assure" in source.data:
        return False
    return any(isinstance(entry, dict) and "supportedBy" in entry for entry in source.data.values())


def assess_either(source: Source, progress: Progress | None = None) -> Assessed:
    return assess_dossier(source, progress) if isinstance(source, DossierFile) else assess(source, progress)


def with_its_cases(assessed: Assessed) -> list[Assessed]:
    return [assessed, *assessed.cases.values()] if isinstance(assessed, DossierAssessment) else [assessed]


def assess_paths(paths: Sequence[str], root: str | None, progress: Progress | None) -> list[Assessed]:
    """Reports the mistakes in all of them at once."""
    problems = Problems()
    assessed: list[Assessed] = []
    for outcome in batch.attempt_all(partial(_assess_if_a_case, root=root), paths, progress):
        with problems.gathered():
            if isinstance(outcome, InputError):
                raise outcome
            assessed.append(assess_dossier(outcome, progress) if isinstance(outcome, DossierFile) else outcome)
    problems.raise_any()
    return assessed


def _assess_if_a_case(path: str, progress: Progress | None, root: str | None) -> Assessment | DossierFile:
    """This may run in a worker, and a dossier may want workers of its own."""
    source = load_either(path, root)
    return source if isinstance(source, DossierFile) else assess(source, progress)
