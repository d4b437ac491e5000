"""The PDF, as pypdf and Poppler read it."""

import json
import os
import re
import shutil

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.report import gallery
from tests.report.reading import html_of, pdf_pages
from tests.support import assure, assure_process, write_case

OUTPUTS = ["report.html", "report.pdf", "results.json", "argument.gsn.yaml"]


@pytest.mark.parametrize("verdict", ["supported", "insufficient", "unattainable", "rejected"])
def test_every_page_gives_the_verdict_in_words_and_its_number(built, verdict):
    pages = pdf_pages(built(verdict))
    assert verdict.capitalize() in pages[0]
    for number, page in enumerate(pages, 1):
        assert "TRIP-01" in page
        assert f"Page {number} of {len(pages)}" in page
        assert number == 1 or f"Verdict: {verdict}" in page


def test_the_unattainable_first_page_gives_the_ceiling(built):
    assert "The ceiling is 1 − P(r=1) = 99%" in pdf_pages(built("unattainable"))[0]


def test_it_declares_pdf_a_3a_and_carries_the_case_and_the_results(built):
    folder = built("supported")
    reader = PdfReader(folder / "report.pdf")
    metadata = reader.root_object["/Metadata"].get_data().decode()
    assert re.search(r'pdfaid:part(="|>)3', metadata)
    assert re.search(r'pdfaid:conformance(="|>)A', metadata)
    assert reader.root_object["/OutputIntents"]
    assert (reader.metadata.author, reader.metadata["/CreationDate"][:10]) == ("Safety engineer", "D:20260302")
    assert dict(reader.attachments) == {name: [(folder / name).read_bytes()] for name in ("case.yaml", "results.json")}


def test_the_bytes_do_not_depend_on_the_place_the_settings_or_the_system_fonts(built, tmp_path):
    folder = tmp_path / "другая папка"
    folder.mkdir()
    shutil.copyfile(built("supported") / "case.yaml", folder / "case.yaml")
    (folder / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 30\nsavefig.bbox: tight\n")
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    settings = {"TZ": "Pacific/Kiritimati", "LC_ALL": "C", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "99999"}
    environment = os.environ | settings | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    done = assure_process("build", "case.yaml", "-o", "out", "--format", "html,pdf,gsn", cwd=folder, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    for name in OUTPUTS:
        assert (folder / "out" / name).read_bytes() == (built("supported") / name).read_bytes(), name


def figures_in(element):
    element = element.get_object()
    if isinstance(element, dict):
        yield from [element] if element.get("/S") == "/Figure" else []
        for child in element.get("/K", ()):
            yield from figures_in(child)


@pytest.mark.parametrize("name", gallery.ON_PAPER)
def test_every_figure_is_tagged_with_alternative_text(built, name):
    figures = list(figures_in(PdfReader(built(name) / "report.pdf").root_object["/StructTreeRoot"]))
    assert len(figures) >= html_of(built(name)).count("<figure") > 0
    assert all(figure.get("/Alt") for figure in figures)


def test_the_authors_figure_and_citation_and_a_character_that_no_font_has(tmp_path):
    Image.new("RGB", (40, 20), "red").save(tmp_path / "rig.png")
    system = {"name": "Trip logic", "version": "2.0", "description": 'See [R1].\n\n![A red box](rig.png "The rig")'}
    case = write_case(tmp_path, title="Trip \U0010fffd", system=system, references=[{"id": "R1", "title": "Plan"}])
    done = assure("build", case, "-o", tmp_path, "--format", "pdf")
    assert done.exit_code == 0
    assert re.search(r"TRIP-01: no font has .*U\+10FFFD", done.stderr)
    reader = PdfReader(tmp_path / "report.pdf")
    assert re.search(r"Figure \d\. The rig", " ".join(pdf_pages(tmp_path)))
    assert "A red box" in [figure["/Alt"] for figure in figures_in(reader.root_object["/StructTreeRoot"])]
    assert "reference-R1" in [link.get_object()["/Dest"] for page in reader.pages for link in page.get("/Annots", ())]


def test_without_pango_the_rest_is_written_with_advice(built, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('Its own advice')\nraise OSError('cannot load libpango-1.0-0')\n")
    (tmp_path / "out").mkdir()
    shutil.copy(built("supported") / "report.pdf", tmp_path / "out")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = assure_process("build", write_case(tmp_path), "-o", tmp_path / "out", "--format", "pdf", env=environment)
    assert done.returncode == 3
    assert sorted(os.listdir(tmp_path / "out")) == ["report.html", "results.json"]
    assert json.loads((tmp_path / "out/results.json").read_text())["verdict"] == "insufficient"
    for advice in ("apt-get install libpango", "brew install pango", "Windows"):
        assert advice in done.stderr
    assert "Traceback" not in done.stderr
    assert "Its own advice" not in done.stdout
