"""What the rows of a table mean. CSV, xlsx and JSON Lines all come through here."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from operator import not_
from typing import TypeVar

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import one_line, quoted, tidy
from assure.evidence.source import Source
from assure.evidence.tally import WORDS, Outcome, Size, Tally

T = TypeVar("T")
HEADER_WITHIN = 50
_OUTCOME_COLUMNS = ("outcome", "result", "status", "verdict")
# In order of preference.
_NAME_COLUMNS = ("test", "name", "case", "case name", "case id", "id", "demand", "demand id")
_COUNT_COLUMNS = ("count", "demands", "failures")
_VERSION_COLUMNS = ("version", "system version", "software version", "sw version")


class Numeric(str):
    """A cell that was stored as a number, so its point is a decimal point and its trailing zeros may be lost."""


def _key(text: str) -> str:
    return " ".join(re.split(r"[\s_-]+", tidy(text).casefold()))


def _heading(text: str) -> str:
    return re.sub(r"^test ?(?=.)|[ :]+$", "", _key(text).lstrip("#\ufeff "))


class Meanings(dict[str, Outcome | None]):
    """Outcome words as they are typed; None for a word with no known meaning."""

    def __init__(self, tally: Tally) -> None:
        own = tally.campaign.outcomes
        stated = {Outcome.PASS: own.passed, Outcome.FAIL: own.fail, Outcome.SKIP: own.skip}
        self.words = WORDS | {_key(word): outcome for outcome, words in stated.items() for word in words}
        self.passes: set[str] = set()

    def __missing__(self, word: str) -> Outcome | None:
        outcome = self[word] = self.words.get(_key(word))
        if outcome is Outcome.PASS:
            self.passes.add(word)
        return outcome


def outcome_columns(header: Sequence[str], tally: Tally) -> list[int]:
    columns = tally.campaign.columns
    if columns.outcome:
        return [index for index, text in enumerate(header) if _key(text) == _key(columns.outcome)]
    ignored = set(map(_key, columns.ignore))
    return [i for i, text in enumerate(header) if _heading(text) in _OUTCOME_COLUMNS and _key(text) not in ignored]


def find_header(rows: Sequence[Sequence[str]], tally: Tally) -> tuple[tuple[bool, int], int] | None:
    """Among the first rows, (how likely, index) of the likeliest header. A title may hold the word 'result' too."""
    meanings, best = Meanings(tally), None
    for index, row in enumerate(rows):
        if (columns := outcome_columns(row, tally)) and row not in rows[:index]:
            below = next((later for later in rows[index + 1 :] if "".join(later).strip()), ())
            followed = any(column < len(below) and meanings[below[column]] for column in columns)
            likelihood = (followed, sum(bool(cell.strip()) for cell in row))
            if best is None or likelihood > best[0]:
                best = likelihood, index
            if followed:
                break
    return best


def no_header(source: Source, tally: Tally, line: int = 1) -> InputError:
    wanted = tally.campaign.columns.outcome or "outcome, result, status or verdict"
    return source.error(
        line, f"found no outcome column, headed {wanted}. Name it in the campaign: `columns: {{outcome: NAME}}`."
    )


class Table:
    def __init__(self, source: Source, tally: Tally, header: Sequence[str], line: int, decimal: str = ".") -> None:
        self.source, self.tally, self.header, self.line, self.decimal = source, tally, header, line, decimal
        self.meanings = Meanings(tally)
        self.stated = columns = tally.campaign.columns
        found = outcome_columns(header, tally)
        if not found:
            raise no_header(source, tally, line)
        if len(found) > 1:
            names = " and ".join(quoted(header[index]) for index in found)
            raise source.error(
                line, f"{names} could each be the outcome. Choose in the campaign: `columns: {{outcome: NAME}}`."
            )
        self.outcome = found[0]
        self.name = self._column(columns.name, _NAME_COLUMNS)
        self.version = self._column(columns.version, _VERSION_COLUMNS)
        if tally.unit:
            self.size = self._column(columns.exposure, ("exposure", _key(tally.unit), _key(tally.unit) + "s"))
            if self.size is None:
                raise source.error(
                    line, "found no column of exposure. Name it in the campaign: `columns: {exposure: NAME}`."
                )
        else:
            self.size = self._column(columns.count, ())
        if (summed := self._column(None, _COUNT_COLUMNS)) is not None:
            name = one_line(header[summed])
            raise source.error(
                line,
                f"the column {quoted(name)} suggests that a row is not one record with one outcome. If it counts the "
                f"demands with the row's outcome, set `columns: {{count: {name}}}`; to pass over it, `columns: {{ignore: [{name}]}}`.",
            )

    def _column(self, stated: str | None, usual: Iterable[str]) -> int | None:
        if stated:
            found = [index for index, text in enumerate(self.header) if _key(text) == _key(stated)]
            if len(found) != 1:
                present = one_line(", ".join(self.header), 200)
                raise self.source.error(
                    self.line, f"needs one column headed {quoted(stated)}, but has: {present}. Correct `columns`."
                )
            return found[0]
        named = [name for _, name in self.stated if isinstance(name, str)]
        taken = set(map(_key, [*named, *self.stated.ignore]))
        free = {
            _heading(text): index for index, text in reversed(list(enumerate(self.header))) if _key(text) not in taken
        }
        return next((free[heading] for heading in usual if heading in free), None)

    def check_above(self, rows: Iterable[tuple[int, Sequence[str]]]) -> None:
        for line, row in rows:
            if len(row) == len(self.header) and self.meanings[row[self.outcome]] is Outcome.FAIL:
                raise self.source.error(line, "a failure stands above the header. Move the header to the top.")

    def add_rows(self, cells: list[str], stride: int, first_line: int) -> None:
        """Add whole rows, laid end to end. Plain passes are added a column at a time, for speed."""
        outcomes = cells[self.outcome :: stride]
        rest: Iterable[int] = range(len(outcomes))
        names = None if self.name is None else list(map(str.strip, cells[self.name :: stride]))
        own = self.tally.campaign.version or self.tally.assessed
        plain_names = names is None or (all(names) and "".join(names).isascii())
        if self.size is None and plain_names and (self.version is None or set(cells[self.version :: stride]) == {own}):
            self.tally.takes(None if self.version is None else own)
            if all([self.meanings[word] is Outcome.PASS for word in set(outcomes)]):  # noqa: C419
                self.tally.add_passes(len(outcomes), names)
                return
            passed = list(map(self.meanings.passes.__contains__, outcomes))
            self.tally.add_passes(sum(passed), names and list(compress(names, passed)))
            rest = compress(rest, map(not_, passed))
        for index in rest:
            self.add_row(cells[index * stride : index * stride + len(self.header)], first_line + index)

    def add_row(self, row: Sequence[str], line: int) -> bool | None:
        """Returns whether the row is a failure and no false alarm, or None if it is no demand of this campaign."""
        if len(row) != len(self.header):
            if "".join(row[len(self.header) :]).strip():
                raise self.source.error(
                    line, f"row {line} has more cells than the header. Quote any cell that holds the separator."
                )
            row = [*row, *[""] * (len(self.header) - len(row))]
        outcome = self.meanings[row[self.outcome]]
        if outcome is None:
            if "".join(row).strip():
                raise self._unknown(row[self.outcome].strip(), line)
            return None
        size = 1 if self.size is None else self._cell(row, self.size, line, lambda cell: self._size(cell, outcome))
        version = None if self.version is None else self._cell(row, self.version, line, self._version)
        if not self.tally.takes(version):
            self.tally.add_elsewhere(str(version), outcome, size)
            return None
        name = "" if self.name is None else tidy(row[self.name])
        failed = self.tally.add(outcome, name, f"{self.source.name}:{line}", size)
        return None if outcome is Outcome.SKIP else failed

    def _cell(self, row: Sequence[str], column: int, line: int, read: Callable[[str], T]) -> T:
        try:
            return read(row[column])
        except ValueError as error:
            raise self.source.error(line, f"row {line}, column {quoted(self.header[column])}: {error}") from None

    def _size(self, cell: str, outcome: Outcome) -> Size:
        if outcome is Outcome.SKIP and not cell.strip():
            return 1
        decimal = "." if isinstance(cell, Numeric) else self.decimal
        if self.tally.unit:
            return numbers.amount(cell, decimal=decimal)
        if isinstance(cell, Numeric):
            return numbers.count(cell, decimal=decimal)
        return numbers.count(cell, thousands="," if decimal else "")

    def _version(self, cell: str) -> str:
        version = one_line(tidy(cell))
        if not version:
            raise ValueError("the version is empty. Fill it in.")
        if isinstance(cell, Numeric) and re.fullmatch(r"\d+\.\d+", self.tally.assessed):
            raise ValueError("the version is stored as a number, where 1.10 becomes 1.1. Store it as text.")
        if not self.stated.version and version != (self.tally.campaign.version or self.tally.assessed):
            name = one_line(self.header[self.version or 0])
            raise ValueError(
                f"{quoted(version)} is not the campaign's version. If this is the system's version, set "
                f"`columns: {{version: {name}}}` to count only the assessed one; if not, `columns: {{ignore: [{name}]}}`."
            )
        self.tally.takes(version)
        return version

    def _unknown(self, word: str, line: int) -> InputError:
        if not word:
            cause = (
                "has an empty outcome. Fill it in; write skip if the test did not run. Other words go under `outcomes`."
            )
        elif word.casefold() in ("0", "1", "true", "false"):
            cause = (
                f"has the outcome {quoted(word)}, which may mean either pass or failure. Say which in the campaign: "
                f"`outcomes: {{pass: [...], fail: [...]}}`."
            )
        else:
            cause = (
                f"has the unknown outcome {quoted(word)}. Say what it means in the campaign, under pass, fail or skip: "
                f"`outcomes: {{fail: [{one_line(word, 60)}]}}`."
            )
        return self.source.error(line, f"row {line} {cause}")
