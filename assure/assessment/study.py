"""Sets up each model from a case. A new model is registered here."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from assure.assessment.results import Premises
from assure.case.priors import BetaPrior
from assure.case.profile import Profile
from assure.case.schema import Case, ModelName
from assure.common.errors import AccuracyError
from assure.common.numbers import to_json
from assure.models.base import Claim, Model
from assure.models.beta import Beta
from assure.models.classical import Classical
from assure.models.conservative import Conservative
from assure.models.hypothesis import Hypothesis, shape_with_excess
from assure.models.inverse import Inverse
from assure.models.oracle import Oracle
from assure.models.profile.chain import Chain
from assure.models.sequential import Sequential
from assure.models.testability import Testability
from assure.models.trials import MOST_FAILURES, Trials


@dataclass(frozen=True)
class Study:
    """A case and its counted evidence, in the models' terms."""

    case: Case
    size: float = 0
    failures: int = 0
    failures_at: tuple[int, ...] | None = None
    paths: tuple[tuple[int, ...], ...] = ()

    def __post_init__(self) -> None:
        if self.failures > MOST_FAILURES:
            raise AccuracyError("over 1e9 failures are too many to assess accurately. Check the counts.")

    @property
    def trials(self) -> Trials:
        return Trials(self.size, self.failures, self.case.requirement.continuous)

    @cached_property
    def claim(self) -> Claim:
        requirement = self.case.requirement
        mission = to_json(requirement.mission) if requirement.mission else None
        return Claim(requirement.bound, requirement.confidence, mission)

    @cached_property
    def oracle(self) -> Oracle:
        points = [(point.r, Fraction(point.probability)) for point in self.case.oracle.hidden_failure]
        return Oracle.of(_summing_to_one(sorted(points)))

    @property
    def good(self) -> Fraction:
        return self.case.stopping.good or self.claim.bound / 10

    def premises(self) -> Premises:
        claim, per = self.claim, self.case.requirement.per
        return Premises(
            requirement={"bound": float(claim.bound), "confidence": float(claim.confidence), "per": per},
            oracle=[{"r": float(r), "probability": float(chance)} for r, chance in self.oracle.distribution],
        )

    def model(self, name: ModelName) -> Model | None:
        return MODELS[name](self) if self.claim.bound or name == "testability" else None

    def why_not(self, name: ModelName) -> str:
        return (
            f"The case states no {name} prior."
            if self.claim.bound
            else "It cannot support a claim of fault-free software."
        )

    @cached_property
    def models(self) -> dict[ModelName, Model]:
        return {name: model for name in MODELS if (model := self.model(name))}

    @property
    def decider(self) -> Model:
        return self.models[self.case.decide_with]

    @cached_property
    def classical(self) -> Classical:
        return Classical(self.claim, self.oracle)


def _summing_to_one(points: list[tuple[Fraction, Fraction]]) -> list[tuple[Fraction, Fraction]]:
    """Give a shortfall from rounding to the worst point, and take an excess from the best that can bear it."""
    missing = 1 - sum(chance for _, chance in points)
    able = [index for index, (_, chance) in enumerate(points) if chance > max(0, -missing)]
    at = able[-1 if missing > 0 else 0]
    return [(value, chance + missing * (index == at)) for index, (value, chance) in enumerate(points)]


def _inverse(study: Study) -> Model:
    stopping = study.case.stopping
    stated = to_json(stopping.last_failure_at) if stopping.last_failure_at else None
    logged = study.failures_at[-1] if study.failures_at else None
    return Inverse(study.claim, study.oracle, stopping.failures, stated or logged)


def _sequential(study: Study) -> Model:
    false_rejection = float(study.case.stopping.false_rejection)
    return Sequential(study.claim, study.oracle, study.good, false_rejection, study.paths)


def _hypothesis(study: Study) -> Model | None:
    if not (prior := study.case.priors.hypothesis):
        return None
    within, beyond = ((float(shape.a), float(shape.b)) for shape in (prior.within, prior.beyond))
    if prior.beyond.delta:
        beyond = shape_with_excess(study.claim.bound, prior.beyond.delta)
    return Hypothesis(study.claim, study.oracle, prior.p_met, within, beyond)


def _testability(study: Study) -> Model | None:
    if not (prior := study.case.priors.testability):
        return None
    if prior.points:
        points = _summing_to_one(sorted((point.theta, point.probability) for point in prior.points))
        return Testability(study.claim, study.oracle, points=tuple(points))
    return Testability(study.claim, study.oracle, prior.p_fault_free or Fraction(0), float(prior.lower_bound or 0))


def _conservative(study: Study) -> Model | None:
    if not (prior := study.case.priors.conservative):
        return None
    return Conservative(study.claim, study.oracle, float(prior.goal), prior.p_goal, float(prior.floor))


MODELS: dict[ModelName, Callable[[Study], Model | None]] = {
    "classical": lambda study: study.classical,
    "inverse": _inverse,
    "sequential": _sequential,
    "beta": lambda study: Beta(study.claim, study.oracle, *(study.case.priors.beta or BetaPrior()).shape),
    "hypothesis": _hypothesis,
    "testability": _testability,
    "conservative": _conservative,
}


def chain_of(profile: Profile) -> Chain:
    return Chain(profile.start, profile.transitions, profile.emits, profile.lengths)
