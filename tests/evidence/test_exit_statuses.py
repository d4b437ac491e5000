"""`exit_status_files`."""

import hashlib
import subprocess
import sys

import pytest

from assure.evidence.ledger import Excused
from tests.evidence.campaigns import HOURLY, evidence, named, passes, refused, run_log, table, totals, write

PASSING = table(*passes(named(3)))
CLASSES = {"classes": {"wet": "50%", "dry": "50%"}}


def campaign(folder, statuses, results=PASSING, **settings):
    files = {f"status{number}": status for number, status in enumerate(statuses, 1)}
    write(folder, {"a.csv": results, **files})
    return {"id": "rig", "version": "2.0", "files": ["a.csv"], "exit_status_files": ["status*"], **settings}


def gathered(folder, *statuses, sections=None, **settings):
    return evidence(folder, [campaign(folder, statuses, **settings)], **(sections or {}))


@pytest.mark.parametrize(
    ("content", "status"),
    [
        ("0\n", 0),
        ("0", 0),
        ("139\n", 139),
        pytest.param("0 \r\n", 0, id="cmd"),
        pytest.param("-1073741819 \r\n", -1073741819, id="cmd, after a crash"),
        pytest.param("3221225477\n", 3221225477, id="the same, unsigned"),
        pytest.param("0\r\n".encode("utf-16"), 0, id="Windows PowerShell"),
        pytest.param("2\r\n".encode("utf-16"), 2, id="Windows PowerShell, after an error"),
        pytest.param("True\r\n".encode("utf-16"), 0, id="PowerShell's $?"),
        pytest.param("False\n", 1, id="PowerShell's $?, after an error"),
        pytest.param("1\r\n".encode("utf-8-sig"), 1, id="Out-File -Encoding utf8"),
    ],
)
def test_a_status_is_read_as_each_shell_writes_it(tmp_path, content, status):
    found = gathered(tmp_path, content).ledger
    assert totals(found) == ((4, 1, 0) if status else (3, 0, 0))
    assert found["campaigns"][0]["files"][1]["exit_status"] == status


@pytest.mark.skipif(sys.platform == "win32", reason="needs a Unix shell")
def test_a_runner_that_is_killed_counts_as_a_failure(tmp_path):
    settings = campaign(tmp_path, [])
    subprocess.run(["sh", "-c", "sh -c 'kill -9 $$'; echo $? > status"], cwd=tmp_path, check=True, capture_output=True)
    [entry] = evidence(tmp_path, [settings]).ledger["campaigns"]
    assert entry["reading"]["runner_failures"] == [{"file": "status", "status": 128 + 9}]
    assert entry["failed_tests"] == ["status"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "holds no exit status"),
        (" \r\n", "holds no exit status"),
        (b"\xff\xfe", "holds no exit status"),
        (b"\0\0", "is not an exit status"),
        ("$? \r\n", "'$?' is not an exit status"),
        ("ECHO is on.\r\n", "is not an exit status"),
        ("%ERRORLEVEL%\n", "is not an exit status"),
        ("0.0\n", "is not an exit status"),
        ("0\nSegmentation fault\n", "is not an exit status"),
        pytest.param("0" + " " * (3 << 20) + "1", "is not an exit status", id="long"),
        ("1\n0\n", "holds 2 exit statuses"),
        ("version https://git-lfs.github.com/spec/v1\n", "LFS"),
    ],
)
def test_anything_else_is_no_pass(tmp_path, content, cause):
    message = refused(gathered, tmp_path, content)
    assert "status1" in message
    assert cause in message


def test_a_missing_status_is_refused(tmp_path):
    assert "matches no file" in refused(gathered, tmp_path)


def test_each_status_counts_once_and_equal_ones_are_no_copies(tmp_path):
    found = gathered(tmp_path, "1", "0", "1", "0", exit_status_files=["status*", "status1"], repeats="independent")
    [entry] = found.ledger["campaigns"]
    assert totals(found.ledger) == (5, 2, 0)
    assert [(file["demands"], file["failures"]) for file in entry["files"]] == [(3, 0), (1, 1), (0, 0), (1, 1), (0, 0)]


def test_a_failure_in_the_results_explains_the_status(tmp_path):
    results = table("a,pass", "b,fail")
    assert totals(gathered(tmp_path, "1", results=results).ledger) == (2, 1, 0)
    assert totals(gathered(tmp_path, "1", results=results, false_alarms=[{"test": "b"}]).ledger) == (2, 0, 0)


def test_a_failure_of_another_version_does_not_explain_the_status(tmp_path):
    results = table("a,fail,1.0", "b,pass,2.0", header="test,result,build")
    assert totals(gathered(tmp_path, "1", results=results, columns={"version": "build"}).ledger) == (2, 1, 0)


def test_a_failure_in_another_campaign_does_not_explain_the_status(tmp_path):
    typed = {"id": "typed", "demands": 10, "failures": 1}
    assert totals(evidence(tmp_path, [typed, campaign(tmp_path, ["1"])]).ledger) == (14, 2, 0)


def test_a_status_that_is_a_false_alarm_is_no_demand(tmp_path):
    found = gathered(tmp_path, "1", false_alarms=[{"test": "status1"}])
    assert (found.size, found.ledger["failures"], found.ledger["false_alarms"]) == (3, 0, 1)
    assert found.ledger["campaigns"][0]["repeats"] == {"size": 0, "failures": 0}
    assert found.excused == Excused(failures=1, demands=1)


def test_a_status_adds_a_failure_and_no_exposure(tmp_path):
    found = gathered(tmp_path, "1", results=table("100,pass", header="hours,result"), sections={"requirement": HOURLY})
    assert totals(found.ledger) == (100, 1, 0)


def test_a_status_is_no_record_for_expect(tmp_path):
    assert gathered(tmp_path, "1", expect=3).size == 4


def test_a_status_can_be_pinned(tmp_path):
    pins = {"status1": hashlib.sha256(b"1\n").hexdigest()}
    assert gathered(tmp_path, "1\n", sha256=pins).ledger["failures"] == 1
    assert "does not match its pin" in refused(gathered, tmp_path, "0\n", sha256=pins)


def test_a_status_counts_in_a_directed_campaign(tmp_path):
    assert totals(gathered(tmp_path, "1", selection="directed").ledger) == (1, 1, 0)


def test_a_status_on_an_earlier_version_spends_its_tests(tmp_path):
    write(tmp_path, {"new.csv": table(*passes(named(5)))})
    found = evidence(tmp_path, [campaign(tmp_path, ["1"], version="1.0"), {"id": "new", "files": ["new.csv"]}])
    assert (found.size, found.set_aside, found.ledger["failures"]) == (2, 3, 0)


def test_a_status_beside_a_run_log_has_no_known_place_among_the_demands(tmp_path):
    write(tmp_path, {"log.jsonl": run_log(1, "2.0", range(5))})
    found = gathered(tmp_path, "1", files=["log.jsonl"])
    assert (found.stretches, found.failures_at) == (((6, 1),), None)


def test_a_status_takes_the_only_class_that_ran(tmp_path):
    by_column = {"results": table("a,pass,dry", header="test,result,road"), "columns": {"class": "road"}}
    for settings in [{"class": "dry"}, by_column]:
        found = gathered(tmp_path, "1", sections=CLASSES, **settings)
        assert [each["failures"] for each in found.classes.values()] == [0, 1]


def test_a_status_is_refused_where_its_class_is_unknown(tmp_path):
    results = table("a,pass,dry", "b,pass,wet", header="test,result,road")
    settings = {"results": results, "columns": {"class": "road"}, "sections": CLASSES}
    assert "its class is not known" in refused(gathered, tmp_path, "1", **settings)
    assert gathered(tmp_path, "0", **settings).size == 2
    assert gathered(tmp_path, "1", false_alarms=[{"test": "status1"}], **settings).size == 2


def test_a_status_that_is_listed_for_each_class_is_a_failure_in_each(tmp_path):
    write(tmp_path, {"wet.csv": table("a,pass"), "dry.csv": table("b,pass"), "status": "1"})
    campaigns = [
        {"id": name, "class": name, "files": [f"{name}.csv"], "exit_status_files": ["status"]}
        for name in ("wet", "dry")
    ]
    assert [each["failures"] for each in evidence(tmp_path, campaigns, **CLASSES).classes.values()] == [1, 1]
