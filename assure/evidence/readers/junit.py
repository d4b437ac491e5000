"""JUnit XML, as real tools write it."""

import re
from dataclasses import dataclass
from functools import lru_cache
from unicodedata import normalize

from assure.common.garbage_collection import garbage_collection_paused
from assure.common.text import one_line, quoted, tidy
from assure.evidence.readers import fixtures, never_ran, unsupported
from assure.evidence.readers.junit_outcomes import FAILURE_TAGS, TEXT_TAGS, OutcomeSigns, is_harmless, states_failure
from assure.evidence.readers.junit_repeats import leaves, without_retries, without_skipped_attempts
from assure.evidence.readers.records import FAIL, PASS, SKIP, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import is_set, squeezed
from assure.evidence.readers.testcases import (
    TestCase,
    check_failures,
    limit_passes,
    number_of,
    refuse_if_silent,
    report,
)
from assure.evidence.readers.xml_stream import MOST_DEPTH, XmlReader, plain_keys, root_of

NAME = "JUnit XML"
EXTENSIONS = ("xml",)
HOLDS_EXPOSURE = False
_SUITES = ("testsuite", "testsuites")
# Attributes of a test case that say nothing of its outcome.
_PLAIN = frozenset(["name", "classname", "class", "time", "timestamp", "file", "line", "assertions", "id"])
# What other formats call a test.
_OTHER_TESTS = ("test", "test-case", "test_case", "case", "testresult", "test-result", "scenario")
# A header's names for tests that did not run. It may count one test under several.
_NOT_RUN = ("skipped", "skips", "skip", "disabled", "ignored", "pending", "notrun", "notexecuted", "untested")
_UNDECIDED = ("inconc", "inconclusive", "todo", "todos", "blocked", "incomplete")
# Rarer totals, which are heeded only where they are plain numbers.
_PASSED = ("passed", "passes", "successes")
_OTHER_FAILURES = ("failure", "fail", "error", "timeouts", "aborted", "flaky", "xfail", "xfailed", "expectedfailures")
_TEXT_IN_A_SUITE = re.compile(r"(?i)<[\w:]{0,40}testsuites?\b[^<>]*>\s*[^<\s]")
_NODE_TOTAL = re.compile(r" (?:fail|cancelled) ([0-9]{1,18}) ")
_NODE_PASSES = re.compile(r" pass ([0-9]{1,18}) ")
# Maven Surefire writes TestNG's attempts in the same way, and lists the class path among its properties.
_TESTNG_JAR = re.compile(r"\btestng-[0-9][\w.-]{0,30}\.jar")
_NO_TIME = frozenset(["0", "0.0", "0.000"])
# A pass as most tools write it, with nothing in it that XML would have to decode.
_VALUE = r'"([^"<&\t\n]+)"'
_BARE_PASS = (
    rf"<testcase (?:classname={_VALUE} name={_VALUE}|name={_VALUE} classname={_VALUE}) time={_VALUE}"
    r"(?: ?/>|>[ \t\n]*</testcase>)[ \t\n]*"
)
_BARE_PASSES = re.compile(_BARE_PASS)
_RUN_OF_BARE_PASSES = re.compile("({0})((?:{0}){{8,}})".format(_BARE_PASS.replace("([", "(?:[")).encode())


@dataclass(slots=True)
class _Suite:
    name: str
    header: dict[str, str]
    line: int
    # Where its cases start in the parser's list.
    first: int
    # The suites directly in it, and the cases that those hold.
    inner_suites: int = 0
    inner_cases: int = 0
    # These are of this suite and those within it.
    cases: int = 0
    shown_failures: int = 0
    failed_skips: int = 0
    undecided_skips: int = 0


def recognises(source: Source) -> bool:
    return root_of(source) in _SUITES


@garbage_collection_paused()
def read(source: Source, settings: Settings, sink: Sink) -> None:
    parser = _Parser(source)
    parser.parse()
    refuse_if_silent(
        source,
        parser.cases,
        says_none_ran=all(parser.headers_say_none_ran or [not (parser.has_content or _has_loose_text(source))]),
        remedy="Have the tool write JUnit XML, with a <testcase> for each test.",
    )
    if parser.mismatches:
        sink.note("header-mismatch", parser.mismatches[0])
    cases = fixtures.without_second_failures(parser.cases, parser.failed_teardowns)
    if parser.is_from_testng:
        cases, retried = without_skipped_attempts(cases)
        for name in dict.fromkeys(f"{case.group}::{case.name}" for case in retried):
            sink.note("skipped-attempts", f"{source.name}: {quoted(name)}")
    report(source, fixtures.without_passed_fixtures(leaves(cases)), sink)


def _has_loose_text(source: Source) -> bool:
    return bool(_TEXT_IN_A_SUITE.search(source.opening()))


def _rare_total(header: dict[str, str], keys: tuple[str, ...]) -> int | None:
    stated = [header[key] for key in keys if key in header]
    return max((int(text) for text in stated if text.isdecimal() and len(text) < 19), default=None)


# Many cases share one group, so they share the work and the string too.
_group = lru_cache(maxsize=1000)(tidy)


class _Parser(XmlReader):
    ROOTS = _SUITES

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.cases: list[TestCase] = []
        self.failed_teardowns: list[TestCase] = []
        self.mismatches: list[str] = []
        self.suites: list[_Suite] = []
        # Each open test case, with where its children start in `cases`; and its signs, by depth, if it has any.
        self.open: list[tuple[TestCase, int]] = []
        self.signs: dict[int, OutcomeSigns] = {}
        self.failed_suites = self.failed_in_comments = 0
        self.unfinished: TestCase | None = None
        self.latest_attributes: dict[str, str] = {}
        self.has_content = self.has_run_marks = self.is_from_testng = False
        self.headers_say_none_ran: set[bool] = set()

    def feed(self, block: bytes) -> None:
        """A run of bare passes is read without the XML parser, which would take twice as long."""
        done = 0
        for run in _RUN_OF_BARE_PASSES.finditer(block):
            super().feed(block[done : run.start()])
            before, was_ready = len(self.cases), self.has_used_all()
            super().feed(run[1])
            done = run.end(1)
            # If the parser took the first for a test, the run stands in no comment or CDATA section.
            if was_ready and len(self.cases) == before + 1 and self.has_used_all() and not self.open:
                self.add_bare_passes(run[2].decode())
                super().feed(b"\n" * run[2].count(b"\n"))
                done = run.end()
        super().feed(block[done:])

    def add_bare_passes(self, text: str) -> None:
        found = _BARE_PASSES.findall(normalize("NFC", text))
        self.suites[-1].cases += len(found)
        self.cases += [
            TestCase(_group(group or later_group), (name or earlier_name).strip(), PASS, 0, time in _NO_TIME)
            for group, name, earlier_name, later_group, time in found
        ]

    def comment(self, text: str) -> None:
        self.is_from_testng |= "org.testng." in text
        # Node writes an empty suite as a pass, and a test with subtests as a suite. Only its totals show either.
        if len(self.tags) == 1 and (passes := _NODE_PASSES.fullmatch(text)):
            note = limit_passes(self.source, self.line, self.cases[self.suites[0].first :], int(passes[1]))
            self.mismatches += [note] if note else []
        if len(self.tags) == 1 and (total := _NODE_TOTAL.fullmatch(text)):
            self.failed_in_comments += int(total[1])
            if self.failed_in_comments > self.suites[0].shown_failures + self.failed_suites:
                raise self.error("this total counts a failure that no test case shows. Have the tool write TAP.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tags = self.tags
        if tag == "testcase" and 0 < len(tags) < MOST_DEPTH:
            tags.append(tag)
        elif (tag := self.enter(tag)) != "testcase":
            self.start_other(tag, attributes)
            return
        if "name" not in attributes:
            attributes = plain_keys(attributes)
        get, self.latest_attributes = attributes.get, attributes
        group = _group(get("classname") or get("class") or self.suites[-1].name)
        case = TestCase(group, tidy(get("name", "")), PASS, 0, get("time") in _NO_TIME)
        self.open.append((case, len(self.cases)))
        if not case.name:
            case.line = self.line
            self.unfinished = case if attributes.keys() == {"time"} else None
        if not _PLAIN.issuperset(attributes):
            for key, value in attributes.items():
                if key not in _PLAIN and not is_harmless(key, value):
                    self.own_signs().read_attribute(key, value)

    def own_signs(self) -> OutcomeSigns:
        """Return the signs of the outcome of the innermost open test case."""
        if len(self.open) not in self.signs:
            self.signs[len(self.open)] = OutcomeSigns()
        return self.signs[len(self.open)]

    def start_other(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _SUITES:
            if "check.sourceforge.net" in attributes.get("xmlns", ""):
                raise self.error(unsupported.LIBCHECK)
            for key, value in attributes.items():
                self.check_not_dry(key, value)
            attributes = plain_keys(attributes)
            self.has_run_marks |= not attributes.keys() <= {"tests", "name"}
            self.suites.append(_Suite(tidy(attributes.get("name", "")), attributes, self.line, len(self.cases)))
        elif self.open:
            signs = self.own_signs()
            signs.read_element(tag, attributes)
            if tag in TEXT_TAGS or signs.open_property is not None:
                self.keep_text()
        elif tag in FAILURE_TAGS:
            self.cases.append(TestCase("", self.suites[-1].name, FAIL, self.line))
            self.suites[-1].shown_failures += 1
        elif tag in _OTHER_TESTS and not {"properties", "system-out", "system-err"} & set(self.tags):
            raise self.error(
                f"<{one_line(tag)}> is no element of JUnit XML. Have the tool write each test as <testcase>."
            )
        elif tag == "property":
            self.check_not_dry(attributes.get("name", ""), attributes.get("value", ""))
            self.is_from_testng |= bool(_TESTNG_JAR.search(attributes.get("value", "")))
        elif tag != "properties":
            self.has_content = True

    def check_not_dry(self, name: str, value: str) -> None:
        if squeezed(name.rpartition(".")[2]) == "dryrun" and is_set(value):
            raise self.error("this is a dry run, so none of its tests ran. Run them in earnest.")

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        if tag == "testcase":
            case, first = self.open.pop()
            suite = self.suites[-1]
            suite.cases += 1
            if self.signs and (signs := self.signs.pop(len(self.open) + 1, None)):
                self.apply(signs, case, suite)
            # A case with cases within it counts only for a failure that none of them explains.
            if first == len(self.cases) or (case.outcome is FAIL and not number_of(self.cases[first:], FAIL)):
                self.cases.append(case)
        elif tag in _SUITES:
            self.end_suite(self.suites.pop())
        elif self.open and (tag in TEXT_TAGS or (tag == "property" and self.own_signs().open_property is not None)):
            self.own_signs().read_text(tag, self.kept_text())

    def apply(self, signs: OutcomeSigns, case: TestCase, suite: _Suite) -> None:
        if signs.doubt and signs.outcome is not FAIL:
            raise self.error(signs.doubt)
        case.outcome = signs.outcome
        suite.undecided_skips += signs.undecided and signs.written_as_skip
        if case.outcome is FAIL:
            if len(signs.messages) == 1:
                case.stopped_by = never_ran.cause_in(signs.messages[0], f"{case.group} from test {suite.first}")
            if fixtures.is_failed_teardown(signs.messages):
                self.failed_teardowns.append(case)
            suite.shown_failures += signs.failure_elements or not signs.written_as_skip
            suite.failed_skips += bool(signs.failure_elements) and signs.written_as_skip

    def end_suite(self, suite: _Suite) -> None:
        self.check_finished(suite)
        self.check_not_a_listing(suite)
        self.check_header(suite)
        self.check_rare_totals(suite)
        if self.suites:
            outer = self.suites[-1]
            outer.inner_suites += 1
            outer.inner_cases += suite.cases
            outer.cases += suite.cases
            outer.shown_failures += suite.shown_failures
            outer.failed_skips += suite.failed_skips
            outer.undecided_skips += suite.undecided_skips
            self.failed_suites += bool(suite.shown_failures)
        else:
            never_ran.count_each_cause_once(self.cases[suite.first :])

    def check_finished(self, suite: _Suite) -> None:
        """Refuse an interrupted run. pytest writes the test that it was running as a last, nameless pass."""
        last = self.cases[-1] if self.cases else None
        if last is None or last is not self.unfinished or last.outcome is not PASS:
            return
        if suite.name == "pytest" or any(case.name for case in self.cases[suite.first :]):
            raise self.source.error(last.line, "the run was interrupted in this test. Run it to the end.")

    def check_not_a_listing(self, suite: _Suite) -> None:
        """Refuse GoogleTest's list of tests, which says where each stands, but gives no time and no failures."""
        is_only_located = self.latest_attributes.keys() >= {"file", "line"} or suite.name == "AllTests"
        has_run_marks = self.has_run_marks or not {"time", "status"}.isdisjoint(self.latest_attributes)
        if is_only_located and "tests" in suite.header and suite.cases and not (has_run_marks or suite.shown_failures):
            raise self.source.error(
                suite.line,
                "this is a list of tests, and none of them ran. Run them, with no option such as --gtest_list_tests.",
            )

    def count(self, suite: _Suite, *keys: str) -> int:
        """Return the greatest of these counts in the header."""
        stated = [self.total(suite.header, key, suite.line) for key in keys]
        return max((count for count in stated if count is not None), default=0)

    def check_header(self, suite: _Suite) -> None:
        failures = max(self.count(suite, "failures", "failed"), 0) + max(self.count(suite, "errors"), 0)
        tests = self.total(suite.header, "tests", suite.line)
        if tests == suite.cases:
            self.check_skips_are_no_errors(suite, failures)
        check_failures(self.source, suite.line, max(failures, self.count(suite, "flakes")), suite.shown_failures)
        not_run, undecided = self.count(suite, *_NOT_RUN), self.count(suite, *_UNDECIDED)
        if tests is not None:
            self.headers_say_none_ran.add(tests <= max(not_run, 0) + undecided)
        if tests is None or tests < 0:
            tests = suite.cases
        if tests == suite.cases and not (not_run or undecided or failures):
            return
        # Node counts a suite within a suite as one test.
        counts_suites = (
            self.suites and suite.inner_suites and tests == suite.inner_suites + suite.cases - suite.inner_cases
        )
        if counts_suites and tests < suite.cases:
            self.mismatches.append(self.announces(suite, tests))
            return
        if tests < suite.cases:
            cases = self.cases[suite.first :]
            self.cases[suite.first :] = kept = without_retries(cases, suite.cases - tests)
            suite.cases -= len(cases) - len(kept)
        self.check_room(suite, tests, failures, not_run, undecided)

    def check_skips_are_no_errors(self, suite: _Suite, failures: int) -> None:
        """Name the cause where a suite holds all its tests, and its skips would explain the header's extra failures."""
        unexplained = failures - suite.shown_failures
        if 0 < unexplained <= number_of(self.cases[suite.first :], SKIP):
            raise self.source.error(
                suite.line,
                f"the header counts {failures} failures and errors, but the test cases show {suite.shown_failures}. "
                "No test case is missing, so the tool may have counted a skipped test as an error, and that skip "
                "may hide a failure. Run the skipped tests too, and have the tool write a new report.",
            )

    def check_rare_totals(self, suite: _Suite) -> None:
        if (passed := _rare_total(suite.header, _PASSED)) is not None:
            note = limit_passes(self.source, suite.line, self.cases[suite.first :], passed)
            self.mismatches += [note] if note else []
        if failures := _rare_total(suite.header, _OTHER_FAILURES):
            shown = max(suite.shown_failures, number_of(self.cases[suite.first :], FAIL))
            check_failures(self.source, suite.line, failures, shown)
        if states_failure(suite.header) and not number_of(self.cases[suite.first :], FAIL):
            self.cases.append(TestCase("", suite.name, FAIL, suite.line))
            suite.shown_failures += 1

    def check_room(self, suite: _Suite, tests: int, failures: int, not_run: int, undecided: int) -> None:
        cases = self.cases[suite.first :]
        # One test may stand under two heads: it may fail twice, or fail and be skipped.
        failed = min(failures, number_of(cases, FAIL))
        skipped = max(not_run - suite.failed_skips, min(not_run, 0))
        undecided = max(undecided - min(suite.undecided_skips, max(not_run, 0)), 0)
        room = tests - failed - skipped - undecided
        marked_skips = number_of(cases, SKIP)
        omits_skips = tests == suite.cases - marked_skips
        if omits_skips and skipped > 0:
            # Some tools leave skipped tests out of the total. Jest leaves out to-dos, which take no time.
            instant = sum(case.instant and case.outcome is PASS for case in cases)
            room += max(min(skipped, marked_skips) - instant, 0)
        if note := limit_passes(self.source, suite.line, cases, room):
            self.mismatches.append(note)
        elif tests != suite.cases and not omits_skips:
            self.mismatches.append(self.announces(suite, tests))

    def announces(self, suite: _Suite, tests: int) -> str:
        return f"{self.source.place(suite.line)} announces {tests:,} tests and holds {suite.cases:,}"
