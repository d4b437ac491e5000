"""Measures text in DejaVu Sans, whose Latin letters are among the widest."""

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
