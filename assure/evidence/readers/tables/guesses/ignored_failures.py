"""Finds the ignored columns that would have shown a failure, had the campaign not ignored them."""

from copy import copy

from assure.common.errors import InputError
from assure.evidence.readers.records import FAIL, Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import MARKS, squeezed
from assure.evidence.readers.tables.columns import Layout, kind_of
from assure.evidence.readers.tables.guesses.exit_codes import ExitCodes
from assure.evidence.readers.tables.guesses.guard import Guard
from assure.evidence.readers.tables.guesses.nested_outcomes import NestedOutcomes
from assure.evidence.readers.tables.guesses.other_outcomes import OtherOutcomes
from assure.evidence.readers.tables.headings import label_of
from assure.evidence.readers.tables.judging import marked_as
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings
from assure.evidence.readers.tables.rows import RowBlock


class IgnoredFailures:
    """Shows each ignored column to the rules for unread columns, and notes which of them would have objected."""

    def __init__(self, source: Source, settings: Settings, meanings: OutcomeMeanings) -> None:
        self.source, self.settings, self.meanings = source, settings, meanings
        self._watched: dict[str, tuple[OtherOutcomes, list[Guard]]] = {}
        self._found: set[str] = set()

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        for column in layout.listed_as_ignored:
            label = label_of(layout.header, column)
            if label not in self._found and self._shows_a_failure(layout, rows, batch, column, label):
                self._found.add(label)

    def _shows_a_failure(self, layout: Layout, rows: RowBlock, batch: Batch, column: int, label: str) -> bool:
        if label not in self._watched:
            guards: list[Guard] = [guard(self.source, self.settings) for guard in (ExitCodes, NestedOutcomes)]
            self._watched[label] = OtherOutcomes(self.source, self.settings, self.meanings), guards
        if squeezed(kind_of(label)) in MARKS:
            return bool((marked_as(FAIL, layout, rows, column) & (batch.failures == 0) & ~batch.skipped).any())
        as_if_unread = copy(layout)
        as_if_unread.unread_columns = [column]
        other_outcomes, guards = self._watched[label]
        other_outcomes.add(as_if_unread, rows, batch.failures)
        try:
            for guard in guards:
                guard.add(as_if_unread, rows, batch)
        except InputError:
            return True
        return False

    def headings(self) -> list[str]:
        """Return the columns that were found. Call it after the last row."""
        return [
            label
            for label, (other_outcomes, guards) in self._watched.items()
            if label in self._found or other_outcomes.with_uncounted_failures() or any(map(_refuses, guards))
        ]


def _refuses(guard: Guard) -> bool:
    try:
        guard.finish()
    except InputError:
        return True
    return False
