"""--templates."""

import base64
import re

import pytest

from tests.report.reading import html_of, pdf_pages, section
from tests.support import REPOSITORY, assure, refusal, write_case

MANUAL = (REPOSITORY / "docs/templates.md").read_text(encoding="utf-8")
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1"><rect width="4" height="1"/></svg>'


def command(tmp_path, files, formats="html"):
    folder = tmp_path / "house-style"
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    (tmp_path / "private.txt").write_text("Not declared.")
    return "build", write_case(tmp_path), "-o", tmp_path / "out", "--format", formats, "--templates", folder


def test_the_manuals_example_adds_a_cover_and_a_colour(tmp_path):
    files = dict(re.findall(r"`house-style/(\S+)`:\n\n```\w+\n(.*?)```", MANUAL, re.DOTALL))
    assert sorted(files) == ["cover.html", "style.css"]
    done = assure(*command(tmp_path, files | {"logo.svg": LOGO}, "html,pdf"))
    assert (done.exit_code, done.stderr) == (0, "")
    cover, summary, *_ = pdf_pages(tmp_path / "out")
    assert "Submitted for independent assessment" in cover
    assert "The claim assessed" not in cover
    assert "The claim assessed" in summary
    markup = html_of(tmp_path / "out")
    assert f"data:image/svg+xml;base64,{base64.b64encode(LOGO.encode()).decode()}" in markup
    assert markup.index("--accent: #5b2a86") > markup.index("@page")


def test_the_manual_names_every_template():
    names = {path.name for path in (REPOSITORY / "templates").glob("*.*")}
    assert {name for name in names if f"`{name}`" not in MANUAL} == set()


def test_a_section_can_be_replaced(tmp_path):
    assert assure(*command(tmp_path, {"glossary.html": "See the site glossary for {{ case.id }}."})).exit_code == 0
    assert section(html_of(tmp_path / "out"), "glossary").endswith("Glossary See the site glossary for TRIP-01.")


@pytest.mark.parametrize(
    ("template", "cause"),
    [
        ("{{ achieved.__self__.study }}", "unsafe"),
        ("{{ asset.__globals__.keys() }}", "unsafe"),
        ("{{ results.update(verdict='supported') }}", "unsafe"),
        ("{% include '../private.txt' %}", "no template"),
        ("{% include 'default/../README.md' %}", "no template"),
        ("{{ asset('../private.txt') }}", "not in the templates folder"),
        ("{{ verdikt }}", "verdikt"),
        ("{% if %}", "expression"),
    ],
)
def test_a_template_that_fails_or_leaves_the_sandbox_is_refused_by_line(tmp_path, template, cause):
    message = refusal(*command(tmp_path, {"cover.html": f"<p>Cover</p>\n{template}"}))
    assert "cover.html:2: the template failed" in message
    assert cause in message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "markup",
    ['<img src="logo.svg">', '<link rel="stylesheet" href="{private}">', '<a rel="attachment" href="{private}">x</a>'],
)
def test_the_pdf_loads_no_file_that_a_template_names(tmp_path, markup):
    cover = markup.format(private=(tmp_path / "private.txt").as_uri())
    assert "asset('NAME')" in refusal(*command(tmp_path, {"report.html": cover}, "pdf"))


def test_a_link_out_of_the_folder_is_refused(tmp_path):
    arguments = command(tmp_path, {})
    (tmp_path / "house-style/cover.html").symlink_to(tmp_path / "private.txt")
    assert "links out of the templates folder" in refusal(*arguments)


def test_a_misspelt_override_draws_a_warning(tmp_path):
    done = assure(*command(tmp_path, {"covr.html": "Cover"}))
    assert done.exit_code == 0
    assert "overrides no template. Did you mean cover.html?" in done.stderr
