"""HTML to PDF/A-3b. Nothing is fetched: the only resources are data URIs and the fonts that ship with matplotlib."""

import contextlib
import datetime
import io
import logging
import os
import re
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from assure.common.errors import InputError, MissingToolError
from assure.common.garbage_collection import garbage_collection_paused
from assure.common.text import one_line
from assure.report.lettering import FONT_FOLDER
from assure.report.marks import GENERATOR

PDF_KINDS = ("tagged", "plain")
NO_PANGO = """\
The PDF was not written, because the Pango library is missing. To install it:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:            brew install pango
  Windows:          install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set
                    WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder
Or build without it: --format html"""

# By family, the files for upright, bold, italic and bold italic. A system font would stand in for any
# that was left out, or that went by its real name.
_FONTS = {
    "Report Serif": ("STIXGeneral", ("", "Bol", "Italic", "BolIta")),
    "Report Sans": ("DejaVuSans", ("", "-Bold", "-Oblique", "-BoldOblique")),
    "Report Mono": ("DejaVuSansMono", ("", "-Bold", "-Oblique", "-BoldOblique")),
}
_FACES = ("", "font-weight: bold", "font-style: italic", "font-weight: bold; font-style: italic")


def _weasyprint() -> Any:
    try:
        # Without Pango, it prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint
    except (OSError, ImportError):
        raise MissingToolError(NO_PANGO) from None
    return weasyprint


class _MissingGlyphs(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if code := re.search(r"\.notdef.*U\+([0-9A-F]+)", record.getMessage(), re.DOTALL):
            self.characters.add(chr(int(code[1], 16)))

    def warnings(self) -> list[str]:
        shown = ", ".join(f"{character} (U+{ord(character):04X})" for character in sorted(self.characters)[:8])
        warning = f"no font has {shown}, so the PDF shows boxes there. Install one that does, such as Noto."
        return [warning] if shown else []


@contextlib.contextmanager
def _repeatable(missing: _MissingGlyphs) -> Iterator[None]:
    """fontTools stamps each font with the time, unless this variable gives one."""
    logger, before = logging.getLogger("weasyprint"), os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    logger.addHandler(missing)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.removeHandler(missing)
        del os.environ["SOURCE_DATE_EPOCH"]
        os.environ.update({} if before is None else {"SOURCE_DATE_EPOCH": before})


def _font_faces() -> str:
    return "".join(
        f'@font-face {{font-family: "{family}"; src: url("{FONT_FOLDER.as_uri()}/{stem}{end}.ttf"); {face}}}'
        for family, (stem, ends) in _FONTS.items()
        for end, face in zip(ends, _FACES, strict=True)
    )


def to_pdf(
    html: str, attachments: Mapping[str, bytes], date: str | None, kind: str = "tagged"
) -> tuple[bytes, list[str]]:
    """The PDF, and any warnings."""
    weasyprint = _weasyprint()
    data_only, files_only = (
        weasyprint.urls.URLFetcher(allowed_protocols={protocol}, fail_on_errors=True) for protocol in ("data", "file")
    )
    fonts, missing = weasyprint.text.fonts.FontConfiguration(), _MissingGlyphs()
    dated = datetime.datetime.fromisoformat(date or "1970-01-01")
    attached = [
        weasyprint.Attachment(
            string=content, name=name, description=name, created=dated, modified=dated, relationship="Source"
        )
        for name, content in attachments.items()
    ]
    try:
        with _repeatable(missing), garbage_collection_paused():
            # The base makes a relative address an error, where it would be dropped without a word.
            document = weasyprint.HTML(string=html, base_url="file:///", url_fetcher=data_only).render(
                stylesheets=[weasyprint.CSS(string=_font_faces(), font_config=fonts, url_fetcher=files_only)],
                font_config=fonts,
                output_intent="srgb",
            )
            document.metadata.generator = GENERATOR
            document.metadata.lang = document.metadata.lang or "en"
            pdf = document.write_pdf(
                pdf_variant="pdf/a-2b" if kind == "plain" else "pdf/a-3a",
                attachments=[] if kind == "plain" else attached,
                full_fonts=kind == "plain",
            )
    except weasyprint.urls.FatalURLFetchingError as error:
        remedy = "A report loads nothing from outside; embed the file with asset('NAME')."
        raise InputError(f"--templates: {one_line(str(error), 200)}. {remedy}") from None
    return pdf, missing.warnings()
