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
from assure.common.text import one_line
from assure.report.lettering import FONT_FOLDER

NO_PANGO = """\
The PDF was not written, because the Pango library is missing. To install it:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:            brew install pango
  Windows:          install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set
                    WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder
Or build without it: --format html"""

# By file: the family, and the style within it.
_FONTS = {
    "STIXGeneral.ttf": ("STIXGeneral", ""),
    "STIXGeneralBol.ttf": ("STIXGeneral", "font-weight: bold"),
    "STIXGeneralItalic.ttf": ("STIXGeneral", "font-style: italic"),
    "DejaVuSans.ttf": ("DejaVu Sans", ""),
    "DejaVuSans-Bold.ttf": ("DejaVu Sans", "font-weight: bold"),
    "DejaVuSansMono.ttf": ("DejaVu Sans Mono", ""),
}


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


def to_pdf(html: str, attachments: Mapping[str, bytes], date: str | None) -> tuple[bytes, list[str]]:
    """The PDF, and any warnings."""
    weasyprint = _weasyprint()
    urls = weasyprint.urls

    class Fetcher(urls.URLFetcher):  # type: ignore[name-defined, misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if (font := url.removeprefix("font:")) in _FONTS:
                return urls.URLFetcherResponse(url, (FONT_FOLDER / font).read_bytes())
            return super().fetch(url, headers)

    fetcher, missing = Fetcher(allowed_protocols={"data"}, fail_on_errors=True), _MissingGlyphs()
    fonts = weasyprint.text.fonts.FontConfiguration()
    faces = "".join(
        f'@font-face {{font-family: "{family}"; src: url("font:{file}"); {style}}}'
        for file, (family, style) in _FONTS.items()
    )
    dated = datetime.datetime.fromisoformat(date or "1970-01-01")
    attached = [
        weasyprint.Attachment(
            string=content, name=name, description=name, created=dated, modified=dated, relationship="Source"
        )
        for name, content in attachments.items()
    ]
    try:
        with _repeatable(missing):
            pdf = weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(
                stylesheets=[weasyprint.CSS(string=faces, font_config=fonts, url_fetcher=fetcher)],
                font_config=fonts,
                pdf_variant="pdf/a-3b",
                attachments=attached,
            )
    except urls.FatalURLFetchingError as error:
        remedy = "A report loads nothing from outside; embed the file with asset('NAME')."
        raise InputError(f"--templates: {one_line(str(error), 200)}. {remedy}") from None
    shown = ", ".join(f"{character} (U+{ord(character):04X})" for character in sorted(missing.characters)[:8])
    return pdf, [
        f"no font has {shown}, so the PDF shows boxes there. Install one that does, such as Noto."
    ] if shown else []
