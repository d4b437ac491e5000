"""The reporter of a case, and the choice between it and that of a dossier."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from assure.assessment.assessed import Assessed, Assessment
from assure.report.context import CASE_PAGE, case_variables, render_report
from assure.report.gsn2x import case_modules
from assure.report.reporter_base import Reporter
from assure.report.templating import Templates


@dataclass(frozen=True)
class CaseReporter(Reporter):
    top_template = CASE_PAGE

    assessment: Assessment

    def html(self, templates: Templates, paper: str, detail: str) -> str:
        return render_report(self.assessment, templates, paper, detail)

    def gsn_modules(self) -> Mapping[str, str]:
        return case_modules(self.assessment)

    def index_variables(self) -> Mapping[str, Any]:
        return case_variables(self.assessment)

    def why_no_pdf(self) -> None:
        return None


def reporter_for(assessed: Assessed) -> Reporter:
    if isinstance(assessed, Assessment):
        return CaseReporter(assessed)
    # A single case does not wait for the code of dossiers to be imported.
    from assure.dossier.assess import DossierAssessment
    from assure.report.dossier.reporter import DossierReporter

    return DossierReporter(cast(DossierAssessment, assessed))
