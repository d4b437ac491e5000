"""`running_totals`."""

import json
import random
from fractions import Fraction

import pytest

from assure.evidence.ledger import Excused
from tests.evidence.campaigns import HOURLY, case, evidence, refused, suite, table, totals, workbook, write

COLUMNS = {"exposure": "Hours", "failures": "Trips", "unit": "Pump"}
ONE_METER = {"exposure": "Hours", "failures": "Trips"}
HEADER = "Pump,Hours,Trips"
READINGS = ["P1,700,1", "P2,50,0", "P1,1350,1", "P2,400,2", "P1,2050,2"]


def campaign(files=("a.csv",), start="from-zero", columns=COLUMNS, **settings):
    return {"id": "fleet", "files": list(files), "running_totals": start, "columns": columns, **settings}


def hours(folder, *rows, header=HEADER, sections=None, **settings):
    write(folder, {"a.csv": table(*rows, header=header)})
    return evidence(folder, [campaign(**settings)], requirement=HOURLY, **(sections or {}))


def demands(folder, *rows, header="Cycles,Faults", columns=None, **settings):
    write(folder, {"a.csv": table(*rows, header=header)})
    return evidence(folder, [campaign(columns=columns or {"count": "Cycles", "failures": "Faults"}, **settings)])


def test_from_zero_counts_each_meter_s_last_reading(tmp_path):
    assert totals(hours(tmp_path, *READINGS).ledger) == (2050 + 400, 2 + 2, 0)


def test_from_first_row_drops_each_meter_s_first_reading_and_says_so(tmp_path):
    found = hours(tmp_path, *READINGS, start="from-first-row").ledger
    assert totals(found) == (2050 - 700 + 400 - 50, 3, 0)
    assert found["campaigns"][0]["reading"]["dropped_failures"] == 1
    assert found["campaigns"][0]["failed_tests"] == ["a.csv:5", "a.csv:6"]


def test_meters_run_on_through_files_of_any_format_and_any_number_of_decimals(tmp_path):
    write(
        tmp_path,
        {
            "1.csv": table("P1,0.1,0", header=HEADER),
            "2.xlsx": workbook([HEADER.split(","), ["P1", 0.25, 1]]),
            "3.jsonl": json.dumps({"Pump": "P1", "Hours": 3, "Trips": 1}) + "\n",
        },
    )
    found = evidence(tmp_path, [campaign(["?.*"])], requirement=HOURLY).ledger
    assert totals(found) == (3, 1, 0)
    assert [file["exposure"] for file in found["campaigns"][0]["files"]] == [0.1, 0.15, 2.75]


def test_the_files_of_a_glob_are_read_in_the_order_of_their_numbers(tmp_path):
    write(tmp_path, {f"week{week}.csv": table(f"P1,{week * 100},0", header=HEADER) for week in (1, 2, 9, 10, 11)})
    assert evidence(tmp_path, [campaign(["week*.csv"])], requirement=HOURLY).size == 1100


def test_files_out_of_order_are_refused_with_both_places(tmp_path):
    write(tmp_path, {"jan.csv": table("P1,100,0", header=HEADER), "feb.csv": table("P1,200.5,0", header=HEADER)})
    message = refused(evidence, tmp_path, [campaign(["*.csv"])], requirement=HOURLY)
    assert "jan.csv:2: the running total of unit 'P1' falls from 200.5 (at feb.csv:2) to 100" in message
    assert evidence(tmp_path, [campaign(["jan.csv", "feb.csv"])], requirement=HOURLY).size == 200.5


def test_a_total_of_failures_that_falls_is_refused(tmp_path):
    assert "a.csv:3: the total of failures of unit 'P1' falls from 1" in refused(hours, tmp_path, "P1,1,1", "P1,2,0")


def test_several_meters_without_a_column_of_units_are_refused(tmp_path):
    assert "`columns: {unit: NAME}`" in refused(hours, tmp_path, *READINGS, columns=ONE_METER)


@pytest.mark.parametrize(
    ("one", "other"), [("P1", "p1 "), ("007", "7"), ("Rig_01", "rig 1"), ("P-01", "P1"), ("7", "7.0")]
)
def test_a_unit_that_is_spelt_another_way_does_not_count_from_zero_again(tmp_path, one, other):
    assert hours(tmp_path, f"{one},100,0", f"{other},150,0").size == 150


@pytest.mark.parametrize(("one", "other"), [("P10", "P1"), ("100", "10"), ("1.05", "1.5"), ("1-11", "11-1")])
def test_other_units_have_other_meters(tmp_path, one, other):
    assert hours(tmp_path, f"{one},100,0", f"{other},150,0").size == 250


def test_a_reading_needs_its_unit(tmp_path):
    assert "a.csv:3: the unit is empty" in refused(hours, tmp_path, "P1,100,0", ",150,0")


@pytest.mark.parametrize("columns", [COLUMNS, ONE_METER])
@pytest.mark.parametrize("start", ["from-zero", "from-first-row"])
def test_the_running_of_an_earlier_campaign_does_not_count_for_a_later_version(tmp_path, columns, start):
    write(tmp_path, {"old.csv": table("P1,1000,3", header=HEADER), "new.csv": table("P1,1500,4", header=HEADER)})
    old, new = campaign(["old.csv"], start, columns, id="old", version="1.0"), campaign(["new.csv"], start, columns)
    assert totals(evidence(tmp_path, [old, new], requirement=HOURLY).ledger) == (500, 1, 0)
    assert "old.csv:2: the running total" in refused(evidence, tmp_path, [new, old], requirement=HOURLY)


def test_a_rise_counts_for_the_version_and_the_class_of_its_row(tmp_path):
    rows = ["100,1,1.0,wet", "130,1,2.0,wet", "200,2,2.0,dry", "205,2,2.0,wet"]
    columns = {"count": "Cycles", "failures": "Faults", "version": "Build", "class": "Road"}
    write(tmp_path, {"a.csv": table(*rows, header="Cycles,Faults,Build,Road")})
    found = evidence(tmp_path, [campaign(columns=columns)], classes={"wet": "50%", "dry": "50%"})
    assert [(each["size"], each["failures"]) for each in found.classes.values()] == [(35, 0), (70, 1)]
    assert found.ledger["campaigns"][0]["other_versions"] == [{"version": "1.0", "size": 100, "failures": 1}]


def test_the_failures_of_a_row_must_fit_in_its_rise(tmp_path):
    assert totals(demands(tmp_path, "10,2", "11,3", "11,3").ledger) == (11, 3, 0)
    assert "a.csv:3: the totals rise by 2 failures in only 1 demand" in refused(demands, tmp_path, "10,2", "11,4")


def test_rows_without_a_count_are_single_demands_beside_a_total_of_failures(tmp_path):
    found = demands(tmp_path, "a,0", "b,1", "c,1", "d,2", header="test,Faults", columns={"failures": "Faults"})
    assert totals(found.ledger) == (4, 2, 0)


def test_an_outcome_is_no_meter_reading(tmp_path):
    rows, settings = ["10,fail", "30,pass", "35,fail"], {"header": "Hours,result", "columns": {"exposure": "Hours"}}
    assert totals(hours(tmp_path, *rows, **settings).ledger) == (35, 2, 0)
    assert totals(hours(tmp_path, *rows, **settings, start="from-first-row").ledger) == (25, 2, 0)
    assert totals(demands(tmp_path, *rows, header="n,result", columns={"count": "n"}).ledger) == (35, 10 + 5, 0)


def test_an_outcome_beside_a_total_of_failures_does_not_move_that_meter(tmp_path):
    rows = ["P1,10,0,fail", "P1,20,0,pass", "P1,30,1,fail", "P1,40,1,fail"]
    assert totals(hours(tmp_path, *rows, header=f"{HEADER},result").ledger) == (40, 3, 0)


@pytest.mark.parametrize(
    ("skipped", "expected"),
    [("P1,180,1,skip", (100 + 20, 1, 1)), ("P1,,1,skip", (200, 1, 1))],
)
def test_a_skipped_row_moves_the_meter_and_does_not_count(tmp_path, skipped, expected):
    found = hours(tmp_path, "P1,100,1,pass", skipped, "P1,200,1,pass", header=f"{HEADER},result")
    assert totals(found.ledger) == expected


def test_a_failure_in_a_skipped_row_counts(tmp_path):
    assert hours(tmp_path, "P1,100,0,pass", "P1,180,1,skip", header=f"{HEADER},result").ledger["failures"] == 1


def test_an_earlier_failure_does_not_hide_a_later_row_s_exit_code(tmp_path):
    assert "exit_code" in refused(hours, tmp_path, "P1,10,1,0", "P1,20,1,139", header=f"{HEADER},exit_code")


def automatic(folder, *rows, **settings):
    return hours(folder, *rows, header=f"{HEADER},Mode", only={"Mode": "auto"}, **settings)


def test_the_running_of_a_row_that_is_left_out_does_not_count_for_the_next(tmp_path):
    found = automatic(tmp_path, "P1,100,1,auto", "P1,900,1,manual", "P1,,,note", "P1,950,1,auto", expect=4)
    assert totals(found.ledger) == (100 + 50, 1, 0)
    assert (found.ledger["left_out"], found.ledger["failures_left_out"]) == (2, 0)


def test_a_file_that_is_wholly_left_out_still_moves_the_meter(tmp_path):
    write(tmp_path, {"0.csv": table("P1,900,0,manual", header=f"{HEADER},Mode")})
    assert automatic(tmp_path, "P1,950,0,auto", files=["0.csv", "a.csv"]).size == 50


def test_a_rise_in_failures_that_is_left_out_is_an_excused_failure(tmp_path):
    rows = ["P1,100,1,auto", "P1,900,3,manual", "P1,920,3,manual", "P1,950,3,auto"]
    assert "leaves out 2 failures, the first at a.csv:3" in refused(automatic, tmp_path, *rows)
    found = automatic(tmp_path, *rows, justification="The claim covers only automatic running.")
    assert totals(found.ledger) == (130, 1, 0)
    assert found.excused == Excused(failures=2)


def test_a_test_report_has_no_meters(tmp_path):
    write(tmp_path, {"a.xml": suite(case("t"))})
    assert "applies only to a table" in refused(evidence, tmp_path, [campaign(["a.xml"], columns={})])


def test_a_table_without_readings_is_refused(tmp_path):
    for row, header in [("a,pass", "test,result"), ("a,fail,setup", "test,result,phase")]:
        message = refused(demands, tmp_path, row, header=header, columns={"name": "test"})
        assert "no column of amounts or of failures" in message


@pytest.mark.parametrize("start", ["from-zero", "from-first-row"])
def test_readings_give_the_rises_from_which_they_were_made(tmp_path, start):
    chance, meters, rows = random.Random(7), {}, []
    size, failures = Fraction(0), 0
    for _ in range(3000):
        pump, mode = f"P{chance.randrange(20)}", "manual" if chance.random() < 0.03 else "auto"
        rise, trips = chance.randrange(10_000), int(chance.random() < 0.05)
        if mode == "auto" and (pump in meters or start == "from-zero"):
            size, failures = size + Fraction(rise, 100), failures + trips
        before = meters.get(pump, (0, 0))
        meters[pump] = before[0] + rise, before[1] + trips
        rows.append(f"{pump},{meters[pump][0] / 100},{meters[pump][1]},{mode}")
    write(tmp_path, {"b.csv": table(*rows[2000:], header=f"{HEADER},Mode")})
    found = automatic(tmp_path, *rows[:2000], files=["*.csv"], start=start, justification="Manual use is excluded.")
    assert totals(found.ledger) == (float(size), failures, 0)
