"""The functions that programs may rely on."""

from collections.abc import Iterable
from pathlib import Path

from assure.assessment import assess as assessing
from assure.assessment.assess import Assessment
from assure.assessment.study import chain_of
from assure.case import loading
from assure.case.loading import CaseFile, PathLike
from assure.common.errors import InputError, MissingToolError
from assure.models.profile.chain import Chain

__all__ = ["Assessment", "CaseFile", "InputError", "MissingToolError", "assess", "build", "load", "load_profile"]


def load(path: PathLike, *, root: PathLike | None = None) -> CaseFile:
    """Read and validate a case file. Raises InputError, which lists every mistake."""
    return loading.load_case(path, root)


def assess(case: CaseFile | PathLike) -> Assessment:
    """Count the evidence and run every model. Writes nothing."""
    return assessing.assess(case if isinstance(case, CaseFile) else load(case))


def build(
    case: Assessment | CaseFile | PathLike,
    output: PathLike | None = None,
    *,
    formats: Iterable[str] = ("html", "pdf"),
    templates: PathLike | None = None,
    paper: str = "a4",
    detail: str = "standard",
    pdf: str = "tagged",
) -> Assessment:
    """Write the report and results.json in `output` (by default build/ID).

    Without Pango, raises MissingToolError once everything but the PDF is written.
    """
    import warnings

    from assure.report.building import Style, write_reports

    assessment = case if isinstance(case, Assessment) else assess(case)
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
