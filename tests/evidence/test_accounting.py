"""Every column is read, ignored or reported. And the rows of event files and of meters."""

import pytest

from tests.evidence.campaigns import HOURLY, evidence, refused, totals, workbook, write
from tests.evidence.tables import WRITERS
from tests.support import PLAN, refusal, write_case


@pytest.fixture(params=["r.csv", "r.xlsx", "r.jsonl"])
def name(request):
    return request.param


@pytest.fixture
def read(tmp_path, name):
    """Returns the ledger of a table that is written as 'a,b|c,d', in format 2 unless another is given."""

    def content(rows):
        return WRITERS[name]([row.split(",") for row in rows.split("|")]) if isinstance(rows, str) else rows

    def read(rows, *, assure=2, hourly=False, events=None, ignore=(), columns=None, **keys):
        write(tmp_path, {name: content(rows)})
        if events:
            write(tmp_path, {f"events-{name}": content(events)})
            keys["event_files"] = [f"events-{name}"]
        campaign = {"id": "rig", "files": [name], "columns": {"ignore": ignore, **(columns or {})}, **keys}
        requirement = (HOURLY if hourly else PLAN["requirement"]) | {"failure": "It trips late."}
        return evidence(tmp_path, [campaign], assure=assure, requirement=requirement).ledger

    return read


def reading(ledger):
    return ledger["campaigns"][0]["reading"]


def headings(ledger, key):
    return [each["column"] for each in reading(ledger)[key]]


def test_an_unread_column_is_refused_with_its_values_and_the_questions(read):
    rows = "id,rig,note,result|a,R1,,pass|b,R2, ,pass|c,R3,,pass|d,R4,,pass"
    message = refused(read, rows)
    assert "'rig' holds 'R1', 'R2', 'R3' and more" in message
    assert all(words in message for words in ("name the test?", "group the rows", "units", "show a failure?"))
    assert "note" not in message.partition(": ")[2]
    assert "[rig" not in message
    assert headings(read(rows, assure=1), "unread") == ["rig"]
    assert reading(read(rows, ignore=["RIG"]))["ignored"] == ["rig"]


def test_what_the_campaign_names_or_a_rule_uses_is_read(read):
    rows = "test,kind,version,retries,got,wanted,phase|a,run,2.0,0,1,1,setup|a,run,2.0,0,1,1,call"
    ledger = read(rows, only={"kind": "run"}, pass_if={"got": {"same_as": "wanted"}})
    assert (totals(ledger), reading(ledger)["marks"]) == ((1, 0, 0), ["retries", "phase"])


def test_a_star_is_a_wildcard_only_in_format_2(read):
    rows = "id,result,sensor_a,sensor_b,t[1]|a,pass,1,2,3"
    assert reading(read(rows, ignore=["Sensor_*", "t[1]"]))["ignored"] == ["sensor_a", "sensor_b", "t[1]"]
    assert headings(read(rows, assure=1, ignore=["sensor_*"]), "unread") == ["sensor_a", "sensor_b", "t[1]"]


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_a_column_without_a_heading_is_known_by_its_place(read):
    assert "'column 1' holds '0'" in refused(read, ",id,result|0,a,pass")
    assert totals(read(",id,result|0,a,pass", ignore=["column 1"])) == (1, 0, 0)


@pytest.mark.parametrize("name", ["r.xlsx"])
def test_a_cell_beyond_the_last_heading_is_a_column_too(read):
    assert "'column 3' holds 'leaked'" in refused(read, workbook([["id", "result"], ["a", "pass", "leaked"]]))


@pytest.mark.parametrize(
    ("heading", "harmless", "harmful"),
    [("retries", "0", "2"), ("exit_code", "0", "139"), ("review verdict", "pass", "fail"), ("errors", "0", "3")],
)
def test_an_ignored_column_that_shows_a_failure_is_reported(read, heading, harmless, harmful):
    def found(result):
        rows = f"id,result,{heading}|a,pass,{harmless}|b,{result},{harmful}"
        return headings(read(rows, ignore=[heading[:3] + "*"]), "ignored_failures")

    assert (found("pass"), found("fail")) == ([heading], [])


def test_ignoring_the_outcome_is_reported(read):
    ledger = read("id,result,ms|a,fail,1", ignore=["result"], pass_if={"ms": 1})
    assert headings(ledger, "ignored_failures") == ["result"]


def test_single_demands_need_names(read, tmp_path, name):
    requirement = PLAN["requirement"] | {"failure": "It trips late."}
    case = write_case(tmp_path, assure=2, requirement=requirement, campaigns=[{"id": "rig", "files": [name]}])
    for rows, remedy in [("result|pass|pass", "{name: NAME}"), ("id,result|a,pass|,pass", "its name under 'id'")]:
        read(rows)
        message = refusal("check", case)
        assert f"have no name (the first is at {name}:" in message
        assert remedy in message
    assert totals(read("result|pass|pass", repeats="independent")) == (2, 0, 0)
    assert reading(read("result|pass|pass", assure=1))["unnamed_demands"]
    assert totals(read("id,result|a,pass|,skip")) == (1, 0, 1)
    assert totals(read("id,step,result|a,1,pass|,2,fail")) == (1, 1, 0)
    assert totals(read("n,result|5,pass", columns={"count": "n"})) == (5, 0, 0)


def test_a_pattern_does_not_ignore_the_column_of_versions(read):
    rows = "id,version,tool version,result|a,1.0,7,pass|b,2.0,7,pass"
    assert "not the campaign's version" in refused(read, rows, ignore=["*version"])
    assert totals(read(rows, ignore=["*version"], columns={"version": "version"})) == (1, 0, 0)


def test_having_to_ignore_a_column_does_not_make_its_total_count(read):
    assert totals(read("pump,hours,result|P1,5,pass|P2,7,pass|Total,12,pass", hourly=True, ignore=["pump"])) == (
        12,
        0,
        0,
    )


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_format_2_refuses_whatever_format_1_does(read):
    assert "above the header" in refused(read, "Last week,fail|id,outcome|a,pass")
    assert "looks like a total" in refused(read, "id,outcome|a,pass|Total,fail")
    assert "is not one record" in refused(read, "id,outcome,count|a,pass,9")


def test_every_event_is_a_failure_and_the_other_rows_need_only_an_amount(read):
    events, hourly = "car,status|V1,skip|Total,pass", {"hourly": True, "ignore": ["car", "status"]}
    assert totals(read("car,hours|V1,5|V2,7|Total,12", events=events, **hourly)) == (12, 2, 0)
    assert totals(read("n|5|7", events=events, ignore=["car", "status"], columns={"count": "n"})) == (12, 2, 0)
    assert "several failures" in refused(read, "hours|5", events="car,count|V1,3", **hourly)


def test_an_event_that_is_left_out_is_an_excused_failure(read):
    keys = {"hourly": True, "only": {"road": "city"}, "events": "road|city|track"}
    assert "justification" in refused(read, "road,hours|city,5|track,7", **keys)
    ledger = read("road,hours|city,5|track,7", justification="The claim is about cities.", **keys)
    assert (totals(ledger), reading(ledger)["failures_left_out"]) == ((5, 1, 0), 1)


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_no_event_is_taken_for_a_header_or_a_title(read):
    keys = {"assure": 1, "hourly": True}
    assert totals(read("hours|5", events="Event log|# week 3, all cars|car,cause|V1,rain||V2,fog", **keys)) == (5, 2, 0)
    assert totals(read("hours|5", events="car,cause", **keys)) == (5, 0, 0)
    assert "may be an event" in refused(read, "hours|5", events="V1,rain|V2,fog", **keys)
    assert "above the header" in refused(read, "hours|5", events="V1,rain|car,cause|V2,fog", ignore=["car"], **keys)


def test_a_reading_that_is_left_out_still_moves_its_meter(read):
    rows = "pump,mode,hours,trips|P1,auto,10,0|P1,manual,100,2|,note,,|P2,auto,4,0|P1,auto,105,3|Total,auto,109,3"
    meters = {"hourly": True, "running_totals": "from-zero", "columns": {"unit": "pump", "failures": "trips"}}
    ledger = read(rows, only={"mode": "auto"}, justification="The claim is about automatic running.", **meters)
    assert (totals(ledger), reading(ledger)["failures_left_out"]) == ((19, 1, 0), 2)
