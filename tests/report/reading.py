"""Reading a report back."""

import base64
import html
import re

from pypdf import PdfReader

from assure import assess
from assure.report.views.subject import Subject
from tests.support import assure, write_case


def html_of(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def quick_html(folder, detail="standard", **sections):
    done = assure("build", write_case(folder, **sections), "-o", folder, "--format", "html", "--detail", detail)
    assert done.exit_code == 0, done.output
    return html_of(folder)


def subject(folder, full=False, **sections):
    """What a view is made from."""
    return Subject(assess(write_case(folder, **sections)), full)


def cells(table):
    return [list(row.cells) for row in table.rows]


def words(markup):
    """The text that a reader sees, on one line."""
    markup = re.sub(r"<style>.*?</style>|</?(?:a|b|i|code|span|strong)\b[^>]*>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def section(markup, name):
    return words(re.search(f'<section id="{name}">(.*?)</section>', markup, re.DOTALL)[1])


def first_page(markup):
    return words(markup.partition("<nav")[0])


def verdict_box(markup):
    return words(re.search(r'<div class="verdict .*?</div>\s*</div>', markup, re.DOTALL)[0])


def charts(markup):
    """The SVG of each chart, by its alternative text."""
    found = re.findall(r'<img src="data:image/svg\+xml;base64,([^"]+)" alt="([^"]+)"', markup)
    return {html.unescape(alt): base64.b64decode(data).decode() for data, alt in found}


def pdf_pages(folder):
    return [" ".join(page.extract_text().split()) for page in PdfReader(folder / "report.pdf").pages]
