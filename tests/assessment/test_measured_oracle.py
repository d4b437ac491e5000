"""An oracle given as counts: the figures that follow, and the guarantee whatever the truth about it."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import beta, binom

from assure.models.calibration import upper_limit
from tests.assessment.helpers import assessed

REQUIREMENT = {"bound": "1%", "confidence": "90%"}
BOUND, ALLOWED = 0.01, 0.1
SHOWN, SEEDED = 20, 40
TRUTHS = np.linspace(0, 1, 201)


def counts(missed, of):
    return {"missed": missed, "of": of}


def sizes_required(folder, oracle):
    """For tests that allow 0 to 4 failures."""
    return assessed(folder, requirement=REQUIREMENT, oracle=oracle).models["classical"]["ladder"]


def chance_of_passing(size, failures, r, blind):
    return 0.0 if size is None else blind + (1 - blind) * binom.cdf(failures, size, (1 - r) * BOUND)


def test_a_measured_r_keeps_the_guarantee_whatever_the_true_r(tmp_path):
    ladders = [sizes_required(tmp_path, {"hidden_failure": counts(j, SHOWN)}) for j in range(SHOWN + 1)]
    for failures in (0, 4):
        passes = sum(
            binom.pmf(j, SHOWN, TRUTHS) * chance_of_passing(ladder[failures], failures, TRUTHS, 0)
            for j, ladder in enumerate(ladders)
        )
        assert 0.01 < passes.max() <= ALLOWED


def test_seeded_faults_keep_the_guarantee_whatever_the_true_chance_of_blindness(tmp_path):
    ladders = [sizes_required(tmp_path, {"hidden_failure": 0, "blind": counts(b, SEEDED)}) for b in range(6)]
    assert ladders[-1] == [None] * 5
    for failures in (0, 4):
        passes = sum(
            binom.pmf(b, SEEDED, TRUTHS) * chance_of_passing(ladder[failures], failures, 0, TRUTHS)
            for b, ladder in enumerate(ladders)
        )
        assert 0.05 < passes.max() <= ALLOWED


def test_both_measurements_together_keep_it(tmp_path):
    r, blind = np.meshgrid(TRUTHS, TRUTHS)
    shown, passes = 8, 0
    for b in range(5):
        for j in range(shown + 1):
            size = sizes_required(tmp_path, {"hidden_failure": counts(j, shown), "blind": counts(b, SEEDED)})[0]
            assert b < 4 or size is None
            passes += binom.pmf(b, SEEDED, blind) * binom.pmf(j, shown, r) * chance_of_passing(size, 0, r, blind)
    assert 0.01 < passes.max() <= ALLOWED


@pytest.mark.parametrize(("missed", "of"), [(0, 1), (0, 30), (4, 500), (8, 100), (99, 100), (70, 10**6), (0, 10**9)])
def test_r_is_the_clopper_pearson_limit_rounded_up(missed, of):
    exact = beta.isf(0.001, missed + 1, of - missed)
    step = 10 ** (math.floor(math.log10(exact)) - 3)
    assert upper_limit(missed, of, Fraction(1, 1000)) == pytest.approx(math.ceil(exact / step - 1e-9) * step, rel=1e-12)


def test_every_model_adds_the_chance_that_the_limit_is_wrong(tmp_path):
    measured = assessed(tmp_path, 60_000, oracle={"hidden_failure": counts(4, 500)})
    typed = assessed(tmp_path, 60_000, oracle={"hidden_failure": "0.02928"})
    assert measured.results["oracle_measurement"]["calibration"] == {**counts(4, 500), "r": 0.02928, "doubt": 0.001}
    for name in ("classical", "inverse", "sequential", "beta"):
        assert measured.models[name]["doubt"] == pytest.approx(0.001 + 0.999 * typed.models[name]["doubt"], rel=1e-12)
        assert measured.models[name]["if_oracle_perfect"] == typed.models[name]["if_oracle_perfect"]


def test_a_claim_is_rejected_as_if_the_oracle_missed_nothing(tmp_path):
    # One failure in 101 has a chance just above 1% at the bound. With r = 0.5 it would have half of that.
    assert assessed(tmp_path, 101, 1, oracle={"hidden_failure": 0.5}).verdict == "insufficient"
    assert assessed(tmp_path, 100, 1, oracle={"hidden_failure": 0.5}).verdict == "rejected"
    assert assessed(tmp_path, 101, 1, oracle={"hidden_failure": counts(0, 10)}).verdict == "insufficient"


def test_sensitivity_says_what_more_calibration_would_save(tmp_path):
    rows = assessed(tmp_path, oracle={"hidden_failure": counts(8, 100)}).results["sensitivity"]["calibration"]
    assert [(row["missed"], row["of"]) for row in rows] == [(8, 100), (16, 200), (40, 500), (80, 1000)]
    for row in rows:
        required = math.ceil(math.log(0.009 / 0.999) / math.log1p(-(1 - row["r"]) * 1e-4))
        assert (row["required"], row["saving"]) == (required, 58_720 - required)


def test_an_oracle_that_missed_faults_is_not_simply_measured_again(tmp_path):
    missed = assessed(tmp_path, oracle={"hidden_failure": 0, "blind": "8 of 100"}).wording.next_step
    assert "Improve the oracle" in missed
    too_few = assessed(tmp_path, oracle={"hidden_failure": 0, "blind": "0 of 99"}).wording.next_step
    assert "Measure the oracle on at least 100 new seeded faults" in too_few
    with_g = assessed(tmp_path, oracle={"hidden_failure": "0 of 50", "blind": "0 of 110"}).wording.next_step
    assert "at least 111 new" in with_g
    assert assessed(tmp_path, oracle={"hidden_failure": "0 of 50", "blind": "0 of 111"}).verdict == "insufficient"


def test_an_oracle_that_missed_every_failure_is_not_sent_to_seeded_faults(tmp_path):
    advice = assessed(tmp_path, 9000, oracle={"hidden_failure": {"missed": 5, "of": 5}}).wording.next_step
    assert "measure it on new real failures" in advice
    assert "seeded" not in advice
