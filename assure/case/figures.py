"""The author's figures: the images that a document's prose names."""

import hashlib
import posixpath
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, get_args
from urllib.parse import unquote

from pydantic import BaseModel

from assure.case import pictures
from assure.case.fields import MARKDOWN, is_relative
from assure.case.pictures import Picture, Unusable
from assure.case.project import Project
from assure.common.streams import sha256_of

MOST_BYTES = 10 << 20
MOST_BYTES_IN_ALL = 30 << 20
# No file with another ending is opened. Content digests depend on this list, so it cannot change.
ENDINGS = (".png", ".jpg", ".jpeg", ".svg")

# What was meant as an image, but is none to Markdown.
_WITH_A_SPACE = re.compile(r"!\[[^\[\]]*\]\(([^()]* [^()]*)\)")


@dataclass(frozen=True)
class Figures:
    # The keys of both are the addresses that the prose gives.
    pictures: dict[str, Picture] = field(default_factory=dict)
    unusable: dict[str, Unusable] = field(default_factory=dict)
    # The SHA-256 of each file, by its path from the document's folder. An unusable one is here too, so that
    # whoever checks a package finds it unusable for the same cause.
    files: dict[str, str] = field(default_factory=dict)


def prose_in(value: Any, is_prose: bool = False) -> Iterator[str]:
    """Every Markdown text in a section, and in the sections below it."""
    if isinstance(value, BaseModel):
        for name, declared in type(value).model_fields.items():
            yield from prose_in(getattr(value, name), _is_marked([declared.annotation, *declared.metadata]))
    elif isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from prose_in(item, is_prose)
    elif is_prose and isinstance(value, str):
        yield value


def _is_marked(annotations: Iterable[Any]) -> bool:
    return any(each == MARKDOWN or _is_marked(get_args(each)) for each in annotations)


def figure_paths(texts: Iterable[str]) -> list[str]:
    """Every path at which `find_figures` may look, from the document's folder. It does not touch the disk."""
    addresses, _ = _images_in(texts)
    return [path for address in dict.fromkeys(addresses) for path in _paths(address)]


def find_figures(texts: Iterable[str], project: Project) -> Figures:
    """Read the figures that these texts name. One that cannot be used is never an error: it stays text."""
    addresses, misspelt = _images_in(texts)
    figures, room = Figures(), MOST_BYTES_IN_ALL
    for address, uses in Counter(addresses).items():
        try:
            picture = _picture(_read(address, project, figures.files))
            if uses * len(picture.content) > room:
                cause = f"the figures together pass the limit of {MOST_BYTES_IN_ALL >> 20} MiB"
                raise Unusable(cause, "Save them smaller, or cite some under `references`.")
            room -= uses * len(picture.content)
            figures.pictures[address] = picture
        except Unusable as why:
            figures.unusable[address] = why
    for address in misspelt:
        remedy = "Put the path in angle brackets: `![Caption](<my rig.png>)`."
        figures.unusable[address] = Unusable("its path has a space in it", remedy)
    return figures


def _images_in(texts: Iterable[str]) -> tuple[list[str], list[str]]:
    """The address of each image, and of each attempt at one."""
    candidates = [text for text in texts if "![" in text]
    if not candidates:
        return [], []
    from assure.case.markdown import Markdown

    markdown = Markdown()
    tokens = [token for text in candidates for block in markdown.parse(text) for token in block.children or ()]
    addresses = [str(token.attrs["src"]) for token in tokens if token.type == "image"]
    misspelt = [found for token in tokens if token.type == "text" for found in _WITH_A_SPACE.findall(token.content)]
    return addresses, misspelt


def _paths(address: str) -> list[str]:
    """Return the paths that an address may mean: a space may be %20, and an accent apart from its letter."""
    spellings = [address, unquote(address)]
    spellings += [unicodedata.normalize("NFD", each) for each in spellings]
    paths = dict.fromkeys(posixpath.normpath(each.replace("\\", "/")) for each in spellings if is_relative(each))
    return [path for path in paths if path.lower().endswith(ENDINGS)]


def _read(address: str, project: Project, digests: dict[str, str]) -> bytes:
    """Return the content of a figure's file, and add its digest to `digests`."""
    paths = _paths(address)
    if not paths and is_relative(address):
        raise Unusable("it is not a PNG, JPEG or SVG file", "Save it as one of these.")
    for name in paths:
        with suppress(OSError, ValueError):
            path = project.path(name)
            if not project.is_inside(path) or not path.is_file():
                continue
            if path.stat().st_size > MOST_BYTES:
                digests[name] = sha256_of(path)
                raise Unusable(f"it is larger than the limit of {MOST_BYTES >> 20} MiB", "Save it smaller.")
            content = path.read_bytes()
            digests[name] = hashlib.sha256(content).hexdigest()
            return content
    raise Unusable(
        "it is not a readable file inside the project",
        "Put the file in the project, and give its path from the case file's folder.",
    )


def _picture(content: bytes) -> Picture:
    from assure.case import svg

    return pictures.raster(content) or svg.drawing(content)
