"""What a reader is told, and what it reports. The rules for what counts lie on the other side of `Sink`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from assure.case.campaign import USUAL_WORDS, Columns, Outcomes

Size = int | Fraction


class Outcome(Enum):
    PASS = "pass"
    FAIL = "fail"
    SKIP = "skip"


PASS, FAIL, SKIP = Outcome
WORDS = {word: Outcome(meaning) for meaning, words in USUAL_WORDS.items() for word in words}
NoteCode = Literal["header-mismatch", "other-outcomes", "marked-rows", "skipped-attempts"]


@dataclass(frozen=True)
class Settings:
    """What a campaign says about how its files are laid out."""

    columns: Columns = field(default_factory=Columns)
    outcomes: Outcomes = field(default_factory=Outcomes)
    sheet: str | None = None
    # The unit of exposure; None where records are demands.
    unit: str | None = None
    # Whether a table is read with the guesses in `tables.guesses`, or only as the campaign declares it.
    allows_guesses: bool = True


@dataclass(slots=True)
class Record:
    """One test, or one row of a table."""

    # Empty if the file gives none.
    name: str
    # FILE:LINE, by which a record with no name is known.
    place: str
    # Demands, or exposure where there is a unit.
    size: Size = 1
    failures: int = 0
    skipped: bool = False
    # None where the file does not say.
    version: str | None = None
    demand_class: str | None = None
    # Shorter names by which a false alarm may call it.
    aliases: tuple[str, ...] = ()
    # The whole object, for a line of JSON Lines that holds `events`.
    details: dict[str, Any] | None = None
    # A hash of all the cells of a row, where a table holds more than outcomes and names.
    fingerprint: int | None = None

    @classmethod
    def of_test(cls, outcome: Outcome, name: str, place: str, aliases: tuple[str, ...] = ()) -> "Record":
        return cls(name, place, failures=int(outcome is FAIL), skipped=outcome is SKIP, aliases=aliases)


@dataclass(frozen=True)
class CodedColumn:
    """A column with few distinct values: row i holds `values[codes[i]]`."""

    values: list[str]
    codes: NDArray[np.intp]

    def at(self, row: int) -> str:
        return self.values[int(self.codes[row])]


@dataclass(frozen=True)
class Batch:
    """Consecutive records as columns, which is far quicker than one by one. It means the same as its `records`."""

    failures: NDArray[np.int64]
    skipped: NDArray[np.bool_]
    place: Callable[[int], str]
    names: Sequence[str] | None = None
    # Row i has the size sizes[i] / scale, or 1 if there is no such column.
    # They are 64-bit integers if their sum fits, and Python's own if not.
    sizes: NDArray[Any] | None = None
    scale: int = 1
    versions: CodedColumn | None = None
    classes: CodedColumn | None = None
    aliases: Callable[[int], tuple[str, ...]] | None = None
    details: Sequence[dict[str, Any]] | None = None
    # Worked out only when it is called, and then once.
    fingerprints: Callable[[], NDArray[np.int64]] | None = None

    def __len__(self) -> int:
        return len(self.failures)

    def record(self, row: int) -> Record:
        size: Size = 1 if self.sizes is None else int(self.sizes[row])
        return Record(
            name="" if self.names is None else self.names[row],
            place=self.place(row),
            size=size if self.scale == 1 else Fraction(size, self.scale),
            failures=int(self.failures[row]),
            skipped=bool(self.skipped[row]),
            version=self.versions.at(row) if self.versions else None,
            demand_class=self.classes.at(row) if self.classes else None,
            aliases=self.aliases(row) if self.aliases else (),
            details=self.details[row] if self.details else None,
            fingerprint=int(self.fingerprints()[row]) if self.fingerprints else None,
        )

    def records(self) -> Iterator[Record]:
        return map(self.record, range(len(self)))


class Sink(Protocol):
    """Takes a file's records, in the file's order."""

    def check_version(self, version: str, *, heading: str, stored_as_number: bool) -> None:
        """Check each distinct version in a column before its first record. A ValueError is shown with the row."""

    def check_class(self, name: str) -> None:
        """Check each distinct class in a column, in the same way."""

    def take(self, record: Record) -> None: ...

    def take_batch(self, batch: Batch) -> None: ...

    def note(self, code: NoteCode, text: str) -> None:
        """Record something in the file that an assessor should know. `text` starts with FILE or FILE:LINE."""
