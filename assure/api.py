"""The functions that programs may rely on."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import cast, overload

from assure.assessment.assessed import Assessed, Assessment
from assure.assessment.study import chain_of
from assure.case import loading
from assure.case.loading import CaseFile, PathLike
from assure.common.errors import InputError, MissingToolError
from assure.dossier.assess import DossierAssessment
from assure.dossier.loading import DossierFile
from assure.loading import assess_source, load_source
from assure.models.profile.chain import Chain

__all__ = [
    "Assessment",
    "CaseFile",
    "DossierAssessment",
    "DossierFile",
    "InputError",
    "MissingToolError",
    "assess",
    "build",
    "load",
    "load_profile",
]


def load(path: PathLike, *, root: PathLike | None = None) -> CaseFile | DossierFile:
    """Read and validate a case file or a dossier. Raises InputError, which lists every mistake."""
    return cast(CaseFile | DossierFile, load_source(path, root))


@overload
def assess(case: CaseFile) -> Assessment: ...
@overload
def assess(case: DossierFile) -> DossierAssessment: ...
@overload
def assess(case: PathLike) -> Assessment | DossierAssessment: ...
def assess(case: CaseFile | DossierFile | PathLike) -> Assessment | DossierAssessment:
    """Count the evidence and run every model. Writes nothing."""
    source = load(case) if isinstance(case, str | os.PathLike) else case
    return cast(Assessment | DossierAssessment, assess_source(source))


def build(
    case: Assessment | DossierAssessment | CaseFile | DossierFile | PathLike,
    output: PathLike | None = None,
    *,
    formats: Iterable[str] = ("html", "pdf"),
    templates: PathLike | None = None,
    paper: str = "a4",
    detail: str = "standard",
    pdf: str = "tagged",
) -> Assessment | DossierAssessment:
    """Write the report and results.json in `output` (by default build/ID).

    Without Pango, raises MissingToolError once everything but the PDF is written.
    """
    import warnings

    from assure.report.building import Style, write_reports

    assessment = case if isinstance(case, Assessed) else assess(case)
    style = Style(None if templates is None else Path(templates), paper, detail, pdf)
    built = write_reports([assessment], None if output is None else Path(output), formats, style)
    for warning in built.warnings:
        warnings.warn(warning, stacklevel=2)
    if built.missing_tool:
        raise built.missing_tool
    return assessment


def load_profile(path: PathLike) -> Chain:
    """Read an operational profile. `probability_of(events)` gives the chance that a demand holds that run of events."""
    return chain_of(loading.load_profile(path).profile)
