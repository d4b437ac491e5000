"""Entries of a runner's report that are no tests of their own, and tests that only share a name."""

import json

import pytest

from tests.evidence.campaigns import case, count, ledger, refused, suite

FAILURE = '<failure message="assert 0"/>'
TEARDOWN = '<error message="failed on teardown with &quot;RuntimeError: stuck&quot;"/>'
FIXTURES = [
    {"name": "initTestCase"},
    {"name": "Valve::cleanupTestCase"},
    {"name": "[BeforeSuite]"},
    {"name": "[SynchronizedAfterSuite]"},
    {"name": "[ReportAfterSuite] my report"},
    {"name": "[DeferCleanup (Suite)]"},
    {"name": "rig", "classname": "@setup-script:rig"},
]


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda fixture: fixture["name"])
def test_a_set_up_or_teardown_is_a_demand_only_if_it_fails(tmp_path, fixture):
    assert count(tmp_path, "r.xml", suite(case(**fixture), case("opens"), tests=2)) == (1, 0, 0)
    failed = suite(case(**fixture, inner=FAILURE), case("opens"), tests=2, failures=1)
    assert count(tmp_path, "r.xml", failed) == (2, 1, 0)


@pytest.mark.parametrize("name", ["testInitTestCase", "initTestCase_works", "[It] runs [BeforeSuite]", "setup"])
def test_a_test_with_a_similar_name_is_a_demand(tmp_path, name):
    assert count(tmp_path, "r.xml", suite(case(name))) == (1, 0, 0)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["ok 1 - initTestCase()", "ok 2 - opens()", "ok 3 - cleanupTestCase()"], (1, 0, 0)),
        (["not ok 1 - initTestCase()", "ok 2 - cleanupTestCase()"], (1, 1, 0)),
        (["ok 1 - initTestCase() # SKIP no rig"], (0, 0, 1)),
    ],
)
def test_the_same_holds_in_tap(tmp_path, lines, expected):
    assert count(tmp_path, "r.tap", "\n".join([*lines, f"1..{len(lines)}\n"])) == expected


@pytest.mark.parametrize("repeats", ["once", "independent"])
@pytest.mark.parametrize("tests", [3, 4], ids=["the header counts tests", "the header counts test cases"])
def test_a_test_that_fails_and_then_fails_its_teardown_is_one_failure(tmp_path, repeats, tests):
    cases = case("both", FAILURE), case("passes"), case("both", TEARDOWN), case("only_teardown", TEARDOWN)
    report = suite(*cases, tests=tests, failures=1, errors=2)
    assert count(tmp_path, "r.xml", report, repeats=repeats) == (3, 2, 0)


def test_each_run_of_a_test_keeps_its_own_failed_teardown(tmp_path):
    runs = case("t", FAILURE), case("t", TEARDOWN), case("t", TEARDOWN), case("t"), case("t", TEARDOWN)
    assert count(tmp_path, "r.xml", suite(*runs), repeats="independent") == (4, 3, 0)


def test_an_error_that_only_a_skip_can_explain_is_not_blamed_on_a_missing_test(tmp_path):
    cases = case("a"), case("b", FAILURE), case("c", "<skipped/>")
    assert "a skipped test as an error" in refused(
        count, tmp_path, "r.xml", suite(*cases, tests=3, failures=1, errors=1)
    )
    assert "some are missing" in refused(count, tmp_path, "r.xml", suite(*cases, tests=4, failures=1, errors=1))


@pytest.mark.parametrize(("text", "escaped"), [("level < limit", "level &lt; limit"), ("a && b", "a &amp;&amp; b")])
def test_the_remedy_for_unescaped_text_works(tmp_path, text, escaped):
    report = suite(case("a"), case("b", f"<failure>{text}</failure>"))
    assert "change it to &lt; or &amp;" in refused(count, tmp_path, "r.xml", report)
    assert count(tmp_path, "r.xml", report.replace(text, escaped)) == (2, 1, 0)


def ctrf(*tests):
    tests = [{"name": "stops", "suite": "brake", "status": "passed"} | test for test in tests]
    return json.dumps({"reportFormat": "CTRF", "results": {"tests": tests}})


@pytest.mark.parametrize(
    ("first", "second", "demands"),
    [
        ({"testId": "a"}, {"testId": "b"}, 2),
        ({"parameters": {"load": 1}}, {"parameters": {"load": 2}}, 2),
        ({"testId": "a", "duration": 1}, {"testId": "a", "duration": 2}, 1),
        ({"parameters": {"load": 1, "wet": True}}, {"parameters": {"wet": True, "load": 1}}, 1),
        ({"id": "first run", "parameters": {}}, {"id": "second run"}, 1),
    ],
)
def test_ctrf_tests_of_one_name_differ_by_their_ids_and_parameters(tmp_path, first, second, demands):
    assert count(tmp_path, "r.json", ctrf(first, second)) == (demands, 0, 0)
    assert ledger(tmp_path, {"a.json": ctrf(first), "b.json": ctrf(second)})["demands"] == demands


@pytest.mark.parametrize("name", ["stops", "brake::stops", "brake::stops [b]"])
def test_a_false_alarm_may_still_leave_the_id_out(tmp_path, name):
    report = ctrf({"testId": "a"}, {"testId": "b", "status": "failed"})
    alarms = [{"test": name, "justification": "The probe was loose."}]
    assert count(tmp_path, "r.json", report, false_alarms=alarms) == (2, 0, 0)
