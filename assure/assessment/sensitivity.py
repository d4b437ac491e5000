"""What if the case is wrong about its oracle, its prior or one more test?"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from pydantic import ValidationError

from assure.assessment.results import LeastPrior, Sensitivity
from assure.assessment.study import Study
from assure.case.fields import Section
from assure.case.rules import priors_fit_the_bound
from assure.case.schema import Case, ModelName
from assure.common.rounding import stated
from assure.models import verdict
from assure.models.base import Model
from assure.models.beta import Beta
from assure.models.conservative import Conservative
from assure.models.hypothesis import Hypothesis
from assure.models.testability import Testability


def sensitivity(study: Study) -> Sensitivity:
    model, trials = study.decider, study.trials
    warranting = _warranting_priors(study)
    weakest = warranting.get(study.case.decide_with)
    if isinstance(model, Beta):
        weakest = LeastPrior(parameter="b", value=verdict.least_b(model, trials), given={"a": float(model.a)})
    elif isinstance(model, Testability) and model.points:
        weakest = LeastPrior(parameter="p_met", value=verdict.least_weight(model.with_mass_within, trials), given={})
    return Sensitivity(
        largest_r=verdict.largest_r(model, trials),
        largest_blind=verdict.largest_blind(model, trials),
        most_failures=verdict.most_failures(model, trials),
        weakest_prior=weakest,
        warranting_priors=warranting,
        turning_changes=list(_turning_changes(study)) if verdict.lack_of_support(model, trials) <= 0 else [],
    )


def _warranting_priors(study: Study) -> dict[ModelName, LeastPrior]:
    """With no stated prior: uniform shapes, and a lower bound and a goal a hundredth of the bound."""
    claim, oracle, default = study.claim, study.oracle, float(study.claim.bound / 100)

    def least(model: Any, parameter: str, **given: float) -> LeastPrior:
        value = verdict.least_weight(lambda chance: replace(model, **{parameter: chance}), study.trials)
        return LeastPrior(parameter=parameter, value=value, given=given)

    found: dict[ModelName, LeastPrior] = {}
    hypothesis, testability, conservative = map(study.models.get, ("hypothesis", "testability", "conservative"))
    if not isinstance(testability, Testability) or testability.points:
        testability = Testability(claim, oracle, lower_bound=default)
    if claim.bound:
        found["hypothesis"] = least(hypothesis or Hypothesis(claim, oracle, Fraction(0)), "p_met")
    if testability.lower_bound:
        found["testability"] = least(testability, "p_fault_free", lower_bound=testability.lower_bound)
    if claim.bound:
        if not isinstance(conservative, Conservative):
            conservative = Conservative(claim, oracle, default, Fraction(0))
        found["conservative"] = least(conservative, "p_goal", goal=conservative.goal, floor=conservative.floor)
    return found


def _turning_changes(study: Study) -> Iterator[str]:
    case, trials = study.case, study.trials
    one_more = trials.with_failures(trials.failures + 1)
    if verdict.lack_of_support(study.decider, one_more.with_size(max(trials.size, one_more.least_size))) > 0:
        yield "one more failure"
    for change, varied in _varied_cases(case):
        model: Model | None = replace(study, case=varied).model(case.decide_with)
        if model and verdict.lack_of_support(model, trials) > 0:
            yield change


def _varied_cases(case: Case) -> Iterator[tuple[str, Case]]:
    for change, oracle in _variations(case.oracle, "oracle"):
        yield change, case.model_copy(update={"oracle": oracle})
    if prior := case.priors.stated().get(case.decide_with):
        for change, varied in _variations(prior, f"priors.{case.decide_with}"):
            priors = case.priors.model_copy(update={case.decide_with: varied})
            if not any(priors_fit_the_bound(case.requirement, priors)):
                yield change, case.model_copy(update={"priors": priors})


def _variations(section: Section, path: str) -> Iterator[tuple[str, Section]]:
    """The section with each stated figure halved or doubled in turn, where that is still valid."""
    values = {key: value for key, value in section if key in section.model_fields_set}
    for key, value in values.items():
        for change, varied in _varied_values(value, f"{path}.{key}"):
            with suppress(ValidationError):
                yield change, section.model_validate({**values, key: varied})


_SCALINGS: dict[str, Callable[[Fraction], Fraction]] = {"halving": lambda x: x / 2, "doubling": lambda x: x * 2}


def _varied_values(value: object, path: str) -> Iterator[tuple[str, object]]:
    if isinstance(value, Section):
        yield from _variations(value, path)
    elif isinstance(value, Fraction | int) and value:
        yield from ((f"{verb} {path}", scale(Fraction(value))) for verb, scale in _SCALINGS.items())
    elif isinstance(value, tuple):
        points = [dict(point) for point in value]
        # The likeliest point's probability is what the others leave, not an assumption of its own.
        remainder = max(points, key=lambda point: point["probability"])
        for index, point in enumerate(points):
            name = next(iter(point))
            for verb, scale in _SCALINGS.items():
                label = f"{name} = {stated(point[name])}"
                moved = {**point, name: min(scale(point[name]), Fraction(1))}
                if moved != point:
                    yield f"{verb} {label}", [*points[:index], moved, *points[index + 1 :]]
                if point["probability"] and point is not remainder:
                    chance = min(scale(point["probability"]), Fraction(1))
                    rest = (1 - chance) / (1 - point["probability"])
                    others = [{**p, "probability": chance if p is point else p["probability"] * rest} for p in points]
                    yield f"{verb} the probability of {label}", others
