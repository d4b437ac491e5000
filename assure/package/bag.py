"""The BagIt format (RFC 8493): writing a zipped bag, and checking a bag's files against its manifests."""

import hashlib
import io
import re
import stat
import zipfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path

from assure.common import VERSION
from assure.common.errors import InputError
from assure.common.streams import blocks, inflates_too_far, sha256_of, sha256sum_listing
from assure.common.text import quoted

DECLARATION, INFO = "bagit.txt", "bag-info.txt"
MANIFEST, TAG_MANIFEST = "manifest-sha256.txt", "tagmanifest-sha256.txt"
DECLARED = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
AGENT = "Bag-Software-Agent: assure "
SIGNATURE = f"{TAG_MANIFEST}.sig"
# Names that sha256sum, RFC 8493 and unzip would not all read in the same way.
UNPORTABLE = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029\ud800-\udfff\\]|(?i:%0a|%0d|%25)|\s$")
MOST_LINE = 1 << 16
MOST_STRAYS = 1000


@dataclass(frozen=True)
class OnDisk:
    """A file to stream, and the digest that it had when it was assessed."""

    path: Path
    sha256: str


Payload = Mapping[str, bytes | OnDisk]


def _manifest(files: Payload) -> bytes:
    return sha256sum_listing({name: _digest(content) for name, content in files.items()})


def _digest(content: bytes | OnDisk) -> str:
    return content.sha256 if isinstance(content, OnDisk) else hashlib.sha256(content).hexdigest()


def _size(content: bytes | OnDisk) -> int:
    return content.path.stat().st_size if isinstance(content, OnDisk) else len(content)


def write(target: Path, name: str, payload: Payload, sign: Callable[[bytes], bytes] | None) -> None:
    """`payload` is by path from the bag's folder, which is called `name`."""
    for path in filter(UNPORTABLE.search, payload):
        raise InputError(f"{quoted(path)}: other tools would misread this name in a package. Rename the file.")
    total = sum(map(_size, payload.values()))
    info = f"{AGENT}{VERSION}\nExternal-Identifier: {name}\nPayload-Oxum: {total}.{len(payload)}\n"
    tags = {
        DECLARATION: DECLARED,
        INFO: info.encode(),
        MANIFEST: _manifest(payload),
    }
    tags[TAG_MANIFEST] = _manifest(tags)
    if sign:
        tags[SIGNATURE] = sign(tags[TAG_MANIFEST])
    files = {f"{name}/{path}": content for path, content in sorted({**tags, **payload}.items())}
    _zip(target, files, zipfile.ZIP_DEFLATED)
    # Repetitive evidence can compress so well that verify would refuse the package.
    if inflates_too_far(sum(map(_size, files.values())), target.stat().st_size):
        _zip(target, files, zipfile.ZIP_STORED)


def _zip(target: Path, files: Payload, compression: int) -> None:
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in files.items():
            # Dated 1980, and marked as from Unix wherever it is made.
            entry = zipfile.ZipInfo(name)
            entry.compress_type, entry.file_size = compression, _size(content)
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            digest = hashlib.sha256()
            with (
                content.path.open("rb") if isinstance(content, OnDisk) else io.BytesIO(content) as source,
                archive.open(entry, "w") as stream,
            ):
                for block in blocks(source):
                    stream.write(block)
                    digest.update(block)
            if isinstance(content, OnDisk) and digest.hexdigest() != content.sha256:
                raise InputError(f"{content.path}: changed while it was being packaged. Run the command again.")


def faults(folder: Path, names: set[str]) -> Iterator[str]:
    """Each file that is changed, missing or added. `names` are all the files in `folder`; no other is opened."""
    tags = {DECLARATION, INFO, MANIFEST}
    for name in sorted({*tags, TAG_MANIFEST} - names):
        yield f"{name}: missing."
    if DECLARATION in names and sha256_of(folder / DECLARATION) != hashlib.sha256(DECLARED).hexdigest():
        yield f"{DECLARATION}: does not declare a BagIt 1.0 bag in UTF-8."
    covered = {MANIFEST: {name for name in names if name.startswith("data/")}, TAG_MANIFEST: tags & names}
    for name in sorted(names.difference(*covered.values(), [TAG_MANIFEST, SIGNATURE])):
        yield f"{name}: added."
    for manifest, unlisted in covered.items():
        if manifest in names:
            yield from _against(folder, manifest, unlisted)


def listed_names(folder: Path, names: set[str]) -> set[str]:
    """The payload files that the manifest lists. `names` are all the files in `folder`."""
    if MANIFEST not in names:
        return set()
    entries = islice(takewhile(bool, _entries(folder / MANIFEST)), len(names) + MOST_STRAYS)
    return {entry["name"] for entry in entries if entry}


def _entries(manifest: Path) -> Iterator[re.Match[str] | None]:
    """One for each line: None if it is not a digest and a name."""
    with manifest.open(encoding="utf-8", errors="replace") as stream:
        for line in iter(lambda: stream.readline(MOST_LINE), ""):
            yield re.fullmatch(r"(?P<digest>[0-9a-fA-F]{64})[ \t]+(?P<name>.+)\n?", line)


def _against(folder: Path, manifest: str, unlisted: set[str]) -> Iterator[str]:
    strays = 0
    for number, entry in enumerate(_entries(folder / manifest), 1):
        if not entry or strays > MOST_STRAYS:
            yield f"{manifest}:{number}: not the digest of a file in the package, so the rest was not read."
            return
        name = entry["name"]
        if name not in unlisted:
            strays += 1
            yield f"{name}: missing, or out of place in {manifest}."
        elif sha256_of(folder / name) != entry["digest"].lower():
            yield f"{name}: changed. Its digest is not the one in {manifest}."
        unlisted.discard(name)
    yield from (f"{name}: added. It is not in {manifest}." for name in sorted(unlisted))
