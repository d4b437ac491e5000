"""Extracts a zip file that nobody has vouched for, whichever tool wrote it."""

import os
import re
import shutil
import stat
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from assure.common.errors import InputError
from assure.common.streams import check_inflation
from assure.common.text import one_line
from assure.package.limits import ASK_THE_SENDER, check_extent, refusal

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError)
_ENCRYPTED_FLAG, _UTF8_FLAG = 0x1, 0x800
_OTHER_METHODS = {9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ", 98: "PPMd"}
_UNZIP_IT = "With a tool that reads that, unzip it and verify the folder."


def extract(package: Path, folder: Path) -> dict[str, bool]:
    """Returns whether each file came out whole, by its path from `folder`."""
    try:
        archive = zipfile.ZipFile(package)
    except _DAMAGE as error:
        cause = f"is cut off or not a zip file ({one_line(str(error), 80)})"
        raise InputError(f"{package}: {cause}. {ASK_THE_SENDER}") from None
    with archive:
        files = _files_in(package, archive.infolist())
        return {name: _extract_one(package, archive, entry, folder / name) for name, entry in files.items()}


def _name_of(entry: zipfile.ZipInfo) -> str:
    name = entry.orig_filename
    # Info-ZIP and macOS write UTF-8 without the flag that says so, and zipfile then reads code page 437.
    if not entry.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    # Windows PowerShell separates with backslashes, and tar starts with "./".
    return name.replace("\\", "/").removeprefix("./")


def _files_in(package: Path, entries: list[zipfile.ZipInfo]) -> dict[str, zipfile.ZipInfo]:
    files = {}
    for entry in entries:
        name = _name_of(entry)
        check_extent(package, name, len(entries))
        is_folder = name[-1:] in ("", "/") and not entry.file_size
        if is_folder and not name:
            continue
        _check_entry(package, name.removesuffix("/"), entry)
        if name in files:
            raise refusal(package, name, "is a duplicate entry")
        if not is_folder:
            files[name] = entry
    check_inflation(str(package), sum(entry.file_size for entry in entries), package.stat().st_size, ASK_THE_SENDER)
    # Last, so that nobody is told to unzip a file that is known to be unsafe.
    for name, entry in files.items():
        _check_method(package, name, entry)
    return files


def _check_entry(package: Path, name: str, entry: zipfile.ZipInfo) -> None:
    has_drive = ":" in name if os.name == "nt" else re.match("[A-Za-z]:", name)
    if {"", ".", ".."} & set(name.split("/")) or has_drive or "\0" in name:
        raise refusal(package, name, "is a path that may lead outside the package")
    if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
        raise refusal(package, name, "is a link or a device, not a file")


def _check_method(package: Path, name: str, entry: zipfile.ZipInfo) -> None:
    if entry.flag_bits & _ENCRYPTED_FLAG:
        raise refusal(package, name, "is encrypted", "With the password, unzip it and verify the folder.")
    # zipfile lacks some of the other methods, and inflates the rest without a bound.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        method = _OTHER_METHODS.get(entry.compress_type, f"number {entry.compress_type}")
        raise refusal(package, name, f"is compressed by a method other than deflate ({method})", _UNZIP_IT)


def _extract_one(package: Path, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, target: Path) -> bool:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        stream = target.open("xb")
    except (FileExistsError, NotADirectoryError):
        raise refusal(package, _name_of(entry), "is a duplicate entry") from None
    with stream, suppress(*_DAMAGE), archive.open(entry) as source:
        shutil.copyfileobj(source, stream)
        return True
    return False
