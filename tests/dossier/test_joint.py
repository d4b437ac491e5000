"""The joint confidence, against binomial sums."""

from fractions import Fraction

import pytest
from scipy.stats import binom

from assure.dossier.joint import Joint
from tests.dossier.valve import HEAD, OPEN_DOUBT, SHUT_DOUBT, assessed, messages, standings, write_part
from tests.support import assure, results, write_yaml

ONE_CASE = {"G1": {"supportedBy": "Sn1"}, "Sn1": {"case": "open.yaml"}}
NO_CASE = {"G1": {"supportedBy": "Sn1"}, "Sn1": {"file": "analysis.txt"}}


@pytest.mark.parametrize("cases", [["open.yaml", "shut.yaml"], ["open.yaml", "./open.yaml", "shut.yaml"], "*.yaml"])
def test_doubts_are_added_with_each_case_once(folder, cases):
    found = results(write_yaml(folder / "dossier.yaml", HEAD | {"cases": cases}))
    assert found["doubt"] == pytest.approx(OPEN_DOUBT + SHUT_DOUBT, rel=1e-12)
    assert found["confidence"] == pytest.approx(1 - OPEN_DOUBT - SHUT_DOUBT, rel=1e-12)
    assert (found["verdict"], list(found["cases"])) == ("supported", ["OPEN", "SHUT"])


def test_a_case_under_two_solutions_adds_its_doubt_once(folder):
    found = assessed(folder, {"Sn3": {"file": None, "case": "sub/../open.yaml"}})
    assert found["doubt"] == pytest.approx(OPEN_DOUBT + SHUT_DOUBT, rel=1e-12)


def test_the_doubt_is_at_most_one(folder):
    write_part(folder, "open", demands=1)
    write_part(folder, "shut", "5e-3", demands=1)
    found = assessed(folder)
    assert (found["doubt"], found["confidence"]) == (1, 0)


def test_rounding_never_lends_confidence():
    joint = Joint({"A": 0.25, "B": 1e-30}, Fraction(3, 4))
    assert joint.doubt > 0.25 and joint.confidence < 0.75 and not joint.is_met
    assert Joint({"A": 0.125, "B": 0.125}, Fraction(3, 4)).is_met


@pytest.mark.parametrize(("required", "blockers"), [("98.67%", []), ("98.68%", ["joint-confidence"])])
def test_the_required_confidence(folder, required, blockers):
    found = assessed(folder, confidence=required)
    assert found["blockers"] == blockers
    assert standings(found)["G1"] == found["verdict"] == ("insufficient" if blockers else "supported")


def test_with_no_case_there_is_no_figure(folder):
    found = assessed(folder, argument=NO_CASE)
    assert (found["verdict"], found["doubt"], found["confidence"]) == ("supported", None, None)
    assert assessed(folder, argument=NO_CASE, confidence="50%")["blockers"] == ["joint-confidence"]


def test_a_fixed_plan_adds_the_doubt_for_the_failures_that_it_allows(folder):
    assert binom.cdf(2, 900, 0.01) < 0.01 < binom.cdf(3, 900, 0.01)
    for size, failures in [(900, 0), (900, 2), (1200, 1)]:
        write_part(folder, "open", demands=size, failures=failures, stopping={"demands": 900})
        assert assessed(folder, argument=ONE_CASE)["doubt"] == pytest.approx(binom.cdf(2, size, 0.01), rel=1e-9)


@pytest.mark.parametrize(("failures", "is_said"), [(0, True), (1, True), (2, False)])
def test_the_terminal_and_the_report_agree_on_whether_a_case_adds_its_plans_doubt(folder, failures, is_said):
    """A plan of 900 demands allows two failures."""
    write_part(folder, "open", demands=900, failures=failures, stopping={"demands": 900})
    dossier = write_yaml(folder / "dossier.yaml", HEAD | {"argument": ONE_CASE})
    printed = assure("build", dossier, "--format", "html", "-o", "out").stdout
    assert ("for the failures that its plan allows" in printed) == is_said
    assert ("as the case's fixed plan allows" in (folder / "out/report.html").read_text()) == is_said


def advice(folder, **case):
    write_part(folder, "open", **case)
    return messages(assessed(folder, argument=ONE_CASE, confidence="99.9%"))["joint-confidence"]


@pytest.mark.parametrize(("plan", "allowed"), [(None, 0), (500, 0), (900, 2)])
def test_following_the_advice_clears_the_blocker_and_keeps_the_guarantee(folder, plan, allowed):
    """Only a run of `enough` demands with at most `allowed` failures passes, and at the bound that is rare enough."""
    stopping = {"demands": plan}
    enough = next(size for size in range(5000) if binom.cdf(allowed, size, 0.01) <= 0.001)
    assert "More failure-free testing" in advice(folder, demands=enough - 1, failures=allowed, stopping=stopping)
    write_part(folder, "open", demands=enough, failures=allowed, stopping=stopping)
    assert assessed(folder, argument=ONE_CASE, confidence="99.9%")["verdict"] == "supported"
    after_one_more = advice(folder, demands=enough, failures=allowed + 1, stopping=stopping)
    assert "More failure-free testing" not in after_one_more
    assert "test the new version afresh" in after_one_more or "See first to OPEN" in after_one_more


def test_no_testing_is_advised_beyond_what_the_oracle_can_show(folder):
    message = advice(folder, demands=2000, oracle={"hidden_failure": 0, "blind": "0.5%"})
    assert "Testing on cannot close the gap" in message and "caps the confidence of OPEN" in message


@pytest.mark.parametrize(("failures", "may_go_on"), [(0, True), (1, False)])
def test_beta_with_no_stated_prior_gets_the_classical_advice(folder, failures, may_go_on):
    message = advice(folder, demands=680, failures=failures, decide_with="beta")
    assert ("More failure-free testing" in message) == may_go_on
    assert ("test the new version afresh" in message) != may_go_on
