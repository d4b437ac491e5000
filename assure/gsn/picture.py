"""A laid-out diagram as the paths and labels that picture.html prints."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from assure.gsn.layout import Coordinates, Drawing, Link, Relation
from assure.gsn.shapes import CORNER, DIAMOND, FONT, SLANT, Box, LineRole, TextLine, Tone

ARROW_LENGTH, ARROW_HALF_WIDTH = 6, 3
# Room around the drawing for the thickness of its lines.
MARGIN = 1


@dataclass(frozen=True)
class LabelLine:
    """One line of a label, as it is printed."""

    role: LineRole
    text: str
    # The anchor that it links to, if any.
    target: str = ""


@dataclass(frozen=True)
class Label:
    """The text on a shape. Its place and width are in ems, so that it scales with the drawing."""

    left: float
    top: float
    width: float
    lines: tuple[LabelLine, ...]
    # The anchor that the whole label links to, if any.
    target: str


@dataclass(frozen=True)
class ShapePath:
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
class SvgPicture:
    view_box: str
    # In ems.
    width: float
    height: float
    strokes: tuple[Strokes, ...]
    shapes: tuple[ShapePath, ...]
    diamonds: str
    labels: tuple[Label, ...]
    # The A of an assumption and the J of a justification.
    letters: tuple[Label, ...]


def _number(length: float) -> str:
    return f"{round(length, 1):g}"


def _path_through(points: Iterable[Coordinates]) -> str:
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
    return _path_through(straight_corners(box)) + "Z"


def straight_corners(box: Box) -> list[Coordinates]:
    """Return the corners of an upright or a slanted box."""
    slant = SLANT if box.card.outline == "slanted" else 0
    return [(box.x + slant, box.y), (box.right, box.y), (box.right - slant, box.bottom), (box.x, box.bottom)]


def diamond_corners(box: Box) -> list[Coordinates]:
    """Return the corners of the diamond that hangs under an undeveloped element."""
    x, y, half = box.centre, box.bottom + DIAMOND / 2, DIAMOND / 2
    return [(x, y - half), (x + half, y), (x, y + half), (x - half, y)]


def arrowhead(link: Link) -> list[Coordinates]:
    """Return one wing, the tip and the other wing. Every link ends level or upright."""
    (from_x, from_y), (x, y) = link.points[-2:]
    length = abs(x - from_x) + abs(y - from_y)
    across, down = (x - from_x) / length, (y - from_y) / length
    base_x, base_y = x - ARROW_LENGTH * across, y - ARROW_LENGTH * down
    wing_x, wing_y = ARROW_HALF_WIDTH * down, ARROW_HALF_WIDTH * across
    return [(base_x - wing_x, base_y - wing_y), (x, y), (base_x + wing_x, base_y + wing_y)]


def _arrow(link: Link) -> str:
    """A challenge has an open arrowhead."""
    path = _path_through(arrowhead(link))
    return path if link.relation == "challenge" else path + "Z"


def _strokes(drawing: Drawing) -> Iterable[Strokes]:
    for relation in dict.fromkeys(link.relation for link in drawing.links):
        links = [link for link in drawing.links if link.relation == relation]
        yield Strokes(relation, "".join(_path_through(link.points) for link in links), "".join(map(_arrow, links)))


def _ems(length: float) -> float:
    return round(length / FONT, 2)


def _label(left: float, top: float, width: float, lines: Iterable[LabelLine], target: str = "") -> Label:
    return Label(_ems(left + MARGIN), _ems(top + MARGIN), _ems(width), tuple(lines), target)


def _x_coordinates(drawing: Drawing) -> list[float]:
    sides = [x for box in drawing.boxes for x in (box.x, box.right)]
    return sides + [x for link in drawing.links for x, _ in link.points]


def _at_the_left(drawing: Drawing) -> Drawing:
    """Drop the space on the left, so that a narrow drawing needs no scrolling on a narrow screen."""
    moved = Drawing()
    moved.add(drawing, -min(_x_coordinates(drawing)), 0)
    return moved


def picture_of(
    drawing: Drawing, label_line: Callable[[Box, TextLine], LabelLine], links: Mapping[str, str] | None = None
) -> SvgPicture:
    """Return the paths and labels of a drawing.

    `label_line` gives each line its final words and its link. `links`, by an element's id, make whole labels links.
    """
    drawing = _at_the_left(drawing)
    width, height = max(_x_coordinates(drawing)) + 2 * MARGIN, drawing.height + 2 * MARGIN
    labels, letters = [], []
    for box in drawing.boxes:
        lines = [label_line(box, line) for line in box.lines]
        labels.append(_label(box.x, box.text_top, box.width, lines, links[box.card.id] if links else ""))
        if box.card.letter:
            letters.append(_label(box.right - FONT, box.bottom - FONT, FONT, [LabelLine("text", box.card.letter)]))
    return SvgPicture(
        view_box=f"{-MARGIN} {-MARGIN} {_number(width)} {_number(height)}",
        width=_ems(width),
        height=_ems(height),
        strokes=tuple(_strokes(drawing)),
        shapes=tuple(ShapePath(_outline(box), box.card.tone, box.card.dashed) for box in drawing.boxes),
        diamonds="".join(_path_through(diamond_corners(box)) + "Z" for box in drawing.boxes if box.card.undeveloped),
        labels=tuple(labels),
        letters=tuple(letters),
    )
