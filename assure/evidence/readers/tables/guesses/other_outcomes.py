"""Guesses whether a column that is not read shows failures that the counts miss."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from assure.common.text import folded, one_line, quoted
from assure.evidence.readers.records import FAIL, PASS, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import is_no, squeezed, status_meaning
from assure.evidence.readers.tables.columns import PASS_OR_FAIL, Layout, kind_of
from assure.evidence.readers.tables.outcome_words import OutcomeMeanings, is_sign_of_failure
from assure.evidence.readers.tables.rows import RowBlock, coded

# A column with more distinct values than this holds remarks or measurements.
_MOST_WORDS = 200
_OF_OUTCOMES = re.compile(r"(outcome|result|verdict)s?\b|\b(status|pass|fail|judge?ment|evaluation|check)\b")
_OF_PASSES = ("pass", "passed", "ok", "success", "successful", "succeeded", *PASS_OR_FAIL)
_OF_FAILURES = re.compile(
    r"(n|num|number|no\.?|has)?(of)?(fail(s|ed|ures?)?|errors?|faults|incidents|crashe[ds]|timedout)(count)?"
)
# These may count failures, or something harmless.
_OF_EVENTS = re.compile(r"(n|num|number|no\.?)?(of)?(events|disengagements|trips|outages|alarms)")
_SIGNS_OF_A_PASS = re.compile(r"p|done|completed?|finished|good|go|i\.?o\.?|accept(ed)?|[✓✔√✅]\W?")
# Other words for a failure, such as timeout, may as well name a fault that the test injects.
_PLAINLY_FAILED = ("fail", "nok", "not ok")
_YES = ("true", "yes", "y", "x")
_COUNT = re.compile(r"([0-9]{1,18})(\.0)?")


@dataclass
class _OtherColumn:
    """What has been seen so far in one column that is not read."""

    heading: str
    words: set[str] = field(default_factory=set)
    # The number of rows in which it shows a failure that is not counted, and the line of the first.
    rows: int = 0
    line: int = 0
    # Whether it shows a failure in a row that passed.
    is_in_passes: bool = False
    # The most failures that it shows in one row.
    most: int = 0

    @property
    def holds_counts(self) -> bool:
        return all(_COUNT.fullmatch(word.strip() or "0") for word in self.words)


class OtherOutcomes:
    """Looks through the columns that are not read, block by block, and reports at the end of the file."""

    def __init__(self, source: Source, settings: Settings, meanings: OutcomeMeanings) -> None:
        self.source, self.settings, self.meanings = source, settings, meanings
        self.columns: dict[str, _OtherColumn] = {}
        self.outcome_heading = ""

    def add(self, layout: Layout, rows: RowBlock, counted: NDArray[np.int64]) -> None:
        self.outcome_heading = layout.header[layout.deciding]
        for column in layout.unread_columns:
            heading = layout.header[column].strip() or f"number {column + 1}"
            other = self.columns.setdefault(heading, _OtherColumn(heading))
            if len(other.words) <= _MOST_WORDS or speaks_of_outcomes(heading):
                self._look_for_failures(other, rows, column, counted)

    def _look_for_failures(self, other: _OtherColumn, rows: RowBlock, column: int, counted: NDArray[np.int64]) -> None:
        words = rows.words(column)
        if len(other.words) <= _MOST_WORDS:
            other.words |= words
        if len(other.words) > _MOST_WORDS:
            # Looking each word up would be slow.
            words = set(filter(_may_be_outcome, words)) if speaks_of_outcomes(other.heading) else set()
        failures = {word: self._failures_in(other.heading, word) for word in words}
        if any(failures.values()):
            cells = coded(rows.column(column))
            shown = np.array([failures.get(word, 0) for word in cells.values], np.int64)[cells.codes]
            # Only a row of exposure can hold more failures than one.
            unseen = (shown if self.settings.unit else np.minimum(shown, 1)) > counted
            if unseen.any():
                other.rows += int(unseen.sum())
                other.most = max(other.most, int(shown.max()))
                other.is_in_passes |= not counted[unseen].all()
                other.line = other.line or rows.lines[int(unseen.argmax())]

    def _failures_in(self, heading: str, word: str) -> int:
        if self.meanings[word] is not None:
            return self.meanings[word] is FAIL
        word = squeezed(word)
        if not (speaks_of_outcomes(heading) or counts_events(heading)):
            return is_sign_of_failure(word)
        if counts_failures(heading) or counts_events(heading):
            count = _COUNT.fullmatch(word)
            return int(count[1]) if count else word in _YES
        is_denied = _subject(heading) in _OF_PASSES and is_no(word)
        return is_denied or is_sign_of_failure(word) or status_meaning(word) is FAIL

    def report(self, sink: Sink) -> None:
        """Note each column that shows uncounted failures. Refuse the file if its outcome is only a guessed Status."""
        stated = self.settings.columns
        for other in self.with_uncounted_failures():
            cause = (
                f"the column {quoted(other.heading)} shows, in {other.rows:,} of the rows, a failure "
                f"that {quoted(self.outcome_heading)} does not show"
            )
            if kind_of(self.outcome_heading) == "status" and not (stated.outcome or stated.failures):
                raise self.source.error(other.line, f"{cause}. {self._remedy(other)}")
            sink.note("other-outcomes", f"{self.source.place(other.line)}: {cause}")

    def with_uncounted_failures(self) -> list[_OtherColumn]:
        return [other for other in self.columns.values() if other.rows and self._looks_like_outcomes(other)]

    def _remedy(self, other: _OtherColumn) -> str:
        if self.settings.unit and other.holds_counts and other.most > 1:
            name = one_line(other.heading)
            return (
                f"If it counts each row's failures, set `columns: {{failures: {name}}}`; "
                f"if it means something else, `columns: {{ignore: [{name}]}}`."
            )
        return (
            "A status may say only that a test ran, so name the column that says whether it passed: "
            "`columns: {outcome: NAME}`."
        )

    def _looks_like_outcomes(self, other: _OtherColumn) -> bool:
        if speaks_of_outcomes(other.heading):
            return True
        if len(other.words) > _MOST_WORDS:
            return False
        if counts_events(other.heading) and other.holds_counts:
            return not other.is_in_passes
        words = set(map(folded, other.words)) - {""}
        meanings = [self.meanings[word] for word in words]
        if FAIL not in meanings:
            unknown = [word for word in words if self.meanings[word] is None and not is_sign_of_failure(word)]
            return bool(unknown or PASS in meanings) and all(map(_SIGNS_OF_A_PASS.fullmatch, map(squeezed, unknown)))
        may_be_unknown = len(words) // 2 if any(word.startswith(_PLAINLY_FAILED) for word in words) else 0
        has_passes = PASS in meanings or any(map(_SIGNS_OF_A_PASS.fullmatch, map(squeezed, words)))
        return has_passes or meanings.count(None) <= may_be_unknown


def _may_be_outcome(cell: str) -> bool:
    return not cell[-1:].isdigit() or "fail" in cell.lower()


@lru_cache(maxsize=1000)
def counts_events(heading: str) -> bool:
    return bool(_OF_EVENTS.fullmatch(_subject(heading)))


def counts_failures(heading: str) -> bool:
    return bool(_OF_FAILURES.fullmatch(_subject(heading)))


def _subject(heading: str) -> str:
    """Return what a heading is about: 'Is Passed?' is about 'passed'."""
    return squeezed(kind_of(heading)).removeprefix("is")


@lru_cache(maxsize=1000)
def speaks_of_outcomes(heading: str) -> bool:
    subject = _subject(heading)
    return subject in _OF_PASSES or bool(_OF_FAILURES.fullmatch(subject) or _OF_OUTCOMES.search(kind_of(heading)))
