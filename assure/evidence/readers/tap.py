"""The Test Anything Protocol, versions 12 to 14, and the Linux kernel's KTAP."""

import re
from dataclasses import dataclass, field

from assure.common.errors import InputError
from assure.common.text import tidy, uncoloured
from assure.evidence.readers.fixtures import is_passed_fixture
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Record, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import says_failed
from assure.evidence.readers.tap_plan import Plan

NAME = "TAP"
EXTENSIONS = ("tap", "ktap")
HOLDS_EXPOSURE = False
MOST_DEPTH = 100

# What may stand before a line of the kernel's log. First the time as the journal, syslog or dmesg writes it,
_STAMP = (
    r"(?:(?:\w{3} [ \d]\d [\d:.]{8,15}|\[ *\d+\.\d+\]) \S+ kernel: ?|\d{4}-\d\d-\d\dT\S+ (?:\S+ kernel: ?)?)?"
    # then the level, in the form of the console, of dmesg -x or of /dev/kmsg,
    r"(?:<\d>|kern +:\w+ *: |\d+,\d+,\d+,\S{1,40};)?"
    # and then [   1.234567][    T1], or a date in brackets.
    r"(?:\[(?:[ +]*\d+\.\d+(?: < *\d+\.\d+>)?|[\w :.+-]{0,30}\d\d:\d\d(?::\d\d[\w :.+-]{0,20})?)\]"
    r"(?:\[ *[TC]\d+\])? ?)?"
)
# Its results may start far down, after the messages of the boot.
_KERNEL_LOG = re.compile(r"(?:<\d>)?\[ *\d+\.\d{6}\].*Linux")
_STAMPED = re.compile(_STAMP)
_OPENING = re.compile(rf"(?m)^{_STAMP}(K?TAP version \d|1\.\.\d|(not )?ok(?![^ \n]))")
_VERSION = re.compile(r"K?TAP version \d+")
_PLAN = re.compile(r"1\.\.(\d{1,18})\s*(#.*)?")
_POINT = re.compile(r"(not\s+)?ok(?:\s+(\d{1,18}))?(?:\s+(?:[-–](?:\s+|$))?(.*))?")
# Not an escaped \#, nor a name such as List#todos. The kernel's own directives are in capitals.
_DIRECTIVE = re.compile(
    r"(?<!\\)#(?!(?i:(?<=\S#)(?:skip|todo)\w))\s*"
    r"((?i:skip|todo|x(?:fail|pass)(?:ed)?\b|flaky\b|(?:expected|known)[ _-]fail)|(?:TIMEOUT|ERROR|FAIL(?:ED)?)\b)"
)
_TIMING = re.compile(r"(?<!\\)#\s*time=.*")
# Stands in for an escaped backslash; no line holds one.
_BACKSLASH = "\n"
_TAP_IN_A_COMMENT = re.compile(r"(?:#\s*)+(?:K?TAP version \d+$|1\.\.\d|(?:not )?ok \d)")
_MISSPELT_FAILURE = re.compile(r"not ok|not$|(?i:not ok \d)")
# As Node, tape and Mocha write it, as the kernel does, and as Perl does.
_TOTAL_OF_FAILURES = re.compile(
    r"\s*#[# ]*((fail|cancelled) +[1-9]\d*\s*$|.{1,200} pass:\d+( \w+:\d+){0,9} (x?fail|xpass|error):[1-9]"
    r"|Looks like you failed [1-9])"
)
# Bats and Perl explain a failure in the comments that follow it, and quote whatever the test printed.
_EXPLANATION = re.compile(r"#\s+(\(in test file|\(from function|Failed test)")

# The outcome, the names from the outermost test inwards, and the line.
_Result = tuple[Outcome, tuple[str, ...], int]


@dataclass
class _Level:
    """The test points of one run or subtest."""

    indent: int
    plan: Plan = field(default_factory=Plan)
    results: list[_Result] = field(default_factory=list)
    # The results of a subtest that waits for its own test point.
    children: list[_Result] | None = None
    # A test point written as `ok 1 - name {`, before its subtest.
    opener: _Result | None = None
    # How many levels of subtests have ended within it.
    height: int = 0


def recognises(source: Source) -> bool:
    return bool(_OPENING.search(source.opening()) or _KERNEL_LOG.match(source.opening()))


def read(source: Source, settings: Settings, sink: Sink) -> None:
    run, failures, admitted_at = _Run(source), 0, 0
    for number, line in source.lines():
        line = _STAMPED.sub("", uncoloured(line), count=1)
        if not admitted_at and _TOTAL_OF_FAILURES.match(line):
            admitted_at = number
        run.read(number, line)
        # The diagnostic block below a result may still change it.
        if run.finished and run.diagnostic is None:
            last = run.finished.pop()
            failures += _report(source, run.finished, sink)
            run.finished.append(last)
    run.finish()
    failures += _report(source, run.finished, sink)
    if admitted_at and not failures:
        raise source.error(admitted_at, "this total counts a failure that no result shows. Have the tool write each.")


def _report(source: Source, results: list[_Result], sink: Sink) -> int:
    """Send the results to the sink and empty the list. Return how many of them failed."""
    failures = 0
    for outcome, names, line in results:
        if is_passed_fixture(outcome, names[-1]):
            continue
        name = " > ".join(filter(None, names)) if names[-1] else ""
        sink.take(Record.of_test(outcome, name, source.place(line), aliases=names[-1:]))
        failures += outcome is FAIL
    results.clear()
    return failures


class _Run:
    """One stream of TAP. `depth` is how many times "# " stands before its lines, as kselftest writes a subtest."""

    def __init__(self, source: Source, depth: int = 0) -> None:
        self.source, self.depth, self.line = source, depth, 1
        self.levels: list[_Level] = []
        self.finished: list[_Result] = []
        self.commented: _Run | None = None
        # Whether it has had a version line or a plan, and why it is incomplete, if it is in comments.
        self.announced = False
        self.fault: InputError | None = None
        self.last_outcome: Outcome | None = None
        self.explaining = False
        # The indentation of an open diagnostic block.
        self.diagnostic: int | None = None
        # The list that ends with the latest test point, if that is a pass with no subtests.
        self.ends_with_leaf: list[_Result] | None = None
        self.plans_none = False
        # The most levels that any of its runs has had.
        self.height = 0

    def read(self, number: int, line: str) -> None:
        self.line, text = number, line.strip()
        indent = len(line[: len(line) - len(line.lstrip())].expandtabs(4))
        if self.diagnostic is not None:
            if indent < self.diagnostic and _OPENING.match(text):
                self.refuse("a diagnostic block (---) has no end (...). Have the tool write the file again.")
                self.diagnostic = None
                self.read_line(text, indent)
            elif (text, indent) == ("...", self.diagnostic):
                self.diagnostic = None
            elif (text, indent) == ("type: 'suite'", self.diagnostic) and self.ends_with_leaf:
                # Node passes a suite that holds no test.
                self.ends_with_leaf[-1] = SKIP, *self.ends_with_leaf[-1][1:]
        elif text == "---" and self.last_outcome and indent > self.levels[-1].indent:
            self.diagnostic = indent
        elif text.startswith("#"):
            self.read_comment(text)
        elif text:
            self.read_line(text, indent)

    def finish(self) -> None:
        # An open block would hide the subtests below it.
        if self.diagnostic is not None:
            self.refuse("a diagnostic block (---) is cut off before its end (...). Copy the file again.")
        if not (self.levels or self.announced or self.depth):
            self.refuse("holds no TAP: neither a plan (1..N) nor a result. Have the tool write TAP to this file.")
        self.end_run()

    def end_run(self) -> None:
        # No test point follows these, so nothing vouches for their passes.
        self.finished += [result for result in self.take_commented(FAIL) if result[0] is FAIL]
        level = self.level_at(0)
        while len(self.levels) > 1:
            level = self.close_innermost()
        self.close(level)
        self.height = max(self.height, level.height + 1)
        self.finished += level.results + (level.children or [])
        self.levels.clear()
        self.last_outcome = None

    def refuse(self, message: str) -> None:
        """Refuse the file. For a subtest in comments only keep the error, since its parent may report the break."""
        error = self.source.error(self.line, message)
        if not self.depth:
            raise error
        self.fault = self.fault or error

    def too_deep(self) -> InputError:
        message = f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the subtests."
        return self.source.error(self.line, message)

    def note_subtest(self, level: _Level, height: int) -> None:
        """Hold the limit on nesting. Outer levels may not be open yet, since a parent's result follows its subtest."""
        level.height = max(level.height, height)
        if level.height >= MOST_DEPTH:
            raise self.too_deep()

    def read_comment(self, text: str) -> None:
        self.explaining |= self.last_outcome is FAIL and bool(_EXPLANATION.match(text))
        if self.explaining:
            return
        # After its last result, cmocka sums a group up in this form.
        is_unnumbered_failure = text.startswith("# not ok - ") and self.levels and self.levels[-1].plan.awaits_results
        if self.commented is None and (is_unnumbered_failure or _TAP_IN_A_COMMENT.match(text)):
            if self.depth >= MOST_DEPTH:
                raise self.too_deep()
            self.commented = _Run(self.source, self.depth + 1)
        if self.commented:
            self.commented.read(self.line, text.removeprefix("#").removeprefix(" "))

    def take_commented(self, parent: Outcome) -> list[_Result]:
        run, self.commented = self.commented, None
        if run is None:
            return []
        run.finish()
        if self.levels:
            self.note_subtest(self.levels[-1], run.height)
        failures = [result for result in run.finished if result[0] is FAIL]
        if not run.announced:
            return failures
        if run.fault and parent is PASS and not failures:
            if not self.depth:
                raise run.fault
            self.fault = self.fault or run.fault
        if run.plans_none and not run.finished and parent is PASS:
            return [(SKIP, ("",), self.line)]
        return run.finished

    def read_line(self, text: str, indent: int) -> None:
        """Read one line. TAP says that a line which is not TAP is to be ignored."""
        self.last_outcome = self.ends_with_leaf = None
        if point := _POINT.fullmatch(text):
            self.add_point(indent, point)
        elif text.lower().startswith("bail out!"):
            self.refuse("the run bailed out, so its results are incomplete. Run it to the end.")
        # A lone "not" may belong to the "ok" on the next line.
        elif _MISSPELT_FAILURE.match(text):
            self.refuse("a failure that is not valid TAP. Write `not ok NUMBER - name`.")
        elif plan := _PLAN.fullmatch(text):
            self.add_plan(indent, int(plan[1]))
        elif _VERSION.fullmatch(text):
            self.begin_run(indent)
        elif text == "}" and any(level.opener and level.indent == indent for level in self.levels):
            self.end_opener(self.level_at(indent), with_children=True)

    def add_plan(self, indent: int, size: int) -> None:
        self.announced, plan = True, self.level_at(indent).plan
        self.plans_none = size == 0
        if plan.size is not None:
            # cmocka writes one group after another, each with its plan first.
            if len(self.levels) > 1 or plan.comes_last or plan.awaits_results:
                self.refuse("a second plan. Keep one run to a file, or start each with its version line.")
            else:
                self.end_run()
        self.level_at(indent).plan.state(size)

    def begin_run(self, indent: int) -> None:
        """Read a version line. Unindented, it starts a subtest if the plan awaits results, or else the next run."""
        self.announced = True
        if not any(level.indent == indent for level in self.levels):
            return
        level = self.level_at(indent)
        if level.plan.awaits_results and not self.depth:
            self.open_level(indent)
        elif indent == 0 and (len(self.levels) == 1 or self.depth):
            self.end_run()

    def open_level(self, indent: int) -> None:
        self.levels.append(_Level(indent))
        if len(self.levels) > MOST_DEPTH:
            raise self.too_deep()

    def level_at(self, indent: int) -> _Level:
        while self.levels and self.levels[-1].indent > indent:
            if len(self.levels) == 1 or self.levels[-2].indent < indent:
                self.levels.insert(-1, _Level(indent))
            self.close_innermost()
        if not self.levels or self.levels[-1].indent < indent:
            self.open_level(indent)
        return self.levels[-1]

    def close_innermost(self) -> _Level:
        """Close the innermost subtest, and return the level that it stood in."""
        inner = self.levels.pop()
        self.close(inner, is_subtest=True)
        outer = self.levels[-1]
        self.note_subtest(outer, inner.height + 1)
        results = inner.results + (inner.children or [])
        # One space opens no subtest, so such a line may be anything that the test printed.
        is_stray = inner.indent == outer.indent + 1
        if is_stray:
            results = [result for result in results if result[0] is FAIL]
        if results or not is_stray:
            outer.children = (outer.children or []) + results
        return outer

    def add_point(self, indent: int, point: re.Match[str]) -> None:
        level = self.level_at(indent)
        is_unindented_subtest = len(self.levels) > 1 and self.levels[-2].indent == indent
        if is_unindented_subtest and level.plan.size is not None and not level.plan.awaits_results:
            level = self.close_innermost()
        self.end_opener(level, with_children=False)
        failed, number, rest = point.groups("")
        outcome, name = _described(rest, bool(failed))
        if fault := level.plan.add(int(number) if number else None, name, bool(failed)):
            self.refuse(fault)
        if commented := self.take_commented(outcome):
            level.children = (level.children or []) + commented
        level.opener = outcome, (name,), self.line
        self.last_outcome, self.explaining = outcome, False
        if not rest.endswith("{") or level.children is not None:
            self.end_opener(level, with_children=True)

    def end_opener(self, level: _Level, *, with_children: bool) -> None:
        """Count the leaves, and a parent that fails when no child does."""
        if not level.opener:
            return
        (outcome, names, line), children = level.opener, None
        level.opener = None
        if with_children:
            children, level.children = level.children, None
        results = self.finished if level is self.levels[0] and level.indent == 0 else level.results
        for child, inner, place in children or []:
            results.append((SKIP if outcome is SKIP and child is PASS else child, names + inner, place))
        if children is None or (outcome is FAIL and all(child is not FAIL for child, _, _ in children)):
            results.append((outcome, names, line))
            self.ends_with_leaf = results if with_children and outcome is PASS else None

    def close(self, level: _Level, *, is_subtest: bool = False) -> None:
        self.end_opener(level, with_children=False)
        if level.children is not None:
            self.refuse("the run is cut off: a subtest's result is missing. Run it to the end.")
        # A subtest needs no plan, since its parent's result shows that it ended.
        elif fault := level.plan.fault(needs_size=not (is_subtest or self.depth)):
            self.refuse(fault)


def _described(text: str, failed: bool) -> tuple[Outcome, str]:
    """Return the outcome and the name, from the text that follows a test point's number."""
    name, *directive = _DIRECTIVE.split(text.removesuffix("{").replace("\\\\", _BACKSLASH), maxsplit=1)
    name = tidy(_TIMING.sub("", name).replace("\\#", "#").replace(_BACKSLASH, "\\"))
    if failed or not directive:
        return FAIL if failed else PASS, name
    kind, reason = directive
    is_skip = kind.lower() == "skip" and not says_failed(reason.lower().removeprefix("ped"))
    return SKIP if is_skip else FAIL, name
