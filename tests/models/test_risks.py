"""Simulated software, to see that the frequentist risks hold."""

import numpy as np
import pytest

from assure.models.classical import Classical
from assure.models.inverse import Inverse
from assure.models.oracle import PERFECT
from assure.models.sequential import Sequential
from assure.models.trials import Trials
from tests.models.helpers import claim, exact, oracle

RUNS = 200_000
BOUND = 0.01
ORACLES = [PERFECT, oracle((0.5, 1)), oracle((0, 0.7), (0.6, 0.296), (1, 0.004))]
each_oracle = pytest.mark.parametrize("stated", ORACLES, ids=["perfect", "known", "spread"])
each_unit = pytest.mark.parametrize("continuous", [False, True], ids=["demands", "exposure"])


def failure_places(stated, theta, count, continuous=False):
    """For each run, with its own draw of r, where the first failures are detected."""
    rng = np.random.default_rng(11)
    misses, chances = (np.array(column, dtype=float) for column in zip(*stated.distribution, strict=True))
    rates = np.maximum(theta * (1 - rng.choice(misses, (RUNS, 1), p=chances)), 1e-15)
    shape = (RUNS, count)
    return (rng.exponential(1 / rates, shape) if continuous else rng.geometric(rates, shape)).cumsum(axis=1)


def noise(chance):
    return 4 * (chance * (1 - chance) / RUNS) ** 0.5


def accepted_on_peeking(model, places, continuous=False):
    """A run passes at the first look that meets the requirement, whichever failure it is waiting for."""
    needed = [model.required(Trials(k, k, continuous)) for k in range(places.shape[1])]
    return (places > needed).any(axis=1).mean()


@each_oracle
@each_unit
def test_a_fixed_test_accepts_software_at_the_bound_as_often_as_allowed(stated, continuous):
    size = Classical(claim(BOUND), stated).required(Trials(2, 2, continuous))
    accepted = failure_places(stated, BOUND, 3, continuous)[:, 2] > size
    assert accepted.mean() == pytest.approx(0.01, abs=noise(0.01))


def test_the_classical_bound_covers_the_truth():
    model, theta = Classical(claim(BOUND, 0.9), oracle((0.3, 1))), 0.02
    failures = np.random.default_rng(5).binomial(1000, theta * 0.7, RUNS)
    bounds = np.array([model.bound(Trials(1000, k)) for k in range(failures.max() + 1)])
    assert 0.05 < (bounds[failures] < theta).mean() <= 0.1 + noise(0.1)


def test_software_at_the_bound_is_seldom_refuted():
    model = Classical(claim(BOUND, 0.9), oracle((0.3, 1)))
    # The stated r is only a cautious limit: the oracle may in truth miss nothing.
    for rule, detection in [(model.is_refuted, 1), (model.is_refuted_under_its_oracle, 0.7)]:
        failures = np.random.default_rng(6).binomial(5000, BOUND * detection, RUNS)
        refuted = np.array([rule(Trials(5000, k)) for k in range(failures.max() + 1)])
        assert 0.05 < refuted[failures].mean() <= 0.1 + noise(0.1)


@each_oracle
@each_unit
def test_inverse_sampling_has_its_stated_risks_and_length(stated, continuous):
    figures = Inverse(claim(BOUND), stated, stop_at=3).figures(Trials(0, 0, continuous))
    lengths = np.minimum(failure_places(stated, BOUND, 3, continuous)[:, 2], figures["required"])
    assert figures["average_demands"] == pytest.approx(lengths.mean(), abs=4 * lengths.std() / RUNS**0.5)
    assert len(figures["risks"]) == 6
    for risk in figures["risks"]:
        accepted = (failure_places(stated, risk["theta"], 3, continuous)[:, 2] > figures["required"]).mean()
        chance = risk["false_acceptance"] if risk["theta"] > BOUND else 1 - risk["false_rejection"]
        assert accepted == pytest.approx(chance, abs=noise(chance) + 1 / RUNS)


@each_oracle
@each_unit
def test_the_sequential_risk_holds_under_continual_peeking(stated, continuous):
    model = Sequential(claim(BOUND), stated, exact(0.001), 0.1)
    assert (
        0.003
        < accepted_on_peeking(model, failure_places(stated, BOUND, 11, continuous), continuous)
        <= 0.01 + noise(0.01)
    )


def test_peeking_quadruples_the_classical_risk():
    accepted = accepted_on_peeking(Classical(claim(BOUND), PERFECT), failure_places(PERFECT, BOUND, 11))
    assert accepted == pytest.approx(0.039, abs=noise(0.039))


@each_oracle
def test_the_sequential_test_seldom_rejects_good_software(stated):
    model = Sequential(claim(BOUND), stated, exact(0.001), 0.1)
    limits = [model.rejects_within(Trials(k, k)) for k in range(1, 21)]
    rejected = (failure_places(stated, 0.001, 20) <= limits).any(axis=1)
    assert 0 < rejected.mean() <= 0.1
