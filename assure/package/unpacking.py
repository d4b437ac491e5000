"""Opens a package, zipped or unzipped, and undoes what a file manager or a file system did to it on the way."""

import os
import posixpath
import shutil
import tempfile
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from assure.common.errors import InputError
from assure.package import bag, unzipping
from assure.package.limits import ASK_THE_SENDER, MOST_READ, check_extent, refusal

RECORD = "data/package.json"
# What macOS adds to a zip file.
_MACOS_FOLDER = "__MACOSX/"
_LITTER = (".ds_store", "thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Unpacked:
    shown: str
    # The bag as the user holds it, or as it came out of the zip file.
    original: Path
    # The same, or a copy that has no litter and the manifest's spelling of each name.
    folder: Path
    # Every file, by its path from `folder`.
    names: set[str]
    # What is wrong with the zip file itself.
    zip_faults: list[str]
    # What a file manager left. It is not in `folder`, so no pattern in a case can match it.
    litter: list[str]

    def faults(self) -> list[str]:
        return [*self.zip_faults, *bag.faults(self.folder, self.names)]

    def read(self, name: str) -> bytes:
        with (self.folder / name).open("rb") as stream:
            content = stream.read(MOST_READ + 1)
        if len(content) > MOST_READ:
            raise refusal(self.shown, name, f"is larger than the limit of {MOST_READ >> 20} MiB")
        return content


def is_package(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".zip" or zipfile.is_zipfile(path)


@contextmanager
def unpacked(path: Path) -> Iterator[Unpacked]:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            package = _open(path, Path(scratch).resolve())
        except OSError as error:
            cause = f"{path}: cannot be read ({error.strerror})."
            raise InputError(f"{cause} Give a package's zip file or folder.") from None
        yield package


def _open(path: Path, scratch: Path) -> Unpacked:
    if path.is_dir():
        top, entries = path.resolve(), {}
    else:
        top = scratch / "unzipped"
        top.mkdir()
        entries = unzipping.extract(path, top)
    folder = _bag_in(path, top)
    found = set(_files(path, folder))
    _check_maker(path, folder, found)

    listed = bag.listed_names(folder, found)
    kept = {name for name in found if not name.startswith(_MACOS_FOLDER)}
    litter = {name for name in kept - listed if _is_litter(name)}
    places = _as_listed(kept - litter, listed)
    inside = "" if folder == top else f"{folder.name}/"
    tidied = folder if places.keys() == found else _copy(folder, places, scratch / "tidied")

    beside = [name for name in entries if not name.startswith((inside, _MACOS_FOLDER))]
    faults = [f"{name}: added beside the package." for name in beside if not _is_litter(name)]
    faults += [f"{name.removeprefix(inside)}: damaged in the zip." for name, whole in entries.items() if not whole]
    return Unpacked(str(path), folder, tidied, set(places), faults, [*sorted(litter), *filter(_is_litter, beside)])


def _bag_in(package: Path, folder: Path) -> Path:
    """The folder itself, or the one bag directly in it."""
    for candidates in ([folder], folder.iterdir()):
        if len(bags := list(filter(_is_bag, candidates))) == 1:
            return bags[0]
    cause = f"is not a package: it does not hold exactly one {bag.DECLARATION}"
    raise InputError(f"{package}: {cause}. {ASK_THE_SENDER}")


def _is_bag(path: Path) -> bool:
    return not path.is_symlink() and any(os.path.lexists(path / name) for name in (bag.DECLARATION, bag.MANIFEST))


def _check_maker(package: Path, folder: Path, names: set[str]) -> None:
    """Either mark is enough, so that a package that lost one is damaged rather than foreign."""
    for name, mark in [(bag.INFO, bag.AGENT), (RECORD, '"assure_package"')]:
        if name in names:
            with (folder / name).open("rb") as stream:
                if mark.encode() in stream.read(bag.MOST_LINE):
                    return
    raise InputError(f"{package}: is a BagIt bag, but not an assure package. {ASK_THE_SENDER}")


def _files(package: Path, folder: Path) -> Iterator[str]:
    waiting, seen = [""], 0
    while waiting:
        prefix = waiting.pop()
        with os.scandir(folder / prefix) as entries:
            for entry in entries:
                name, seen = prefix + entry.name, seen + 1
                check_extent(package, name, seen)
                if entry.is_dir(follow_symlinks=False):
                    waiting.append(f"{name}/")
                elif entry.is_file(follow_symlinks=False):
                    yield name
                else:
                    raise refusal(package, name, "is a link or a device, not a file")


def _is_litter(name: str) -> bool:
    base = posixpath.basename(name)
    # On another system's disk, macOS keeps the attributes of NAME in ._NAME.
    return base.lower() in _LITTER or base.startswith("._")


def _as_listed(names: set[str], listed: set[str]) -> dict[str, str]:
    """The files by the manifest's spelling of their names: macOS and Linux write one accented letter in two ways."""
    missing = {unicodedata.normalize("NFC", name): name for name in sorted(listed - names)}
    places = {name: name for name in names & listed}
    for name in sorted(names - listed):
        places[missing.pop(unicodedata.normalize("NFC", name), name)] = name
    return places


def _copy(folder: Path, places: dict[str, str], target: Path) -> Path:
    """A copy, because the user's own folder must stay as it is."""
    for place, name in places.items():
        (target / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / name, target / place)
    return target
