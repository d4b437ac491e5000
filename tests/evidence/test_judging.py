"""`pass_if` and `only`, in every kind of table."""

import json

import pytest

from tests.evidence.campaigns import count, gathered, ledger, refused, totals, workbook
from tests.evidence.tables import WRITERS, reader

LIMIT = {"pass_if": {"ms": {"at_most": 400}}}
DEMANDS = {"only": {"kind": "demand"}}
PASSES, FAILS = (1, 0, 0), (1, 1, 0)


@pytest.fixture(params=["r.csv", "r.xlsx", "r.jsonl"])
def name(request):
    return request.param


@pytest.fixture
def table(tmp_path, name):
    return reader(tmp_path, name)


def judged(folder, condition, cell, other="x", separator=","):
    rows = [["id", "v", "w"], ["a", cell, other]]
    text = WRITERS["r.csv"](rows, delimiter=separator)
    return count(folder, "r.csv", text, pass_if={"v": condition})


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize(
    ("condition", "passing", "failing", "unknown"),
    [
        (0, ["0", "0.0", "-0", "0e5", " 0 "], ["1", "1e-400", "killed"], ["", "NaN", "#N/A", "null"]),
        (["Done", 7], ["DONE", " done", "07", "Ｄｏｎｅ"], ["do ne", "7.1"], [" "]),
        ("A-1", ["a-1"], ["A_1", "A 1"], []),
        ({"not": ["ERROR", "abort"]}, ["fine", "none"], ["error", "\x1b[31mABORT\x1b[0m"], ["", "nan", "#DIV/0!"]),
        ({"not": 139}, ["0"], ["139.0"], ["SIGSEGV"]),
        ({"not": True}, ["False"], ["TRUE"], ["1", "WAHR"]),
        (
            {"at_most": 400},
            ["400", "399.99999999999999999999", "4e2", "-1", "1,5", "3%"],
            ["400.00000000000000000001", "1e999", "1,234.5"],
            ["", "nan", "inf", "-inf", "1_0", "12 ms", "1/2", "1,500", "500%"],
        ),
        ({"at_least": "0.1", "at_most": "0.3"}, ["0.1", "0.3"], ["0.30000000000000001", "0.09999999999999999999"], []),
        ({"at_least": 0}, ["0", "1e-999"], ["-1e-999"], ["Infinity"]),
        ({"at_least": 0, "not": 5}, ["4"], ["5", "-1"], ["x"]),
        ({"empty": True}, ["", "  "], ["0", "nan", "[]", "null"], []),
        ({"absent": True}, [""], ["boom"], []),
    ],
)
def test_each_test(tmp_path, condition, passing, failing, unknown):
    assert [judged(tmp_path, condition, cell) for cell in passing] == [PASSES] * len(passing)
    assert [judged(tmp_path, condition, cell) for cell in failing] == [FAILS] * len(failing)
    for cell in unknown:
        assert "r.csv:2: row 2, column 'v'" in refused(judged, tmp_path, condition, cell)


def test_same_as(tmp_path):
    same = {"same_as": "w"}
    assert judged(tmp_path, same, "Stop", "stop") == judged(tmp_path, same, "1", "1.0") == PASSES
    assert judged(tmp_path, same, "go", "stop") == judged(tmp_path, same, str(2**70), str(2**70 + 1)) == FAILS
    assert "column 'w'" in refused(judged, tmp_path, same, "go", "")
    for first, second in [("", ""), ("nan", "nan"), ("#N/A", "#N/A"), ("1,2", "1,20")]:
        assert "needs evidence" in refused(judged, tmp_path, same, first, second)


def test_a_mark_that_the_format_does_not_vouch_for_matters_only_if_it_changes_the_answer(tmp_path):
    limit = {"at_most": 400}
    for cell, expected in [("399,5", PASSES), ("400,01", FAILS), ("0,123", PASSES), ("401,500", FAILS)]:
        assert judged(tmp_path, limit, cell, separator=";") == expected
    for cell in ("1.500", "1,500"):
        assert "1.5 or 1500" in refused(judged, tmp_path, limit, cell, separator=";")
    assert judged(tmp_path, limit, "1.500") == PASSES
    assert count(tmp_path, "r.xlsx", workbook([["id", "ms"], ["a", 1.234]]), **LIMIT) == PASSES
    assert "ambiguous" in refused(count, tmp_path, "r.xlsx", workbook([["id", "ms"], ["a", "1.234"]]), **LIMIT)


def test_a_broken_test_needs_no_other_evidence(table):
    both = {"pass_if": {"ms": {"at_most": 400}, "code": 0}}
    assert table("id,ms,code|a,,139|b,1,0", **both) == (2, 1, 0)
    assert "needs evidence" in refused(table, "id,ms,code|a,,139|b,,0", **both)


def test_the_outcome_is_read_first(table):
    assert table("id,result,ms|a,pass,1|b,pass,500|c,fail,1|d,fail,|e,skip,500|f,skip,", **LIMIT) == (4, 3, 2)
    assert "unknown outcome" in refused(table, "id,result,ms|a,fine,1", **LIMIT)
    assert table("id,ms,retries|a,1,0|b,1,2", **LIMIT) == (2, 1, 0)


def test_a_tested_status_may_hold_any_word_but_a_failure_stays_one(table):
    rows = "id,status|a,200|b,500|c,error|d,skipped"
    assert table(rows, pass_if={"status": 200}) == (3, 2, 1)
    assert table(rows, pass_if={"status": {"not": ["500", "refused"]}}) == (3, 2, 1)
    assert table("id,failures|a,0|b,2", pass_if={"failures": 0}) == (2, 1, 0)
    assert "not one record" in refused(table, "hours,failures|1,3", hourly=True, pass_if={"failures": 0})


def test_the_oracles_tests_apply_beside_the_campaigns(tmp_path):
    campaign = {"content": "id,ms\na,5\nb,50\nc,500\n", "pass_if": {"ms": {"at_least": 10}}}
    assert totals(gathered(tmp_path, campaign, oracle={"hidden_failure": 0, **LIMIT}).ledger) == (3, 2, 0)


def test_a_misspelt_column_passes_nothing(tmp_path, table):
    assert "'eror'" in refused(table, "id,error|a,boom", pass_if={"eror": {"empty": True}})
    assert "some have 'error'" in refused(table, "id,error|a,boom", pass_if={"eror": {"absent": True}})
    assert table("id,ms|a,1", pass_if={"error": {"absent": True}}) == PASSES
    assert "Did you mean 'trip_ms'" in refused(count, tmp_path, "r.csv", "id,trip_ms\na,1\n", pass_if={"tripms": 1})


def test_a_path_under_empty_must_occur_in_some_file(tmp_path):
    files = {"a.jsonl": lines({"id": "a"}), "b.jsonl": lines({"id": "b", "errors": []})}
    empty = {"pass_if": {"errors": {"empty": True}}}
    assert totals(ledger(tmp_path, files, **empty)) == (2, 0, 0)
    assert "could not fail" in refused(count, tmp_path, "a.jsonl", files["a.jsonl"], **empty)


def test_each_of_several_values_must_meet_the_test(tmp_path):
    def steps(*values, **settings):
        record = {"id": "a", "steps": [{} if value is None else {"v": value} for value in values]}
        return count(tmp_path, "r.jsonl", lines(record), **settings)

    limit, outcome = {"pass_if": {"steps.v": {"at_most": 5}}}, {"columns": {"outcome": "steps.v"}}
    assert (steps(1, 5, **limit), steps(1, 6, **limit), steps(None, 6, **limit)) == (PASSES, FAILS, FAILS)
    for values in [(1, None), (), ({"deep": 1},)]:
        assert "needs evidence" in refused(steps, *values, **limit)
    assert (steps("pass", "ok", **outcome), steps("odd", "fail", **outcome)) == (PASSES, FAILS)
    assert steps("pass", "skip", **outcome) == (0, 0, 1)
    assert "unknown outcome 'odd'" in refused(steps, "pass", "odd", **outcome)
    versions = {"columns": {"version": "steps.v"}, "pass_if": {"id": "b"}}
    assert "not one value" in refused(steps, "2.0", "1.0", **versions)


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_a_table_without_outcomes_has_titles_comments_and_repeated_headers_too(table):
    rows = "Rig report|ms,400,|id,ms,rig|a,1,A||# lunch, back at two|Rig report|ID,MS,Rig|b,500,A|Total,,"
    assert table(rows, **LIMIT) == (2, 1, 0)
    assert table("id,ms|#1,5|#2,500", **LIMIT) == (2, 1, 0)
    assert table("Rig report|ms|5|500", **LIMIT) == (2, 1, 0)


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("z,500|id,ms|a,1", "above the header"),
        ("id,ms|a,1|#b,500", "starts with #"),
        ("id,ms|#1,5|#2,", "starts with #"),
        ("id,ms|a,1|ms,id|500,7", "second header"),
        ("id,ms|a,1|Overall,500", "looks like a total"),
        ("id,ms|a,1|b,3|Mean,2", "looks like a statistic"),
        ("id,ms|a,1|b,3|Min,1|Max,3", "looks like a statistic"),
        ("id,ms|a,1|b,3|Mean,2|SD,1", "looks like a statistic"),
        ("id,ms|Limit,400|a,1|b,3", "looks like a statistic or a limit"),
        ("id,ms|a,1|#b,timeout", "starts with #"),
        ("ms|5||300", "row 3 is blank"),
        ("ms||300", "row 2 is blank"),
        ("id,ms,ms|a,1,500", "2 columns have that heading"),
    ],
)
def test_no_measurement_is_lost_or_invented(table, rows, cause):
    assert cause in refused(table, rows, **LIMIT)


def test_stray_quotes_swallow_no_measurement(tmp_path):
    assert "stray quotes" in refused(count, tmp_path, "r.csv", 'id,ms,note\na,1,"\nb,500,x\nc,1,"\n', **LIMIT)


def test_a_workbook_hides_no_measurement(tmp_path):
    unsaved = workbook([["id", "error"], ["a", '=IF(1,"boom","")']])
    assert "no saved value" in refused(count, tmp_path, "r.xlsx", unsaved, pass_if={"error": {"empty": True}})
    continued = workbook([["id", "ms"], ["a", 1]], [["b", 500]])
    assert "sheet 'S2'" in refused(count, tmp_path, "r.xlsx", continued, **LIMIT)


def campaign_of(folder, name, rows, **settings):
    content = WRITERS[name]([row.split(",") for row in rows.split("|")])
    whole = ledger(folder, {name: content}, **settings)
    return whole | whole["campaigns"][0]


def test_records_of_another_kind_need_no_outcome_or_measurement(tmp_path, name):
    rows = "kind,id,result,ms|log,,started,|demand,a,pass,1|warm-up,b,pass,900|,c,pass,1|DEMAND,d,pass,500"
    campaign = campaign_of(tmp_path, name, rows, **DEMANDS, **LIMIT)
    assert (campaign["demands"], campaign["failures"], campaign["left_out"]) == (2, 1, 3)
    assert (campaign["reading"]["left_out_not_passing"], campaign["reading"]["failures_left_out"]) == (2, 0)


@pytest.mark.parametrize(
    ("rows", "settings", "excused"),
    [
        ("kind,id,result|demand,a,pass|other,b,fail", {}, 1),
        ("kind,id,result|demand,a,pass|other,b,NG", {}, 1),
        ("kind,id,result,retries|demand,a,pass,0|other,b,pass,1", {}, 1),
        ("kind,id,result,n|demand,a,pass,1|other,b,fail,4", {"columns": {"count": "n"}}, 4),
        ("kind,id,bad,n|demand,a,0,1|other,b,3,|log,,,", {"columns": {"count": "n", "failures": "bad"}}, 3),
    ],
)
def test_a_failure_that_is_left_out_needs_a_justification(tmp_path, name, rows, settings, excused):
    assert "justification" in refused(campaign_of, tmp_path, name, rows, **DEMANDS, **settings)
    campaign = campaign_of(tmp_path, name, rows, **DEMANDS, **settings, justification="The rig was warming up.")
    (failure,) = campaign["reading"]["failed_tests_left_out"]
    assert (campaign["failures"], failure["test"], failure["failures"]) == (0, "b", excused)


def test_a_blank_value_leaves_no_failure_out(table):
    assert "cannot tell" in refused(table, "kind,id,result|demand,a,pass|,b,fail", **DEMANDS, justification="Idle.")
    assert "cannot tell" in refused(table, "kind,id,ms|demand,a,1|,b,500", **DEMANDS, **LIMIT)
    assert table("kind,id,result|demand,a,pass|,b,pass", only={"kind": {"not": "log"}}) == PASSES


def test_only_cannot_choose_by_the_outcome(table):
    rows = "id,status,retries,ms|a,pass,0,1|b,fail,1,1"
    assert "decides the outcome" in refused(table, rows, only={"status": "pass"})
    assert "decides the outcome" in refused(table, rows, only={"retries": 0})
    ignoring = {"columns": {"ignore": ["status", "retries"]}, **LIMIT}
    assert "justification" in refused(table, rows, only={"status": "pass"}, **ignoring)
    assert "'kind'" in refused(table, rows, **DEMANDS)


def test_a_row_stands_for_its_units(table):
    units = {"hourly": True, "columns": {"count": "n", "exposure": "hours"}}
    assert table("hours,result,n|100,fail,9|0.1,pass,3|5,pass,0|,skip,", **units) == (900.3, 9, 1)
    assert "more than the limit" in refused(table, f"hours,result,n|{2**32},pass,{2**32}", **units)
    units["columns"]["failures"] = "bad"
    assert table("hours,bad,n|100,2,9|10,3,1", **units) == (910, 5, 0)
    assert "not a count" in refused(table, "hours,bad,n|100,0,1.5", **units)


def test_a_skipped_row_needs_no_version(tmp_path, name, table):
    campaign = campaign_of(tmp_path, name, "id,result,version|a,pass,2.0|b,skip,", version=None)
    assert (campaign["demands"], campaign["skipped"], campaign["version_stated"]) == (1, 1, True)
    assert "version is empty" in refused(table, "id,result,version|a,skip,|b,fail,")


def test_a_last_row_with_no_value_is_refused_and_a_last_blank_line_is_not(tmp_path):
    assert count(tmp_path, "r.csv", "ms\n5\n\n\n", **LIMIT) == PASSES
    assert "row 3 is blank" in refused(count, tmp_path, "r.csv", 'ms\n5\n""\n', **LIMIT)
    both = {"pass_if": {"a": {"same_as": "b"}}}
    assert "row 3 is blank" in refused(count, tmp_path, "r.csv", "a,b\n1,1\n,\n", **both)


def test_na_is_no_evidence_unless_it_is_listed_as_a_pass(tmp_path):
    assert "may mean that the value is missing" in refused(judged, tmp_path, {"not": "ERROR"}, "NA")
    assert "both values are missing" in refused(judged, tmp_path, {"same_as": "w"}, "N/A", "n/a")
    assert judged(tmp_path, ["ok", "NA"], "NA") == PASSES


def test_a_value_that_is_spelt_like_its_heading_is_no_header(table):
    assert table("id,a,b|1,a,a|2,x,y", pass_if={"a": {"same_as": "b"}}) == (2, 1, 0)


def test_a_label_that_several_rows_have_is_a_test_condition(table):
    assert table("load,ms|max,5|min,6|max,500|min,7", **LIMIT) == (4, 1, 0)
