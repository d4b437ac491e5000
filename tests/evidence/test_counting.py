"""The rules for what counts, and the findings that they raise."""

import pytest

from tests.evidence.campaigns import HOURLY, case, count, evidence, ledger, refused, suite, totals, write
from tests.support import counts, findings, results, write_case

RUN = "id,outcome\na,pass\nb,fail\nc,pass\n"


def alarms(*tests):
    return [{"test": test} for test in tests]


def test_only_the_assessed_version_counts(tmp_path):
    (tmp_path / "case.yaml").write_text(
        "assure: 1\nid: a\ntitle: t\nsystem: {name: s, version: 1.10}\n"
        "requirement: {bound: 0.1, confidence: 0.9}\noracle: {hidden_failure: 0}\ncampaigns:\n"
        "- {id: old, version: 1.1, demands: 900, failures: 3}\n"
        "- {id: new, version: '1.10', demands: 40, failures: 0}\n"
        "- {id: unstated, demands: 2, failures: 1}\n"
    )
    found = results(tmp_path / "case.yaml")["evidence"]
    assert totals(found) == (42, 1, 0)
    assert [entry["status"] for entry in found["campaigns"]] == ["other-version", "counted", "counted"]
    assert found["campaigns"][0]["run"] == {"size": 900, "failures": 3}
    raised = findings(tmp_path / "case.yaml")
    assert "old" in raised["excluded-campaign"]
    assert "unstated" in raised["version-not-stated"]


FAULT_FREE = {
    "requirement": {"bound": 0, "confidence": 0.9},
    "decide_with": "testability",
    "priors": {"testability": {"p_fault_free": 0.5, "lower_bound": 0.01}},
}


@pytest.mark.parametrize(
    ("settings", "sections", "expected", "faults"),
    [
        ({}, {}, (2, 2, 0), 2),
        ({"justification": "The input cannot occur."}, {}, (0, 0, 0), 2),
        ({"justification": "The input cannot occur."}, FAULT_FREE, (2, 2, 0), 2),
        ({"false_alarms": alarms("a")}, {}, (1, 1, 0), 1),
        ({"version": "1.0"}, {}, (0, 0, 0), 0),
    ],
)
def test_a_directed_campaign_gives_only_failures(tmp_path, settings, sections, expected, faults):
    found = evidence(tmp_path, counts(500, 2, selection="directed", **settings), **sections).ledger
    assert totals(found) == expected
    assert found["campaigns"][0]["known_faults"] == faults


def test_a_directed_campaign_gives_no_exposure(tmp_path):
    campaign = {"id": "a", "selection": "directed", "exposure": 500, "failures": 1}
    assert totals(evidence(tmp_path, [campaign], requirement=HOURLY).ledger) == (0, 1, 0)


def test_a_justification_does_not_excuse_an_operational_failure(tmp_path):
    assert totals(evidence(tmp_path, counts(500, 2, justification="Unlikely.")).ledger) == (500, 2, 0)


def test_a_false_alarm_stays_a_demand(tmp_path):
    given = evidence(tmp_path, counts(100, 2, false_alarms=alarms("x"))).ledger
    assert (totals(given), given["false_alarms"]) == ((100, 1, 0), 1)
    assert count(tmp_path, "r.csv", RUN, false_alarms=alarms("b")) == (3, 0, 0)
    assert count(tmp_path, "r.csv", "outcome\npass\nfail\n", false_alarms=alarms("r.csv:3")) == (2, 0, 0)


@pytest.mark.parametrize("name", ["b", "c.b", "c::b"])
def test_names_for_a_junit_false_alarm(tmp_path, name):
    assert count(tmp_path, "r.xml", suite(case("b", "<failure/>")), false_alarms=alarms(name)) == (1, 0, 0)


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        (["passed"], "'passed' did not fail in these files"),
        (["b"], "fits 2 failed tests"),
        (["c::b", "c.b"], "false_alarms[1].test: 'c.b' is listed more often"),
    ],
)
def test_a_false_alarm_names_one_failure(tmp_path, tests, words):
    report = suite(case("passed"), case("b", "<failure/>"), case("b", "<failure/>", classname="d"))
    assert words in refused(count, tmp_path, "r.xml", report, false_alarms=alarms(*tests))


def test_a_full_name_outranks_a_short_one(tmp_path):
    run = "1..2\nnot ok - a\n    1..1\n    not ok - a\nnot ok - p\n"
    assert count(tmp_path, "r.tap", run, false_alarms=alarms("a")) == (2, 1, 0)


def test_a_false_alarm_excuses_one_independent_draw(tmp_path):
    twice = RUN + "b,fail\n"
    assert count(tmp_path, "r.csv", twice, repeats="independent", false_alarms=alarms("b")) == (4, 1, 0)
    assert "more often" in refused(count, tmp_path, "r.csv", twice, false_alarms=alarms("b", "b"))


def test_a_false_alarm_beyond_the_named_failures(tmp_path):
    run = "id,outcome\n" + "".join(f"{n},fail\n" for n in range(150))
    assert count(tmp_path, "r.csv", run, false_alarms=alarms("149")) == (150, 149, 0)


def test_a_name_counts_once_across_files_and_formats(tmp_path):
    files = {"r.csv": RUN, "r.tap": "1..3\nnot ok - a\nok - b\nok - d\n"}
    once = ledger(tmp_path, files)
    assert totals(once) == (4, 2, 0)
    assert once["campaigns"][0]["repeats"] == {"size": 2, "failures": 0}
    assert totals(ledger(tmp_path, files, repeats="independent")) == (6, 2, 0)


def test_findings_about_files(tmp_path):
    write(tmp_path, {"r.xml": suite(case("a"), case("a"), case("a"), tests=9), "r.csv": RUN})
    raised = findings(write_case(tmp_path, campaigns=[{"id": "rig", "files": ["r.xml"]}]))
    assert "r.xml:1 announces 9 tests and holds 3" in raised["header-mismatch"]
    assert "2 records" in raised["repeated-tests"]
    assert "repeats: independent" in raised["repeated-tests"]
    raised = findings(write_case(tmp_path, campaigns=[{"id": "rig", "files": ["r.csv"]}]))
    assert not raised.keys() & {"header-mismatch", "repeated-tests"}


def test_a_name_counts_once_across_campaigns(tmp_path):
    write(tmp_path, {"1.csv": RUN, "2.csv": "id,outcome\na,pass\nz,pass\n"})
    path = write_case(tmp_path, campaigns=[{"id": name, "files": name} for name in ("1.csv", "2.csv")])
    assert totals(results(path)["evidence"]) == (4, 1, 0)
    assert "count in another campaign" in findings(path)["repeated-tests"]


def test_a_column_of_versions_states_the_version(tmp_path):
    write(tmp_path, {"1.csv": "outcome,version\npass,2.0\n", "2.csv": RUN})
    found = evidence(tmp_path, [{"id": name, "files": name} for name in ("1.csv", "2.csv")]).ledger
    assert [entry["version_stated"] for entry in found["campaigns"]] == [True, False]
