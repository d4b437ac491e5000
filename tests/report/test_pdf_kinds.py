"""The two kinds of PDF, and the rules of PDF/A that WeasyPrint would break by itself."""

import base64
import io
import os
import re
import subprocess
import sys

import pytest
from fontTools.ttLib import TTCollection, TTFont
from PIL import Image
from pypdf import PdfReader

from assure import api
from assure.gsn.text_width import FONT_FOLDER
from assure.report.pdf import PDF_KINDS, to_pdf
from tests.support import assure, write_case

UNASSIGNED, PRIVATE = "\u0378", "\U0010fffd"


def pdf_of(body, kind="tagged"):
    html = f'<body style="font-family: Report Serif"><h1>Title</h1>{body}'
    content, warnings = to_pdf(html, {"case.yaml": b"assure: 1"}, None, kind)
    return PdfReader(io.BytesIO(content)), warnings


def standard(reader):
    metadata = reader.root_object["/Metadata"].get_data().decode()
    return "".join(re.findall(r'pdfaid:(?:part|conformance)="(.)"', metadata))


def fonts(reader):
    return [font.get_object() for font in reader.pages[0]["/Resources"]["/Font"].values()]


def img(content, kind):
    return f'<img alt="A drawing" src="data:image/{kind};base64,{base64.b64encode(content).decode()}">'


def test_a_plain_pdf_has_no_attachment_whole_fonts_and_its_bookmarks_open(tmp_path):
    (tmp_path / "style").mkdir()
    (tmp_path / "style/report.html").write_text('<h1 style="font: 9pt Report Serif">Confidence in {{ case.id }}</h1>')
    command = ["build", write_case(tmp_path), "-o", tmp_path, "--templates", tmp_path / "style", "--pdf", "plain"]
    assert assure(*command).exit_code == 0
    reader = PdfReader(tmp_path / "report.pdf")
    assert (standard(reader), dict(reader.attachments), reader.page_mode) == ("2B", {}, "/UseOutlines")
    [font] = fonts(reader)
    assert "+" not in font["/BaseFont"]
    program = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
    assert program.get_data() == (FONT_FOLDER / "STIXGeneral.ttf").read_bytes()
    assert reader.pages[0].extract_text() == "Confidence in TRIP-01"


def test_a_whole_font_is_taken_out_of_its_collection(tmp_path):
    collection = TTCollection()
    collection.fonts = [TTFont(FONT_FOLDER / name) for name in ("STIXGeneral.ttf", "STIXGeneralBol.ttf")]
    collection.save(tmp_path / "both.ttc")
    address = f"data:font/collection;base64,{base64.b64encode((tmp_path / 'both.ttc').read_bytes()).decode()}"
    style = f"<style>@font-face {{font-family: Both; src: url({address})}} h1 {{font: 9pt Both}}</style>"
    [font] = fonts(pdf_of(style, "plain")[0])
    program = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"].get_data()
    assert program.startswith(b"\0\1\0\0")


@pytest.mark.parametrize("kind", PDF_KINDS)
def test_a_character_that_no_font_has_is_a_glyph_of_its_own_with_a_warning(kind):
    reader, [warning] = pdf_of(f"<p>a{UNASSIGNED} {PRIVATE}</p>", kind)
    assert re.match(r"no font has .*U\+0378.*U\+10FFFD", warning)
    # Any other encoding is WeasyPrint's way to the forbidden .notdef glyph.
    assert {font["/Encoding"] for font in fonts(reader)} == {"/Identity-H"}
    assert "".join(reader.pages[0].extract_text().split()) == f"Titlea{UNASSIGNED}\ufffd"


@pytest.mark.parametrize(
    ("mode", "kind", "value", "declared"),
    [("CMYK", "jpeg", (0, 255, 255, 0), ("/DeviceRGB", 8)), ("I;16", "png", 30000, ("/DeviceGray", 16))],
)
def test_a_picture_is_in_colours_that_pdf_a_allows_and_is_not_smoothed(mode, kind, value, declared):
    saved = io.BytesIO()
    Image.new(mode, (8, 8), value).save(saved, kind)
    reader, _ = pdf_of(img(saved.getvalue(), kind))
    [picture] = [each.get_object() for each in reader.pages[0]["/Resources"]["/XObject"].values()]
    assert (picture["/ColorSpace"], picture["/BitsPerComponent"]) == declared
    assert picture["/Interpolate"].value is False
    if kind == "jpeg":
        assert Image.open(io.BytesIO(picture.get_data())).getpixel((4, 4)) == pytest.approx((255, 0, 0), abs=3)


def test_a_power_takes_all_its_digits_from_one_font():
    maps = [font["/ToUnicode"].get_data() for font in fonts(pdf_of("<p>10⁻¹⁵</p>")[0])]
    assert [each for each in maps if b"> <00b9>" in each] == [each for each in maps if b"> <2075>" in each] != []


def test_a_character_that_the_bold_face_lacks_is_not_drawn_from_it():
    reader, _ = pdf_of("<b>の</b>", "plain")
    [font] = [font for font in fonts(reader) if b"> <306e>" in font["/ToUnicode"].get_data()]
    program = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"].get_data()
    assert 0x306E in TTFont(io.BytesIO(program)).getBestCmap()


def test_a_drawing_that_cannot_be_drawn_gives_way_to_a_line_that_says_so():
    broken = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text rotate="q">a</text></svg>'
    reader, [warning] = pdf_of(img(broken, "svg+xml"))
    assert "could not be drawn" in warning
    assert "could not be drawn" in reader.pages[0].extract_text()


def test_a_style_that_cannot_be_tagged_still_gives_a_pdf():
    reader, [warning] = pdf_of('<p style="transform: scale(0)">Hidden</p>')
    assert "could not be tagged" in warning
    assert (standard(reader), list(reader.attachments)) == ("3B", ["case.yaml"])


@pytest.mark.parametrize("kind", PDF_KINDS)
def test_the_bytes_are_the_same_in_another_process(kind):
    html = f'<p style="font-family: Report Serif">a{UNASSIGNED}{PRIVATE}'
    script = f"import sys, assure.report.pdf as p; sys.stdout.buffer.write(p.to_pdf({html!a}, {{}}, None, {kind!a})[0])"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=os.environ | {"PYTHONHASHSEED": "3"})
    assert done.stdout == to_pdf(html, {}, None, kind)[0]


@pytest.mark.parametrize(("option", "word"), [("pdf", "Plane"), ("detail", "all"), ("paper", "a5")])
def test_the_api_refuses_an_unknown_choice(tmp_path, option, word):
    with pytest.raises(api.InputError, match=f"'{word}' is not a"):
        api.build(write_case(tmp_path), tmp_path, **{option: word})
