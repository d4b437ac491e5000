"""A user who pastes the first setting of a guard's message into the campaign gets the right count."""

import json
import re

import pytest
from ruamel.yaml import YAML

from tests.evidence.campaigns import case, count, evidence, refused, suite, totals, write

PHASES = [
    {"outcome": "PASS", "phases": [{"outcome": "PASS"}, {"outcome": "SKIP"}]},
    {"outcome": "PASS", "phases": [{"outcome": "FAIL"}, {"outcome": "PASS"}]},
]
METERS = {"hourly": True, "columns": {"exposure": "Cum hours", "failures": "Cum failures"}}


def following(message, settings):
    """Return the campaign's settings with the first that the message gives."""
    [(key, value)] = YAML(typ="safe").load(re.search(r"`(\w+: [^`]+)`", message)[1]).items()
    if "take `failures` out of `columns`" in message:
        return {key: value}
    return settings | {key: settings.get(key, {}) | value if isinstance(value, dict) else value}


@pytest.mark.parametrize(
    ("content", "settings", "expected"),
    [
        ("Hours,Status,# Units\n100,Failed,9\n2500,Passed,2\n", {"hourly": True}, (5900, 9, 0)),
        ("Hours,Lost,Qty\n100,2,9\n", {"hourly": True, "columns": {"failures": "Lost"}}, (900, 2, 0)),
        ("Hours,Status,Units failed\n100,Failed,3\n200,Passed,0\n", {"hourly": True}, (300, 3, 0)),
        ("Month,Cum hours,Cum failures\n1,700,1\n2,1400,1\n3,2100,2\n", METERS, (2100, 2, 0)),
        ("Test Key,Day,Status\nV-1,1,pass\nV-1,2,pass\n", {}, (1, 0, 0)),
        ("test,result,exit_code\na,pass,0\nb,pass,139\nc,skip,77\n", {}, (2, 1, 1)),
        ("test,result,signal\na,pass,\nb,pass,SIGSEGV\n", {}, (2, 1, 0)),
        ("Seq,Exitval,Signal\n1,0,0\n2,0,11\n3,1,0\n", {"columns": {"failures": "Exitval"}}, (3, 2, 0)),
        ("".join(json.dumps(record) + "\n" for record in PHASES), {}, (2, 1, 0)),
        (json.dumps({"units": PHASES}), {"records": "units"}, (2, 1, 0)),
        (
            '<log><run result="pass"><step result="fail"/></run><run result="pass"><step result="ok"/></run></log>',
            {"records": "run", "columns": {"outcome": "@result"}},
            (2, 1, 0),
        ),
    ],
    ids=[
        "units",
        "with failures",
        "failed units",
        "meters",
        "names",
        "exit code",
        "signal",
        "job log",
        "phases",
        "JSON",
        "XML",
    ],
)
def test_the_setting_in_the_message_gives_the_right_count(tmp_path, content, settings, expected):
    message = refused(count, tmp_path, "results", content, **settings)
    assert count(tmp_path, "results", content, **following(message, settings)) == expected


def test_the_remedy_for_unity_keeps_a_crash(tmp_path):
    assert "`exit_status_files`" in refused(count, tmp_path, "out.txt", "t.c:22:test_opens:PASS\n")
    write(tmp_path, {"report.xml": suite(case("test_opens"), tests=1, failures=0), "status": "139\n"})
    campaign = {"id": "rig", "files": ["report.xml"], "exit_status_files": ["status"]}
    assert totals(evidence(tmp_path, [campaign]).ledger) == (2, 1, 0)
