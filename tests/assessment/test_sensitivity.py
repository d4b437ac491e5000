"""Each break-even value, put back into the case: just inside it supports, and just outside it does not."""

import math

import pytest
from pytest import approx

from tests.assessment.helpers import PRIORS, assessed, hidden

NUDGE = 1e-7
DECIDERS = {
    "classical": {},
    "inverse": {"stopping": {"failures": 3}},
    "sequential": {},
    **{name: {"priors": {name: prior}} for name, prior in PRIORS.items()},
}
each_decider = pytest.mark.parametrize("name", DECIDERS)


@pytest.fixture
def case(tmp_path):
    def assess(name, demands=150_000, failures=1, **changes):
        return assessed(tmp_path, demands, failures, **{"decide_with": name, **DECIDERS[name], **changes})

    return assess


def turns(vary, inside, outside):
    return (vary(inside).verdict == "supported", vary(outside).verdict == "supported") == (True, False)


@each_decider
def test_largest_r(case, name):
    r = case(name, 300_000).results["sensitivity"]["largest_r"]
    assert turns(lambda r: case(name, 300_000, oracle={"hidden_failure": r}), r, r * (1 + NUDGE))


@each_decider
def test_largest_chance_of_a_blind_oracle(case, name):
    def vary(blind):
        return case(name, failures=0, oracle=hidden((0, 1 - blind), (1, blind)))

    blind = vary(0).results["sensitivity"]["largest_blind"]
    assert turns(vary, blind * (1 - NUDGE), blind * (1 + NUDGE))


@each_decider
def test_most_failures(case, name):
    most = case(name, failures=0).results["sensitivity"]["most_failures"]
    if name == "inverse":
        assert most == 2
    else:
        assert turns(lambda failures: case(name, failures=failures), most, most + 1)
        assert case(name, failures=most + 5).results["sensitivity"]["most_failures"] == most


@pytest.mark.parametrize("demands", [30_000, 45_000])
@pytest.mark.parametrize("name", PRIORS)
def test_weakest_prior(case, name, demands):
    def vary(changes):
        prior = {**PRIORS[name], **({"lower_bound": "5e-5"} if name == "testability" else {}), **changes}
        return case(name, demands, 0, priors={name: prior})

    weakest = vary({}).results["sensitivity"]["weakest_prior"]
    value = weakest["value"]
    assert turns(lambda value: vary({weakest["parameter"]: value}), value, value * (1 - NUDGE))


def test_weakest_discrete_prior(case):
    def vary(within):
        points = [{"theta": "1e-5", "probability": within}, {"theta": "2e-4", "probability": 1 - within}]
        return case("testability", 10_000, 0, priors={"testability": {"points": points}})

    within = vary(0.5).results["sensitivity"]["weakest_prior"]["value"]
    assert turns(vary, within * (1 + NUDGE), within * (1 - NUDGE))


def test_the_least_b_can_be_very_large(case):
    found = case("beta", 0, 0, requirement={"bound": "1e-15", "confidence": "99.9%"}).results["sensitivity"]
    assert found["weakest_prior"]["value"] == approx(math.log(1000) * 1e15)


@pytest.mark.parametrize("name", ["hypothesis", "testability", "conservative"])
def test_a_prior_that_would_warrant_the_claim(case, name):
    least = case("classical", 2000, 0).results["sensitivity"]["warranting_priors"][name]

    def vary(value):
        return case(name, 2000, 0, priors={name: {**least["given"], least["parameter"]: value}})

    assert turns(vary, least["value"], least["value"] * (1 - NUDGE))


def test_the_oracle_that_an_unsupported_case_would_need(case):
    assessment = case("classical", 92_100, 0, oracle={"hidden_failure": 0.9})
    assert assessment.verdict == "insufficient"
    assert assessment.results["sensitivity"]["largest_r"] == approx(1 - (1 - 0.01 ** (1 / 92_100)) / 1e-4)


def test_no_break_even_if_a_perfect_oracle_would_not_do(case):
    found = case("classical", 46_049, 0).results["sensitivity"]
    assert (found["largest_r"], found["largest_blind"], found["most_failures"]) == (None, None, None)


@pytest.mark.parametrize(
    ("name", "demands", "sections", "changes"),
    [
        ("classical", 60_000, {}, ["one more failure"]),
        ("classical", 70_000, {}, []),
        ("classical", 40_000, {}, []),
        ("classical", 200_000, {"oracle": {"hidden_failure": 0.45}}, ["doubling r = 0.45"]),
        ("classical", 10**6, {"oracle": hidden((0, 0.994), (1, 0.006))}, ["doubling the probability of r = 1"]),
        (
            "beta",
            1000,
            {"priors": {"beta": {"a": 1, "b": 70_000}}},
            ["halving priors.beta.b"],
        ),
    ],
)
def test_turning_changes(case, name, demands, sections, changes):
    assert case(name, demands, 0, **sections).results["sensitivity"]["turning_changes"] == changes
