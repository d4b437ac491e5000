"""NUnit 3's test results, which NUnit 4 and Unity's engine write too."""

from dataclasses import dataclass

from assure.common.text import quoted, tidy
from assure.evidence.readers import never_ran
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import is_known_fault, is_no, mark_meaning, says_failed, status_meaning, worse
from assure.evidence.readers.testcases import (
    TestCase,
    check_failures,
    check_totals,
    number_of,
    refuse_if_silent,
    report,
)
from assure.evidence.readers.xml_stream import XmlReader, root_of

NAME = "NUnit 3"
EXTENSIONS = ()
HOLDS_EXPOSURE = False
_SUITES = ("test-run", "test-suite")
_ITEMS = (*_SUITES, "test-case")
# A warning is a check that was not met, so it is no pass.
_RESULTS = {"passed": PASS, "failed": FAIL, "skipped": SKIP, "inconclusive": SKIP, "warning": SKIP}


@dataclass
class _Item:
    """The run, a suite or a test case."""

    attributes: dict[str, str]
    line: int
    # Where its test cases start in the parser's list.
    first: int
    outcome: Outcome


def recognises(source: Source) -> bool:
    return root_of(source) in _SUITES


def read(source: Source, settings: Settings, sink: Sink) -> None:
    _Parser(source, sink).parse()


class _Parser(XmlReader):
    ROOTS = _SUITES

    def __init__(self, source: Source, sink: Sink) -> None:
        super().__init__(source)
        self.sink = sink
        self.cases: list[TestCase] = []
        self.items: list[_Item] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = self.enter(tag)
        if tag in _ITEMS:
            self.items.append(_Item(attributes, self.line, len(self.cases), self.outcome_of(tag, attributes)))
        elif self.shows_failure(tag, attributes):
            self.items[-1].outcome = FAIL
        elif self.tags[-3:] == ["test-case", "reason", "message"]:
            self.keep_text()

    def outcome_of(self, tag: str, attributes: dict[str, str]) -> Outcome:
        # A suite's result may carry its label, as in Failed(Child).
        result = attributes.get("result", "").partition("(")[0].partition(":")[0].lower()
        if tag == "test-case" and not result:
            raise self.error("this is a list of tests, and none of them ran. Run them without --explore.")
        if tag == "test-case" and result not in _RESULTS:
            cause = f"the result {quoted(attributes['result'])} is not one of NUnit 3's"
            raise self.error(f"{cause}. Have the runner write the format nunit3.")
        outcome, label = _RESULTS.get(result, PASS), attributes.get("label", "")
        if label == "Invalid" or status_meaning(label) is FAIL or attributes.get("runstate") == "NotRunnable":
            return FAIL
        for key, value in attributes.items():
            outcome = worse(outcome, mark_meaning(key, value))
        return outcome

    def shows_failure(self, tag: str, attributes: dict[str, str]) -> bool:
        item = self.items[-1]
        if tag == "assertion":
            return attributes.get("result") in ("Failed", "Error")
        if tag == "property":
            name, value = attributes.get("name", ""), attributes.get("value", "")
            is_marked = is_known_fault(value) if name == "Category" else is_known_fault(name) and not is_no(value)
            return is_marked and item.outcome is PASS
        # Some writers give a test that did not run a <failure> too, for its reason.
        return tag == "failure" and self.tags[-2] in _ITEMS and item.outcome is PASS

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        if tag == "test-case":
            self.add(self.items.pop())
        elif tag in _SUITES:
            self.end_suite(self.items.pop())
        elif tag == "message" and self.tags[-2:] == ["test-case", "reason"] and says_failed(self.kept_text()):
            self.items[-1].outcome = FAIL

    def add(self, item: _Item) -> None:
        name = tidy(item.attributes.get("fullname") or item.attributes.get("name", ""))
        group = item.attributes.get("classname", "")
        if not name.startswith(f"{group}."):
            group = group if "fullname" not in item.attributes else ""
        case = TestCase(group, name.removeprefix(f"{group}."), item.outcome, item.line)
        if item.attributes.get("site") == "Parent":
            case.stopped_by = self.failed_set_up()
        self.cases.append(case)

    def failed_set_up(self) -> str:
        """Identify the open suite whose failure NUnit has copied to everything in it, with the site Parent."""
        for depth, suite in reversed(list(enumerate(self.items))):
            if suite.attributes.get("site") != "Parent":
                return f"the suite at depth {depth} from test {suite.first}" if suite.outcome is FAIL else ""
        return ""

    def end_suite(self, suite: _Item) -> None:
        cases = self.cases[suite.first :]
        shown = number_of(cases, FAIL)
        check_failures(self.source, suite.line, self.count(suite, "failed") or 0, shown)
        if not self.items:
            passed, tests = self.count(suite, "passed"), self.count(suite, "total")
            if passed is None and tests is not None:
                passed = tests - sum(self.count(suite, key) or 0 for key in ("failed", "skipped", "inconclusive"))
            check_totals(self.source, suite.line, cases, self.sink, passed=passed, tests=tests or 0)
        # A failed teardown leaves its tests as they were, so it is a failure of its own.
        if suite.outcome is FAIL and (not shown or suite.attributes.get("site") == "TearDown"):
            self.add(suite)
        if not self.items:
            remedy = "Give the results of a run."
            refuse_if_silent(self.source, self.cases, says_none_ran=self.count(suite, "total") == 0, remedy=remedy)
            never_ran.count_each_cause_once(self.cases)
            report(self.source, self.cases, self.sink)
            self.cases = []

    def count(self, suite: _Item, key: str) -> int | None:
        return self.total(suite.attributes, key, suite.line)
