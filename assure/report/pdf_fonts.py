"""The PDF's fonts: those that ship with matplotlib, and a stand-in for characters that no font has."""

import base64
import io
from collections.abc import Collection

from assure.report.lettering import FONT_FOLDER

# By family, the files for upright, bold, italic and bold italic. A system font would stand in for any
# that was left out, or that went by its real name.
_FONTS = {
    "Report Serif": ("STIXGeneral", ("", "Bol", "Italic", "BolIta")),
    "Report Sans": ("DejaVuSans", ("", "-Bold", "-Oblique", "-BoldOblique")),
    "Report Mono": ("DejaVuSansMono", ("", "-Bold", "-Oblique", "-BoldOblique")),
}
_FACES = ("", "font-weight: bold", "font-style: italic", "font-weight: bold; font-style: italic")
_STAND_IN = "Report Missing"
# In thousandths of an em: the outside of the box, clockwise, and then its hole.
_BOX = ([(100, 0), (100, 700), (600, 700), (600, 0)], [(150, 50), (550, 50), (550, 650), (150, 650)])
_MOST_GLYPHS = 65_000


def font_faces(missing: Collection[str]) -> str:
    """The CSS that declares the fonts, with a box for each of the `missing` characters."""
    rules = [
        _rule(family, f"{FONT_FOLDER.as_uri()}/{stem}{end}.ttf", face)
        for family, (stem, ends) in _FONTS.items()
        for end, face in zip(ends, _FACES, strict=True)
    ]
    if missing:
        rules.append(_rule(_STAND_IN, f"data:font/ttf;base64,{base64.b64encode(_boxes(missing)).decode()}", ""))
    return "".join(rules)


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
