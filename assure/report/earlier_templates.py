"""The variables that the built-in templates of 0.1.0 used, so that a user's edited copy of one still renders."""

from typing import Any

from assure.assessment.curves import PLOTS
from assure.common.text import printable
from assure.report.argument import premises
from assure.report.earlier_diagram import CaseDiagram, EarlierNode
from assure.report.templating import plain_data
from assure.report.views.case_diagrams import continuations, overview
from assure.report.views.figures import prior_chance
from assure.report.views.models import spreadsheet_formulas
from assure.report.views.subject import Subject


class _Charts:
    """Data URIs by name. Each is drawn only if a template asks for it."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def __contains__(self, name: str) -> bool:
        return name in PLOTS and self._subject.plot(name) is not None

    def __getitem__(self, name: str) -> str:
        if name not in self:
            raise KeyError(name)
        return self._subject.chart(name) or ""


class _Continuations:
    """The diagrams of the case's own elements, by "assumption" or "defeater". They are drawn only if asked for."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def __getitem__(self, name: str) -> list[CaseDiagram]:
        kind = {"assumption": "assumption", "defeater": "counter-goal"}[name]
        own = self._subject.argument.authors_elements
        return continuations(self._subject, [element for element in own if element.kind == kind])


def earlier_variables(subject: Subject) -> dict[str, Any]:
    assessment, words, study, graph = subject.assessment, subject.words, subject.study, subject.argument
    document, profile = assessment.source.document, assessment.source.profile
    return {
        "deciding": words.deciding,
        "rests_on_a_prior": words.rests_on_a_prior,
        "n": study.size,
        "k": study.failures,
        "continuous": subject.case.requirement.continuous,
        "units": subject.units,
        "blind": study.oracle.blind,
        "perfect": study.oracle.is_perfect,
        "amount": words.amount,
        "confidence": words.confidence,
        "prior_chance": lambda chance: prior_chance(subject, chance),
        "ceiling": words.ceiling,
        "argument": EarlierNode(graph, graph.root),
        "premises": list(premises(assessment).values()),
        "overview": overview(subject),
        "continuations": _Continuations(subject),
        "charts": _Charts(subject),
        "formulas": spreadsheet_formulas(subject),
        "profile": profile and plain_data(profile.profile),
        "inputs": assessment.inputs,
        "case_file": {"name": document.path.name, "text": printable(document.text)},
    }
