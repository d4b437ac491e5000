"""Lays out a branch of an argument in a given width.

Every branch gets a rectangle to itself, and links run only in the gaps between rectangles. So no two elements
overlap, and no link passes through one. A layered layout, such as Graphviz's, sets all of an element's support in
one row, however wide, and leaves the drawing to be shrunk: that is why none is used.
"""

from dataclasses import dataclass, field
from typing import Literal

from assure.gsn.shapes import DIAMOND, Box, Card, best_width, fitted, least_width

Relation = Literal["support", "context", "challenge"]
Coordinates = tuple[float, float]

# Between neighbours; between an element and what stands beside it; between an element and what stands below it.
GAP, SIDE_GAP, DROP = 8, 22, 24
# What a link needs to pass a stack of elements, and to pass between two halves of a row.
INDENT, AISLE = 16, 14
WIDEST_GAP, WIDEST_ASIDE = 20, 200
# Below a compact card, these replace GAP within a stack, and DROP.
COMPACT_GAP, COMPACT_DROP = 5, 17


@dataclass(frozen=True)
class CardBranch:
    """An element, called its head, with all that one diagram shows below it."""

    card: Card
    contexts: tuple["CardBranch", ...] = ()
    challengers: tuple["CardBranch", ...] = ()
    supports: tuple["CardBranch", ...] = ()

    @property
    def below(self) -> tuple["CardBranch", ...]:
        return self.challengers + self.contexts + self.supports


@dataclass(frozen=True)
class Link:
    """A line between two elements. Its arrowhead is at the last point."""

    relation: Relation
    points: tuple[Coordinates, ...]


@dataclass
class Drawing:
    """A branch that has been laid out. The first box is its head."""

    boxes: list[Box] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    @property
    def height(self) -> float:
        return max(box.foot for box in self.boxes)

    def add(self, part: "Drawing", right: float, down: float) -> Box:
        """Copy in another drawing, moved right and down. Return its head, where that now stands."""
        boxes = [box.moved(right, down) for box in part.boxes]
        self.boxes += boxes
        for link in part.links:
            self.join(link.relation, *((x + right, y + down) for x, y in link.points))
        return boxes[0]

    def join(self, relation: Relation, *points: Coordinates) -> None:
        self.links.append(Link(relation, points))


def _hangs_straight(branch: CardBranch) -> bool:
    """Whether one element lies below, and the way down to it is free."""
    return len(branch.below) == 1 and not branch.card.undeveloped


def least_room(branch: CardBranch) -> float:
    """Return the width that the branch needs when it is stacked."""
    own = least_width(branch.card)
    if _hangs_straight(branch):
        return max(own, least_room(branch.below[0]))
    left = INDENT if branch.contexts or branch.supports else 0
    right = INDENT if branch.challengers else 0
    return max(
        own,
        *(least_room(each) + left + right for each in branch.challengers),
        *(least_room(each) + left for each in branch.contexts + branch.supports),
        0,
    )


def _best_room(branch: CardBranch) -> float:
    """Return the width in which the branch could spread out."""
    beside = [max(map(_best_room, side)) + SIDE_GAP for side in (branch.challengers, branch.contexts) if side]
    row = sum(_best_room(each) + GAP for each in branch.supports) - GAP
    return max(best_width(branch.card) + sum(beside), row, least_room(branch))


def _alone(card: Card, width: float) -> Drawing:
    box = fitted(card, min(width, best_width(card)))
    return Drawing([box.moved((width - box.width) / 2, 0)])


def _chained(branch: CardBranch, width: float) -> Drawing:
    """Draw a head with its one element straight below it."""
    drawing = _alone(branch.card, width)
    head = drawing.boxes[0]
    below = drawing.add(_stacked(branch.below[0], width), 0, head.bottom + DROP - GAP)
    # A stack's head may stand off centre, but only an angular one, which can be met anywhere along its top.
    ends = [(head.centre, head.bottom), (head.centre, below.y)]
    if branch.challengers:
        drawing.join("challenge", *reversed(ends))
    else:
        drawing.join("context" if branch.contexts else "support", *ends)
    return drawing


def _stacked(branch: CardBranch, width: float) -> Drawing:
    """Draw one element below another. Challenges come up a line on the right; other links go down one on the left."""
    if not branch.below:
        return _alone(branch.card, width)
    if _hangs_straight(branch):
        return _chained(branch, width)
    left = INDENT if branch.contexts or branch.supports else 0
    right = INDENT if branch.challengers else 0
    head = fitted(branch.card, width)
    if branch.card.outline == "circle":
        head = head.moved((width - head.width) / 2, 0)
    drawing = Drawing([head])
    # They meet the head from below, since its sides are kept for the link to what it hangs from.
    tip, rail, bus = head.underside, width - 2, head.bottom + DIAMOND
    for challenger in branch.challengers:
        box = drawing.add(_stacked(challenger, width - left - right), left, max(drawing.height, bus) + GAP)
        start = box.right - box.inset, box.middle
        drawing.join("challenge", start, (rail, box.middle), (rail, bus), (tip[0], bus), tip)
    groups: dict[Relation, tuple[CardBranch, ...]] = {"context": branch.contexts, "support": branch.supports}
    gap = COMPACT_GAP if branch.card.compact else GAP
    for relation, group in groups.items():
        for each in group:
            box = drawing.add(_stacked(each, width - left), left, drawing.height + gap)
            drawing.join(relation, (4, head.bottom), (4, box.middle), (box.x + box.inset, box.middle))
    return drawing


def _share_out(branches: tuple[CardBranch, ...], width: float) -> list[float]:
    """Return a width for each branch: the least that it needs, and a part of what is over, up to what it can use."""
    least = [least_room(each) for each in branches]
    wishes = [min(_best_room(each), width) - need for each, need in zip(branches, least, strict=True)]
    spare = width - sum(least) - GAP * (len(branches) - 1)
    granted = min(1, spare / sum(wishes)) if sum(wishes) > 0 else 0
    return [need + wish * granted for need, wish in zip(least, wishes, strict=True)]


def _how_many_fit(branches: tuple[CardBranch, ...], width: float) -> int:
    for count, each in enumerate(branches):
        width -= least_room(each) + GAP
        if width < -GAP:
            return count
    return len(branches)


Slot = tuple[CardBranch, float, float]


def _slots(branches: tuple[CardBranch, ...], left: float, width: float) -> list[Slot]:
    """Return each branch with its left edge and its width, side by side and centred as a group."""
    if len(branches) == 1:
        return [(branches[0], left, width)]
    widths = _share_out(branches, width)
    gap = min(WIDEST_GAP, (width - sum(widths)) / max(1, len(widths) - 1))
    left += (width - sum(widths) - gap * (len(widths) - 1)) / 2
    slots = []
    for branch, own in zip(branches, widths, strict=True):
        slots.append((branch, left, own))
        left += own + gap
    return slots


def _rows(branches: tuple[CardBranch, ...], width: float) -> list[list[Slot]] | None:
    """Share the branches among rows, or return None if one is too wide for that.

    Every row but the last leaves an aisle down the middle, for the link to the next.
    """
    rows, half = [], (width - AISLE) / 2
    while _how_many_fit(branches, width) < len(branches):
        row: list[Slot] = []
        for left in (0, half + AISLE):
            # With few to come, a thinner row here keeps the last from standing alone.
            count = min(_how_many_fit(branches, half), 1 if len(branches) + len(row) == 5 else 2)
            if count == 0:
                return None
            row += _slots(branches[:count], left, half)
            branches = branches[count:]
        rows.append(row)
    return [*rows, _slots(branches, 0, width)] if branches else rows


def _sides(branch: CardBranch, width: float) -> tuple[tuple[CardBranch, ...], tuple[CardBranch, ...]]:
    """Return what stands to the left of the head, and to the right. Contexts take both sides if both are free."""
    contexts = branch.contexts
    if not branch.challengers and len(contexts) > 1:
        both = 2 * (max(map(least_room, contexts)) + SIDE_GAP)
        if both + least_width(branch.card) <= width:
            return contexts[0::2], contexts[1::2]
    return branch.challengers, contexts


def _head_with_asides(branch: CardBranch, width: float, centre: float) -> Drawing | None:
    """Draw the head near `centre`, with its contexts and challenges beside it. Return None if they do not fit."""
    sides = _sides(branch, width)
    least = [max(map(least_room, side), default=0) for side in sides]
    gaps = [SIDE_GAP if side else 0 for side in sides]
    spare = width - least_width(branch.card) - sum(least) - sum(gaps)
    if spare < 0:
        return None
    best = [min(max(map(_best_room, side), default=0), WIDEST_ASIDE) for side in sides]
    wishes = [max(0, wish - need) for wish, need in zip(best, least, strict=True)]
    own_wish = best_width(branch.card) - least_width(branch.card)
    granted = min(1, spare / max(1, own_wish + sum(wishes)))
    rooms = [need + wish * granted for need, wish in zip(least, wishes, strict=True)]
    head = fitted(branch.card, least_width(branch.card) + own_wish * granted)
    x = min(max(centre - head.width / 2, rooms[0] + gaps[0]), width - rooms[1] - gaps[1] - head.width)

    columns = [[_stacked(each, room) for each in side] for side, room in zip(sides, rooms, strict=True)]
    middle = max([head.middle, *(column[0].boxes[0].middle for column in columns if column)])
    head = head.moved(x, middle - head.middle)
    drawing = Drawing([head])
    _set_beside(drawing, columns[0], head.x - SIDE_GAP - rooms[0], "challenge" if branch.challengers else "context")
    _set_beside(drawing, columns[1], head.right + SIDE_GAP, "context")
    return drawing


def _set_beside(drawing: Drawing, column: list[Drawing], left: float, relation: Relation) -> None:
    head = drawing.boxes[0]
    on_left = left < head.x
    # The arrow needs the longer part of the gap.
    reach = SIDE_GAP - 7 if relation == "challenge" else 7
    start, rail = (head.x + head.inset, head.x - reach) if on_left else (head.right - head.inset, head.right + reach)
    top = head.middle - column[0].boxes[0].middle if column else 0
    for part in column:
        box = drawing.add(part, left, top)
        top += part.height + GAP
        end = box.right - box.inset if on_left else box.x + box.inset
        points = [(start, head.middle), (rail, head.middle), (rail, box.middle), (end, box.middle)]
        drawing.join(relation, *(reversed(points) if relation == "challenge" else points))


def _meeting_point(box: Box, wanted: float) -> float:
    """Return where an upright link meets the box: at `wanted` if its edge is flat there, which saves a bend."""
    is_flat = box.card.outline in ("box", "slanted") and box.x + DROP <= wanted <= box.right - DROP
    return wanted if is_flat else box.centre


def _spread(branch: CardBranch, width: float) -> Drawing | None:
    """Draw contexts and challenges beside the head and its support in rows below, or return None if too narrow."""
    slots, aisle = _rows(branch.supports, width), width / 2
    if slots is None:
        return None
    rows = [[(lay_out(each, room), left) for each, left, room in row] for row in slots]
    centres = [left + part.boxes[0].centre for part, left in rows[0]] if len(rows) == 1 else [aisle]
    centre = (centres[0] + centres[-1]) / 2
    drawing = _head_with_asides(branch, width, centre)
    if drawing is None:
        return None
    head = drawing.boxes[0]
    path = [(_meeting_point(head, centre), head.bottom)]
    to_bus, drop = (COMPACT_GAP + 1, COMPACT_DROP) if branch.card.compact else (GAP + 1, DROP)
    for row in rows:
        bus, top = drawing.height + to_bus, drawing.height + drop
        path.append((path[-1][0], bus))
        for part, left in row:
            box = drawing.add(part, left, top)
            meets = _meeting_point(box, path[-1][0])
            drawing.join("support", *path, (meets, bus), (meets, box.y))
        path.append((aisle, bus))
    return drawing


def lay_out(branch: CardBranch, width: float) -> Drawing:
    """Draw the branch in `width`, which is at least its least room: spread out if it can be, and else stacked."""
    return _spread(branch, width) or _stacked(branch, width)
