"""TRX, the results of `dotnet test` and Visual Studio."""

import re
from dataclasses import dataclass

from assure.common.text import quoted, tidy
from assure.evidence.readers import never_ran, unsupported
from assure.evidence.readers.records import FAIL, PASS, SKIP, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import says_failed
from assure.evidence.readers.testcases import (
    TestCase,
    check_failures,
    check_totals,
    number_of,
    refuse_if_silent,
    report,
)
from assure.evidence.readers.xml_stream import XmlReader, root_of

NAME = "TRX"
EXTENSIONS = ("trx",)
HOLDS_EXPOSURE = False
_OUTCOMES = {
    "passed": PASS,
    **dict.fromkeys(["failed", "error", "timeout", "aborted", "disconnected", "notrunnable"], FAIL),
    # None of these says that the test passed.
    **dict.fromkeys(["notexecuted", "inconclusive", "pending", "inprogress"], SKIP),
    **dict.fromkeys(["warning", "completed", "passedbutrunaborted"], SKIP),
}
_FAILURE_COUNTERS = ("failed", "error", "timeout", "aborted", "notRunnable", "disconnected")
# The test that was running then leaves no result.
_CRASH = re.compile(r"(?i)run was aborted|process crashed|run timeout")
# A failed clean-up may leave its tests as passes, so that only a message of the run shows it.
_CLEAN_UP = r"(?:clean|tear)[ -]?(?:up|down)"
_FAILED_CLEAN_UP = re.compile(
    rf"(?i){_CLEAN_UP}.{{0,500}}?(?:fail|\bthrew\b|exception|\berror\b|timed out)"
    rf"|(?:error|exception|failure|failed)\b.{{0,40}}\b(?:in|during|calling) .{{0,40}}{_CLEAN_UP}"
)
# NUnit's adapter writes this heading, and then the reason as a message of its own.
_FAILED_FIXTURE = re.compile(r"(?i)\s*(?:(?P<set_up>setup)|teardown) failed for test fixture")
# xUnit.net repeats the name of each test that did not pass, and a name may hold any word.
_ECHOED_RESULT = re.compile(r"\[xUnit\.net [^\]]*\].*\[(?:FAIL|SKIP)\]")


@dataclass
class _Result:
    case: TestCase
    test_id: str
    # Where its inner results start in the parser's list.
    first: int
    message: str = ""


def recognises(source: Source) -> bool:
    return root_of(source) == "testrun"


def read(source: Source, settings: Settings, sink: Sink) -> None:
    _Parser(source, sink).parse()


class _Parser(XmlReader):
    ROOTS = ("testrun",)

    def __init__(self, source: Source, sink: Sink) -> None:
        super().__init__(source)
        self.sink = sink
        self.begin_run()

    def begin_run(self) -> None:
        # They are held, since the classes that tell their names apart may be defined after them.
        self.results: list[_Result] = []
        self.open: list[_Result] = []
        self.classes: dict[str, str] = {}
        self.test_id = self.run_outcome = ""
        self.counters: dict[str, str] = {}
        self.summary_line = self.shown_failures = self.parents = self.outermost_passes = 0
        self.message_level = ""
        self.failed_clean_ups = 0
        self.crashed = self.set_up_failed = self.awaits_reason = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = self.enter(tag)
        outer = self.tags[-2] if len(self.tags) > 1 else ""
        if outer in ("results", "innerresults"):
            self.start_result(attributes)
        elif outer == "testdefinitions":
            self.test_id = attributes.get("id", "")
        elif tag == "testmethod":
            # Older files add the assembly and its version after a comma.
            self.classes[self.test_id] = tidy(attributes.get("className", "").partition(", ")[0])
        elif tag == "resultsummary":
            self.run_outcome, self.summary_line = attributes.get("outcome", "").lower(), self.line
        elif tag == "counters" and outer == "resultsummary":
            self.counters = attributes
        elif tag == "runinfo":
            self.message_level = attributes.get("outcome", "Error").lower()
        elif (outer, tag) in [("runinfo", "text"), ("errorinfo", "message")]:
            self.keep_text()
        elif tag in ("failedtests", "successfultests"):
            raise self.error(unsupported.CPPUNIT)

    def start_result(self, attributes: dict[str, str]) -> None:
        # Error is the format's default, which is why it may be left out.
        word = attributes.get("outcome", "Error")
        if word.lower() not in _OUTCOMES:
            raise self.error(f"the outcome {quoted(word)} is not one of TRX's. Have the tool write the file again.")
        case = TestCase("", tidy(attributes.get("testName", "")), _OUTCOMES[word.lower()], self.line)
        self.outermost_passes += case.outcome is PASS and not self.open
        self.open.append(_Result(case, attributes.get("testId", ""), len(self.results)))

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        outer = self.tags[-1] if self.tags else ""
        if not self.tags:
            self.end_run()
        elif outer in ("results", "innerresults"):
            self.end_result(self.open.pop())
        elif (outer, tag) == ("runinfo", "text"):
            self.read_run_message(self.kept_text())
        elif (outer, tag) == ("errorinfo", "message"):
            message = self.kept_text()
            if self.open and self.open[-1].case.outcome is SKIP and says_failed(message):
                self.open[-1].case.outcome = FAIL
            if self.open and self.open[-1].case.outcome is FAIL:
                self.open[-1].message = message[:1000]

    def read_run_message(self, text: str) -> None:
        is_error = _OUTCOMES.get(self.message_level) is FAIL
        if not (is_error or self.message_level == "warning") or _ECHOED_RESULT.fullmatch(text.strip()):
            return
        fixture = _FAILED_FIXTURE.match(text)
        is_reason = self.awaits_reason and not fixture
        self.awaits_reason = bool(fixture)
        if is_error and _CRASH.search(text):
            self.crashed = True
        elif fixture and fixture["set_up"]:
            self.set_up_failed = True
        elif _FAILED_CLEAN_UP.search(text) and not is_reason:
            self.failed_clean_ups += 1

    def end_result(self, result: _Result) -> None:
        """The rows of a data-driven test count, and the test itself only if it fails when no row does."""
        inner = [each.case for each in self.results[result.first :]]
        self.shown_failures += result.case.outcome is FAIL
        if not inner or (result.case.outcome is FAIL and not number_of(inner, FAIL)):
            self.results.append(result)
        else:
            self.parents += 1

    def end_run(self) -> None:
        for result in self.results:
            group = result.case.group = self.classes.get(result.test_id, "")
            result.case.name = result.case.name.removeprefix(f"{group}.")
            result.case.stopped_by = never_ran.cause_in(result.message, group)
        cases = [result.case for result in self.results]
        self.check_counters(cases)
        never_ran.count_each_cause_once(cases)
        cases += [TestCase("", "", FAIL, self.summary_line) for _ in range(self.failed_clean_ups)]
        run_failed = self.set_up_failed or _OUTCOMES.get(self.run_outcome) is FAIL
        if self.crashed or (run_failed and not number_of(cases, FAIL)):
            cases.append(TestCase("", "", FAIL, self.summary_line))
        remedy = "Run the tests with `dotnet test --logger trx`."
        refuse_if_silent(self.source, cases, says_none_ran=self.count("executed") == 0, remedy=remedy)
        report(self.source, cases, self.sink)
        self.begin_run()

    def count(self, key: str) -> int | None:
        return self.total(self.counters, key, self.summary_line)

    def check_counters(self, cases: list[TestCase]) -> None:
        failures = sum(self.count(key) or 0 for key in _FAILURE_COUNTERS)
        check_failures(self.source, self.summary_line, failures, self.shown_failures)
        passed = self.count("passed")
        # Some versions count a data-driven test once, whatever its rows.
        if self.parents and passed == self.outermost_passes:
            passed = None
        tests = (self.count("total") or 0) - self.parents
        check_totals(self.source, self.summary_line, cases, self.sink, passed=passed, tests=max(tests, 0))
