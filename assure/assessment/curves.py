"""The numbers behind the report's charts. A chart that does not apply has no entry."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from assure.assessment.study import Study
from assure.models.base import Claim, Model
from assure.models.bayesian import Bayesian
from assure.models.inverse import Inverse
from assure.models.oracle import PERFECT, Oracle
from assure.models.sequential import Sequential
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


Plots = Iterator[tuple[str, Plot]]


def plots(study: Study) -> dict[str, Plot]:
    makers = (_comparison, _confidence, _costs, _risks, _average, _sequential, _posteriors, _testability)
    return {name: plot for make in makers for name, plot in make(study)}


def _line(xs: Iterable[float], y: Callable[[float], float | None]) -> list[Point]:
    return [(x, y(x)) for x in xs]


def _spaced(low: float, high: float, count: int, *also: float) -> list[float]:
    return sorted({*np.geomspace(float(low), float(high), count).tolist(), *(x for x in also if low <= x <= high)})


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
    return model.required(trials) if more == 0 else more and trials.size + more


def _comparison(study: Study) -> Plots:
    """The deciding model comes first."""
    models = {study.case.decide_with: study.decider, **study.models}
    needs = {str(name): [(0, _need(model, study.trials))] for name, model in models.items()}
    yield "models", Plot(needs, [], {"counted": study.size})


def _confidence(study: Study) -> Plots:
    model, trials, sizes = study.decider, study.trials, _sizes(study, 50)
    now = model.doubt(trials)
    if isinstance(model, Inverse):
        trials = model.as_fixed_test(trials)
        model = model.classical
    models = {"stated": model} | ({} if model.oracle.is_perfect else {"perfect": replace(model, oracle=PERFECT)})
    lines = {name: [(n, each.doubt(trials.with_size(n))) for n in sizes] for name, each in models.items()}
    allowed, least = float(1 - study.claim.confidence), float(model.fixed_doubt) or 1 - model.ceiling(trials)
    marks = {"required": allowed} | ({"ceiling": least} if least >= allowed / 100 else {})
    yield "confidence", Plot(lines, [(trials.size, now)], y_marks=marks, y_span=(1, allowed / 100))


def _costs(study: Study) -> Plots:
    """The classical figure, which needs no prior, against each premise in turn."""
    model, trials, claim = study.classical, study.trials, study.claim
    if not claim.bound:
        return
    required, doubt, blind = model.required(trials), float(1 - claim.confidence), float(study.oracle.blind)
    oracles = {"stated": study.oracle} | ({} if study.oracle.is_perfect else {"perfect": PERFECT})

    mean_r = float(sum(r * chance for r, chance in study.oracle.distribution))
    rs = sorted({1 - detection for detection in _spaced(0.02, 1, 30)} | ({mean_r} - {1}))
    by_r = _line(rs, lambda r: replace(model, oracle=Oracle.known(r)).required(trials))
    yield "against_r", Plot({"known": by_r}, [(mean_r, required)])

    def sweep(claims: dict[float, Claim]) -> dict[str, list[Point]]:
        return {
            name: [(x, replace(model, claim=varied, oracle=oracle).required(trials)) for x, varied in claims.items()]
            for name, oracle in oracles.items()
        }

    bounds = _spaced(model.theta0 / 100, min(model.theta0 * 100, (1 + model.theta0) / 2), 9)
    by_bound = sweep({x: replace(claim, bound=Fraction(x)) for x in bounds})
    yield "against_bound", Plot(by_bound, [(model.theta0, required)])

    near_wall = [blind * (1 + 10 ** (-step / 2)) for step in range(1, 17)]
    doubts = _spaced(max(min(doubt, blind or 1) / 10, doubt / 1e4), max(0.5, doubt), 30, doubt, *near_wall)
    wall = {"wall": blind} if doubts[0] <= blind <= doubts[-1] else {}
    by_doubt = sweep({x: replace(claim, confidence=1 - Fraction(x)) for x in doubts})
    yield "against_confidence", Plot(by_doubt, [(doubt, required)], wall)


def _around(theta0: float) -> tuple[list[float], list[float]]:
    """Failure rates up to the bound, and from just above it."""
    return _spaced(theta0 / 100, theta0, 25), _spaced(theta0 * (1 + 1e-9), min(theta0 * 10, 1), 25)


def _risks(study: Study) -> Plots:
    """For the inverse plan if it decides; otherwise for the test as run or, before any, as required."""
    model, trials = study.classical, study.trials
    if not study.claim.bound:
        return
    if isinstance(study.decider, Inverse):
        test = study.decider.plan(trials)
    else:
        size = trials.size or model.required(trials)
        test = trials.with_size(size) if size else None
    if test:
        rejection, acceptance = (_line(thetas, partial(model.risk, test)) for thetas in _around(model.theta0))
        allowed, lines = float(1 - study.claim.confidence), {"rejection": rejection, "acceptance": acceptance}
        least = min(max(model.doubt(test), allowed * 1e-6), allowed) / 100
        yield "risks", Plot(lines, acceptance[:1], {"bound": model.theta0}, y_span=(least, 1))


def _average(study: Study) -> Plots:
    model = study.models.get("inverse")
    if isinstance(model, Inverse) and (plan := model.plan(study.trials)):
        below, above = (_line(thetas, partial(model.average_size, plan)) for thetas in _around(model.theta0))
        yield "average", Plot({"average": below + above}, below[-1:], {"bound": model.theta0}, {"planned": plan.size})


def _sequential(study: Study) -> Plots:
    model, trials = study.models.get("sequential"), study.trials
    if not isinstance(model, Sequential):
        return
    steps = [trials.with_failures(round(k)) for k in np.linspace(0, max(4, trials.failures * 1.25 + 2), 5)]
    lines: dict[str, list[Point]] = {
        "accept": [(size, step.failures) for step in steps if (size := model.required(step))],
        "reject": [(model.rejects_within(step), step.failures) for step in steps],
    }
    if study.failures_at or not trials.failures:
        corners = [(at, k + up) for k, at in enumerate(study.failures_at or ()) for up in (0, 1)]
        lines["path"] = [(0, 0), *corners, (trials.size, trials.failures)]
    yield "sequential", Plot(lines, [(trials.size, trials.failures)])


def _posteriors(study: Study) -> Plots:
    for name, model in study.models.items():
        if isinstance(model, Bayesian):
            centre = model.theta0 or 1 / max(study.size, 1000)
            thetas = _spaced(centre / 1000, min(centre * 1e4, 0.999), 36, centre)
            stages = {"prior": Trials(0, 0, study.trials.continuous), "posterior": study.trials}
            lines = {stage: _line(thetas, partial(model.at_most, trials)) for stage, trials in stages.items()}
            point = (model.theta0, model.confidence(study.trials))
            yield name, Plot(lines, [point], {"bound": model.theta0} if model.theta0 else {})


def _testability(study: Study) -> Plots:
    model, trials = study.models.get("testability"), study.trials
    if not isinstance(model, Testability):
        return
    sizes = _sizes(study, 20)
    sizes += [sizes[-1] * 2**step for step in range(1, 6)]
    chances = [model.at_most(trials, 0), model.confidence(trials)]
    lines = {
        "fault_free": _line(sizes, lambda n: model.at_most(trials.with_size(n), 0)),
        "within": _line(sizes, lambda n: model.confidence(trials.with_size(n))),
    }
    yield "fault_free", Plot(lines, [(trials.size, chance) for chance in chances])
    if model.lower_bound:
        lines = {
            f"{name}_{sweep}": [
                (row["lower_bound"], row["confidence" if name == "within" else "p_fault_free"]) for row in rows
            ]
            for sweep, rows in model.sweeps(trials, per_decade=4).items()
            for name in ("within", "fault_free")
        }
        yield "lower_bound", Plot(lines, [(model.lower_bound, chance) for chance in chances])
