"""Lays out the argument. Nodes stand in four columns, so none can overlap; diagram.html draws the result."""

import math
from dataclasses import dataclass, field, replace

from assure.report.argument import Node
from assure.report.lettering import wrap
from assure.report.prose import plain

WIDTH, COLUMNS, MOST_ROWS = 680, 4, 3
COLUMN = WIDTH / COLUMNS
NODE, GAP = 144, 12
# style.css sets the labels in these proportions to WIDTH.
FONT, LINE = 10.5, 13
CIRCLE = 84

Point = tuple[float, float]


@dataclass(frozen=True)
class Box:
    node: Node
    heading: list[str]
    lines: list[str]
    width: float
    height: float
    # The top left corner.
    x: float = 0
    y: float = 0

    @property
    def centre(self) -> float:
        return self.x + self.width / 2

    @property
    def middle(self) -> float:
        return self.y + self.height / 2

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def text_top(self) -> float:
        return self.middle - LINE * len(self.heading + self.lines) / 2


@dataclass(frozen=True)
class Arrow:
    """It runs from a parent to a child of this kind. A defeater's points back at the parent."""

    points: list[Point]
    kind: str

    @property
    def head(self) -> list[Point]:
        (x0, y0), (x, y) = self.points[1::-1] if self.kind == "defeater" else self.points[-2:]
        dx, dy = ((b > a) - (b < a) for a, b in [(x0, x), (y0, y)])
        return [(x - 7 * dx - 3.5 * dy, y - 7 * dy + 3.5 * dx), (x, y), (x - 7 * dx + 3.5 * dy, y - 7 * dy - 3.5 * dx)]


@dataclass
class Diagram:
    boxes: list[Box] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    width: float = WIDTH

    @property
    def height(self) -> float:
        return max(box.bottom + 14 * box.node.undeveloped for box in self.boxes) + 2

    def place(self, box: Box, x: float, y: float) -> Box:
        self.boxes.append(replace(box, x=round(x, 1), y=round(y, 1)))
        return self.boxes[-1]


def _box(node: Node, width: float = NODE) -> Box:
    if node.kind == "solution":
        width = CIRCLE
    room = {"solution": 0.76 * width, "assumption": 0.76 * width, "strategy": width - 44}.get(node.kind, width - 16)
    lines = wrap(node.label or (plain(node.text) if node.key else node.text), room / FONT, 4)
    states = {"assumption": (" undefended", ""), "defeater": (" open", " resolved")}
    state = states.get(node.kind, ("", ""))[not node.is_open]
    name = node.id if node.label else node.key or node.id
    # Bold type is wider.
    ems = room / FONT / 1.16
    heading = wrap(wrap(name, ems, 1)[0] + state, ems, 2)
    text = LINE * len(heading + lines)
    height = {"solution": CIRCLE, "assumption": math.ceil(text * 1.42) + 4}.get(node.kind, text + 12)
    return Box(node, heading, lines, width, height)


def overview(root: Node) -> Diagram:
    diagram = Diagram()
    contexts = [_box(child, 170) for child in root.children if child.kind == "context"]
    claim = _box(root, 250)
    middle = 1 + max(box.height for box in [claim, *contexts]) / 2
    claim = diagram.place(claim, (WIDTH - claim.width) / 2, middle - claim.height / 2)
    for box, on_right in zip(contexts, (False, True), strict=True):
        box = diagram.place(box, WIDTH - 1 - box.width if on_right else 1, middle - box.height / 2)
        ends = (claim.x + claim.width, box.x) if on_right else (claim.x, box.x + box.width)
        diagram.arrows.append(Arrow([(x, middle) for x in ends], "context"))
    strategy = _box(root.supports[0], 400)
    strategy = diagram.place(strategy, (WIDTH - strategy.width) / 2, 2 * middle + 18)
    diagram.arrows.append(Arrow([(claim.centre, claim.bottom), (claim.centre, strategy.y)], "strategy"))

    goals = [_box(goal, COLUMN - 12) for goal in strategy.node.children]
    height, bus = max(goal.height for goal in goals), strategy.bottom + 11
    for column, goal in enumerate(goals):
        goal = diagram.place(replace(goal, height=height), column * COLUMN + 6, bus + 16)
        path = [(strategy.centre, strategy.bottom), (strategy.centre, bus), (goal.centre, bus), (goal.centre, goal.y)]
        diagram.arrows.append(Arrow(path, "goal"))
        _stack(diagram, goal.node.children, [(goal.x + 2, goal.bottom)], goal.bottom + 22)
    return diagram


def _stack(diagram: Diagram, nodes: list[Node], trunk: list[Point], y: float, width: float = NODE) -> None:
    """Nodes one below another, each joined to a rail that runs down from the end of `trunk`."""
    rail = trunk[-1][0]
    for node in nodes:
        box = _box(node, width)
        box = diagram.place(box, rail + 16 + (width - box.width) / 2, y)
        diagram.arrows.append(Arrow([*trunk, (rail, box.middle), (box.x, box.middle)], node.kind))
        y = box.bottom + GAP


def continuations(root: Node, kind: str) -> list[Diagram]:
    """The case's own assumptions or defeaters, joined to the claim, in diagrams small enough to share a page."""
    nodes, diagrams = [child for child in root.children if child.kind == kind], []
    columns = 2 if len(nodes) <= 4 else COLUMNS
    for start in range(0, len(nodes), columns * MOST_ROWS):
        share, diagram = nodes[start : start + columns * MOST_ROWS], Diagram()
        claim, step = diagram.place(_box(root, 335), 1, 1), WIDTH / columns
        for column in range(columns):
            trunk = [(88, claim.bottom), (88, claim.bottom + 16), (column * step + 8, claim.bottom + 16)]
            _stack(diagram, share[column::columns], trunk, claim.bottom + 30, NODE + step - COLUMN)
        diagrams.append(diagram)
    return diagrams
