"""The case file. The text under each field is its description in the JSON Schema."""

from fractions import Fraction
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, Field, ValidatorFunctionWrapHandler, field_validator

from assure.case.campaign import Campaign
from assure.case.fields import (
    Date,
    FormatVersion,
    Identifier,
    Line,
    Lowercase,
    PositiveCount,
    Probability,
    Prose,
    Rate,
    RelativePath,
    Section,
    Size,
    Uncertain,
    Version,
    check_total,
    means_demand,
)
from assure.case.priors import MOST_POINTS, Priors
from assure.common import numbers
from assure.common.errors import nearest

ModelName = Literal["classical", "inverse", "sequential", "beta", "hypothesis", "testability", "conservative"]
MODEL_NAMES: tuple[ModelName, ...] = get_args(ModelName)


def _unit(word: str) -> str:
    if means_demand(word):
        return "demand"
    if nearest(word, ["demand"]) and word.lower() != "command":
        raise ValueError(f"{word} would mean continuous exposure. Did you mean demand?")
    if len(word) > 40 or word[0].isdigit():
        raise ValueError("give one unit in a word or two, such as demand, hour or km.")
    return word


def _reachable(confidence: Fraction) -> Fraction:
    if 1 - confidence < Fraction(1, 10**15):
        raise ValueError("is too near 100% to compute accurately. Leave a doubt of at least 1e-15.")
    return confidence


class System(Section):
    """The software under assessment."""

    name: Line
    """Its name."""
    version: Version
    """The version assessed. It is text: 1.10 is not 1.1."""
    description: Prose | None = None
    """What it does, and what one demand is."""


class DocumentControl(Section):
    """What the report's first page says about the document."""

    author: Line | None = None
    """Who wrote the case."""
    revision: Line | None = None
    """Its revision."""
    date: Date | None = None
    """Its date, as 2026-03-02. The report has no other."""


class Requirement(Section):
    """The claim to be supported."""

    bound: Rate
    """The greatest acceptable failure rate, such as 1e-4. 0 claims that the software is fault-free."""
    confidence: Annotated[Uncertain, AfterValidator(_reachable)]
    """The confidence required, such as 99%."""
    per: Annotated[Line, AfterValidator(_unit)] = "demand"
    """demand, or a unit of continuous exposure such as hour or km."""
    mission: Size | None = None
    """Also report the chance of surviving this many demands, or this much exposure."""
    source: Prose | None = None
    """Where the requirement comes from."""

    @property
    def continuous(self) -> bool:
        return self.per != "demand"


class OraclePoint(Section):
    r: Probability
    """A chance that the oracle misses a failure."""
    probability: Probability
    """The probability that this is the true r."""


class Oracle(Section):
    """What the test oracle may miss. The assumption is never left implicit."""

    description: Prose | None = None
    """How a test is judged to have passed."""
    hidden_failure: tuple[OraclePoint, ...] = Field(max_length=MOST_POINTS)
    """The chance r that the oracle misses a failure: one number, or a list of {r, probability}."""
    justification: Prose | None = None
    """Why an assessor should believe that."""

    @field_validator("hidden_failure", mode="wrap", json_schema_input_type=list[OraclePoint] | Probability)
    @classmethod
    def _one_number_or_several(cls, value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        points = validate([{"r": numbers.probability(value), "probability": 1}] if isinstance(value, str) else value)
        check_total(point.probability for point in points)
        return points


class Stopping(Section):
    """The stopping rule, as fixed before testing began."""

    demands: Size | None = None
    """classical: the planned size."""
    failures: PositiveCount | None = None
    """inverse: stop at this failure."""
    last_failure_at: Size | None = None
    """inverse: the demand, or the exposure, at which that failure fell."""
    good: Rate | None = None
    """sequential: a failure rate that should pass; a tenth of the bound by default."""
    false_rejection: Uncertain = Fraction(1, 10)
    """sequential: the accepted chance of rejecting such software."""


class Defences(Section):
    """The case's answer to each assumption that any statistical argument rests on."""

    profile: Prose | None = None
    """Why the tests follow the operational profile."""
    independence: Prose | None = None
    """Why demands are independent, and how state is reset between them."""
    oracle: Prose | None = None
    """Why the oracle misses no more than stated; oracle.justification by default."""
    same_software: Prose | None = None
    """Why the software tested is the software delivered, and the rig is representative."""
    stopping_rule: Prose | None = None
    """How the stopping rule was fixed beforehand."""
    all_runs: Prose | None = None
    """Why no run has been left out."""
    priors: Prose | None = None
    """Why the priors do not reuse the test evidence."""


class Assumption(Section):
    """Something else that the claim takes for granted."""

    id: Line
    """A short name."""
    text: Prose
    """The assumption."""
    justification: Prose | None = None
    """Why it holds."""


class Defeater(Section):
    """A reason to doubt the claim. It is open until it has a resolution."""

    id: Line
    """A short name."""
    text: Prose
    """The doubt."""
    resolution: Prose | None = None
    """How it was answered."""


class Reference(Section):
    """A document that the case cites."""

    id: Line
    """A short name."""
    title: Line
    """Its title."""
    file: RelativePath | None = None
    """A copy to hash and package, relative to the case file."""


class Case(Section):
    """A quantitative assurance case."""

    assure: FormatVersion
    """The format version."""
    id: Identifier
    """Letters, digits, and . _ - only. It names the output folder."""
    title: Line
    """The report's title."""
    system: System
    document: DocumentControl = Field(default_factory=DocumentControl)
    requirement: Requirement
    decide_with: Annotated[ModelName, Lowercase] = "classical"
    """The model that gives the verdict. The others are shown beside it."""
    oracle: Oracle
    priors: Priors = Field(default_factory=Priors)
    stopping: Stopping = Field(default_factory=Stopping)
    campaigns: tuple[Campaign, ...] = ()
    """The tests run. With none, the case is a plan."""
    profile: RelativePath | None = None
    """An operational profile file, relative to the case file."""
    defences: Defences = Field(default_factory=Defences)
    assumptions: tuple[Assumption, ...] = ()
    """The case's own assumptions."""
    defeaters: tuple[Defeater, ...] = ()
    """Reasons to doubt the claim."""
    references: tuple[Reference, ...] = ()
    """Documents cited."""
