"""All that differs between writing the report of a case and that of a dossier."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, cast

from assure.assessment.assessed import Assessed, Assessment
from assure.dossier.assess import DossierAssessment
from assure.report.context import CASE_PAGE, case_variables, render_report
from assure.report.dossier.context import DOSSIER_PAGE, dossier_variables, render_dossier
from assure.report.dossier.gsn2x import dossier_modules
from assure.report.dossier.size import why_no_pdf
from assure.report.gsn2x import case_modules
from assure.report.templating import Templates


class Reporter(ABC):
    # The template that includes all the others.
    top_template: ClassVar[str]

    @abstractmethod
    def html(self, templates: Templates, paper: str, detail: str) -> str:
        """Render the whole report."""

    @abstractmethod
    def gsn_modules(self) -> Mapping[str, str]:
        """Return the text of each gsn2x module, by its file name."""

    @abstractmethod
    def index_variables(self) -> Mapping[str, Any]:
        """Return what the index of several reports can see of this one."""

    @abstractmethod
    def why_no_pdf(self) -> str | None:
        """Return the reason if the report is too large to print."""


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


def reporter_for(assessed: Assessed) -> Reporter:
    if isinstance(assessed, DossierAssessment):
        return DossierReporter(assessed)
    return CaseReporter(cast(Assessment, assessed))
