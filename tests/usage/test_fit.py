"""Whether the logged demands follow the profile."""

import json

import pytest

from tests.support import assure, results, write_yaml

# Two states issue each event, so one event says something about the next but one.
HIDDEN = {
    "assure": 1,
    "start": {"a1": 0.5, "a2": 0.5},
    "transitions": {"a1": {"a1": 0.95, "b1": 0.05}, "b1": {"a1": 1}, "a2": {"a2": 0.3, "b2": 0.7}, "b2": {"a2": 1}},
    "emits": {"a1": "READ", "a2": "READ", "b1": "WRITE", "b2": "WRITE"},
    "length": {"fixed": 50},
}


def fit():
    found = results("case.yaml")
    levels = [(each["severity"], each["blocks"]) for each in found["findings"] if each["code"] == "profile-mismatch"]
    return found["profile"]["conformance"], levels


def write_records(bench, events, names=None):
    names = names or range(len(events))
    lines = [{"id": name, "outcome": "pass", "events": own} for name, own in zip(names, events, strict=True)]
    bench.log.parent.mkdir(exist_ok=True)
    (bench.folder / "runs/own.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))


def test_a_log_as_its_seed_gives_it_never_mismatches_and_other_records_under_emits_only_warn(bench):
    write_yaml(bench.folder / "use.yaml", HIDDEN)
    bench.run("--max", 59, seed=4)
    conformance, levels = fit()
    assert conformance["p_value"] < 0.001
    assert (conformance["fit"], conformance["as_drawn"], levels) == ("as-drawn", 59, [])
    write_records(bench, [record["events"] for record in bench.records()])
    bench.log.unlink()
    conformance, levels = fit()
    assert (conformance["fit"], conformance["as_drawn"], levels) == ("doubtful", 0, [("warning", False)])


def test_an_honest_log_does_not_dilute_skewed_records_and_the_remedy_clears_the_blocker(bench):
    bench.run()
    write_records(bench, [["open"]] * 5 + [["open"] * 3] * 5 + [["close"]] * 2 + [["open"]] * 12)
    conformance, levels = fit()
    assert conformance["others_p_value"] < 0.001 < conformance["p_value"]
    assert (levels, results("case.yaml")["verdict"]) == ([("warning", True)], "insufficient")
    bench.case([{"id": "own", "selection": "directed", "files": ["runs/own.jsonl"]}], {"files": ["runs/a.jsonl"]})
    assert results("case.yaml")["verdict"] == "supported"


@pytest.mark.parametrize("nights", [1, 30])
def test_running_the_same_scenarios_again_does_not_make_a_mismatch(bench, nights):
    drawn = [json.loads(line) for line in assure("sample", "use.yaml", "-n", 100, "--seed", 1).stdout.splitlines()]
    write_records(bench, [each["events"] for each in drawn] * nights, [f"S{each['id']}" for each in drawn] * nights)
    conformance, levels = fit()
    assert (conformance["fit"], conformance["demands"], levels) == ("fits", 100, [])
