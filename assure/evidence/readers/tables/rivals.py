"""Watches a table's other columns for failures that the chosen one does not show."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from assure.common.text import folded
from assure.evidence.readers.records import FAIL, PASS
from assure.evidence.readers.tables.columns import PASS_OR_FAIL, Layout, kind_of
from assure.evidence.readers.tables.outcomes import Meanings
from assure.evidence.readers.tables.rows import Rows, labels_of
from assure.evidence.readers.words import is_no, squeezed, status_meaning

# A column with more distinct values than this holds remarks or measurements.
_MOST_WORDS = 200
_OF_OUTCOMES = re.compile(r"(outcome|result|verdict)s?\b|\b(status|pass|fail|judge?ment|evaluation|check)\b")
_OF_PASSES = ("pass", "passed", "ok", "success", "successful", "succeeded", *PASS_OR_FAIL)
_OF_FAILURES = re.compile(
    r"(n|num|number|no\.?|has)?(of)?(fail(s|ed|ures?)?|errors?|faults|incidents|crashe[ds]|timedout)(count)?"
)
# These may count failures, or something harmless.
_OF_EVENTS = re.compile(r"(n|num|number|no\.?)?(of)?(events|disengagements|trips|outages|alarms)")
# Under a heading that speaks of outcomes, or among signs of a pass alone, these too are taken for failures.
_SIGNS_OF_FAILURE = re.compile(r"f|ng|ko|bad|nogo|n\.?i\.?o\.?|reject(ed)?|[✗✘✖✕×❌]\W?|fail(ed|ure)?\W.*")
_SIGNS_OF_A_PASS = re.compile(r"p|done|completed?|finished|good|go|i\.?o\.?|accept(ed)?|[✓✔√✅]\W?")
# Other words for a failure, such as timeout, may as well name a fault that the test injects.
_PLAINLY_FAILED = ("fail", "nok", "not ok")
_YES = ("true", "yes", "y", "x")
_COUNT = re.compile(r"([0-9]{1,18})(\.0)?")


@dataclass
class Rival:
    heading: str
    words: set[str] = field(default_factory=set)
    # The rows in which it shows a failure that is not counted, and the line of the first.
    rows: int = 0
    line: int = 0
    # Whether it shows one in a row that passed.
    is_in_passes: bool = False
    # The most failures that it shows in one row.
    most: int = 0

    @property
    def holds_counts(self) -> bool:
        return all(_COUNT.fullmatch(word.strip() or "0") for word in self.words)


class Rivals:
    """With `is_exposure`, a row may hold more failures than one."""

    def __init__(self, meanings: Meanings, *, is_exposure: bool) -> None:
        self.meanings, self.is_exposure = meanings, is_exposure
        self.columns: dict[str, Rival] = {}

    def watch(self, at: Layout, rows: Rows, counted: NDArray[np.int64]) -> None:
        for column in at.others:
            heading = at.header[column].strip() or f"number {column + 1}"
            rival = self.columns.setdefault(heading, Rival(heading))
            if len(rival.words) <= _MOST_WORDS or speaks_of_outcomes(heading):
                self._look(rival, rows, column, counted)

    def _look(self, rival: Rival, rows: Rows, column: int, counted: NDArray[np.int64]) -> None:
        words = set(rows.column(column))
        if len(rival.words) <= _MOST_WORDS:
            rival.words |= words
        if len(rival.words) > _MOST_WORDS:
            # Looking each word up would be slow.
            words = set(filter(_may_be_outcome, words)) if speaks_of_outcomes(rival.heading) else set()
        failures = {word: self._failures_in(rival.heading, word) for word in words}
        if any(failures.values()):
            cells = labels_of(rows.column(column))
            shown = np.array([failures.get(word, 0) for word in cells.values], np.int64)[cells.codes]
            unseen = (shown if self.is_exposure else np.minimum(shown, 1)) > counted
            if unseen.any():
                rival.rows += int(unseen.sum())
                rival.most = max(rival.most, int(shown.max()))
                rival.is_in_passes |= not counted[unseen].all()
                rival.line = rival.line or rows.lines[int(unseen.argmax())]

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

    def found(self) -> list[Rival]:
        return [rival for rival in self.columns.values() if rival.rows and self._looks_like_outcomes(rival)]

    def _looks_like_outcomes(self, rival: Rival) -> bool:
        if speaks_of_outcomes(rival.heading):
            return True
        if len(rival.words) > _MOST_WORDS:
            return False
        if counts_events(rival.heading) and rival.holds_counts:
            return not rival.is_in_passes
        words = set(map(folded, rival.words)) - {""}
        meanings = [self.meanings[word] for word in words]
        if FAIL not in meanings:
            others = [word for word in words if self.meanings[word] is None and not is_sign_of_failure(word)]
            return bool(others or PASS in meanings) and all(map(_SIGNS_OF_A_PASS.fullmatch, map(squeezed, others)))
        may_be_unknown = len(words) // 2 if any(word.startswith(_PLAINLY_FAILED) for word in words) else 0
        has_passes = PASS in meanings or any(map(_SIGNS_OF_A_PASS.fullmatch, map(squeezed, words)))
        return has_passes or meanings.count(None) <= may_be_unknown


def is_sign_of_failure(cell: str) -> bool:
    return bool(_SIGNS_OF_FAILURE.fullmatch(squeezed(cell)))


def _may_be_outcome(cell: str) -> bool:
    return not cell[-1:].isdigit() or "fail" in cell.lower()


@lru_cache(maxsize=1000)
def counts_events(heading: str) -> bool:
    return bool(_OF_EVENTS.fullmatch(_subject(heading)))


def counts_failures(heading: str) -> bool:
    return bool(_OF_FAILURES.fullmatch(_subject(heading)))


def _subject(heading: str) -> str:
    return squeezed(kind_of(heading)).removeprefix("is")


@lru_cache(maxsize=1000)
def speaks_of_outcomes(heading: str) -> bool:
    subject = _subject(heading)
    return subject in _OF_PASSES or bool(_OF_FAILURES.fullmatch(subject) or _OF_OUTCOMES.search(kind_of(heading)))
