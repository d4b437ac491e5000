"""Robot Framework's output.xml."""

import re
from dataclasses import dataclass

from assure.common.text import quoted, tidy
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.testcases import Case, check_failures, check_totals, number_of, refuse_if_silent, report
from assure.evidence.readers.words import is_known_fault, says_failed, worse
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
        self.cases: list[Case] = []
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
            if self.items[-1].tag == "test":
                self.keep_text()
        elif tag == "tag" and self.items and self.items[-1].tag == "test":
            self.keep_text()
        elif self.tags[1:] == ["statistics", "total", "stat"]:
            # Before Robot Framework 4, a total of the critical tests comes first.
            self.totals, self.totals_line = attributes, self.line

    @staticmethod
    def is_item(tag: str, outer: list[str]) -> bool:
        return (tag in _STEPS or tag in ("suite", "test")) and outer[1:2] != ["statistics"]

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        if tag == "robot" and not self.tags:
            self.end_run()
        elif self.is_item(tag, self.tags):
            item = self.items.pop()
            {"suite": self.end_suite, "test": self.end_test}.get(tag, self.end_step)(item)
        elif self.items and self.items[-1].tag == "test":
            if tag == "status":
                self.items[-1].message = self.kept_text()
            elif tag == "tag" and is_known_fault(self.kept_text()[:100]):
                self.items[-1].imposed = FAIL

    def end_step(self, step: _Item) -> None:
        self.check_not_dry(step)
        if not self.items:
            return
        outer = self.items[-1]
        outer.failed_a_step |= step.status == "FAIL"
        if outer.tag == "suite" and step.kind == "TEARDOWN":
            outer.imposed = {"FAIL": FAIL, "SKIP": SKIP}.get(step.status, PASS)
        if step.status in _NOT_RUN:
            outer.left_out_its_first |= step.tag == "kw" and not outer.ran_a_step
        elif step.kind != "SETUP" and step.tag != "variable" and step.name not in _RUN_WHEN_DRY:
            outer.ran_a_step = True

    def check_not_dry(self, item: _Item) -> None:
        """In a real run, a keyword is left out only after a step that ends the rest."""
        if item.status == "PASS" and item.left_out_its_first and not item.message:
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
        else:
            outcome = worse(outcome, test.imposed)
        self.cases.append(Case(self.suite_path(), test.name, outcome, test.line))

    def suite_path(self) -> str:
        return ".".join(item.name for item in self.items if item.tag == "suite")

    def end_suite(self, suite: _Item) -> None:
        cases = self.cases[suite.first :]
        for case in cases:
            if case.outcome is PASS:
                case.outcome = suite.imposed
        if suite.failed_a_step and not number_of(cases, FAIL):
            self.cases.append(Case(self.suite_path(), suite.name, FAIL, suite.line))

    def end_run(self) -> None:
        passed, failed, skipped = (self.total(self.totals, key, self.totals_line) for key in ("pass", "fail", "skip"))
        tests = (passed or 0) + (failed or 0) + (skipped or 0)
        check_failures(self.source, self.totals_line, failed or 0, number_of(self.cases, FAIL))
        check_totals(self.source, self.totals_line, self.cases, self.sink, passed=passed, tests=tests)
        remedy = "Give the output.xml of a run."
        refuse_if_silent(self.source, self.cases, says_none_ran=passed == 0, remedy=remedy)
        report(self.source, self.cases, self.sink)
        self.cases, self.totals = [], {}
