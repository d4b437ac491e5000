"""What a case's diagrams say. Their geometry is tested in tests/gsn."""

import re
import zipfile

import pytest

from assure import assess
from assure.report.context import render_report
from assure.report.templating import Templates
from tests.report import gallery
from tests.report.reading import quick_html, section, words
from tests.support import REPOSITORY, write_case

OWN = {
    "assumptions": [{"id": "A1", "text": "The sensors are assessed apart."}],
    "defeaters": [{"id": "D1", "text": "The clock may hide a race."}],
}


@pytest.fixture(autouse=True)
def without_charts(monkeypatch):
    monkeypatch.setattr("assure.report.charts.draw", lambda name, *_: f"<svg>{name}</svg>")


def labels(markup):
    return [words(label) for _, label in re.findall(r'<(a|div) class="label"[^>]*>(.*?)</\1>', markup, re.DOTALL)]


def test_assumptions_and_defeaters_are_drawn_with_their_own_text(tmp_path):
    markup = quick_html(tmp_path, **OWN)
    drawn = labels(markup)
    assert "A1 undefended The sensors are assessed apart." in drawn
    assert "D1 open The clock may hide a race." in drawn
    assert drawn[0].endswith("△ 1 open defeater △ 1 undefended assumption")
    assert "G1 continues in the next figure." in section(markup, "argument")


@pytest.mark.parametrize("text", [*gallery.SCRIPTS, "<script>alert(1)</script> & </a> {{ 7 * 7 }}"])
def test_any_script_and_any_markup_stay_text(tmp_path, text):
    markup = quick_html(tmp_path, **{key: [own[0] | {"text": text}] for key, own in OWN.items()})
    drawn = [label.replace(" ", "") for label in labels(markup)]
    assert {f"A1undefended{text}".replace(" ", ""), f"D1open{text}".replace(" ", "")} <= set(drawn)
    assert "<script" not in markup


def test_a_long_text_ends_in_an_ellipsis_and_is_whole_in_the_table(tmp_path):
    text = (gallery.SENTENCE * 12).strip()
    markup = quick_html(tmp_path, assumptions=[{"id": "A1", "text": text}])
    [label] = [label for label in labels(markup) if label.startswith("A1 ")]
    assert label.startswith(f"A1 undefended {gallery.SENTENCE}")
    assert label.endswith("…")
    assert text in section(markup, "assumptions")


def test_of_many_the_most_serious_are_drawn_and_the_rest_are_counted(tmp_path):
    markup = quick_html(tmp_path, **gallery.SECTIONS["crowded"])
    drawn = {label.split()[0] for label in labels(markup) if re.match(r"[AD]\d", label)}
    assert drawn == {"D1", "A4", "A8", "A12", "A16", "A20"}
    assert "these and 16 more" in section(markup, "argument")


def released(version):
    with zipfile.ZipFile(REPOSITORY / f"tests/report/stored/templates-{version}.zip") as stored:
        return {name: stored.read(name) for name in stored.namelist() if not name.endswith("/")}


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("copied", ["diagram.html", "argument.html", "all"])
def test_earlier_templates_draw_every_element(tmp_path, version, copied):
    case = assess(write_case(tmp_path, **OWN))
    files = {name: text for name, text in released(version).items() if copied in (name, "all")}
    if (version, copied) == ("0.1.0", "argument.html"):
        # That release drew the case's own elements in the next section.
        files["assumptions.html"] = released(version)["assumptions.html"]
    markup = render_report(case, Templates(files), "a4")
    drawn = labels(markup)
    standard = {"G1", "C1", "C2", "C3", "S1", "G2", "G3", "G4", "G5", *(f"AS{n}" for n in range(1, 7))}
    assert {label.split()[0] for label in drawn} - {"A"} == standard | {"A1", "D1"}
    assert "A1 undefended The sensors are assessed apart." in drawn
    assert "D1 open The clock may hide a race." in drawn
    if "diagram.html" in files:
        assert markup.count('<g class="node"') == len(drawn)
        assert markup.count('<polygon class="undeveloped"') == 4
        assert markup.count('stroke-dasharray="5 3"') == 1
