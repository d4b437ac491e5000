"""A looser `pass_if` is weaker, and any other change to how the files are read needs a person."""

from fractions import Fraction
from itertools import product

import pytest

from assure.case.conditions import read_condition
from assure.diff.rules.conditions import pass_if_changes
from tests.diff.helpers import cautions, compared, messages, write
from tests.support import PLAN, counts

TABLE = "test,kind,result,ms\nt1,demand,pass,300\nt2,demand,pass,350\nt3,warm-up,pass,320\n"
LIMIT = {"ms": {"at_most": 400}}


def change(folder, before, after, table=TABLE, new_table=None, oracles=({}, {})):
    paths = []
    for side, campaign, text, oracle in zip("ab", (before, after), (table, new_table or table), oracles, strict=True):
        write(folder / side, "a.csv", text)
        write(folder / side, "status", "0\n")
        campaigns = [{"id": "rig", "version": "2.0", "files": ["a.csv"], **campaign}]
        case = PLAN | {"oracle": {"hidden_failure": 0, **oracle}, "campaigns": campaigns}
        paths.append(write(folder / side, "case.yaml", case))
    return compared(*paths)


def test_a_raised_limit_is_weaker_though_no_record_changes_its_outcome(tmp_path):
    found = change(tmp_path, {"pass_if": LIMIT}, {"pass_if": {"ms": {"at_most": 4000}}})
    assert found["codes"] == {"pass-if-loosened"}
    assert "“ms is at most 400” became “ms is at most 4000”" in messages(found)


def test_a_removed_test_is_weaker(tmp_path):
    assert change(tmp_path, {"pass_if": LIMIT}, {})["codes"] == {"pass-if-loosened"}
    assert change(tmp_path, {}, {}, oracles=({"pass_if": LIMIT}, {}))["codes"] == {"pass-if-loosened"}


def test_a_test_may_move_to_the_oracle_but_not_leave_it(tmp_path):
    assert change(tmp_path, {"pass_if": LIMIT}, {}, oracles=({}, {"pass_if": LIMIT}))["outcome"] == "changed"
    assert change(tmp_path, {}, {"pass_if": LIMIT}, oracles=({"pass_if": LIMIT}, {}))["outcome"] == "weaker"


def test_the_order_of_the_columns_is_no_change(tmp_path):
    kinds = {"kind": {"not": "lost"}}
    assert change(tmp_path, {"pass_if": LIMIT | kinds}, {"pass_if": kinds | LIMIT})["outcome"] == "same"


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({"pass_if": LIMIT}, {"pass_if": {"ms": {"at_most": 380}}}, "ms is at most 380"),
        ({}, {"pass_if": LIMIT}, "pass_if was added"),
        ({}, {"only": {"kind": "demand"}}, "kind is 'demand'"),
        ({}, {"columns": {"ignore": ["ms"]}}, "columns"),
        ({}, {"one_demand_per": "file"}, "one_demand_per"),
        ({"exit_status_files": ["status"]}, {}, "exit_status_files"),
    ],
)
def test_any_other_change_to_the_reading_is_a_caution(tmp_path, before, after, words):
    found = change(tmp_path, before, after)
    assert found["outcome"] == "changed"
    assert words in cautions(found)


def test_rows_that_come_to_count_are_weaker(tmp_path):
    assert change(tmp_path, {"only": {"kind": "demand"}}, {})["codes"] == {"evidence-reclassified"}


def test_a_failure_that_is_left_out_is_weaker_whether_the_case_or_the_file_changed(tmp_path):
    leaving_out = {"only": {"kind": "demand"}, "justification": "The rig is cold."}
    failed = TABLE + "t4,warm-up,fail,900\n"
    assert {"failure-left-out", "failure-vanished"} <= change(tmp_path, {}, leaving_out, failed)["codes"]
    assert change(tmp_path, leaving_out, leaving_out, TABLE, failed)["codes"] == {"failure-left-out"}


# Each test, with a plain statement of what passes it. None is a blank value.
TESTS = [
    ("1", lambda value: value == 1),
    (["1.0", "3"], lambda value: value in (1, 3)),
    (["OK", "1"], lambda value: value in ("ok", 1)),
    ("ok", lambda value: value == "ok"),
    ({"not": "3"}, lambda value: value not in (3, None)),
    ({"not": ["3.0", "BAD"]}, lambda value: value not in (3, "bad", None)),
    ({"at_most": "1"}, lambda value: isinstance(value, Fraction) and value <= 1),
    ({"at_most": "3"}, lambda value: isinstance(value, Fraction) and value <= 3),
    ({"at_least": "1"}, lambda value: isinstance(value, Fraction) and value >= 1),
    ({"at_least": "0", "at_most": "3"}, lambda value: isinstance(value, Fraction) and 0 <= value <= 3),
    ({"at_most": "3", "not": "3"}, lambda value: isinstance(value, Fraction) and value < 3),
    ({"same_as": "two"}, lambda value: value == 2),
    ({"same_as": "four"}, lambda value: value == 4),
    ({"empty": "true"}, lambda value: value is None),
    ({"absent": "true"}, lambda value: value is None),
]
VALUES = [*map(Fraction, range(-1, 6)), "ok", "bad", "other", None]


def is_called_weaker(before, after):
    changes = pass_if_changes("evidence", "It", {"x": read_condition(before)}, {"x": read_condition(after)})
    return any(each.weakening for each in changes)


def test_whatever_lets_a_further_value_pass_is_called_weaker():
    for (before, passed), (after, passes) in product(TESTS, TESTS):
        if any(passes(value) and not passed(value) for value in VALUES):
            assert is_called_weaker(before, after), (before, after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        *[(test, test) for test, _ in TESTS],
        (["1.0", "3"], "1"),
        (["OK", "1"], "ok"),
        ({"not": "3"}, {"not": ["3.0", "BAD"]}),
        ({"not": "3"}, "ok"),
        ({"at_most": "3"}, ["1.0", "3"]),
        ({"at_most": "3"}, {"at_least": "0", "at_most": "3"}),
        ({"absent": "true"}, {"empty": "true"}),
    ],
)
def test_a_test_that_is_as_strict_is_not(before, after):
    assert not is_called_weaker(before, after)


def defined(failure, **sections):
    return PLAN | {"requirement": PLAN["requirement"] | {"failure": failure}} | sections


def test_a_move_to_format_1_is_weaker(tmp_path):
    one, two = (write(tmp_path, f"{number}.yaml", defined("No trip.", assure=number)) for number in (1, 2))
    assert compared(two, one)["codes"] == {"older-format"}
    assert compared(one, two)["outcome"] == "changed"


@pytest.mark.parametrize(("campaigns", "codes"), [([], set()), (counts(900, 0), {"failure-redefined"})])
def test_another_definition_of_a_failure_is_weaker_once_tests_count(tmp_path, campaigns, codes):
    paths = [write(tmp_path, f"{ms}.yaml", defined(f"Later than {ms} ms.", campaigns=campaigns)) for ms in (400, 4000)]
    found = compared(*paths)
    assert found["codes"] == codes
    assert codes or "4000 ms" in cautions(found)
