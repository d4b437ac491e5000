"""Gives records with named fields to a `Table`, with a header made from their fields and the campaign's paths."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.nested.cells import field_cells, field_words, label_cells, path_cells
from assure.evidence.readers.nested.doubtful_records import DoubtfulRecords
from assure.evidence.readers.nested.event_records import check_each_record_is_one_event
from assure.evidence.readers.nested.misspelt_paths import MisspeltPaths
from assure.evidence.readers.nested.paths import starts_in
from assure.evidence.readers.nested.record_block import Keys, RecordBlock, all_of
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.records import RowKind, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import AttributeHeading, Layout
from assure.evidence.readers.tables.rows import NestedValues, RowBlock
from assure.evidence.readers.tables.table import Table

_MOST_LAYOUTS = 1000
# Consecutive records that one header serves.
Stretch = tuple[Layout, RecordBlock]


class ObjectTable:
    """Takes the records of one file in blocks: call `stretches`, then `add` for each, and at last `finish`.

    Where the campaign finds, selects or judges records, the file is one table, and a record that lacks a field has a
    blank cell there. Otherwise each record has its own header, so that files of different tools can be joined.
    """

    def __init__(self, source: Source, settings: Settings, sink: Sink) -> None:
        self.source, self.settings = source, settings
        self.table = Table(source, settings, sink, has_comments=False, has_paths=True)
        self._is_one_table = bool(settings.records or settings.only or settings.pass_conditions)
        self._named = set(map(folded, settings.named_columns))
        self._misspelt = MisspeltPaths(source, settings)
        self._doubtful = DoubtfulRecords(source, settings)
        self._layouts: dict[Keys, Layout] = {}
        # In one table: the fields that the counts have been taken from so far.
        self._counted: Keys | None = None
        self._is_xml = False

    def stretches(self, block: RecordBlock) -> list[Stretch]:
        self._is_xml = block.is_xml
        unseen_before = self._misspelt.unseen
        self._misspelt.look_in(block)
        if self._misspelt.unseen != unseen_before:
            self._layouts.clear()
        if self.settings.row_kind is RowKind.EVENT:
            check_each_record_is_one_event(self.source, self.settings, block)
        elif self._is_one_table:
            self._doubtful.check(block)
        if self._is_one_table:
            return [(self._layout_of_all(block), block)]
        if block.is_uniform:
            return [(self._layout(block.keys, block.lines[0]), block)]
        return list(self._stretches_by_header(block.records, block.lines))

    def add(self, layout: Layout, block: RecordBlock, *, is_flat: bool = False) -> None:
        """Count a stretch of records. `is_flat` says that none holds an object, which saves a search."""
        header = layout.header
        rows = RowBlock(block.lines, len(header), lambda column: self._cells(layout, column, block))
        rows.fetch_words = lambda column: field_words(block, header[column])
        if not is_flat:
            rows.nested = NestedValues(
                lambda column: block.values(header[column]), lambda column: block.samples(header[column])
            )
        if "events" in header and layout.size is None:
            rows.details = block
        try:
            self.table.add(layout, rows)
        except InputError as error:
            # A misspelt path is the likelier cause.
            self._misspelt.refuse_columns()
            raise self._with_hint(error) from None

    def finish(self) -> None:
        self._misspelt.refuse_columns()
        self._misspelt.refuse_absent()
        try:
            self.table.finish()
        except InputError as error:
            raise self._with_hint(error) from None

    def _with_hint(self, error: InputError) -> InputError:
        hint = self._misspelt.hint_for(str(error))
        return InputError(f"{error}{hint}") if hint else error

    def _cells(self, layout: Layout, column: int, records: RecordBlock) -> list[str]:
        heading = layout.header[column]
        is_label = column in (layout.name, layout.version, layout.demand_class)
        if is_label and not self._is_one_table and "." not in heading:
            return label_cells(records, heading)
        return path_cells(records, heading) if folded(heading) in self._named else field_cells(records, heading)

    def _layout(self, keys: Keys, line: int) -> Layout:
        if keys not in self._layouts:
            if len(self._layouts) > _MOST_LAYOUTS:
                self._layouts.clear()
            self._layouts[keys] = self.table.layout_of(self._header(keys), line)
        return self._layouts[keys]

    def _header(self, keys: Keys) -> list[str]:
        """Return the fields, and then the paths that the campaign names."""
        fields = [AttributeHeading(key) if self._is_xml and key.startswith("@") else key for key in keys]
        present = set(map(folded, keys))
        paths = [path for path in self.settings.named_columns if folded(path) not in present]
        return fields + [path for path in paths if self._belongs_in_header(path, keys)]

    def _belongs_in_header(self, path: str, keys: Keys) -> bool:
        """Whether a path that is no top-level field gets a column. If not, `Layout` decides whether it may lack."""
        if path not in self._misspelt.roles:
            return True
        if self.settings.row_kind is not RowKind.RESULT:
            return path not in self._misspelt.unseen
        return self._is_one_table or starts_in(keys, path)

    def _stretches_by_header(self, records: list[Fields], lines: Sequence[int]) -> Iterator[Stretch]:
        keys = list(map(tuple, records))
        first_lines = dict(zip(reversed(keys), reversed(lines), strict=True))
        counted = {each: _counted_headings(self._layout(each, first_lines[each])) for each in dict.fromkeys(keys)}
        start = 0
        for _, run in groupby(keys, counted.__getitem__):
            alike = list(run)
            end = start + len(alike)
            layout = self._layout(all_of(dict.fromkeys(alike)), lines[start])
            yield layout, RecordBlock(records[start:end], lines[start:end])
            start = end

    def _layout_of_all(self, block: RecordBlock) -> Layout:
        layout = self._layout(all_of([block.keys, self._counted or ()]), block.lines[0])
        counted = tuple(heading for heading in _counted_headings(layout) if folded(heading) not in self._named)
        for heading in counted:
            if self._counted is not None and heading not in self._counted:
                line = next(line for record, line in zip(block.records, block.lines, strict=True) if heading in record)
                raise self.source.error(
                    line,
                    f"this record has the field {quoted(heading)}, which changes how records are counted, but no "
                    "earlier record has it. Say what it holds under `columns`, such as `columns: {outcome: NAME}` or "
                    "`columns: {name: NAME}`.",
                )
        self._counted = counted
        return layout


def _counted_headings(layout: Layout) -> Keys:
    return tuple(layout.header[column] for column in layout.counted_columns)
