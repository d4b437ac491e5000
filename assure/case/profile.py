"""The operational profile file."""

import hashlib
import json
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from assure.case.fields import (
    Line,
    Mistake,
    PositiveAmount,
    PositiveCount,
    Probability,
    ProfileFormat,
    Prose,
    Rule,
    Section,
    check_total,
)
from assure.common.errors import suggest

MOST_STATES = 1000
MOST_LENGTH = 10_000
MOST_POISSON = 5000


def _normalised(row: dict[str, Fraction]) -> dict[str, Fraction]:
    check_total(row.values())
    total = sum(row.values())
    return {key: chance / total for key, chance in sorted(row.items()) if chance}


StateProbabilities = Annotated[dict[Line, Probability], Field(max_length=MOST_STATES), AfterValidator(_normalised)]


class Length(Section):
    """How many events a demand has. Give one of the three."""

    poisson: PositiveAmount | None = None
    """The mean of a Poisson length, which is drawn given that it is at least 1."""
    fixed: PositiveCount | None = None
    """The one length."""
    table: Annotated[dict[PositiveCount, Probability], AfterValidator(_normalised)] | None = None
    """The probability of each length."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.one_form(("poisson",), ("fixed",), ("table",))
        if not 1e-6 <= (self.poisson or 1) <= MOST_POISSON or max(self.table or [self.fixed or 1]) > MOST_LENGTH:
            raise Mistake(f"past the limit of {MOST_LENGTH} events, or a mean of 1e-6 to {MOST_POISSON}. Change it.")
        return self

    @property
    def stated(self) -> Fraction | dict[int, Fraction]:
        """A Poisson mean, or a table."""
        return self.poisson or self.table or {self.fixed or 1: Fraction(1)}


class Profile(Section):
    """How the software is used: a Markov chain whose states issue events."""

    assure: ProfileFormat
    """The format version."""
    description: Prose | None = None
    """Where the probabilities come from."""
    start: StateProbabilities
    """The probability of each first state. Alone, it gives weighted classes of demand."""
    transitions: dict[Line, StateProbabilities] = Field(default_factory=dict, max_length=MOST_STATES)
    """For each state, the probability of each next state."""
    emits: dict[Line, Line] = Field(default_factory=dict)
    """The event that a state issues, where it is not the state's own name."""
    length: Length | None = None

    @property
    def lengths(self) -> Fraction | dict[int, Fraction]:
        return self.length.stated if self.length else {1: Fraction(1)}

    @property
    def digest(self) -> str:
        """SHA-256 of the meaning, so that a comment or a line end does not orphan a run log. Logs store it."""
        emits = {state: event for state, event in self.emits.items() if state != event}
        meaning = [self.start, self.transitions, emits, self.lengths]
        return hashlib.sha256(json.dumps(meaning, sort_keys=True, default=str).encode()).hexdigest()


def every_state_has_a_row(start: StateProbabilities, transitions: dict[str, StateProbabilities]) -> Iterator[Mistake]:
    rows = [(["transitions", state], row) for state, row in transitions.items()]
    for location, row in [(["start"], start), *rows]:
        for state in row:
            if transitions and state not in transitions:
                yield Mistake(f"has no row in transitions. {suggest(state, transitions)}", *location, state)


def only_states_emit(
    start: StateProbabilities, transitions: dict[str, StateProbabilities], emits: dict[str, str]
) -> Iterator[Mistake]:
    for state in emits:
        if state not in (transitions or start):
            yield Mistake(f"is not a state that can occur. {suggest(state, transitions or start)}", "emits", state)


def chains_have_a_length(transitions: dict[str, StateProbabilities], length: Length | None) -> Iterator[Mistake]:
    if transitions and not length:
        yield Mistake("missing: transitions need it. Add, for example, `length: {poisson: 10}`.", "length")


RULES: list[Rule] = [every_state_has_a_row, only_states_emit, chains_have_a_length]
