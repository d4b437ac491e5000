import gc
import os
import subprocess
import sys

import pytest

from assure.common import streams
from tests.evidence.campaigns import case, count, ledger, refused, suite, totals

FAILURE, SKIPPED = "<failure/>", "<skipped/>"
PASSED, FAILED, NO_DEMAND = (1, 0, 0), (1, 1, 0), (0, 0, 1)

ONE_CASE = [
    (case("a"), PASSED),
    (case("a", "<system-out>FAIL &lt;failure/&gt;</system-out>"), PASSED),
    (case("a", "<system-err><![CDATA[<failure/><testcase name='b'/>]]></system-err>"), PASSED),
    (case("a", status="run", result="completed", flaky="false", timeout="30"), PASSED),
    (case("a", FAILURE), FAILED),
    (case("a", "<error/>"), FAILED),
    (case("a", "<Failure/>"), FAILED),
    (case("a", "<x:failure xmlns:x='urn:x'/>"), FAILED),
    (case("a", "<timeout/>"), FAILED),
    (case("a", FAILURE * 2 + "<error/>"), FAILED),
    (case("a", SKIPPED + FAILURE), FAILED),
    (case("a", FAILURE + SKIPPED), FAILED),
    (case("a", FAILURE, status="disabled"), FAILED),
    (case("a", status="fail"), FAILED),
    (case("a", status="run", result="interrupted"), FAILED),
    (case("a", flaky="true"), FAILED),
    (case("a", failure="late"), FAILED),
    *[(case("a", f"<{tag}/>"), FAILED) for tag in ("flakyFailure", "flakyError", "rerunFailure", "rerunError")],
    *[(case("a", f"<skipped type='{kind}'/>"), FAILED) for kind in ("pytest.xfail", "XFAIL", "todo")],
    *[
        (case("a", f"<skipped message='{message}'/>", status="notrun"), FAILED)
        for message in (
            "expected test failure",
            "Unable to find executable",
            "Required Files Missing",
            "Fixture dependency failed",
            "Failed to change working directory",
            "Missing Configuration",
        )
    ],
    *[
        (case("a", skip), FAILED)
        for message in (
            "Failed test skipped using a tag.",
            "Test failed but is muted",
            "FAILED: stuck",
            "known failure",
        )
        for skip in (f"<skipped message='{message}'/>", f"<skipped>{message}</skipped>")
    ],
    *[
        (case("a", f"<skipped message='{message}'/>"), NO_DEMAND)
        for message in (
            "failed to import numpy",
            "Assumption failed: no rig",
            "previous test failed",
            "fail-safe is off",
        )
    ],
    *[
        (case("a", f"<properties><property name='{name}' value='{value}'/></properties>"), expected)
        for name, value, expected in [
            ("fail", "", FAILED),
            ("Expected_Failure", "true", FAILED),
            ("tags", "slow, xfail", FAILED),
            ("verdict", "fail", FAILED),
            ("xfail", "false", PASSED),
            ("result", "42", PASSED),
            ("retries", "3", PASSED),
        ]
    ],
    (case("a", verdict="fail"), FAILED),
    (case("a", Outcome="FAILED"), FAILED),
    (case("a", passed="false"), FAILED),
    (case("a", "<verdict>fail</verdict>"), FAILED),
    (case("a", status="hook_error"), FAILED),
    (case("a", FAILURE, status="amber"), FAILED),
    (case("a", verdict="pass", state="idle", failures="0"), PASSED),
    (case("a", "<standard-error>0.1</standard-error>"), PASSED),
    (case("a", skipped="N/A"), NO_DEMAND),
    (case("a", verdict="inconc"), NO_DEMAND),
    (case("a", status="untested"), NO_DEMAND),
    (case("a", SKIPPED), NO_DEMAND),
    (case("a", "<ignored/>"), NO_DEMAND),
    (case("a", "<skipped message='SKIP_RETURN_CODE=77'/>", status="notrun"), NO_DEMAND),
    (case("a", status="notrun"), NO_DEMAND),
    (case("a", status="Disabled"), NO_DEMAND),
    (case("a", status="run", result="suppressed"), NO_DEMAND),
    (case("a", ignored="true"), NO_DEMAND),
]


@pytest.mark.parametrize(("record", "expected"), ONE_CASE)
def test_one_case(tmp_path, record, expected):
    assert count(tmp_path, "r.xml", suite(record)) == expected


NESTING = {
    "suites within suites": (suite(suite(suite(case("a"), case("b", FAILURE)), case("c")), tests=3), (3, 1, 0)),
    "cases beside suites": (f"<testsuites>{case('a')}{suite(case('b'))}</testsuites>", (2, 0, 0)),
    "a suite's own error": (suite(case("a"), "<error/>"), (2, 1, 0)),
    "a parent of passes": (suite(case("T"), case("T/a"), case("T/a/x"), case("T/b")), (2, 0, 0)),
    "a parent failed by its child": (suite(case("T", FAILURE), case("T/a", FAILURE), case("T/b")), (2, 1, 0)),
    "a parent that fails alone": (suite(case("T", FAILURE), case("T/a", FAILURE), case("T/a/x")), (2, 1, 0)),
    "a parent of skips": (suite(case("T"), case("T/a", SKIPPED)), (0, 0, 1)),
    "a parent with spaces": (suite(case("valve opens"), case("valve opens/when hot")), (1, 0, 0)),
    "a parent in another class": (suite(case("T", classname="d"), case("T/a")), (2, 0, 0)),
    "paths in sentences": (suite(case("GET /users"), case("GET /users/1")), (2, 0, 0)),
    "cases within cases": (suite(case("T", case("a") + case("b", FAILURE) + FAILURE)), (2, 1, 0)),
    "an outer case that fails alone": (suite(case("T", case("a") + FAILURE)), (2, 1, 0)),
    "one name in two classes": (suite(case("a"), case("a", classname="d")), (2, 0, 0)),
    "one name in two suites": (suite(suite("<testcase name='a'/>", name="t"), "<testcase name='a'/>"), (2, 0, 0)),
    "a skip and a failure of one name": (suite(case("a", SKIPPED), case("a", FAILURE), tests=2), (1, 1, 1)),
    "no names": (suite("<testcase/>", "<testcase time='1'/>", "<testcase time='1'/>"), (3, 0, 0)),
}


@pytest.mark.parametrize("trap", NESTING)
def test_nesting(tmp_path, trap):
    assert count(tmp_path, "r.xml", NESTING[trap][0]) == NESTING[trap][1]


def test_a_failed_child_explains_only_one_failure_of_its_parent(tmp_path):
    twice = suite(case("T", FAILURE), case("T/a", FAILURE), case("T", FAILURE), case("T/a"))
    assert count(tmp_path, "r.xml", twice, repeats="independent") == (3, 2, 0)


@pytest.mark.parametrize("repeats", ["once", "independent"])
@pytest.mark.parametrize("last_attempt", ["", FAILURE, SKIPPED])
def test_repeats_that_the_header_leaves_out_are_retries(tmp_path, repeats, last_attempt):
    retried = suite(case("a"), case("b"), case("b"), case("b", last_attempt), tests=2)
    assert count(tmp_path, "r.xml", retried, repeats=repeats) == (2, 1, 0)


def test_repeats_that_the_header_counts_are_not_retries(tmp_path):
    thrice = suite(*[case("a")] * 3, tests=3)
    assert count(tmp_path, "r.xml", thrice) == (1, 0, 0)
    assert count(tmp_path, "r.xml", thrice, repeats="independent") == (3, 0, 0)


def test_retries_among_genuine_repeats_lose_no_failure(tmp_path):
    mixed = suite(case("a", FAILURE), case("a", FAILURE), case("a"), tests=2)
    assert count(tmp_path, "r.xml", mixed, repeats="independent") == (2, 2, 0)


@pytest.mark.parametrize(
    ("header", "mismatches"),
    [
        ({"tests": 3, "skipped": 1}, []),
        ({"tests": 2, "skipped": 1}, []),
        ({"tests": "46,050"}, ["r.xml:1 announces 46,050 tests and holds 3"]),
        ({"tests": 3, "skipped": 1, "disabled": 1}, []),
        ({"tests": -1, "failures": -1}, []),
    ],
)
def test_demands_never_come_from_the_header(tmp_path, header, mismatches):
    found = ledger(tmp_path, {"r.xml": suite(case("a"), case("b"), case("c", SKIPPED), **header)})
    assert totals(found) == (2, 0, 1)
    assert found["campaigns"][0]["header_mismatches"] == mismatches


TODO = case("later", time="0")
ROOM = {
    "set-up only": (suite(case("a"), case("b"), tests=0), (0, 0, 2)),
    "a to-do": (suite(TODO, case("a"), case("b", FAILURE), tests=2, failures=1), (2, 1, 1)),
    "a to-do beside a skip": (suite(case("a"), TODO, case("b", SKIPPED), tests=2, skipped=1), (1, 0, 2)),
    "an unmarked skip": (suite(case("a"), case("b"), case("c", SKIPPED), tests=3, skipped=2), (1, 0, 2)),
    "inconclusive": (suite(case("a"), case("b"), case("c", SKIPPED), tests=3, skipped=1, inconclusive=1), (1, 0, 2)),
    "the outer header": (f"<testsuites tests='1'>{suite(case('a'), TODO)}</testsuites>", (1, 0, 1)),
    "a failure and an error": (
        suite(case("a"), case("b", FAILURE + "<error/>"), tests=2, failures=1, errors=1),
        (2, 1, 0),
    ),
    "failed and skipped": (suite(case("a"), case("b", FAILURE + SKIPPED), tests=2, failures=1, skipped=1), (2, 1, 0)),
    "inconclusive and skipped": (
        suite(case("a"), case("b", "<skipped message='inconclusive'/>"), tests=2, skipped=1, inconc=1),
        (1, 0, 1),
    ),
    "a hook that is no test": (suite(case("a"), case("hook", FAILURE), tests=1, errors=1, skipped=-1), (2, 1, 0)),
    "a suite that counts as one": (suite(suite(suite(case("a"), case("b")), case("c"), tests=2)), (3, 0, 0)),
    "none ran": (suite("<system-out/>", tests=2, skipped=2), (0, 0, 0)),
}


@pytest.mark.parametrize("header", ROOM)
def test_no_more_passes_than_the_header_has_room_for(tmp_path, header):
    assert count(tmp_path, "r.xml", ROOM[header][0]) == ROOM[header][1]


def test_the_pass_that_took_no_time_is_the_one_left_out(tmp_path):
    found = ledger(tmp_path, {"a.xml": suite(TODO, case("a"), tests=1), "b.xml": suite(case("a"))})
    assert totals(found) == (1, 0, 1)
    assert "a.xml:1 has room in its header for 1 of its 2 passes" in found["campaigns"][0]["header_mismatches"][0]


def node_report(*parts, fail):
    return f"<testsuites>{''.join(parts)}<!-- fail {fail} --><!-- cancelled 0 --></testsuites>"


def test_node_counts_a_parent_that_its_child_failed(tmp_path):
    assert count(tmp_path, "r.xml", node_report(suite(case("a", FAILURE)), fail=2)) == FAILED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (suite(tests=6, failures=1), "r.xml:1: the header counts 1 failures"),
        (suite(case("a", FAILURE), failures=1, errors=1), "counts 2 failures and errors, but the test cases show 1"),
        (suite(case("a"), flakes=1), "the header counts 1"),
        (suite(case("a", "<skipped type='xfail'/>"), case("b"), failures=1), "the header counts 1"),
        (suite(suite(case("a")), errors=1), "the header counts 1"),
        (suite(case("a"), tests="many"), "the header's tests: 'many' is not a number"),
        (node_report(suite(case("a")), fail=1), "a failure that no test case shows"),
        (suite(case("a"), "<testcase time='0.0'/>"), "r.xml:3: the run was interrupted"),
        (suite("<testcase time='0.0'/>", name="pytest"), "interrupted"),
        (suite(case("a", status="amber")), "r.xml:2: the status 'amber' is not known"),
        ("\n\n" + suite(case("a"))[:-5], "r.xml:5:1: the XML is cut off"),
        (suite(case("a", verdict="amber")), "the verdict 'amber' is not known"),
        ("", "the file is empty"),
        (suite(case("a", file="v.cc", line=3), tests=1), "a list of tests"),
        (suite("<properties><property name='dry-run' value='true'/></properties>", case("a")), "a dry run"),
        (suite(tests=5), "holds no test"),
        (suite("<run><check name='a' ok='no'/></run>"), "holds no test"),
        (suite(case("a"), "<test result='failure'/>"), "<test> is no element of JUnit"),
        (f"<testsuites tests='1' name='AllTests'>{suite(case('a'), tests=1)}</testsuites>", "a list of tests"),
        (suite(case("a")) + "\n" + suite(case("b"))[:-3], "r.xml:6:1: the XML is cut off"),
        (suite(case("a")) + "<robot/>", "follows a report of another format"),
    ],
)
def test_refusals(tmp_path, content, words):
    assert words in refused(count, tmp_path, "r.xml", content)
    assert gc.isenabled()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (suite(case("a", "<failure>a < b</failure>")), "malformed"),
        (suite(case("a", "<failure><![CDATA[x</failure>")), "malformed"),
        (suite(case("a")) + "\nDone in 3 s", "other text follows"),
        ("> npm test\n" + suite(case("a")), "does not start as XML"),
    ],
)
def test_a_whole_file_is_not_called_cut_off(tmp_path, content, words):
    message = refused(count, tmp_path, "r.xml", content)
    assert words in message
    assert "cut off" not in message


@pytest.mark.parametrize("block", [47, 1 << 16])
def test_control_characters_colour_codes_and_several_roots(tmp_path, monkeypatch, block):
    monkeypatch.setattr(streams, "BLOCK", block)
    noise = "<failure message='&#27;[31mx&#x1B;[0m&#0;&#xFFFF;'>\x1b[1mx\x07\0</failure>"
    declaration = "\ufeff<?xml version='1.0'?>\n"
    text = "\n".join(declaration + suite(case(f"\x1b[32m{n}&#27;[0m é", noise), case(n)) for n in range(20))
    found = ledger(tmp_path, {"r.xml": text})
    assert totals(found) == (40, 20, 0)
    assert found["campaigns"][0]["failed_tests"] == [f"c::{n} é" for n in range(20)]


@pytest.mark.parametrize(
    "form",
    [
        '<testcase classname="c" name="e\u0301 {}" time="1"/>',
        '<testcase name=" é {}" classname="c" time="0">\n</testcase>',
    ],
)
def test_long_runs_of_passes_read_as_single_ones_do(tmp_path, form):
    passes, quoted = ("\n".join(form.format(n) for n in range(start, start + 2_000)) for start in (0, 5_000))
    output = f"<system-out><![CDATA[{quoted}]]></system-out><!-- {quoted} -->"
    text = suite(passes, output, case("é 1999", FAILURE), "<error/>", tests=2_001)
    found = ledger(tmp_path, {"r.xml": text})
    assert totals(found) == (2_001, 2, 0)
    assert found["campaigns"][0]["failed_tests"] == ["c::é 1999", "s"]
    assert f"r.xml:{text.count(chr(10)) + 1}:" in refused(count, tmp_path, "r.xml", text[:-3])


def test_a_report_that_pytest_writes(tmp_path):
    (tmp_path / "test_sample.py").write_text(
        "import pytest\n"
        "@pytest.fixture\ndef leaky():\n    yield\n    raise OSError\n"
        "def test_passes(): pass\n"
        "def test_fails_twice(leaky): assert False\n"
        "@pytest.mark.xfail\ndef test_known(): assert False\n"
        "@pytest.mark.skip\ndef test_off(): pass\n"
    )
    command = [sys.executable, "-m", "pytest", "--junitxml=r.xml"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}, capture_output=True)
    assert count(tmp_path, "r.xml", (tmp_path / "r.xml").read_bytes()) == (3, 2, 1)
