"""Someone who does whatever the terminal says next passes a version at the bound at most 1 − C of the time."""

import re
from itertools import product

import pytest
from scipy.stats import binom

from assure.assessment import judgement
from tests.assessment.obedient_user import ALLOWED, NEGLIGIBLE, advised, chance_of_passing, terminal

WAYS = {
    "classical, no plan": {},
    "classical, a plan for no failure": {"stopping": {"demands": 22}},
    "classical, a plan for two": {"stopping": {"demands": 52}},
    "classical, a plan with room to spare": {"stopping": {"demands": 60}},
    "classical, too small a plan": {"stopping": {"demands": 10}},
    "classical, on exposure": {"requirement": {"per": "hour"}, "stopping": {"exposure": 39}},
    "inverse": {"decide_with": "inverse", "stopping": {"failures": 3}},
    "sequential": {"decide_with": "sequential"},
    "beta with no stated prior, and a plan": {"decide_with": "beta", "stopping": {"demands": 52}},
}


@pytest.mark.parametrize("batch", [12, 1000])
@pytest.mark.parametrize("way", WAYS)
def test_following_the_terminal_keeps_the_guarantee(tmp_path, way, batch):
    # Above a third of the allowance, the advice also leads somewhere.
    assert ALLOWED / 3 < chance_of_passing(tmp_path, WAYS[way], batch) <= ALLOWED


def test_so_it_does_through_an_oracle_that_misses(tmp_path):
    sections = {"oracle": {"hidden_failure": 0.5}, "stopping": {"demands": 80}}
    assert ALLOWED / 3 < chance_of_passing(tmp_path, sections, 40, detection=0.5) <= ALLOWED


def test_beta_with_no_stated_prior_gets_one_clean_run(tmp_path):
    # The uniform prior is worth one demand, so it asks for 21 where the classical model asks for 22.
    assert chance_of_passing(tmp_path, {"decide_with": "beta"}, 1000) == pytest.approx(0.9**21, abs=5 * NEGLIGIBLE)


def test_the_sum_would_catch_advice_to_test_on(tmp_path, monkeypatch):
    monkeypatch.setattr("assure.assessment.judgement._testing_on", lambda *_: judgement.TestingOn.SOUND)
    assert chance_of_passing(tmp_path, {}, 1000, patience=3) > 1.5 * ALLOWED


@pytest.mark.parametrize("rates", [(0.1, 0.1), (0.125, 0), (0, 0.5)])
def test_following_the_terminal_with_classes(tmp_path, rates):
    def check(sizes, failures):
        campaigns = [
            {"id": name, "version": "2.0", "class": name, "demands": size, "failures": count}
            for name, size, count in zip(("day", "night"), sizes, failures, strict=True)
        ]
        return terminal(tmp_path, {"classes": {"day": "80%", "night": "20%"}}, campaigns)

    first = check((0, 0), (0, 0)).stdout
    sizes = [int(re.search(rf"(\d+) in {name}", first)[1]) for name in ("day", "night")]
    passed = 0
    for failures in product(*(range(size + 1) for size in sizes)):
        chance = binom.pmf(failures, sizes, rates).prod()
        if chance < NEGLIGIBLE / 10 or (done := check(sizes, failures)).exit_code == 0:
            passed += chance
        else:
            assert not advised(done.stdout)
    assert ALLOWED / 4 < passed <= ALLOWED
