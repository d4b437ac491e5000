"""The reporter of a dossier."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assure.dossier.assess import DossierAssessment
from assure.report.dossier.context import DOSSIER_PAGE, dossier_variables, render_dossier
from assure.report.dossier.gsn2x import dossier_modules
from assure.report.dossier.size import why_no_pdf
from assure.report.reporter_base import Reporter
from assure.report.templating import Templates


@dataclass(frozen=True)
class DossierReporter(Reporter):
    top_template = DOSSIER_PAGE

    assessment: DossierAssessment

    def html(self, templates: Templates, paper: str, detail: str) -> str:
        return render_dossier(self.assessment, templates, paper, detail)

    def gsn_modules(self) -> Mapping[str, str]:
        return dossier_modules(self.assessment)

    def index_variables(self) -> Mapping[str, Any]:
        return dossier_variables(self.assessment)

    def why_no_pdf(self) -> str | None:
        return why_no_pdf(self.assessment.source)
