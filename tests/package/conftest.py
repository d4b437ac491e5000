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
_render_html = remembering(
    building.render_html,
    lambda subject, templates, style: (subject.digest, subject.to_json(), repr(templates.overrides), style),
)


@pytest.fixture(autouse=True)
def each_report_is_made_once(monkeypatch):
    """Most tests verify one package again. test_package.py shows that another process makes the same bytes."""
    monkeypatch.setattr(building, "to_pdf", _to_pdf)
    for module in (building, report_checks):
        monkeypatch.setattr(module, "render_html", _render_html)
