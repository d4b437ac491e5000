"""The Test Anything Protocol, versions 12 to 14, with subtests."""

import re
from dataclasses import dataclass, field

from assure.common.text import tidy
from assure.evidence.source import Source
from assure.evidence.tally import Outcome, Tally

MOST_DEPTH = 100
OPENING = re.compile(r"(?m)^(TAP version \d|1\.\.\d|(not )?ok\b)")
_PLAN = re.compile(r"1\.\.(\d{1,18})\s*(#.*)?")
_POINT = re.compile(r"(not +)?ok(?:\s+(\d{1,18}))?(?:\s+(?:-(?:\s+|$))?(.*))?")
_DIRECTIVE = re.compile(r"(?i)(?<!\\)#\s*(skip|todo|time=)")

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
    if tally.unit:
        raise source.error(
            None, f"TAP counts demands, but the requirement is per {tally.unit}. Give a table of exposure."
        )
    tally.takes(None)
    _Parser(source, tally).parse()


class _Parser:
    def __init__(self, source: Source, tally: Tally) -> None:
        self.source, self.tally = source, tally
        self.levels: list[_Level] = []
        self.line = 1

    def parse(self) -> None:
        yaml_indent, after_point = None, False
        for self.line, raw in self.source.lines():  # noqa: B020
            text = raw.strip()
            indent = len(raw) - len(raw.lstrip())
            if yaml_indent is not None and indent >= yaml_indent:
                yaml_indent = None if (text, indent) == ("...", yaml_indent) else yaml_indent
                continue
            yaml_indent = indent if text == "---" and after_point and indent > self.levels[-1].indent else None
            point = _POINT.fullmatch(text)
            after_point = bool(point) or (after_point and text.startswith("#"))
            if text.lower().startswith("bail out!"):
                raise self.source.error(
                    self.line, "the run bailed out, so its results are incomplete. Run it to the end."
                )
            if point:
                self.add_point(self.level_at(indent), point)
            elif text.startswith("not ok"):
                raise self.source.error(self.line, "a failure that is not valid TAP. Write `not ok NUMBER - name`.")
            elif plan := _PLAN.fullmatch(text):
                level = self.level_at(indent)
                if level.plan is not None:
                    raise self.source.error(self.line, "a second plan. Keep one run to a file.")
                level.plan = int(plan[1])
            elif text == "}" and any(level.opener and level.indent == indent for level in self.levels):
                self.end_opener(self.level_at(indent))
        if yaml_indent is not None:
            raise self.source.error(self.line, "the file is cut off inside a diagnostic block. Copy it again.")
        self.close(self.level_at(0))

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
            raise self.source.error(
                self.line, f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the subtests."
            )
        return self.levels[-1]

    def add_point(self, level: _Level, point: re.Match[str]) -> None:
        self.end_opener(level)
        failed, number, rest = point.groups("")
        level.points += 1
        position = int(number or level.points)
        if position <= level.in_order or position in level.early:
            raise self.source.error(
                self.line, f"test number {position} is out of place or comes twice. Keep one run to a file."
            )
        level.early.add(position)
        while level.in_order + 1 in level.early:
            level.in_order += 1
            level.early.remove(level.in_order)
        name, *directive = _DIRECTIVE.split(rest.removesuffix("{"), maxsplit=1)
        kind = directive[0].lower() if directive else ""
        outcome = Outcome.FAIL if failed or kind == "todo" else Outcome.SKIP if kind == "skip" else Outcome.PASS
        level.opener = outcome, (tidy(name),), self.line
        if not rest.endswith("{") or level.children is not None:
            self.end_opener(level)

    def end_opener(self, level: _Level) -> None:
        """Count the leaves, and a parent that fails when no child does."""
        if not level.opener:
            return
        (outcome, names, line), children = level.opener, level.children
        level.records += [(child, names + inner, place) for child, inner, place in children or []]
        if children is None or (outcome is Outcome.FAIL and all(child[0] is not Outcome.FAIL for child in children)):
            level.records.append((outcome, names, line))
        level.opener = level.children = None
        if level.indent == 0:
            for outcome, names, line in level.records:
                name = " > ".join(filter(None, names)) if names[-1] else ""
                self.tally.add(outcome, name, f"{self.source.name}:{line}", aliases=names[-1:])
            level.records.clear()

    def close(self, level: _Level) -> None:
        self.end_opener(level)
        if level.plan is None or level.children is not None:
            raise self.source.error(
                self.line, "the run is cut off: a plan (1..N) or a subtest's result is missing. Run it to the end."
            )
        if not level.plan == level.points == level.in_order:
            raise self.source.error(
                self.line,
                f"the run is cut off or misnumbered: {level.points} results for a plan of {level.plan}. Run it to the end.",
            )
