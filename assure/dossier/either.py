"""Loading and assessing for the commands that take a case or a dossier.

The rest of this package loads only when a dossier is met, so that a single case does not wait for it.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Union

from assure.assessment import batch
from assure.assessment.assess import Assessment, assess
from assure.case import document
from assure.case.loading import CaseFile, PathLike, case_from, is_dossier
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress

if TYPE_CHECKING:
    from assure.dossier.assess import DossierAssessment
    from assure.dossier.loading import DossierFile

Source = Union[CaseFile, "DossierFile"]
Assessed = Union[Assessment, "DossierAssessment"]


def load_either(path: PathLike, root: PathLike | None = None) -> Source:
    source = document.read(Path(path))
    if _is_gsn2x_module(source):
        raise InputError(f"{path}: is a gsn2x module. Name it under a dossier's `argument`: see assure init --dossier.")
    if not is_dossier(source):
        return case_from(source, root)
    from assure.dossier.loading import dossier_from

    return dossier_from(source, root)


def _is_gsn2x_module(source: document.Document) -> bool:
    if not isinstance(source.data, dict) or "assure" in source.data:
        return False
    return any(isinstance(entry, dict) and "supportedBy" in entry for entry in source.data.values())


def assess_either(source: Source, progress: Progress | None = None) -> Assessed:
    if isinstance(source, CaseFile):
        return assess(source, progress)
    from assure.dossier.assess import assess_dossier

    return assess_dossier(source, progress)


def with_its_cases(assessed: Assessed) -> list[Assessed]:
    return [assessed] if isinstance(assessed, Assessment) else [assessed, *assessed.cases.values()]


def assess_paths(paths: Sequence[str], root: str | None, progress: Progress | None) -> list[Assessed]:
    """Reports the mistakes in all of them at once."""
    problems = Problems()
    assessed: list[Assessed] = []
    for outcome in batch.attempt_all(partial(_assess_if_a_case, root=root), paths, progress):
        with problems.gathered():
            if isinstance(outcome, InputError):
                raise outcome
            assessed.append(outcome if isinstance(outcome, Assessment) else assess_either(outcome, progress))
    problems.raise_any()
    return assessed


def _assess_if_a_case(path: str, progress: Progress | None, root: str | None) -> "Assessment | DossierFile":
    """This may run in a worker, and a dossier may want workers of its own."""
    source = load_either(path, root)
    return assess(source, progress) if isinstance(source, CaseFile) else source
