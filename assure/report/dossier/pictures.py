"""A laid-out diagram as the paths and labels that dossier/diagram.html prints."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from assure.report.dossier.layout import Drawing, Link, Point, Relation
from assure.report.dossier.shapes import CORNER, DIAMOND, FONT, LINE, SLANT, Box, Line, Role, Tone

ARROW_LENGTH, ARROW_HALF_WIDTH = 6, 3
# Room around the drawing for the thickness of its lines.
MARGIN = 1


@dataclass(frozen=True)
class Lettering:
    role: Role
    text: str
    # The anchor that it links to, if any.
    target: str = ""


@dataclass(frozen=True)
class Label:
    """Its place and width are in ems, so that it scales with the drawing."""

    left: float
    top: float
    width: float
    lines: tuple[Lettering, ...]


@dataclass(frozen=True)
class Shape:
    path: str
    tone: Tone
    dashed: bool


@dataclass(frozen=True)
class Strokes:
    """All the links of one kind."""

    relation: Relation
    lines: str
    arrows: str


@dataclass(frozen=True)
class Picture:
    view_box: str
    # In ems.
    width: float
    height: float
    strokes: tuple[Strokes, ...]
    shapes: tuple[Shape, ...]
    diamonds: str
    labels: tuple[Label, ...]
    # The A of an assumption and the J of a justification.
    letters: tuple[Label, ...]


def _number(length: float) -> str:
    return f"{round(length, 1):g}"


def _through(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{_number(x)} {_number(y)}" for x, y in points)


def _with_round_corners(box: Box, across: float, down: float) -> str:
    """Corners as large as the box allows make an oval or a circle."""
    left, top, right, bottom = box.x, box.y, box.right, box.bottom
    corners = [
        ((right - across, top), (right, top + down)),
        ((right, bottom - down), (right - across, bottom)),
        ((left + across, bottom), (left, bottom - down)),
        ((left, top + down), (left + across, top)),
    ]
    radii = f"{_number(across)} {_number(down)}"
    arcs = (f"{_number(x0)} {_number(y0)}A{radii} 0 0 1 {_number(x1)} {_number(y1)}" for (x0, y0), (x1, y1) in corners)
    return "M" + "L".join(arcs) + "Z"


def _outline(box: Box) -> str:
    if box.card.outline in ("oval", "circle"):
        return _with_round_corners(box, box.width / 2, box.height / 2)
    if box.card.outline == "rounded":
        radius = min(CORNER, box.height / 2)
        return _with_round_corners(box, radius, radius)
    slant = SLANT if box.card.outline == "slanted" else 0
    corners = [(box.x + slant, box.y), (box.right, box.y), (box.right - slant, box.bottom), (box.x, box.bottom)]
    return _through(corners) + "Z"


def _diamond(box: Box) -> str:
    x, y, half = box.centre, box.bottom + DIAMOND / 2, DIAMOND / 2
    return _through([(x, y - half), (x + half, y), (x, y + half), (x - half, y)]) + "Z"


def _arrow(link: Link) -> str:
    """A challenge has an open arrowhead. Every link ends level or upright."""
    (from_x, from_y), (x, y) = link.points[-2:]
    length = abs(x - from_x) + abs(y - from_y)
    across, down = (x - from_x) / length, (y - from_y) / length
    base_x, base_y = x - ARROW_LENGTH * across, y - ARROW_LENGTH * down
    wing_x, wing_y = ARROW_HALF_WIDTH * down, ARROW_HALF_WIDTH * across
    path = _through([(base_x - wing_x, base_y - wing_y), (x, y), (base_x + wing_x, base_y + wing_y)])
    return path if link.relation == "challenge" else path + "Z"


def _strokes(drawing: Drawing) -> Iterable[Strokes]:
    for relation in dict.fromkeys(link.relation for link in drawing.links):
        links = [link for link in drawing.links if link.relation == relation]
        yield Strokes(relation, "".join(_through(link.points) for link in links), "".join(map(_arrow, links)))


def _ems(length: float) -> float:
    return round(length / FONT, 2)


def _label(left: float, top: float, width: float, lines: Iterable[Lettering]) -> Label:
    return Label(_ems(left + MARGIN), _ems(top + MARGIN), _ems(width), tuple(lines))


def _across(drawing: Drawing) -> list[float]:
    sides = [x for box in drawing.boxes for x in (box.x, box.right)]
    return sides + [x for link in drawing.links for x, _ in link.points]


def _at_the_left(drawing: Drawing) -> Drawing:
    """So that a narrow drawing needs no scrolling on a narrow screen."""
    moved = Drawing()
    moved.add(drawing, -min(_across(drawing)), 0)
    return moved


def picture_of(drawing: Drawing, lettering: Callable[[Box, Line], Lettering]) -> Picture:
    """`lettering` gives each line its final words and its link."""
    drawing = _at_the_left(drawing)
    width, height = max(_across(drawing)) + 2 * MARGIN, drawing.height + 2 * MARGIN
    labels, letters = [], []
    for box in drawing.boxes:
        top = box.middle - len(box.lines) * LINE / 2
        labels.append(_label(box.x, top, box.width, (lettering(box, line) for line in box.lines)))
        if box.card.letter:
            letters.append(_label(box.right - FONT, box.bottom - FONT, FONT, [Lettering("text", box.card.letter)]))
    return Picture(
        view_box=f"{-MARGIN} {-MARGIN} {_number(width)} {_number(height)}",
        width=_ems(width),
        height=_ems(height),
        strokes=tuple(_strokes(drawing)),
        shapes=tuple(Shape(_outline(box), box.card.tone, box.card.dashed) for box in drawing.boxes),
        diamonds="".join(_diamond(box) for box in drawing.boxes if box.card.undeveloped),
        labels=tuple(labels),
        letters=tuple(letters),
    )
