"""The `oracle` section."""

import re
from fractions import Fraction
from functools import cache
from typing import Annotated, Any, Self

from pydantic import Field, TypeAdapter, field_validator, model_validator

from assure.case.conditions import Conditions
from assure.case.fields import (
    Answer,
    Count,
    Description,
    Mistake,
    PositiveCount,
    Probability,
    Section,
    check_total,
    one_number,
)
from assure.case.priors import MOST_POINTS
from assure.common import numbers

MOST_SHOWN = 10**9
_IN_WORDS = re.compile(r"(?i)(.{1,30}?) (?:missed )?(?:out )?of (.{1,30})")


class OraclePoint(Section):
    r: Probability
    """A chance that the oracle misses a failure."""
    probability: Probability
    """The probability that this is the true r."""


class Misses(Section):
    """A measurement of the oracle."""

    missed: Count
    """How many the oracle missed."""
    of: PositiveCount
    """How many it was shown, a number fixed before the measurement."""

    @model_validator(mode="before")
    @classmethod
    def _counts_the_misses(cls, data: Any) -> Any:
        """Whoever counts what was caught has most likely seeded faults, which must not be taken to measure r."""
        for key in ("caught", "detected", "found", "killed"):
            if isinstance(data, dict) and key in data:
                raise Mistake(
                    "count what the oracle `missed` instead. Seeded faults and mutants belong under `blind`; "
                    "only real failures belong under `hidden_failure`.",
                    key,
                )
        return data

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.missed > self.of:
            raise Mistake(f"{self.missed} missed of only {self.of}. Correct one of them.", "missed")
        if self.of > MOST_SHOWN:
            raise Mistake("is past the limit of 1e9. Check the count.", "of")
        return self


Points = Annotated[tuple[OraclePoint, ...], Field(max_length=MOST_POINTS)]


@cache
def _points_reader() -> TypeAdapter[Points]:
    return TypeAdapter(Points)


def _as_counts(value: Any) -> Misses | None:
    if isinstance(value, str) and (words := _IN_WORDS.fullmatch(value.strip())):
        value = {"missed": words[1], "of": words[2]}
    return Misses.model_validate(value) if isinstance(value, dict) else None


class Oracle(Section):
    """What the test oracle may miss. The assumption is never left implicit."""

    never_blank = ("pass_if",)

    description: Description = None
    """How a test is judged to have passed."""
    pass_if: Conditions = Field(default_factory=dict)
    """Tests that every record of every table must meet to pass, as well as those of its campaign."""
    hidden_failure: Misses | tuple[OraclePoint, ...]
    """The chance r that it misses a failure: {missed, of} real failures, a number, or a list of {r, probability}."""
    blind: Misses | Fraction | None = None
    """The chance that it never notices the fault: {missed, of} seeded faults that failed, or a probability."""
    justification: Answer = None
    """Why an assessor should believe that."""

    @property
    def points(self) -> tuple[OraclePoint, ...]:
        """The typed distribution of r; none if r was measured."""
        return () if isinstance(self.hidden_failure, Misses) else self.hidden_failure

    @property
    def calibration(self) -> Misses | None:
        return self.hidden_failure if isinstance(self.hidden_failure, Misses) else None

    @property
    def seeded_faults(self) -> Misses | None:
        return self.blind if isinstance(self.blind, Misses) else None

    @field_validator("hidden_failure", mode="plain", json_schema_input_type=Misses | list[OraclePoint] | Probability)
    @classmethod
    def _counts_or_points(cls, value: Any) -> Misses | tuple[OraclePoint, ...]:
        if counts := _as_counts(value):
            return counts
        if isinstance(value, str):
            value = [{"r": numbers.probability(value), "probability": 1}]
        points = _points_reader().validate_python(value)
        check_total(point.probability for point in points)
        return points

    @field_validator("blind", mode="plain", json_schema_input_type=Misses | Probability)
    @classmethod
    def _counts_or_probability(cls, value: Any) -> Misses | Fraction:
        if counts := _as_counts(value):
            return counts
        if none_of := re.fullmatch(r"0 ?/ ?(\d+)", one_number(value)):
            raise ValueError(f"{value} would be a probability of 0. For counts, write {{missed: 0, of: {none_of[1]}}}.")
        return numbers.probability(value)

    @model_validator(mode="after")
    def _blindness_stated_once(self) -> Self:
        if self.blind is not None and any(point.r == 1 for point in self.points):
            raise Mistake("hidden_failure has a point at r = 1, which is a blind oracle too. Keep one.", "blind")
        return self
