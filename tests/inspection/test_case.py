"""`assure inspect CASE`."""

import json
import os
from pathlib import Path

from tests.inspection.support import HEAD, inspected, printed, write_files
from tests.support import assure, refusal


def case_with(campaigns, files, head=HEAD):
    write_files({"case.yaml": f"{head.format(format=2)}campaigns: {campaigns}\n", **files})
    return "case.yaml"


def test_the_first_records_are_shown_as_judged_and_every_failure_with_its_place():
    rows = "".join(f"t{number},{500 if number % 2 else 100}\n" for number in range(12_000))
    case = case_with("[{id: rig, files: [a.csv], pass_if: {ms: {at_most: 400}}}]", {"a.csv": "id,ms\n" + rows})
    [campaign] = inspected(case)["campaigns"]
    assert [(each["name"], each["outcome"]) for each in campaign["first_records"]] == [
        (f"t{number}", "fail" if number % 2 else "pass") for number in range(10)
    ]
    assert [each["place"] for each in campaign["failures"]] == [f"a.csv:{line}" for line in range(3, 12_002, 2)]
    text = printed(case)
    assert "passes only if ms is at most 400" in text
    assert "    pass  a.csv:2  t0\n    fail  a.csv:3  t1\n" in text
    assert "    fail  a.csv:12001  t11999\n" in text
    assert "Counted toward the claim: 12,000 demands, 6,000 failures." in text
    assert sorted(os.listdir()) == ["a.csv", "case.yaml"]


def test_failures_that_are_left_out_and_those_of_a_runner_are_shown():
    files = {"a.csv": "id,kind,result\na,demand,pass\nb,drill,fail\n", "b.tap": "1..1\nok 1 c\n", "status": "1\n"}
    campaigns = """[{id: rig, files: [a.csv], only: {kind: demand}, justification: Drills inject a fault.},
        {id: unit, files: [b.tap], exit_status_files: [status]}, {id: typed, demands: 5, failures: 0}]"""
    text = printed(case_with(campaigns, files))
    assert "`only` leaves out 1 failure:\n    fail  a.csv:3  b\n" in text
    assert "Every record that failed:\n    fail  status\n" in text
    assert "It states its counts" in text
    assert [len(each["failures"]) for each in inspected("case.yaml")["campaigns"]] == [0, 1, 0]


def test_exposure_is_shown_with_each_record():
    campaigns = "[{id: field, files: [a.csv], columns: {failures: stops}}]"
    case = case_with(campaigns, {"a.csv": "hours,stops\n1200.5,2\n"}, HEAD.replace("10%", "1e-3/h"))
    assert "fail  a.csv:2  (exposure 1,200.5, 2 failures)" in printed(case)


def test_a_refused_case_still_shows_what_was_read():
    case = case_with("[{id: rig, files: [a.csv], expect: 3}]", {"a.csv": "id,result\na,fail\n"})
    done = assure("inspect", case)
    assert (done.exit_code, "fail  a.csv:2  a" in done.stdout, "not 3" in done.stderr) == (2, True, True)
    assert "Counted" not in done.stdout
    done = assure("inspect", case, "--json")
    assert (done.exit_code, len(json.loads(done.stdout)["problems"])) == (2, 1)


def test_a_name_cannot_drive_the_terminal_or_forge_a_line():
    name = "a\n    pass  forged\x1b[2J"
    case = case_with("[{id: rig, files: [a.jsonl]}]", {"a.jsonl": json.dumps({"id": name, "result": "fail"})})
    assert "    fail  a.jsonl:1  a pass forged\\x1b[2J\n" in printed(case)
    assert inspected(case)["campaigns"][0]["failures"][0]["name"] == name


def test_a_dossier_is_refused_with_the_remedy():
    Path("dossier.yaml").write_text("assure: 2\ncases: [case.yaml]\n")
    assert "Name one of its cases" in refusal("inspect", "dossier.yaml")


def test_a_pass_whose_line_is_not_known_is_shown_with_its_file():
    case = case_with("[{id: rig, files: [a.xml]}]", {"a.xml": '<testsuite><testcase name="t"/></testsuite>'})
    assert "    pass  a.xml  t\n" in printed(case)


def test_meter_readings_and_exit_statuses_are_explained():
    keys = "running_totals: from-first-row, columns: {count: n, failures: f}, exit_status_files: [status]"
    case = case_with(f"[{{id: rig, files: [a.csv], {keys}}}]", {"a.csv": "n,f\n10,2\n30,3\n", "status": "1\n"})
    text = " ".join(printed(case).split())
    assert "The first readings do not count, and they show 2 failures." in text
    assert "The exit status in 'status' is 1." in text
