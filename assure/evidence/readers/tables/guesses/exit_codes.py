"""Guards against an exit code or a signal that shows a failure in a row that would count as a pass."""

import re
from dataclasses import dataclass, field

from assure.common.text import quoted
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.guard import Guard, in_yaml, unread_headed, words_of
from assure.evidence.readers.tables.rows import RowBlock, coded, rows_where

_EXIT_CODE = r"((process|command|cmd|job|test|actual) )?(exit ?(code|status|val|value)?|(return|ret) ?code)"
OF_AN_EXIT_CODE = re.compile(_EXIT_CODE)
_SURE_HEADINGS = rf"{_EXIT_CODE}|(exit|term|termination|kill|killed by|fatal) ?sig(nal)?"
_OF_AN_ENDING = re.compile(rf"{_SURE_HEADINGS}|signal( number)?|rc")
_OF_AN_EXPECTED_CODE = re.compile(rf"(expect(ed)?|want(ed)?) ?({_EXIT_CODE}|rc|signal|code)|({_EXIT_CODE}|rc) expected")
_NORMAL_ENDING = re.compile(r"(?i)\s*(0(x0+|[.,]0+)?|none|null|n/?a|-)?\s*")
_ABNORMAL_ENDING = re.compile(r"(?i)\s*(-?[0-9]+([.,]0+)?|0x[0-9a-f]+|SIG[A-Z]{3,4})\s*")
# Under the bare heading Signal, any other value marks a column of measurements.
_FATAL_SIGNAL = re.compile(r"(?i)\s*(-?(4|6|7|8|9|11|13|14|15)([.,]0+)?|SIG[A-Z]{3,4})\s*")


def is_abnormal_ending(cell: str) -> bool:
    return not _NORMAL_ENDING.fullmatch(cell) and bool(_ABNORMAL_ENDING.fullmatch(cell))


@dataclass
class _EndingColumn:
    """What has been seen so far under one heading."""

    # Whether its heading, or an exit code beside it, leaves no doubt of what it holds.
    is_sure: bool
    # Whether it has held only what a column of exit codes or signals does.
    is_plausible: bool = True
    # Whether it has held 200, as the return code of a web request does.
    holds_http_success: bool = False
    normal_endings: set[str] = field(default_factory=set)
    # The first pass that it contradicts: its line, its cell and its table's layout.
    first: tuple[int, str, Layout] | None = None


class ExitCodes(Guard):
    """Refuses such a row, unless another column gives that code as the expected one."""

    def __init__(self, source: Source, settings: Settings) -> None:
        super().__init__(source, settings)
        self.columns: dict[str, _EndingColumn] = {}

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        for column in unread_headed(layout, _OF_AN_ENDING):
            heading = layout.header[column]
            is_sure = any(re.fullmatch(_SURE_HEADINGS, words_of(each)) for each in layout.header)
            seen = self.columns.setdefault(heading, _EndingColumn(is_sure))
            if seen.is_sure or seen.is_plausible:
                self._look_at(seen, layout, rows, column, batch)

    def _look_at(self, seen: _EndingColumn, layout: Layout, rows: RowBlock, column: int, batch: Batch) -> None:
        cells = coded(rows.column(column))
        normal = set(filter(_NORMAL_ENDING.fullmatch, cells.values))
        seen.normal_endings |= {cell.strip() for cell in normal}
        seen.holds_http_success |= "200" in cells.values and "exit" not in words_of(layout.header[column])
        usual = _ABNORMAL_ENDING if words_of(layout.header[column]) == "rc" else _FATAL_SIGNAL
        seen.is_plausible &= all(usual.fullmatch(cell) for cell in cells.values if cell not in normal)
        if seen.first or len(normal) == len(cells.values):
            return
        contradicts = rows_where(cells, is_abnormal_ending) & (batch.failures == 0) & ~batch.skipped
        headings = enumerate(map(words_of, layout.header))
        expectations = [rows.column(each) for each, words in headings if _OF_AN_EXPECTED_CODE.fullmatch(words)]
        for row in contradicts.nonzero()[0].tolist():
            if all(expected[row].strip() != cells.at(row).strip() for expected in expectations):
                seen.first = rows.lines[row], cells.at(row).strip(), layout
                return

    def finish(self) -> None:
        for heading, seen in self.columns.items():
            if seen.holds_http_success and not seen.normal_endings:
                continue
            if seen.first and (seen.is_sure or (seen.is_plausible and (seen.normal_endings or _is_named(seen)))):
                line, cell, layout = seen.first
                condition = "{absent: true}" if seen.normal_endings == {""} else "0"
                raise self.source.error(
                    line,
                    f"row {line} would count as a pass, but has {quoted(cell)} under {quoted(heading)}, which "
                    f"suggests that its program failed or was killed. "
                    f"{how_to_fail_such_rows(layout, heading, condition)} "
                    f"Only if the tests expect this, add `columns: {{ignore: [{in_yaml(heading)}]}}`.",
                )


def _is_named(seen: _EndingColumn) -> bool:
    return seen.first is not None and seen.first[1].upper().startswith("SIG")


def how_to_fail_such_rows(layout: Layout, path: str, condition: str) -> str:
    """Return the remedy that makes a failure of each row that does not meet the condition."""
    entry = f"{in_yaml(path)}: {condition}"
    if layout.failures is None:
        return f"To count such rows as failures, add `pass_if: {{{entry}}}`."
    failures = layout.header[layout.failures]
    if layout.size is None:
        return (
            "To count such rows as failures, take `failures` out of `columns`, "
            f"and add `pass_if: {{{in_yaml(failures)}: 0, {entry}}}`."
        )
    return f"If it is a failure, count it under {quoted(failures)}."
