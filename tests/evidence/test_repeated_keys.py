"""A key of JSON is the same key however it is escaped."""

import pytest

from tests.evidence.campaigns import count, refused, run_log


@pytest.mark.parametrize("comment", ["", "# read line by line\n"])
@pytest.mark.parametrize(
    ("lines", "key"),
    [
        (r'{"result": "fail", "r\u0065sult": "pass"}', "result"),
        (r'{"resu\u006Ct": "fail", "result": "pass"}', "result"),
        (r'{"pass/fail": "fail", "pass\/fail": "pass"}', "pass/fail"),
        (r'{"result": "fail", "result": "pass"}' + "\n" + r'{"r\u0065sult": "pass"}', "result"),
        (r'{"result": "pass", "flaky": true, "flaky": false}', "flaky"),
        (r'{"result": "pass", "flaky": true, "fl\u0061ky": false}', "flaky"),
    ],
)
def test_json_lines(tmp_path, comment, lines, key):
    assert f"the key '{key}' stands twice" in refused(count, tmp_path, "r.jsonl", f"{comment}{lines}\n")


def test_an_escape_alone_is_no_repeat(tmp_path):
    assert count(tmp_path, "r.jsonl", r'{"r\u0065sult": "fail", "note": "caf\u00e9"}') == (1, 1, 0)


def test_ctrf(tmp_path):
    for results in (r'"tests": [{"status": "failed", "st\u0061tus": "passed"}]', r'"tests": [], "t\u0065sts": []'):
        text = f'{{"reportFormat": "CTRF", "results": {{{results}}}}}'
        assert "a key is repeated" in refused(count, tmp_path, "r.json", text)


def test_a_run_log(tmp_path):
    text = run_log(1, "2.0", []) + r'{"id": 0, "outcome": "fail", "outc\u006fme": "pass"}' + "\n"
    assert "r.jsonl:2: " in refused(count, tmp_path, "r.jsonl", text)
