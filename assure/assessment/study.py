"""Sets up each model from a case. A new model is registered here."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from assure.assessment.measurement import measurement, oracle_from, summing_to_one
from assure.assessment.results import Premises
from assure.case.priors import BetaPrior
from assure.case.profile import Profile
from assure.case.schema import MODEL_NAMES, Case, ModelName
from assure.common.errors import AccuracyError
from assure.common.numbers import to_json
from assure.models.base import Claim, Model
from assure.models.beta import Beta
from assure.models.classical import Classical
from assure.models.conservative import Conservative
from assure.models.fixed_plan import FixedPlan, Progress, most_failures_within
from assure.models.hypothesis import Hypothesis, shape_with_excess
from assure.models.inverse import Inverse
from assure.models.oracle import Oracle
from assure.models.profile.chain import Chain
from assure.models.sequential import Sequential
from assure.models.stratified import Stratified, Stratum
from assure.models.testability import Testability
from assure.models.trials import MOST_FAILURES, Trials
from assure.models.verdict import is_supported


@dataclass(frozen=True)
class Study:
    """A case and its counted evidence, in the models' terms."""

    case: Case
    size: float = 0
    failures: int = 0
    failures_at: tuple[int, ...] | None = None
    paths: tuple[tuple[int, ...], ...] = ()
    # Passes that are spent.
    set_aside: float = 0
    # (size, failures) in the order in which they ran.
    stretches: tuple[tuple[float, int], ...] = ()
    # (size, failures, passes set aside) for each of the case's classes.
    by_class: tuple[tuple[Fraction, int, float], ...] = ()

    def __post_init__(self) -> None:
        if self.failures > MOST_FAILURES:
            raise AccuracyError("over 1e9 failures are too many to assess accurately. Check the counts.")

    @property
    def trials(self) -> Trials:
        return Trials(self.size, self.failures, self.case.requirement.continuous, self.set_aside)

    @cached_property
    def claim(self) -> Claim:
        requirement = self.case.requirement
        mission = to_json(requirement.mission) if requirement.mission else None
        return Claim(requirement.bound, requirement.confidence, mission)

    @cached_property
    def oracle(self) -> Oracle:
        return oracle_from(self.case.oracle, self.claim.confidence)

    @property
    def good(self) -> Fraction:
        return self.case.stopping.good or self.claim.bound / 10

    def premises(self) -> Premises:
        claim, per = self.claim, self.case.requirement.per
        return Premises(
            requirement={"bound": float(claim.bound), "confidence": float(claim.confidence), "per": per},
            oracle=[{"r": float(r), "probability": float(chance)} for r, chance in self.oracle.distribution],
            oracle_measurement=measurement(self.case.oracle, claim.confidence),
        )

    @property
    def model_names(self) -> tuple[ModelName, ...]:
        """Those that have an entry in the results."""
        return (*MODEL_NAMES, "stratified") if self.case.classes else MODEL_NAMES

    def model(self, name: ModelName) -> Model | None:
        if (name == "stratified") != bool(self.case.classes):
            return None
        return MODELS[name](self) if self.claim.bound or name == "testability" else None

    def why_not(self, name: ModelName) -> str:
        if self.case.classes:
            return "It pools all tests, which overstates a claim whose classes were tested out of proportion."
        if not self.claim.bound:
            return "It cannot support a claim of a fault-free system."
        return f"The case states no {name} prior."

    def states_prior(self, name: ModelName) -> bool:
        if name == "beta":
            return bool(self.case.priors.beta and self.case.priors.beta.has_figures)
        return name in self.case.priors.stated()

    @cached_property
    def models(self) -> dict[ModelName, Model]:
        return {name: model for name in MODELS if (model := self.model(name))}

    @property
    def decider(self) -> Model:
        return self.models[self.case.decide_with]

    @cached_property
    def classical(self) -> Classical:
        return Classical(self.claim, self.oracle)

    @property
    def has_fixed_size(self) -> bool:
        return self.case.has_fixed_size

    @cached_property
    def is_refuted_under_its_oracle(self) -> bool:
        return self.decider.is_refuted_under_its_oracle(self.trials)

    @property
    def testing_on_is_unsound(self) -> bool:
        return self.failures > 0 and (self.has_fixed_size or self.would_outrun_a_failed_plan)

    def outruns_a_failed_plan(self, size: float) -> bool:
        """Whether testing up to `size` goes on past a plan that failed, under a model that takes no planned size."""
        planned = to_json(self.case.stopping.size or 0)
        if self.has_fixed_size or not self.failures or not 0 < planned < size:
            return False
        failures = most_failures_within(planned, self._stretches)
        first = Trials(planned, failures, self.trials.continuous)
        if first.least_size > planned:
            return True
        return not (self.classical.meets(first) or is_supported(self.decider, first))

    @cached_property
    def would_outrun_a_failed_plan(self) -> bool:
        """The same, once the deciding model has had all the testing that it requires."""
        if not self.case.stopping.size:
            return False
        return self.outruns_a_failed_plan(self.size + (self.decider.additional(self.trials) or 0))

    @property
    def _stretches(self) -> list[Trials]:
        return [Trials(*stretch) for stretch in self.stretches or [(self.size, self.failures)]]

    @property
    def planned_size(self) -> float | None:
        size = self.case.stopping.size
        return to_json(size) if size and self.has_fixed_size else None

    @property
    def lacks_a_plan(self) -> bool:
        return self.has_fixed_size and self.failures > 0 and not self.planned_size

    @property
    def left_in_plan(self) -> float:
        return to_json(max(Fraction(str(self.planned_size or 0)) - Fraction(str(self.size)), Fraction(0)))

    @cached_property
    def fixed_plan(self) -> FixedPlan | None:
        if not self.planned_size or self.case.classes:
            return None
        return FixedPlan.of_size(self.classical, Trials(self.planned_size, 0, self.trials.continuous))

    @cached_property
    def progress(self) -> Progress | None:
        """How the record stands to the planned size, if there is one."""
        if self.fixed_plan:
            return self.fixed_plan.progress(self.trials, self._stretches)
        if not self.planned_size:
            return None
        if self.size < self.planned_size:
            return Progress.UNDER_WAY
        return Progress.EXTENDED if self.failures and self.size > self.planned_size else Progress.KEPT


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
        points = summing_to_one(sorted((point.theta, point.probability) for point in prior.points))
        return Testability(study.claim, study.oracle, points=tuple(points))
    return Testability(study.claim, study.oracle, prior.p_fault_free or Fraction(0), float(prior.lower_bound or 0))


def _conservative(study: Study) -> Model | None:
    if not (prior := study.case.priors.conservative):
        return None
    return Conservative(study.claim, study.oracle, float(prior.goal), prior.p_goal, float(prior.floor))


def _stratified(study: Study) -> Model:
    shares = study.case.classes
    # Rounded shares may add up to a little less than 1, and service has no gap.
    total = min(sum(shares.values(), Fraction(0)), Fraction(1))
    counts = study.by_class or [(Fraction(0), 0, 0)] * len(shares)
    strata = [Stratum(name, shares[name] / total, *own) for name, own in zip(shares, counts, strict=True)]
    return Stratified(study.claim, study.oracle, tuple(strata))


MODELS: dict[ModelName, Callable[[Study], Model | None]] = {
    "classical": lambda study: study.classical,
    "inverse": _inverse,
    "sequential": _sequential,
    "beta": lambda study: Beta(study.claim, study.oracle, *(study.case.priors.beta or BetaPrior()).shape),
    "hypothesis": _hypothesis,
    "testability": _testability,
    "conservative": _conservative,
    "stratified": _stratified,
}


def chain_of(profile: Profile) -> Chain:
    return Chain(profile.start, profile.transitions, profile.emits, profile.lengths)
