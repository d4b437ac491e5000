"""Packages that releases made, which must keep opening. Each holds a case, a profile and run logs in its formats."""

import copy
import json

import pytest

import assure as api
from assure import __version__
from assure.package.corrections import reasons_for, result_stands
from assure.package.figures import Difference, compare
from tests.package.fixtures import HTML, PDF, RECORD, RESULTS, edit_json, forged, replace, unzipped, verified
from tests.package.store import STORED
from tests.support import assure, counts, write_case

# 0.1.0 called both supported. In the first, 30 of 80 tests were run twice.
REPEATED, LOOK_ALIKE = (STORED / f"superseded/{name}.zip" for name in ("repeated-names", "look-alike-version"))
# 0.2.0 called all three supported. The last two are dossiers.
BAD_PERIOD, UNDEVELOPED, MISCOUNTED = (
    STORED / f"superseded/{name}.zip" for name in ("bad-last-period", "answer-undeveloped", "miscounted-case")
)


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
        (STORED / "0.2.0.zip", RESULTS, '"verdict": "rejected"', '"verdict": "supported"'),
        (STORED / "0.2.0.zip", RESULTS, '"failures": 2', '"failures": 0'),
        (STORED / "dossiers/0.2.0.zip", RESULTS, '"standing": "rejected"', '"standing": "supported"'),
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
    assert [words in reason for reason in reasons_for([difference], assessment, (0, 1, 0))] == ([True] if words else [])
    assert not result_stands([difference])


def test_a_result_stands_though_its_ledger_had_other_workings():
    """0.1.0 took an inconclusive test of an earlier version for a pass."""
    found = verified(STORED / "superseded/other-ledger.zip")
    assert (found["state"], found["verdict"]) == ("intact", "supported")
    assert "Workings that do not change the result" in found["not_checked"]


@pytest.mark.parametrize(
    ("package", "difference", "reason"),
    [
        (BAD_PERIOD, 'blockers is [], but recomputing gives ["rate-too-high"]', "[rate-too-high] now keeps"),
        (UNDEVELOPED, "elements.CG1.standing is answered, but recomputing gives open", "is no longer answered"),
        (MISCOUNTED, "cases.PART.evidence.demands is 60, but recomputing gives 10", "Case PART: The files of campaign"),
    ],
)
def test_a_corrected_result_of_a_case_or_a_dossier_from_0_2_0(package, difference, reason):
    found = verified(package)
    assert (found["state"], found["verdict"]) == ("corrected", "insufficient")
    assert all(words in found["faults"] for words in ("verdict is supported, but", difference))
    assert all(words in found["reasons"] for words in ("No file was changed", reason))


def packaged(package, folder):
    """Return the package's results, and its case or dossier as this release assesses it."""
    bag = unzipped(package, folder)
    return json.loads((bag / RESULTS).read_text()), api.assess(bag / json.loads((bag / RECORD).read_text())["case"])


def why(old, assessment, release=(0, 2, 0)):
    return reasons_for(compare(old, json.loads(assessment.to_json()), same_release=False), assessment, release)


@pytest.mark.parametrize(
    ("package", "edit"),
    [
        (BAD_PERIOD, lambda old: old["models"]["classical"].update(confidence=0.99999)),
        (UNDEVELOPED, lambda old: old.update(confidence=0.99999)),
        (MISCOUNTED, lambda old: old.update(required_confidence=0.99999)),
        (MISCOUNTED, lambda old: old["cases"]["PART"]["requirement"].update(bound=0.001)),
    ],
)
def test_a_true_correction_does_not_excuse_an_edit_beside_it(tmp_path, package, edit):
    old, assessment = packaged(package, tmp_path)
    assert why(old, assessment)
    assert not why(old, assessment, release=(0, 3, 0))
    edit(old)
    assert not why(old, assessment)


DOUBT = {"id": "D1", "text": "The rig is cool"}
UNBLOCKED = {"verdict": "supported", "blockers": []}
# At the bound of 1%, 100 failures are expected, and an oracle that misses half would show 50 of them.
CAUTIOUS = {"requirement": {"bound": 0.01, "confidence": 0.99}, "campaigns": counts(10000, 75)}
FAILED_PLAN = {"stopping": {"demands": 46050}, "campaigns": counts(200000, 1)}


@pytest.mark.parametrize(
    ("sections", "before", "words"),
    [
        ({"defeaters": [DOUBT | {"resolution": "Pending"}]}, UNBLOCKED, "open-defeater"),
        ({"defeaters": [DOUBT]}, UNBLOCKED, None),
        (FAILED_PLAN | {"decide_with": "sequential"}, UNBLOCKED, "optional-stopping"),
        (FAILED_PLAN, UNBLOCKED, None),
        ({"decide_with": "beta", "stopping": {"demands": 70000}}, {"verdict": "supported", "fixed_plan": None}, "beta"),
        ({"stopping": {"demands": 70000}}, {"verdict": "supported", "fixed_plan": None}, None),
        (CAUTIOUS | {"oracle": {"hidden_failure": 0.5}}, {"verdict": "rejected"}, "cautious limits"),
        (CAUTIOUS | {"oracle": {"hidden_failure": 0.5}}, {"verdict": "supported"}, None),
        ({}, {"verdict": "rejected"}, None),
    ],
)
def test_only_what_0_3_0_corrected_accounts_for_a_result_of_0_2_0(tmp_path, sections, before, words):
    assessment = api.assess(write_case(tmp_path, **{"campaigns": counts(50000)} | sections))
    assert assessment.verdict != before["verdict"]
    old = json.loads(assessment.to_json()) | before
    assert [words in reason for reason in why(old, assessment)] == ([True] if words else [])


def test_a_plan_that_now_binds_leaves_the_result_standing_unless_it_changes_the_verdict():
    plan = Difference("fixed_plan", None, {"size": 46050, "failures": 0})
    assert result_stands([plan])
    assert not result_stands([plan, Difference("verdict", "supported", "insufficient")])


def test_a_repair_that_is_now_a_placeholder_leaves_the_result_standing(tmp_path):
    earlier = counts(10, 1, id="earlier", version="1.0", repair="Pending")
    assessment = api.assess(write_case(tmp_path, campaigns=[*earlier, *counts(50000)]))
    difference = Difference("evidence.failed_versions[0].repairs", ["Pending"], [])
    assert "placeholder" in reasons_for([difference], assessment, (0, 2, 0))[0]
    assert result_stands([difference])


def test_a_logged_rule_now_binds_the_default_beta_prior(tmp_path):
    """The stored logs hold failures under the sequential model. 0.2.0 let any beta model take over from it."""
    case = unzipped(STORED / "0.2.0.zip", tmp_path) / "data/project/case.yaml"
    replace(case, "decide_with: sequential", "decide_with: beta")
    assessment = api.assess(case)
    [reason] = why(json.loads(assessment.to_json()) | {"blockers": []}, assessment)
    assert "[rule-changed]" in reason


def test_a_placeholder_no_longer_excuses_a_directed_tests_failure(tmp_path):
    def assessed(justification):
        directed = counts(10, 1, id="stress", selection="directed", justification=justification)
        return api.assess(write_case(tmp_path, campaigns=[*counts(50000), *directed]))

    # 0.2.0 took "Pending" for a justification like any other.
    old, now = (json.loads(assessed(text).to_json()) for text in ("Out of range.", "Pending"))
    assert (old["evidence"]["failures"], now["evidence"]["failures"]) == (0, 1)
    old["content_digest"] = now["content_digest"]
    assert '"stress" now count' in why(old, assessed("Pending"))[0]


def test_an_approval_whose_digest_is_now_a_placeholder_leaves_the_result_standing(tmp_path):
    assessment = api.assess(write_case(tmp_path, document={"approvals": [{"role": "Assessor", "digest": "Pending"}]}))
    old = json.loads(assessment.to_json())
    old["approvals"][0] |= {"digest": "Pending", "standing": "lapsed"}
    assert "now unsigned" in why(old, assessment)[0]
    assert result_stands(compare(old, json.loads(assessment.to_json()), same_release=False))
    old["approvals"][0]["standing"] = "current"
    assert not why(old, assessment)
