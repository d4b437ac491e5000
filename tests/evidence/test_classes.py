"""Counting by class."""

import pytest

from tests.evidence.campaigns import HOURLY, gathered, refused, run_log, table

CLASSES = {"Dry": 0.7, "wet": 0.2, "ice": 0.1}


def by_class(folder, *settings, **sections):
    found = gathered(folder, *settings, classes=CLASSES, **sections)
    return {name: (each["size"], each["failures"]) for name, each in found.classes.items()}


def rows(*lines, header="test,road,result", **settings):
    return {"content": table(*lines, header=header), "columns": {"class": "road"}} | settings


def test_counts_and_a_column_add_up_in_the_cases_spelling_and_order(tmp_path):
    typed = {"class": "WET", "demands": 10, "failures": 2, "false_alarms": [{"test": "x"}]}
    found = by_class(tmp_path, typed, rows("a,wet,pass", "b,dry,fail", "c, DRY ,pass", "d,,skip"))
    assert list(found.items()) == [("Dry", (2, 1)), ("wet", (11, 1)), ("ice", (0, 0))]


def test_counted_rows_and_exposure(tmp_path):
    summed = rows("dry,pass,90", "dry,fail,2", "ice,pass,5", header="road,result,n")
    summed["columns"] = {"class": "road", "count": "n"}
    assert by_class(tmp_path, summed) == {"Dry": (92, 2), "wet": (0, 0), "ice": (5, 0)}
    hours = rows("dry,pass,1.25", "wet,fail,0.5", "dry,pass,2", header="road,result,hours")
    directed = {"class": "ice", "selection": "directed", "exposure": 9, "failures": 1}
    assert by_class(tmp_path, hours, directed, requirement=HOURLY) == {"Dry": (3.25, 0), "wet": (0.5, 1), "ice": (0, 1)}


@pytest.mark.parametrize(
    ("campaign", "words"),
    [
        ({"demands": 5, "failures": 0}, "campaigns[0]: no class is stated"),
        ({"demands": 5, "failures": 1, "selection": "directed"}, "every failure that counts needs one"),
        (
            {"demands": 5, "failures": 0, "class": "dryy"},
            "class: the class 'dryy' is not in `classes`. Did you mean Dry?",
        ),
        ({"content": table("a,pass")}, "1.csv:2: no class is stated"),
        ({"content": run_log(1, "2.0", [0])}, "1.jsonl: no class is stated"),
        (rows("a,dry,pass", "b,snow,pass"), "1.csv:3: the class 'snow' is not in `classes`"),
        (rows("a,dry,pass", "b,,pass"), "1.csv:3: the class is empty"),
        (rows("a,snow,pass", "b,snow,fail", selection="directed"), "1.csv:3: the class 'snow'"),
    ],
)
def test_whatever_counts_needs_a_listed_class(tmp_path, campaign, words):
    assert words in refused(by_class, tmp_path, campaign)


def test_whatever_does_not_count_needs_none(tmp_path):
    uncounted = [
        {"demands": 5, "failures": 1, "version": "1.0"},
        {"demands": 5, "failures": 0, "selection": "directed"},
        {"demands": 5, "failures": 1, "selection": "directed", "justification": "It cannot arise."},
        rows("a,snow,fail", version="1.0"),
        rows("b,snow,pass", "c,ice,fail", selection="directed"),
    ]
    assert by_class(tmp_path, *uncounted) == {"Dry": (0, 0), "wet": (0, 0), "ice": (1, 1)}


@pytest.mark.parametrize("campaign", [{"demands": 5, "failures": 0, "class": "dry"}, rows("a,dry,pass")])
def test_a_class_is_not_pooled_for_want_of_shares(tmp_path, campaign):
    assert "the case has no `classes`" in refused(gathered, tmp_path, campaign)


def test_a_failure_stays_in_the_class_where_it_came(tmp_path):
    found = by_class(tmp_path, rows("a,dry,pass", "a,ice,fail", "b,wet,pass", "b,dry,pass", "c,dry,fail", "c,ice,fail"))
    assert found == {"Dry": (2, 1), "wet": (0, 0), "ice": (2, 2)}


@pytest.mark.parametrize("repeats", ["once", "independent"])
def test_a_false_alarm_is_taken_from_its_own_class_or_refused(tmp_path, repeats):
    campaign, alarm = rows("a,dry,fail", "b,ice,fail", "c,dry,fail", "c,ice,fail", repeats=repeats), {"test": "c"}
    found = by_class(tmp_path, campaign | {"false_alarms": [{"test": "a"}]})
    assert (found["Dry"], found["ice"]) == ((2, 1), (2, 2))
    assert "more than one class" in refused(by_class, tmp_path, campaign | {"false_alarms": [alarm]})
    found = by_class(tmp_path, campaign | {"false_alarms": [alarm, alarm]})
    assert (found["Dry"], found["ice"]) == ((2, 1), (1 if repeats == "once" else 2, 1))


def test_a_spent_seed_is_set_aside_in_its_class(tmp_path):
    logs = {"class": "wet", "content": run_log(1, "1.0", [0], failed=[0]) + run_log(1, "2.0", range(9), failed=[4])}
    assert gathered(tmp_path, logs, classes=CLASSES).classes["wet"] == {"size": 1, "failures": 1, "set_aside": 8}
