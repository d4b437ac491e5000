import pytest

from assure.package import report_checks
from assure.report import building


def remembering(function, key):
    answers = {}

    def remembered(*arguments):
        if (asked := key(*arguments)) not in answers:
            answers[asked] = function(*arguments)
        return answers[asked]

    return remembered


_to_pdf = remembering(building.to_pdf, lambda *arguments: repr(arguments))
_render_html = building.render_html
_render_built_in_html = remembering(_render_html, lambda subject, _, style: (subject.digest, subject.to_json(), style))


def render_html(subject, templates, style):
    return (_render_html if templates.overrides else _render_built_in_html)(subject, templates, style)


@pytest.fixture(autouse=True)
def each_report_is_made_once(monkeypatch):
    """Most tests verify one package again. test_package.py shows that another process makes the same bytes."""
    monkeypatch.setattr(building, "to_pdf", _to_pdf)
    for module in (building, report_checks):
        monkeypatch.setattr(module, "render_html", render_html)
