"""A planned size, and each way in which the record can stand to it. At 5% and 95%, 59, 93 and 124 allow 0, 1 and 2."""

import pytest
from scipy.stats import binom

from tests.assessment.helpers import assessed

REQUIREMENT = {"bound": "5%", "confidence": "95%"}


def with_plan(folder, planned, *stretches, **sections):
    campaigns = [
        {"id": f"part-{index}", "version": "2.0", "demands": size, "failures": failures}
        for index, (size, failures) in enumerate(stretches)
    ]
    return assessed(folder, requirement=REQUIREMENT, stopping={"demands": planned}, campaigns=campaigns, **sections)


@pytest.mark.parametrize("planned", [1, 58, 59, 92, 93, 124, 299, 5000])
def test_the_failures_that_a_plan_allows(tmp_path, planned):
    allowed = max((k for k in range(planned) if binom.cdf(k, planned, 0.05) <= 0.05), default=None)
    assert with_plan(tmp_path, planned).results["fixed_plan"] == {"size": planned, "failures": allowed}


@pytest.mark.parametrize(
    ("planned", "stretches", "verdict", "blocked", "words"),
    [
        (100, [(93, 1)], "supported", False, "No more testing"),
        (100, [(92, 1)], "insufficient", False, "8 demands to go"),
        (100, [(59, 0)], "insufficient", True, "41 demands to go"),
        # With no plan, two failures in two would reject. At the bound their chance is 0.0025, and that of five 3e-7.
        (124, [(2, 2)], "insufficient", False, "122 demands to go"),
        (299, [(5, 5)], "rejected", False, "the claim is false"),
        (100, [(100, 2)], "rejected", False, "does not disprove it"),
        (100, [(60, 2)], "rejected", False, "does not disprove it"),
        (100, [(124, 2)], "insufficient", True, "went on past its plan"),
        (100, [(100, 2), (900, 0)], "insufficient", True, "went on past its plan"),
        (100, [(100, 1), (900, 5)], "supported", False, "No more testing"),
        # The second campaign straddles the hundredth demand, so its failure may have come before it.
        (100, [(99, 1), (901, 1)], "insufficient", True, "went on past its plan"),
        (100, [(100, 1), (10, 2)], "insufficient", False, "would overstate it"),
        (50, [(59, 0)], "supported", False, "No more testing"),
        (50, [(50, 0)], "insufficient", False, "9 more failure-free"),
        (50, [(50, 1)], "insufficient", False, "would overstate it"),
        (50, [(50, 0), (950, 1)], "insufficient", True, "went on past its plan"),
    ],
)
def test_the_record_against_the_plan(tmp_path, planned, stretches, verdict, blocked, words):
    assessment = with_plan(tmp_path, planned, *stretches)
    assert (assessment.verdict, assessment.blockers) == (verdict, ["optional-stopping"] if blocked else [])
    assert words in assessment.wording.next_step


def test_nothing_is_called_demonstrated_until_the_plan_is_kept(tmp_path):
    assert with_plan(tmp_path, 100, (59, 0)).wording.demonstrated is None
    assert with_plan(tmp_path, 100, (100, 0)).wording.demonstrated == "a failure rate of at most 0.0296 per demand"


def test_a_plan_under_way_is_not_rejected_for_a_bad_start(tmp_path):
    # Four failures in four have a chance of 6e-6 at the bound.
    assessment = with_plan(tmp_path, 299, (4, 4))
    assert (assessment.verdict, assessment.blockers) == ("insufficient", ["rate-too-high"])
    assert "295 demands to go" in assessment.wording.next_step


def test_failures_with_no_exposure_of_their_own_may_belong_to_the_plan(tmp_path):
    campaigns = [
        {"id": f"part-{index}", "version": "2.0", "exposure": size, "failures": failures}
        for index, (size, failures) in enumerate([(60, 0), (0, 1), (900, 0)])
    ]
    requirement = {**REQUIREMENT, "per": "hour"}
    assessment = assessed(tmp_path, requirement=requirement, stopping={"exposure": 60}, campaigns=campaigns)
    assert assessment.blockers == ["optional-stopping"]


OTHER_MODELS = [{"decide_with": "sequential"}, {"decide_with": "beta", "priors": {"beta": {"a": 1, "b": 2}}}]


@pytest.mark.parametrize("model", OTHER_MODELS)
@pytest.mark.parametrize(
    ("planned", "stretches", "blocked"),
    [
        (59, [(59, 1), (900, 0)], True),
        (59, [(959, 1)], True),
        (50, [(50, 0), (900, 1)], True),
        # These passed as fixed plans, before the later tests.
        (59, [(59, 0), (900, 1)], False),
        (93, [(93, 1), (900, 1)], False),
        (50, [(900, 0)], False),
    ],
)
def test_another_model_cannot_save_a_failed_plan(tmp_path, model, planned, stretches, blocked):
    assessment = with_plan(tmp_path, planned, *stretches, **model)
    assert assessment.blockers == (["optional-stopping"] if blocked else [])
    assert (assessment.verdict, assessment.results["fixed_plan"]) == ("insufficient" if blocked else "supported", None)
    assert ("restore the model" in assessment.wording.next_step) == blocked


def test_a_change_to_beta_with_no_prior_is_to_be_undone_too(tmp_path):
    [blocker, *_] = with_plan(tmp_path, 59, (59, 1), (900, 0), decide_with="beta").findings
    assert "restore the model" in blocker["message"]


def test_inverse_sampling_is_judged_on_the_planned_tests_alone(tmp_path):
    stopping = {"demands": 59, "failures": 2, "last_failure_at": 900}
    assessment = assessed(tmp_path, 900, 2, requirement=REQUIREMENT, decide_with="inverse", stopping=stopping)
    assert assessment.blockers == ["optional-stopping"]


@pytest.mark.parametrize("model", OTHER_MODELS)
def test_another_model_does_not_advise_testing_past_a_failed_plan(tmp_path, model):
    words = with_plan(tmp_path, 59, (59, 1), **model).wording
    assert words.judgement.outstanding is None
    assert "failure-free" not in words.next_step
    assert "failure-free" in with_plan(tmp_path, 500, (59, 1), **model).wording.next_step


@pytest.mark.parametrize("model", OTHER_MODELS)
def test_another_model_that_stops_short_of_the_plan_is_warned_of(tmp_path, model):
    def warnings(size):
        assessment = with_plan(tmp_path, 300, (size, 0), **model)
        assert assessment.verdict == "supported"
        return [each["severity"] for each in assessment.findings if each["code"] == "optional-stopping"]

    assert (warnings(299), warnings(300)) == (["warning"], [])


@pytest.mark.parametrize(
    ("stretch", "verdict", "blocked"),
    [((59, 0), "insufficient", True), ((100, 1), "supported", False), ((100, 2), "rejected", False)],
)
def test_a_plan_binds_beta_with_no_stated_prior(tmp_path, stretch, verdict, blocked):
    assessment = with_plan(tmp_path, 100, stretch, decide_with="beta")
    assert (assessment.verdict, assessment.blockers) == (verdict, ["optional-stopping"] if blocked else [])
    assert assessment.results["fixed_plan"] == {"size": 100, "failures": 1}


@pytest.mark.parametrize(
    ("stretches", "size", "failures"), [([(100, 0)], 100, 1), ([(200, 0)], 200, 1), ([(100, 0), (900, 3)], 100, 1)]
)
def test_a_dossier_gets_the_doubt_for_the_failures_allowed(tmp_path, stretches, size, failures):
    assert with_plan(tmp_path, 100, *stretches).doubt_for_dossier == pytest.approx(binom.cdf(failures, size, 0.05))


def test_with_no_plan_a_failure_brings_a_caveat(tmp_path):
    assessment = assessed(tmp_path, 1000, 1, requirement=REQUIREMENT)
    assert (assessment.verdict, assessment.blockers) == ("supported", [])
    assert "only if the size of the test was fixed beforehand" in assessment.wording.caveat
    assert with_plan(tmp_path, 1000, (1000, 1)).wording.caveat is None


def test_an_extended_test_is_not_said_to_have_the_guarantee(tmp_path):
    def meaning(demands, failures):
        return assessed(tmp_path, demands, failures, stopping={"demands": 46_050}).wording.meaning

    assert "such a test" in meaning(46_050, 0)
    assert "a soundly run test" in meaning(70_000, 1)
