"""What a dossier's templates can see, and its report as one HTML file."""

from typing import Any

from assure.common import VERSION
from assure.dossier.assess import DossierAssessment
from assure.report.context import numbered_figures, render_chapter
from assure.report.dossier.report import report
from assure.report.dossier.writer import Writer
from assure.report.templating import Templates, plain_data
from assure.report.views.index import Listing


def _listing(assessment: DossierAssessment) -> Listing:
    dossier, words = assessment.dossier, assessment.wording
    findings = assessment.findings + [finding for case in assessment.cases.values() for finding in case.findings]
    warnings = sum(finding["severity"] == "warning" for finding in findings)
    achieved = "not earned" if words.set_aside else words.achieved
    return Listing(dossier.id, dossier.title, assessment.verdict, achieved, words.required or "none", warnings)


def dossier_summary(assessment: DossierAssessment) -> dict[str, Any]:
    """It has a case's names, so that one cover and one index serve both."""
    listing, argument = _listing(assessment), assessment.argument
    return {
        "case": plain_data(assessment.dossier),
        "results": assessment.results,
        "claim": argument.elements[argument.root].text,
        "required": listing.required,
        "achieved": lambda: listing.achieved,
        "overruled": False,
        "tool_version": VERSION,
        "listing": listing,
    }


def render_dossier(assessment: DossierAssessment, templates: Templates, paper: str, detail: str = "standard") -> str:
    writer = Writer(assessment, full=detail == "full")
    chapters = {
        section.name: render_chapter(
            assessment.cases[case_id], templates, paper, prefix=section.name, number=section.number, detail=detail
        )
        for case_id, section in writer.places.chapters.items()
    }
    variables = {
        **dossier_summary(assessment),
        "next_step": assessment.wording.standing,
        "digest": assessment.digest,
        "paper": paper,
        "detail": detail,
        "report": report(writer),
        "chapters": chapters,
    }
    return numbered_figures(templates.render("dossier/report.html", variables, writer.markdown)) + "\n"
