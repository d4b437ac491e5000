"""A dossier's package holds everything under it, and verify recomputes all of it."""

import pytest
from PIL import Image

from assure.package import html_match
from assure.report.dossier.context import DOSSIER_PAGE
from tests.package.fixtures import HTML, PDF, RECORD, RESULTS, edit_json, forged, replace, unzipped, verified
from tests.support import assure, counts, write_case, write_yaml

pytestmark = pytest.mark.xdist_group("packaged dossier")
INPUTS = {
    "top/dossier.yaml",
    "top/argument/main.yaml",
    "top/plant.png",
    "trip/case.yaml",
    "trip/runs.csv",
    "docs/analysis.txt",
    "docs/rig.svg",
}


@pytest.fixture(scope="module")
def dossier_package(tmp_path_factory):
    root = tmp_path_factory.mktemp("dossier")
    system = {"name": "Trip logic", "version": "2.0"}
    write_yaml(
        root / "top/dossier.yaml",
        {
            "assure": 1,
            "id": "RPS",
            "title": "The protection is fit for service",
            "system": system | {"description": "![The plant](plant.png)"},
            "argument": ["argument/main.yaml"],
        },
    )
    write_yaml(
        root / "top/argument/main.yaml",
        {
            "G1": {"text": "It trips when it must", "supportedBy": ["Sn1", "Sn2"]},
            "Sn1": {"text": "Tests", "case": "../../trip/case.yaml"},
            "Sn2": {"text": "Static analysis", "file": "../../docs/analysis.txt"},
        },
    )
    write_case(
        root / "trip",
        system=system | {"description": "![The rig](../docs/rig.svg)"},
        campaigns=[*counts(50000), {"id": "bench", "version": "2.0", "files": ["runs.csv"]}],
    )
    (root / "docs").mkdir()
    (root / "docs/analysis.txt").write_text("No run-time error was found.\n")
    (root / "docs/rig.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 1"><path d="M0 0h9v1z"/></svg>'
    )
    (root / "docs/unrelated.txt").write_text("Not for the assessor.\n")
    (root / "trip/runs.csv").write_text("test,result\nT1,pass\n")
    Image.new("RGB", (90, 10)).save(root / "top/plant.png")
    done = assure("package", root / "top/dossier.yaml", "--root", root, "-o", root / "a.zip")
    assert done.exit_code == 0, done.stderr
    return root / "a.zip"


@pytest.fixture
def bag(dossier_package, tmp_path):
    return unzipped(dossier_package, tmp_path / "unzipped")


def test_verify_names_a_case_by_its_path_in_the_package(dossier_package, bag):
    for package in (dossier_package, bag):
        assert "(check data/project/trip/case.yaml to read them)" in assure("verify", package).stdout


def test_it_holds_every_input_and_is_fully_checked(bag):
    project = bag / "data/project"
    assert {path.relative_to(project).as_posix() for path in project.rglob("*.*")} == INPUTS
    found = verified(bag, "--strict")
    assert (found["faults"], found["verdict"], found["pdf_checked"]) == ("", "supported", True)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("data/project/trip/runs.csv", "pass", "fail", "cases.TRIP-01.evidence.failures is 0, but recomputing gives 1"),
        ("data/project/docs/analysis.txt", "No", "One", "files.../docs/analysis.txt.sha256"),
        ("data/project/docs/rig.svg", "h9", "h8", "cases.TRIP-01.figures"),
        ("data/project/top/argument/main.yaml", "must", "may", "content_digest"),
        (RESULTS, '"required": 46050', '"required": 46049', "cases.TRIP-01.models.classical.required is 46049"),
        (HTML, "Static analysis", "Formal proof", f"{HTML}: does not say"),
    ],
)
def test_an_edit_anywhere_under_it_is_caught(bag, name, old, new, words):
    replace(bag / name, old, new)
    assert words in forged(bag)["faults"]


def test_a_later_release_reads_the_dossiers_own_headline(bag, package, tmp_path):
    edit_json(bag / RECORD, lambda record: record.update(tool_version="0.1.9"))
    replace(bag / HTML, '"assure ', '"assure 0.1.9, not ')
    found = forged(bag)
    assert found["faults"] == ""
    assert all(
        f"verdict, confidence and digest of the inputs that the {kind}" in found["checked"] for kind in ("HTML", "PDF")
    )
    (unzipped(package, tmp_path / "case") / PDF).replace(bag / PDF)
    assert f"{PDF}: shows the digest" in forged(bag)["faults"]


def test_imported_templates_can_shape_any_of_it():
    for name in ("macros.html", "parts.html", "dossier/macros.html"):
        assert DOSSIER_PAGE in html_match.inert({name: b""}, DOSSIER_PAGE)
