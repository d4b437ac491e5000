"""Says which rows failed and which were skipped: by the outcome, by `pass_if`, and by marks such as `retries`."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers.records import FAIL, SKIP, Outcome, RowKind, Settings
from assure.evidence.readers.status_words import mark_meaning
from assure.evidence.readers.tables.cell_tests import BROKEN, HOLDS, UNKNOWN, Answers, CellTest, NoEvidence
from assure.evidence.readers.tables.columns import ColumnCondition, Layout, kind_of
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import Cells, RowBlock, SeveralValues, rows_where

Flags = NDArray[np.bool_]
_EFFECTS = {FAIL: "retried or known to fail, so each is a failure", SKIP: "not run, so none is a pass"}


@dataclass(frozen=True)
class Outcomes:
    failed: Flags
    skipped: Flags


class Judge:
    """Judges the rows of one file. `decimal` holds the marks that its format vouches for as decimal marks."""

    def __init__(self, settings: Settings, meanings: OutcomeMeanings, decimal: str) -> None:
        self.settings, self.meanings, self.decimal = settings, meanings, decimal
        # How many rows a column has changed the meaning of, by its heading and by what it makes of them.
        self.marked: Counter[tuple[str, str]] = Counter()
        self._tests: dict[tuple[str, str], CellTest] = {}

    def outcomes(self, layout: Layout, rows: RowBlock) -> Outcomes:
        """Judge rows that count. One that would pass without evidence is refused."""
        failed, skipped = self.by_outcome_words(layout, rows)
        answers = self.answers(layout.pass_if, rows)
        failed |= (answers == BROKEN) & ~skipped
        for outcome, flags in [(FAIL, failed), (SKIP, skipped)]:
            for column in layout.mark_columns:
                changed = marked_as(outcome, layout, rows, column) & ~failed & ~skipped
                if changed.any():
                    self.marked[layout.header[column], _EFFECTS[outcome]] += int(changed.sum())
                    flags |= changed
        lacks_evidence = (answers == UNKNOWN) & ~failed & ~skipped
        if lacks_evidence.any():
            raise self._without_evidence(layout, rows, int(lacks_evidence.argmax()))
        return Outcomes(failed, skipped)

    def by_outcome_words(self, layout: Layout, rows: RowBlock) -> tuple[Flags, Flags]:
        """Return which rows the outcome column calls failed, and which it calls skipped. Every event is a failure."""
        failed, skipped = np.full(len(rows), self.settings.row_kind is RowKind.EVENT), np.zeros(len(rows), bool)
        stated = [] if layout.outcome is None else [layout.outcome]
        for column in stated + layout.judged_outcomes:
            failed |= rows_where(rows.coded(column), lambda word: self.meanings[word] is FAIL)
        for column in stated or layout.judged_outcomes:
            skipped |= rows_where(rows.coded(column), lambda word: self.meanings[word] is SKIP)
        return failed, skipped & ~failed

    def fails(self, layout: Layout, cells: Cells) -> bool:
        """Whether one row, which need not be a record, has a word for a failure or breaks `pass_if`."""
        row = RowBlock.of([cells], [0], len(cells))
        return bool(self.by_outcome_words(layout, row)[0][0] or self.answers(layout.pass_if, row)[0] == BROKEN)

    def answers(self, conditions: list[ColumnCondition], rows: RowBlock) -> Answers:
        """Return, for each row, whether all the conditions hold."""
        answers = np.zeros(len(rows), np.int8)
        for each in conditions:
            np.maximum(answers, self._answers_to(each, rows), out=answers)
        return answers

    def _answers_to(self, tested: ColumnCondition, rows: RowBlock) -> Answers:
        answers = self._test(tested).answers(*map(rows.column, tested.columns))
        if tested.key == "oracle.pass_if" and self.settings.row_kind is RowKind.AMOUNT:
            # Such a row needs only its amount.
            answers[answers == UNKNOWN] = HOLDS
        return answers

    def _test(self, tested: ColumnCondition) -> CellTest:
        key = tested.key, tested.name
        if key not in self._tests:
            self._tests[key] = CellTest(tested.condition, self.decimal, decides_passes=tested.key != "only")
        return self._tests[key]

    def first_doubt(
        self, conditions: list[ColumnCondition], rows: RowBlock, row: int
    ) -> tuple[ColumnCondition, int, NoEvidence]:
        """Return the first condition that has no answer for this row, with the column at fault and the cause."""
        tested = next(each for each in conditions if self._answers_to(each, rows)[row] == UNKNOWN)
        doubt = self._test(tested).doubt_about(*(rows.column(column)[row] for column in tested.columns))
        return tested, tested.columns[doubt.is_in_other_column], doubt

    def _without_evidence(self, layout: Layout, rows: RowBlock, row: int) -> InputError:
        tested, column, doubt = self.first_doubt(layout.pass_if, rows, row)
        how_to_fail_it = "make its outcome fail"
        if layout.outcome is None:
            how_to_fail_it = "add a column `outcome`, with fail in this record and pass in those that have a result"
        remedy = doubt.remedy or (
            "Restore the value from the rig's own records. If the system gave no result, that is a failure: keep the "
            f"record, and {how_to_fail_it}. Write skip there only if the test did not run."
        )
        return layout.cell_error(
            rows.lines[row],
            column,
            f"{doubt.cause}, so the record does not show that {quoted(tested.name)} {tested.condition.in_words()}, "
            f"as `{tested.key}` requires. A pass needs evidence. {remedy}",
        )


def marked_as(outcome: Outcome, layout: Layout, rows: RowBlock, column: int) -> Flags:
    """Return the rows to which a column such as `retries` gives this outcome."""
    kind = kind_of(layout.header[column])

    def is_marked(cell: str) -> bool:
        values = cell.values if isinstance(cell, SeveralValues) else (cell,)
        return any(mark_meaning(kind, value) is outcome for value in values)

    return rows_where(rows.coded(column), is_marked)
