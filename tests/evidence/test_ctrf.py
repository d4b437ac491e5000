import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.common import streams
from assure.evidence.readers import json_stream
from tests.evidence.campaigns import count, refused

PASSED, FAILED, NO_DEMAND = (1, 0, 0), (1, 1, 0), (0, 0, 1)


def report(*tests, indent=1, **summary):
    tests = [{"name": "a", "status": "passed", "duration": 12.5} | test for test in tests]
    results = {"tool": {"name": "rig"}, "summary": summary, "tests": tests}
    return json.dumps({"reportFormat": "CTRF", "results": results, "size": 123456}, indent=indent)


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ({"flaky": False, "retries": 0, "rawStatus": "passed", "steps": []}, PASSED),
        ({"status": " passed "}, PASSED),
        ({"status": "failed"}, FAILED),
        ({"flaky": True}, FAILED),
        ({"retries": 1}, FAILED),
        ({"retryAttempts": [{"status": "failed"}]}, FAILED),
        ({"steps": [{"status": "failed"}]}, FAILED),
        ({"rawStatus": "failed"}, FAILED),
        ({"tags": ["xfail"]}, FAILED),
        ({"extra": {"annotations": [{"type": "slow"}, {"type": "fail", "description": "stuck"}]}}, FAILED),
        ({"extra": {"annotations": [{"type": "issue", "description": "fail"}, "x"]}}, PASSED),
        ({"extra": ["fail"]}, PASSED),
        ({"status": "skipped", "extra": {"annotations": [{"type": "fail"}, {"type": "skip"}]}}, NO_DEMAND),
        ({"status": "other", "rawStatus": "timedOut"}, FAILED),
        ({"status": "other", "trace": "Error: stuck"}, FAILED),
        ({"status": "skipped", "rawStatus": "xfailed"}, FAILED),
        ({"status": "skipped", "message": "Test failed, and is quarantined"}, FAILED),
        ({"status": "skipped", "message": "No rig"}, NO_DEMAND),
        ({"status": "pending"}, NO_DEMAND),
        ({"status": "other", "rawStatus": "todo"}, NO_DEMAND),
    ],
)
def test_one_test(tmp_path, test, expected):
    assert count(tmp_path, "r.json", report(test)) == expected


def test_names_are_told_apart_by_suite_or_file(tmp_path):
    tests = [{"suite": ["v", "hot"]}, {"suite": "v > hot"}, {"suite": "v"}, {"filePath": "p.js"}]
    assert count(tmp_path, "r.json", report(*tests)) == (3, 0, 0)


def test_the_summary_limits_the_passes(tmp_path):
    assert count(tmp_path, "r.json", report({}, {"name": "b"}, tests=2, passed=1)) == (1, 0, 1)
    assert count(tmp_path, "r.json", report(tests=0)) == (0, 0, 0)


def test_an_early_report_has_no_mark(tmp_path):
    assert count(tmp_path, "r.json", '{"results": {"tests": [{"name": "a", "status": "failed"}]}}') == FAILED


def test_json_lines_with_results_are_not_ctrf(tmp_path):
    assert count(tmp_path, "r.json", '{"outcome": "fail", "results": {"summary": "stuck"}}\n') == FAILED


@given(block=st.integers(30, 90), indent=st.sampled_from([None, 2]), cut=st.floats(0.1, 0.99))
def test_across_block_edges_and_cut_off(tmp_path, monkeypatch, block, indent, cut):
    monkeypatch.setattr(streams, "BLOCK", block)
    text = report({"name": 'é "x" \\', "flaky": False}, {"status": "failed", "line": None}, indent=indent, failed=1)
    assert count(tmp_path, "r.json", text) == (2, 1, 0)
    assert "cut off" in refused(count, tmp_path, "r.json", text[: int(len(text) * cut)])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (report({"status": "amber"}), "r.json:9: the status 'amber' is not known"),
        (report({"status": None}), "has no status"),
        (report({}, failed=1), "the header counts 1 failures"),
        (report({}, flaky=1), "the header counts 1 failures"),
        (report({}, passed="all"), "the summary's passed is not a count"),
        (report(tests=3), "announces 3 tests and holds none"),
        (report(), "holds no test"),
        (report({}).replace('"status"', '"status": "failed", "status"'), "a key is repeated"),
        (report({}).replace("12.5", "12,5"), "malformed"),
        ('{"reportFormat": "CTRF"}', "holds no `results`"),
    ],
)
def test_refusals(tmp_path, content, words):
    assert words in refused(count, tmp_path, "r.json", content)


def test_the_limit_on_one_value(tmp_path, monkeypatch):
    monkeypatch.setattr(json_stream, "MOST_VALUE", 1 << 20)
    assert count(tmp_path, "r.json", report(*({"name": n, "trace": "x" * 500_000} for n in range(1, 5)))) == (4, 0, 0)
    assert "limit of 1 MiB" in refused(count, tmp_path, "r.json", report({"trace": "x" * 1_500_000}))


def test_the_limit_on_one_value_is_exact(tmp_path, monkeypatch):
    def with_test_of(size):
        return '{"results": {"tests": [' + '{"status": "passed", "name": "'.ljust(size - 2, "x") + '"}]}}'

    monkeypatch.setattr(json_stream, "MOST_VALUE", 1 << 20)
    assert count(tmp_path, "r.json", with_test_of(1 << 20)) == PASSED
    assert "limit of 1 MiB" in refused(count, tmp_path, "r.json", with_test_of((1 << 20) + 1))
