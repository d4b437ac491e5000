"""What the failures of other versions do: they spend tests, and may be the assessed version's own in disguise."""

import pytest

from assure.evidence.versions import may_be_misspelt, may_be_reformatted
from tests.evidence.campaigns import HOURLY, campaigns_of, gathered, named, passes, refused, run_log, table, totals
from tests.support import findings, results, write_case

FAILED = {"version": "1.9", "content": table(*passes(named(58)), "T58,skip", "T59,fail")}
AGAIN = {"content": table(*passes(named(70)))}
LOOSE = {"bound": 0.05, "confidence": 0.95}


def sizes(found):
    return found.size, found.ledger["failures"], found.set_aside


def test_every_name_in_a_campaign_that_failed_is_spent(tmp_path):
    for order in ([FAILED, AGAIN], [AGAIN, FAILED], [FAILED | {"selection": "directed"}, AGAIN]):
        assert sizes(gathered(tmp_path, *order)) == (10, 0, 60)
    path = write_case(tmp_path, campaigns=campaigns_of(tmp_path, FAILED, AGAIN), requirement=LOOSE)
    assert results(path)["verdict"] == "insufficient"
    assert "c2 has 60 failure-free demands set aside" in findings(path)["retest"]
    assert "version 1.9 failed" in findings(path)["retest"]


def test_only_the_new_campaign_can_call_its_names_fresh(tmp_path):
    assert sizes(gathered(tmp_path, FAILED, AGAIN | {"repeats": "independent"})) == (70, 0, 0)
    assert sizes(gathered(tmp_path, FAILED | {"repeats": "independent"}, AGAIN)) == (10, 0, 60)


def test_a_clean_campaign_a_false_alarm_and_a_serial_number_spend_nothing(tmp_path):
    clean = {"version": "1.9", "content": table(*passes(named(60)))}
    for before in (clean, FAILED | {"false_alarms": [{"test": "T59"}]}):
        found = gathered(tmp_path, before, AGAIN)
        assert (sizes(found), found.ledger["failed_versions"]) == ((70, 0, 0), [])
    numbered = {"version": "1.9", "content": table("1,pass", "2,fail")}
    assert sizes(gathered(tmp_path, numbered, {"content": table("1,pass", "2,pass")})) == (2, 0, 0)


def test_a_spent_test_still_fails_and_its_false_alarm_is_set_aside(tmp_path):
    again = {"content": table("T1,fail", "T2,fail", "T3,pass", "new,pass"), "false_alarms": [{"test": "T2"}]}
    assert sizes(gathered(tmp_path, FAILED, again)) == (2, 1, 2)


def test_the_rows_of_each_version_are_a_campaign(tmp_path):
    rows = ["a,1.8,fail", "b,1.8,pass", "1,1.8,pass", "c,1.9,pass", *(f"{name},2.0,pass" for name in "abc1")]
    campaign = {"content": table(*rows, header="test,build,result"), "columns": {"version": "build"}}
    assert sizes(gathered(tmp_path, campaign)) == (2, 0, 2)


def test_exposure_under_a_spent_name_is_set_aside(tmp_path):
    before = {"version": "1.9", "content": table("coast,fail,3", "city,pass,4", header="test,result,hours")}
    after = {"content": table("coast,pass,2.5", "city,fail,4", "hills,pass,0.25", header="test,result,hours")}
    assert sizes(gathered(tmp_path, before, after, requirement=HOURLY)) == (0.25, 1, 6.5)


OLD_LOG = run_log(1, "1.9", range(42), failed=[41])


def test_a_seed_that_failed_is_spent_and_another_is_not(tmp_path):
    assert sizes(gathered(tmp_path, {"content": OLD_LOG + run_log(1, "2.0", range(60), failed=[7])})) == (1, 1, 59)
    assert sizes(gathered(tmp_path, {"content": OLD_LOG + run_log(2, "2.0", range(60))})) == (60, 0, 0)
    clean = run_log(1, "1.9", range(42))
    assert sizes(gathered(tmp_path, {"content": clean}, {"content": run_log(1, "2.0", range(60))})) == (60, 0, 0)


def test_a_false_alarm_stays_valid_once_its_log_is_history(tmp_path):
    logs = {"content": OLD_LOG + run_log(1, "2.0", range(60)), "false_alarms": [{"test": "seed 1 demand 41"}]}
    found = gathered(tmp_path, logs)
    assert (sizes(found), found.ledger["false_alarms"]) == ((60, 0, 0), 0)
    assert found.ledger["campaigns"][0]["other_versions"][0]["false_alarms"] == 1


def test_one_false_alarm_cannot_serve_two_versions(tmp_path):
    logs = OLD_LOG + run_log(1, "2.0", range(60), failed=[41])
    assert sizes(gathered(tmp_path, {"content": logs, "false_alarms": [{"test": "41"}]})) == (0, 0, 60)


def test_passes_set_aside_keep_a_good_system_from_being_rejected(tmp_path):
    logs = {"content": OLD_LOG + run_log(1, "2.0", range(60), failed=[7, 8])}
    found = results(write_case(tmp_path, campaigns=campaigns_of(tmp_path, logs), requirement=LOOSE))
    assert (totals(found["evidence"]), found["verdict"]) == ((2, 2, 0), "insufficient")


def test_the_versions_that_failed_are_listed_with_their_repairs(tmp_path):
    typed = {"version": "1.9", "demands": 9, "failures": 2, "repair": "The timer was widened."}
    clean = {"version": "1.7", "demands": 9, "failures": 0}
    found = gathered(tmp_path, FAILED, typed, clean, {"content": run_log(1, "1.8", range(3), failed=[2])})
    assert found.ledger["failed_versions"] == [
        {"version": "1.9", "failures": 3, "campaigns": ["c1", "c2"], "repairs": ["The timer was widened."]},
        {"version": "1.8", "failures": 1, "campaigns": ["c4"], "repairs": []},
    ]


@pytest.mark.parametrize("version", ["v2.0", "V 2.0", "2", "2.0.0", "2,0", "2 .0", "2.00", "v.2", "2.0\u200b"])
def test_misspellings(version):
    assert may_be_misspelt(version, "2.0")
    assert may_be_misspelt("2.0", version)


@pytest.mark.parametrize(("version", "assessed"), [("1.1", "1.10"), ("20", "2.0"), ("2.0.1", "2.0"), ("2.0-rc", "2.0")])
def test_other_versions(version, assessed):
    assert not may_be_misspelt(version, assessed)


@pytest.mark.parametrize(
    ("assessed", "cells"),
    [
        ("1.10", ["1.1", "1,1", "01-Oct", "01. Okt", "Jan-10", "2026-10-01", "2026-01-10 00:00:00", "01.10.2026"]),
        ("1.10", ["10/1/2026", "01.10.26", "46296", "1.100", "1-oct.", "Jan 10, 2026"]),
        ("1.2.3", ["01.02.2003", "2003-02-01", "1/2/03"]),
        ("2026-03-01", ["01/03/2026", "3/1/26", "1-Mar"]),
        ("007", ["7"]),
        ("12e3", ["12000", "1.20E+04"]),
        ("202603011230", ["2.02603E+11"]),
    ],
)
def test_what_a_spreadsheet_makes_of_a_version(assessed, cells):
    assert [cell for cell in cells if not may_be_reformatted(cell, assessed)] == []


@pytest.mark.parametrize("cell", ["1.9", "1.11", "1.10.2", "1.9.10", "2026-03-05", "beta-1", "1.10-rc1", "10.1"])
def test_what_it_does_not(cell):
    assert not may_be_reformatted(cell, "1.10")


def system(version, *earlier):
    return {"name": "x", "version": version, "earlier_versions": list(earlier)}


def test_a_look_alike_is_refused_only_if_it_failed_and_is_not_listed(tmp_path):
    typed = {"version": "v2.0", "demands": 200, "failures": 40}
    message = refused(gathered, tmp_path, typed)
    assert "campaigns[0].version: version 'v2.0' holds a failure" in message
    assert "system.earlier_versions" in message
    assert gathered(tmp_path, typed, system=system("2.0", "v2.0")).size == 0
    assert gathered(tmp_path, typed | {"failures": 0}).size == 0
    assert "1.jsonl: version '2'" in refused(gathered, tmp_path, {"content": run_log(1, "2", [0], failed=[0])})


def test_only_a_table_is_suspected_of_a_spreadsheet(tmp_path):
    rows = {"content": table("a,1.10,pass", "b,1.1,fail", header="test,build,result"), "columns": {"version": "build"}}
    assert "1.csv:3: version '1.1' holds a failure" in refused(gathered, tmp_path, rows, system=system("1.10"))
    assert gathered(tmp_path, rows, system=system("1.10", "1.1")).size == 1
    typed, log = {"version": "1.1", "demands": 2, "failures": 1}, {"content": run_log(1, "1.1", [0], failed=[0])}
    assert gathered(tmp_path, typed, log, system=system("1.10")).size == 0
