"""How a build tells the unedited files of an earlier one from files that hold a user's work."""

import hashlib
import re
import zlib
from pathlib import Path

from assure.common import VERSION

GENERATOR = f"assure {VERSION}"
# Larger than any report.
_MOST_BYTES = 256 << 20
# By a file's ending: how its last line is made a comment.
_COMMENTS = {".html": "<!-- {} -->\n", ".yaml": "# {}\n"}
_SEAL = "Written by assure. A build keeps a copy of this file if it was edited. Checksums: {}"
_PDF_START = re.compile(rb"%PDF-\d\.\d\n%\xf0\x9f\x96\xa4\n")
_PDF_METADATA = re.compile(rb"/Type ?/Metadata[^>]{0,200}>>\nstream\n")


def checksum(content: bytes) -> str:
    """MD5, because a PDF of any release records that for its attached results. Git may change the line ends."""
    return hashlib.md5(content.replace(b"\r\n", b"\n"), usedforsecurity=False).hexdigest()


def sealed(name: str, content: bytes, results: bytes | None = None) -> bytes:
    """End an HTML or YAML file with a comment that gives its checksum, and that of the results written with it."""
    if not (comment := _COMMENTS.get(Path(name).suffix)):
        return content
    content = content.removesuffix(b"\n") + b"\n"
    checksums = [checksum(each) for each in (content, results) if each is not None]
    return content + comment.format(_SEAL.format(" ".join(checksums))).encode()


def without_seal(html: str) -> str:
    before, after = map(re.escape, _COMMENTS[".html"].format(_SEAL).split("{}"))
    return re.sub(rf"{before}[0-9a-f ]{{65}}{after}\Z", "", html)


def is_ours(path: Path, reports: tuple[str, ...] = ()) -> bool:
    """Whether assure wrote this file, and it has not changed since. An empty one counts: it holds nothing to lose.

    JSON has no comments, so one of the `reports` in its folder must give its checksum.
    """
    content = _read(path)
    if not content:
        return content is not None
    if path.suffix == ".pdf":
        return _is_our_pdf(content)
    if path.suffix == ".json":
        expected = checksum(content).encode()
        return any(expected in (_read(path.with_name(name)) or b"") for name in reports)
    return _has_its_seal(content, _COMMENTS[path.suffix])


def _read(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() and path.stat().st_size <= _MOST_BYTES else None
    except OSError:
        return None


def _has_its_seal(content: bytes, comment: str) -> bool:
    body, line_end, last_line = content.rstrip().rpartition(b"\n")
    seal = comment.rstrip().format(_SEAL.format(checksum(body + line_end)))
    return re.sub(rb"(?<=[0-9a-f]{32}) [0-9a-f]{32}", b"", last_line) == seal.encode()


def _is_our_pdf(content: bytes) -> bool:
    """Not once it has been signed or annotated: a viewer then adds a second `startxref`, or writes it anew."""
    metadata = _PDF_METADATA.search(content)
    if not metadata or not _PDF_START.match(content) or content.count(b"startxref") != 1:
        return False
    try:
        return b"CreatorTool>assure " in zlib.decompressobj().decompress(content[metadata.end() :], 8 << 20)
    except zlib.error:
        return False
