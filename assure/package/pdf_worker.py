"""A program that prints what a PDF holds, as JSON. It imports nothing of assure, so that it starts quickly.

python pdf_worker.py (text | looks) FILE SECONDS
"""

import ctypes
import faulthandler
import hashlib
import json
import sys
from collections.abc import Iterator
from typing import Any

import pypdfium2
from pypdfium2 import raw

# The longer side of a page, as drawn.
PIXELS = 1000


def text(pdf: Any) -> dict[str, list[str]]:
    pages = []
    labels = [pdf.get_metadata_value(key) for key in ("Title", "Author", "Subject", "Keywords")]
    labels += [bookmark.get_title() for bookmark in pdf.get_toc()]
    for page in pdf:
        pages.append("\n".join([page.get_textpage().get_text_range(), *_comments(page)]))
        page.close()
    attached = [pdf.get_attachment(index).get_data() for index in range(pdf.count_attachments())]
    return {"pages": pages, "labels": labels, "attachments": [bytes(each).decode("latin-1") for each in attached]}


def _comments(page: Any) -> Iterator[str]:
    """The words of annotations and form fields, which a viewer shows though they are not in the page."""
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_LINK:
            yield _string(annotation, b"Contents")
            yield _string(annotation, b"V")
        raw.FPDFPage_CloseAnnot(annotation)


def _string(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = ctypes.create_string_buffer(size)
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")


def looks(pdf: Any) -> list[str]:
    """A digest of each page's pixels."""
    pdf.init_forms()
    digests = []
    for page in pdf:
        picture = page.render(scale=PIXELS / max(page.get_size()))
        digests.append(hashlib.sha256(picture.buffer).hexdigest())
        picture.close()
        page.close()
    return digests


if __name__ == "__main__":
    task, path, seconds = sys.argv[1:]
    # It must end even if the process that watches it was killed.
    faulthandler.dump_traceback_later(float(seconds), exit=True)
    document = pypdfium2.PdfDocument(path)
    # Whole before any is written, so that the limit on memory also bounds the output.
    print(json.dumps(text(document) if task == "text" else looks(document)))
