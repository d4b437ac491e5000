"""What several views are made of. templates/parts.html has a macro for most."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup


@dataclass(frozen=True)
class Figure:
    source: str
    # The subject, as in "Chart of …". With the caption it makes the alternative text.
    shows: str
    # What to conclude.
    caption: str


@dataclass(frozen=True)
class Fact:
    label: str
    value: str


@dataclass(frozen=True)
class Answer:
    """The author's words. Where the case gives none, `flag` says so."""

    prose: Markup
    flag: str = ""


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    # A class in style.css.
    style: str = ""


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words, and the rest hold figures."""

    headings: Sequence[str]
    rows: Sequence[Row]
    caption: str = ""
    text_columns: int = 1

    @property
    def is_short(self) -> bool:
        """Short enough to keep on one page."""
        return len(self.rows) <= 12


@dataclass(frozen=True)
class Hashed:
    name: str
    sha256: str


def sentences(*parts: str | None) -> str:
    """Joins those that are given."""
    return " ".join(part for part in parts if part)


def unbroken(text: str) -> str:
    """Kept on one line."""
    return text.replace(" ", "\u00a0")


def upper_first(text: str) -> str:
    return text[:1].upper() + text[1:]
