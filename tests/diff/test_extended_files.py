"""A file that grew, against another run that took its place."""

import json

import pytest

from tests.diff.helpers import compared, write
from tests.support import PLAN


def codes(folder, name, before, after):
    for side, content in [("old", before), ("new", after)]:
        write(folder / side, name, content)
        write(folder / side, "case.yaml", PLAN | {"campaigns": [{"id": "rig", "version": "2.0", "files": [name]}]})
    return compared(folder / "old/case.yaml", folder / "new/case.yaml")["codes"]


def junit(tests, time):
    cases = "".join(f'<testcase name="t{number}" time="{time}"/>' for number in range(tests))
    return f'<testsuite name="s" time="{tests * time}">{cases}</testsuite>'


def ctrf(tests, time):
    passes = [{"name": f"t{number}", "status": "passed", "duration": time} for number in range(tests)]
    return json.dumps({"results": {"tests": passes}})


@pytest.mark.parametrize(("name", "report"), [("r.xml", junit), ("r.json", ctrf)])
def test_a_rerun_with_one_more_test_is_no_extension(tmp_path, name, report):
    assert codes(tmp_path, name, report(500, 1), report(501, 1)) == set()
    assert codes(tmp_path, name, report(500, 1), report(501, 2)) == {"evidence-replaced"}


@pytest.mark.parametrize("last_row", ["# end of day {}", "Total,pass,{}"])
def test_comments_and_totals_may_change_as_a_table_grows(tmp_path, last_row):
    def table(*rows):
        return "\n".join(["test,result,time", *rows, last_row.format(len(rows))]) + "\n"

    assert codes(tmp_path, "r.csv", table("a,pass,7"), table("a,pass,7", "b,pass,9")) == set()
    assert codes(tmp_path, "r.csv", table("a,pass,7"), table("a,pass,8", "b,pass,9")) == {"evidence-replaced"}


def test_owning_up_to_one_failure_excuses_only_one_changed_record(tmp_path):
    before = "test,result\na,pass\nb,pass\nc,pass\n"
    one_failure = before.replace("a,pass", "a,fail")
    assert "evidence-replaced" not in codes(tmp_path, "r.csv", before, one_failure)
    assert "evidence-replaced" in codes(tmp_path, "r.csv", before, one_failure.replace("b,pass", "d,pass"))
