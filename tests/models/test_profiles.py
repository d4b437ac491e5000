"""A chain's figures against an enumeration of its demands, and the goodness-of-fit test."""

import math
from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import assure
from assure.models.profile.chain import poisson_lengths
from assure.models.profile.goodness_of_fit import goodness_of_fit
from tests.models.helpers import EVENTS, STACK, exact, stack_profile
from tests.support import write_yaml

LENGTHS = {1: 0.2, 3: 0.3, 6: 0.5}


def demands():
    for length, chance in LENGTHS.items():
        for path in product(range(3), repeat=length):
            steps = math.prod(STACK[1 + here][then] for here, then in pairwise(path))
            yield [EVENTS[state] for state in path], chance * STACK[0][path[0]] * steps


@pytest.fixture
def chain(tmp_path):
    return stack_profile(tmp_path, STACK, {"table": LENGTHS})


@pytest.mark.parametrize("run", ["TOP", "TOP TOP", "PUSH PUSH POP", "POP PUSH POP TOP", "PEEK", ""])
def test_probability_of_a_run(chain, run):
    expected = sum(chance for events, chance in demands() if run in " ".join(events))
    assert chain.probability_of(run.split()) == approx(expected)


def test_one_event_may_be_given_as_text(chain):
    assert chain.probability_of("TOP") == approx(sum(chance for events, chance in demands() if "TOP" in events))


def test_length_and_shares(chain):
    uses = {event: sum(chance * events.count(event) for events, chance in demands()) for event in EVENTS}
    assert chain.expected_length == approx(4.1)
    assert chain.event_shares() == approx({event: count / 4.1 for event, count in uses.items()})


def test_states_that_emit_one_event_are_merged(tmp_path):
    profile = {
        "assure": 1,
        "start": {"cold": 1},
        "transitions": {"cold": {"warm": 1}, "warm": {"warm": 0.5, "STOP": 0.5}, "STOP": {"cold": 1}},
        "emits": {"cold": "RUN", "warm": "RUN"},
        "length": {"fixed": 3},
    }
    chain = assure.load_profile(write_yaml(tmp_path / "profile.yaml", profile))
    assert chain.next_events() == {"RUN": {"RUN": 0.75, "STOP": 0.25}}
    assert chain.probability_of(["RUN"] * 3) == 0.5


def test_poisson_lengths_exclude_zero():
    lengths = poisson_lengths(exact(2.5))
    assert sum(lengths.values()) == 1
    assert min(lengths) == 1
    assert float(lengths[4]) == approx(2.5**4 / 24 / math.expm1(2.5), rel=1e-14)


def test_pearsons_statistic_adds_over_tables():
    even = {"a": 0.5, "b": 0.5}
    fit = goodness_of_fit([({"a": 60, "b": 40}, even), ({"a": 5, "b": 15}, even)])
    # With two degrees of freedom the tail is exp(−x/2).
    assert fit == approx((4 + 5, 2, math.exp(-4.5), 0))


def test_rare_classes_are_pooled_and_none_is_dropped():
    # Twelve classes that each expect one: pools of five and seven.
    fit = goodness_of_fit([({11: 12}, dict.fromkeys(range(12), 1 / 12))])
    assert (fit.statistic, fit.degrees_of_freedom) == approx((25 / 5 + 25 / 7, 1))


def test_too_few_observations_show_nothing():
    assert goodness_of_fit([({"a": 3}, {"a": 0.5, "b": 0.5})]).p_value == 1


def test_one_impossible_observation_is_a_mismatch():
    fit = goodness_of_fit([({"a": 500, "b": 500, "c": 1}, {"a": 0.5, "b": 0.5})])
    assert (fit.p_value, fit.impossible) == (0, 1)


def test_p_values_are_uniform_when_the_profile_is_followed():
    rng, chances = np.random.default_rng(2), [0.6, 0.3, 0.09, 0.005, 0.005]
    samples = [Counter(dict(enumerate(counts))) for counts in rng.multinomial(600, chances, 4000).tolist()]
    p_values = np.array([goodness_of_fit([(sample, dict(enumerate(chances)))]).p_value for sample in samples])
    assert [(p_values < level).mean() for level in (0.05, 0.5)] == approx([0.05, 0.5], rel=0.2)
