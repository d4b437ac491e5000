"""Refuses a record that would meet a test for an empty or absent field, though nothing shows that it passed."""

from assure.common.text import quoted
from assure.evidence.readers.nested.paths import values_at
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.nested.values import OWN_VALUE, Repeated
from assure.evidence.readers.records import RowKind, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.rows import MISSING

# An empty <error/> is as often a message that was not needed. These say something by being there.
_MARKERS = ("fail", "failed", "failure", "skip", "skipped")


def refuse_doubtful_records(source: Source, settings: Settings, block: RecordBlock) -> None:
    all_have_fields = block.is_uniform and set(block.keys) - {OWN_VALUE}
    if not all_have_fields and settings.row_kind is not RowKind.EVENT:
        _refuse_without_fields(source, block, takes_single_values=OWN_VALUE in settings.named_columns)
    for path, condition in settings.pass_conditions:
        if block.is_xml and condition.absent and path.rpartition(".")[2].lower() in _MARKERS:
            _refuse_bare_marker(source, block, path)


def _refuse_without_fields(source: Source, block: RecordBlock, *, takes_single_values: bool) -> None:
    for record, line in zip(block.records, block.lines, strict=True):
        if not record or record == {OWN_VALUE: None}:
            raise source.error(
                line,
                "this record is empty, so it does not show whether the test passed. If a result was lost here, "
                "run the tests again. If the records are elsewhere, correct `records`.",
            )
        if len(record) == 1 and OWN_VALUE in record and not takes_single_values:
            raise source.error(
                line,
                f"this record is the single value {quoted(record[OWN_VALUE])}, and has no fields. Check the path "
                "under `records`: it enters a list without a `*`. If such a value is a whole record, "
                'name it as the column ".", as in `columns: {outcome: "."}`.',
            )


def _refuse_bare_marker(source: Source, block: RecordBlock, path: str) -> None:
    for record, line in zip(block.records, block.lines, strict=True):
        values = values_at(record, path)
        elements = [each for value in values for each in (value if isinstance(value, Repeated) else [value])]
        if not any(elements) and any(each is not MISSING for each in elements):
            raise source.error(
                line,
                f"this record has the element {quoted(path)} with nothing in it. It would meet `absent`, though the "
                "element may say that the test did not pass. If it does, have the tool write a message in it; "
                "JUnit XML needs neither `records` nor `pass_if`. Only if an empty one means that nothing went wrong, "
                "write `{empty: true}` in place of `{absent: true}`.",
            )
