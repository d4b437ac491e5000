"""Chooses the reader for a file. A new format is one module, and its name here."""

from typing import Protocol

from assure.common.errors import InputError
from assure.common.text import listed
from assure.evidence.readers import (
    any_document,
    ctrf,
    delimited,
    jsonl,
    junit,
    nunit,
    robot,
    tap,
    trx,
    unsupported,
    workbook,
)
from assure.evidence.readers.records import RowKind, Settings, Sink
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
TABLES: list[Format] = [workbook, jsonl, delimited, any_document]


def format_of(source: Source, settings: Settings) -> Format:
    """Return the reader for a file. A campaign's `records` takes precedence over what the file looks like."""
    is_text = not workbook.recognises(source)
    unsupported.refuse_known(source, checks_json=is_text and not settings.records)
    if is_text and settings.records and any_document.recognises(source):
        return any_document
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


def _refuse_unusable_keys(source: Source, settings: Settings, chosen: Format) -> None:
    """Refuse a key of the campaign that this format cannot apply, so that none is passed over."""
    # Amounts and events may come in different formats. `records` then has to suit only some of the campaign's files.
    is_plain_table = chosen is workbook or source.extension in ("csv", "tsv")
    may_lack_records = is_plain_table and settings.row_kind is not RowKind.RESULT
    if settings.records and chosen is not any_document and not may_lack_records:
        if chosen is not workbook and not source.opening():
            raise source.error(1, "the file is empty. Have the tool write it again.")
        raise source.error(
            None,
            "does not start as JSON or XML, so the path under `records` cannot be applied to it. If other text stands "
            "before the JSON or XML, remove that text. Otherwise give the file a campaign without `records`.",
        )
    stated = {"`only`": settings.only, "`pass_if`": settings.pass_if}
    keys = listed([key for key, conditions in stated.items() if conditions])
    if chosen in TABLES or not keys:
        return
    if chosen is not tap and not chosen.recognises(source):
        raise source.error(None, f"is not a table. To apply {keys} to its records, {unsupported.NAME_THE_RECORDS}")
    raise source.error(
        None,
        f"is {chosen.NAME}, which gives each test's outcome and has no columns, so {keys} cannot be applied to it. "
        f"Give the file a campaign without {keys}, and have the tests themselves check what you meant to declare.",
    )


def read(source: Source, settings: Settings, sink: Sink) -> None:
    chosen = format_of(source, settings)
    _refuse_unusable_keys(source, settings, chosen)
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
