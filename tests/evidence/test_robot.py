"""Robot Framework's output.xml, as Robot Framework itself writes it."""

import io

import pytest
import robot

from tests.evidence.campaigns import count, ledger, refused, totals, write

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
        ("Suite Teardown  Run Keywords  Fail  Skip", "A\n  No Operation\nB\n  No Operation", (2, 2, 0)),
        ("Suite Teardown  Run Keyword  Run Keywords  Fail  Skip", "A\n  No Operation", (1, 1, 0)),
        ("Suite Teardown  Run Keywords  Run Keyword And Ignore Error  Fail  AND  Skip", "A\n  Log  x", (0, 0, 1)),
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


@pytest.mark.parametrize(
    ("setting", "second", "options", "expected"),
    [
        ("", "Fail", {"exitonfailure": True}, (2, 1, 2)),
        ("", "Fatal Error", {}, (2, 1, 2)),
        ("Library  Missing", "Log  x", {"exitonerror": True}, (1, 1, 3)),
        ("Suite Setup  Fail  x", "Log  x", {}, (1, 1, 3)),
        ("Suite Setup  Fatal Error", "Log  x", {}, (1, 1, 3)),
        ("Suite Setup  Run Keywords  Run Keyword And Continue On Failure  Fail  AND  Skip", "Log  x", {}, (1, 1, 3)),
        ("Test Setup  Fail  x", "Log  x", {}, (4, 4, 0)),
    ],
)
def test_tests_that_never_ran_are_no_demands(tmp_path, setting, second, options, expected):
    tests = f"A\n  Log  x\nB\n  {second}\nC\n  Log  x\nD\n  [Tags]  robot:skip-on-failure\n  Log  x\n"
    output = run(tmp_path, f"*** Settings ***\n{setting}\n*** Test Cases ***\n{tests}", stderr=io.StringIO(), **options)
    assert counted(output)[:2] == counted(tmp_path / "output-junit.xml")[:2] == expected[:2]
    assert counted(tmp_path / "output-junit.xml") == expected


def test_each_failed_set_up_counts_once(tmp_path):
    set_up = "*** Settings ***\nSuite Setup  Fail  no rig\n"
    tests = "*** Test Cases ***\nA\n  Log  x\nB\n  Log  x\n"
    write(tmp_path, {"own/a.robot": set_up + tests, "own/b.robot": set_up + tests})
    write(tmp_path, {"shared/__init__.robot": set_up, "shared/a.robot": tests, "shared/b.robot": tests})
    for folder, expected in [("own", (2, 2, 2)), ("shared", (1, 1, 3))]:
        robot.run(tmp_path / folder, output=tmp_path / "output.xml", **QUIET)
        assert counted(tmp_path / "output.xml") == expected


@pytest.mark.parametrize("options", [{}, {"legacyoutput": True}])
@pytest.mark.parametrize(
    "body",
    [
        "WHILE  True  limit=1  on_limit=pass\n    Log  x\n  END",
        "Run Keyword  ${STEP}",
        "Set Tags  x\n  Wait Until Keyword Succeeds  1x  0s  ${STEP}",
        "Run Keyword If  True  ${STEP}",
        "Wrapped",
    ],
)
def test_a_dry_run_that_leaves_out_no_keyword_is_no_demand(tmp_path, body, options):
    keywords = "*** Keywords ***\nWrapped\n  Run Keyword  ${STEP}\n  RETURN\n"
    text = f"*** Variables ***\n${{STEP}}  No Operation\n*** Test Cases ***\nA\n  {body}\n{keywords}"
    assert counted(run(tmp_path, text, dryrun=True, **options)) == (0, 0, 1)
    assert counted(run(tmp_path, text, **options)) == (1, 0, 0)


@pytest.mark.parametrize("body", ["IF  False  Fail", "Run Keyword If  ${False}  Fail  ${1}", "Run Keyword  Log  x"])
def test_a_check_that_leaves_no_keyword_in_the_file_is_a_pass(tmp_path, body):
    output = run(tmp_path, f"*** Test Cases ***\nA\n  {body}\n")
    robot.rebot(output, removekeywords="passed", output=tmp_path / "small.xml", **QUIET)
    assert counted(output) == counted(tmp_path / "small.xml") == (1, 0, 0)
