"""What the templates can see: plain data and formatting functions, never an object that can reach a file."""

import re
from typing import Any

from markupsafe import Markup, escape
from pydantic import BaseModel

from assure.assessment.assess import Assessment
from assure.assessment.curves import plots
from assure.assessment.wording import plural_unit
from assure.case.requirement import Requirement
from assure.common import VERSION
from assure.common.text import printable
from assure.report import charts, diagram, spreadsheet
from assure.report.argument import argument, premises
from assure.report.templating import Templates, data_uri

DETAILS = ("standard", "full")


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return {key: _plain(item) for key, item in value}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _case(assessment: Assessment) -> dict[str, Any]:
    """To a template, oracle.hidden_failure is always a list of points."""
    case: dict[str, Any] = _plain(assessment.case)
    if assessment.case.oracle.calibration or assessment.case.oracle.blind:
        points = assessment.study.oracle.distribution
        case["oracle"]["hidden_failure"] = [{"r": r, "probability": chance} for r, chance in points]
    return case


def _size_label(requirement: Requirement) -> str:
    """An axis has little room, and in the PDF its letters cannot be joined or run right to left."""
    if not requirement.continuous:
        return "Demands"
    units = plural_unit(requirement)
    return f"Exposure ({units})" if re.fullmatch("[ -~]{1,12}", units) else "Exposure"


def summary_of(assessment: Assessment) -> dict[str, Any]:
    words = assessment.wording
    return {
        "case": _case(assessment),
        "results": assessment.results,
        "claim": words.claim,
        "required": words.required,
        "achieved": words.achieved,
        "overruled": words.overruled,
        "tool_version": VERSION,
    }


def context_of(assessment: Assessment, paper: str, detail: str = "standard") -> dict[str, Any]:
    words, study, root = assessment.wording, assessment.study, argument(assessment)
    requirement, profile = assessment.case.requirement, assessment.source.profile
    drawn = charts.draw_all(plots(study), _size_label(requirement))
    return {
        **summary_of(assessment),
        "paper": paper,
        "detail": detail,
        "deciding": words.deciding,
        "rests_on_a_prior": words.rests_on_a_prior,
        "n": study.size,
        "k": study.failures,
        "continuous": requirement.continuous,
        "units": plural_unit(requirement),
        "blind": study.oracle.blind,
        "perfect": study.oracle.is_perfect,
        "amount": words.amount,
        "confidence": words.confidence,
        "ceiling": words.ceiling,
        "next_step": words.next_step,
        "argument": root,
        "premises": list(premises(assessment).values()),
        "overview": diagram.overview(root),
        "continuations": {kind: diagram.continuations(root, kind) for kind in ("assumption", "defeater")},
        "charts": {name: data_uri("chart.svg", svg.encode()) for name, svg in drawn.items()},
        "formulas": spreadsheet.formulas(assessment),
        "profile": profile and _plain(profile.profile),
        "inputs": assessment.inputs,
        "digest": assessment.digest,
        "case_file": {"name": assessment.source.document.path.name, "text": printable(assessment.source.document.text)},
    }


def render_chapter(
    assessment: Assessment, templates: Templates, paper: str, *, prefix: str, number: str, detail: str = "standard"
) -> Markup:
    """One case as a chapter of a larger report: its headings go down a level, and its anchors take the prefix."""
    html = templates.render("chapter.html", context_of(assessment, paper, detail) | {"number": number})
    html = re.sub(r"(</?h)([2-5])\b", lambda found: f"{found[1]}{int(found[2]) + 1}", html)
    return Markup(re.sub(r' (?:id="|href="#)', lambda found: f"{found[0]}{escape(prefix)}-", html))


def render_report(assessment: Assessment, templates: Templates, paper: str, detail: str = "standard") -> str:
    return templates.render("report.html", context_of(assessment, paper, detail)) + "\n"
