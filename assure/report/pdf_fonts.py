"""The PDF's fonts: those that ship with matplotlib, and a stand-in for characters that no font has."""

import base64
import io
from collections.abc import Collection
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import ft2font

from assure.gsn.text_width import FONT_FOLDER

# By family, the files for upright, bold, italic and bold italic. A system font would stand in for any
# that was left out, or that went by its real name.
_FONTS = {
    "Report Serif": ("STIXGeneral", ("", "Bol", "Italic", "BolIta")),
    "Report Sans": ("DejaVuSans", ("", "-Bold", "-Oblique", "-BoldOblique")),
    "Report Mono": ("DejaVuSansMono", ("", "-Bold", "-Oblique", "-BoldOblique")),
}
_FACES = ("", "font-weight: bold", "font-style: italic", "font-weight: bold; font-style: italic")
# STIX lacks the other superscripts, so a power would mix two fonts.
_NOT_FROM_THE_SERIF = "¹²³"
_STAND_IN = "Report Missing"
# In thousandths of an em: the outside of the box, clockwise, and then its hole.
_BOX = ([(100, 0), (100, 700), (600, 700), (600, 0)], [(150, 50), (550, 50), (550, 650), (150, 650)])
_MOST_GLYPHS = 65_000
_FALSE_BOLD_APART = b"""<fontconfig><match target="font">
<test name="embolden"><bool>true</bool></test><edit name="weight" mode="assign"><int>195</int></edit>
</match></fontconfig>"""


def font_configuration() -> Any:
    """Where a bold face lacks a character, Fontconfig offers the upright face and calls it bold.

    WeasyPrint then takes the two for one font, and prints the wrong glyphs. An odd weight keeps them apart.
    """
    from weasyprint.text.ffi import fontconfig
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    fontconfig.FcConfigParseAndLoadFromMemory(fonts._config, _FALSE_BOLD_APART, True)
    return fonts


def font_faces(missing: Collection[str]) -> str:
    """The CSS that declares the fonts, with a box for each of the `missing` characters."""
    rules = []
    for family, (stem, ends) in _FONTS.items():
        for end, face in zip(ends, _FACES, strict=True):
            path = FONT_FOLDER / f"{stem}{end}.ttf"
            ranges = f"unicode-range: {_serif_ranges(path)}; " if family == "Report Serif" else ""
            rules.append(_rule(family, path.as_uri(), ranges + face))
    if missing:
        rules.append(_rule(_STAND_IN, f"data:font/ttf;base64,{base64.b64encode(_boxes(missing)).decode()}", ""))
    return "".join(rules)


@cache
def _serif_ranges(path: Path) -> str:
    """Only what the font has may be listed, or no other font would be asked for the rest."""
    codes = set(ft2font.FT2Font(str(path)).get_charmap()) - set(map(ord, _NOT_FROM_THE_SERIF))
    firsts = sorted(code for code in codes if code - 1 not in codes)
    lasts = sorted(code for code in codes if code + 1 not in codes)
    return ",".join(f"U+{first:X}-{last:X}" for first, last in zip(firsts, lasts, strict=True))


def _rule(family: str, address: str, face: str) -> str:
    return f'@font-face {{font-family: "{family}"; src: url("{address}"); {face}}}'


def _boxes(characters: Collection[str]) -> bytes:
    """PDF/A forbids a font's own box. With a glyph for each character, the text can still be searched and copied."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen(None)
    for first, *others in _BOX:
        pen.moveTo(first)
        for corner in others:
            pen.lineTo(corner)
        pen.closePath()
    codes = sorted(ord(character) for character in characters if not character.isspace())
    by_code = {code: f"box{min(index, _MOST_GLYPHS)}" for index, code in enumerate(codes)}
    names = [".notdef", *dict.fromkeys(by_code.values())]
    font = FontBuilder(unitsPerEm=1000)
    font.setupGlyphOrder([*names, "space"])
    # A space takes the font of the character before it.
    font.setupCharacterMap(by_code | {ord(" "): "space"}, allowFallback=True)
    font.setupGlyf(dict.fromkeys(names, pen.glyph()) | {"space": TTGlyphPen(None).glyph()})
    font.setupHorizontalMetrics(dict.fromkeys(names, (700, 100)) | {"space": (250, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": _STAND_IN, "styleName": "Regular"})
    font.setupOS2(fsType=0)
    font.setupPost(keepGlyphNames=False)
    written = io.BytesIO()
    font.save(written)
    return written.getvalue()
