"""What a dossier's templates can see, and its report as one HTML file."""

from typing import Any

from assure.dossier.assess import DossierAssessment
from assure.report.context import numbered_figures, page_variables, render_chapter, summary_variables
from assure.report.dossier.report import report
from assure.report.dossier.writer import Writer
from assure.report.templating import Templates, plain_data

DOSSIER_PAGE = "dossier/report.html"


def dossier_variables(assessment: DossierAssessment) -> dict[str, Any]:
    """A template sees the dossier as `case`, so that one cover and one index serve both."""
    achieved = assessment.summary.confidence.if_earned
    return summary_variables(assessment) | {"case": plain_data(assessment.dossier), "achieved": lambda: achieved}


def render_dossier(assessment: DossierAssessment, templates: Templates, paper: str, detail: str = "standard") -> str:
    writer = Writer(assessment, full=detail == "full")
    chapters = {
        section.name: render_chapter(
            assessment.cases[case_id], templates, paper, prefix=section.name, number=section.number, detail=detail
        )
        for case_id, section in writer.places.chapters.items()
    }
    variables = {
        **dossier_variables(assessment),
        **page_variables(assessment, paper, detail),
        "report": report(writer),
        "chapters": chapters,
    }
    return numbered_figures(templates.render(DOSSIER_PAGE, variables, writer.markdown)) + "\n"
