"""Each kind of oddity as other tools spell it."""

import io
import json

import openpyxl
import pytest

from assure.case.project import matching
from tests.evidence.campaigns import case, count, evidence, ledger, refused, suite, table, totals, workbook, write

FAILED, NOT_RUN, PASSED = (1, 1, 0), (0, 0, 1), (1, 0, 0)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("FAILED - timeout", FAILED),
        ("Quarantined: test failed", FAILED),
        ("Flaky test failed, ignoring", FAILED),
        ("Skipped because the test failed", FAILED),
        ("This scenario failed", FAILED),
        ("Failed with exit code 1", FAILED),
        ("assertion failed: x == 1", FAILED),
        ("Test timed out", FAILED),
        ("Failure ignored", FAILED),
        ("allowed to fail", FAILED),
        ("Skipped because the previous test failed", NOT_RUN),
        ("Failed to connect to the rig", NOT_RUN),
        ("Assumption failed: no network", NOT_RUN),
        ("Test fails over to a spare, and there is none", NOT_RUN),
        ("Failure injection is not supported", NOT_RUN),
    ],
)
def test_the_message_of_a_skip(tmp_path, message, expected):
    assert count(tmp_path, "r.xml", suite(case("a", f'<skipped message="{message}"/>'))) == expected


@pytest.mark.parametrize(
    ("attribute", "expected"),
    [
        ('x:verdict="fail" xmlns:x="urn:x"', FAILED),
        ('testResult="failed"', FAILED),
        ('final-verdict="FAIL"', FAILED),
        ('pass="false"', FAILED),
        ('timedOut="true"', FAILED),
        ('retry="1"', FAILED),
        ('expected="fail"', FAILED),
        ('run="false"', NOT_RUN),
        ('enabled="false"', NOT_RUN),
        ('pending="true"', NOT_RUN),
        ('run="0"', PASSED),
        ('retry="0"', PASSED),
        ('expectedResult="timeout"', PASSED),
        ('httpStatus="error"', PASSED),
        ('xmlns:error="urn:x"', PASSED),
    ],
)
def test_an_attribute(tmp_path, attribute, expected):
    assert count(tmp_path, "r.xml", suite(f'<testcase name="a" {attribute}/>')) == expected


@pytest.mark.parametrize(
    ("inner", "expected"),
    [
        ('<property name="pytest.mark.xfail" value="bug"/>', FAILED),
        ('<Property Name="xfail" Value="true"/>', FAILED),
        ('<property name="ExpectedOutcome" value="Failed"/>', FAILED),
        ('<property name="category" value="xfail"/>', FAILED),
        ('<property name="verdict">FAIL</property>', FAILED),
        ('<property name="fail"/>', FAILED),
        ('<property name="xfail">false</property>', PASSED),
        ('<property name="expected" value="error"/>', PASSED),
        ('<verdict value="fail"/>', FAILED),
        ('<step name="open" status="failed"/>', FAILED),
        ('<step name="open" status="passed"/>', PASSED),
        ('<Skipped Reason="expected failure"/>', FAILED),
    ],
)
def test_an_element(tmp_path, inner, expected):
    assert count(tmp_path, "r.xml", suite(case("a", inner))) == expected


@pytest.mark.parametrize("head", ["Inconclusive", "notRun", "not_executed", "blocked", "passed", "successes"])
def test_a_header_with_room_for_one_pass(tmp_path, head):
    assert count(tmp_path, "r.xml", suite(case("a"), case("b"), tests=2, **{head: 1})) == (1, 0, 1)


@pytest.mark.parametrize("head", ["Failures", "failure", "error", "flaky", "timeouts", "expectedFailures"])
def test_a_header_with_a_failure(tmp_path, head):
    assert "counts 1 failures" in refused(count, tmp_path, "r.xml", suite(case("a"), **{head: 1}))
    assert count(tmp_path, "r.xml", suite(case("a", "<failure/>"), **{head: 1})) == FAILED


def test_other_formats_with_no_total_of_passes(tmp_path):
    tests = '<test-case name="a" result="Passed"/><test-case name="b" result="Passed"/>'
    assert count(tmp_path, "r.xml", f'<test-run total="2" inconclusive="1">{tests}</test-run>') == (1, 0, 1)
    passes = [{"name": name, "status": "passed"} for name in "ab"]
    results = {"extra": {}, "summary": {"tests": 2, "pending": 1}, "tests": passes}
    assert count(tmp_path, "r.json", json.dumps({"results": results}, indent=1)) == (1, 0, 1)


@pytest.mark.parametrize("mark", [{"retry": 1}, {"attempts": 2}])
def test_a_retry_in_ctrf(tmp_path, mark):
    results = {"tests": [{"name": "a", "status": "passed", **mark}]}
    assert count(tmp_path, "r.json", json.dumps({"results": results})) == FAILED


def test_a_suite_that_failed_when_no_test_did(tmp_path):
    assert count(tmp_path, "r.xml", suite(case("a"), status="failed")) == (2, 1, 0)
    assert count(tmp_path, "r.xml", suite(case("a", "<failure/>"), status="failed")) == FAILED


def test_an_empty_suite_that_node_writes_as_a_pass(tmp_path):
    content = f"<testsuites>{case('empty')}{case('a')}<!-- tests 1 --><!-- pass 1 --></testsuites>"
    assert count(tmp_path, "r.xml", content) == (1, 0, 1)


def test_names_under_capitals_count_once(tmp_path):
    assert count(tmp_path, "r.xml", suite('<TestCase Name="a"/>' * 2)) == PASSED


def test_a_suite_of_text_is_no_empty_run(tmp_path):
    assert "holds no test" in refused(count, tmp_path, "r.xml", "<testsuites>3 tests failed</testsuites>")


@pytest.mark.parametrize(("name", "content"), [("r.xml", '<testsuite tests="0"/>'), ("r.tap", "1..0\n")])
def test_an_empty_run_states_no_version(tmp_path, name, content):
    write(tmp_path, {name: content})
    assert not evidence(tmp_path, [{"id": "rig", "files": [name]}]).ledger["campaigns"][0]["version_stated"]


@pytest.mark.parametrize(
    "stamp",
    [
        "kern  :info  : [    1.234567] ",
        "2024-01-02T10:11:12,123456+00:00 ",
        "2024-01-02T10:11:12.123456+00:00 rig kernel: [    1.234567] ",
        "6,339,5140900,-;",
        "[  +0.000012] ",
        "[Jan 2 10:11] ",
        "[    1.234567 <    0.000012>] ",
        "[    1.234567] rig kernel: ",
    ],
)
def test_a_kernel_time_stamp(tmp_path, stamp):
    lines = ["KTAP version 1", "1..1", "    KTAP version 1", "    ok 1 x", "    not ok 2 y", "not ok 1 s"]
    assert count(tmp_path, "r.log", "".join(f"{stamp}{line}\n" for line in lines)) == (2, 1, 0)


def test_results_after_a_long_boot(tmp_path):
    boot = "[    0.000000] Linux version 6.1\n" + f"[    0.100000] {'pci ' * 100}\n" * 3000
    assert count(tmp_path, "dmesg.txt", boot + "[    2.000000] 1..1\n[    2.000000] not ok 1 a\n") == FAILED


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        ("1..1\n# not ok - y\nok 1 a\n", FAILED),
        ("1..1\n# TAP version 13\n# 1..0 # SKIP no device\nok 1 a\n", NOT_RUN),
        ("ok 1 - a\n  ---\n  type: 'suite'\n  ...\n1..1\n", NOT_RUN),
        ("    ok 1 - a\n    1..1\nok 1 - s\n  ---\n  type: 'suite'\n  ...\n1..1\n", PASSED),
        ("not ok 1 - s\n  ---\n  type: 'suite'\n  ...\n1..1\n", FAILED),
    ],
)
def test_what_ran_within_a_test_point(tmp_path, run, expected):
    assert count(tmp_path, "r.tap", run) == expected


@pytest.mark.parametrize(
    "line",
    [
        "NOT OK 2 b",
        "# Totals: pass:1 fail:0 xfail:1 xpass:0 skip:0 error:0",
        "# Totals: pass:1 fail:0 xfail:0 xpass:0 skip:0 error:1",
        "# cancelled 1",
        "# Looks like you failed 1 test of 1.",
    ],
)
def test_a_failure_outside_the_results(tmp_path, line):
    assert "a failure that" in refused(count, tmp_path, "r.tap", f"1..1\nok 1 a\n{line}\n")


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Ergebnis", "i.O.", "n.i.O."),
        ("Judge", "OK", "NG"),
        ("Grade", "P", "F"),
        ("Mark", "✔", "✖"),
        ("Go/NoGo", "GO", "NO-GO"),
        ("State", "done", "error"),
        ("finalResults", "", "F"),
    ],
)
def test_a_column_of_outcomes_beside_status(tmp_path, heading, good, bad):
    content = table(f"a,ok,{good}", f"b,ok,{bad}", header=f"test,status,{heading}")
    assert f"'{heading}' shows" in refused(count, tmp_path, "r.csv", content)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [("Injected", "none", "timeout"), ("Level", "info", "error"), ("Unit", "C", "F"), ("Events", "40", "52")],
)
def test_a_harmless_column_beside_status(tmp_path, heading, first, second):
    content = table(f"a,ok,{first}", f"b,ok,{second}", header=f"test,status,{heading}")
    assert count(tmp_path, "r.csv", content) == (2, 0, 0)


def test_a_verdict_among_many_other_values(tmp_path):
    content = table(*(f"t{n},ok,{n}" for n in range(300)), "x,ok,error", header="test,status,check")
    assert "'check' shows" in refused(count, tmp_path, "r.csv", content)


def test_the_advice_for_events_beside_status_keeps_them_all(tmp_path):
    content = table("10,ok,0", "5,failed,7", header="hours,status,Events")
    assert "`columns: {failures: Events}`" in refused(count, tmp_path, "r.csv", content, hourly=True)
    assert count(tmp_path, "r.csv", content, hourly=True, columns={"failures": "Events"}) == (15, 7, 0)


@pytest.mark.parametrize("unset", ["0.00", "FALSCH", "nein", "NaN", "–"])
def test_a_mark_that_is_not_set(tmp_path, unset):
    content = table(f"a,pass,{unset}", "b,pass,1", header="test,result,num_retries")
    assert count(tmp_path, "r.csv", content) == (2, 1, 0)


@pytest.mark.parametrize("label", ["Overall verdict", "  Overall  ", "Final result", "Suite total", "Gesamtergebnis"])
def test_a_total(tmp_path, label):
    assert count(tmp_path, "r.csv", table("a,pass", f"{label},pass")) == PASSED


def test_a_total_in_another_column(tmp_path):
    content = table("1,total,pass", ",Total,pass", header="line,what,result")
    assert count(tmp_path, "r.csv", content) == PASSED


def test_a_sum_under_a_label_that_hints_at_one(tmp_path):
    content = table("a,5,pass", "b,7,pass", "All rigs,12,pass", header="rig,hours,result")
    assert "is the sum" in refused(count, tmp_path, "r.csv", content, hourly=True)


def test_a_commented_failure_in_other_words(tmp_path):
    assert "starts with #" in refused(count, tmp_path, "r.csv", table("a,pass", "#b,FAILED (timeout)"))
    assert count(tmp_path, "r.csv", table("a,pass", "# note, failed runs are kept")) == PASSED


def test_a_long_preamble_of_comments(tmp_path):
    assert count(tmp_path, "r.csv", "# setting\n" * 80 + table("a,pass")) == PASSED


def test_quoted_files_joined_with_their_byte_order_marks(tmp_path):
    content = '\ufeff"id","result"\n"a","pass"\n\ufeff"id","result"\n"b","fail"\n'
    assert count(tmp_path, "r.csv", content) == (2, 1, 0)


def test_an_empty_outcome_does_not_hide_the_unknown_words(tmp_path):
    assert "'P', and later rows have 'F'" in refused(count, tmp_path, "r.csv", table("a,P", "b,", "c,F"))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ('{"Action":"pass","Package":"p","Test":"T"}\n', "go test -json"),
        ('go: downloading x\n{"Time":"2024","Action":"run","Package":"p"}\n', "go test -json"),
        ("C:\\my tests\\a.c:10:test_a:FAIL: Expected 1\n", "Unity"),
        ('{"source":{"mediaType":"text/x.cucumber.gherkin+plain"}}\n', "Cucumber"),
    ],
)
def test_a_format_that_is_not_read(tmp_path, content, named):
    assert named in refused(count, tmp_path, "r.out", content)


def merged(rows, cells):
    book, content = openpyxl.load_workbook(io.BytesIO(workbook(rows))), io.BytesIO()
    book.active.merge_cells(cells)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(("heading", "demands"), [("Test procedure", 1), ("No.", 1), ("Date", 2)])
def test_a_merged_cell_under_another_heading(tmp_path, heading, demands):
    content = merged([[heading, "Result"], ["a", "pass"], [None, "pass"]], "A2:A3")
    assert count(tmp_path, "r.xlsx", content) == (demands, 0, 0)


def test_a_merged_name_beside_counts(tmp_path):
    content = merged([["Test", "n", "Result"], ["a", 5, "pass"], [None, 5, "pass"]], "A2:A3")
    assert totals(ledger(tmp_path, {"r.xlsx": content}, columns={"count": "n"})) == PASSED


def test_an_unsaved_verdict_under_any_heading(tmp_path):
    def book(formula):
        return workbook([["Test", "Status", "Bewertung"], ["a", "ok", formula]])

    assert "no saved value" in refused(count, tmp_path, "r.xlsx", book('=IF(D2>1,"FAIL","PASS")'))
    assert count(tmp_path, "r.xlsx", book("=D2*2")) == PASSED


def test_a_name_below_a_wildcard_in_any_letter_case(tmp_path):
    files = {"a/RIG.CSV": table("a,fail"), "b/rig.csv": table("b,pass")}
    write(tmp_path, files)
    assert totals(evidence(tmp_path, [{"id": "rig", "files": ["*/rig.csv"]}]).ledger) == (2, 1, 0)
    assert matching("*/rig.csv", "", files) == list(files)
    assert matching("a/rig.csv", "", files) == []
