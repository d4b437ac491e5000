"""One element of an argument, with its text fitted inside its outline. Lengths are in points."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from assure.gsn.graph import COUNTERS, ElementKind, Node
from assure.gsn.text_width import width_in_ems

Outline = Literal["box", "slanted", "rounded", "oval", "circle"]
LineRole = Literal["id", "state", "text", "quantity", "standing", "section", "pointer"]
# How an element stands, for its shading. Its words say the same.
Tone = Literal["plain", "sound", "unassessed", "weak", "failed"]

OUTLINES: dict[ElementKind, Outline] = {
    "goal": "box",
    "strategy": "slanted",
    "solution": "circle",
    "context": "rounded",
    "assumption": "oval",
    "justification": "oval",
    "counter-goal": "box",
    "counter-solution": "circle",
}
LETTERS = {"assumption": "A", "justification": "J"}

# The stylesheets set the labels in these proportions.
FONT, LINE = 9, 11
PADDING, SLANT, CORNER, DIAMOND = 5, 10, 14, 12
# What a line of text leaves free in a round outline, both ends together.
ROUND_PADDING = 8
# The share of its width that a line may take in a compact oval. A longer line would make the oval tall.
COMPACT_OVAL_SHARE = 0.82

WIDTHS = range(96, 241, 4)
# A compact strategy may be wider, since it usually has a row to itself.
COMPACT_STRATEGY_WIDTHS = range(96, 341, 4)
DIAMETERS = range(72, 153, 4)
# A box is widened to bring its text down to so many lines: if there is room, and in any event.
PLEASING_LINES, TOLERABLE_LINES = 3, 7
PLEASING_LINES_IF_COMPACT = 1
MOST_LINES = {"box": 10, "slanted": 10, "rounded": 10, "oval": 8}
# A longer text is cut, whatever its outline.
MOST_CHARACTERS = 800
# Room is kept for this, because the diagrams are numbered only after they are laid out.
WIDEST_POINTER = "See diagram 888"
# Every outline has room for a line of this length below its text.
LONGEST_FOOTER = 120


@dataclass(frozen=True)
class Card:
    """What is drawn for an element."""

    id: str
    outline: Outline
    text: str
    quantities: tuple[str, ...] = ()
    standing: str = ""
    tone: Tone = "plain"
    # Where the report gives the evidence.
    section: str = ""
    # GSN marks an assumption with A and a justification with J, and dashes a challenger's outline.
    letter: str = ""
    dashed: bool = False
    undeveloped: bool = False
    points_elsewhere: bool = False
    # Printed in place of the id, if it is given.
    shown_id: str = ""
    # One word in bold under the id, such as "undefended".
    state: str = ""
    # A compact card is no taller than its text needs, so that its diagram can share a page.
    compact: bool = False


def card_for(node: Node, text: str) -> Card:
    """Return a card with this text, and the outline and marks that GSN gives such an element."""
    return Card(
        id=node.id,
        outline=OUTLINES[node.kind],
        text=text,
        letter=LETTERS.get(node.kind, ""),
        dashed=node.kind in COUNTERS,
        undeveloped=node.lacks_support,
    )


@dataclass(frozen=True)
class TextLine:
    role: LineRole
    text: str


@dataclass(frozen=True)
class Box:
    """A card with its size and place, and its text broken into lines."""

    card: Card
    lines: tuple[TextLine, ...]
    # Whether some of the id or the text gave way to an ellipsis.
    cut: bool
    width: float
    height: float
    # The top left corner.
    x: float = 0
    y: float = 0

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> float:
        """Half way across."""
        return self.x + self.width / 2

    @property
    def middle(self) -> float:
        """Half way down."""
        return self.y + self.height / 2

    @property
    def text_top(self) -> float:
        return self.middle - len(self.lines) * LINE / 2

    @property
    def foot(self) -> float:
        """The lowest point, counting the diamond under an undeveloped element."""
        return self.bottom + DIAMOND if self.card.undeveloped else self.bottom

    @property
    def inset(self) -> float:
        """How far within `x` and `right` the outline lies, half way down."""
        return SLANT / 2 if self.card.outline == "slanted" else 0

    @property
    def underside(self) -> tuple[float, float]:
        """A point on the bottom of the outline, half way from its centre to its right."""
        is_round = self.card.outline in ("oval", "circle")
        return self.centre + self.width / 4, self.middle + self.height / 2 * (math.sqrt(3) / 2 if is_round else 1)

    def moved(self, right: float, down: float) -> "Box":
        return replace(self, x=self.x + right, y=self.y + down)


@lru_cache(maxsize=16384)
def _length(text: str, role: LineRole) -> float:
    return FONT * width_in_ems(text, bold=role in ("id", "state"))


def _whole_letters(word: str) -> list[str]:
    """Split a word into letters, each with the accents and vowel signs that belong to it."""
    letters: list[str] = []
    for character in word:
        if letters and unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf"):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _is_ideograph(letter: str) -> bool:
    return unicodedata.east_asian_width(letter[0]) in ("W", "F")


@lru_cache(maxsize=4096)
def _unbreakable_pieces(text: str, role: LineRole, longest: float) -> tuple[tuple[str, float], ...]:
    """Return the pieces of the text that each stay on one line, with their lengths.

    A word is parted after a hyphen or slash, and between its letters if it is longer than `longest`.
    """
    pieces: list[str] = []
    for word in re.findall(r"[^ ]+?(?:[-/_](?=[^\W\d]) ?| |$)", text):
        letters = _whole_letters(word)
        if _length(word.rstrip(), role) > longest or any(map(_is_ideograph, letters)):
            pieces += letters
        else:
            pieces.append(word)
    return tuple((piece, _length(piece.rstrip(), role)) for piece in pieces)


def _wrap(text: str, role: LineRole, rooms: list[float], longest: float) -> tuple[list[str], bool]:
    """Break the text into lines of at most the lengths in `rooms`. Return them, and whether they hold all of it."""
    lines: list[str] = []
    space = _length(" ", role)
    for typed_line in text.split("\n"):
        used = math.inf
        for piece, length in _unbreakable_pieces(typed_line, role, longest):
            if not lines or used + length > rooms[len(lines) - 1]:
                if len(lines) == len(rooms) or length > rooms[len(lines)]:
                    return [line.strip() for line in lines], False
                lines.append("")
                used = 0
            lines[-1] += piece
            used += length + space if piece.endswith(" ") else length
    return [line.strip() for line in lines], True


def _with_ellipsis(lines: list[str], role: LineRole, rooms: list[float]) -> list[str]:
    *kept, last = lines or [""]
    letters = _whole_letters(last)
    while letters and _length("".join(letters) + "…", role) > rooms[len(kept)]:
        letters.pop()
    return [*kept, "".join(letters).rstrip() + "…"]


def _from_the_middle(count: int) -> list[float]:
    """Return how far the outer edge of each of `count` centred lines lies above or below the middle."""
    return [(abs(index - (count - 1) / 2) + 0.5) * LINE for index in range(count)]


def _line_widths(card: Card, width: float, height: float, count: int) -> list[float]:
    """Return the length that each of `count` centred lines may have."""
    if card.outline in ("oval", "circle"):
        most = COMPACT_OVAL_SHARE if card.compact and card.outline == "oval" else 1
        shares = [math.sqrt(max(0, 1 - (2 * reach / height) ** 2)) for reach in _from_the_middle(count)]
        return [width * min(share, most) - ROUND_PADDING for share in shares]
    margin = {"box": PADDING, "rounded": PADDING + 2, "slanted": PADDING + SLANT - 2}[card.outline]
    return [width - 2 * margin] * count


@lru_cache(maxsize=4096)
def _footer(card: Card) -> tuple[TextLine, ...]:
    """Return the lines below the text. A quantity that is too long is left out, as part of one would mislead."""
    lines = [TextLine("quantity", text) for text in card.quantities if _length(text, "quantity") <= LONGEST_FOOTER]
    lines += [TextLine("standing", text) for text in card.standing.splitlines()]
    if card.section:
        lines.append(TextLine("section", card.section))
    if card.points_elsewhere:
        lines.append(TextLine("pointer", WIDEST_POINTER))
    return tuple(lines)


def _box_with_lines(card: Card, width: float, height: float, count: int, may_cut: bool) -> Box | None:
    """Return the card in an outline of this size with room for `count` lines, or None if it does not fit so."""
    rooms, footer = _line_widths(card, width, height, count), _footer(card)
    above = count - len(footer)
    if above < 1 or any(_length(line.text, line.role) > room for line, room in zip(footer, rooms[above:], strict=True)):
        return None
    # A word is broken only when no wider outline is left to try.
    longest = min(rooms[1:above] or rooms) if may_cut else math.inf
    shown_id = card.shown_id or card.id
    name, whole_name = _wrap(shown_id, "id", rooms[: min(above, 2)], rooms[0] if may_cut else math.inf)
    text_rooms = rooms[max(len(name), 1) : above]
    state = [TextLine("state", card.state)] if card.state else []
    if state and (not text_rooms or _length(card.state, "state") > text_rooms.pop(0)):
        return None
    if card.text and not text_rooms:
        return None
    text, whole_text = _wrap(card.text[:MOST_CHARACTERS], "text", text_rooms, longest)
    whole_text = whole_text and len(card.text) <= MOST_CHARACTERS
    cut = not (whole_name and whole_text)
    if cut and not may_cut:
        return None
    if not whole_name:
        name = _with_ellipsis(name, "id", rooms)
    if not whole_text:
        text = _with_ellipsis(text, "text", text_rooms)
    lines = (*(TextLine("id", line) for line in name), *state, *(TextLine("text", line) for line in text), *footer)
    # Fewer lines would stand elsewhere in the outline than they were measured for, unless it is redrawn around them.
    return Box(card, lines, cut, width, height) if len(lines) == count or card.compact else None


def _sizes_to_try(card: Card, width: float) -> Iterator[tuple[float, float, int]]:
    """Yield a width, a height and a number of lines, from the smallest outline to the largest."""
    if card.outline == "circle":
        for diameter in DIAMETERS:
            if diameter <= width:
                yield from ((diameter, diameter, count) for count in range(1, int(diameter // LINE)))
        return
    for count in range(1, MOST_LINES[card.outline] + len(_footer(card)) + bool(card.state) + 2):
        height = 1.3 * count * LINE + 10 if card.outline == "oval" else count * LINE + 2 * PADDING
        yield width, height, count


@lru_cache(maxsize=4096)
def _box_with_whole_text(card: Card, width: float) -> Box | None:
    if len(card.text) > MOST_CHARACTERS:
        return None
    boxes = (_box_with_lines(card, *size, may_cut=False) for size in _sizes_to_try(card, width))
    return next(filter(None, boxes), None)


@lru_cache(maxsize=4096)
def _cut_to_fit(card: Card, width: float) -> Box:
    """Return the smallest outline that holds the text with its words broken, or else the one that shows most of it."""
    boxes = list(filter(None, (_box_with_lines(card, *size, may_cut=True) for size in _sizes_to_try(card, width))))
    whole = next((box for box in boxes if not box.cut), None)
    return whole or max(boxes, key=lambda box: sum(len(line.text) for line in box.lines))


def _width_for(card: Card, most_lines: int) -> float:
    """Return the least width at which the id takes one line, and the text at most `most_lines`."""
    if card.outline == "circle":
        box = _box_with_whole_text(card, DIAMETERS[-1])
        return box.width if box else DIAMETERS[-1]
    widths = COMPACT_STRATEGY_WIDTHS if card.compact and card.outline == "slanted" else WIDTHS
    for width in widths:
        box = _box_with_whole_text(card, width)
        roles = [line.role for line in box.lines] if box else []
        if roles.count("id") == 1 and roles.count("text") <= most_lines + card.text.count("\n"):
            return width
    return widths[-1]


@lru_cache(maxsize=4096)
def least_width(card: Card) -> float:
    return min(_width_for(card, TOLERABLE_LINES), 200)


@lru_cache(maxsize=4096)
def best_width(card: Card) -> float:
    return _width_for(card, PLEASING_LINES_IF_COMPACT if card.compact else PLEASING_LINES)


def _shrunk(box: Box) -> Box:
    """Return a circle or an oval with no spare room around its lines. Other outlines have none to lose."""
    lengths = [_length(line.text, line.role) + ROUND_PADDING for line in box.lines]
    corners = list(zip(lengths, _from_the_middle(len(lengths)), strict=True))
    if box.card.outline == "circle":
        diameter = math.ceil(max(math.hypot(length, 2 * reach) for length, reach in corners))
        return replace(box, width=diameter, height=diameter)
    if box.card.outline == "oval":
        height = max(2 * reach / math.sqrt(1 - (length / box.width) ** 2) for length, reach in corners)
        return replace(box, height=math.ceil(height))
    return box


def fitted(card: Card, width: float) -> Box:
    """Fit the card into `width`, which is at least its least width. A circle takes no more of it than it needs."""
    # A few widths serve every layout that is tried.
    width = width // WIDTHS.step * WIDTHS.step
    box = _box_with_whole_text(card, width) or _cut_to_fit(card, width)
    return _shrunk(box) if card.compact else box
