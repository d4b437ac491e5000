"""How the report is set on paper, as Poppler and pypdf read it."""

import math
import re
import subprocess

import pytest
from pypdf import PdfReader

from tests.report import gallery
from tests.report.reading import pdf_pages
from tests.support import assure, write_case

MM = 72 / 25.4
# Their prose alone runs to pages.
WORDY = ("crowded", "long")


def pdftotext(folder, *flags):
    command = ["pdftotext", "-enc", "UTF-8", *flags, folder / "report.pdf", "-"]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def word_boxes(folder):
    """For each page: its width, its height, and the (left, top, right, bottom) of each word."""
    pages = re.findall(r'<page width="(.*?)" height="(.*?)">(.*?)</page>', pdftotext(folder, "-bbox"), re.DOTALL)
    for width, height, page in pages:
        boxes = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"', page)
        yield float(width), float(height), [tuple(map(float, box)) for box in boxes]


@pytest.mark.parametrize("name", gallery.ON_PAPER)
def test_the_pages_are_few_and_none_is_clipped_or_nearly_empty(built, name):
    pages = list(word_boxes(built(name)))
    assert 4 <= len(pages) <= (9 if name in WORDY else 7)
    for number, (width, height, boxes) in enumerate(pages, 1):
        assert (round(width), round(height)) == ((612, 792) if name in gallery.ON_LETTER else (595, 842))
        assert all(left > 19 * MM and right < width - 19 * MM for left, _, right, _ in boxes), number
        lowest = max(bottom for _, top, _, bottom in boxes if top < height - 20 * MM)
        assert lowest > height * (0.3 if number == len(pages) else 0.5), number


@pytest.mark.parametrize("name", ["measured", "classes", "rejected", "profile"])
def test_only_digests_and_chart_ticks_are_under_nine_points(built, name):
    small = []

    def note(text, matrix, text_matrix, font, size):
        if text.strip() and size * math.hypot(*text_matrix[:2]) * math.hypot(*matrix[:2]) < 8.99:
            small.extend(text.split())

    for page in PdfReader(built(name) / "report.pdf").pages:
        page.extract_text(visitor_text=note)
    assert small
    assert [word for word in small if not re.fullmatch(r"[0-9a-f]{64}|[\d.,%×−⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", word)] == []


def test_the_first_page_holds_the_whole_decision(built):
    first, second, *_ = pdf_pages(built("measured"))
    parts = ["The claim assessed", "Supported", "Demonstrated", "Mission", "Figure 1", "Warnings", "Notes", "Approvals"]
    places = [first.index(part) for part in [*parts, "Design authority"]]
    assert places == sorted(places)
    assert "1. System and scope" in second


def test_every_page_has_the_classification_and_the_documents_number(built):
    for page in pdf_pages(built("measured")):
        assert page.count("OFFICIAL-SENSITIVE") == 1
        assert "SC-2026-014, revision B" in page


def test_contents_and_bookmarks_give_the_page_of_each_heading(built):
    reader, pages = PdfReader(built("profile") / "report.pdf"), pdf_pages(built("profile"))
    sections = [entry for entry in reader.outline[1] if not isinstance(entry, list)]
    contents = pdftotext(built("profile"), "-l", "1", "-layout")
    assert len(sections) == 9
    for entry in sections:
        index = reader.get_destination_page_number(entry)
        assert entry.title in pages[index]
        assert re.search(rf"{entry.title.partition('. ')[2]} +{index + 1}\b", contents)


def test_a_table_repeats_its_head_on_the_next_page(built):
    holding = [page for page in pdf_pages(built("crowded")) if "Undefended." in page]
    assert len(holding) > 1
    assert all("Id Assumption Defence" in page for page in holding)


def test_many_evidence_files_add_no_pages(tmp_path):
    for number in range(300):
        (tmp_path / f"run-{number:03}.csv").write_text(f"name,outcome\nT-{number},pass\n")
    case = write_case(tmp_path, campaigns=[{"id": "rig", "version": "2.0", "files": ["run-*.csv"]}])
    assert assure("build", case, "-o", tmp_path).exit_code == 0
    pages = pdf_pages(tmp_path)
    assert len(pages) <= 5
    assert "300 files, from run-000.csv to run-299.csv" in " ".join(pages)
