"""One test, one demand."""

import random

import pytest

from tests.evidence.campaigns import (
    HOURLY,
    campaigns_of,
    count,
    gathered,
    ledger,
    named,
    passes,
    refused,
    run_log,
    table,
    totals,
)
from tests.support import findings, results, write_case

FIRST, SECOND = table(*passes(named(40))), table(*passes(named(40, 10)))


def test_a_name_counts_in_the_first_campaign_that_has_it(tmp_path):
    found = gathered(tmp_path, {"content": FIRST}, {"content": SECOND}).ledger
    assert totals(found) == (50, 0, 0)
    assert [entry["counted"]["size"] for entry in found["campaigns"]] == [40, 10]
    assert [entry["counted_elsewhere"] for entry in found["campaigns"]] == [0, 30]


@pytest.mark.parametrize("exempt", [0, 1])
def test_independent_draws_neither_give_nor_take_a_name(tmp_path, exempt):
    settings = [{"content": FIRST}, {"content": SECOND}]
    settings[exempt]["repeats"] = "independent"
    assert gathered(tmp_path, *settings).size == 80


def test_serial_numbers_are_merged_only_within_a_campaign(tmp_path):
    first, second = table(*passes([1, 2, 2, "T1"])), table(*passes([1, 2, 3, "T1"]))
    assert gathered(tmp_path, {"content": first}, {"content": second}).size == 6


def test_exposure_is_not_merged_between_campaigns(tmp_path):
    days = [{"content": table(f"car A,pass,{hours}", header="test,result,hours")} for hours in (5, 7)]
    assert gathered(tmp_path, *days, requirement=HOURLY).size == 12


@pytest.mark.parametrize("outcomes", [("pass", "fail"), ("fail", "pass"), ("fail", "fail")])
def test_a_test_failed_if_it_did_in_any_campaign(tmp_path, outcomes):
    first, second = table(f"T1,{outcomes[0]}", "T2,pass"), table(f"T1,{outcomes[1]}", "T3,pass")
    found = gathered(tmp_path, {"content": first}, {"content": second})
    assert totals(found.ledger) == (3, 1, 0)
    assert found.stretches == ((2, 1), (1, 0))


def test_a_false_alarm_in_one_campaign_excuses_nothing_in_another(tmp_path):
    excused = {"content": table("T1,fail"), "false_alarms": [{"test": "T1"}]}
    assert totals(gathered(tmp_path, excused, {"content": table("T1,fail", "T2,pass")}).ledger) == (2, 1, 0)


def test_only_the_failures_of_a_directed_campaign_take_a_name(tmp_path):
    directed = {"content": table("T1,fail", "T2,pass"), "selection": "directed"}
    assert totals(gathered(tmp_path, directed, {"content": FIRST}).ledger) == (40, 1, 0)


def test_a_named_total_cannot_lose_its_failures_to_the_rule(tmp_path):
    rows = table("lot A,500,7", "lot B,400,2", header="name,runs,events")
    columns = {"count": "runs", "failures": "events"}
    assert "r.csv:2: 'lot A' has 7 failures in 500 demands" in refused(count, tmp_path, "r.csv", rows, columns=columns)
    assert count(tmp_path, "r.csv", rows, columns=columns, repeats="independent") == (900, 9, 0)


def growing(rows, serial=False):
    header = "id,time,result" if serial else "time,result"
    return table(*(f"{row}," * serial + f"{1000 + row},pass" for row in range(rows)), header=header)


@pytest.mark.parametrize("sizes", [(25, 40), (40, 25)])
def test_a_growing_log_exported_twice_is_refused(tmp_path, sizes):
    message = refused(ledger, tmp_path, {f"{size}.csv": growing(size) for size in sizes})
    assert "every record of 25.csv stands again at the start of 40.csv" in message
    assert "at the start of" in refused(gathered, tmp_path, *({"content": growing(size)} for size in sizes))


def test_one_glob_may_reach_both_exports(tmp_path):
    assert "at the start of" in refused(ledger, tmp_path, {"a.csv": growing(3), "b.csv": growing(4)}, files=["*.csv"])


def test_serial_numbers_do_not_hide_a_second_export(tmp_path):
    exports = [growing(size, serial=True) for size in (25, 40)]
    assert "at the start of" in refused(gathered, tmp_path, *({"content": export} for export in exports))
    assert totals(ledger(tmp_path, dict(zip(["a.csv", "b.csv"], exports, strict=True)))) == (40, 0, 0)


def test_tables_that_are_no_second_export_add_up(tmp_path):
    bare = {f"{size}.csv": table(*["pass"] * size, header="result") for size in (25, 40)}
    assert totals(ledger(tmp_path, bare)) == (65, 0, 0)
    assert totals(ledger(tmp_path, {"a.csv": growing(25).replace("1012", "7"), "b.csv": growing(40)})) == (65, 0, 0)
    assert gathered(tmp_path, {"content": growing(25), "version": "1.0"}, {"content": growing(40)}).size == 40


def test_expect_counts_every_record(tmp_path):
    rows = table("a,pass,2.0", "a,pass,2.0", "b,skip,2.0", "c,fail,1.0", header="test,result,build")
    stated = {"columns": {"version": "build"}}
    assert count(tmp_path, "r.csv", rows, expect=4, **stated) == (1, 0, 1)
    missing = refused(count, tmp_path, "r.csv", rows, expect=5, **stated)
    assert "expect: the files hold 4 records, not 5. One that is missing may have failed" in missing
    assert "4 records, not 3" in refused(count, tmp_path, "r.csv", rows, expect=3, **stated)


@pytest.mark.parametrize(("skipped", "is_noted"), [(1, False), (2, True)])
def test_more_than_a_tenth_skipped_is_a_note(tmp_path, skipped, is_noted):
    rows = table(*passes(named(10 - skipped)), *(f"S{number},skip" for number in range(skipped)))
    raised = results(write_case(tmp_path, campaigns=campaigns_of(tmp_path, {"content": rows})))["findings"]
    assert [each["severity"] for each in raised if each["code"] == "many-skipped"] == ["note"] * is_noted


def test_a_placeholder_justifies_no_directed_failure(tmp_path):
    campaign = {"demands": 5, "failures": 1, "selection": "directed", "justification": "TODO"}
    assert totals(gathered(tmp_path, campaign).ledger) == (1, 1, 0)


def test_only_a_run_log_vouches_for_an_order(tmp_path):
    log, rows = run_log(1, "2.0", range(10), failed=[3, 4]), table("a,pass", "b,pass", "c,fail")
    found = gathered(tmp_path, {"demands": 7, "failures": 1}, {"content": log}, {"content": rows})
    assert found.stretches == ((7, 1), (3, 0), (1, 1), (1, 1), (5, 0), (3, 1))
    assert gathered(tmp_path, {"content": log + run_log(2, "2.0", range(5))}).stretches == ((15, 2),)
    assert gathered(tmp_path, {"content": run_log(1, "2.0", [0, 1, 5], failed=[5])}).stretches == ((3, 1),)


def test_a_profile_that_no_record_can_test_is_a_note(tmp_path):
    (tmp_path / "use.yaml").write_text("assure: 1\nstart: {a: 1}\n")
    campaigns = campaigns_of(tmp_path, {"content": FIRST})
    assert "`classes`" in findings(write_case(tmp_path, campaigns=campaigns, profile="use.yaml"))["profile-untested"]
    assert "profile-untested" not in findings(write_case(tmp_path, campaigns=campaigns))


def by_the_rules(campaigns):
    """Size, failures and passes set aside by class, worked out name by name from (version, repeats, rows)."""
    spent = {
        name
        for version, _, rows in campaigns
        if version != "2.0" and any(outcome == "fail" for _, _, outcome in rows)
        for name, _, _ in rows
        if not name.isdigit()
    }
    tests = {}
    for index, (version, repeats, rows) in enumerate(campaigns):
        for row, (name, kind, outcome) in enumerate(rows):
            if version == "2.0" and outcome != "skip":
                is_alone = repeats == "independent" or not name
                key = (index, row) if is_alone else (name, index) if name.isdigit() else name
                tests.setdefault(key, []).append((index, kind, outcome))
    found = {kind: {"size": 0, "failures": 0, "set_aside": 0} for kind in ("day", "fog")}
    for key, records in tests.items():
        failed_in = {kind for _, kind, outcome in records if outcome == "fail"}
        for kind in failed_in:
            found[kind]["size"] += 1
            found[kind]["failures"] += 1
        if not failed_in:
            found[min(records)[1]]["set_aside" if key in spent - {""} else "size"] += 1
    return found


@pytest.mark.parametrize("seed", range(40))
def test_random_campaigns_agree_with_the_rules_applied_name_by_name(tmp_path, seed):
    draw = random.Random(seed)
    names, outcomes = ["", *map(str, range(4)), *named(12)], ["pass"] * 12 + ["fail", "skip"]
    campaigns = [
        (
            draw.choice(["2.0", "2.0", "1.0"]),
            draw.choice(["once", "once", "independent"]),
            [(draw.choice(names), draw.choice(["day", "fog"]), draw.choice(outcomes)) for _ in range(12)],
        )
        for _ in range(4)
    ]
    settings = [
        {
            "version": version,
            "repeats": repeats,
            "columns": {"class": "kind"},
            "content": table(*map(",".join, rows), header="test,kind,result"),
        }
        for version, repeats, rows in campaigns
    ]
    found, expected = gathered(tmp_path, *settings, classes={"day": 0.5, "fog": 0.5}), by_the_rules(campaigns)
    assert found.classes == expected
    size, failures = (sum(each[key] for each in expected.values()) for key in ("size", "failures"))
    assert (found.size, found.ledger["failures"]) == (size, failures)
    assert [sum(piece[at] for piece in found.stretches) for at in (0, 1)] == [size, failures]
    for entry in (entry for entry in found.ledger["campaigns"] if entry["status"] == "counted"):
        assert entry["run"]["size"] - entry["repeats"]["size"] - entry["set_aside"] == entry["counted"]["size"]
        assert entry["run"]["failures"] - entry["repeats"]["failures"] == entry["counted"]["failures"]
