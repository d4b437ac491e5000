"""A dossier's PDF, as pypdf reads it."""

import re

import pytest
from pypdf import PdfReader

from tests.report.reading import pdf_pages

pytestmark = pytest.mark.xdist_group("dossier-report")


@pytest.fixture(scope="module")
def reader(built):
    return PdfReader(built("blocked") / "report.pdf")


@pytest.fixture(scope="module")
def pages(built):
    return pdf_pages(built("blocked"))


def test_the_first_page_has_the_verdict_and_the_claims_and_every_page_the_verdict(pages):
    for words in ["Insufficient", "joint confidence achieved", "TRIP", "COOL", "VENT", "Joint doubt"]:
        assert words in pages[0]
    for number, page in enumerate(pages, 1):
        assert "Verdict: insufficient" in page
        assert f"Page {number} of {len(pages)}" in page


def test_a_diagrams_text_is_nine_points(reader, pages):
    sizes = {}

    def note(text, matrix, text_matrix, font, size):
        if text.strip():
            sizes[text.strip()] = size * abs(matrix[0] * text_matrix[0])

    index = next(index for index, page in enumerate(pages) if "Diagram 1." in page)
    reader.pages[index].extract_text(visitor_text=note)
    assert any("See diagram" in text for text in sizes)
    assert min(sizes.values()) > 8.99


def test_a_solutions_link_leads_to_its_case(reader, pages):
    index = next(index for index, page in enumerate(pages) if "Diagram 1." in page)
    assert "case2" in [link.get_object().get("/Dest") for link in reader.pages[index]["/Annots"]]
    assert "6. COOL" in pages[reader.get_destination_page_number(reader.named_destinations["case2"])]


def tagged(node):
    node = node.get_object()
    if isinstance(node, list):
        for each in node:
            yield from tagged(each)
    elif isinstance(node, dict):
        yield node
        yield from tagged(node["/K"]) if "/K" in node else ()


def test_every_figure_has_alternative_text_and_a_diagrams_gives_its_links(reader):
    figures = [node for node in tagged(reader.root_object["/StructTreeRoot"]) if node.get("/S") == "/Figure"]
    texts = [figure.get("/Alt") for figure in figures]
    assert all(texts)
    assert any(
        re.search(r"Goal G1 \(insufficient\) is supported by S1; in the context of C1, A1\.", text) for text in texts
    )
