"""What must hold whatever the inputs."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from assure.models import testability
from assure.models.beta import Beta
from assure.models.conservative import Conservative
from assure.models.hypothesis import Hypothesis
from assure.models.oracle import Oracle
from assure.models.trials import Trials
from tests.models.draws import NAMES, draw, spread
from tests.models.helpers import claim, exact, oracle

ROUNDING = 1e-10


@pytest.mark.parametrize("seed", range(100, 120))
@pytest.mark.parametrize("name", NAMES)
def test_required_meets_the_confidence_and_one_fewer_does_not(name, seed):
    model, trials, _ = draw(name, seed)
    required, allowed = model.required(trials), float(1 - model.claim.confidence)
    if required is None:
        assert model.doubt(trials.with_size(10**18)) >= allowed
        return
    assert model.doubt(trials.with_size(required)) <= allowed
    if required > trials.least_size:
        assert not model.meets(trials.with_size(required - 1))


@pytest.mark.parametrize("seed", range(60))
def test_a_worse_oracle_never_raises_classical_confidence(seed):
    model, trials, _ = draw("classical", seed)
    share = spread(random.Random(seed), 1e-6, 1)
    missing_more = Oracle.of((r + (1 - r) * share, weight) for r, weight in model.oracle.distribution)
    blinder = model.oracle.with_blind(model.oracle.blind + (1 - model.oracle.blind) * share)
    for worse in (missing_more, blinder):
        assert replace(model, oracle=worse).doubt(trials) >= model.doubt(trials) * (1 - ROUNDING)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("name", NAMES)
def test_a_failure_never_helps(name, seed):
    model, trials, _ = draw(name, seed)
    clean = model.doubt(trials.with_failures(0))
    for failures in {1, 2, trials.failures + 1}:
        if failures <= trials.size:
            assert model.doubt(trials.with_failures(failures)) >= clean * (1 - ROUNDING)


@pytest.mark.parametrize("seed", range(40))
def test_conservative_never_exceeds_a_prior_that_fits_its_constraints(seed):
    (model, trials, _), rng = draw("conservative", seed), random.Random(seed)
    for _ in range(10):
        # Near the worst case: the good mass at an end of its range, and the rest where it best explains the evidence.
        good = [rng.choice([model.floor, model.goal, rng.uniform(model.floor, model.goal)]) for _ in range(2)]
        likeliest = trials.likeliest / rng.choice(model.oracle.sighted.points)[0]
        bad = min(1, max(model.theta0 * (1 + 1e-12), likeliest) * (1 + spread(rng, 1e-9, 1)))
        points = (*((Fraction(theta), model.p_goal / 2) for theta in good), (Fraction(bad), 1 - model.p_goal))
        fitting = testability.Testability(model.claim, model.oracle, points=points)
        assert model.doubt(trials) >= fitting.doubt(trials) * (1 - 1e-9)


def wavering_model(seed):
    """A small model whose oracle may be blind or nearly so, with a requirement that it meets somewhere."""
    rng = random.Random(seed)
    poor = spread(rng, 1e-3, 0.1)
    given = claim(0.05), oracle((0, 1 - 2 * poor), (rng.choice([0.9, 0.99]), poor), (1, poor))
    weight = spread(rng, 0.1, 0.9)
    points = ((exact(0.01), weight), (exact(0.06), (1 - weight) / 2), (exact(0.9), (1 - weight) / 2))
    models = [
        Beta(*given, spread(rng, 0.3, 3), spread(rng, 1, 30)),
        Hypothesis(*given, weight),
        testability.Testability(*given, points=points),
        Conservative(*given, 0.01, weight, 0.005),
    ]
    return models[seed % 4], rng.randint(0, 2)


@pytest.mark.parametrize("seed", range(12))
def test_searches_agree_with_a_scan_of_every_size_where_confidence_falls(seed):
    model, k = wavering_model(seed)
    confidences = {n: model.confidence(Trials(n, k)) for n in range(k, 400)}
    best = max(confidences.values())
    assert model.ceiling(Trials(k, k)) >= best - ROUNDING
    for target in (best * 0.9, best - 1e-9):
        demanding = replace(model, claim=claim(0.05, target))
        assert demanding.required(Trials(k, k)) == min(n for n, value in confidences.items() if value >= target)
