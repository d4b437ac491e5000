"""What changed in the figures that a case states: its requirement, oracle, priors and stopping rule."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from pydantic import BaseModel

from assure.assessment.assess import Assessment
from assure.assessment.study import Study
from assure.assessment.wording import oracle_in_words, plural_unit
from assure.case.priors import Priors
from assure.case.rules import priors_fit_the_bound
from assure.case.schema import MODEL_NAMES, ModelName
from assure.common.rounding import stated, stated_percent
from assure.diff.change import Change, Changes, reworded
from assure.models.base import Model
from assure.models.oracle import Oracle

_NOISE = 1e-9


def requirement(old: Assessment, new: Assessment) -> Changes:
    was, now = old.case.requirement, new.case.requirement
    for key, show, lenient in [("bound", stated, max), ("confidence", stated_percent, min)]:
        before, after = getattr(was, key), getattr(now, key)
        if before != after:
            relaxed = lenient(before, after) == after
            how = "relaxed" if relaxed else "tightened"
            message = f"The requirement was {how}: {key} {show(before)} → {show(after)}."
            yield Change("requirement", message, "requirement-relaxed" if relaxed else None)
    if plural_unit(was).casefold() != plural_unit(now).casefold():
        message = f"The requirement's unit changed, which may relax it: per {was.per} → per {now.per}."
        yield Change("requirement", message, "requirement-relaxed")
    if was.mission != now.mission:
        yield Change("requirement", f"Mission: {stated(was.mission)} → {stated(now.mission)}.")
    yield from reworded("requirement", "The requirement's source", was.source, now.source)


def _chance_of_at_least(r: Fraction, oracle: Oracle) -> Fraction:
    return sum((chance for miss, chance in oracle.distribution if miss >= r), Fraction(0))


def oracle(old: Assessment, new: Assessment) -> Changes:
    was, now = old.study.oracle, new.study.oracle
    if was != now:
        before, after = oracle_in_words(was), oracle_in_words(now)
        rosier = any(_chance_of_at_least(r, now) < _chance_of_at_least(r, was) for r, _ in was.distribution)
        message = f"The oracle is {'rosier' if rosier else 'more cautious'}: {before} → {after}."
        yield Change("oracle", message, "rosier-oracle" if rosier else None)
    for key in ("description", "justification"):
        yield from reworded("oracle", f"The oracle's {key}", *(getattr(s.case.oracle, key) for s in (old, new)))


def _figures(value: Any) -> str:
    """A section's stated figures, in the order of its schema."""
    if isinstance(value, BaseModel):
        shown = value.model_fields_set - {"justification"}
        return "{" + ", ".join(f"{key}: {_figures(item)}" for key, item in value if key in shown) + "}"
    return f"[{', '.join(map(_figures, value))}]" if isinstance(value, tuple) else stated(value)


def prior_beliefs(old: Assessment, new: Assessment) -> Changes:
    for name in MODEL_NAMES:
        was, now = (side.case.priors.stated().get(name) for side in (old, new))
        before, after = _model_under(old.case.priors, name, new.study), new.study.model(name)
        if _figures(was) != _figures(now) and (before != after or not after):
            # A prior that no longer fits the bound cannot be compared, so it gets no benefit of the doubt.
            rosier = bool(after and (_is_rosier(before, after, old.study, new.study) if before else was))
            message = f"The {name} prior {'is rosier' if rosier else 'changed'}: {_figures(was)} → {_figures(now)}."
            yield Change("priors", message, "rosier-prior" if rosier else None)
        if was and now:
            yield from reworded("priors", f"The {name} prior's justification", was.justification, now.justification)


def _model_under(priors: Priors, name: ModelName, study: Study) -> Model | None:
    if any(mistake.location[1] == name for mistake in priors_fit_the_bound(study.case.requirement, priors)):
        return None
    return replace(study, case=study.case.model_copy(update={"priors": priors})).model(name)


def _is_rosier(was: Model, now: Model, old: Study, new: Study) -> bool:
    """Whether, all else being equal, it gives more confidence on any evidence that matters here."""
    clean = new.trials.with_failures(0)
    earlier = clean.with_size(old.size).with_failures(min(old.failures, math.floor(old.size)))
    probes = [new.trials, earlier, clean.with_size(0), clean.with_size(was.required(clean) or 0)]
    return any(now.log_odds(trials, now.theta0) < was.log_odds(trials, was.theta0) - _NOISE for trials in probes)


def stopping(old: Assessment, new: Assessment) -> Changes:
    """A rule that was to be fixed beforehand must not be chosen to suit the outcomes."""
    was, now = dict(old.case.stopping), dict(new.case.stopping)
    matters: dict[tuple[ModelName, str], object] = {
        ("classical", "demands"): new.study.failures,
        ("inverse", "failures"): True,
        ("inverse", "last_failure_at"): was["last_failure_at"],
        ("sequential", "good"): old.study.good != new.study.good,
        ("sequential", "false_rejection"): True,
    }
    tested = new.study.size and old.case.system.version == new.case.system.version
    for key in was:
        if was[key] != now[key]:
            late = bool(tested and matters.get((new.case.decide_with, key)))
            message = f"stopping.{key} changed{' with tests run' * late}: {stated(was[key])} → {stated(now[key])}."
            yield Change("stopping", message, "stopping-rule-changed" if late else None)
