"""The author's figures and citations, from the case file to the report."""

import base64
import hashlib
import io
import re
import unicodedata
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image

from assure import api
from assure.case import figures
from assure.report.prose import plain, prose_of, reference_anchor
from tests.support import assure, counts, write_case

SHAPE = '<rect id="box" width="9" height="9"/>'
FIGURE = re.compile(r'<figure class="drawing"><img src="data:(.*?);base64,(.*?)" alt="(.*?)"><figcaption>(.*?)<')


def image(kind="PNG", mode="RGB", size=(40, 20)):
    saved = io.BytesIO()
    Image.linear_gradient("L").resize(size).convert(mode).save(saved, kind)
    return saved.getvalue()


def svg(inside=SHAPE, attributes="", before=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'{before}<svg {spaces} width="90" height="40" {attributes}>{inside}</svg>'.encode()


def case_with(folder, text, files=(), **sections):
    for name, content in dict(files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return write_case(folder, system={"name": "Trip logic", "version": "2.0", "description": text}, **sections)


def rendered(folder, text, files=(), **sections):
    source = api.load(case_with(folder, text, files, **sections))
    return prose_of(source)(source.case.system.description)


def embedded(folder, content):
    return base64.b64decode(FIGURE.search(rendered(folder, "![Rig](rig.svg)", {"rig.svg": content}))[2]).decode()


def notes(case):
    return [each for each in api.assess(case).findings if each["code"] == "figure-unused"]


@pytest.mark.parametrize(
    ("address", "name", "kind"),
    [
        ("rig.png", "rig.png", "PNG"),
        ("./art/RIG.JPG", "art/RIG.JPG", "JPEG"),
        ("art\\rig.jpeg", "art/rig.jpeg", "JPEG"),
        ("renamed.png", "renamed.png", "JPEG"),
        ("my%20rig.png", "my rig.png", "PNG"),
        ("<my rig [2].png>", "my rig [2].png", "PNG"),
        ("schéma.png", unicodedata.normalize("NFD", "schéma.png"), "PNG"),
    ],
)
def test_an_image_is_embedded_and_hashed(tmp_path, address, name, kind):
    content = image(kind)
    assessment = api.assess(case_with(tmp_path, f"![The *rig*]({address})", {name: content}))
    markup = prose_of(assessment.source)(assessment.case.system.description)
    assert FIGURE.match(markup).groups() == (
        f"image/{kind.lower()}",
        base64.b64encode(content).decode(),
        "The rig",
        "The rig",
    )
    assert assessment.inputs[name] == assessment.results["figures"][name] == hashlib.sha256(content).hexdigest()


def test_every_kind_of_prose_may_hold_a_figure_and_a_title_may_not(tmp_path):
    sections = {
        "title": "![](title.png)",
        "defences": {"profile": "![](b.png)"},
        "assumptions": [{"id": "A", "text": "![](c.png)"}],
        "campaigns": counts(5, description="![](d.png)"),
    }
    case = case_with(tmp_path, "`![](code.png)` ![](a.png)", **sections)
    assert sorted(api.load(case).figures.unusable) == ["a.png", "b.png", "c.png", "d.png"]


def test_an_image_needs_no_quotes_in_yaml(tmp_path):
    case = case_with(tmp_path, "HERE", {"rig.png": image()})
    case.write_text(case.read_text().replace("HERE", "![The rig](rig.png)"))
    assert api.load(case).case.system.description == "![The rig](rig.png)"


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("Before.\n\n![Rig](a.png)\n\nAfter.", "<p>Before.</p>FIGURE<p>After.</p>"),
        ("It is below.\n![Rig](a.png)", "<p>It is below.</p>FIGURE"),
        ("As ![the rig](a.png) shows.", "<p>As the rig shows.</p>FIGURE"),
        ("![A](a.png) ![B](a.png)", "FIGUREFIGURE"),
        ("- ![Rig](a.png)\n- Two", "<ul><li>FIGURE</li><li>Two</li></ul>"),
        ("# Rig ![Rig](a.png)\n\nAfter.", "<p><strong>Rig </strong></p>FIGURE<p>After.</p>"),
        ("|![Rig](a.png)|\n|-|", "<table><thead><tr><th>FIGURE</th></tr></thead></table>"),
    ],
)
def test_a_figure_stands_between_paragraphs(tmp_path, text, layout):
    markup = str(rendered(tmp_path, text, {"a.png": image()}))
    assert re.sub("<figure.*?</figure>", "FIGURE", markup).replace("\n", "") == layout


def test_a_title_is_the_caption_and_both_stay_text(tmp_path):
    markup = rendered(tmp_path, """![A "<b>" rig](a.png '<i>Rig')""", {"a.png": image()})
    assert FIGURE.match(markup).groups()[2:] == ("A &#34;&lt;b&gt;&#34; rig", "&lt;i&gt;Rig")
    assert plain("See ![the rig](a.png).") == "See the rig."


NESTED = "".join(f'<g id="g{n}">' + f'<use href="#g{n + 1}"/>' * 10 + "</g>" for n in range(5))
UNUSABLE = {
    "absent.png": (None, "not a readable file inside the project"),
    "https://example.com/rig.png": (None, "not a readable file inside the project"),
    "my rig.png": (None, "angle brackets"),
    "rig.gif": (image("GIF"), "not a PNG, JPEG or SVG file"),
    "empty.png": (b"", "not a whole PNG, JPEG or SVG"),
    "cut.png": (image(size=(300, 300))[:-60], "damaged PNG"),
    "cut.jpg": (image("JPEG", size=(300, 300))[:-200], "damaged JPEG"),
    "cut.svg": (svg()[:-3], "not a whole PNG, JPEG or SVG"),
    "page.svg": (b"<html/>", "not a whole PNG, JPEG or SVG"),
    "script.svg": (svg("<script>1</script>"), "holds a script"),
    "linked.svg": (svg('<image xlink:href="photo.png"/>'), "would load 'photo.png'"),
    "used.svg": (svg('<use href="parts.svg#valve"/>'), "would load 'parts.svg#valve'"),
    "painted.svg": (svg('<rect fill="url(paint.svg#a)"/>'), "would load 'paint.svg#a'"),
    "styled.svg": (svg("<style>rect {fill: u\\72l('paint.svg')}</style>"), "would load 'paint.svg'"),
    "inner.svg": (svg(f'<image href="data:image/png;base64,{base64.b64encode(svg()).decode()}"/>'), "neither PNG"),
    "html.svg": (svg("<foreignObject><p>Label</p></foreignObject>"), "HTML text"),
    "entity.svg": (svg("<text>&e;</text>", before='<!DOCTYPE svg [<!ENTITY e SYSTEM "case.yaml">]>'), "entities"),
    "circle.svg": (svg('<g id="a"><use href="#a"/></g>'), "limit of 15 levels"),
    "doubling.svg": (svg(NESTED), "limit of 50,000 shapes"),
    "brackets.svg": (svg(f'<rect fill="{"(" * 5000}"/>'), "limit of 15 levels"),
    "deep.svg": (svg("<g>" * 2000 + "</g>" * 2000), "limit of 15 levels"),
    "layers.svg": (svg('<g fill="red">' * 15 + SHAPE + "</g>" * 15), "limit of 15 levels"),
}


@pytest.mark.parametrize("name", UNUSABLE)
def test_one_that_cannot_be_used_stays_text_with_a_note(tmp_path, name):
    content, cause = UNUSABLE[name]
    markup = rendered(tmp_path, f"![Rig]({name})", {} if content is None else {name: content})
    assert markup == (f"<p>![Rig]({name})</p>\n" if " " in name else f"<p>!Rig ({name})</p>\n")
    [note] = notes(tmp_path / "case.yaml")
    assert note["severity"] == "note"
    assert name in note["message"]
    assert cause in note["message"]


@pytest.mark.parametrize("address", ["../outside.png", "link.png"])
def test_a_file_outside_the_project_is_not_read(tmp_path, address):
    case = case_with(tmp_path / "project", f"![Rig]({address})", {"../outside.png": image()})
    (tmp_path / "project/link.png").symlink_to(tmp_path / "outside.png")
    assert list(api.assess(case).inputs) == ["case.yaml"]
    assert "inside the project" in notes(case)[0]["message"]


def test_the_limits_of_size(tmp_path, monkeypatch):
    files = {"wide.png": image(mode="1", size=(10_000, 5001)), "a.png": image(), "b.png": bytes((10 << 20) + 1)}
    monkeypatch.setattr(figures, "MOST_BYTES_IN_ALL", len(image()))
    case = case_with(tmp_path, "![](wide.png) ![](a.png) ![](a.png) ![](b.png)", files)
    causes = [each["message"] for each in notes(case)]
    assert ["50,000,000 pixels" in causes[0], "together" in causes[1], "10 MiB" in causes[2]] == [True] * 3


def test_only_what_draws_is_kept_of_an_svg(tmp_path):
    inside = (
        "<style>@import 'fonts.css'; @font-face {font-family: 'Report Serif'; src: url(a.ttf)} rect {fill: red}</style>"
        '<metadata>Private</metadata><set attributeName="href" to="elsewhere"/>'
        f'<a xlink:href="https://example.com/">{SHAPE}</a><use xlink:href="#box"/>'
        "<switch><foreignObject><p>Label</p></foreignObject><text>Label</text><text>Other</text></switch>"
    )
    kept = embedded(tmp_path, svg(inside, 'content="Private" onload="Private"'))
    tags = [element.tag.partition("}")[2] for element in ElementTree.fromstring(kept).iter()]
    assert tags == ["svg", "style", "a", "rect", "use", "g", "text"]
    assert re.findall('href="(.*?)"', kept) == ["#box"]
    assert "<style>rect {fill: red}</style>" in kept
    assert "Private" not in kept


@pytest.mark.parametrize(
    "content",
    [
        svg("<text>Düse</text>", before='\n<?xml version="1.0"?><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG" "svg11.dtd">'),
        svg("<text>Düse</text>").decode().encode("utf-16"),
        '<?xml version="1.0" encoding="iso-8859-1"?><svg><text>Düse</text></svg>'.encode("latin-1"),
        '<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;"><text>Düse</text></svg>'.encode(),
    ],
)
def test_an_svg_as_drawing_programs_save_it(tmp_path, content):
    assert ElementTree.fromstring(embedded(tmp_path, content)).findtext("{http://www.w3.org/2000/svg}text") == "Düse"


def test_groups_that_do_nothing_do_not_count_as_levels(tmp_path):
    assert "<g" not in embedded(tmp_path, svg("<g>" * 30 + SHAPE + "</g>" * 30))


def test_colours_that_follow_the_screen_take_their_light_form(tmp_path):
    shape = '<rect fill="light-dark(rgb(1, 2, 3), #fff)" style="stroke: var(--line, light-dark(red, blue))"/>'
    assert '<rect fill="rgb(1, 2, 3)" style="stroke: red" />' in embedded(tmp_path, svg(shape))


def test_a_citation_links_to_its_reference(tmp_path):
    references = [{"id": each, "title": "A title"} for each in ("R1", "R<2>", "IEC 61508")]
    markup = rendered(tmp_path, "[R1], [R<2>; IEC 61508, §4], [R3], R1, `[R1]`", references=references)
    assert re.findall('<a href="#(.*?)">(.*?)</a>', markup) == [
        (reference_anchor("R1"), "R1"),
        (reference_anchor("R<2>"), "R&lt;2&gt;"),
        (reference_anchor("IEC 61508"), "IEC 61508"),
    ]
    assert markup.striptags() == "[R1], [R<2>; IEC 61508, §4], [R3], R1, [R1]"
    assert re.fullmatch(r"[\w-]+", reference_anchor('"><é '), re.ASCII)


def test_a_package_holds_its_figures_and_verifies(tmp_path):
    files = {"../art/rig.png": image(), "plan.svg": svg(), "bad.svg": svg("<script/>")}
    text = "![Rig](../art/rig.png) ![Plan](plan.svg) ![Bad](bad.svg) ![Lost](lost.png)"
    case = case_with(tmp_path / "cases", text, files)
    assert assure("package", case, "--root", tmp_path, "-o", tmp_path / "case.zip").exit_code == 0
    done = assure("verify", tmp_path / "case.zip")
    assert done.exit_code == 0, done.output
    with zipfile.ZipFile(tmp_path / "case.zip") as package:
        assert package.read("TRIP-01/data/project/art/rig.png") == image()
