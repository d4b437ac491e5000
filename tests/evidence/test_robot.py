"""Robot Framework's output.xml, as Robot Framework itself writes it."""

import io

import pytest
import robot

from tests.evidence.campaigns import count, ledger, refused, totals

VALVE = """
*** Variables ***
${ROUND}    1
*** Test Cases ***
Opens
    Open it
Sticks
    [Tags]    known
    Fail    stuck
Vents
    Skip    no rig
Recovers
    Run Keyword And Expect Error    *    Fail    expected
    IF    False    Log    never
Wobbles
    Should Be Equal    ${ROUND}    2
Ends early
    Pass Execution    enough
    Fail    never
*** Keywords ***
Open it
    Log    open
    RETURN
    Fail    never
"""
QUIET = {"log": None, "report": None, "stdout": io.StringIO()}


def run(folder, text, name="output", **options):
    """Returns the path of the output, beside which lies NAME-junit.xml."""
    (folder / "valve.robot").write_text(text)
    output = folder / f"{name}.xml"
    robot.run(folder / "valve.robot", output=output, xunit=folder / f"{name}-junit.xml", **QUIET, **options)
    return output


def counted(path):
    return count(path.parent, "r.xml", path.read_bytes())


@pytest.mark.parametrize("options", [{}, {"legacyoutput": True}, {"skiponfailure": "known"}, {"rpa": True}])
def test_a_run_reads_as_its_junit_does(tmp_path, options):
    for path in (run(tmp_path, VALVE, **options), tmp_path / "output-junit.xml"):
        found = ledger(tmp_path, {"r.xml": path.read_bytes()})
        assert totals(found) == (5, 2, 1)
        assert found["campaigns"][0]["failed_tests"] == ["Valve::Sticks", "Valve::Wobbles"]


def test_a_pass_after_a_rerun_is_a_failure(tmp_path):
    first = run(tmp_path, VALVE, "first")
    again = run(tmp_path, VALVE, "again", rerunfailed=first, variable="ROUND:2")
    robot.rebot(first, again, merge=True, output=tmp_path / "merged.xml", **QUIET)
    assert counted(again) == (2, 1, 0)
    assert counted(tmp_path / "merged.xml") == (5, 2, 1)


@pytest.mark.parametrize(
    ("setting", "tests", "expected"),
    [
        ("Suite Teardown  Fail  x", "A\n  No Operation\nB\n  No Operation\nC\n  Skip", (2, 2, 1)),
        ("Suite Teardown  Fail  x", "A\n  Skip", (1, 1, 1)),
        ("Suite Teardown  Skip  x", "A\n  No Operation\nB\n  Fail", (1, 1, 1)),
        ("Suite Setup  Fail  x", "A\n  No Operation", (1, 1, 0)),
        ("Test Teardown  Skip  x", "A\n  Fail", (1, 1, 0)),
        ("", "A\n  Run Keyword And Continue On Failure  Fail\n  Skip", (1, 1, 0)),
        ("", "A\n  Run Keyword And Ignore Error  Fail\n  Skip", (0, 0, 1)),
        ("Test Tags  expected-failure", "A\n  No Operation", (1, 1, 0)),
    ],
)
def test_set_ups_teardowns_and_skips(tmp_path, setting, tests, expected):
    assert counted(run(tmp_path, f"*** Settings ***\n{setting}\n*** Test Cases ***\n{tests}\n")) == expected


@pytest.mark.parametrize("text", [VALVE, "*** Test Cases ***\nA\n  Set Tags  x\n  FOR  ${n}  IN  1\n    Log  x\n  END"])
def test_a_dry_run_is_refused(tmp_path, text):
    assert "this is a dry run" in refused(counted, run(tmp_path, text, dryrun=True))


def test_a_run_of_nothing(tmp_path):
    assert counted(run(tmp_path, VALVE, include="none", runemptysuite=True)) == (0, 0, 0)


def test_damage(tmp_path):
    text = run(tmp_path, VALVE).read_text()
    assert "cut off" in refused(count, tmp_path, "r.xml", text[: len(text) // 2])
    assert "the header counts 3 failures" in refused(count, tmp_path, "r.xml", text.replace('fail="2"', 'fail="3"'))
    assert count(tmp_path, "r.xml", text.replace('pass="3"', 'pass="1"')) == (3, 2, 3)
    assert "holds no test" in refused(count, tmp_path, "r.xml", "<robot><suite name='s'/></robot>")
