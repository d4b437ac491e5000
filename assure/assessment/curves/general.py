"""The plots that any model can have."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from assure.assessment.curves.plot import Plot, PlotPoint, allowed_doubt, sampled, sizes_to_plot, spaced
from assure.assessment.study import Study
from assure.models.base import Claim, Model
from assure.models.logarithms import expit
from assure.models.oracle import PERFECT, Oracle
from assure.models.trials import Trials


def _need(model: Model, trials: Trials) -> float | None:
    """Confidence that has fallen back needs more than the amount at which it first met the requirement."""
    more = model.additional(trials)
    if more is None:
        return None
    return trials.size + more if more else model.required(trials)


def comparison(study: Study) -> Plot:
    """The testing that each model requires. The deciding one comes first."""
    models = {study.case.decide_with: study.decider, **study.models}
    needs = {str(name): [(0, _need(model, study.trials))] for name, model in models.items()}
    return Plot(needs, [], {"counted": study.size})


def support(study: Study) -> Plot | None:
    """The doubt that the counted evidence leaves about each bound near the one required."""
    model, trials = study.decider, study.trials
    if not (model.theta0 and trials.size) or not model.gives_a_bound:
        return None
    # Failures that refute the claim set any prior aside.
    if study.case.traits.rests_on_a_prior and model.meets(trials) and model.is_refuted_under_its_oracle(trials):
        model = study.classical
    fixed = float(model.fixed_doubt)
    shown = [model.theta0, model.bound(trials) or model.theta0]
    low = max(min(shown) / 5, model.theta0 / 1e4, model.least_bound)
    high = min(max(shown) * 4, (1 + max(shown)) / 2)
    bounds = spaced(low, high, 60, *shown)
    doubts = sampled(bounds, lambda bound: fixed + (1 - fixed) * expit(model.log_odds(trials, bound)))
    allowed, doubt = allowed_doubt(study), model.doubt(trials)
    span = (1, max(min(allowed / 100, doubt / 3), allowed / 1e4))
    return Plot({"evidence": doubts}, [(model.theta0, doubt)], {"bound": model.theta0}, {"required": allowed}, span)


def confidence(study: Study) -> Plot | None:
    """The doubt against the amount of testing."""
    model, trials = study.decider, study.trials
    # Once classes have been tested, the total says little about the doubt.
    if study.case.classes and trials.size:
        return None
    this_case = (trials.size, model.doubt(trials))
    model, trials = model.as_open_ended(trials)
    models = {"stated": model}
    if not model.oracle.is_perfect:
        models["perfect"] = replace(model, oracle=PERFECT)
    sizes, allowed = sizes_to_plot(study, 50), allowed_doubt(study)
    lines = {name: sampled(sizes, partial(each.doubt_at_size, trials)) for name, each in models.items()}
    marks = {"required": allowed}
    least = float(model.fixed_doubt) or 1 - model.ceiling(trials)
    if least >= allowed / 100:
        marks["ceiling"] = least
    return Plot(lines, [this_case], y_marks=marks, y_span=(1, allowed / 100))


def against_r(study: Study) -> Plot | None:
    """The testing that the classical model requires, were r known."""
    if not study.classical_applies:
        return None
    model, trials, oracle = study.classical, study.trials, study.oracle
    mean_r = float(sum(r * chance for r, chance in oracle.distribution))
    rs = sorted({1 - detection for detection in spaced(0.02, 1, 30)} | ({mean_r} - {1}))
    needs = sampled(rs, lambda r: replace(model, oracle=Oracle.known(r, oracle.limit_doubt)).required(trials))
    return Plot({"known": needs}, [(mean_r, model.required(trials))])


def _costs(study: Study, claims: Mapping[float, Claim]) -> dict[str, list[PlotPoint]]:
    """The testing that the classical model requires for each claim, with the stated oracle and a perfect one."""
    oracles = {"stated": study.oracle}
    if not study.oracle.is_perfect:
        oracles["perfect"] = PERFECT
    return {
        name: [
            (x, replace(study.classical, claim=claim, oracle=oracle).required(study.trials))
            for x, claim in claims.items()
        ]
        for name, oracle in oracles.items()
    }


def against_bound(study: Study) -> Plot | None:
    if not study.classical_applies:
        return None
    theta0 = study.classical.theta0
    bounds = spaced(theta0 / 100, min(theta0 * 100, (1 + theta0) / 2), 9)
    claims = {bound: replace(study.claim, bound=Fraction(bound)) for bound in bounds}
    return Plot(_costs(study, claims), [(theta0, study.classical.required(study.trials))])


def against_confidence(study: Study) -> Plot | None:
    if not study.classical_applies:
        return None
    allowed, wall = allowed_doubt(study), float(study.classical.fixed_doubt)
    near_wall = [wall * (1 + 10 ** (-step / 2)) for step in range(1, 17)]
    least = max(min(allowed, wall or 1) / 10, allowed / 1e4)
    doubts = spaced(least, max(0.5, allowed), 30, allowed, *near_wall)
    claims = {doubt: replace(study.claim, confidence=1 - Fraction(doubt)) for doubt in doubts}
    marks = {"wall": wall} if doubts[0] <= wall <= doubts[-1] else {}
    return Plot(_costs(study, claims), [(allowed, study.classical.required(study.trials))], marks)


PLOTS: dict[str, Callable[[Study], Plot | None]] = {
    "support": support,
    "confidence": confidence,
    "models": comparison,
    "against_r": against_r,
    "against_bound": against_bound,
    "against_confidence": against_confidence,
}
