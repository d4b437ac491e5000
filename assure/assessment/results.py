"""The shape of results.json. Keys may be added in later releases, but none is renamed."""

from typing import Literal, NotRequired, Required

from typing_extensions import TypedDict

from assure.case.schema import ModelName
from assure.evidence.ledger import FileEntry, Ledger
from assure.models.verdict import Verdict


class Headline(TypedDict, total=False):
    confidence: float
    doubt: float
    """1 − confidence, to full accuracy."""
    required: int | None
    """The least total testing that meets the requirement with the failures seen."""
    additional: int | None
    """The least further failure-free testing that meets it."""
    ceiling: float
    """The most confidence that further failure-free testing can give."""
    bound: float | None
    """The least failure rate supported at the required confidence."""


class Risk(TypedDict):
    theta: float
    false_acceptance: NotRequired[float]
    false_rejection: NotRequired[float]


class NearAlternative(TypedDict):
    delta: float
    confidence: float
    required: int | None


class SweepRow(TypedDict):
    lower_bound: float
    p_fault_free: float
    confidence: float


class ModelResult(Headline, total=False):
    applies: Required[bool]
    reason: str
    """Why it does not apply."""
    if_oracle_perfect: Headline
    ladder: list[int | None]
    """The total required with 0, 1, 2, … failures."""
    estimate: float | None
    variance: float | None
    laplace: float | None
    risks: list[Risk]
    stop_at_failure: int
    last_failure_at: float | None
    saving: float | None
    average_demands: float | None
    good: float
    false_rejection: float
    worst_r: float
    rejected: bool
    prior_confidence: float
    """The confidence before any test."""
    confidence_falls: bool
    failures_set_aside: bool
    """The posterior figures are those for no failure, which gave more doubt."""
    chance_of_failures: float
    """What the prior gave to this many failures or more."""
    mean: float | None
    survival: float | None
    a: float
    b: float
    bayes_factor: float
    """At most 1e300."""
    if_alternative_near: NearAlternative
    p_fault_free: float
    prior_p_fault_free: float
    testability: float | None
    prior_testability: float | None
    sweeps: dict[str, list[SweepRow]]


class Finding(TypedDict):
    code: str
    severity: Literal["warning", "note"]
    message: str


class LeastPrior(TypedDict):
    """The least value of one parameter that supports the claim; null if none does."""

    parameter: str
    value: float | None
    given: dict[str, float]
    """The figures held fixed: the case's own, or defaults if it states no such prior."""


class Sensitivity(TypedDict):
    """Break-even values for the deciding model; null where no value supports the claim."""

    largest_r: float | None
    largest_blind: float | None
    most_failures: int | None
    """At most 1e9."""
    weakest_prior: LeastPrior | None
    warranting_priors: dict[ModelName, LeastPrior]
    turning_changes: list[str]
    """Small changes, each of which alone turns a supported verdict."""


class LengthRow(TypedDict):
    shortest: int
    longest: int
    demands: int
    failures: int
    rate: float
    bound: float | None


class SurvivalRow(TypedDict):
    events: int
    demands: int
    failures: int
    survival: float
    at_least: float


class Conformance(TypedDict):
    demands: int
    statistic: float
    degrees_of_freedom: int
    p_value: float
    impossible: int
    unexercised: list[list[str | None]]
    """[event, next event], with null for the start; the first hundred."""
    unexercised_total: int
    by_length: list[LengthRow]
    survival: list[SurvivalRow]


class ProfileResult(FileEntry):
    digest: str
    expected_length: float
    event_shares: dict[str, float]
    conformance: Conformance | None


class RequirementResult(TypedDict):
    bound: float
    confidence: float
    per: str


class OraclePoint(TypedDict):
    r: float
    probability: float


class Premises(TypedDict):
    requirement: RequirementResult
    oracle: list[OraclePoint]


class Results(Premises):
    """The result of assessing one case."""

    assure: Literal[1]
    id: str
    verdict: Verdict
    decided_by: ModelName
    system: dict[str, str]
    evidence: Ledger
    models: dict[ModelName, ModelResult]
    sensitivity: Sensitivity
    findings: list[Finding]
    profile: ProfileResult | None
    references: dict[str, FileEntry]
