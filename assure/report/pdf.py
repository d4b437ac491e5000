"""HTML to PDF/A. Nothing is fetched: the only resources are data URIs and the fonts that ship with matplotlib."""

import contextlib
import ctypes.util
import datetime
import io
import logging
import os
import re
import sys
import warnings
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import Any
from urllib.parse import quote

from assure.common.errors import InputError, MissingToolError
from assure.common.garbage_collection import garbage_collection_paused
from assure.common.text import one_line
from assure.report.marks import GENERATOR
from assure.report.pdf_finishing import finish
from assure.report.pdf_fonts import font_configuration, font_faces

_VARIANTS = {"tagged": "pdf/a-3a", "plain": "pdf/a-2b"}
_UNTAGGED = "pdf/a-3b"
PDF_KINDS = tuple(_VARIANTS)
NO_PANGO = """\
The PDF was not written, because the Pango library is missing. To install it:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:            brew install pango
  Windows:          install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set
                    WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder
Or build without it: --format html"""
_NOT_DRAWN = "data:image/svg+xml," + quote(
    '<svg xmlns="http://www.w3.org/2000/svg" width="420" height="30"><text x="210" y="20" text-anchor="middle" '
    'font-family="Report Sans" font-size="13">This picture could not be drawn. See the HTML report.</text></svg>'
)


def to_pdf(
    html: str, attachments: Mapping[str, bytes], date: str | None, kind: str = "tagged", identifier: str | None = None
) -> tuple[bytes, list[str]]:
    """The PDF, and any warnings. `identifier` is its permanent file identifier."""
    with _listening() as faults, _undated_fonts(), garbage_collection_paused():
        write = partial(_write, attachments, date, identifier)
        variant = _VARIANTS[kind]
        try:
            pdf = write(html, variant, ())
        except (KeyError, AssertionError):
            if kind != "tagged":
                raise
            # WeasyPrint cannot tag all that a user's style may ask for, such as text scaled to nothing.
            faults.untagged = True
            variant = _UNTAGGED
            pdf = write(html, variant, ())
        # These faults show only once the pages are drawn. A drawing that broke off spoils the rest of its page.
        if faults.missing or faults.lost_pictures:
            for address in faults.lost_pictures:
                html = html.replace(address, _NOT_DRAWN)
            pdf = write(html, variant, faults.missing)
    return pdf, faults.warnings()


def _weasyprint() -> Any:
    try:
        # Without Pango, it prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), _libraries_by_exact_name():
            import weasyprint
    except (OSError, ImportError):
        raise MissingToolError(NO_PANGO) from None
    return weasyprint


@contextlib.contextmanager
def _libraries_by_exact_name() -> Iterator[None]:
    """On Linux, each Windows name that WeasyPrint tries first would start ldconfig, gcc and ld to look for it."""
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def _lay_out(html: str, missing: Collection[str]) -> Any:
    weasyprint = _weasyprint()
    fonts = font_configuration()
    fetcher = partial(weasyprint.urls.URLFetcher, fail_on_errors=True)
    faces = weasyprint.CSS(
        string=font_faces(missing), font_config=fonts, url_fetcher=fetcher(allowed_protocols={"file", "data"})
    )
    # The base makes a relative address an error, where it would be dropped without a word.
    source = weasyprint.HTML(string=html, base_url="file:///", url_fetcher=fetcher(allowed_protocols={"data"}))
    document = source.render(stylesheets=[faces], font_config=fonts, output_intent="srgb")
    # A user's templates may leave these out.
    document.metadata.generator = GENERATOR
    document.metadata.lang = document.metadata.lang or "en"
    return document


def _write(
    attachments: Mapping[str, bytes],
    date: str | None,
    identifier: str | None,
    html: str,
    variant: str,
    missing: Collection[str],
) -> bytes:
    plain = variant == _VARIANTS["plain"]
    dated = datetime.datetime.fromisoformat(date or "1970-01-01")
    attached = [
        _weasyprint().Attachment(
            string=content, name=name, description=name, created=dated, modified=dated, relationship="Source"
        )
        for name, content in attachments.items()
        if not plain
    ]
    try:
        pdf: bytes = _lay_out(html, missing).write_pdf(
            pdf_variant=variant,
            pdf_identifier=identifier or True,
            attachments=attached,
            full_fonts=plain,
            finisher=partial(finish, whole_fonts=plain),
        )
    except _weasyprint().urls.FatalURLFetchingError as error:
        remedy = "A report loads nothing from outside; embed the file with asset('NAME')."
        raise InputError(f"--templates: {one_line(str(error), 200)}. {remedy}") from None
    return pdf


class _Faults(logging.Handler):
    """WeasyPrint only logs what it cannot draw."""

    def __init__(self) -> None:
        super().__init__()
        self.missing: set[str] = set()
        self.lost_pictures: set[str] = set()
        self.untagged = False

    def emit(self, record: logging.LogRecord) -> None:
        if str(record.msg).startswith(("Failed to render SVG", "Failed to load image")):
            self.lost_pictures.update(re.findall(r"data:[^\s']+", record.getMessage())[:1])
        elif code := re.match(r"\.notdef.*U\+([0-9A-F]+)", record.getMessage(), re.DOTALL):
            self.missing.add(chr(int(code[1], 16)))

    def warnings(self) -> list[str]:
        found = []
        if self.missing:
            shown = ", ".join(f"{character} (U+{ord(character):04X})" for character in sorted(self.missing)[:8])
            found.append(f"no font has {shown}, so the PDF shows boxes there. Install one that does, such as Noto.")
        if self.lost_pictures:
            found.append("a picture could not be drawn in the PDF, which says so in its place. Export it as PNG.")
        if self.untagged:
            found.append("the PDF could not be tagged, so it is PDF/A-3b. Look in your templates for hidden text.")
        return found


@contextlib.contextmanager
def _listening() -> Iterator[_Faults]:
    logger, faults = logging.getLogger("weasyprint"), _Faults()
    logger.addHandler(faults)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield faults
    finally:
        logger.removeHandler(faults)


@contextlib.contextmanager
def _undated_fonts() -> Iterator[None]:
    """fontTools stamps each font with the time, unless this variable gives one."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
