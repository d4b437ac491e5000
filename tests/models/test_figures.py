"""Each model's own figures and edge cases, against closed forms and the reference."""

import math
from fractions import Fraction

import pytest
from mpmath import mp
from pytest import approx

from assure.common.errors import AccuracyError
from assure.models import testability
from assure.models.beta import Beta
from assure.models.classical import Classical
from assure.models.conservative import Conservative
from assure.models.hypothesis import Hypothesis, shape_with_excess
from assure.models.inverse import Inverse
from assure.models.oracle import PERFECT
from assure.models.sequential import Sequential
from assure.models.trials import Trials
from assure.models.verdict import most_failures, verdict
from tests.models import reference
from tests.models.helpers import claim, exact, oracle

ONE = Fraction(1)
MAY_BE_BLIND = oracle((0, 0.99), (1, 0.01))


def close(expected):
    return approx(float(expected), rel=1e-9, abs=0)


def test_the_bound_is_right_where_scipys_inverse_beta_is_not():
    model, trials = Classical(claim(1e-7), PERFECT), Trials(10**10, 999)
    assert model.bound(trials) == approx(1.075e-7, abs=5e-11)
    assert reference.classical(999, 10**10, model.bound(trials), PERFECT.distribution) == close(0.01)
    assert Classical(claim(9.09e-8), PERFECT).confidence(trials) == approx(0.0015, abs=2e-4)


@pytest.mark.parametrize(("n", "k"), [(10**9, 5), (10**9, 63), (10**9, 200), (2**31, 3), (10**17, 2), (10**18, 70)])
def test_the_binomial_tail_is_right_where_scipys_is_not(n, k):
    bound = Fraction(k + 4, n)
    expected = reference.classical(k, n, bound, PERFECT.distribution)
    assert Classical(claim(bound), PERFECT).doubt(Trials(n, k)) == close(expected)


def test_a_far_upper_tail_is_not_lost():
    assert Trials(10000, 17).at_least(4e-5) == close(reference.at_least(17, 10000, mp.mpf(4e-5), False))


def test_a_bound_can_be_far_below_1e_12():
    assert Classical(claim(1e-4), PERFECT).bound(Trials(10**18)) == close(math.log(100) / 1e18)


def test_a_beta_shape_can_exceed_1e16():
    assert Beta(claim(1e-15), PERFECT, ONE, Fraction(10**17)).doubt(Trials(0)) == close(math.exp(-100))


def test_a_posterior_too_narrow_to_integrate_is_refused():
    with pytest.raises(AccuracyError):
        Beta(claim(0.5), PERFECT, ONE, ONE).doubt(Trials(10**18, 9 * 10**17))


@pytest.mark.parametrize("excess", [1000, 4000, 7000])
def test_rounding_errs_toward_doubt_when_prior_and_evidence_clash(excess):
    a, n = 2 * 10**6, 10**18
    bound = Fraction(a + excess, n)
    expected = reference.classical(a - 1, n + a, bound, PERFECT.distribution)
    assert expected <= Beta(claim(bound), PERFECT, exact(a), ONE).doubt(Trials(n)) <= expected * (1 + 1e-7)


@pytest.mark.parametrize("r", [0.5, 0.9, 0.999])
def test_a_known_r_has_a_closed_form(r):
    expected = mp.ceil(mp.log(mp.mpf("0.01")) / mp.log(1 - (1 - mp.mpf(str(r))) / 10_000))
    figures = Classical(claim(1e-4), oracle((r, 1))).figures(Trials(0))
    assert (figures["required"], figures["if_oracle_perfect"]["required"]) == (expected, 46050)


@pytest.mark.parametrize(
    "model",
    [
        Classical(claim(1e-4), MAY_BE_BLIND),
        Inverse(claim(1e-4), MAY_BE_BLIND),
        Sequential(claim(1e-4), MAY_BE_BLIND, exact(1e-5), 0.1),
    ],
)
def test_a_ceiling_that_equals_the_requirement_is_never_reached(model):
    figures = model.figures(Trials(10**18))
    assert (figures["required"], figures["additional"], figures["bound"]) == (None, None, None)
    assert figures["ceiling"] == 0.99


@pytest.mark.parametrize(
    ("make", "tie"),
    [
        (lambda c: Classical(claim(0.9, c), PERFECT), 2),
        (lambda c: Inverse(claim(0.9, c), PERFECT), 2),
        (lambda c: Beta(claim(0.9, c), PERFECT, ONE, ONE), 1),
        (lambda c: Sequential(claim(0.95, c), PERFECT, exact(0.5), 0.1), 2),
        (lambda c: Hypothesis(claim(0.1, c), PERFECT, exact(0.99)), 0),
        (lambda c: Conservative(claim(0.1, c), PERFECT, 0.01, exact(0.99)), 0),
        (lambda c: testability.Testability(claim(0, c), PERFECT, exact(0.99), 0.01), 0),
    ],
)
def test_an_exact_tie_passes_and_a_hair_more_does_not(make, tie):
    """In each, the doubt after `tie` demands is exactly 0.1² or 1 − 0.99."""
    assert make("0.99").required(Trials(0)) == tie
    assert make("0.990000000000000000001").required(Trials(0)) == tie + 1


def test_classical_estimates():
    figures = Classical(claim(0.1), PERFECT).figures(Trials(200, 4))
    assert [figures[key] for key in ("estimate", "variance", "laplace")] == approx([0.02, 0.02 * 0.98 / 200, 5 / 202])


def test_inverse_estimates_and_saving():
    figures = Inverse(claim(1e-3, 0.999), PERFECT, 3, 2001).figures(Trials(2001, 3))
    assert [figures["estimate"], figures["variance"]] == approx([0.001, 0.001 * 0.999 / 1999])
    assert figures["saving"] == 11225 - 2001
    assert figures["ladder"] == [11225, 11225, 11225, None, None]


def test_average_demands_is_the_sum_of_the_chances_of_going_on():
    stated = oracle((0.2, 0.9), (0.6, 0.095), (1, 0.005))
    figures = Inverse(claim(0.1), stated, stop_at=3).figures(Trials(0))
    going_on = [reference.classical(2, n, exact(0.1), stated.distribution) for n in range(figures["required"])]
    assert figures["average_demands"] == close(sum(going_on))


def test_the_sequential_test_rejects_on_its_path_though_the_end_looks_good():
    def model(*failures_at):
        return Sequential(claim(0.01), PERFECT, exact(0.001), 0.1, (failures_at,))

    # Λ = 0.1ᵏ (0.999/0.99)ⁿ⁻ᵏ, which for k = 2 passes 0.1 between n = 256 and 257.
    assert verdict(model(100, 256), Trials(5000, 2)) == "rejected"
    assert verdict(model(100, 257), Trials(5000, 2)) == "supported"


@pytest.mark.parametrize(("n", "k", "mission"), [(0, 0, 10), (5000, 2, 500), (10**15, 1000, 10**12)])
def test_beta_mean_and_survival(n, k, mission):
    figures = Beta(claim(1e-4, mission=mission), PERFECT, exact(0.5), exact(30)).figures(Trials(n, k))
    a, b = mp.mpf(0.5) + k, mp.mpf(30) + n - k
    assert figures["mean"] == close(a / (a + b))
    assert figures["survival"] == close(mp.beta(a, b + mission) / mp.beta(a, b))


def test_exposure_gives_a_gamma_posterior():
    figures = Beta(claim(1e-4, mission=250.5), oracle((0.2, 1)), ONE, ONE).figures(Trials(10_000.0, 2, True))
    assert figures["mean"] == close(3 / 8000)
    assert figures["survival"] == close((8000 / 8250.5) ** 3)


@pytest.mark.parametrize(("n", "k"), [(1000, 1), (10**6, 3), (10**5, 70)])
def test_the_chance_of_so_many_failures_is_beta_binomial(n, k):
    fewer = sum(mp.binomial(n, j) * mp.beta(2 + j, 50_000 + n - j) for j in range(k)) / mp.beta(2, 50_000)
    chance = Beta(claim(1e-4), PERFECT, exact(2), exact(50_000)).chance_of_so_many(Trials(n, k))
    assert chance == approx(float(1 - fewer), rel=1e-6, abs=1e-13)


@pytest.mark.parametrize(("n", "k"), [(65, 0), (20_000, 2), (300, 5)])
def test_bayes_factor_with_uniform_parts(n, k):
    u, bound = reference.at_most(k, n + 1, mp.mpf("1e-4"), False), mp.mpf("1e-4")
    figures = Hypothesis(claim(1e-4), PERFECT, exact(0.3)).figures(Trials(n, k))
    assert figures["bayes_factor"] == close(((1 - u) / bound) / (u / (1 - bound)))


def test_bayes_factor_is_capped():
    assert Hypothesis(claim(0.1), PERFECT, exact(0.3)).figures(Trials(10**6))["bayes_factor"] == close(1e300)


def test_delta_is_the_mean_excess_over_the_bound():
    model = Hypothesis(claim(1e-4), PERFECT, exact(0.3), beyond=shape_with_excess(exact(1e-4), exact(1e-3)))
    assert model.mean(Trials(0), above=1e-4) == close(1.1e-3)


def test_the_near_alternative_is_ten_times_the_bound():
    near = Hypothesis(claim(1e-3), PERFECT, exact(0.5)).figures(Trials(700))["if_alternative_near"]
    prior = [(exact(0.5), (0, exact(1e-3), 1, 1)), (exact(0.5), (exact(1e-3), 1, 1, exact(98.9)))]
    assert near["confidence"] == close(1 - reference.bayesian(0, 700, exact(1e-3), prior, PERFECT.distribution))


def test_testability_under_exposure_is_an_exponential_integral():
    model = testability.Testability(claim(0, mission=1e9), PERFECT, exact(0.1), 1e-6)
    figures = model.figures(Trials(200_000, 0, True))

    def fault_free(a0, lower):
        return a0 / (a0 + (1 - a0) * mp.e1(200_000 * lower) / -mp.log(lower))

    assert figures["confidence"] == close(fault_free(0.1, 1e-6))
    assert figures["p_fault_free"] == close(fault_free(0.1, 1e-6))
    assert figures["survival"] == close(fault_free(0.1, 1e-6))
    assert figures["testability"] == close(mp.exp(-0.2) / 200_000 / mp.e1(0.2))
    assert figures["prior_testability"] == close((1 - 1e-6) / math.log(1e6))
    # Raising the lower bound from 1e-6 to 1e-5 cuts off one decade in six.
    fixed, moved = figures["sweeps"]["fixed"][4], figures["sweeps"]["moved"][1]
    assert [fixed["lower_bound"], moved["lower_bound"]] == approx([1e-5, 1e-5])
    assert fixed["p_fault_free"] == close(fault_free(0.1, 1e-5))
    assert moved["p_fault_free"] == close(fault_free(0.1 + 0.9 / 6, 1e-5))


def test_posterior_figures_come_from_the_reading_with_more_doubt():
    figures = Beta(claim(1e-4), MAY_BE_BLIND, ONE, ONE).figures(Trials(10**6, 1))
    # With no failure: Beta(1, n + 1) if the oracle sees, and the prior if it is blind.
    sees, blind = 0.99 / (10**6 + 1), 0.01
    assert figures["failures_set_aside"]
    assert figures["mean"] == close((sees / (10**6 + 2) + blind / 2) / (sees + blind))


def test_confidence_returns_to_the_prior_if_the_oracle_may_be_blind():
    model = Beta(claim(1e-4), MAY_BE_BLIND, ONE, exact(5000))
    before = 1 - (1 - 1e-4) ** 5000
    assert model.figures(Trials(10**18))["confidence"] == close(before)
    assert model.figures(Trials(30_000))["confidence"] > 0.9
    assert model.figures(Trials(30_000))["confidence_falls"]
    assert not Beta(claim(1e-4), PERFECT, ONE, exact(5000)).figures(Trials(30_000))["confidence_falls"]


def test_conservative_with_no_floor_gives_nothing_after_a_failure():
    figures = Conservative(claim(1e-4), PERFECT, 1e-6, exact(0.9)).figures(Trials(10**9, 1))
    assert (figures["confidence"], figures["ceiling"], figures["required"]) == (0, 0, None)


def test_the_conservative_bound_stops_at_the_goal():
    assert Conservative(claim(1e-4), PERFECT, 1e-6, exact(0.999)).bound(Trials(10**9)) == 1e-6


@pytest.mark.parametrize("confidence", [0.9, 0.85])
def test_most_failures_stops_before_the_first_count_that_does_not_support(confidence):
    """A few failures fit a weak oracle and bad software; many more do not, under this prior."""
    model = Beta(claim(1e-4, confidence), oracle((0, 0.99), (0.99, 0.01)), ONE, exact(5000))
    lacking = [k for k in range(60) if not model.meets(Trials(10**6, k))]
    assert 0 < lacking[0] <= lacking[-1] < 59
    assert most_failures(model, Trials(10**6)) == lacking[0] - 1
    assert most_failures(model, Trials(10**6, lacking[-1])) == lacking[0] - 1
