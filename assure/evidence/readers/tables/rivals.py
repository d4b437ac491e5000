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
from assure.evidence.readers.tables.rows import Rows, labels_of, where
from assure.evidence.readers.words import is_no, squeezed, status_meaning

# A column with more distinct values than this holds remarks or measurements.
_MOST_WORDS = 200
_OF_OUTCOMES = re.compile(r"\b(outcome|result|verdict|status|pass|fail|judge?ment|evaluation|check)\b")
_OF_PASSES = ("pass", "passed", "ok", "success", "successful", "succeeded", *PASS_OR_FAIL)
_OF_FAILURES = ("fail", "failed", "fails", "failure", "error", "errors", "crashed", "timedout")
# Under a heading that speaks of outcomes, these too are taken for failures.
_SIGNS_OF_FAILURE = ("f", "ng", "ko", "bad", "nogo", "n.i.o.", "nio", "rejected", "✗", "✘", "×", "❌")
_YES = re.compile(r"true|yes|y|x|0*[1-9][0-9]*(\.0)?")


@dataclass
class Rival:
    heading: str
    words: set[str] = field(default_factory=set)
    # Its failures in rows that count none, and the line of the first.
    failures: int = 0
    line: int = 0


class Rivals:
    def __init__(self, meanings: Meanings) -> None:
        self.meanings = meanings
        self.columns: dict[str, Rival] = {}

    def watch(self, at: Layout, rows: Rows, failed: NDArray[np.bool_]) -> None:
        for column in at.others:
            heading = at.header[column].strip() or f"number {column + 1}"
            rival = self.columns.setdefault(heading, Rival(heading))
            if len(rival.words) <= _MOST_WORDS:
                self._look(rival, rows, column, failed)

    def _look(self, rival: Rival, rows: Rows, column: int, failed: NDArray[np.bool_]) -> None:
        words = set(rows.column(column))
        rival.words |= words
        if len(rival.words) > _MOST_WORDS:
            return
        if failing := {word for word in words if self._is_failure(rival.heading, word)}:
            unseen = where(labels_of(rows.column(column)), failing.__contains__) & ~failed
            if unseen.any():
                rival.failures += int(unseen.sum())
                rival.line = rival.line or rows.lines[int(unseen.argmax())]

    def _is_failure(self, heading: str, word: str) -> bool:
        if self.meanings[word] is not None:
            return self.meanings[word] is FAIL
        kind = squeezed(heading).removeprefix("test").removeprefix("is")
        if kind in _OF_FAILURES:
            return bool(_YES.fullmatch(squeezed(word)))
        if kind in _OF_PASSES and is_no(word):
            return True
        return speaks_of_outcomes(heading) and (squeezed(word) in _SIGNS_OF_FAILURE or status_meaning(word) is FAIL)

    def found(self) -> list[Rival]:
        return [rival for rival in self.columns.values() if rival.failures and self._looks_like_outcomes(rival)]

    def _looks_like_outcomes(self, rival: Rival) -> bool:
        if len(rival.words) > _MOST_WORDS:
            return False
        meanings = [self.meanings[word] for word in set(map(folded, rival.words)) if word]
        mostly_known = 2 * meanings.count(None) <= len(meanings)
        return speaks_of_outcomes(rival.heading) or mostly_known or PASS in meanings


@lru_cache(maxsize=1000)
def speaks_of_outcomes(heading: str) -> bool:
    kind = squeezed(heading).removeprefix("test").removeprefix("is")
    return kind in _OF_PASSES + _OF_FAILURES or bool(_OF_OUTCOMES.search(kind_of(heading)))
