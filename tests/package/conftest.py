"""Most tests verify one package again, so each report is made, and each PDF read, only once.

test_package.py shows that another process makes the same bytes.
"""

from functools import cache

import pytest

from assure.package import pdf_reading, report_checks
from assure.report import building


def remembering(function, key):
    answers = {}

    def remembered(*arguments):
        if (asked := key(*arguments)) not in answers:
            answers[asked] = function(*arguments)
        return answers[asked]

    return remembered


_render_any_html = building.render_html
_render_built_in_html = remembering(_render_any_html, lambda case, _, style: (case.digest, case.to_json(), style))


def render_html(subject, templates, style):
    return (_render_any_html if templates.overrides else _render_built_in_html)(subject, templates, style)


REMEMBERED = [
    (building, "render_html", render_html),
    (report_checks, "render_html", render_html),
    (building, "to_pdf", remembering(building.to_pdf, lambda *arguments: repr(arguments))),
    (pdf_reading, "text_of", cache(pdf_reading.text_of)),
    (pdf_reading, "looks_of", cache(pdf_reading.looks_of)),
]


@pytest.fixture(autouse=True, scope="module")
def nothing_is_done_twice():
    with pytest.MonkeyPatch.context() as patch:
        for module, name, function in REMEMBERED:
            patch.setattr(module, name, function)
        yield
