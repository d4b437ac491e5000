"""The requirement, the oracle, the model, its prior and the stopping rule."""

import pytest

from tests.assessment.helpers import hidden
from tests.diff.helpers import FRESH, REPAIRED, cautions, change, messages, requirement
from tests.support import counts

UNTESTED = {"campaigns": []}
CLEAN = {"campaigns": counts(200000)}


def oracle(*points):
    return {"oracle": hidden(*points)}


def measured(hidden_failure=0, **blind):
    return {"oracle": {"hidden_failure": hidden_failure, **blind}}


def misses(missed, of):
    return {"missed": missed, "of": of}


def prior(name, **figures):
    return {"priors": {name: figures}, "decide_with": name, "campaigns": counts(900000)}


def plan(demands):
    return {"stopping": {"demands": demands}}


def on_exposure(exposure=90000, **needs):
    campaigns = [{"id": "rig", "exposure": exposure, "failures": 0}]
    return {"requirement": {"confidence": "99%", **needs}, "campaigns": campaigns}


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ({}, requirement(bound="2e-4"), "requirement-relaxed"),
        ({}, requirement(confidence="95%"), "requirement-relaxed"),
        (on_exposure(mtbf="1500 h"), on_exposure(mtbf="1499 h"), "requirement-relaxed"),
        ({}, {"requirement": {"sil": 3, "per": "demand", "confidence": "99%"}}, "requirement-relaxed"),
        ({}, oracle((0.05, 1)), "rosier-oracle"),
        (oracle((0, 0.998), (1, 0.002)), oracle((0, 0.999), (1, 0.001)), "rosier-oracle"),
        (measured(blind=0.002), measured(blind=0.001), "rosier-oracle"),
        (measured(blind=misses(0, 999)), measured(), "rosier-oracle"),
        (measured(misses(4, 500)), measured(0.04), "rosier-oracle"),
        (measured(misses(4, 500)), measured(misses(1, 500)), "rosier-oracle"),
        (prior("beta"), prior("beta", equivalent_demands=5000), "rosier-prior"),
        (prior("beta", a=2, b=100), prior("beta", a=1, b=100), "rosier-prior"),
        (prior("hypothesis", p_met=0.1), prior("hypothesis", p_met=0.4), "rosier-prior"),
        (prior("hypothesis", p_met=0.4, beyond={"delta": 1e-3}), prior("hypothesis", p_met=0.4), "rosier-prior"),
        (*(prior("testability", p_fault_free=p, lower_bound=1e-6) for p in (0.1, 0.2)), "rosier-prior"),
        (*(prior("conservative", goal=1e-6, p_goal=p, floor=1e-9) for p in (0.3, 0.4)), "rosier-prior"),
        ({}, {"campaigns": counts(60000, 1)}, "worse-verdict"),
    ],
)
def test_a_weakening_one_way_is_none_the_other(tmp_path, before, after, code):
    assert change(tmp_path, before, after)["codes"] == {code}
    assert not change(tmp_path, after, before)["codes"]


def inverse(last_failure_at):
    return {"decide_with": "inverse", "stopping": {"failures": 1, "last_failure_at": last_failure_at}}


def sequential(**stopping):
    return on_exposure(bound="1e-4/h") | {"decide_with": "sequential", "stopping": stopping}


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ({}, {"decide_with": "beta"}, "other-model"),
        (UNTESTED, {"decide_with": "beta"}, "other-model"),
        (UNTESTED, prior("beta", equivalent_demands=90000) | UNTESTED, "other-model"),
        ({}, requirement("1e-3", "99.9%"), "requirement-relaxed"),
        (on_exposure(bound="1e-4", per="hour"), on_exposure(bound="1e-4", per="year"), "requirement-relaxed"),
        (on_exposure(100, bound="5e-7/mile"), on_exposure(100, bound=0.5, per="million miles"), "requirement-relaxed"),
        (oracle((0, 0.999), (1, 0.001)), oracle((0.2, 1)), "rosier-oracle"),
        (oracle((0.1, 0.995), (1, 0.005)), measured(misses(4, 500)), "rosier-oracle"),
        (measured(0.1, blind=0.005), measured(misses(4, 500), blind=0.001), "rosier-oracle"),
        (measured(0.1, blind=0.005), measured(0.05, blind=misses(0, 999)), "rosier-oracle"),
        (measured(misses(4, 500)), measured(misses(0, 496)), "rosier-oracle"),
        (plan(5) | UNTESTED, plan(200000), "stopping-rule-changed"),
        ({}, plan(200000), "stopping-rule-changed"),
        (plan(60000) | CLEAN, plan(200000) | CLEAN, "stopping-rule-changed"),
        (plan(200000) | CLEAN, CLEAN, "stopping-rule-changed"),
        (sequential(), sequential(good="1e-6"), "stopping-rule-changed"),
        (sequential(exposure=500), sequential(), "stopping-rule-changed"),
        (inverse(99999), inverse(199999), "stopping-rule-changed"),
        (
            plan(200000),
            plan(90000) | REPAIRED | {"campaigns": [*counts(200000, 1), FRESH | {"failures": 1}]},
            "stopping-rule-changed",
        ),
    ],
)
def test_other_weakenings(tmp_path, before, after, code):
    assert change(tmp_path, before, after)["codes"] == {code}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({}, requirement("0.0001", "0.99") | oracle(("10%", 1)) | {"campaigns": counts("200,000", 1)}),
        ({}, requirement("1 in 10,000")),
        ({}, {"requirement": {"reliability": "99.99%", "confidence": "99%"}}),
        (on_exposure(mtbf="1500 h"), on_exposure(bound="1/1500", per="hour")),
        (on_exposure(bound="100 FIT"), on_exposure("90000 h", bound="1e-7 per hour")),
        (prior("beta", a=1, b=10), prior("beta", equivalent_demands=9)),
        (oracle((0, 0.999), (1, 0.001)), measured(blind=0.001)),
        (*(on_exposure(bound="1e-4/h") | {"stopping": {key: 90000}} for key in ("demands", "exposure")),),
    ],
)
def test_the_same_meaning_in_other_terms_is_no_change(tmp_path, before, after):
    found = change(tmp_path, before, after)
    assert (found["outcome"], found["changes"]) == ("same", [])


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (UNTESTED, {"decide_with": "sequential"} | UNTESTED, "before any test"),
        (UNTESTED, prior("beta", equivalent_demands=5000) | UNTESTED, "The beta prior changed"),
        ({}, {"priors": {"beta": {"equivalent_demands": 5000}}}, "which does not decide"),
        (plan(60000) | UNTESTED, plan(90000) | UNTESTED, "60,000 → 90,000"),
        (UNTESTED, plan(200000) | CLEAN, "planned size"),
        (plan(200000), plan(90000) | REPAIRED | {"campaigns": [*counts(200000, 1), FRESH]}, "Was it fixed before"),
        (sequential(), sequential(good="1e-5"), "stopping.good"),
        (on_exposure(1e7, bound="5e-7/mile"), on_exposure(10, bound=0.5, per="million miles"), "Counted"),
        ({}, measured(misses(4, 500)), "measured on real failures: 4 missed of 500"),
        (measured(misses(4, 500)), measured(misses(5, 2000)), "4 missed of 500 → 5 missed of 2,000"),
        (measured(misses(8, 100)), measured(misses(4, 500)), "earlier misses are no longer counted"),
        (measured(blind=misses(0, 300)), measured(blind=misses(0, 999)), "0 missed of 999"),
        (oracle((0.1, 0.995), (1, 0.005)), measured(0.1, blind=misses(0, 999)), "measured on seeded faults"),
        (oracle((0.1, 0.995), (1, 0.005)), measured(misses(4, 500), blind=misses(0, 999)), "real failures"),
        (measured(misses(4, 500)), measured(misses(4, 500)) | requirement(confidence="99.9%"), "tightened"),
    ],
)
def test_honest_changes_are_shown_and_pass(tmp_path, before, after, words):
    found = change(tmp_path, before, after)
    assert not found["codes"]
    assert words in messages(found)


def test_a_weakening_fails_even_when_confidence_went_up(tmp_path):
    found = change(tmp_path, {"campaigns": counts(30000)}, {"campaigns": counts(30000), **requirement("1e-3")})
    assert (found["old"]["verdict"], found["new"]["verdict"], found["weaker"]) == ("insufficient", "supported", True)


def test_a_failed_plan_cannot_be_mended_by_putting_other_tests_first(tmp_path):
    failed, clean = counts(60000, 1), counts(60000, id="more")
    found = change(tmp_path, plan(60000) | {"campaigns": failed}, plan(60000) | {"campaigns": clean + failed})
    assert (found["new"]["verdict"], found["codes"]) == ("supported", {"failed-test-passed"})
    found = change(tmp_path, plan(60000) | {"campaigns": failed}, plan(60000) | {"campaigns": failed + clean})
    assert (found["new"]["blockers"], found["codes"]) == (["optional-stopping"], {"new-blocker"})


def test_finishing_a_plan_is_stronger_but_testing_on_without_one_is_not(tmp_path):
    half = {"campaigns": counts(50000, 1)}
    assert change(tmp_path, plan(200000) | half, plan(200000))["outcome"] == "stronger"
    found = change(tmp_path, half, {})
    assert found["outcome"] == "changed"
    assert "Testing went on after a failure" in cautions(found)


def test_nothing_with_a_new_warning_is_stronger(tmp_path):
    found = change(tmp_path, {"campaigns": counts(1000)}, {})
    assert (found["new"]["verdict"], found["outcome"]) == ("supported", "changed")
    assert "New warning [optional-stopping]" in cautions(found)
