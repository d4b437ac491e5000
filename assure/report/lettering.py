"""Wraps the diagram's labels by measuring them in DejaVu Sans, whose Latin letters are among the widest."""

import re
import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager, ft2font

FONT_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


@cache
def _character_width(character: str, bold: bool) -> float:
    if unicodedata.combining(character):
        return 0
    font = font_manager.get_font(FONT_FOLDER / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"))
    if not font.get_char_index(ord(character)):
        return 1.3 if unicodedata.category(character) == "So" else 1.05
    font.set_size(100, 72)
    width = font.load_char(ord(character), ft2font.LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100
    # A browser's font may be wider in other scripts.
    return width if character.isascii() else width * 1.1


def width_in_ems(text: str, bold: bool = False) -> float:
    return sum(_character_width(character, bold) for character in text)


def _fits(text: str, ems: float) -> bool:
    return width_in_ems(text.rstrip()) <= ems


def _wrapped(line: str, ems: float) -> list[str]:
    lines = [""]
    for word in re.findall(r"\S+ ?", " ".join(line.split())):
        for piece in [word] if _fits(word, ems) else word:
            if _fits(lines[-1] + piece, ems):
                lines[-1] += piece
            else:
                lines.append(piece)
    return [line.strip() for line in lines]


def wrap(text: str, ems: float, most_lines: int) -> list[str]:
    """Line breaks stay, a word too long for a line is broken, and what passes the last line becomes an ellipsis."""
    typed = re.sub(r"[^\S\n]+", " ", text.strip())[:1000]
    lines = [part for line in typed.split("\n") for part in _wrapped(line, ems)]
    if len(lines) > most_lines:
        del lines[most_lines:]
        while not _fits(lines[-1] + "…", ems):
            lines[-1] = lines[-1][:-1]
        lines[-1] += "…"
    return lines
