import json
import os
import signal
import subprocess
import time

import pytest

from tests.support import COMMAND, UNIFORM_PRIOR, findings, refusal, results
from tests.usage.conftest import FAIL

WAIT = "while not os.path.exists('go'): time.sleep(0.01)\nprint('pass')"


def started_until(bench, number, special):
    process = subprocess.Popen([*COMMAND, *bench.arguments(special=special)], start_new_session=True)
    while number not in bench.asked():
        assert process.poll() is None
        time.sleep(0.02)
    return process


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_the_same_command_resumes_after_a_signal(bench, sent, status):
    bench.case(decide_with="hypothesis", priors={"hypothesis": {"p_met": 0.4}})
    special = {50: FAIL, 70: WAIT}
    process = started_until(bench, 70, special)
    try:
        assert "another run is writing" in refusal(*bench.arguments())
        # Long enough for a run that is killed to have noted the wait.
        time.sleep(0.7)
        os.killpg(process.pid, sent)
        assert process.wait(60) == status
    finally:
        (bench.folder / "go").touch()
    before = bench.log.read_bytes()
    assert results("case.yaml")["evidence"]["demands"] == 70
    found = bench.run(special=special)
    assert (found["demands"], found["failures"], found["resumed_after"]) == (201, 1, 70)
    assert bench.log.read_bytes().startswith(before)
    assert [record["id"] for record in bench.records()] == list(range(201))
    assert bench.asked().count(50) == 1
    [stop] = results("case.yaml")["evidence"]["campaigns"][0]["interruptions"]
    assert (stop["file"], stop["seed"], stop["demand"]) == ("runs/a.jsonl", 1, 70)
    assert 0.1 < stop["waited"] < 60
    assert [each["severity"] for each in found["findings"] if each["code"] == "interrupted-run"] == ["note"]
    assert os.listdir("runs") == ["a.jsonl"]


@pytest.mark.parametrize(("kept", "failures"), [(5, 0), (23, 1), (35, 1), (-1, 1)])
def test_a_torn_last_line_is_mended_and_a_failure_that_it_shows_is_kept(bench, kept, failures):
    bench.run(special={9: FAIL})
    *whole, last = bench.log.read_bytes().splitlines(keepends=True)
    bench.log.write_bytes(b"".join(whole) + last[:kept])
    if kept > 0:
        assert "repeat its command" in refusal("check", "case.yaml")
    bench.run("--max", 10)
    assert [results("case.yaml")["evidence"][key] for key in ("demands", "failures")] == [10, failures]
    assert bench.asked().count(9) == 2 - failures


@pytest.mark.parametrize("kept", [0, 20])
def test_a_torn_header_is_completed(bench, kept):
    bench.run("--max", 2)
    whole = bench.log.read_bytes()
    bench.log.write_bytes(whole[:kept])
    bench.run("--max", 2)
    assert bench.log.read_bytes() == whole


def test_a_log_is_not_resumed_for_anything_else(bench):
    bench.run("--max", 5)
    before = bench.log.read_bytes() + b'{"id": 5, "outc'
    bench.log.write_bytes(before)
    assert "seed 1, not 2" in refusal(*bench.arguments(seed=2))
    assert "shard 1/1, not 1/2" in refusal(*bench.arguments("--shard", "1/2"))
    bench.case(system={"name": "x", "version": "2.1"})
    assert "version 2.0, not 2.1" in refusal(*bench.arguments())
    bench.profile({"open": 1})
    assert "another profile" in refusal(*bench.arguments())
    assert bench.log.read_bytes() == before


@pytest.mark.parametrize("name", ["case.yaml", "use.yaml", "harness.py"])
def test_another_file_is_never_taken_for_a_log(bench, name):
    before = (bench.folder / name).read_bytes()
    assert "not a run log" in refusal(*bench.arguments(log=name))
    assert (bench.folder / name).read_bytes() == before


def test_logs_of_two_seeds_add_up_but_overlapping_ones_do_not(bench):
    bench.run("--max", 20)
    bench.run("--max", 30, seed=2, log="runs/b.jsonl")
    assert results("case.yaml")["evidence"]["demands"] == 50
    for log in ("runs/c.jsonl", "elsewhere.jsonl"):
        assert "some of these demands already" in refusal(*bench.arguments("--shard", "2/2", log=log))
    assert len(bench.asked()) == 50
    (bench.folder / "runs/c.jsonl").write_text("".join(bench.log.read_text().splitlines(True)[:3:2]))
    assert "demand 1 of seed 1 is recorded twice" in refusal("check", "case.yaml")


def test_a_log_of_another_version_is_history_and_one_of_another_profile_is_refused(bench):
    bench.run(special={20: FAIL})
    bench.case(system={"name": "x", "version": "2.1"})
    assert [results("case.yaml")["evidence"][key] for key in ("demands", "failures")] == [0, 0]
    assert "21 demands with 1 failure on version 2.0" in findings("case.yaml")["excluded-campaign"]
    bench.case()
    bench.profile({"open": 0.5, "close": 0.5})
    assert "another profile" in refusal("check", "case.yaml")


def test_a_deleted_failure_is_reported_as_a_gap_and_is_not_run_again(bench):
    bench.case(**UNIFORM_PRIOR)
    bench.run("--max", 30, special={20: FAIL})
    bench.log.write_text("".join(line for line in bench.log.open() if '"fail"' not in line))
    bench.run("--max", 40)
    assert "gap of 1 id" in bench.done.stderr
    assert bench.asked() == list(range(40))
    assert "1 id missing, the first being 20" in findings("case.yaml")["log-gap"]


def test_a_log_is_known_by_its_content_whatever_its_name(bench):
    bench.case(logs={"files": ["a.csv"]})
    bench.run("--max", 3, log="a.csv")
    assert results("case.yaml")["evidence"]["demands"] == 3


def test_a_log_that_the_case_does_not_name_is_pointed_out(bench):
    bench.run("--max", 1, log="elsewhere.jsonl")
    assert "files: [elsewhere.jsonl]" in bench.done.stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('{"id": 5, "outcome": "skip"}', "pass or fail"),
        ('{"id": "5", "outcome": "pass"}', "needs an id"),
        ('{"id": 5, "outcome": "fail", "outcome": "pass"}', "a.jsonl:7"),
        ('{"id": 4, "outcome": "pass"}', "recorded twice"),
        ('{"interrupted": 5, "waited": 1, "outcome": "fail"}', "needs an id"),
        ('{"interrupted": 5, "waited": NaN}', "a.jsonl:7"),
        ('{"harness_status": "1", "after": 4}', "needs an id"),
        ('{"assure_log": 2}', "upgrade assure"),
    ],
)
def test_damaged_logs_are_refused(bench, line, words):
    bench.run("--max", 5)
    bench.log.write_text(f"{bench.log.read_text()}{line}\n")
    assert words in refusal("check", "case.yaml")
    assert words in refusal(*bench.arguments())


def test_sampled_demands_fit_their_profile_and_skewed_ones_do_not(bench):
    bench.run()
    assert "profile-mismatch" not in findings("case.yaml")
    header = bench.log.read_text().splitlines()[0]
    skewed = [json.dumps(record | {"events": ["close"] * len(record["events"])}) for record in bench.records()]
    bench.log.write_text("\n".join([header, *skewed]))
    assert "do not follow the profile" in findings("case.yaml")["profile-mismatch"]
    assert results("case.yaml")["blockers"] == ["profile-mismatch"]
    assert [None, "open"] in results("case.yaml")["profile"]["conformance"]["unexercised"]


def test_nothing_is_run_into_a_campaign_that_could_not_count_the_log(bench):
    bench.case(logs={"one_demand_per": "file"})
    assert "cannot apply to a run log" in refusal(*bench.arguments())
    assert not bench.asked()
