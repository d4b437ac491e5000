"""A dossier's HTML, as Chromium shows it."""

import pytest

from tests.report.test_browser import STRAYS, visit  # noqa: F401

pytestmark = pytest.mark.xdist_group("dossier-report")

# For each element drawn: whether the corners of each line of its label lie within its outline.
LABELS = """() => [...document.querySelectorAll('.sketch')].flatMap(sketch => {
    const labels = sketch.querySelectorAll('div');
    return [...sketch.querySelectorAll('.shape')].map((shape, index) => {
        const range = document.createRange(), toShape = shape.getScreenCTM().inverse();
        range.selectNodeContents(labels[index]);
        const corners = [...range.getClientRects()].filter(line => line.width).flatMap(line =>
            [line.left, line.right].flatMap(x => [line.top + 2, line.bottom - 2].map(y => new DOMPoint(x, y))));
        return {
            text: labels[index].textContent,
            pixels: parseFloat(getComputedStyle(labels[index]).fontSize),
            inside: corners.length > 0 && corners.every(corner => shape.isPointInFill(corner.matrixTransform(toShape))),
        };
    });
})"""


@pytest.mark.parametrize(("name", "width"), [("large", 1280), ("blocked", 360)])
def test_the_page_stands_alone_and_each_label_fits_its_outline(built, visit, name, width):  # noqa: F811
    page, troubles = visit(built(name) / "report.html", width)
    assert troubles == []
    assert page.locator("script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(STRAYS) == []
    assert page.locator("nav li span").first.bounding_box()["x"] >= page.locator("nav").bounding_box()["x"] - 1
    labels = page.evaluate(LABELS)
    assert len(labels) > 15
    assert [label["text"] for label in labels if not label["inside"] or label["pixels"] < 12] == []


def test_a_reader_can_click_from_a_goal_to_its_evidence_and_back(built, visit):  # noqa: F811
    page, _ = visit(built("blocked") / "report.html", 1280)
    page.click("#diagram-1 a:text-is('G2')")
    page.click("tr:has(:target) a:has-text('COOL')")
    assert page.inner_text(":target > h2").startswith("6. COOL")
    page.click(":target a:text-is('G2') >> nth=0")
    assert page.inner_text(":target b") == "G2"
