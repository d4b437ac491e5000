"""`one_demand_per: file`."""

import json

import pytest

from assure.evidence.ledger import Excused
from tests.evidence.campaigns import case, evidence, ledger, refused, run_log, suite, table, totals, workbook, write

WHOLE = {"one_demand_per": "file"}
CLASSES = {"classes": {"wet": "50%", "dry": "50%"}}
INNER = {"pass": "", "fail": "<failure/>", "skip": "<skipped/>"}


def junit(outcomes):
    return suite(*(case(f"t{number}", INNER[outcome]) for number, outcome in enumerate(outcomes)))


def tap(outcomes):
    lines = {"pass": "ok {} t{}", "fail": "not ok {} t{}", "skip": "ok {} t{} # SKIP"}
    return f"1..{len(outcomes)}\n" + "".join(lines[each].format(n, n) + "\n" for n, each in enumerate(outcomes, 1))


FORMATS = {
    "a.xml": junit,
    "a.tap": tap,
    "a.csv": lambda outcomes: table(*(f"t{number},{outcome}" for number, outcome in enumerate(outcomes))),
    "a.jsonl": lambda outcomes: "".join(json.dumps({"outcome": outcome}) + "\n" for outcome in outcomes),
    "a.xlsx": lambda outcomes: workbook([["result"], *([outcome] for outcome in outcomes)]),
}


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    ("outcomes", "expected"),
    [
        ("pass pass pass", (1, 0, 0)),
        ("pass fail fail", (1, 1, 0)),
        ("pass skip pass", (0, 0, 1)),
        ("skip fail pass", (1, 1, 0)),
    ],
)
def test_a_file_is_one_demand_in_any_format(tmp_path, name, outcomes, expected):
    assert totals(ledger(tmp_path, {name: FORMATS[name](outcomes.split())}, **WHOLE)) == expected


def test_a_file_without_records_is_no_pass(tmp_path):
    assert totals(ledger(tmp_path, {"a.xml": suite(tests=0), "b.tap": "1..0\n"}, **WHOLE)) == (0, 0, 2)


def test_files_with_the_same_test_names_are_separate_demands_named_by_their_paths(tmp_path):
    files = {"a.csv": table("x,pass", "y,pass"), "b/a.csv": table("x,fail", "y,fail"), "c.csv": table("y,pass")}
    found = ledger(tmp_path, files, **WHOLE)
    [entry] = found["campaigns"]
    assert totals(found) == (3, 1, 0)
    assert entry["failed_tests"] == ["b/a.csv"]
    assert [(file["demands"], file["failures"]) for file in entry["files"]] == [(1, 0), (1, 1), (1, 0)]
    assert entry["reading"]["unnamed_demands"]


def test_rows_that_stand_for_many_demands_still_make_one(tmp_path):
    files = {"a.csv": table("500,0", header="n,bad"), "b.csv": table("500,7", header="n,bad")}
    assert totals(ledger(tmp_path, files, columns={"count": "n", "failures": "bad"}, **WHOLE)) == (2, 1, 0)


def test_expect_is_the_number_of_records(tmp_path):
    files = {"a.csv": table("x,pass", "y,pass"), "b.csv": table("z,pass")}
    assert totals(ledger(tmp_path, files, expect=3, **WHOLE)) == (2, 0, 0)
    assert "although each file is one demand" in refused(ledger, tmp_path, files, expect=2, **WHOLE)


def test_a_copy_is_refused(tmp_path):
    files = dict.fromkeys(["a.xml", "b.xml"], junit(["pass"]))
    assert "same content" in refused(ledger, tmp_path, files, repeats="independent", **WHOLE)


def test_an_earlier_export_is_refused_although_its_rows_have_serial_numbers(tmp_path):
    rows, header = ["1,pass,0.25", "2,pass,0.31"], "test,result,seconds"
    files = {"a.csv": table(rows[0], header=header), "b.csv": table(*rows, header=header)}
    assert "every record of a.csv stands again" in refused(ledger, tmp_path, files, **WHOLE)


@pytest.mark.parametrize(("other", "expected"), [("pass", (1, 0, 0)), ("skip", (0, 0, 1))])
def test_a_false_alarm_makes_a_pass_only_of_a_file_that_ran_whole(tmp_path, other, expected):
    found = ledger(tmp_path, {"a.xml": junit(["fail", other])}, false_alarms=[{"test": "a.xml"}], **WHOLE)
    assert totals(found) == expected
    assert found["false_alarms"] == 1
    assert found["campaigns"][0]["repeats"] == {"size": 0, "failures": 0}


def test_a_file_counts_for_the_version_that_its_records_state(tmp_path):
    header = "test,result,build"
    files = {"a.csv": table("x,fail,1.0", "y,pass,1.0", header=header), "b.csv": table("x,pass,2.0", header=header)}
    found = ledger(tmp_path, files, columns={"version": "build"}, **WHOLE)
    assert totals(found) == (1, 0, 0)
    assert found["campaigns"][0]["other_versions"] == [{"version": "1.0", "size": 1, "failures": 1}]


def test_a_file_of_two_versions_is_refused(tmp_path):
    files = {"a.csv": table("x,fail,1.0", "y,pass,2.0", header="test,result,build")}
    message = refused(ledger, tmp_path, files, columns={"version": "build"}, **WHOLE)
    assert "a.csv:3: this record is of version '2.0', and an earlier one of '1.0'" in message


def test_a_file_has_one_class(tmp_path):
    header = "test,result,road"
    write(tmp_path, {"a.csv": table("x,pass,wet", "y,fail,WET", header=header)})
    write(tmp_path, {"b.csv": table("x,pass,wet", "y,pass,dry", header=header)})
    campaign = {"id": "rig", "columns": {"class": "road"}, **WHOLE}
    found = evidence(tmp_path, [campaign | {"files": ["a.csv"]}], **CLASSES)
    assert found.classes["wet"] == {"size": 1, "failures": 1, "set_aside": 0}
    assert "only one class" in refused(evidence, tmp_path, [campaign | {"files": ["b.csv"]}], **CLASSES)


def test_the_tests_in_a_failed_version_s_files_are_spent(tmp_path):
    write(tmp_path, {"old.csv": table("x,fail", "y,pass"), "new.csv": table("x,pass", "y,pass", "z,pass")})
    old = {"id": "old", "version": "1.0", "files": ["old.csv"], **WHOLE}
    found = evidence(tmp_path, [old, {"id": "new", "files": ["new.csv"]}])
    assert (found.size, found.set_aside, found.excused) == (1, 2, Excused())


def test_a_run_log_is_not_one_demand(tmp_path):
    message = refused(ledger, tmp_path, {"a.jsonl": run_log(1, "2.0", range(3))}, **WHOLE)
    assert "`one_demand_per` cannot apply" in message
