from contextlib import suppress

import psutil
import pytest

from tests.support import UNIFORM_PRIOR, refusal, results


@pytest.mark.parametrize(
    ("action", "reason"),
    [
        ("os._exit(3)", "crashed"),
        ("sys.exit(0)", "ended without a reply"),
        ("print('pass', end=''); os.abort()", "crashed"),
        ("os.fork() and os._exit(1); os.setsid(); os.close(2); sys.stdin.read(); os._exit(0)", "crashed"),
        ("time.sleep(600)", "no reply within 1.5 seconds"),
        ("print('maybe')", "unreadable reply 'maybe'"),
        ("print()", "unreadable"),
        ("print('skip')", "unreadable"),
        ("print('true')", "unreadable"),
        ("os.write(1, b'\\xff\\xfe\\n')", "unreadable"),
        ("print('pass' + ' ' * 3_000_000)", "unreadable"),
        ("""print('{"outcome": "fail", "outcome": "pass"}')""", "unreadable"),
        ("""print('{"outcome": "pass", "id": 2}')""", "unreadable"),
        ("""print('{"outcome": "pass", "failed_at": 1}')""", "unreadable"),
        ("print('{\"a\":' * 100000)", "unreadable"),
        ("os.write(1, b'pass\\npass\\n')", "more replies"),
        ("""print('{"outcome": "FAIL", "message": "late trip"}')""", "late trip"),
    ],
)
def test_whatever_is_not_a_clear_pass_fails_that_demand_alone(bench, action, reason):
    bench.case(**UNIFORM_PRIOR)
    bench.run("--max", 6, "--timeout", 1.5 if "sleep" in action else 60, special={3: action})
    assert [record["outcome"] for record in bench.records()] == ["pass"] * 3 + ["fail"] + ["pass"] * 2
    assert reason in bench.records()[3]["reason"]
    assert bench.asked() == list(range(6))


@pytest.mark.parametrize("reply", [b"PASS\r\n", b"\xef\xbb\xbf pass \n", b'{"id": 0, "outcome": "pass", "ms": 3}\n'])
def test_passes_as_harnesses_write_them(bench, reply):
    assert bench.run("--max", 1, special={0: f"os.write(1, {reply!r})"})["failures"] == 0


def test_replies_out_of_step_cannot_hide_the_last_failure(bench):
    found = bench.run("--max", 3, special={2: "print('pass'); sys.stdin.read(); print('fail')"})
    assert (found["demands"], found["failures"]) == (3, 1)


def test_a_fault_of_the_harness_comes_with_its_remedy(bench):
    bench.run(special={0: "import absent"})
    assert "list `seed 1 demand 0` under false_alarms" in bench.done.stderr


def test_a_harness_that_ends_badly_is_pointed_out(bench):
    bench.run("--max", 1, special={0: "print('pass'); sys.stdin.read(); sys.exit(7)"})
    assert "ended with status 7" in bench.done.stderr
    bench.run("--max", 2)
    found = results("case.yaml")
    error = {"file": "runs/a.jsonl", "seed": 1, "after_demand": 0, "status": 7}
    assert (found["evidence"]["demands"], found["evidence"]["campaigns"][0]["harness_errors"]) == (2, [error])
    assert [each["severity"] for each in found["findings"] if each["code"] == "harness-error"] == ["warning"]


def test_a_time_out_ends_the_children_of_the_harness(bench):
    child = "import subprocess; print(subprocess.Popen([sys.executable, '-S', '-c', 'import time; time.sleep(60)']).pid"
    bench.run("--timeout", 1.5, special={0: child + ", file=open('child', 'w'), flush=True); time.sleep(60)"})
    with suppress(psutil.NoSuchProcess):
        assert psutil.Process(int((bench.folder / "child").read_text())).status() == psutil.STATUS_ZOMBIE


def test_a_command_that_cannot_start_is_no_failure_of_the_software(bench):
    assert "cannot be run" in refusal("run", "case.yaml", "--seed", 1, "--log", "runs/a.jsonl", "--", "./absent")
    assert not bench.log.exists()


def test_the_place_of_a_failure_reaches_the_results(bench):
    bench.run(special={50: """print('{"outcome": "fail", "failed_at": 1}')"""})
    first = results("case.yaml")["profile"]["conformance"]["survival"][0]
    assert (first["events"], first["demands"], first["failures"]) == (1, 51, 1)
