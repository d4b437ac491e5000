"""Robot Framework's output.xml."""

import re
from dataclasses import dataclass, field

from assure.common.text import quoted, tidy
from assure.evidence.readers import never_ran
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import is_known_fault, says_failed, worse
from assure.evidence.readers.testcases import (
    TestCase,
    check_failures,
    check_totals,
    number_of,
    refuse_if_silent,
    report,
)
from assure.evidence.readers.xml_stream import XmlReader, root_of

NAME = "Robot Framework's output"
EXTENSIONS = ()
HOLDS_EXPOSURE = False
_STATUSES = {"PASS": PASS, "FAIL": FAIL, "SKIP": SKIP, "NOT RUN": SKIP, "NOT_RUN": SKIP}
_NOT_RUN = ("NOT RUN", "NOT_RUN")
_STEPS = ("kw", "for", "while", "iter", "if", "try", "branch", "group", "variable", "return", "break", "continue")
# What is left of an earlier attempt: after `rebot --merge`, or with the listener RetryFailed.
_FAILED_BEFORE = re.compile(r"Old status:(</span>)?\s*(<span[^>]*>)?FAIL|\[RETRY\]|Original failure:")
# The few keywords that a dry run does execute.
_RUN_WHEN_DRY = ("Import Library", "Import Resource", "Set Library Search Order", "Set Tags", "Remove Tags")
# A dry run passes these with nothing in them, if a variable names the keyword that they would run.
_RUNS_ANOTHER = re.compile(r"(BuiltIn\.)?(Run Keywords?\b|Repeat Keyword$|Wait Until Keyword Succeeds$)")
# These take a condition, and then a keyword. A real run leaves them empty if the condition is not met.
_CONDITIONAL = ("Run Keyword If", "Run Keyword Unless", "Run Keyword And Return If")
_VARIABLE = re.compile(r"[$@&%]\{")
_NO_WORK = ("variable", "return", "break", "continue")


@dataclass
class _Item:
    """A suite, a test or a step."""

    tag: str
    name: str
    kind: str
    line: int
    # Where its tests start in the parser's list.
    first: int
    status: str = ""
    message: str = ""
    # Whether a step directly within it has run, has failed, and was left out before any had run.
    ran_a_step: bool = False
    failed_a_step: bool = False
    left_out_its_first: bool = False
    # What a suite's teardown makes of its tests, or a tag of its test.
    imposed: Outcome = PASS
    has_steps: bool = False
    # Whether a step at any depth within it did something that a dry run does not do.
    did_work: bool = False
    # Only those of a conditional keyword are kept.
    arguments: list[str] = field(default_factory=list)

    def failed_before_skip(self) -> bool:
        return self.status == "SKIP" and (self.failed_a_step or says_failed(self.message))

    def shows_work(self) -> bool:
        """Whether this step, or one within it, did something that a dry run does not do."""
        if self.did_work or self.status in _NOT_RUN:
            return self.did_work
        if self.has_steps:
            # A dry run enters every branch, so an IF that entered none has tested its conditions.
            return self.tag == "if" and not self.ran_a_step
        # Its message says so if `--removekeywords` has emptied it.
        if _RUNS_ANOTHER.match(self.name) and not self.message:
            return len(self.arguments) > 1 and not _VARIABLE.search(self.arguments[1])
        return self.tag not in _NO_WORK and self.name not in _RUN_WHEN_DRY


def recognises(source: Source) -> bool:
    return root_of(source) == "robot"


def read(source: Source, settings: Settings, sink: Sink) -> None:
    parser = _Parser(source, sink)
    parser.parse()


class _Parser(XmlReader):
    ROOTS = ("robot",)

    def __init__(self, source: Source, sink: Sink) -> None:
        super().__init__(source)
        self.sink = sink
        # They are held, since a suite's teardown comes after its tests and can fail them.
        self.cases: list[TestCase] = []
        self.items: list[_Item] = []
        self.totals: dict[str, str] = {}
        self.totals_line = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = self.enter(tag)
        if self.is_item(tag, self.tags[:-1]):
            kind = attributes.get("type", "").upper()
            self.items.append(_Item(tag, tidy(attributes.get("name", "")), kind, self.line, len(self.cases)))
        elif tag == "status" and self.items:
            self.items[-1].status = attributes.get("status", "")
            self.keep_text()
        elif self.is_test_tag(tag) or self.is_conditional_argument(tag):
            self.keep_text()
        elif self.tags[1:] == ["statistics", "total", "stat"]:
            # Before Robot Framework 4, a total of the critical tests comes first.
            self.totals, self.totals_line = attributes, self.line

    @staticmethod
    def is_item(tag: str, outer: list[str]) -> bool:
        return (tag in _STEPS or tag in ("suite", "test")) and outer[1:2] != ["statistics"]

    def is_test_tag(self, tag: str) -> bool:
        return tag == "tag" and bool(self.items) and self.items[-1].tag == "test"

    def is_conditional_argument(self, tag: str) -> bool:
        return tag == "arg" and bool(self.items) and self.items[-1].name in _CONDITIONAL

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        if tag == "robot" and not self.tags:
            self.end_run()
        elif self.is_item(tag, self.tags):
            item = self.items.pop()
            {"suite": self.end_suite, "test": self.end_test}.get(tag, self.end_step)(item)
        elif tag == "status" and self.items:
            self.items[-1].message = self.kept_text()
        elif self.is_conditional_argument(tag):
            self.items[-1].arguments.append(self.kept_text())
        elif self.is_test_tag(tag) and is_known_fault(self.kept_text()[:100]):
            self.items[-1].imposed = FAIL

    def end_step(self, step: _Item) -> None:
        self.check_not_dry(step)
        if not self.items:
            return
        outer = self.items[-1]
        failed = step.status == "FAIL" or (outer.tag == "suite" and step.failed_before_skip())
        outer.has_steps = True
        outer.did_work = outer.did_work or step.shows_work()
        outer.failed_a_step |= failed
        if outer.tag == "suite" and step.kind == "TEARDOWN":
            outer.imposed = FAIL if failed else SKIP if step.status == "SKIP" else PASS
        if step.status in _NOT_RUN:
            outer.left_out_its_first |= step.tag == "kw" and not outer.ran_a_step
        elif step.kind != "SETUP" and step.tag != "variable" and step.name not in _RUN_WHEN_DRY:
            outer.ran_a_step = True

    def check_not_dry(self, item: _Item) -> None:
        """In a real run, a keyword is left out only after a step that ends the rest."""
        is_explained = item.tag == "test" and item.message
        if item.status == "PASS" and item.left_out_its_first and not is_explained:
            raise self.source.error(
                item.line, "this is a dry run: it passes keywords that did not run. Run the tests without --dryrun."
            )

    def end_test(self, test: _Item) -> None:
        self.check_not_dry(test)
        if test.status not in _STATUSES:
            cause = f"the status {quoted(test.status)} is not known" if test.status else "the test has no status"
            raise self.source.error(test.line, f"{cause}. Have Robot Framework write the file again.")
        outcome = _STATUSES[test.status]
        if _FAILED_BEFORE.search(test.message):
            outcome = FAIL
        elif outcome is SKIP:
            outcome = FAIL if test.failed_a_step or says_failed(test.message) else SKIP
        elif outcome is PASS and test.has_steps and not test.did_work:
            outcome = worse(SKIP, test.imposed)
        else:
            outcome = worse(outcome, test.imposed)
        case = TestCase(self.suite_path(), test.name, outcome, test.line)
        if not test.has_steps:
            case.stopped_by = never_ran.cause_in(test.message, self.suite_with_failed_set_up() or case.group)
        self.cases.append(case)

    def suite_with_failed_set_up(self) -> str:
        """Identify the outermost open suite that has a failed step. Its teardown is still to come."""
        return next((f"the suite from test {suite.first}" for suite in self.items if suite.failed_a_step), "")

    def suite_path(self) -> str:
        return ".".join(item.name for item in self.items if item.tag == "suite")

    def end_suite(self, suite: _Item) -> None:
        cases = self.cases[suite.first :]
        for case in cases:
            if case.outcome is PASS:
                case.outcome = suite.imposed
        if suite.failed_a_step and not never_ran.shows_a_failure(cases):
            self.cases.append(TestCase(self.suite_path(), suite.name, FAIL, suite.line))

    def end_run(self) -> None:
        passed, failed, skipped = (self.total(self.totals, key, self.totals_line) for key in ("pass", "fail", "skip"))
        tests = (passed or 0) + (failed or 0) + (skipped or 0)
        check_failures(self.source, self.totals_line, failed or 0, number_of(self.cases, FAIL))
        check_totals(self.source, self.totals_line, self.cases, self.sink, passed=passed, tests=tests)
        remedy = "Give the output.xml of a run."
        refuse_if_silent(self.source, self.cases, says_none_ran=passed == 0, remedy=remedy)
        never_ran.count_each_cause_once(self.cases)
        report(self.source, self.cases, self.sink)
        self.cases, self.totals = [], {}
