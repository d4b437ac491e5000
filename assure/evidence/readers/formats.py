"""Chooses the reader for a file. A new format is one module, and its name here."""

from typing import Protocol

from assure.common.errors import InputError
from assure.evidence.readers import ctrf, delimited, jsonl, junit, nunit, robot, tap, trx, unsupported, workbook
from assure.evidence.readers.records import Settings, Sink
from assure.evidence.readers.source import Source


class Format(Protocol):
    """What each reader's module holds."""

    NAME: str
    HOLDS_EXPOSURE: bool

    @property
    def EXTENSIONS(self) -> tuple[str, ...]: ...

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source, settings: Settings, sink: Sink) -> None: ...


# These formats are recognised by their content, whatever the file's name.
_KNOWN_BY_CONTENT: list[Format] = [workbook, junit, robot, trx, nunit, ctrf]
# For these formats the file's name decides, and the content only if the name does not.
_KNOWN_BY_NAME: list[Format] = [jsonl, tap, delimited]
TABLES: list[Format] = [workbook, jsonl, delimited]


def format_of(source: Source) -> Format:
    unsupported.refuse_known(source, is_binary=workbook.recognises(source))
    for candidate in _KNOWN_BY_CONTENT:
        if candidate.recognises(source):
            return candidate
    for candidate in _KNOWN_BY_CONTENT + _KNOWN_BY_NAME:
        if source.extension in candidate.EXTENSIONS:
            return candidate
    # Any reader of XML names the formats that it does not read.
    if source.opening().startswith("<") and not tap.recognises(source):
        return junit
    return next(candidate for candidate in _KNOWN_BY_NAME if candidate.recognises(source))


def may_state_versions(source: Source) -> bool:
    """Whether the file is a table, since no other format has a place for the system's version."""
    return format_of(source) in TABLES


def read(source: Source, settings: Settings, sink: Sink) -> None:
    chosen = format_of(source)
    if settings.unit and not chosen.HOLDS_EXPOSURE:
        raise source.error(
            None, f"holds demands, but the requirement is per {settings.unit}. Give a table of exposure."
        )
    source.refuses_holes = True
    try:
        chosen.read(source, settings, sink)
    except InputError:
        if chosen in _KNOWN_BY_NAME and not tap.recognises(source):
            unsupported.refuse_known_text(source)
        raise
