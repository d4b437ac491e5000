"""Refuses a record of `event_files` that may hold several events, since it would count as only one."""

from typing import Any

from assure.common.text import listed_briefly, quoted
from assure.evidence.readers.nested.paths import is_mentioned
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.values import OWN_VALUE
from assure.evidence.readers.records import Settings
from assure.evidence.readers.source import Source


def check_each_record_is_one_event(source: Source, settings: Settings, block: RecordBlock) -> None:
    unexplained = {key for key in block.keys if not is_mentioned(key, settings)}
    for record, line in zip(block.records, block.lines, strict=True):
        fields = {key: value for key, value in record.items() if key in unexplained}
        is_a_count = len(record) == 1 and str(fields.get(OWN_VALUE)).isdecimal()
        if is_a_count or _holds_several(fields):
            doubtful = [key for key, value in fields.items() if _holds_several(value)] or list(fields)
            raise source.error(
                line,
                f"this record would count as one failure, but may hold several, under "
                f"{listed_briefly(list(map(quoted, doubtful)))}. Give the path to the single events, as in "
                "`records: events` or `records: events.*`; `assure inspect FILE` shows the paths. Only if these are "
                "details of one failure, list the field under `ignore` in `columns`.",
            )


def _holds_several(value: Any) -> bool:
    """Whether it has a list of several items, or several objects that each stand under a name of their own."""
    if isinstance(value, list):
        return len(value) > 1 or any(map(_holds_several, value))
    if not isinstance(value, dict):
        return False
    are_all_objects = len(value) > 1 and all(isinstance(inner, dict) for inner in value.values())
    return are_all_objects or any(map(_holds_several, value.values()))
