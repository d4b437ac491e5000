"""A requirement is read, and its figures are shown, in the terms that its author used."""

import math

import pytest
from scipy.stats import chi2

from tests.assessment.helpers import PRIORS, assessed
from tests.support import assure, refusal, write_case

IF_CONSTANT = "(if the failure rate is constant)"


def stating(folder, requirement, size=0, failures=0, **sections):
    requirement = {"confidence": "90%", **requirement}
    key = (
        "exposure" if assessed(folder, requirement=requirement, campaigns=[]).case.requirement.continuous else "demands"
    )
    campaigns = [{"id": "rig", "version": "2.0", key: size, "failures": failures}]
    return assessed(folder, requirement=requirement, campaigns=campaigns, **sections)


@pytest.mark.parametrize(
    ("requirement", "bound", "per", "claim"),
    [
        ({"bound": "1e-4"}, 1e-4, "demand", "fails on at most 1e-4 of demands"),
        ({"bound": "1e-30"}, 1e-30, "demand", "fails on at most 1e-30 of demands"),
        ({"bound": "1/1500"}, 1 / 1500, "demand", "fails on at most 1 in 1,500 demands"),
        ({"bound": "1/10,000"}, 1e-4, "demand", "fails on at most 1 in 10,000 demands"),
        ({"bound": "3 in 1000", "demand": "dose"}, 0.003, "demand", "fails on at most 3 in 1,000 doses"),
        ({"bound": "1 in a million"}, 1e-6, "demand", "fails on at most 1 in 1,000,000 demands"),
        ({"bound": "1/1500", "per": "h"}, 1 / 1500, "h", "fails at a rate of at most 1 in 1,500 h"),
        ({"bound": "1e-7 per hour"}, 1e-7, "hour", "fails at a rate of at most 1e-7 per hour"),
        ({"bound": "1e-7/hr", "per": "hours"}, 1e-7, "hours", "fails at a rate of at most 1e-7 per hour"),
        ({"bound": "100 FIT"}, 1e-7, "hour", "fails at a rate of at most 100 FIT"),
        ({"bound": "2.8 per million miles"}, 2.8e-6, "mile", "fails at a rate of at most 2.8 per million miles"),
        ({"bound": "1.09 per 100 million miles"}, 1.09e-8, "mile", "at most 1.09 per 100 million miles"),
        ({"bound": "1%", "demand": "diagnosis"}, 0.01, "demand", "fails on at most 0.01 of diagnoses"),
        ({"bound": "1%", "demand": "Take-off"}, 0.01, "demand", "fails on at most 0.01 of Take-offs"),
        ({"bound": "1 per 100,000 km"}, 1e-5, "km", "fails at a rate of at most 1 per 100,000 km"),
        ({"bound": 0.5, "per": "million miles"}, 0.5, "million miles", "at most 0.5 per million miles"),
        ({"reliability": "99.999%"}, 1e-5, "demand", "has a reliability of at least 99.999% per demand"),
        ({"mtbf": "1,500 hours"}, 1 / 1500, "hour", f"has an MTBF of at least 1,500 hours {IF_CONSTANT}"),
        ({"mtbf": 2500, "per": "km"}, 4e-4, "km", f"has an MTBF of at least 2,500 km {IF_CONSTANT}"),
        (
            {"sil": 2},
            0.01,
            "demand",
            "fails on at most 0.01 of demands (the upper edge of the SIL 2 band, in low demand mode)",
        ),
        (
            {"sil": 4, "per": "h"},
            1e-8,
            "h",
            "at most 1e-8 per h (the upper edge of the SIL 4 band, in high demand and continuous mode)",
        ),
    ],
)
def test_each_form(tmp_path, requirement, bound, per, claim):
    assessment = stating(tmp_path, requirement)
    assert assessment.results["requirement"] == {"bound": bound, "confidence": 0.9, "per": per}
    assert assessment.wording.claim.endswith(claim)


@pytest.mark.parametrize(
    ("requirement", "size", "demonstrated"),
    [
        # With no failure at 90%, the bound is ln(10)/n on exposure, and 1 − 0.1^(1/n) on demands.
        ({"mtbf": "1500 h"}, "4300 h", f"an MTBF of at least 1,867 hours {IF_CONSTANT}"),
        ({"bound": "100 FIT"}, "30 million", "a failure rate of at most 76.8 FIT"),
        ({"bound": "2.8 per million miles"}, "7.14 million miles", "a failure rate of at most 0.323 per million miles"),
        ({"reliability": "99%"}, 1000, "a reliability of at least 99.77% per demand"),
        (
            {"bound": "1 in 100", "demand": "injection"},
            "1000 injections",
            "a failure rate of at most 1 in 434.7 injections",
        ),
        # The bound is 0.0012330, and three figures would put it past the requirement that it meets.
        ({"bound": "0.001234"}, 1866, "a failure rate of at most 0.001234 per demand"),
    ],
)
def test_the_bound_demonstrated_is_rounded_toward_safety(tmp_path, requirement, size, demonstrated):
    assert stating(tmp_path, requirement, size).wording.demonstrated == demonstrated


def test_the_mission_figure_of_a_frequentist_model(tmp_path):
    assessment = stating(tmp_path, {"mtbf": "1500 h", "mission": "24 h"}, 19_520, 7)
    at_least = math.exp(-24 * chi2.ppf(0.9, 16) / 2 / 19_520)
    assert assessment.models["classical"]["survival_at_least"] == pytest.approx(at_least, rel=1e-9)
    assert (
        assessment.wording.mission
        == f"at least a 98.56% chance of no failure in 24 hours {IF_CONSTANT}, with 90% confidence"
    )
    assert "survival_at_least" not in assessment.models["sequential"]


def test_a_default_prior_gives_no_mission_figure(tmp_path):
    requirement = {"bound": "1%", "mission": 10}
    assert stating(tmp_path, requirement, 989, decide_with="beta").wording.mission is None
    stated = stating(tmp_path, requirement, 989, decide_with="beta", priors={"beta": {"a": 1, "b": 2}})
    # Under Beta(1, b), the chance of surviving m is b/(b + m).
    assert stated.wording.mission == f"a 99.00% chance of no failure in 10 demands {IF_CONSTANT}, given the prior"


@pytest.mark.parametrize(
    ("requirement", "more", "words"),
    [
        ({}, {}, "requirement.bound: missing"),
        ({"bound": "1e-4", "sil": 2}, {}, "states both bound and sil"),
        ({"reliability": "100%"}, {}, "no test can show 100%"),
        ({"reliability": "99%", "per": "hour"}, {}, "nothing is converted"),
        ({"bound": "1 in 10k"}, {}, "may hold a multiplier"),
        ({"bound": "2 per 100k miles"}, {}, "may hold a multiplier"),
        ({"bound": "2 per M miles"}, {}, "may hold a multiplier"),
        ({"mtbf": "1.5M h"}, {}, "may hold a multiplier"),
        ({"bound": "50 ppm"}, {}, "Write it like 1e-4, 1 in 10,000"),
        ({"bound": "2 per hour"}, {}, "Use a smaller unit"),
        ({"mtbf": 1500}, {}, "the MTBF has no unit"),
        ({"mtbf": "1500 h", "per": "km"}, {}, "nothing is converted"),
        ({"sil": 5}, {}, "Give 1, 2, 3 or 4"),
        ({"sil": 2, "per": "km"}, {}, "no band per km"),
        ({"bound": "1e-31"}, {}, "out of range. The failure rate must be 0, or from 1e-30 to 1 − 1e-9"),
        ({"bound": "0.9999999991"}, {}, "from 1e-30 to 1 − 1e-9"),
        ({"bound": "1e-4"}, {"priors": {"beta": {"a": 1, "b": "1.1e30"}}}, "the larger at most 1e30"),
        ({"reliability": "99% for 1000 h"}, {}, "write it like 99% over 1000 h"),
        ({"reliability": "99% over 0"}, {}, "is no mission"),
        ({"reliability": "99% over 2.5"}, {}, "not a whole number of demands"),
        ({"reliability": "99% over 10k"}, {}, "may hold a multiplier"),
        ({"reliability": "100% over 10"}, {}, "no test can show 100%"),
        ({"reliability": "1% over 1 h"}, {}, "Use a smaller unit"),
        ({"reliability": "99% over 10 h", "per": "km"}, {}, "nothing is converted"),
        ({"reliability": "99% over 10", "mission": 20}, {}, "differs from the mission"),
        ({"bound": "1e-7/h", "demand": "trip"}, {}, "names a demand"),
        ({"bound": "1e-7/h", "mission": "3 days"}, {}, "nothing is converted"),
        ({"bound": "1e-4"}, {"stopping": {"exposure": 10}}, "Give the planned size as demands"),
        ({"bound": 0.5, "per": "million miles", "mission": "7 million"}, {}, "ambiguous"),
        ({"bound": "1e-4"}, {"oracle": {"hidden_failure": {"missed": 5, "of": 4}}}, "5 missed of only 4"),
        ({"bound": "1e-4"}, {"oracle": {"hidden_failure": 0, "blind": "0/300"}}, "{missed: 0, of: 300}"),
        ({"bound": "1e-4"}, {"classes": {"day": "70%", "night": "20%"}}, "add up to 90%"),
        ({"bound": "1e-4"}, {"classes": {"day": 1, "night": 0}}, "more than 0"),
        ({"bound": "1e-4"}, {"classes": {"day": 0.5, "Day": 0.5}}, "two spellings"),
        ({"bound": "1e-4"}, {"classes": {"day": 1}, "decide_with": "classical"}, "the stratified model decides"),
        ({"bound": "1e-4"}, {"decide_with": "stratified"}, "needs classes"),
        ({"bound": "1e-4"}, {"defeaters": [{"id": "D1", "text": "Drift", "accepted": True}]}, "takes a reason"),
    ],
)
def test_mistakes(tmp_path, requirement, more, words):
    assert words in refusal("check", write_case(tmp_path, requirement={"confidence": "90%", **requirement}, **more))


def test_a_sequential_test_that_has_passed_gives_the_mission_figure_of_its_bound(tmp_path):
    def mission(demands):
        requirement = {"bound": "1e-3", "confidence": "95%", "mission": 100}
        return assessed(tmp_path, demands, requirement=requirement, decide_with="sequential").wording.mission

    # 0.999¹⁰⁰ = 0.90479…
    assert mission(9000).startswith("at least a 90.47% chance of no failure in 100 demands")
    assert mission(900) is None


def test_the_good_rate_may_be_written_as_a_bound_is(tmp_path):
    case = assessed(tmp_path, decide_with="sequential", stopping={"good": "1 in 50,000"})
    assert case.models["sequential"]["good"] == 2e-5


def test_figures_that_rest_on_a_prior_say_so(tmp_path):
    sections = {"requirement": {"bound": "1e-4", "confidence": "99%", "mission": 100}, "priors": PRIORS}
    case = assessed(tmp_path, 60_000, decide_with="conservative", **sections)
    survival = math.floor(1e4 * (1 - case.models["conservative"]["bound"]) ** 100) / 100
    lines = assure("check", case.source.document.path).stdout.splitlines()
    demonstrated, mission = (line for line in lines if line.startswith(("  Demonstrated", "  Mission")))
    assert demonstrated.endswith("per demand, given the prior.")
    assert f"at least a {survival}% chance" in mission
    assert mission.endswith("with 99% confidence, given the prior.")


@pytest.mark.parametrize(
    ("requirement", "bound", "per", "mission"),
    [
        ({"reliability": "99% over 2000"}, 1 - 0.99 ** (1 / 2000), "demand", "2,000 demands"),
        ({"reliability": "99% OVER 2,000 demands", "mission": 2000}, 1 - 0.99 ** (1 / 2000), "demand", "2,000 demands"),
        ({"reliability": "0.99 over 3 shots", "demand": "shot"}, 1 - 0.99 ** (1 / 3), "demand", "3 shots"),
        ({"reliability": "99% over 1000 h"}, -math.log(0.99) / 1000, "hour", "1,000 hours"),
        ({"reliability": "99% over 2.5", "per": "year"}, -math.log(0.99) / 2.5, "year", "2.5 years"),
    ],
)
def test_a_reliability_over_a_mission(tmp_path, requirement, bound, per, mission):
    assessment = stating(tmp_path, requirement, 10)
    assert assessment.results["requirement"] == {
        "bound": pytest.approx(bound, rel=1e-10),
        "confidence": 0.9,
        "per": per,
    }
    assert assessment.wording.claim.endswith(f"a reliability of at least 99% over {mission} {IF_CONSTANT}")
    assert f"no failure in {mission}" in assessment.wording.mission


def test_a_mission_needs_as_many_clean_missions_as_a_demand_needs_demands(tmp_path):
    # 0.99 ** 229.1 = 0.1, so 229.1 missions of 2,000 are 458,211 demands.
    def assessment(size):
        return stating(tmp_path, {"reliability": "99% over 2000"}, size)

    assert (assessment(458_210).verdict, assessment(458_211).verdict) == ("insufficient", "supported")
    assert assessment(458_210).wording.demonstrated.startswith("a reliability of at least 98.99% over 2,000")
    assert assessment(458_211).wording.demonstrated.startswith("a reliability of at least 99.00% over 2,000")


@pytest.mark.parametrize(("mission", "warned"), [(68, False), (69, True)])
def test_a_reliability_that_leaves_the_mission_unlikely(tmp_path, mission, warned):
    # 0.99 ** 69 is just below a half.
    found = stating(tmp_path, {"reliability": "99%", "mission": mission}).findings
    assert any(f"`reliability: 99% over {mission}`" in finding["message"] for finding in found) == warned


@pytest.mark.parametrize(
    ("requirement", "key", "mode"), [({}, "exposure", "low demand"), ({"per": "hour"}, "demands", "high demand")]
)
def test_the_remedy_for_a_sil_in_the_wrong_unit_keeps_its_mode(tmp_path, requirement, key, mode):
    campaigns = [{"id": "rig", key: 5000, "failures": 0}]
    case = write_case(tmp_path, requirement={"sil": 2, "confidence": "90%", **requirement}, campaigns=campaigns)
    message = refusal("check", case)
    assert f"SIL 2 in {mode}" in message
    assert "unit" not in message


def test_the_documented_limits_are_themselves_accepted(tmp_path):
    assert stating(tmp_path, {"bound": "0.999999999"}, 10).verdict == "supported"
    assert stating(tmp_path, {"bound": "1e-30"}).verdict == "unattainable"
    assert stating(tmp_path, {"bound": "1%"}, priors={"beta": {"a": 1, "b": "1e30"}}).models["beta"]["b"] == 1e30
