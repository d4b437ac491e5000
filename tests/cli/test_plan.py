import json
import math

import pytest
from scipy.stats import binom, poisson

from tests.support import assure, counts, refusal, write_case

USUAL = ("--bound", "1e-4", "--confidence", "99%")


def planned(*arguments):
    return json.loads(assure("plan", *arguments, "--json").stdout)


def test_flags_alone_give_the_published_figure_and_state_the_oracle_assumption():
    done = assure("plan", *USUAL)
    assert done.exit_code == 0
    assert "Required: 46,050 failure-free demands" in done.stdout
    assert "assumes that the oracle misses no failure" in done.stdout


def test_ladder_and_average_are_those_of_singh_viveros_and_parnas():
    ladder = planned("--bound", "1e-4", "--confidence", ".999")["ladder"][:4]
    assert [rung["required"]["inverse"] for rung in ladder] == [69075, 92331, 112285, 130618]
    # The mean length of a run is the sum of the chances that it outlasts 0, 1, 2, … demands.
    averages = [binom.cdf(k, range(rung["required"]["inverse"]), 1e-4).sum() for k, rung in enumerate(ladder)]
    assert [rung["average_demands"] for rung in ladder] == pytest.approx(averages, rel=1e-9)


def test_failures_beyond_the_ladder_get_their_own_rung():
    made = planned("--bound", "2e-4", "--confidence", "90%", "--failures", 8)
    assert made["required"] == made["ladder"][-1]["required"]["classical"] == 64972


def test_risk_of_rejecting_good_software():
    assert planned(*USUAL)["ladder"][0]["false_rejection"] == pytest.approx(1 - (1 - 1e-5) ** 46050)


def test_cost_of_the_oracle():
    required = math.ceil(math.log(0.01) / math.log1p(-0.5e-4))
    text = assure("plan", *USUAL, "--hidden-failure", "50%").stdout
    assert f"Required: {required:,}" in text
    assert f"would need 46,050 demands, so the stated oracle costs {required - 46050:,} more" in text


@pytest.mark.parametrize("oracle", [["0:99%,1:1%"], ["0:0.99", "1:0.01"]])
def test_unattainable_plan_fails_and_gives_the_ceiling(oracle):
    done = assure("plan", *USUAL, *(word for part in oracle for word in ("--hidden-failure", part)))
    assert done.exit_code == 1
    assert "1 − P(r=1) = 99%" in done.stdout


@pytest.mark.parametrize(
    ("rate", "rigs", "seconds"),
    [("20/s", 1, 46050 / 20), ("300/day", 4, 46050 / 1200 * 86400), ("1.5 per minute", 2, 46050 * 20)],
)
def test_time(rate, rigs, seconds):
    assert planned(*USUAL, "--rate", rate, "--rigs", rigs)["seconds"] == pytest.approx(seconds)


def test_time_is_shown_rounded_up():
    assert "That takes 38.4 minutes" in assure("plan", *USUAL, "--rate", "20/s").stdout


@pytest.mark.parametrize(
    ("sil", "per", "bound"), [(1, "demand", 0.1), (4, "demand", 1e-4), (1, "hour", 1e-5), (4, "hour", 1e-8)]
)
def test_sil_sets_the_upper_edge_and_says_so(sil, per, bound):
    made = planned("--sil", sil, "--per", per, "--confidence", "99%")
    assert made["requirement"]["bound"] == bound
    assert any("upper edge of that IEC 61508 band" in note for note in made["notes"])


def test_a_case_is_planned_without_its_evidence_and_flags_override_it(tmp_path):
    case = write_case(tmp_path, campaigns=[*counts(500, 1), {"id": "later", "files": ["absent.csv"]}])
    assert planned(case)["required"] == 46050
    assert planned(case, "--bound", "1e-3")["required"] == 4603


def test_the_deciding_model_gives_the_headline(tmp_path):
    case = write_case(tmp_path, decide_with="hypothesis", priors={"hypothesis": {"p_met": 0.01}})
    assert [planned(case, "--failures", k)["required"] for k in range(3)] == [6831, 16624, 26538]


def test_an_inverse_rule_chooses_the_rung(tmp_path):
    case = write_case(tmp_path, decide_with="inverse", stopping={"failures": 3})
    made = planned(case, "--confidence", "99.9%")
    assert (made["failures"], made["required"], made["ladder"][0]["required"]["inverse"]) == (2, 112285, 69075)


@pytest.mark.parametrize("good", ["3000 km", "3,000", "1/3000", "1 per 3000 km"])
def test_a_plan_from_two_risks(good):
    made = planned("--mtbf", "2500 km", "--confidence", "80%", "--good", good, "--false-rejection", "20%")
    assert made["fixed_plan"] == {"size": 234_230, "failures": 85}
    assert poisson.sf(85, 234_230 / 3000) <= 0.2 < poisson.sf(84, 231_616 / 3000)


@pytest.mark.parametrize(("bound", "good", "risk"), [(0.05, 0.01, 0.1), (0.5, 0.45, 0.1), (0.3, 0.25, 0.05)])
def test_it_allows_the_fewest_failures(bound, good, risk):
    size, failures = 0, -1
    while failures < 0 or binom.sf(failures, size, good) > risk:
        failures += 1
        while binom.cdf(failures, size, bound) > 0.05:
            size += 1
    made = planned("--bound", bound, "--confidence", "95%", "--good", good, "--false-rejection", risk)
    assert made["fixed_plan"] == {"size": size, "failures": failures}


def test_no_plan_tells_a_good_system_from_a_bad_one_that_the_oracle_hides():
    done = assure("plan", *USUAL, "--hidden-failure", "0.95", "--good", "1e-5", "--json")
    assert (done.exit_code, json.loads(done.stdout)["fixed_plan"]) == (1, None)


@pytest.mark.parametrize("counts", ["4 of 500", "{missed: 4, of: 500}", "missed=4,of=500"])
def test_a_measured_oracle(counts):
    assert planned(*USUAL, "--hidden-failure", counts, "--blind", "0 of 300")["required"] == 53_219


def test_how_much_to_measure():
    made = planned(*USUAL)
    seeded = {row["of"]: row["required"] for row in made["seeded_faults"]}
    assert (min(seeded), seeded[100], seeded[999]) == (100, 92_099, 47_093)
    rows = planned(*USUAL, "--hidden-failure", "8%")["calibration"]
    assert [(row["missed"], row["required"]) for row in rows if row["of"] == 100] == [(8, 58_720)]
    assert "seeded faults, none missed" in assure("plan", *USUAL).stdout


def test_sil_also_gives_the_lower_edge():
    made = planned("--sil", 2, "--per", "h", "--confidence", "99%")
    assert (made["requirement"]["per"], made["required"]) == ("hour", math.ceil(math.log(100) / 1e-6))
    assert made["sil_lower_edge"] == {"bound": 1e-7, "required": math.ceil(math.log(100) / 1e-7)}


def test_a_flag_replaces_the_terms_of_a_case_and_keeps_its_unit(tmp_path):
    case = write_case(tmp_path, requirement={"mtbf": "1500 h", "confidence": "90%"})
    assert planned(case, "--bound", "1e-3")["requirement"] == {"bound": 1e-3, "confidence": 0.9, "per": "hour"}


def test_classes_get_their_allocation(tmp_path):
    shares = {"day": 0.7, "night": 0.25, "fog": 0.05}
    made = planned(write_case(tmp_path, classes=shares))
    assert made["classes"] == {name: math.ceil(share * math.log(100) / 1e-4) for name, share in shares.items()}
    assert made["required"] == sum(made["classes"].values())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "Give a case file"),
        (("--bound", "1e-4"), "--confidence"),
        (("--bound", "1e-4", "--confidence", "99"), "--confidence: 99 is not a probability. Did you mean 99%?"),
        (("--bound", "0", "--confidence", "99%"), "--bound: 0 claims a fault-free"),
        ((*USUAL, "--hidden-failure", "0:50%,1:1%"), "--hidden-failure: the probabilities add up to 51%"),
        ((*USUAL, "--hidden-failure", "0:50%,1"), "R:PROBABILITY"),
        ((*USUAL, "--sil", "2"), "Give only one"),
        (("--mtbf", "1500", "--confidence", "90%"), "the MTBF has no unit"),
        ((*USUAL, "--good", "1e-4"), "--good: '1e-4' is not a failure rate above 0 and below the bound"),
        ((*USUAL, "--good", "1e-5/km"), "--good"),
        ((*USUAL, "--false-rejection", "20"), "--false-rejection: 20 is not a probability"),
        ((*USUAL, "--blind", "5 of 4"), "--blind: 5 missed of only 4"),
        (("--sil", "2", "--per", "km", "--confidence", "99%"), "no band per km"),
        ((*USUAL, "--rate", "20"), "not a rate"),
        ((*USUAL, "--rate", "0/s"), "not a rate"),
        ((*USUAL, "--rigs", "2"), "needs --rate"),
        ((*USUAL, "--failures", "-1"), "not a count"),
        ((*USUAL, "--failures", "1e9"), "limit"),
    ],
)
def test_bad_flags(arguments, words):
    assert words in refusal("plan", *arguments)


def test_a_plan_points_out_the_slips_that_a_case_would():
    assert "write `reliability: 99.999%`" in assure("plan", "--bound", "99.999%", "--confidence", "99%").stdout
    assert "leaves out the uncertainty" in assure("plan", *USUAL, "--hidden-failure", "4/500").stdout
    assert "the upper limit that its counts give" in assure("plan", *USUAL, "--hidden-failure", "4 of 500").stdout


def test_a_flag_in_another_unit_than_the_case_is_named(tmp_path):
    case = write_case(tmp_path, requirement={"mtbf": "1500 h", "confidence": "90%"})
    assert "--mtbf: is per km, but the case is per hour" in refusal("plan", case, "--mtbf", "2000 km")
    assert planned(case, "--mtbf", "2000 hr")["required"] == math.ceil(2000 * math.log(10))
