"""Opens a package that nobody has vouched for: a zip file, or the folder that it unzips to."""

import os
import re
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from assure.common.errors import InputError
from assure.common.streams import check_inflation
from assure.common.text import one_line, quoted
from assure.package import bag

MOST_FILES = 200_000
MOST_DEPTH = 100
MOST_READ = 64 << 20
_REMEDY = "Ask its sender for a package made by `assure package`."
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError)


@dataclass(frozen=True)
class Unpacked:
    shown: str
    folder: Path
    # Every file, by its path from `folder`.
    names: set[str]
    # What is wrong with the zip file itself.
    zip_faults: list[str]

    def faults(self) -> list[str]:
        return [*self.zip_faults, *bag.faults(self.folder, self.names)]

    def read(self, name: str) -> bytes:
        with (self.folder / name).open("rb") as stream:
            content = stream.read(MOST_READ + 1)
        if len(content) > MOST_READ:
            raise _refusal(self.shown, name, f"is larger than the limit of {MOST_READ >> 20} MiB")
        return content


def _refusal(package: object, name: str, cause: str) -> InputError:
    return InputError(f"{package}: refused, because {quoted(name)} {cause}. {_REMEDY}")


def is_package(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".zip" or zipfile.is_zipfile(path)


@contextmanager
def unpacked(path: Path) -> Iterator[Unpacked]:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            entries = {} if path.is_dir() else _extract(path, Path(scratch))
            folder = _bag_in(path, (path if path.is_dir() else Path(scratch)).resolve())
            inside = "" if folder.samefile(scratch) else f"{folder.name}/"
            faults = [f"{name}: added beside the package." for name in entries if not name.startswith(inside)]
            faults += [
                f"{name.removeprefix(inside)}: damaged in the zip." for name, whole in entries.items() if not whole
            ]
            yield Unpacked(str(path), folder, set(_files(path, folder)), faults)
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Give a package's zip file or folder."
            ) from None


def _bag_in(package: Path, folder: Path) -> Path:
    """The folder itself, or the one bag directly in it."""
    for candidates in ([folder], folder.iterdir()):
        marks = (
            path / name for path in candidates if not path.is_symlink() for name in (bag.DECLARATION, bag.MANIFEST)
        )
        if len(bags := {mark.parent for mark in marks if os.path.lexists(mark)}) == 1:
            return bags.pop()
    raise InputError(f"{package}: is not a package: it does not hold exactly one {bag.DECLARATION}. {_REMEDY}")


def _files(package: Path, folder: Path) -> Iterator[str]:
    waiting, seen = [""], 0
    while waiting:
        prefix = waiting.pop()
        with os.scandir(folder / prefix) as entries:
            for entry in entries:
                name, seen = prefix + entry.name, seen + 1
                _check_extent(package, name, seen)
                if entry.is_dir(follow_symlinks=False):
                    waiting.append(f"{name}/")
                elif entry.is_file(follow_symlinks=False):
                    yield name
                else:
                    raise _refusal(package, name, "is a link or a device, not a file")


def _check_extent(package: Path, name: str, count: int) -> None:
    if count > MOST_FILES or name.count("/") > MOST_DEPTH:
        raise _refusal(package, name, f"is past the limit of {MOST_FILES:,} entries or {MOST_DEPTH} levels")


def _check_entries(package: Path, entries: list[zipfile.ZipInfo]) -> None:
    seen = set()
    for entry in entries:
        name = entry.orig_filename.removesuffix("/")
        _check_extent(package, name, len(entries))
        drive = ":" in name if os.name == "nt" else re.match("[A-Za-z]:", name)
        if {"", ".", ".."} & set(name.split("/")) or drive or re.search(r"[\\\0]", name):
            raise _refusal(package, name, "is a path that may lead outside the package")
        if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
            raise _refusal(package, name, "is a link or a device, not a file")
        if name in seen:
            raise _refusal(package, name, "is a duplicate entry")
        # zipfile inflates other methods without a bound.
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise _refusal(package, name, "is encrypted, or compressed by a method other than deflate")
        seen.add(name)
    check_inflation(str(package), sum(entry.file_size for entry in entries), package.stat().st_size, _REMEDY)


def _extract(package: Path, folder: Path) -> dict[str, bool]:
    """Returns whether each file came out whole."""
    try:
        archive = zipfile.ZipFile(package)
    except _DAMAGE as error:
        raise InputError(f"{package}: is cut off or not a zip file ({one_line(str(error), 80)}). {_REMEDY}") from None
    with archive:
        _check_entries(package, archive.infolist())
        files = [entry for entry in archive.infolist() if entry.file_size or not entry.is_dir()]
        return {entry.filename: _extract_one(package, archive, entry, folder / entry.filename) for entry in files}


def _extract_one(package: Path, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, target: Path) -> bool:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        stream = target.open("xb")
    except (FileExistsError, NotADirectoryError):
        raise _refusal(package, entry.filename, "is a duplicate entry") from None
    with stream, suppress(*_DAMAGE), archive.open(entry) as source:
        shutil.copyfileobj(source, stream)
        return True
    return False
