"""How a build knows the files of an earlier one from a user's files of the same names."""

import re
import zlib
from pathlib import Path

from assure.common import VERSION

GENERATOR = f"assure {VERSION}"
YAML_MARK = "# Written by assure, whose next build here replaces or removes it. Edit a copy.\n"
HTML_MARK = "<!-- Written by assure -->\n"
# Larger than any report.
_MOST_BYTES = 256 << 20
_GENERATOR_TAG = '<meta name="generator" content="assure '
# The second form is what 0.1.0 wrote.
_INDEX = re.compile(f"{HTML_MARK}|</style>\\s*<title>Assurance cases</title>".encode())
_RESULTS = re.compile(rb'\{\s*"assure": \d')
_PDF_START = re.compile(rb"%PDF-\d\.\d\n%\xf0\x9f\x96\xa4\n")
_PDF_METADATA = re.compile(rb"/Type ?/Metadata[^>]{0,200}>>\nstream\n")


def marked_html(html: str) -> str:
    """A user's templates may leave the generator out."""
    return html if _GENERATOR_TAG in html else html + HTML_MARK


def is_ours(path: Path) -> bool:
    """Whether assure wrote this file. An empty one counts, since it holds nothing to lose."""
    try:
        if not path.is_file() or path.stat().st_size > _MOST_BYTES:
            return False
        content = path.read_bytes()
    except OSError:
        return False
    if not content:
        return True
    if path.suffix == ".pdf":
        return _is_our_pdf(content)
    if path.suffix == ".html":
        return _GENERATOR_TAG.encode() in content or bool(_INDEX.search(content))
    if path.suffix == ".json":
        return bool(_RESULTS.match(content))
    return content.startswith(YAML_MARK.encode())


def _is_our_pdf(content: bytes) -> bool:
    """Not once it has been signed or annotated: a viewer then adds a second `startxref`, or writes it anew."""
    metadata = _PDF_METADATA.search(content)
    if not metadata or not _PDF_START.match(content) or content.count(b"startxref") != 1:
        return False
    try:
        return b"CreatorTool>assure " in zlib.decompressobj().decompress(content[metadata.end() :], 8 << 20)
    except zlib.error:
        return False
