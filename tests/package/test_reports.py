"""What the packaged HTML and PDF say, whoever made them."""

import io
import json
import re
import shutil
import zlib

import psutil
import pypdf
import pytest
from pypdf.annotations import FreeText
from pypdf.generic import NameObject, StreamObject

from assure import __version__
from assure.common.errors import MissingToolError
from assure.package import pdf_reading
from assure.package.pdf_reading import text_of
from assure.report import building
from assure.report.pdf import to_pdf
from tests.package.fixtures import (
    CASE,
    HTML,
    PDF,
    RECORD,
    RESULTS,
    edit_json,
    forged,
    replace,
    rewrite_manifests,
    unzipped,
    verified,
)
from tests.support import assure, counts, refusal, write_case

pytestmark = pytest.mark.xdist_group("package")


@pytest.fixture(scope="module")
def rejected_package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rejected")
    case = write_case(folder, campaigns=counts(1000, 30))
    assure("package", case, "-o", folder / "a.zip", "--pdf", "plain", "--paper", "letter", "--detail", "full")
    return folder / "a.zip"


@pytest.fixture
def rejected(rejected_package, tmp_path):
    return unzipped(rejected_package, tmp_path / "rejected")


def as_another_release(bag, version="0.1.9"):
    edit_json(bag / RECORD, lambda record: record.update(tool_version=version))
    replace(bag / HTML, f"assure {__version__}", f"assure {version}")


def with_own_templates(bag):
    (bag / "data/templates").mkdir()
    (bag / "data/templates/report.html").write_text("{{ anything }}")
    edit_json(bag / RECORD, lambda record: record.update(templates=["report.html"]))


def set_report(bag, html):
    (bag / HTML).write_text(html)
    (bag / PDF).write_bytes(to_pdf(html, {}, None)[0])


def edit_pdf(bag, change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO((bag / PDF).read_bytes()))
    change(writer)
    writer.write(bag / PDF)


def set_drawing(writer, content, packed=False):
    stream = StreamObject()
    stream.set_data(content)
    if packed:
        stream[NameObject("/Filter")] = NameObject("/FlateDecode")
    writer.pages[0].replace_contents(stream)


def strict_status(bag):
    return assure("verify", bag, "--strict").exit_code


def test_the_choices_of_style_are_recorded_and_rebuilt_alike(rejected):
    pdf = pypdf.PdfReader(rejected / PDF)
    assert (dict(pdf.attachments), pdf.pages[0].mediabox.width) == ({}, 612)
    assert json.loads((rejected / RECORD).read_text()).items() >= {("pdf", "plain"), ("detail", "full")}
    assert "byte for byte" in verified(rejected)["checked"]
    assert strict_status(rejected) == 0
    edit_json(rejected / RECORD, lambda record: record.update(pdf="gilded"))
    assert "missing or damaged" in forged(rejected)["faults"]


@pytest.mark.parametrize("disguise", [lambda bag: None, as_another_release, with_own_templates])
def test_another_cases_supported_report_is_never_intact(rejected, bag, disguise):
    for name in (HTML, PDF):
        shutil.copy(bag / name, rejected / name)
    disguise(rejected)
    faults = forged(rejected)["faults"]
    for name in (HTML, PDF):
        assert f"{name}: shows the verdict as supported, but it is rejected." in faults
        assert all(f"{name}: shows the {part}" in faults for part in ("confidence", "digest of the inputs"))


def test_the_built_in_report_shows_all_three_to_a_later_release(bag, rejected):
    for each in (bag, rejected):
        as_another_release(each)
        found = forged(each)
        assert (found["faults"], found["pdf_checked"]) == ("", False)
        for kind in ("HTML", "PDF"):
            assert f"digest of the inputs that the {kind} shows" in found["checked"]
            assert f" in the {kind}:" not in found["not_checked"]
    assert strict_status(rejected) == 1


def test_only_the_packages_own_templates_may_show_none_of_them(bag):
    as_another_release(bag)
    set_report(bag, "<p>See the annex.</p>")
    assert f"{PDF}: lacks the verdict, confidence and digest" in forged(bag)["faults"]
    with_own_templates(bag)
    found = forged(bag)
    assert found["faults"] == ""
    assert "digest of the inputs that the PDF shows" in found["not_checked"]
    assert strict_status(bag) == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("cover.html", "<p>☐ Accepted</p><p>☐ Rejected</p>"),
        ("style.css", ".word { font-size: 0 } .word::after { content: 'Supported'; font-size: 20pt }"),
    ],
)
def test_what_a_report_shows_is_unchecked_under_the_packages_own_cover_or_style(tmp_path, name, text):
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / name).write_text(text)
    case = write_case(tmp_path, campaigns=counts(1000))
    assure("package", case, "-o", tmp_path / "a.zip", "--templates", tmp_path / "house", "--pdf", "plain")
    bag = unzipped(tmp_path / "a.zip", tmp_path / "bag")
    for disguise in (lambda bag: None, as_another_release):
        disguise(bag)
        found = forged(bag)
        assert (found["state"], "verdict" in found["checked"]) == ("intact", False)
        for kind in ("HTML", "PDF"):
            assert f"verdict, confidence and digest of the inputs that the {kind} shows" in found["not_checked"]


def test_one_changed_figure_deep_in_the_pdf(bag):
    before, _, after = (bag / HTML).read_text().rpartition("901")
    (bag / PDF).write_bytes(to_pdf(f"{before}910{after}", {}, None)[0])
    assert re.search(f"{PDF}: does not say .* has '.*910.* where the rebuilt report has '.*901", forged(bag)["faults"])


def test_a_pdf_that_another_machine_broke_into_other_pages(bag):
    wider = (bag / HTML).read_text().replace("</head>", "<style>p, td { letter-spacing: .6pt }</style></head>")
    (bag / PDF).write_bytes(to_pdf(wider, {}, None)[0])
    found = forged(bag)
    assert (found["faults"], found["pdf_checked"]) == ("", False)
    assert "typeset differently" in found["not_checked"]


def test_a_pdf_saved_again_is_fully_checked(bag):
    edit_pdf(bag, lambda writer: None)
    found = forged(bag)
    assert (found["faults"], found["pdf_checked"]) == ("", True)
    assert "All of the PDF's text" in found["checked"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda pdf: pdf.remove_page(len(pdf.pages) - 1), "pages, and the rebuilt report has"),
        (lambda pdf: pdf.add_annotation(1, FreeText(text="Approved", rect=(9, 9, 99, 99))), "page 2 has 'Approved'"),
        (lambda pdf: pdf.add_outline_item(title="Approved", page_number=0), "bookmarks"),
        (lambda pdf: pdf.add_attachment("results.json", b'{"verdict": "supported"}'), "has an attachment"),
        (lambda pdf: pdf.encrypt("secret", algorithm="RC4-128"), "cannot be read"),
    ],
)
def test_what_an_editor_can_do_to_a_pdf(bag, change, words):
    edit_pdf(bag, change)
    assert words in forged(bag)["faults"]


def test_a_patch_over_the_text_leaves_the_pdf_unchecked(bag):
    edit_pdf(
        bag, lambda pdf: set_drawing(pdf, b"q " + pdf.pages[0].get_contents().get_data() + b" Q 0 400 600 200 re f")
    )
    assert "How the PDF looks on page 1:" in forged(bag)["not_checked"]
    assert strict_status(bag) == 1


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("MOST_MEMORY", 80 << 20, "80 MiB of memory"),
        ("MOST_CPU_SECONDS", 0.2, "processor"),
        ("MOST_CLOCK_SECONDS", 0, "0 sec"),
    ],
)
def test_reading_a_pdf_is_bounded(bag, monkeypatch, limit, value, words):
    edit_pdf(bag, lambda pdf: set_drawing(pdf, zlib.compress(b"0 0 1 1 re f\n" * 4_000_000, 1), packed=True))
    monkeypatch.setattr(pdf_reading, limit, value)
    before = set(psutil.Process().children())
    assert words in forged(bag)["faults"]
    assert set(psutil.Process().children()) <= before


def test_nothing_is_imported_from_the_folder_where_verify_runs(bag, monkeypatch, tmp_path):
    (tmp_path / "pypdfium2.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    assert "Supported" in text_of((bag / PDF).read_bytes()).pages[0]


def test_without_pango_the_headline_is_still_read(bag, monkeypatch, tmp_path):
    def missing(*arguments):
        raise MissingToolError("no Pango")

    monkeypatch.setattr(building, "to_pdf", missing)
    found = verified(bag)
    assert (found["intact"], found["pdf_checked"]) == (True, False)
    assert "that the PDF shows" in found["checked"]
    assert assure("verify", bag, "--report", tmp_path / "own").exit_code == 3
    assert (tmp_path / "own/report.html").exists()


def test_the_assessors_own_report_owes_nothing_to_the_packages_templates(bag, tmp_path):
    originals = {name: (bag / name).read_bytes() for name in (HTML, PDF, RESULTS)}
    with_own_templates(bag)
    set_report(bag, "<p>See the annex.</p>")
    rewrite_manifests(bag)
    assert "--report" in (bag / "data/VERIFY.txt").read_text()
    assert "add --report DIR" in assure("verify", bag).stdout
    assert verified(bag, "--report", tmp_path / "own")["intact"]
    assert {f"data/report/{path.name}": path.read_bytes() for path in (tmp_path / "own").iterdir()} == originals


def test_the_assessors_own_report_never_changes_the_package(bag, tmp_path):
    assert "inside the package" in refusal("verify", bag.parent, "--report", bag / "data/report")
    (bag / CASE).write_text("assure: [")
    done = assure("verify", bag, "--report", tmp_path / "own")
    assert (done.exit_code, (tmp_path / "own").exists()) == (1, False)
    assert "No report was written" in done.stderr
