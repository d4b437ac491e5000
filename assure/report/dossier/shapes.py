"""One element of an argument, with its text fitted inside its outline. Lengths are in points."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from assure.report.lettering import width_in_ems
from assure.report.rectangle import Rectangle

Outline = Literal["box", "slanted", "rounded", "oval", "circle"]
Role = Literal["id", "text", "quantity", "standing", "section", "pointer"]
# How an element stands, for its shading. Its words say the same.
Tone = Literal["plain", "sound", "unassessed", "weak", "failed"]

# dossier/style.css sets the labels in these proportions.
FONT, LINE = 9, 11
PADDING, SLANT, CORNER, DIAMOND = 5, 10, 14, 12

WIDTHS = range(96, 241, 4)
DIAMETERS = range(72, 153, 4)
# A box is widened to bring its text down to so many lines: if there is room, and in any event.
PLEASING_LINES, TOLERABLE_LINES = 3, 7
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


@dataclass(frozen=True)
class Line:
    role: Role
    text: str


@dataclass(frozen=True)
class Box(Rectangle):
    card: Card
    lines: tuple[Line, ...]
    # Whether some of the id or the text gave way to an ellipsis.
    cut: bool = False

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
def _length(text: str, role: Role) -> float:
    return FONT * width_in_ems(text, bold=role == "id")


def _letters(word: str) -> list[str]:
    """Each with the accents and vowel signs that belong to it."""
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
def _pieces(text: str, role: Role, longest: float) -> tuple[tuple[str, float], ...]:
    """What stays on one line, with its length. A word is parted after a hyphen or slash, or else if it is too long."""
    pieces: list[str] = []
    for word in re.findall(r"[^ ]+?(?:[-/_](?=[^\W\d]) ?| |$)", text):
        letters = _letters(word)
        if _length(word.rstrip(), role) > longest or any(map(_is_ideograph, letters)):
            pieces += letters
        else:
            pieces.append(word)
    return tuple((piece, _length(piece.rstrip(), role)) for piece in pieces)


def _fill(text: str, role: Role, rooms: list[float], longest: float) -> tuple[list[str], bool]:
    """At most one line for each room, and whether they hold the whole text."""
    lines: list[str] = []
    space = _length(" ", role)
    for typed_line in text.split("\n"):
        used = math.inf
        for piece, length in _pieces(typed_line, role, longest):
            if not lines or used + length > rooms[len(lines) - 1]:
                if len(lines) == len(rooms) or length > rooms[len(lines)]:
                    return [line.strip() for line in lines], False
                lines.append("")
                used = 0
            lines[-1] += piece
            used += length + space if piece.endswith(" ") else length
    return [line.strip() for line in lines], True


def _with_ellipsis(lines: list[str], role: Role, rooms: list[float]) -> list[str]:
    *kept, last = lines or [""]
    letters = _letters(last)
    while letters and _length("".join(letters) + "…", role) > rooms[len(kept)]:
        letters.pop()
    return [*kept, "".join(letters).rstrip() + "…"]


def _rooms(outline: Outline, width: float, height: float, count: int) -> list[float]:
    """The length that each of `count` centred lines may have."""
    if outline in ("oval", "circle"):
        reaches = [(abs(index - (count - 1) / 2) + 0.5) * LINE for index in range(count)]
        return [width * math.sqrt(max(0, 1 - (2 * reach / height) ** 2)) - PADDING - 3 for reach in reaches]
    margin = {"box": PADDING, "rounded": PADDING + 2, "slanted": PADDING + SLANT - 2}[outline]
    return [width - 2 * margin] * count


@lru_cache(maxsize=4096)
def _footer(card: Card) -> tuple[Line, ...]:
    """A quantity too long for its line is left to the tables, since part of a number would mislead."""
    lines = [Line("quantity", text) for text in card.quantities if _length(text, "quantity") <= LONGEST_FOOTER]
    lines += [Line("standing", text) for text in card.standing.splitlines()]
    if card.section:
        lines.append(Line("section", card.section))
    if card.points_elsewhere:
        lines.append(Line("pointer", WIDEST_POINTER))
    return tuple(lines)


def _lettered(card: Card, width: float, height: float, count: int, may_cut: bool) -> Box | None:
    """The card in exactly `count` lines, if it goes."""
    rooms, footer = _rooms(card.outline, width, height, count), _footer(card)
    above = count - len(footer)
    if above < 1 or any(_length(line.text, line.role) > room for line, room in zip(footer, rooms[above:], strict=True)):
        return None
    # A word is broken only when no wider outline is left to try.
    longest = min(rooms[1:above] or rooms) if may_cut else math.inf
    name, whole_name = _fill(card.id, "id", rooms[: min(above, 2)], rooms[0] if may_cut else math.inf)
    text_rooms = rooms[max(len(name), 1) : above]
    if card.text and not text_rooms:
        return None
    text, whole_text = _fill(card.text[:MOST_CHARACTERS], "text", text_rooms, longest)
    whole_text = whole_text and len(card.text) <= MOST_CHARACTERS
    cut = not (whole_name and whole_text)
    if cut and not may_cut:
        return None
    if not whole_name:
        name = _with_ellipsis(name, "id", rooms)
    if not whole_text:
        text = _with_ellipsis(text, "text", text_rooms)
    lines = (*(Line("id", line) for line in name), *(Line("text", line) for line in text), *footer)
    return Box(card, lines, cut, width=width, height=height) if len(lines) == count else None


def _sizes(card: Card, width: float) -> Iterator[tuple[float, float, int]]:
    """Width, height and number of lines, from the smallest outline to the largest."""
    if card.outline == "circle":
        for diameter in DIAMETERS:
            if diameter <= width:
                yield from ((diameter, diameter, count) for count in range(1, int(diameter // LINE)))
        return
    for count in range(1, MOST_LINES[card.outline] + len(_footer(card)) + 2):
        height = 1.3 * count * LINE + 10 if card.outline == "oval" else count * LINE + 2 * PADDING
        yield width, height, count


@lru_cache(maxsize=4096)
def _whole(card: Card, width: float) -> Box | None:
    if len(card.text) > MOST_CHARACTERS:
        return None
    boxes = (_lettered(card, *size, may_cut=False) for size in _sizes(card, width))
    return next(filter(None, boxes), None)


@lru_cache(maxsize=4096)
def _cut_to_fit(card: Card, width: float) -> Box:
    """The smallest outline that holds the text with its words broken, or else the one that shows most of it."""
    boxes = list(filter(None, (_lettered(card, *size, may_cut=True) for size in _sizes(card, width))))
    whole = next((box for box in boxes if not box.cut), None)
    return whole or max(boxes, key=lambda box: sum(len(line.text) for line in box.lines))


def _width_for(card: Card, most_lines: int) -> float:
    if card.outline == "circle":
        box = _whole(card, DIAMETERS[-1])
        return box.width if box else DIAMETERS[-1]
    for width in WIDTHS:
        box = _whole(card, width)
        roles = [line.role for line in box.lines] if box else []
        if roles.count("id") == 1 and roles.count("text") <= most_lines + card.text.count("\n"):
            return width
    return WIDTHS[-1]


@lru_cache(maxsize=4096)
def least_width(card: Card) -> float:
    return min(_width_for(card, TOLERABLE_LINES), 200)


@lru_cache(maxsize=4096)
def best_width(card: Card) -> float:
    return _width_for(card, PLEASING_LINES)


def fitted(card: Card, width: float) -> Box:
    """`width` is at least the card's least width. A circle takes no more of it than it needs."""
    # A few widths serve every layout that is tried.
    width = width // WIDTHS.step * WIDTHS.step
    return _whole(card, width) or _cut_to_fit(card, width)
