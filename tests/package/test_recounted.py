"""`verify` explains a package of 0.2.0 whose evidence files are now counted differently."""

import json

import pytest

import assure as api
from assure.package.corrections import reasons_for
from assure.package.figures import Difference
from tests.evidence.campaigns import case, suite, write
from tests.support import write_case

LOAD = {"columns": {"count": "Requests", "failures": "Failures"}, "repeats": "independent"}
ENDPOINT = "Name,Requests,Failures\n/trip,12,0\n"
TESTS = [{"name": "stops", "status": "passed", "testId": each} for each in "ab"]
CTRF = json.dumps({"reportFormat": "CTRF", "results": {"tests": TESTS}})


@pytest.mark.parametrize(
    ("name", "content", "settings", "place", "packaged", "right", "words"),
    [
        ("r.csv", ENDPOINT + "Aggregated,12,0\n", LOAD, "run.size", 24, 12, "Aggregated"),
        ("r.csv", ENDPOINT, LOAD, "run.size", 24, 12, None),
        ("r.xml", suite(case("initTestCase"), case("opens")), {}, "run.size", 2, 1, "set-up or teardown"),
        ("r.json", CTRF, {}, "repeats.size", 1, 0, "testId"),
        ("r.json", CTRF, {}, "repeats.size", 0, 1, None),
        ("r.xml", suite(case("opens")), {}, "repeats.size", 1, 0, None),
    ],
    ids=["a total", "no total", "a set-up", "test ids", "more repeats", "not CTRF"],
)
def test_the_reason_is_given_only_where_the_files_give_occasion(
    tmp_path, name, content, settings, place, packaged, right, words
):
    write(tmp_path, {name: content})
    assessment = api.assess(write_case(tmp_path, campaigns=[{"id": "rig", "files": [name], **settings}]))
    differences = [Difference(f"evidence.campaigns[0].{place}", packaged, right)]
    assert [words in reason for reason in reasons_for(differences, assessment, (0, 2, 0))] == ([True] if words else [])
    assert not reasons_for(differences, assessment, (0, 3, 0))
