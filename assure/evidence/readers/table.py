"""What the rows of a table mean. CSV, xlsx and JSON Lines all come through here."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, count, repeat
from operator import ne
from typing import TypeVar

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, one_line, quoted, tidy
from assure.evidence.readers.columns import Layout, outcome_columns
from assure.evidence.readers.source import Source
from assure.evidence.tally import FAIL, PASS, SKIP, Outcome, Size, Tally

T = TypeVar("T")


class Numeric(str):
    """A cell that was stored as a number, so its point is a decimal point and its trailing zeros may be lost."""


class _Meanings(dict[str, Outcome | None]):
    """Outcome words as they are typed; None for a word with no known meaning."""

    def __init__(self, words: dict[str, str]) -> None:
        self.words = words

    def __missing__(self, word: str) -> Outcome | None:
        meaning = self.words.get(folded(word))
        outcome = self[word] = Outcome(meaning) if meaning else None
        return outcome


class Table:
    """`thousands` and `decimal` are the marks that the format vouches for in a cell of text."""

    def __init__(
        self, source: Source, tally: Tally, header: Sequence[str], line: int, thousands: str = ",", decimal: str = "."
    ) -> None:
        self.source, self.tally, self.header = source, tally, header
        self.thousands, self.decimal = thousands, decimal
        self.at = Layout(source, tally.campaign, tally.unit, header, line)
        self.meanings = _Meanings(tally.campaign.outcomes.meanings)

    def outcome_of(self, row: Sequence[str]) -> Outcome | None:
        return self.meanings[row[self.at.outcome]]

    def check_above(self, rows: Iterable[tuple[int, Sequence[str]]]) -> None:
        """The rows above the header are passed over as a title, so none may hold a failure."""
        columns = {self.at.outcome}
        for line, row in rows:
            if any(self.meanings[row[column]] is FAIL for column in columns if column < len(row)):
                raise self.source.error(
                    line, "a failure stands above the header. Keep one table, with its header at the top."
                )
            columns.update(outcome_columns(row, self.tally.campaign))

    def add_rows(self, cells: list[str], stride: int, first_line: int) -> None:
        """Add whole rows, laid end to end."""
        at, own = self.at, self.tally.version
        rest: Iterable[int] = range(len(cells) // stride)
        if at.size is None and (at.version is None or set(map(str.strip, cells[at.version :: stride])) == {own}):
            self.tally.takes(None if at.version is None else own)
            names = [] if at.name is None else _tidied(cells[at.name :: stride])
            rest = self._add_passes_and_skips(cells[at.outcome :: stride], names)
        for index in rest:
            self.add_row(cells[index * stride : index * stride + len(self.header)], first_line + index)

    def _add_passes_and_skips(self, words: list[str], names: list[str]) -> list[int]:
        """They are added a column at a time, for speed. Returns the places of the other rows."""
        usual = next((word for word in words if self.meanings[word] is PASS), None)
        rest, skipped = [], 0
        if usual is None or words.count(usual) < len(words):
            for index in compress(count(), map(ne, words, repeat(usual))):
                outcome = self.meanings[words[index]]
                if outcome is SKIP:
                    skipped += 1
                elif outcome is not PASS:
                    rest.append(index)
                if names and outcome is not PASS:
                    names[index] = ""
        self.tally.file.skipped += skipped
        self.tally.add_passes(len(words) - skipped - len(rest), names)
        return rest

    def add_row(self, row: Sequence[str], line: int) -> bool | None:
        """Returns whether the row is a failure and no false alarm, or None if it is no demand of this campaign."""
        at = self.at
        if len(row) != len(self.header):
            if "".join(row[len(self.header) :]).strip():
                raise self.source.error(
                    line, f"row {line} has more cells than the header. Quote any cell that holds the separator."
                )
            row = [*row, *[""] * (len(self.header) - len(row))]
        outcome = self.outcome_of(row)
        if outcome is None:
            if "".join(row).strip():
                raise self._unknown(row[at.outcome].strip(), line)
            return None
        size = 1 if at.size is None else self._cell(row, at.size, line, lambda cell: self._size(cell, outcome))
        version = None if at.version is None else self._cell(row, at.version, line, self._version)
        if not self.tally.takes(version):
            self.tally.add_elsewhere(str(version), outcome, size)
            return None
        name = "" if at.name is None else tidy(row[at.name])
        failed = self.tally.add(outcome, name, f"{self.source.name}:{line}", size)
        return None if outcome is SKIP else failed

    def _cell(self, row: Sequence[str], column: int, line: int, read: Callable[[str], T]) -> T:
        try:
            return read(row[column])
        except ValueError as error:
            raise self.source.error(line, f"row {line}, column {quoted(self.header[column])}: {error}") from None

    def _size(self, cell: str, outcome: Outcome) -> Size:
        if outcome is SKIP and not cell.strip():
            return 1
        stored = isinstance(cell, Numeric)
        if self.tally.unit:
            return numbers.amount(cell, decimal="." if stored else self.decimal)
        return numbers.count(cell, thousands=self.thousands, decimal="." if stored else "")

    def _version(self, cell: str) -> str:
        version = one_line(tidy(cell))
        if not version:
            raise ValueError("the version is empty. Fill it in.")
        if isinstance(cell, Numeric) and re.fullmatch(r"\d+\.\d+", self.tally.assessed):
            raise ValueError("the version is stored as a number, where 1.10 becomes 1.1. Store it as text.")
        if not self.tally.campaign.columns.version and version != self.tally.version:
            name = one_line(self.header[self.at.version or 0])
            raise ValueError(
                f"{quoted(version)} is not the campaign's version. If this is the system's version, set "
                f"`columns: {{version: {name}}}` to count only the assessed one; "
                f"if not, `columns: {{ignore: [{name}]}}`."
            )
        # A contradiction is raised here, where the message can give its row.
        self.tally.takes(version)
        return version

    def _unknown(self, word: str, line: int) -> InputError:
        if not word:
            cause = (
                "has an empty outcome. Fill it in, with skip if the test did not run; "
                "if the row is a total or a remark, remove it."
            )
        elif folded(word) in ("0", "1", "true", "false"):
            cause = (
                f"has the outcome {quoted(word)}, which may mean either pass or failure. Say which in the campaign: "
                "`outcomes: {pass: [...], fail: [...]}`."
            )
        elif folded(word) in ("total", "sum", folded(self.header[self.at.outcome])):
            cause = f"is a total or a second header ({quoted(word)}), not a test. Remove it."
        else:
            cause = (
                f"has the unknown outcome {quoted(word)}. Say what it means in the campaign, under pass, fail or skip: "
                f"`outcomes: {{fail: [{one_line(word, 60)}]}}`."
            )
        return self.source.error(line, f"row {line} {cause}")


def _tidied(names: list[str]) -> list[str]:
    """`tidy` for a whole column, most of which need nothing done."""
    joined = "|".join(names)
    if not unicodedata.is_normalized("NFC", joined):
        return list(map(tidy, names))
    has_spaces = joined.split(maxsplit=1) != [joined]
    return list(map(str.strip, names)) if has_spaces else names
