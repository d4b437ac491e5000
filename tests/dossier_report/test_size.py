"""The limit on a dossier's size for the PDF."""

import pytest

import assure
from assure.report.dossier import size
from assure.report.dossier.size import items_to_print, why_no_pdf
from tests import support
from tests.dossier_report.dossiers import case, write_dossier


def of_elements(folder, count):
    names = [f"G{number}" for number in range(1, count)]
    return write_dossier(folder, argument={"G0": {"supportedBy": names}} | dict.fromkeys(names))


@pytest.mark.parametrize(("count", "is_refused"), [(2000, False), (2001, True)])
def test_the_limit_is_two_thousand(tmp_path, count, is_refused):
    reason = why_no_pdf(assure.load(of_elements(tmp_path, count))) or ""
    assert ("2,001 items to print, and the limit is 2,000" in reason) == is_refused


def test_each_use_each_row_and_each_case_counts(tmp_path):
    budgets = {name: {"bound": "1e-3", "supportedBy": "Sn1"} for name in ("G2", "G3")}
    argument = {"G1": {"supportedBy": list(budgets)}, "Sn1": {"case": case(tmp_path, "TRIP")}} | budgets
    # G1, G2, G3 and Sn1 twice; a row in each budget; one case.
    assert items_to_print(assure.load(write_dossier(tmp_path, argument=argument))) == 5 + 2 + 20


def test_beyond_the_limit_a_pdf_is_refused_and_html_is_built(tmp_path, monkeypatch):
    monkeypatch.setattr(size, "MOST_ITEMS", 2)
    build = ["build", of_elements(tmp_path, 3), "-o", tmp_path / "out"]
    assert "--format html" in support.refusal(*build)
    assert not (tmp_path / "out").exists()
    assert support.assure(*build, "--format", "html").exit_code == 0


def test_beyond_the_limit_a_package_holds_no_pdf_and_is_intact(tmp_path, monkeypatch):
    monkeypatch.setattr(size, "MOST_ITEMS", 2)
    package = tmp_path / "whole.zip"
    assert "HTML alone" in support.assure("package", of_elements(tmp_path, 3), "-o", package).output
    assert support.assure("verify", package, "--strict", "--report", tmp_path / "own").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "own").iterdir()) == ["report.html", "results.json"]
    monkeypatch.setattr(size, "MOST_ITEMS", 3)
    assert "report.pdf: missing" in support.assure("verify", package).output
