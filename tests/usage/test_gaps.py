"""Demands that are missing, logs that are left out, and the ways to mend both."""

import gzip

import pytest

from tests.support import assure, counts, refusal, results
from tests.usage.conftest import FAIL


def standing():
    found = results("case.yaml")
    return found["verdict"], found["blockers"]


def run_shard(bench, index, *flags, **options):
    return bench.run("--shard", f"{index}/2", *flags, log=f"runs/{index}.jsonl", **options)


def test_a_missing_shard_blocks_until_it_is_run_however_much_else_has_been(bench):
    run_shard(bench, 1)
    bench.case(others=counts(1000))
    assert standing() == ("insufficient", ["log-gap"])
    assert run_shard(bench, 2)["demands"] == 229
    assert standing() == ("supported", [])


def test_lost_records_are_made_good_by_running_the_same_demands(bench):
    bench.run()
    lines = bench.log.read_text().splitlines(keepends=True)
    (bench.folder / "damaged.jsonl").write_text("".join(lines[:100] + lines[101:]))
    bench.log.unlink()
    bench.case(others=[{"id": "damaged", "selection": "directed", "files": ["damaged.jsonl"]}])
    assert bench.run(seed=2, log="runs/b.jsonl")["blockers"] == ["log-gap"]
    assert bench.run()["demands"] == 100
    assert standing() == ("supported", [])


def test_a_spent_seed_runs_only_to_close_its_gap(bench):
    run_shard(bench, 1, "--max", 21)
    header = (bench.folder / "runs/1.jsonl").read_text().splitlines()[0].replace('"2.0"', '"1.0"')
    (bench.folder / "runs/old.jsonl").write_text(header + '\n{"id": 0, "outcome": "fail"}\n')
    assert run_shard(bench, 2)["demands"] == 10
    assert "is spent" in refusal(*bench.arguments("--shard", "2/2", log="runs/2.jsonl"))
    found = results("case.yaml")
    assert (found["blockers"], found["evidence"]["set_aside"]) == ([], 21)
    assert found["profile"]["conformance"]["by_length"] == []


@pytest.mark.parametrize("kept", [0, 9, 40, -30])
def test_one_shards_torn_log_does_not_stop_another(bench, kept):
    run_shard(bench, 1, "--max", 10)
    torn = bench.folder / "runs/1.jsonl"
    torn.write_bytes(left := torn.read_bytes()[:kept])
    assert run_shard(bench, 2)["demands"] == 229
    assert torn.read_bytes() == left
    assert "runs/1.jsonl" in refusal("check", "case.yaml")
    run_shard(bench, 1)
    assert standing() == ("supported", [])


def test_a_failure_in_a_torn_line_stops_the_other_shards_and_spends_the_seed(bench):
    run_shard(bench, 1, special={8: FAIL})
    torn = bench.folder / "runs/1.jsonl"
    torn.write_bytes(torn.read_bytes()[:-20])
    assert run_shard(bench, 2)["demands"] == 0
    bench.case(system={"name": "x", "version": "2.1"})
    assert results("case.yaml")["evidence"]["failed_versions"][0]["failures"] == 1


def test_a_growing_log_is_not_held_to_expect_until_it_is_checked(bench):
    bench.case(logs={"expect": 459})
    bench.run("--max", 5)
    assert "5 records, not 459" in refusal("check", "case.yaml")
    assert bench.run()["verdict"] == standing()[0] == "supported"


def test_a_failing_log_that_is_left_out_is_pointed_out(bench):
    bench.run(special={20: FAIL})
    bench.case(logs={"files": ["runs/b.jsonl"]})
    bench.run("--max", 5, seed=2, log="runs/b.jsonl")
    packed = assure("package", "case.yaml", "--templates", bench.bare_templates())
    for done in (bench.done, assure("check", "case.yaml", "--json"), packed):
        assert "runs/a.jsonl holds 1 failure of the assessed version, but case.yaml does not name it" in done.stderr
        assert "a.jsonl" not in done.stdout
    bench.log.with_suffix(".old").write_bytes(gzip.compress(bench.log.read_bytes()))
    bench.log.unlink()
    assert "runs/a.old holds 1 failure" in assure("check", "case.yaml").stderr


def test_other_files_beside_the_logs_raise_no_alarm(bench):
    bench.case(logs={"files": ["runs/a.jsonl"]}, decide_with="beta")
    bench.run("--max", 30, special={20: FAIL})
    text = bench.log.read_text()
    beside = {
        "copy.bak": text,
        "clean.jsonl": text.replace('"seed": 1', '"seed": 2').replace("fail", "pass"),
        "history.jsonl": text.replace('"seed": 1', '"seed": 3').replace('"2.0"', '"1.0"'),
        "notes.txt": "fail",
        "broken.jsonl": '{"assure_log": 1',
    }
    for name, content in beside.items():
        (bench.folder / "runs" / name).write_text(content)
    assert assure("check", "case.yaml").stderr == ""
    (bench.folder / "runs/history.jsonl").write_text(text.replace('"2.0"', '"1.0"'))
    assert "it spends seed 1" in assure("check", "case.yaml").stderr
