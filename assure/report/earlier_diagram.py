"""A case's diagram, with the names that `diagram.html` and `argument.html` used in 0.1.0 and 0.2.0.

The built-in templates use only `CaseDiagram.picture`. All else here serves users' edited copies of the earlier ones.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from assure.gsn.layout import Coordinates, Drawing, Link
from assure.gsn.picture import MARGIN, SvgPicture, arrowhead, diamond_corners, straight_corners
from assure.gsn.shapes import Box
from assure.gsn.splitting import WIDTH
from assure.report.argument import CaseArgument

# Those templates draw in units of which this many span the page.
EARLIER_WIDTH = 680
_SCALE = EARLIER_WIDTH / (WIDTH + 2 * MARGIN)
_ARROW_KINDS = {"support": "goal", "context": "context", "challenge": "defeater"}


class EarlierNode:
    """An element as a node of a tree, in which a defeater is a child of the claim."""

    def __init__(self, graph: CaseArgument, name: str) -> None:
        element = graph.elements[name]
        self.id, self.key, self.text, self.label = name, element.key, element.text, element.label
        self.kind = "defeater" if element.challenges else element.kind
        self.answer, self.state = element.answer, element.state
        self.is_open, self.undeveloped = element.is_open, element.undeveloped
        below = {*element.below, *graph.challengers[name]}
        self.children = [EarlierNode(graph, each) for each in graph.elements if each in below] if below else []
        self.supports = [child for child in self.children if child.id in element.supported_by]

    def walk(self) -> Iterator["EarlierNode"]:
        yield self
        for child in self.children:
            yield from child.walk()


def _place(length: float) -> float:
    return round((length + MARGIN) * _SCALE, 1)


def _places(points: Iterable[Coordinates]) -> list[Coordinates]:
    return [(_place(x), _place(y)) for x, y in points]


def _path(points: Iterable[Coordinates]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in _places(points))


def _arrow(link: Link) -> dict[str, Any]:
    return {
        "kind": _ARROW_KINDS[link.relation],
        "is_hollow": link.relation == "context",
        "points": _places(link.points),
        "head": _places(arrowhead(link)),
        "shaft_path": _path(link.points),
        "head_path": _path(arrowhead(link)),
    }


class EarlierBox:
    def __init__(self, box: Box, node: EarlierNode, link: str) -> None:
        self.node, self.link = node, link
        self.x, self.centre, self.right = _place(box.x), _place(box.centre), _place(box.right)
        self.y, self.middle, self.bottom = _place(box.y), _place(box.middle), _place(box.bottom)
        self.width, self.height = self.right - self.x, self.bottom - self.y
        self.text_top = _place(box.text_top)
        self.heading = [line.text for line in box.lines if line.role in ("id", "state")]
        self.lines = [line.text for line in box.lines if line.role in ("text", "standing")]
        self.is_weak = box.card.tone == "weak"
        self.fill = "#fdf1dc" if self.is_weak else "#fff"
        self.slanted, self.diamond = _path(straight_corners(box)), _path(diamond_corners(box))


@dataclass(frozen=True)
class CaseDiagram:
    """What `diagram.html` sees as `layout`."""

    picture: SvgPicture
    drawing: Drawing
    _graph: CaseArgument
    # The anchor that each element leads to.
    _links: Mapping[str, str]
    width: float = EARLIER_WIDTH

    @cached_property
    def height(self) -> float:
        return _place(self.drawing.height + MARGIN)

    @cached_property
    def boxes(self) -> list[EarlierBox]:
        return [
            EarlierBox(box, EarlierNode(self._graph, box.card.id), self._links[box.card.id])
            for box in self.drawing.boxes
        ]

    @cached_property
    def arrows(self) -> list[dict[str, Any]]:
        return [_arrow(link) for link in self.drawing.links]

    def label_place(self, box: EarlierBox) -> str:
        """Return the place of a box's label as CSS, in shares of the diagram."""
        shares = box.x / self.width, box.text_top / self.height, box.width / self.width
        return "left: {:.2%}; top: {:.2%}; width: {:.2%}".format(*shares)
