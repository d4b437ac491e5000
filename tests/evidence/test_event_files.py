"""`event_files`."""

import hashlib

import pytest

from assure.evidence.ledger import Excused
from tests.evidence.campaigns import HOURLY, case, evidence, refused, run_log, suite, table, totals, write

HOURS = table("V1,1500", "V2,830", header="Vehicle,Hours")
EVENTS = table("V1,Driver", "V1,System", "V2,System", header="Vehicle,Cause")
DEMANDS = table("100", header="Calls")
COUNT = {"columns": {"count": "Calls"}}


def campaign(folder, amounts, events, **settings):
    write(folder, {"amounts.csv": amounts, "events.csv": events})
    return {"id": "fleet", "files": ["amounts.csv"], "event_files": ["events.csv"], **settings}


def hourly(folder, amounts=HOURS, events=EVENTS, **settings):
    return evidence(folder, [campaign(folder, amounts, events, **settings)], requirement=HOURLY)


def per_demand(folder, amounts=DEMANDS, events=EVENTS, sections=None, **settings):
    return evidence(folder, [campaign(folder, amounts, events, **settings)], **(sections or {}))


def test_each_event_is_a_failure_and_adds_no_running(tmp_path):
    found = hourly(tmp_path, expect=2).ledger
    [entry] = found["campaigns"]
    assert totals(found) == (2330, 3, 0)
    assert [(file.get("kind"), file["exposure"], file["failures"]) for file in entry["files"]] == [
        (None, 2330, 0),
        ("events", 0, 3),
    ]
    assert entry["failed_tests"] == ["events.csv:2", "events.csv:3", "events.csv:4"]
    assert totals(per_demand(tmp_path, **COUNT).ledger) == (100, 3, 0)


def test_events_with_one_name_each_count(tmp_path):
    assert totals(hourly(tmp_path, columns={"name": "Vehicle"}).ledger) == (2330, 3, 0)
    tests = table("V1", "V2", "V3", "V4", header="Vehicle")
    found = per_demand(tmp_path, tests, columns={"name": "Vehicle"}).ledger
    assert totals(found) == (4, 3, 0)
    assert found["campaigns"][0]["repeats"] == {"size": 0, "failures": 0}


def test_an_event_is_a_failure_whatever_its_other_columns_say(tmp_path):
    events = table("V1,40,passed", "V2,2,skipped", header="Vehicle,Hours,Status")
    assert totals(hourly(tmp_path, events=events).ledger) == (2330, 2, 0)


def test_lists_with_only_their_headings_show_no_failure(tmp_path):
    write(tmp_path, {"more.csv": "Vehicle,Cause\n"})
    found = hourly(tmp_path, events="Vehicle,Cause\n", event_files=["events.csv", "more.csv"])
    assert totals(found.ledger) == (2330, 0, 0)


@pytest.mark.parametrize("content", ["", "\n"])
def test_an_empty_list_is_refused(tmp_path, content):
    assert "events.csv: the file is empty, so its events may have been lost" in refused(
        hourly, tmp_path, events=content
    )


def test_a_list_is_pinned_and_may_not_be_reached_twice(tmp_path):
    pins = {"events.csv": hashlib.sha256(EVENTS.encode()).hexdigest()}
    assert hourly(tmp_path, sha256=pins).ledger["failures"] == 3
    assert "does not match its pin" in refused(hourly, tmp_path, events="Vehicle,Cause\n", sha256=pins)
    assert "reached twice" in refused(hourly, tmp_path, event_files=["*.csv"])


def test_a_false_alarm_excuses_one_event(tmp_path):
    found = per_demand(tmp_path, false_alarms=[{"test": "events.csv:2"}], **COUNT)
    assert (totals(found.ledger), found.excused) == ((100, 2, 0), Excused(failures=1))


def test_an_event_that_is_left_out_needs_a_justification(tmp_path):
    only = {"only": {"Vehicle": "V2"}}
    assert "leaves out 2 failures, the first at events.csv:2" in refused(hourly, tmp_path, **only)
    found = hourly(tmp_path, justification="V1 is a prototype with other brakes.", **only)
    assert (totals(found.ledger), found.ledger["left_out"], found.excused) == ((830, 1, 0), 3, Excused(failures=2))


def test_events_stand_beside_meter_readings(tmp_path):
    readings = table("V1,1000", "V2,830", "V1,1500", header="Vehicle,Hours")
    found = hourly(tmp_path, readings, running_totals="from-zero", columns={"unit": "Vehicle"})
    assert totals(found.ledger) == (2330, 3, 0)


def test_outcomes_are_no_meter_readings_where_only_the_events_have_the_column_of_failures(tmp_path):
    readings = table("10,fail", "20,fail", "30,pass", header="Hours,result")
    events = table("E1,1", header="Report,Trips")
    found = hourly(tmp_path, readings, events, running_totals="from-zero", columns={"failures": "Trips"})
    assert totals(found.ledger) == (30, 3, 0)


@pytest.mark.parametrize("key", ["failures", "outcome", "name", "version"])
def test_a_column_must_be_in_one_kind_of_file_at_least(tmp_path, key):
    message = refused(hourly, tmp_path, columns={key: "Misspelt"})
    assert "no table under `files` or `event_files` has a column headed 'Misspelt'" in message


def test_more_events_than_demands_are_refused(tmp_path):
    assert "3 failures, but only 2 demands" in refused(per_demand, tmp_path, table("2", header="Calls"), **COUNT)
    assert "3 failures, but only 1 demand" in refused(per_demand, tmp_path, table("a", "a", "a", header="test"))


def test_an_event_needs_a_class_with_demands(tmp_path):
    settings = {"sections": {"classes": {"wet": "50%", "dry": "50%"}}, "columns": {"count": "Calls", "class": "Road"}}
    amounts = table("10,wet", "1,dry", header="Calls,Road")
    found = per_demand(tmp_path, amounts, table("E1,dry", header="Report,Road"), **settings)
    assert [each["failures"] for each in found.classes.values()] == [0, 1]
    assert "events.csv:2: no class is stated" in refused(per_demand, tmp_path, amounts, **settings)
    two = table("E1,dry", "E2,dry", header="Report,Road")
    assert "2 failures in the class 'dry'" in refused(per_demand, tmp_path, amounts, two, **settings)


def test_an_event_is_history_only_if_its_running_is_too(tmp_path):
    amounts = table("100,1.0", "50,2.0", header="Hours,Build")
    events = table("E1,1.0", "E2,2.0", header="Report,Build")
    by_version = {"columns": {"version": "Build"}}
    assert totals(hourly(tmp_path, amounts, events, **by_version).ledger) == (50, 1, 0)
    without_versions = hourly(tmp_path, amounts, **by_version).ledger
    assert totals(without_versions) == (50, 3, 0)
    assert without_versions["campaigns"][0]["version_stated"]
    message = refused(hourly, tmp_path, HOURS, events, **by_version)
    assert "events.csv:2: this event is of version '1.0'" in message


def test_an_event_on_an_earlier_version_spends_its_campaign_s_tests(tmp_path):
    write(tmp_path, {"new.csv": table("a,pass", "b,pass", "c,pass", "d,pass")})
    old = campaign(tmp_path, table("a", "b", header="test"), table("c,Crash", header="test,Cause"), version="1.0")
    found = evidence(tmp_path, [old, {"id": "new", "files": ["new.csv"]}])
    assert (found.size, found.set_aside) == (1, 3)


def test_events_stand_beside_a_test_report_but_are_not_one(tmp_path):
    write(tmp_path, {"a.xml": suite(*map(case, "abcde"))})
    assert totals(per_demand(tmp_path, files=["a.xml"]).ledger) == (5, 3, 0)
    assert "a table" in refused(per_demand, tmp_path, event_files=["a.xml"], **COUNT)


def test_events_have_no_place_in_a_run_log(tmp_path):
    write(tmp_path, {"log.jsonl": run_log(1, "2.0", range(5))})
    assert "`event_files` cannot apply" in refused(per_demand, tmp_path, files=["log.jsonl"])


@pytest.mark.parametrize("events", ["Stall\nStall\nStall\n", "North,Stall\nSouth,Stall\n"])
def test_a_first_row_that_shares_a_cell_with_an_event_may_be_one(tmp_path, events):
    assert "events.csv:1: this row would be taken for the header" in refused(hourly, tmp_path, events=events)


def test_records_applies_to_whichever_files_are_documents(tmp_path):
    write(tmp_path, {"e.json": '{"rows": [{"cause": "a"}, {"cause": "b"}]}', "h.xml": '<r><rows Hours="7"/></r>'})
    assert totals(hourly(tmp_path, event_files=["e.json"], records="rows").ledger) == (2330, 2, 0)
    assert totals(hourly(tmp_path, files=["h.xml"], records="rows").ledger) == (7, 3, 0)
    assert "no file of the campaign is JSON or XML" in refused(hourly, tmp_path, records="rows")
    write(tmp_path, {"e.log": 'Saved\n{"rows": [{"cause": "a"}, {"cause": "b"}]}'})
    keys = {"files": ["h.xml"], "event_files": ["e.log"], "records": "rows"}
    assert "e.log: does not start as JSON or XML" in refused(hourly, tmp_path, **keys)


@pytest.mark.parametrize(
    ("text", "too_short", "right"),
    [
        ('{"log": {"events": [{"cause": "a"}, {"cause": "b"}]}}', None, "log.events"),
        ('{"events": {"E1": {"cause": "a"}, "E2": {"cause": "b"}}}', "events", "events.*"),
        ('{"total": 2, "events": ["a", "b"]}', "total", "events"),
        ('<r><events><e cause="a"/><e cause="b"/></events></r>', "events", "events.e"),
    ],
)
def test_a_whole_list_of_events_is_not_one_event(tmp_path, text, too_short, right):
    write(tmp_path, {"e.json": text})
    keys = {"records": too_short} if too_short else {}
    assert "but may hold several" in refused(hourly, tmp_path, event_files=["e.json"], **keys)
    assert totals(hourly(tmp_path, event_files=["e.json"], records=right).ledger) == (2330, 2, 0)


def test_one_event_may_list_its_details(tmp_path):
    write(tmp_path, {"e.jsonl": '{"cause": "a", "trace": [1, 2]}\n'})
    assert totals(hourly(tmp_path, event_files=["e.jsonl"], columns={"ignore": ["trace"]}).ledger) == (2330, 1, 0)
