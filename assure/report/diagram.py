"""Lays out the argument. Nodes stand in four columns, so none can overlap; diagram.html draws the result."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from assure.common.rounding import counted
from assure.report.argument import Node
from assure.report.lettering import width_in_ems, wrap
from assure.report.prose import plain
from assure.report.rectangle import Rectangle

WIDTH, COLUMNS, MOST_ROWS = 680, 4, 3
COLUMN = WIDTH / COLUMNS
NODE, GAP, CIRCLE, DIAMOND = 146, 8, 78, 14
# style.css sets the labels in these proportions to WIDTH: on paper, at 9 pt.
FONT, LINE = 12.8, 15
MOST_LINES, MOST_LINES_OF_A_LIST = 4, 8
# The part of a round shape's width that its text may take.
WITHIN_A_CURVE = 0.7
BOLD_IS_WIDER = 1.16

Point = tuple[float, float]


def _path(points: list[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)


@dataclass(frozen=True)
class Box(Rectangle):
    node: Node
    heading: list[str]
    lines: list[str]
    # The anchor of the place in the report that it stands for.
    link: str = ""

    @property
    def text_top(self) -> float:
        return self.middle - LINE * len(self.heading + self.lines) / 2

    @property
    def is_weak(self) -> bool:
        return self.node.is_open or self.node.undeveloped

    @property
    def fill(self) -> str:
        if self.is_weak:
            return "#fdf1dc"
        return "#eef3f8" if self.node.kind in ("goal", "strategy") else "#fff"

    @property
    def slanted(self) -> str:
        return _path(
            [(self.x + 16, self.y), (self.right, self.y), (self.right - 16, self.bottom), (self.x, self.bottom)]
        )

    @property
    def diamond(self) -> str:
        x, top = self.centre, self.bottom
        return _path([(x, top), (x + 8, top + DIAMOND / 2), (x, top + DIAMOND), (x - 8, top + DIAMOND / 2)])


def _direction(start: float, end: float) -> int:
    return 0 if start == end else int(math.copysign(1, end - start))


@dataclass(frozen=True)
class Arrow:
    """It runs from a parent to a child of this kind. A defeater's points back at the parent."""

    points: list[Point]
    kind: str

    @property
    def head(self) -> list[Point]:
        (x0, y0), (x, y) = self.points[1::-1] if self.kind == "defeater" else self.points[-2:]
        dx, dy = _direction(x0, x), _direction(y0, y)
        return [(x - 7 * dx - 3.5 * dy, y - 7 * dy + 3.5 * dx), (x, y), (x - 7 * dx + 3.5 * dy, y - 7 * dy - 3.5 * dx)]

    @property
    def shaft_path(self) -> str:
        return _path(self.points)

    @property
    def head_path(self) -> str:
        return _path(self.head)

    @property
    def is_hollow(self) -> bool:
        return self.kind in ("context", "assumption")


@dataclass
class Diagram:
    boxes: list[Box] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    width: float = WIDTH

    @property
    def height(self) -> float:
        return max(box.bottom + (DIAMOND if box.node.undeveloped else 0) for box in self.boxes) + 2

    def place(self, box: Box, x: float, y: float) -> Box:
        self.boxes.append(replace(box, x=round(x, 1), y=round(y, 1)))
        return self.boxes[-1]

    def label_place(self, box: Box) -> str:
        """As CSS, in shares of the diagram, so that it scales."""
        shares = box.x / self.width, box.text_top / self.height, box.width / self.width
        return "left: {:.2%}; top: {:.2%}; width: {:.2%}".format(*shares)


def _state(node: Node) -> str:
    if node.kind == "assumption":
        return "undefended" if node.is_open else ""
    return node.state


def _oval_height(heading: list[str], lines: list[str], width: float) -> int:
    """The least height at which an oval of this width holds the corners of every line."""
    lengths = [width_in_ems(line, bold=True) for line in heading] + [width_in_ems(line) for line in lines]
    heights = []
    for index, ems in enumerate(lengths):
        from_the_middle = max(len(lengths) / 2 - index, index + 1 - len(lengths) / 2) * LINE
        across = min(ems * FONT / width, WITHIN_A_CURVE)
        heights.append(2 * from_the_middle / math.sqrt(1 - across**2))
    return math.ceil(max(heights)) + 4


def _together(nodes: list[Node]) -> Node:
    """One node that stands for all the case's own assumptions, or all its defeaters."""
    kind, unanswered = nodes[0].kind, [node for node in nodes if node.is_open]
    if len(nodes) == 1:
        return replace(nodes[0], id=nodes[0].key, label=f"The case's own {kind}")
    if unanswered:
        label = f"{len(unanswered)} {_state(unanswered[0])}"
    else:
        accepted = sum(node.state == "accepted" for node in nodes)
        label = f"{accepted} accepted" if accepted else "All answered"
    return Node(counted(len(nodes), kind), kind, "", label, answer=None if unanswered else label)


@dataclass(frozen=True)
class Layout:
    # Typesets a label.
    say: Callable[[str], str]
    # By a node's id.
    links: Mapping[str, str]

    def _box(self, node: Node, width: float = NODE, link: str = "") -> Box:
        width = CIRCLE if node.kind == "solution" else width
        room = width - (44 if node.kind == "strategy" else 14)
        if node.kind in ("solution", "assumption"):
            room = WITHIN_A_CURVE * width
        text = node.label or (plain(node.text) if node.key else node.text)
        lines = wrap(self.say(text), room / FONT, MOST_LINES_OF_A_LIST if "\n" in text else MOST_LINES)
        ems = room / FONT / BOLD_IS_WIDER
        name = node.id if node.label else node.key or node.id
        heading = wrap(f"{wrap(name, ems, 1)[0]} {_state(node)}" if node.key else name, ems, 2)
        height = LINE * len(heading + lines) + 10
        if node.kind in ("solution", "assumption"):
            height = max(_oval_height(heading, lines, width), CIRCLE if node.kind == "solution" else 0)
        return Box(node, heading, lines, link or self.links.get(node.id, ""), width=width, height=height)

    def overview(self, root: Node) -> Diagram:
        diagram = Diagram()
        claim = self._claim_in_context(diagram, root)
        strategy = self._strategy_and_doubts(diagram, root, claim)
        goals = [self._box(goal, COLUMN - 8) for goal in strategy.node.children]
        height, bus = max(goal.height for goal in goals), diagram.height + 6
        for column, goal in enumerate(goals):
            goal = diagram.place(replace(goal, height=height), column * COLUMN + 4, bus + 14)
            path = [
                (strategy.centre, strategy.bottom),
                (strategy.centre, bus),
                (goal.centre, bus),
                (goal.centre, goal.y),
            ]
            diagram.arrows.append(Arrow(path, "goal"))
            top = goal.bottom + GAP + (DIAMOND if goal.node.undeveloped else 0)
            self._stack(diagram, goal.node.children, [(goal.x + 2, goal.bottom)], top)
        return diagram

    def _claim_in_context(self, diagram: Diagram, root: Node) -> Box:
        left, right = (self._box(child, 180) for child in root.of_kind("context"))
        claim = self._box(root, 270)
        middle = 1 + max(box.height for box in (claim, left, right)) / 2
        claim = diagram.place(claim, (WIDTH - claim.width) / 2, middle - claim.height / 2)
        left = diagram.place(left, 1, middle - left.height / 2)
        right = diagram.place(right, WIDTH - 1 - right.width, middle - right.height / 2)
        diagram.arrows.append(Arrow([(claim.x, middle), (left.right, middle)], "context"))
        diagram.arrows.append(Arrow([(claim.right, middle), (right.x, middle)], "context"))
        return claim

    def _strategy_and_doubts(self, diagram: Diagram, root: Node, claim: Box) -> Box:
        """The strategy stands between the case's own assumptions and its defeaters."""
        rail = diagram.height + 5
        strategy = self._box(root.supports[0], 320)
        strategy = diagram.place(strategy, (WIDTH - strategy.width) / 2, rail + 14)
        diagram.arrows.append(Arrow([(claim.centre, claim.bottom), (claim.centre, strategy.y)], "strategy"))
        for kind, x, start in [("assumption", 1, claim.x + 24), ("defeater", WIDTH - 167, claim.right - 24)]:
            if nodes := root.of_kind(kind):
                box = diagram.place(self._box(_together(nodes), 166, self.links[nodes[0].id]), x, strategy.y)
                path = [(start, claim.bottom), (start, rail + 2), (box.centre, rail + 2), (box.centre, box.y)]
                diagram.arrows.append(Arrow(path, kind))
        return strategy

    def _stack(self, diagram: Diagram, nodes: list[Node], trunk: list[Point], y: float, width: float = NODE) -> None:
        """Nodes one below another, each joined to a rail that runs down from the end of `trunk`."""
        rail = trunk[-1][0]
        for node in nodes:
            box = self._box(node, width)
            box = diagram.place(box, rail + 14 + (width - box.width) / 2, y)
            diagram.arrows.append(Arrow([*trunk, (rail, box.middle), (box.x, box.middle)], node.kind))
            y = box.bottom + GAP

    def continuations(self, root: Node, kind: str) -> list[Diagram]:
        """The case's own assumptions or defeaters, joined to the claim, in diagrams small enough to share a page."""
        nodes, diagrams, columns = root.of_kind(kind), [], 2
        step = WIDTH / columns
        for start in range(0, len(nodes), columns * MOST_ROWS):
            share, diagram = nodes[start : start + columns * MOST_ROWS], Diagram()
            claim = diagram.place(self._box(root, 335), 1, 1)
            for column in range(columns):
                trunk = [(88, claim.bottom), (88, claim.bottom + 16), (column * step + 8, claim.bottom + 16)]
                self._stack(diagram, share[column::columns], trunk, claim.bottom + 30, NODE + step - COLUMN)
            diagrams.append(diagram)
        return diagrams
