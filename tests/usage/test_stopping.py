import math

import pytest

from tests.support import UNIFORM_PRIOR, assure, counts, refusal, results
from tests.usage.conftest import FAIL


def sequential_boundary(failures, log_level):
    """Where log Λ, for 1e-3 against 1e-2, reaches this level."""
    return failures + (log_level + failures * math.log(10)) / math.log(0.999 / 0.99)


def test_classical_runs_the_planned_number_and_check_agrees(bench):
    found = bench.run()
    assert (found["demands"], found["verdict"], found["saved"], bench.done.exit_code) == (459, "supported", 0, 0)
    assert bench.asked() == list(range(459))
    checked = results("case.yaml")
    assert (checked["evidence"]["demands"], checked["verdict"]) == (459, "supported")


def test_classical_keeps_to_a_stated_size(bench):
    bench.case(stopping={"demands": 500})
    assert bench.run()["demands"] == 500


def test_classical_stops_at_the_first_failure_and_no_repeat_goes_past_it(bench):
    for special in ({99: FAIL}, {}):
        found = bench.run(special=special)
        assert (found["demands"], found["failures"], found["saved"], bench.done.exit_code) == (100, 1, 359, 1)
    assert len(bench.asked()) == 100
    assert "a failure is counted already" in refusal(*bench.arguments(seed=2, log="runs/b.jsonl"))
    assert not (bench.folder / "runs/b.jsonl").exists()


def test_a_false_alarm_lets_the_run_go_on(bench):
    bench.run(special={99: FAIL})
    bench.case(logs={"false_alarms": [{"test": "seed 1 demand 99"}]})
    assert bench.run()["verdict"] == results("case.yaml")["verdict"] == "supported"
    assert bench.asked() == list(range(459))


@pytest.mark.parametrize(("failures", "demands", "verdict"), [([9], 920, "supported"), ([9, 299], 300, "rejected")])
def test_inverse_stops_at_the_published_size_or_the_stated_failure(bench, failures, demands, verdict):
    bench.case(decide_with="inverse", stopping={"failures": 2}, requirement={"bound": 0.01, "confidence": 0.999})
    found, checked = bench.run(special=dict.fromkeys(failures, FAIL)), results("case.yaml")
    assert (found["demands"], found["saved"], found["verdict"]) == (demands, 920 - demands, verdict)
    assert checked["verdict"] == verdict
    assert checked["models"]["inverse"]["last_failure_at"] == (300 if verdict == "rejected" else None)


@pytest.mark.parametrize("failures", [[], [200]])
def test_sequential_accepts_at_its_boundary(bench, failures):
    bench.case(decide_with="sequential")
    found = bench.run(special=dict.fromkeys(failures, FAIL))
    assert found["demands"] == math.ceil(sequential_boundary(len(failures), math.log(100)))
    assert found["verdict"] == results("case.yaml")["verdict"] == "supported"


def test_sequential_rejects_at_its_boundary(bench):
    bench.case(decide_with="sequential")
    assert sequential_boundary(2, math.log(0.1)) < 300 < 400 < sequential_boundary(3, math.log(0.1))
    for _ in range(2):
        found = bench.run(special=dict.fromkeys([199, 299, 399], FAIL))
        assert (found["demands"], found["verdict"]) == (400, "rejected")
    assert results("case.yaml")["verdict"] == "rejected"


def test_a_sequential_rejection_outlives_more_evidence(bench):
    bench.case(decide_with="sequential")
    bench.run(special={3: FAIL, 7: FAIL})
    bench.case(decide_with="sequential", others=counts(5000))
    assert sequential_boundary(2, math.log(100)) < 5000
    assert results("case.yaml")["verdict"] == "rejected"
    assert [bench.run(seed=2, log="runs/b.jsonl")[key] for key in ("demands", "verdict")] == [0, "rejected"]


def test_a_run_with_nothing_to_do_leaves_the_case_as_it_was(bench):
    bench.case(decide_with="inverse", stopping={"failures": 2})
    bench.run(special={5: FAIL, 50: FAIL})
    assert bench.run(seed=2, log="runs/b.jsonl")["demands"] == 0
    assert results("case.yaml")["models"]["inverse"]["last_failure_at"] == 51


def test_a_plan_too_small_is_pointed_out(bench):
    bench.case(stopping={"demands": 10})
    bench.run()
    assert all("it takes 459" in text for text in (bench.done.stderr, assure("plan", "case.yaml").stdout))


@pytest.mark.parametrize(("failures", "demands"), [([], 91), ([50], 201), ([50, 150], 309)])
def test_a_bayesian_run_stops_at_the_first_support(bench, failures, demands):
    bench.case(decide_with="hypothesis", priors={"hypothesis": {"p_met": 0.4}})
    found = bench.run(special=dict.fromkeys(failures, FAIL))
    assert (found["demands"], found["verdict"], found["saved"]) == (demands, "supported", 459 - demands)


def test_a_bayesian_run_stops_once_rejected_or_unattainable(bench):
    bench.case(**UNIFORM_PRIOR)
    assert [bench.run(special={3: FAIL, 4: FAIL})[key] for key in ("demands", "verdict")] == [5, "rejected"]
    bench.log.unlink()
    bench.case(decide_with="conservative", priors={"conservative": {"goal": 1e-4, "p_goal": 0.5}})
    assert [bench.run(special={30: FAIL})[key] for key in ("demands", "verdict")] == [31, "unattainable"]


def test_with_no_stated_prior_a_beta_run_keeps_to_the_classical_rules(bench):
    bench.case(decide_with="beta")
    assert [bench.run(special={30: FAIL})[key] for key in ("demands", "verdict")] == [31, "insufficient"]
    bench.log.unlink()
    bench.case(decide_with="beta", stopping={"demands": 700})
    assert [bench.run(special={30: FAIL})[key] for key in ("demands", "verdict")] == [700, "supported"]


def test_no_run_starts_past_a_failed_plan_under_another_model(bench):
    bench.case(others=counts(459, 1), decide_with="sequential", stopping={"demands": 459})
    done = assure(*bench.arguments())
    assert done.exit_code == 2
    assert "restore the model" in done.stderr


def test_max_always_stops_it(bench):
    done = assure(*bench.arguments("--max", 40))
    assert (done.exit_code, len(bench.records())) == (1, 40)
    assert "reached --max" in done.stdout
    assert "saved" not in done.stdout


def test_other_evidence_shortens_the_run(bench):
    bench.case(others=counts(400))
    assert bench.run()["demands"] == 59
    assert results("case.yaml")["evidence"]["demands"] == 459


def test_shards_add_up_to_the_plan_and_a_missing_one_is_a_gap(bench):
    for index in (3, 1, 2):
        if index == 2:
            assert "log-gap" in [finding["code"] for finding in results("case.yaml")["findings"]]
        found = bench.run("--shard", f"{index}/3", log=f"runs/{index}.jsonl")
        assert (found["demands"], found["verdict"], bench.done.exit_code) == (153, None, 0)
    assert sorted(bench.asked()) == list(range(459))
    checked = results("case.yaml")
    assert checked["verdict"] == "supported"
    assert "log-gap" not in [finding["code"] for finding in checked["findings"]]


def test_a_shard_stops_at_its_own_failure_and_resumes_within_its_share(bench):
    bench.run("--shard", "2/4", "--max", 10)
    assert bench.run("--shard", "2/4", special={17: FAIL})["failures"] == bench.done.exit_code == 1
    assert bench.asked() == [1, 5, 9, 13, 17]


BLIND = [{"r": 0, "probability": 0.99}, {"r": 1, "probability": 0.01}]


@pytest.mark.parametrize(
    ("sections", "flags", "words"),
    [
        ({"oracle": {"hidden_failure": BLIND}}, [], "unattainable, so nothing was run"),
        ({"decide_with": "sequential"}, ["--shard", "1/2"], "fixed size"),
        ({"profile": None}, [], "profile: missing"),
        ({"requirement": {"bound": 0.01, "confidence": 0.99, "per": "hour"}}, [], "not exposure"),
        ({"logs": {"selection": "directed"}}, [], "is directed"),
        ({"logs": {"version": "1.0"}}, [], "the campaign says 1.0"),
    ],
)
def test_refused_runs_start_nothing_and_leave_no_log(bench, sections, flags, words):
    bench.case(**sections)
    assert words in refusal(*bench.arguments(*flags))
    assert not bench.asked()
    assert not bench.log.exists()
