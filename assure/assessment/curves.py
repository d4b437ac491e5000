"""The numbers behind the report's charts. A chart that does not apply has no plot."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from assure.assessment.study import Study
from assure.case.model_traits import ModelName
from assure.models.base import Claim, Model
from assure.models.bayesian import Bayesian, PriorModel
from assure.models.inverse import Inverse
from assure.models.logarithms import expit
from assure.models.oracle import PERFECT, Oracle
from assure.models.sequential import Sequential
from assure.models.stratified import Stratified
from assure.models.testability import Testability
from assure.models.trials import Trials

Point = tuple[float, float | None]


@dataclass(frozen=True)
class Plot:
    """A y of None stands for testing without end."""

    lines: Mapping[str, Sequence[Point]]
    # This case.
    points: Sequence[Point]
    x_marks: dict[str, float] = field(default_factory=dict)
    y_marks: dict[str, float] = field(default_factory=dict)
    # The values of y to show, where the lines would run on through hundreds of decades.
    y_span: tuple[float, float] | None = None


def _line(xs: Iterable[float], y: Callable[[float], float | None]) -> list[Point]:
    return [(x, y(x)) for x in xs]


def _spaced(low: float, high: float, count: int, *also: float) -> list[float]:
    return sorted({*np.geomspace(float(low), float(high), count).tolist(), *(x for x in also if low <= x <= high)})


def _allowed_doubt(study: Study) -> float:
    return float(1 - study.claim.confidence)


def _sizes(study: Study, count: int) -> list[float]:
    """Amounts of testing that take in this case, what it needs, and what a perfect oracle would need."""
    model, trials = study.decider, study.trials
    marks = [trials.size, model.required(trials), replace(model, oracle=PERFECT).required(trials)]
    known = [size for size in marks if size] or [1 / (model.theta0 or 1e-4)]
    low = max(min(known) / 30, trials.least_size if trials.continuous else max(1, trials.least_size))
    return _spaced(low, max(known) * (30 if model.may_fall else 4), count, *known)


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
    if not (model.theta0 and trials.size) or isinstance(model, Sequential):
        return None
    # Failures that refute the claim set any prior aside.
    if isinstance(model, PriorModel) and model.meets(trials) and model.is_refuted_under_its_oracle(trials):
        model = study.classical
    fixed = float(model.fixed_doubt)
    shown = [model.theta0, model.bound(trials) or model.theta0]
    low = max(min(shown) / 5, model.theta0 / 1e4, model.least_bound)
    high = min(max(shown) * 4, (1 + max(shown)) / 2)
    bounds = _spaced(low, high, 60, *shown)
    doubts = _line(bounds, lambda bound: fixed + (1 - fixed) * expit(model.log_odds(trials, bound)))
    allowed, doubt = _allowed_doubt(study), model.doubt(trials)
    span = (1, max(min(allowed / 100, doubt / 3), allowed / 1e4))
    return Plot({"evidence": doubts}, [(model.theta0, doubt)], {"bound": model.theta0}, {"required": allowed}, span)


def _doubt_after(model: Model, trials: Trials, size: float) -> float:
    if isinstance(model, Stratified):
        return model.raised_to(Fraction(size)).doubt(trials)
    return model.doubt(trials.with_size(size))


def confidence(study: Study) -> Plot | None:
    """The doubt against the amount of testing."""
    model, trials = study.decider, study.trials
    # Once classes have been tested, the total says little about the doubt.
    if isinstance(model, Stratified) and trials.size:
        return None
    this_case = (trials.size, model.doubt(trials))
    if isinstance(model, Inverse):
        trials = model.as_fixed_test(trials)
        model = model.classical
    models = {"stated": model}
    if not model.oracle.is_perfect:
        models["perfect"] = replace(model, oracle=PERFECT)
    sizes, allowed = _sizes(study, 50), _allowed_doubt(study)
    lines = {name: _line(sizes, partial(_doubt_after, each, trials)) for name, each in models.items()}
    marks = {"required": allowed}
    least = float(model.fixed_doubt) or 1 - model.ceiling(trials)
    if least >= allowed / 100:
        marks["ceiling"] = least
    return Plot(lines, [this_case], y_marks=marks, y_span=(1, allowed / 100))


def _has_classical_costs(study: Study) -> bool:
    return "classical" in study.models


def against_r(study: Study) -> Plot | None:
    """The testing that the classical model requires, were r known."""
    if not _has_classical_costs(study):
        return None
    model, trials, oracle = study.classical, study.trials, study.oracle
    mean_r = float(sum(r * chance for r, chance in oracle.distribution))
    rs = sorted({1 - detection for detection in _spaced(0.02, 1, 30)} | ({mean_r} - {1}))
    needs = _line(rs, lambda r: replace(model, oracle=Oracle.known(r, oracle.limit_doubt)).required(trials))
    return Plot({"known": needs}, [(mean_r, model.required(trials))])


def _costs(study: Study, claims: Mapping[float, Claim]) -> dict[str, list[Point]]:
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
    if not _has_classical_costs(study):
        return None
    theta0 = study.classical.theta0
    bounds = _spaced(theta0 / 100, min(theta0 * 100, (1 + theta0) / 2), 9)
    claims = {bound: replace(study.claim, bound=Fraction(bound)) for bound in bounds}
    return Plot(_costs(study, claims), [(theta0, study.classical.required(study.trials))])


def against_confidence(study: Study) -> Plot | None:
    if not _has_classical_costs(study):
        return None
    allowed, wall = _allowed_doubt(study), float(study.classical.fixed_doubt)
    near_wall = [wall * (1 + 10 ** (-step / 2)) for step in range(1, 17)]
    least = max(min(allowed, wall or 1) / 10, allowed / 1e4)
    doubts = _spaced(least, max(0.5, allowed), 30, allowed, *near_wall)
    claims = {doubt: replace(study.claim, confidence=1 - Fraction(doubt)) for doubt in doubts}
    marks = {"wall": wall} if doubts[0] <= wall <= doubts[-1] else {}
    return Plot(_costs(study, claims), [(allowed, study.classical.required(study.trials))], marks)


def _around(theta0: float) -> tuple[list[float], list[float]]:
    """Failure rates up to the bound, and from just above it."""
    return _spaced(theta0 / 100, theta0, 25), _spaced(theta0 * (1 + 1e-9), min(theta0 * 10, 1), 25)


def risks(study: Study) -> Plot | None:
    """For the inverse plan if it decides; otherwise for the test as run or, before any, as required."""
    if not _has_classical_costs(study):
        return None
    model, trials = study.classical, study.trials
    if isinstance(study.decider, Inverse):
        test = study.decider.plan(trials)
    else:
        size = trials.size or model.required(trials)
        test = trials.with_size(size) if size else None
    if not test:
        return None
    rejection, acceptance = (_line(thetas, partial(model.risk, test)) for thetas in _around(model.theta0))
    allowed = _allowed_doubt(study)
    least = min(max(model.doubt(test), allowed * 1e-6), allowed) / 100
    lines = {"rejection": rejection, "acceptance": acceptance}
    return Plot(lines, acceptance[:1], {"bound": model.theta0}, y_span=(least, 1))


def average(study: Study) -> Plot | None:
    """How long the inverse test lasts on average."""
    model = study.models.get("inverse")
    if not isinstance(model, Inverse) or not (plan := model.plan(study.trials)):
        return None
    below, above = (_line(thetas, partial(model.average_size, plan)) for thetas in _around(model.theta0))
    return Plot({"average": below + above}, below[-1:], {"bound": model.theta0}, {"planned": plan.size})


def sequential(study: Study) -> Plot | None:
    model, trials = study.models.get("sequential"), study.trials
    if not isinstance(model, Sequential):
        return None
    steps = [trials.with_failures(round(k)) for k in np.linspace(0, max(4, trials.failures * 1.25 + 2), 5)]
    lines: dict[str, list[Point]] = {
        "accept": [(size, step.failures) for step in steps if (size := model.required(step))],
        "reject": [(model.rejects_within(step), step.failures) for step in steps],
    }
    if study.failures_at or (trials.size and not trials.failures):
        corners = [(at, k + up) for k, at in enumerate(study.failures_at or ()) for up in (0, 1)]
        lines["path"] = [(0, 0), *corners, (trials.size, trials.failures)]
    return Plot(lines, [(trials.size, trials.failures)])


def posterior(study: Study, name: ModelName) -> Plot | None:
    model = study.models.get(name)
    if not isinstance(model, Bayesian):
        return None
    centre = model.theta0 or 1 / max(study.size, 1000)
    thetas = _spaced(centre / 1000, min(centre * 1e4, 0.999), 36, centre)
    stages = {"prior": Trials(0, 0, study.trials.continuous), "posterior": study.trials}
    lines = {stage: _line(thetas, partial(model.at_most, trials)) for stage, trials in stages.items()}
    this_case = (model.theta0, model.confidence(study.trials))
    return Plot(lines, [this_case], {"bound": model.theta0} if model.theta0 else {})


def _two_chances(model: Testability, trials: Trials) -> list[float]:
    """Of being fault-free, and of meeting the bound."""
    return [model.at_most(trials, 0), model.confidence(trials)]


def fault_free(study: Study) -> Plot | None:
    model, trials = study.models.get("testability"), study.trials
    if not isinstance(model, Testability):
        return None
    sizes = _sizes(study, 20)
    sizes += [sizes[-1] * 2**step for step in range(1, 6)]
    lines = {
        "fault_free": _line(sizes, lambda n: model.at_most(trials.with_size(n), 0)),
        "within": _line(sizes, lambda n: model.confidence(trials.with_size(n))),
    }
    return Plot(lines, [(trials.size, chance) for chance in _two_chances(model, trials)])


def lower_bound(study: Study) -> Plot | None:
    model, trials = study.models.get("testability"), study.trials
    if not isinstance(model, Testability) or not model.lower_bound:
        return None
    lines: dict[str, list[Point]] = {}
    for sweep, rows in model.sweeps(trials, per_decade=4).items():
        lines[f"within_{sweep}"] = [(row["lower_bound"], row["confidence"]) for row in rows]
        lines[f"fault_free_{sweep}"] = [(row["lower_bound"], row["p_fault_free"]) for row in rows]
    return Plot(lines, [(model.lower_bound, chance) for chance in _two_chances(model, trials)])


def classes(study: Study) -> Plot | None:
    """For each class, one point: its share of service, and its share of the testing."""
    model = study.decider
    if not isinstance(model, Stratified) or not (total := sum(stratum.size for stratum in model.strata)):
        return None
    return Plot({each.name: [(float(each.share), float(each.size / total))] for each in model.strata}, [])


PLOTS: dict[str, Callable[[Study], Plot | None]] = {
    "support": support,
    "confidence": confidence,
    "classes": classes,
    "models": comparison,
    "against_r": against_r,
    "against_bound": against_bound,
    "against_confidence": against_confidence,
    "risks": risks,
    "average": average,
    "sequential": sequential,
    "beta": partial(posterior, name="beta"),
    "hypothesis": partial(posterior, name="hypothesis"),
    "testability": partial(posterior, name="testability"),
    "fault_free": fault_free,
    "lower_bound": lower_bound,
}
