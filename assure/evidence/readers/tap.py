"""The Test Anything Protocol, versions 12 to 14, with subtests."""

import re
from dataclasses import dataclass, field

from assure.common.errors import InputError
from assure.common.text import tidy, uncoloured
from assure.evidence.readers.source import Source
from assure.evidence.tally import FAIL, PASS, SKIP, Outcome, Tally

MOST_DEPTH = 100
OPENING = re.compile(r"(?m)^(TAP version \d|1\.\.\d|(not )?ok\b)")
_PLAN = re.compile(r"1\.\.(\d{1,18})\s*(#.*)?")
_POINT = re.compile(r"(not\s+)?ok(?:\s+(\d{1,18}))?(?:\s+(?:[-–](?:\s+|$))?(.*))?")
# Not an escaped \#, nor a name such as List#todos.
_DIRECTIVE = re.compile(r"(?i)(?<!\\)#(?!(?<=\S#)(?:skip|todo)\w)\s*(skip|todo)")
_TIMING = re.compile(r"(?<!\\)#\s*time=.*")
# Stands in for an escaped backslash; no line holds one.
_BACKSLASH = "\n"

# The outcome, the names from the outermost test inwards, and the line.
_Record = tuple[Outcome, tuple[str, ...], int]


@dataclass
class _Level:
    """The test points at one indentation."""

    indent: int
    plan: int | None = None
    points: int = 0
    # Numbers seen out of order; all up to `in_order` have been seen.
    in_order: int = 0
    early: set[int] = field(default_factory=set)
    records: list[_Record] = field(default_factory=list)
    # The records of a subtest that waits for its own test point.
    children: list[_Record] | None = None
    # A test point written as `ok 1 - name {`, before its subtest.
    opener: _Record | None = None


def read(source: Source, tally: Tally) -> None:
    _Parser(source, tally).parse()


class _Parser:
    def __init__(self, source: Source, tally: Tally) -> None:
        self.source, self.tally = source, tally
        self.levels: list[_Level] = []
        self.line = 1

    def parse(self) -> None:
        after_point, diagnostic = False, None
        for number, line in self.source.lines():
            self.line, line = number, uncoloured(line)
            text = line.strip()
            indent = len(line) - len(line.lstrip())
            if diagnostic is not None:
                if indent < diagnostic and OPENING.match(text):
                    break
                diagnostic = None if (text, indent) == ("...", diagnostic) else diagnostic
            elif text == "---" and after_point and indent > self.levels[-1].indent:
                diagnostic = indent
            elif not text.startswith("#"):
                after_point = self.read_line(text, indent)
        # An open block would hide the subtests below it.
        if diagnostic is not None:
            raise self.error("a diagnostic block (---) is cut off before its end (...). Copy the file again.")
        self.close(self.level_at(0))

    def error(self, message: str) -> InputError:
        return self.source.error(self.line, message)

    def read_line(self, text: str, indent: int) -> bool:
        """Returns whether the line is a test point. TAP says to pass over what is not TAP."""
        if point := _POINT.fullmatch(text):
            self.add_point(self.level_at(indent), point)
        elif text.lower().startswith("bail out!"):
            raise self.error("the run bailed out, so its results are incomplete. Run it to the end.")
        # A lone "not" may belong to the "ok" on the next line.
        elif text.startswith("not ok") or text == "not":
            raise self.error("a failure that is not valid TAP. Write `not ok NUMBER - name`.")
        elif plan := _PLAN.fullmatch(text):
            level = self.level_at(indent)
            if level.plan is not None:
                raise self.error("a second plan. Keep one run to a file.")
            level.plan = int(plan[1])
        elif text == "}" and any(level.opener and level.indent == indent for level in self.levels):
            self.end_opener(self.level_at(indent), with_children=True)
        return bool(point)

    def level_at(self, indent: int) -> _Level:
        while self.levels and self.levels[-1].indent > indent:
            inner = self.levels.pop()
            if not self.levels or self.levels[-1].indent < indent:
                self.levels.append(_Level(indent))
            self.close(inner)
            self.levels[-1].children = (self.levels[-1].children or []) + inner.records
        if not self.levels or self.levels[-1].indent < indent:
            self.levels.append(_Level(indent))
        if len(self.levels) > MOST_DEPTH:
            raise self.error(f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the subtests.")
        return self.levels[-1]

    def add_point(self, level: _Level, point: re.Match[str]) -> None:
        self.end_opener(level, with_children=False)
        failed, number, rest = point.groups("")
        self.check_number(level, number)
        name, *directive = _DIRECTIVE.split(rest.removesuffix("{").replace("\\\\", _BACKSLASH), maxsplit=1)
        name = _TIMING.sub("", name).replace("\\#", "#").replace(_BACKSLASH, "\\")
        kind = directive[0].lower() if directive else ""
        outcome = FAIL if failed or kind == "todo" else SKIP if kind == "skip" else PASS
        level.opener = outcome, (tidy(name),), self.line
        if not rest.endswith("{") or level.children is not None:
            self.end_opener(level, with_children=True)

    def check_number(self, level: _Level, number: str) -> None:
        level.points += 1
        position = int(number or level.points)
        if position <= level.in_order or position in level.early:
            raise self.error(f"test number {position} is out of place or comes twice. Keep one run to a file.")
        level.early.add(position)
        while level.in_order + 1 in level.early:
            level.in_order += 1
            level.early.remove(level.in_order)

    def end_opener(self, level: _Level, *, with_children: bool) -> None:
        """Count the leaves, and a parent that fails when no child does."""
        if not level.opener:
            return
        (outcome, names, line), children = level.opener, None
        level.opener = None
        if with_children:
            children, level.children = level.children, None
        level.records += [(child, names + inner, place) for child, inner, place in children or []]
        if children is None or (outcome is FAIL and all(child is not FAIL for child, _, _ in children)):
            level.records.append((outcome, names, line))
        if level.indent == 0:
            for outcome, names, line in level.records:
                name = " > ".join(filter(None, names)) if names[-1] else ""
                self.tally.add(outcome, name, f"{self.source.name}:{line}", aliases=names[-1:])
            level.records.clear()

    def close(self, level: _Level) -> None:
        self.end_opener(level, with_children=False)
        if level.plan is None or level.children is not None:
            raise self.error("the run is cut off: a plan (1..N) or a subtest's result is missing. Run it to the end.")
        if not level.plan == level.points == level.in_order:
            raise self.error(
                f"the run is cut off or misnumbered: the plan is {level.plan} and the results are {level.points}. "
                "Run it to the end."
            )
