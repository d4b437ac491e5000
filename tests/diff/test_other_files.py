"""Event files, exit statuses and meter readings, compared with a revision."""

import json

import pytest

from tests.diff.helpers import compared, messages, requirement
from tests.evidence.campaigns import named, passes, table, write
from tests.support import git, write_case

RESULTS = table(*passes(named(50)))
RUN = {"id": "rig", "version": "2.0", "files": ["a.csv"], "exit_status_files": ["a.status"]}
FLEET = {"id": "fleet", "files": ["calls.csv"], "event_files": ["events/*.csv"], "columns": {"count": "Calls"}}
CALLS = {"calls.csv": table("100", header="Calls")}


@pytest.fixture
def change(tmp_path, monkeypatch):
    """Commit one state, and compare the next with it. Each is (files, campaigns)."""
    monkeypatch.chdir(tmp_path)

    def compare(before, after, **later_sections):
        write(tmp_path, before[0])
        write_case(tmp_path, campaigns=before[1], **requirement("0.1"))
        for command in (["init"], ["add", "."], ["commit", "-m", "First"]):
            git(*command)
        write(tmp_path, after[0])
        write_case(tmp_path, campaigns=after[1], **requirement("0.1"), **later_sections)
        return compared("case.yaml", "--against", "HEAD")

    return compare


def events(*reports):
    return {"events/all.csv": table(*(f"{report},Stall" for report in reports), header="Report,Cause")}


def test_both_kinds_of_file_are_fetched_from_the_revision(change):
    state = {"a.csv": RESULTS, "a.status": "1\n", **CALLS, **events("E1")}, [RUN, FLEET]
    assert change(state, state)["outcome"] == "same"


def test_a_status_that_was_edited_is_a_failure_that_vanished(change):
    found = change(({"a.csv": RESULTS, "a.status": "1\n"}, [RUN]), ({"a.status": "0\n"}, [RUN]))
    assert found["codes"] == {"failure-vanished", "evidence-replaced"}


def test_an_event_that_was_removed_is_a_failure_that_vanished(change):
    found = change((CALLS | events("E1", "E2"), [FLEET]), (events("E2"), [FLEET]))
    assert found["codes"] == {"failure-vanished", "evidence-replaced"}


def test_a_list_of_events_may_grow(change):
    found = change((CALLS | events("E1"), [FLEET]), (events("E1", "E2"), [FLEET]))
    assert "with every earlier record kept: events/all.csv" in messages(found)
    assert "evidence-replaced" not in found["codes"]


def test_an_equal_status_does_not_make_a_fresh_run_look_like_an_old_one(change):
    history = RUN | {"files": ["old/a.csv"], "exit_status_files": ["old/a.status"]}
    fresh = {"a.csv": table(*passes(named(50, 50))), "old/a.csv": RESULTS, "old/a.status": "0\n"}
    found = change(
        ({"a.csv": RESULTS, "a.status": "0\n"}, [RUN]),
        (fresh, [history, RUN | {"id": "fresh", "version": "2.1"}]),
        system={"name": "Trip logic", "version": "2.1"},
    )
    assert found["codes"] == set()


def meter(name, version, files):
    columns = {"count": "Cycles", "failures": "Faults"}
    return {"id": name, "version": version, "files": files, "running_totals": "from-zero", "columns": columns}


METERS = {f"{n}.csv": table(f"{n * 100},0", header="Cycles,Faults") for n in (1, 2, 3)}


@pytest.mark.parametrize(
    ("kept", "code"), [([], "campaign-removed"), ([meter("old", "1.0", ["1.csv"])], "evidence-replaced")]
)
def test_readings_of_an_earlier_version_must_stay(change, kept, code):
    new = meter("new", "2.0", ["3.csv"])
    assert change((METERS, [meter("old", "1.0", ["1.csv", "2.csv"]), new]), ({}, [*kept, new]))["codes"] == {code}


def test_a_status_that_a_pattern_no_longer_finds_is_a_caution(change):
    before = {"a.csv": RESULTS, "old/1.status": "0\n", "old/2.status": "0\n"}
    runs = [RUN | {"exit_status_files": [f"{folder}/*.status"]} for folder in ("old", "new")]
    found = change((before, runs[:1]), ({"new/1.status": "0\n"}, runs[1:]))
    assert any(each["caution"] and "old/2.status" in each["message"] for each in found["changes"])


def test_a_file_that_is_one_demand_is_not_two_when_it_is_split(change):
    whole = [{"id": "rig", "files": ["*.csv"], "one_demand_per": "file", "repeats": "independent"}]
    before = {"a.csv": table("open,pass", "shut,pass")}
    found = change((before, whole), ({"a.csv": table("open,pass"), "b.csv": table("shut,pass")}, whole))
    assert found["codes"] == {"evidence-reclassified"}


KEPT, EXCUSED = {"test": "a", "result": "pass", "mode": "auto"}, {"test": "b", "result": "fail", "mode": "hand"}
AUTO = {"id": "rig", "files": ["a.json"], "records": ".", "only": {"mode": "auto"}, "justification": "Manual mode."}


def test_a_failure_that_was_left_out_must_stay_on_the_record(change):
    found = change(({"a.json": json.dumps([KEPT, EXCUSED])}, [AUTO]), ({"a.json": json.dumps([KEPT])}, [AUTO]))
    assert found["codes"] == {"failure-vanished", "evidence-replaced"}


def test_so_must_a_campaign_that_holds_only_such_a_failure(change):
    files = {"a.json": json.dumps([KEPT]), "b.json": json.dumps([EXCUSED])}
    found = change((files, [AUTO, AUTO | {"id": "other", "files": ["b.json"]}]), ({}, [AUTO]))
    assert found["codes"] == {"campaign-removed"}


def test_so_must_a_meter_reading_that_was_left_out(change):
    meter = [AUTO | {"running_totals": "from-zero", "columns": {"count": "calls", "failures": "trips"}}]
    rows = [{"calls": calls, "trips": 0, "mode": mode} for calls, mode in [(10, "auto"), (200, "hand"), (210, "auto")]]
    found = change(({"a.json": json.dumps(rows)}, meter), ({"a.json": json.dumps(rows[::2])}, meter))
    assert found["codes"] == {"evidence-replaced"}


def test_leaving_out_a_further_record_that_would_not_pass_is_a_caution(change):
    judged, rows = [AUTO | {"pass_if": {"ms": 1}}], [{"mode": "auto", "ms": 1}, {"mode": "hand", "ms": 9}]
    found = change(({"a.json": json.dumps(rows[:1])}, judged), ({"a.json": json.dumps(rows)}, judged))
    assert any(each["caution"] and "1 further record" in each["message"] for each in found["changes"])
