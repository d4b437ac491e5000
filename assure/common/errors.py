"""The user's mistakes, and what a machine may lack."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(Exception):
    """Bad input. Each problem is one line: the place, the cause and a remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class AccuracyError(InputError):
    """A figure that cannot be computed to the stated accuracy."""


class MissingToolError(Exception):
    """The input is sound, but this machine lacks a program or library."""


class Problems(list[str]):
    """Gathers mistakes, so that they are all reported at once."""

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(*dict.fromkeys(self))


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a word that is not among `choices`."""
    listed = list(choices)
    match = nearest(word, listed)
    return f"Did you mean {match}?" if match else f"Use one of: {', '.join(listed[:30])}."
