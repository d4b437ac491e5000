"""Sets aside the rows of a table that are no records: blanks, comments, repeated headers and totals."""

import re
from collections.abc import Iterable, Sequence
from itertools import compress, count, repeat

import numpy as np

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.records import FAIL, Labels, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.outcomes import Meanings, UnknownWords
from assure.evidence.readers.tables.rivals import is_sign_of_failure
from assure.evidence.readers.tables.rows import Rows, where

_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")
# The last line of a table that was copied from a Markdown page.
_CODE_FENCE = ("```",)
_IF_A_REMARK = "If the row is only a remark, remove it."
_NUMBER = re.compile(r"\s*[0-9][0-9.,'\s]*")
# Not "total loss of power", which is a test.
_TOTAL = re.compile(
    r"(?i)\W*(((grand|sub|running|fleet|overall|suite|campaign)[ _-]?)?totals?|overall)([ _](of |for )?"
    r"(all|tests?|runs?|cases|demands|hours|time|miles|km|exposure|results?|count|status|verdict|outcome|passed))*"
    r"\s*([:(=].*)?\W*"
)
# Beside amounts, more is taken for one. Excel's subtotals are named as in "Rig 2 Total".
_TOTAL_BESIDE_SIZES = re.compile(r"(?i:.*\W(sub)?totals?\W*|\W*sub-?total\b.*|\W*totals? for\b.*)|\W*TOTALS?\W.*")
_SUMMARIES = (
    "summary",
    "test summary",
    "final result",
    "final verdict",
    "all tests",
    "gesamt",
    "gesamtergebnis",
    "summe",
    "totale",
    "totaal",
    "合計",
    "合计",
)
# Each of these is also a likely name for a test of arithmetic.
_SUMS = ("sum", "all", "average", "mean", "σ")


def _spellings(words: Sequence[str]) -> frozenset[str]:
    cases = [spell(word) for word in words for spell in (str.lower, str.upper, str.title, str.capitalize)]
    return frozenset(form.format(word) for word in cases for form in ("{}", "{}:", "{} ", " {}"))


_TOTAL_WORDS = _spellings(_SUMMARIES)
_TOTAL_WORDS_BESIDE_SIZES = _spellings(_SUMMARIES + _SUMS)


def _is_total(at: Layout, label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or (at.size is not None and _TOTAL_BESIDE_SIZES.fullmatch(label)))


def _called_totals(at: Layout, cells: list[str]) -> set[int]:
    words, text = _TOTAL_WORDS if at.size is None else _TOTAL_WORDS_BESIDE_SIZES, "".join(cells)
    if words.isdisjoint(cells) and not any(part in text for part in ("otal", "OTAL", "verall", "VERALL")):
        return set()
    return {row for row, cell in enumerate(cells) if cell in words or _is_total(at, cell[:100])}


def is_called_a_total(at: Layout, label: str) -> bool:
    return bool(_called_totals(at, [label]))


def starts_with_hash(cell: str) -> bool:
    cell = cell.strip().lstrip("\ufeff")
    return cell.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell)


class Screen:
    """`has_comments` is for formats in which a line may start with #."""

    def __init__(self, source: Source, settings: Settings, meanings: Meanings, *, has_comments: bool) -> None:
        self.source, self.settings, self.meanings, self.has_comments = source, settings, meanings, has_comments
        self.unknown = UnknownWords(source)
        self.titles: set[tuple[str, ...]] = set()
        # The first line of a record that starts with #, and of one that does not.
        self.hashed = self.plain = 0
        # The first comment that would be a record with an unknown outcome, if names start with #.
        self.doubtful: tuple[Layout, list[str], int] | None = None
        # The line of each total, and the failures that it states.
        self.totals: list[tuple[int, str]] = []
        self.totals_by_other_column = 0

    def is_outcome(self, at: Layout, cell: str) -> bool:
        if at.failures is None:
            return self.meanings[cell] is not None
        return bool(_NUMBER.fullmatch(cell)) or numbers.apparent_count(cell) is not None

    def is_comment(self, at: Layout, row: Sequence[str]) -> bool:
        if not (self.has_comments and row and starts_with_hash(row[0])):
            return False
        cell = row[at.telling] if at.telling < len(row) else ""
        return not self.is_outcome(at, cell.lstrip("# \ufeff"))

    def note_titles(self, rows: Iterable[Sequence[str]]) -> None:
        """The rows above the header come again where files were joined."""
        self.titles.update(map(_text_of, rows))

    def odd_rows(self, at: Layout, rows: Rows, telling: Labels) -> set[int]:
        """The rows that are no records. `telling` is their column of outcomes or failures."""
        odd = set(np.flatnonzero(where(telling, lambda cell: not self.is_outcome(at, cell))).tolist())
        totals = self._totals(at, rows)
        for row in sorted(odd | totals):
            cells, line = rows.row(row), rows.lines[row]
            if self.is_comment(at, cells):
                self._note_comment(at, cells, line)
            elif row in totals:
                self._note_total(at, cells, line)
            else:
                self._check_without_outcome(at, cells, line)
        if self.has_comments:
            self._check_hashes(rows, odd | totals)
        return odd | totals

    def _totals(self, at: Layout, rows: Rows) -> set[int]:
        if not at.labels:
            return set()
        # A row with a label of its own is a test, whatever its other cells say.
        own = at.labels[0] if at.name is None else at.name
        labels = rows.column(own)
        found = _called_totals(at, labels)
        by_others = set() if own == at.name else set(found)
        for column in at.others if "" in labels else set(at.labels) - {own}:
            by_others |= {row for row in _called_totals(at, rows.column(column)) if not labels[row].strip()}
        self.totals_by_other_column += len(by_others)
        return found | by_others

    def _note_total(self, at: Layout, cells: list[str], line: int) -> None:
        cell = cells[at.telling].strip()
        if at.failures is not None:
            self.totals.append((line, cell))
        elif self.meanings[cell] is FAIL or (cell and self.meanings[cell] is None):
            raise self.total_refused(line)

    def total_refused(self, line: int) -> InputError:
        return self.source.error(
            line,
            f"row {line} looks like a total, and may hold a failure that no other row shows. "
            "If the other rows show every failure, remove it; if it is a record, give it another name.",
        )

    def _note_comment(self, at: Layout, cells: list[str], line: int) -> None:
        if at.failures is None and at.telling and is_sign_of_failure(cells[at.telling]):
            self.hashed = self.hashed or line
        looks_like_a_name = cells[0].strip()[1:2].strip() or (at.telling and cells[at.telling].strip())
        if looks_like_a_name and not self.doubtful:
            self.doubtful = at, cells, line

    def _check_without_outcome(self, at: Layout, cells: list[str], line: int) -> None:
        text, cell = _text_of(cells), cells[at.telling].strip()
        if not text and "\0" in "".join(cells):
            raise self._error(line, "holds only NUL bytes, where a record was lost. Restore the file.")
        if self.has_comments and (text in ((), _CODE_FENCE, _text_of(at.header)) or text in self.titles):
            return
        if starts_with_hash(cell) and at.telling == 0 and self.is_outcome(at, cell.lstrip("# ")):
            raise self._mixture(line)
        if folded(at.header[at.telling]) in text and len(set(text) & set(_text_of(at.header))) > len(text) / 2:
            raise self._error(line, "is a second header, with other columns. Give each table a file of its own.")
        if at.failures is not None:
            heading = quoted(at.header[at.failures])
            cause = f"has {quoted(cell)} under {heading}, which is no count" if cell else f"has nothing under {heading}"
            remedy = f"Give its number of failures, with 0 only if there were none. {_IF_A_REMARK}"
            raise self._error(line, f"{cause}. {remedy}")
        if not cell:
            if self.unknown.words:
                # They stand above it, and all of them are to be listed.
                return
            remedy = f"Fill it in, with skip if the test did not run. {_IF_A_REMARK}"
            raise self._error(line, f"has an empty outcome. {remedy}")
        if folded(cell) in ("total", "sum"):
            raise self._error(line, f"is a total ({quoted(cell)}), not a test. Remove it.")
        self.unknown.add(cell, at.header[at.telling], line)

    def _check_hashes(self, rows: Rows, odd: set[int]) -> None:
        first_cells = rows.column(0)
        hashed: set[int] = set()
        if "#" in "".join(first_cells):
            starts = compress(count(), map(str.startswith, map(str.lstrip, first_cells), repeat("#")))
            hashed = {row for row in starts if starts_with_hash(first_cells[row])} - odd
        if hashed:
            self.hashed = self.hashed or rows.lines[min(hashed)]
        if len(hashed) + len(odd) < len(rows):
            self.plain = self.plain or rows.lines[0]
        if self.hashed and self.plain:
            raise self._mixture(self.hashed)

    def _mixture(self, line: int) -> InputError:
        return self._error(
            line,
            "starts with # and has an outcome, so it may be a record or a comment. "
            "Take the # away, and give the outcome skip if the test did not run.",
        )

    def finish(self) -> None:
        if self.doubtful and not self.plain:
            self._check_without_outcome(*self.doubtful)
        self.unknown.raise_any()

    def _error(self, line: int, message: str) -> InputError:
        return self.source.error(line, f"row {line} {message}")


def _text_of(row: Sequence[str]) -> tuple[str, ...]:
    """A row's cells as they are compared, without the empty ones at its end."""
    cells = [folded(cell).strip('# "') for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)
