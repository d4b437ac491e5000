"""Packages that releases made, which must keep opening. Each holds a case, a profile and run logs in its formats."""

import copy
import json

import pytest

import assure as api
from assure import __version__
from assure.package.corrections import reasons_for, result_stands
from assure.package.figures import compare
from tests.package.fixtures import HTML, PDF, RECORD, RESULTS, edit_json, forged, replace, unzipped, verified
from tests.package.store import STORED
from tests.support import assure, counts, write_case

# 0.1.0 called both supported. In the first, 30 of 80 tests were run twice.
REPEATED, LOOK_ALIKE = (STORED / f"superseded/{name}.zip" for name in ("repeated-names", "look-alike-version"))


@pytest.mark.parametrize("package", sorted(STORED.glob("*.zip")), ids=lambda path: path.stem)
def test_a_stored_package_still_verifies(package):
    found = verified(package)
    assert (found["faults"], found["verdict"]) == ("", "rejected")
    assert "PDF" in found["checked"]


@pytest.mark.parametrize("package", sorted(STORED.glob("dossiers/*.zip")), ids=lambda path: path.stem)
def test_a_stored_dossier_still_verifies(package):
    found = verified(package)
    assert (found["faults"], found["verdict"]) == ("", "rejected")


def test_this_release_has_one():
    assert (STORED / f"{__version__}.zip").exists()
    assert (STORED / f"dossiers/{__version__}.zip").exists()


def test_a_corrected_result_says_that_no_file_changed_what_differs_and_why():
    done = assure("verify", REPEATED)
    assert done.exit_code == 1
    assert "NOT INTACT" not in done.stdout
    differs, why = done.stdout.split("Why:")
    assert "No file was changed" in differs
    assert "verdict is supported, but recomputing gives insufficient" in differs
    assert "evidence.demands is 80, but recomputing gives 50" in differs
    assert "now counts once" in why
    assert verified(REPEATED)["state"] == "corrected"


def test_a_case_that_is_now_refused_cannot_be_confirmed():
    found = verified(LOOK_ALIKE)
    assert (found["state"], found["verdict"]) == ("unconfirmed", None)
    assert all(words in found["reasons"] for words in ("No file was changed", "'v2.0'", "earlier_versions"))


@pytest.mark.parametrize(
    ("package", "name", "old", "new"),
    [
        (REPEATED, "data/project/monday.csv", "closes-1,pass", "closes-1,fail"),
        (REPEATED, HTML, "98.34%", "99.34%"),
        (REPEATED, RESULTS, '"bound": 0.05', '"bound": 0.005'),
        (LOOK_ALIKE, "data/project/case.yaml", "failures: 40", "failures: 4"),
        (LOOK_ALIKE, RESULTS, '"verdict": "supported"', '"verdict": ["supported"]'),
        (STORED / "0.1.0.zip", RESULTS, '"verdict": "rejected"', '"verdict": "supported"'),
        (STORED / "0.1.0.zip", RESULTS, '"failures": 2', '"failures": 0'),
    ],
)
def test_an_edit_does_not_pass_for_a_correction(tmp_path, package, name, old, new):
    bag = unzipped(package, tmp_path)
    replace(bag / name, old, new)
    found = forged(bag)
    assert found["state"] == "not-intact"
    assert "No file was changed" not in found["reasons"]


def test_an_old_rejected_case_with_an_old_supported_pdf(tmp_path):
    bag, other = unzipped(STORED / "0.1.0.zip", tmp_path / "a"), unzipped(REPEATED, tmp_path / "b")
    (other / PDF).replace(bag / PDF)
    assert f"{PDF}: shows the verdict as supported, but it is rejected" in forged(bag)["faults"]


def test_a_later_release_with_other_results_asks_for_an_upgrade(tmp_path):
    bag = unzipped(REPEATED, tmp_path)
    edit_json(bag / RECORD, lambda record: record.update(tool_version="99.0.0"))
    found = forged(bag)
    assert found["state"] == "unconfirmed"
    assert "Upgrade assure" in found["reasons"]


@pytest.mark.parametrize(
    ("sections", "place", "before", "words"),
    [
        ({"defeaters": [{"id": "D1", "text": "The rig is cool"}]}, ["verdict"], "supported", "open-defeater"),
        ({"stopping": {"demands": 46050}, "campaigns": counts(46050, 1)}, ["verdict"], "insufficient", "fixed plan"),
        ({"campaigns": counts(9, 1)}, ["models", "beta", "mean"], 0.1, "less favourable"),
        ({}, ["models", "beta", "mean"], 0.1, None),
        ({}, ["evidence", "demands"], 60000, None),
    ],
)
def test_a_reason_is_given_only_where_the_case_gives_occasion(tmp_path, sections, place, before, words):
    assessment = api.assess(write_case(tmp_path, **{"campaigns": counts(50000)} | sections))
    right = json.loads(assessment.to_json())
    old = within = copy.deepcopy(right)
    for key in place[:-1]:
        within = within[key]
    within[place[-1]] = before
    [difference] = compare(old, right, same_release=False)
    assert [words in reason for reason in reasons_for([difference], assessment)] == ([True] if words else [])
    assert not result_stands([difference])


def test_a_result_stands_though_its_ledger_had_other_workings():
    """0.1.0 took an inconclusive test of an earlier version for a pass."""
    found = verified(STORED / "superseded/other-ledger.zip")
    assert (found["state"], found["verdict"]) == ("intact", "supported")
    assert "ledger's workings" in found["not_checked"]
