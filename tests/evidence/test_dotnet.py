"""TRX and NUnit 3."""

import pytest

from tests.evidence.campaigns import count, ledger, refused, totals

PASSED, FAILED, NO_DEMAND = (1, 0, 0), (1, 1, 0), (0, 0, 1)


def element(tag, inner="", **attributes):
    return f"<{tag}{''.join(f' {key}={str(value)!r}' for key, value in attributes.items())}>{inner}</{tag}>\n"


def result(name, outcome, inner="", test="1"):
    return element("UnitTestResult", inner, testName=name, outcome=outcome, testId=test)


def trx(*results, outcome="Completed", error="", warnings=(), **counters):
    tests = [
        element("UnitTest", element("TestMethod", className=name), id=number)
        for number, name in enumerate(["Plant.Valve", "Plant.Pump, Plant, Version=1.0"], 1)
    ]
    texts = [("Warning", text) for text in warnings] + [("Error", error)] * bool(error)
    infos = [element("RunInfo", element("Text", text), outcome=level) for level, text in texts]
    messages = element("RunInfos", "".join(infos))
    summary = element("ResultSummary", element("Counters", **counters) + messages, outcome=outcome)
    parts = element("Results", "".join(results)) + element("TestDefinitions", "".join(tests)) + summary
    return element("TestRun", parts, xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010")


def rows(*outcomes):
    return element("InnerResults", "".join(result(f"a ({n})", outcome) for n, outcome in enumerate(outcomes)))


def message(text):
    return element("Output", element("ErrorInfo", element("Message", text)))


CRASH = "The active test run was aborted. Reason: Test host process crashed"
CLEAN_UP = "Class Cleanup method Valve.Close failed. Error Message: left open."
TEARDOWN = ["TearDown failed for test fixture Plant.Valve", "TearDown : System.Exception : left open"]
NO_RIG = message("OneTimeSetUp: no rig")
TRX = {
    "a clean-up as a warning": (trx(result("a", "Passed"), warnings=[CLEAN_UP]), (2, 1, 0)),
    "a clean-up as an error": (trx(result("a", "Passed"), error=CLEAN_UP), (2, 1, 0)),
    "a clean-up after a failure": (trx(result("a", "Failed"), outcome="Failed", warnings=[CLEAN_UP]), (2, 2, 0)),
    "a teardown and its reason": (trx(result("a", "Passed"), warnings=TEARDOWN), (2, 1, 0)),
    "two teardowns": (trx(result("a", "Passed"), warnings=TEARDOWN, error=TEARDOWN[0] + "2"), (3, 2, 0)),
    "a harmless warning": (trx(result("a", "Passed"), warnings=["Failed to find a data collector"]), PASSED),
    "a name that speaks of a teardown": (
        trx(result("a", "NotExecuted"), warnings=["[xUnit.net 00:00:00.1]   Valve.TeardownOnFailure [SKIP]"]),
        NO_DEMAND,
    ),
    "a set-up that only a warning shows": (
        trx(result("a", "NotExecuted"), warnings=["SetUp failed for test fixture Valve"]),
        (1, 1, 1),
    ),
    "a set-up in each of two classes": (
        trx(*(result(name, "Failed", NO_RIG, test) for name in "abc" for test in "12"), failed=6),
        (2, 2, 4),
    ),
    "a pass": (trx(result("a", "Passed")), PASSED),
    **{word: (trx(result("a", word)), FAILED) for word in ("Failed", "Error", "Timeout", "Aborted", "NotRunnable")},
    **{word: (trx(result("a", word)), NO_DEMAND) for word in ("NotExecuted", "Inconclusive", "Pending", "Completed")},
    "no outcome": (trx("<UnitTestResult testName='a'/>"), FAILED),
    "a skip that failed": (trx(result("a", "NotExecuted", message("Test failed: stuck"))), FAILED),
    "a skip with a reason": (trx(result("a", "NotExecuted", message("No rig"))), NO_DEMAND),
    "one name in two classes": (trx(result("a", "Passed"), result("a", "Passed", test="2")), (2, 0, 0)),
    "a retry": (trx(result("a", "Failed"), result("a", "Passed")), FAILED),
    "rows of data": (trx(result("a", "Failed", rows("Passed", "Failed")), total=3, passed=1, failed=2), (2, 1, 0)),
    "rows counted as one": (trx(result("a", "Passed", rows("Passed", "Passed")), total=1, passed=1), (2, 0, 0)),
    "a parent that fails alone": (trx(result("a", "Failed", rows("Passed"))), (2, 1, 0)),
    "a run that failed": (trx(result("a", "Passed"), outcome="Failed"), (2, 1, 0)),
    "a crash after a failure": (trx(result("a", "Failed"), outcome="Failed", error=CRASH), (2, 2, 0)),
    "a failure told twice": (trx(result("a", "Failed"), outcome="Failed", error="Valve.a [FAIL]"), FAILED),
    "more passes than counted": (trx(result("a", "Passed"), result("b", "Passed"), passed=1), (1, 0, 1)),
    "none ran": (trx(total=0, executed=0, passed=0), (0, 0, 0)),
}


@pytest.mark.parametrize("run", TRX)
def test_trx(tmp_path, run):
    assert count(tmp_path, "r.trx", TRX[run][0]) == TRX[run][1]


def test_trx_names_hold_the_class_once(tmp_path):
    text = trx(result("Plant.Valve.Opens", "Failed"), result("Primes", "Failed", test="2"))
    found = ledger(tmp_path, {"r.xml": text}, false_alarms=[{"test": "Plant.Valve.Opens"}])
    assert found["campaigns"][0]["failed_tests"] == ["Plant.Valve::Opens", "Plant.Pump::Primes"]
    assert totals(found) == (2, 1, 0)


def case(name, result, inner="", **more):
    return element("test-case", inner, name=name, fullname=f"Valve.{name}", classname="Valve", result=result, **more)


def nunit(*cases, run=None, **fixture):
    return element("test-run", element("test-suite", "".join(cases), fullname="Valve", **fixture), **(run or {}))


CAUGHT = element("assertions", element("assertion", result="Failed"))
NEVER_RAN = [case(name, "Failed", site="Parent") for name in "abc"]


def inner_suite(site, *cases):
    return element("test-suite", "".join(cases), result="Failed", site=site)


NUNIT = {
    "a set-up of three tests": (nunit(*NEVER_RAN, result="Failed", site="SetUp", run={"failed": 3}), (1, 1, 2)),
    "a set-up of several suites": (
        nunit(*(inner_suite("Parent", each) for each in NEVER_RAN), result="Failed", site="SetUp"),
        (1, 1, 2),
    ),
    "three set-ups": (nunit(*(inner_suite("SetUp", each) for each in NEVER_RAN), result="Failed"), (3, 3, 0)),
    "a set-up and a teardown": (nunit(*NEVER_RAN, result="Failed", site="TearDown"), (2, 2, 2)),
    "a set-up that runs for each test": (
        nunit(*(case(name, "Failed", site="SetUp") for name in "ab"), result="Failed", site="Child"),
        (2, 2, 0),
    ),
    "a pass": (nunit(case("a", "Passed")), PASSED),
    "a failure": (nunit(case("a", "Failed"), result="Failed", site="Child", run={"result": "Failed"}), FAILED),
    **{word: (nunit(case("a", word)), NO_DEMAND) for word in ("Skipped", "Inconclusive", "Warning")},
    "an invalid test": (nunit(case("a", "Skipped", label="Invalid")), FAILED),
    "a failed assertion that was caught": (nunit(case("a", "Passed", CAUGHT)), FAILED),
    "a skip that failed": (nunit(case("a", "Skipped", "<reason><message>Known failure</message></reason>")), FAILED),
    "a set-up": (nunit(case("a", "Failed", site="Parent"), result="Failed", site="SetUp"), FAILED),
    "a teardown": (nunit(case("a", "Passed"), result="Failed", site="TearDown", run={"result": "Failed"}), (2, 1, 0)),
    "a teardown after a failure": (nunit(case("a", "Failed"), result="Failed", site="TearDown"), (2, 2, 0)),
    "an assembly that does not load": (nunit(runstate="NotRunnable", run={"total": 0}), FAILED),
    "more passes than counted": (nunit(case("a", "Passed"), case("b", "Passed"), run={"passed": 1}), (1, 0, 1)),
    "none ran": (nunit(run={"total": 0}), (0, 0, 0)),
}


@pytest.mark.parametrize("run", NUNIT)
def test_nunit(tmp_path, run):
    assert count(tmp_path, "r.xml", NUNIT[run][0]) == NUNIT[run][1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (trx(result("a", "Amber")), "the outcome 'Amber' is not one of TRX's"),
        (trx(result("a", "Passed"), timeout=1), "the header counts 1 failures"),
        (trx(result("a", "Passed"), notRunnable=1), "the header counts 1 failures"),
        (trx(result("a", "Failed"), failed=1, disconnected=1), "the header counts 2 failures"),
        (trx(total=4), "announces 4 tests and holds none"),
        (trx(), "holds no test"),
        (trx(result("a", "Passed"))[:-20], "cut off"),
        (nunit("<test-case name='a' runstate='Runnable'/>"), "a list of tests"),
        (nunit(case("a", "Amber")), "the result 'Amber' is not one of NUnit 3's"),
        (nunit(case("a", "Passed"), run={"failed": 1}), "the header counts 1 failures"),
        ("<test-run/>", "holds no test"),
    ],
)
def test_refusals(tmp_path, content, words):
    assert words in refused(count, tmp_path, "r.xml", content)
