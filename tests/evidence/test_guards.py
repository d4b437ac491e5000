"""Ordinary tables that would be miscounted are refused, their remedies work, and tables like them are still read."""

import json
from functools import partial

import pytest

from tests.evidence.campaigns import count, gathered, ledger, refused, totals
from tests.evidence.tables import reader

HOURS = {"hourly": True}
SUMMARY = {"columns": {"count": "Tests", "failures": "Failures"}}


@pytest.fixture(params=["r.csv", "r.jsonl", "r.xlsx"])
def read(request, tmp_path):
    return reader(tmp_path, request.param)


@pytest.fixture
def read_csv(tmp_path):
    return reader(tmp_path, "r.csv")


def hours_under(heading, failures="Events"):
    return {"hourly": True, "columns": {"exposure": heading, "failures": failures}}


@pytest.mark.parametrize("heading", ["Quantity", "QTY.", "Number in State", "No. of units", "# Units", "unitCount"])
def test_a_number_of_units_beside_exposure_is_refused(read_csv, heading):
    message = refused(read_csv, f"Hours,Status,{heading}|2500,Passed,1|100,Failed,9|2600,Passed,1", **HOURS)
    assert all(words in message for words in ("r.csv:3", heading, "columns: {count: "))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Serial Number", (17, 4)),
        ("Unit number", (3, 9)),
        ("Number", (1, 2)),
        ("Number of starts", (40, 7)),
        ("Number failed", (1, 0)),
        ("Units", ("h", "h")),
        ("Quantity", (1, 1)),
        ("Quantity", (2.5, 0.75)),
    ],
)
def test_a_column_that_counts_no_units_is_passed_over(read, heading, cells):
    assert read(f"Hours,Status,{heading}|100,Failed,{cells[0]}|50,Passed,{cells[1]}", **HOURS) == (150, 1, 0)


def test_the_total_running_of_a_fleet_needs_no_number_of_units(read):
    assert read("Fleet hours,Units,Events|900,9,2|500,5,0", **hours_under("Fleet hours")) == (1400, 2, 0)


@pytest.mark.parametrize("heading", ["Skipped", "Untested", "Not Run", "num_skipped", "Blocked tests"])
@pytest.mark.parametrize("failures", [0, 1])
def test_a_summary_that_counts_tests_not_run_is_refused(read_csv, heading, failures):
    message = refused(read_csv, f"Suite,Tests,Failures,{heading}|pump,15,0,0|valve,40,{failures},30", **SUMMARY)
    assert f"row 3 has 30 under '{heading}'" in message


def test_the_remedy_for_such_a_summary(read):
    columns = {"count": "Ran", "failures": "Failures", "ignore": ["Skipped"]}
    assert read("Suite,Tests,Failures,Skipped,Ran|valve,40,1,30,10|pump,15,0,0,15", columns=columns) == (25, 1, 0)


@pytest.mark.parametrize(
    ("rows", "columns", "expected"),
    [
        ("Tests,Failures,Skipped|40,1,0|15,0,", SUMMARY["columns"], (55, 1, 0)),
        ("Tests,Failures,Skipped|40,1,0|15,0,15", SUMMARY["columns"], (40, 1, 15)),
        ("Tests,Passed,Failures,Untested|10,9,1,30", SUMMARY["columns"], (10, 1, 0)),
        ("Executed,Failures,Untested|10,1,30", {"count": "Executed", "failures": "Failures"}, (10, 1, 0)),
        ("Tests,Result,Skipped|40,pass,0|15,pass,1", {"count": "Tests"}, (40, 0, 15)),
    ],
)
def test_a_summary_whose_demands_all_ran_is_read(read, rows, columns, expected):
    assert read(rows, columns=columns) == expected


@pytest.mark.parametrize("heading", ["Cumulative Hours", "Cum. hours", "hoursToDate", "Hour meter", "Running total"])
@pytest.mark.parametrize("readings", [(700, 1350, 2050), (2050, 1350, 700), (700, 1350, 200)])
def test_running_totals_are_refused(read_csv, heading, readings):
    rows = "|".join(f"{month},{hours},0" for month, hours in zip(["Jan", "Feb", "Mar"], readings, strict=True))
    assert "running_totals: from-zero" in refused(read_csv, f"Month,{heading},Events|{rows}", **hours_under(heading))


@pytest.mark.parametrize(
    ("rows", "heading"),
    [
        ("Date,Unit,Odometer,Events|1 May,A,700,0|1 May,B,90,0|1 June,A,900,0|1 June,B,200,0", "Odometer"),
        ("Test,Cumulative hours,Events|soak,100,0|heat,250,0|cold,400,0", "Cumulative hours"),
        ("Week,Total hours,Events|1,160,0|2,330,0|3,480,0|4,650,0", "Total hours"),
    ],
)
def test_other_shapes_of_running_totals(read, rows, heading):
    assert "running totals" in refused(read, rows, **hours_under(heading))


@pytest.mark.parametrize(("first", "second"), [("", ""), ("A", "A"), ("A", "B")])
def test_a_meter_may_be_read_again_in_another_file(tmp_path, first, second):
    header = "Date,Unit,Odometer,Events\n"
    files = {"may.csv": f"{header}31 May,{first},700,0\n", "june.csv": f"{header}30 June,{second},900,0\n"}
    if first == second:
        assert "running totals" in refused(ledger, tmp_path, files, **hours_under("Odometer"))
    else:
        assert totals(ledger(tmp_path, files, **hours_under("Odometer"))) == (1600, 0, 0)


def test_the_remedy_warns_where_only_one_column_is_a_running_total(read_csv):
    """As readings, three failures in three months would be one."""
    rows = "Month,Cumulative hours,Events|1,700,1|2,1400,1|3,2100,1"
    assert "both 'Cumulative hours' and 'Events'" in refused(read_csv, rows, **hours_under("Cumulative hours"))


@pytest.mark.parametrize(
    ("rows", "heading", "hours"),
    [
        ("Month,Hours,Events|1,100,0|2,200,0|3,350,0|4,400,0", "Hours", 1050),
        ("Month,Hours,Cumulative hours,Events|1,100,100,0|2,200,300,0", "Hours", 300),
        ("Month,Total hours,Events|1,700,0|2,710,0|3,720,0|4,744,0", "Total hours", 2874),
        ("Month,Kilometer,Events|1,100,0|2,200,0", "Kilometer", 300),
        ("Serial,Cumulative hours,Events|17,100,0|18,200,0|19,350,0", "Cumulative hours", 650),
        ("Turbine,Cumulative hours,Events|north,300,0|south,200,0|west,350,0", "Cumulative hours", 850),
        ("Lifetime,Events|100,0|200,0|350,0", "Lifetime", 650),
        ("Accumulated hours,Events|300,0|200,0|350,0", "Accumulated hours", 850),
        ("Day,Distance (meter),Events|1,100,0|2,200,0", "Distance (meter)", 300),
        ("Date,Cumulative hours,Events|1 May,700,0", "Cumulative hours", 700),
    ],
)
def test_amounts_that_are_no_running_totals_are_added_up(read, rows, heading, hours):
    assert read(rows, **hours_under(heading)) == (hours, 0, 0)


@pytest.mark.parametrize("heading", ["Test Key", "task_id", "testCaseId", "TC ID", "Test No.", "Issue key", "Title"])
def test_repeats_under_an_unusual_heading_are_refused_until_the_campaign_says_what_they_are(read, heading):
    rows = f"{heading},Day,Status|V-1,1,pass|V-2,1,pass|V-1,2,pass|V-2,2,fail"
    message = refused(read, rows)
    assert f"`columns: {{name: {heading}}}`" in message
    assert read(rows, columns={"name": heading}) == (2, 1, 0)
    assert read(rows, repeats="independent") == (4, 1, 0)


def test_an_id_may_number_only_the_runs(read):
    rows = "id,task_id,result|1,T/0,pass|2,T/0,pass"
    assert "If 'id' names the tests" in refused(read, rows)
    assert read(rows, columns={"name": "id"}) == (2, 0, 0)


def test_such_repeats_are_found_across_campaigns_of_the_assessed_version(tmp_path):
    monday, tuesday = ({"content": f"Test Key,Day,Status\nV-1,{day},pass\n"} for day in ("Mon", "Tue"))
    assert "2.csv:2" in refused(gathered, tmp_path, monday, tuesday)
    assert totals(gathered(tmp_path, monday | {"version": "1.0"}, tuesday).ledger) == (1, 0, 0)


def test_serial_numbers_do_not_meet_across_campaigns(tmp_path):
    monday, tuesday = ({"content": f"Test No,Day,Status\n1,{day},pass\n"} for day in ("Mon", "Tue"))
    assert totals(gathered(tmp_path, monday, tuesday).ledger) == (2, 0, 0)


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        ("Test Key,Title,Status|V-1,Opens,pass|V-2,Opens,pass", {}, (2, 0, 0)),
        ("Test Key,Status|V-1,skip|V-1,pass|,pass|,pass", {}, (3, 0, 1)),
        ("Run ID,Rig,Task,Status|7,A,stop,pass|7,A,stop,fail", {}, (2, 1, 0)),
        ("Test,Test Key,Status|a,V-1,pass|b,V-1,pass", {}, (2, 0, 0)),
        ("Test Key,Phase,Status|V-1,setup,pass|V-1,call,pass|V-1,teardown,pass", {}, (1, 0, 0)),
        ("Test Key,Build,Status|V-1,1.0,pass|V-1,2.0,pass", {"columns": {"version": "Build"}}, (1, 0, 0)),
        ("Test Key,Hours,Status|V-1,5,pass|V-1,6,pass", HOURS, (11, 0, 0)),
    ],
)
def test_tables_in_which_no_test_counts_twice_are_read(read, rows, settings, expected):
    assert read(rows, **settings) == expected


@pytest.mark.parametrize(
    ("heading", "normal", "cell"),
    [("exit_code", 0, 139), ("returncode", 0, -11), ("Exit Status", 0, 1), ("rc", 0, 2), ("Signal", 0, 11)],
)
def test_an_exit_code_or_a_signal_beside_a_pass_is_refused(read, heading, normal, cell):
    rows = f"test,result,{heading}|a,pass,{normal}|b,pass,{cell}"
    assert f"`pass_if: {{{heading}: 0}}`" in refused(read, rows)
    assert read(rows, columns={"ignore": [heading]}) == (2, 0, 0)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("test,result,exit code|a,pass,0|b,fail,1|c,skip,77|d,pass,", (3, 1, 1)),
        ("test,result,exit code,expected exit code|a,pass,0,0|b,pass,2,2", (2, 0, 0)),
        ("test,result,signal|a,pass,0|b,pass,1|c,pass,11", (3, 0, 0)),
        ("test,result,signal|a,pass,4.2|b,pass,-70|c,pass,red", (3, 0, 0)),
        ("test,result,RC|a,pass,2|b,pass,2", (2, 0, 0)),
        ("test,result,status code|a,pass,200|b,pass,404", (2, 0, 0)),
    ],
)
def test_codes_that_contradict_no_pass_are_passed_over(read, rows, expected):
    assert read(rows) == expected


@pytest.mark.parametrize("label", ["ALL", "All", "Aggregated"])
def test_a_last_row_for_all_the_others_is_no_test(read, label):
    message = refused(read, f"test,result|a,pass|b,pass|{label},pass")
    assert f"called '{label}', so it looks like a total" in message
    assert read("test,result|a,pass|b,pass|Total,pass") == (2, 0, 0)
    assert read(f"test,result|a,pass|{label},pass|b,pass") == (3, 0, 0)
    assert read(f"test,result|{label},pass") == (1, 0, 0)


@pytest.mark.parametrize("label", ["**ALL**", "\x1b[1mALL\x1b[0m", "all:"])
def test_such_a_row_is_known_through_its_decoration(read_csv, label):
    assert "looks like a total" in refused(read_csv, f"test,result|a,pass|{label},pass")


def test_all_may_be_the_value_of_a_parameter(read):
    assert read("axis,result|all,pass|x,pass|all,pass") == (3, 0, 0)
    assert read("axis,test,result|x,a,pass|all,b,pass") == (2, 0, 0)


def test_an_aggregated_row_of_counts_is_passed_over_unless_it_hides_a_failure(read):
    header, read = "Type,Name,Tests,Failures", partial(read, repeats="independent")
    assert read(f"{header}|GET,/trip,12,0|,Aggregated,12,0", **SUMMARY) == (12, 0, 0)
    assert read(f"{header}|,Aggregated,12,0", **SUMMARY) == (12, 0, 0)
    assert "may hold a failure" in refused(read, f"{header}|GET,/trip,12,0|,Aggregated,13,1", **SUMMARY)


def lines(*records):
    return "".join(json.dumps({"outcome": "PASS"} | record) + "\n" for record in records)


NESTED_FAILURES = [
    ({"phases": [{"outcome": "FAIL"}, {"outcome": "PASS"}]}, "phases.outcome: [pass, skip]"),
    ({"steps": [{"status": "passed"}, {"status": "failed"}]}, "steps.status: [passed, skipped]"),
    ({"grading": {"checks": [{"pass": False}]}}, "grading.checks.pass: true"),
    ({"process": {"exitCode": 139}}, "process.exitCode: 0"),
]


@pytest.mark.parametrize(("record", "condition"), NESTED_FAILURES)
def test_a_failure_within_a_record_that_passed_is_refused(tmp_path, record, condition):
    message = refused(count, tmp_path, "r.jsonl", lines({}, record))
    assert "r.jsonl:2" in message
    assert f"`pass_if: {{{condition}}}`" in message
    assert count(tmp_path, "r.jsonl", lines({}, record), columns={"ignore": list(record)}) == (2, 0, 0)
    assert count(tmp_path, "r.jsonl", lines({}, record | {"outcome": "FAIL"})) == (2, 1, 0)


@pytest.mark.parametrize(
    "record",
    [
        {"phases": [{"outcome": "PASS"}, {"outcome": "SKIP"}]},
        {"response": {"status": "error"}, "expected": {"status": "error"}},
        {"steps": [{"input": {"status": "failed"}, "status": "ok"}]},
        {"valve": {"status": "closed", "code": 7}},
        {"log": '{"outcome":"FAIL"}'},
    ],
)
def test_other_values_within_a_record_are_passed_over(tmp_path, record):
    assert count(tmp_path, "r.jsonl", lines(record)) == (1, 0, 0)


def test_an_unlabelled_total_of_units_is_refused(read_csv):
    rows = "batch,units,hours,result|A,10,100,pass|B,2,50,pass|C,11,11,pass"
    keys = {"hourly": True, "columns": {"count": "units", "exposure": "hours"}}
    assert read_csv(rows, **keys) == (1221, 0, 0)
    assert "looks like a total" in refused(read_csv, f"{rows}|,23,161,pass", **keys)


def test_several_failures_in_a_period_are_not_judged_as_one(read):
    rows, no_trip = "id,hours,trips|a,100,0|b,50,3", {"pass_if": {"trips": 0}}
    assert "`columns: {failures: trips}`" in refused(read, rows, **HOURS, **no_trip)
    assert read(rows, **HOURS, columns={"failures": "trips"}) == (150, 3, 0)
    assert read(rows, **HOURS, **no_trip, columns={"ignore": ["trips"]}) == (150, 1, 0)
    assert read(rows.replace(",3", ",1"), **HOURS, **no_trip) == (150, 1, 0)


def test_a_summary_counts_no_more_passes_than_it_states(read):
    rows = "Tests,Passed,Failures,Retest|10,{},1,{}"
    assert "would count as 9 passes, but has only 7" in refused(read, rows.format(7, 2), **SUMMARY)
    assert read(rows.format(9, 0), **SUMMARY) == (10, 1, 0)


def test_the_return_codes_of_web_requests_are_no_exit_codes(read):
    assert read("test,return code,result|a,200,pass|b,404,pass") == (2, 0, 0)
    assert "failed or was killed" in refused(read, "test,return code,result|a,0,pass|b,200,pass")
