"""What PDF/A and regulators' gateways ask for, and WeasyPrint leaves undone. Each step edits its PDF objects."""

import io
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

_CMAP_LINES = 100
# PDF/A allows no glyph to stand for one of these.
_NO_CHARACTERS = "\0\ufeff\ufffe"


def finish(document: Any, pdf: Any, *, whole_fonts: bool) -> None:
    pdf.catalog["PageMode"] = "/UseOutlines"
    for image in _streams(pdf, "/Image"):
        image.extra["Interpolate"] = "false"
        if image.extra["ColorSpace"] == "/DeviceCMYK":
            _convert_to_rgb(image)
        elif image.extra["ColorSpace"] == "/DeviceRGB" and "DecodeParms" in image.extra:
            _declare_deep_grey(image)
    fonts = {font.name: font for font in document.fonts.values()}
    for entry in _dictionaries(pdf, "/Font"):
        if "ToUnicode" in entry:
            _map_to_text(_referred(pdf, entry["ToUnicode"]), fonts[entry["BaseFont"]].to_unicode)
    if whole_fonts:
        _declare_whole(pdf, fonts)


def _dictionaries(pdf: Any, kind: str) -> Iterator[Any]:
    return (each for each in pdf.objects if isinstance(each, dict) and each.get("Type") == kind)


def _streams(pdf: Any, subtype: str) -> Iterator[Any]:
    return (each for each in pdf.objects if getattr(each, "extra", {}).get("Subtype") == subtype)


def _referred(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _convert_to_rgb(jpeg: Any) -> None:
    """The document's colours are sRGB, and PDF/A allows no second kind without its profile."""
    from PIL import Image

    converted = io.BytesIO()
    Image.open(io.BytesIO(jpeg.stream[0].data)).convert("RGB").save(converted, "JPEG", quality=95)
    jpeg.stream = [converted.getvalue()]
    jpeg.extra["ColorSpace"] = "/DeviceRGB"
    jpeg.extra.pop("Decode", None)


def _declare_deep_grey(png: Any) -> None:
    """WeasyPrint declares 16-bit grey, as from a scanner, to be 8-bit colour, which shows as noise."""
    if "Colors" not in png.extra["DecodeParms"]:
        png.extra["ColorSpace"] = "/DeviceGray"
        png.extra["BitsPerComponent"] = png.extra["DecodeParms"]["BitsPerComponent"] = 16


def _map_to_text(cmap: Any, texts: Mapping[int, str]) -> None:
    """Each glyph gives the text that it was drawn for. In a whole font, WeasyPrint would lose the joined letters."""
    lines = [f"<{glyph:04x}> <{_copyable(text).encode('utf-16-be').hex()}>".encode() for glyph, text in texts.items()]
    start, end = cmap.stream.index(b"endcodespacerange") + 1, cmap.stream.index(b"endcmap")
    batches = [lines[at : at + _CMAP_LINES] for at in range(0, len(lines), _CMAP_LINES)]
    cmap.stream[start:end] = [b"\n".join([b"%d beginbfchar" % len(each), *each, b"endbfchar"]) for each in batches]


def _copyable(text: str) -> str:
    """A character for private use has no meaning that an archive could rely on."""
    shown = ("\ufffd" if unicodedata.category(each) == "Co" else each for each in text if each not in _NO_CHARACTERS)
    return "".join(shown) or "\u200b"


def _declare_whole(pdf: Any, fonts: Mapping[bytes, Any]) -> None:
    """A name that starts like ABCDEF+ marks a subset, and that is all that a gateway looks at."""
    for descriptor in _dictionaries(pdf, "/FontDescriptor"):
        program = _referred(pdf, descriptor.get("FontFile2") or descriptor["FontFile3"])
        if program.stream[0].startswith(b"ttcf"):
            _take_from_collection(descriptor, program, fonts[descriptor["FontName"]].index)
        descriptor["FontName"] = _without_subset_tag(descriptor["FontName"])
    for entry in _dictionaries(pdf, "/Font"):
        if "FontDescriptor" in entry and "FontFile3" in _referred(pdf, entry["FontDescriptor"]):
            entry["Subtype"] = "/CIDFontType0"
        entry["BaseFont"] = _without_subset_tag(entry["BaseFont"])


def _without_subset_tag(name: bytes) -> bytes:
    return b"/" + name.partition(b"+")[2]


def _take_from_collection(descriptor: Any, program: Any, index: int) -> None:
    """A PDF holds single fonts. Those for Chinese, Japanese and Korean often come several to a file."""
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(program.stream[0]), fontNumber=index, recalcTimestamp=False)
    single = io.BytesIO()
    font.save(single)
    program.stream = [single.getvalue()]
    program.extra["Length1"] = single.tell()
    if font.sfntVersion == "OTTO":
        program.extra = {"Subtype": "/OpenType"}
        descriptor["FontFile3"] = descriptor.pop("FontFile2")
