"""Random tables and conditions, against a plain second implementation of the rules."""

import random
from fractions import Fraction

import pytest

from assure.common import streams
from assure.common.errors import InputError
from tests.evidence.campaigns import ledger
from tests.evidence.tables import WRITERS

NUMBERS = ["0", "0.0", "1", "-1", "0.1", "0.10", "0.3", "0.30000000000000001", "0.29999999999999999", "3e-1", "400"]
WORDS = ["go", "GO", "stop", "a,b", 'a "b"']
HEADER = ["id", "kind", "x", "y", "result"]


def number(text):
    return Fraction(text) if text in NUMBERS else None


def same(first, second):
    return number(first) == number(second) if number(first) is not None else first.lower() == second.lower()


def holds(condition, row, column):
    """True, False, or None if the row does not show which."""
    cell = row[column]
    if "empty" in condition:
        return cell == ""
    if cell in ("", "NaN"):
        return None
    if isinstance(condition, list):
        return any(same(cell, value) for value in condition)
    if "not" in condition:
        return not any(same(cell, value) for value in condition["not"])
    if "same_as" in condition:
        other = row[condition["same_as"]]
        return None if other in ("", "NaN") else same(cell, other)
    if number(cell) is None:
        return None
    return Fraction(condition.get("at_least", -999)) <= number(cell) <= Fraction(condition.get("at_most", 999))


def all_hold(conditions, row):
    answers = [holds(condition, row, column) for column, condition in conditions.items()]
    return False if False in answers else None if None in answers else True


def by_the_rules(row, pass_if, only):
    kept, passes, result = all_hold(only, row), all_hold(pass_if, row), row.get("result", "pass")
    fails = result == "fail" or (result == "pass" and passes is False)
    if kept:
        return "skipped" if result == "skip" else "failed" if fails else "passed" if passes else "refused"
    if kept is None and fails:
        return "refused"
    return "excused" if result == "fail" else "would not pass" if result == "pass" and not passes else "left out"


def condition_at_random(draw, other):
    low, high = sorted(draw.sample(NUMBERS, 2), key=Fraction)
    ranges = [{"at_least": low}, {"at_most": high}, {"at_least": low, "at_most": high}]
    values = [*draw.sample(NUMBERS, 3), draw.choice(WORDS)]
    return draw.choice([*ranges, values, {"not": values}, {"empty": True}, {"same_as": other}])


def table_at_random(draw):
    header = HEADER[: draw.choice([4, 5])]
    cells = [*NUMBERS, *NUMBERS, *WORDS, "", "NaN"]
    choices = {
        "kind": ["run", "RUN", "run", "idle", ""],
        "x": cells,
        "y": cells,
        "result": ["pass"] * 4 + ["fail", "skip"],
    }
    return header, [{"id": f"T{at}"} | {key: draw.choice(choices[key]) for key in header[1:]} for at in range(80)]


@pytest.mark.parametrize("seed", range(60))
def test_the_counts_follow_the_rules(tmp_path, monkeypatch, seed):
    draw = random.Random(seed)
    name = draw.choice(list(WRITERS))
    # Small blocks put the rows of one file through the quick paths and the slow ones.
    monkeypatch.setattr(streams, "BLOCK", draw.choice([200, 1 << 16]))
    pass_if = {column: condition_at_random(draw, other) for column, other in draw.sample(["xy", "yx"], seed % 2 + 1)}
    only = draw.choice([{}, {"kind": ["run"]}, {"kind": {"not": ["idle"]}}])
    header, rows = table_at_random(draw)
    verdicts = [by_the_rules(row, pass_if, only) for row in rows]

    def campaign_of(chosen):
        content = WRITERS[name]([header, *(list(row.values()) for row in chosen)])
        keys = {"pass_if": pass_if} | ({"only": only, "justification": "The rig was idle."} if only else {})
        whole = ledger(tmp_path, {name: content}, **keys)
        return whole | whole["campaigns"][0]

    sound = [row for row, verdict in zip(rows, verdicts, strict=True) if verdict != "refused"]
    campaign, expected = campaign_of(sound), verdicts.count
    assert campaign["demands"] == expected("passed") + expected("failed")
    assert (campaign["failures"], campaign["skipped"]) == (expected("failed"), expected("skipped"))
    assert campaign["left_out"] == expected("excused") + expected("would not pass") + expected("left out")
    assert campaign["reading"]["failures_left_out"] == expected("excused")
    assert campaign["reading"]["left_out_not_passing"] == expected("would not pass")
    for row in [row for row in rows if row not in sound][:3]:
        with pytest.raises(InputError, match=f"row {len(sound) + 1 + (name != 'r.jsonl')},"):
            campaign_of([*sound, row])
