"""The templates: built in, or overridden by a user's folder. All run in Jinja's sandbox, and see plain data only."""

import base64
import traceback
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment
from pydantic import BaseModel

from assure.case.model_traits import TRAITS
from assure.common import rounding
from assure.common.errors import InputError, suggest
from assure.common.resources import TEMPLATES
from assure.common.text import decode, one_line
from assure.report.prose import Renderer, code_spans, markdown

MOST_OVERRIDE_BYTES = 10 << 20
_ROUNDINGS = ("stated", "up", "down", "stated_percent", "percent_up", "percent_down", "counted")
_FILTERS = {"code_spans": code_spans} | {name: getattr(rounding, name) for name in _ROUNDINGS}
# Each model has a template that a user can override, and by default they are all the same.
_OF_MODELS = {f"models/{name}.html": '{% extends "models/common.html" %}' for name in TRAITS}
# Not from `mimetypes`, whose answers vary with the machine.
_MEDIA_TYPES = {
    ".svg": "image/svg+xml",
    ".jpg": "image/jpeg",
    **{f".{kind}": f"image/{kind}" for kind in ("png", "jpeg", "gif", "webp")},
    **{f".{kind}": f"font/{kind}" for kind in ("ttf", "otf", "woff", "woff2")},
}


def read_overrides(folder: Path | None) -> dict[str, bytes]:
    """Every file in the folder that is not hidden, by its path from there."""
    if folder is None:
        return {}
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder. Give the folder that holds the templates.")
    files, total = {}, 0
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and "/." not in f"/{name}":
            if not path.resolve().is_relative_to(folder.resolve()):
                raise InputError(f"{path}: links out of the templates folder. Copy the file in.")
            if (total := total + path.stat().st_size) > MOST_OVERRIDE_BYTES:
                raise InputError(
                    f"{folder}: holds more than the limit of 10 MiB. Keep only templates and images in it."
                )
            files[name] = path.read_bytes()
    return files


@cache
def built_in_names() -> frozenset[str]:
    return frozenset(path.relative_to(TEMPLATES).as_posix() for path in TEMPLATES.rglob("*.*")).union(_OF_MODELS)


def data_uri(name: str, content: bytes) -> str:
    kind = _MEDIA_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def plain_data(value: Any) -> Any:
    """A section of a case as dictionaries and lists."""
    if isinstance(value, BaseModel):
        return {key: plain_data(item) for key, item in value}
    return [plain_data(item) for item in value] if isinstance(value, tuple) else value


class _Compiled(jinja2.BytecodeCache):
    """Spares a program that builds several times from compiling each template again. Nothing is kept on disk."""

    def __init__(self) -> None:
        self._by_source: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._by_source.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._by_source[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _Compiled()


class Templates:
    def __init__(self, overrides: Mapping[str, bytes], folder: Path = Path()) -> None:
        self.overrides, self.folder = overrides, folder
        self.used: set[str] = set()
        built_in = jinja2.ChoiceLoader([jinja2.FileSystemLoader(TEMPLATES), jinja2.DictLoader(_OF_MODELS)])
        loaders = [jinja2.FunctionLoader(self._override), jinja2.PrefixLoader({"default": built_in}), built_in]
        self.environment = ImmutableSandboxedEnvironment(
            loader=jinja2.ChoiceLoader(loaders),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=_COMPILED,
            # Each template is rendered about once, so folding its constants costs more than it saves.
            optimized=False,
        )
        self.environment.filters |= _FILTERS
        self._prose: Renderer = markdown
        self.environment.filters["markdown"] = lambda text: self._prose(text)
        self.environment.globals["asset"] = self._asset

    def _override(self, name: str) -> tuple[str, str, None] | None:
        if name not in self.overrides:
            return None
        self.used.add(name)
        shown = str(self.folder / name)
        return "".join(decode([self.overrides[name]], shown)), shown, None

    def _asset(self, name: str) -> str:
        if name not in self.overrides:
            raise ValueError(f"{name} is not in the templates folder")
        return data_uri(name, self.overrides[name])

    def render(self, name: str, context: Mapping[str, Any], prose: Renderer = markdown) -> str:
        """`prose` serves as the `markdown` filter."""
        self._prose = prose
        try:
            return self.environment.get_template(name).render(context)
        except InputError:
            raise
        except Exception as error:
            if not self.used:
                raise
            shown = {str(self.folder / name) for name in self.used}
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in shown]
            place = f"{frames[-1].filename}:{frames[-1].lineno}" if frames else self.folder
            cause = f"no template {error}" if isinstance(error, jinja2.TemplateNotFound) else error
            raise InputError(
                f"{place}: the template failed ({one_line(str(cause), 200)}). Correct it, or remove it."
            ) from None

    def unused(self) -> list[str]:
        """Warnings for files that look like overrides, but override nothing."""
        names = [
            name
            for name in self.overrides
            if name.endswith((".html", ".css")) and name not in self.used | built_in_names()
        ]
        return [
            f"{self.folder / name} overrides no template. {suggest(name, sorted(built_in_names()))}" for name in names
        ]
