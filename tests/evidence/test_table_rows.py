"""Which rows of a table are demands, and which columns can fail them."""

import io
import json
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.common import numbers
from assure.evidence.readers.tables.number_columns import read_sizes
from tests.evidence.campaigns import count, evidence, refused, workbook, write
from tests.evidence.tables import WRITERS, reader
from tests.support import results, write_case

EVENTS = {"failures": "Events"}


@pytest.fixture(params=WRITERS)
def table(request, tmp_path):
    return reader(tmp_path, request.param)


def csv(rows):
    return rows.replace("|", "\n") + "\n"


def test_a_column_of_failures(table):
    fleet = "Vehicle,Miles,Events|car 1,800.5,0|car 2,629.5,2|car 3,600,7"
    columns = {"exposure": "Miles"}
    assert table(fleet, hourly=True, columns=columns | EVENTS) == (2030, 9, 0)
    assert table(fleet + "|Total,2030,9", hourly=True, columns=columns | EVENTS) == (2030, 9, 0)
    assert table("n,Events|500,0|100,3", columns={"count": "n"} | EVENTS) == (600, 3, 0)
    assert table("id,Events|a,0|b,1", columns=EVENTS) == (2, 1, 0)
    assert table("hours,Events|0,2|5,0", hourly=True, columns=EVENTS) == (5, 2, 0)


def test_an_outcome_beside_the_failures_can_only_add_to_them(table):
    rows = "status,hours,Events|in service,5,0|failed,5,0|failed,5,3|skip,5,0|skip,5,2"
    assert table(rows, hourly=True, columns=EVENTS) == (20, 6, 1)
    assert "'in service'" in refused(table, rows, hourly=True, columns=EVENTS | {"outcome": "status"})


@pytest.mark.parametrize(
    ("rows", "columns", "words"),
    [
        ("n,Events|5,0|5,", {"count": "n"}, "has nothing under 'Events'"),
        ("n,Events|5,some", {"count": "n"}, "'some' under 'Events', which is no count"),
        ("n,Events|5,1.5", {"count": "n"}, "'1.5' is not a count"),
        ("n,Events|5,6", {"count": "n"}, "more failures than demands"),
        ("n,Events|5,2", {}, "`columns: {count: NAME}`"),
        ("id,n,Events|a,5,1|Total,5,2", {"count": "n"}, "looks like a total"),
        ("n,Faults|5,0", {"count": "n"}, "but has: n, Faults"),
    ],
)
def test_bad_failures(table, rows, columns, words):
    message = refused(table, rows, columns=columns | EVENTS)
    assert words in message.replace("The headings are", "but has")


def test_the_advice_for_counts_of_events_keeps_them_all(table):
    rows, columns = "hours,Events|5,0|5,2|5,7", {"outcome": "Events"}
    assert "`columns: {failures: Events}`" in refused(table, rows, hourly=True, columns=columns)
    words = {"pass": [0], "fail": [2, 7]}
    assert "`columns: {failures: Events}`" in refused(table, rows, hourly=True, columns=columns, outcomes=words)
    assert "`columns: {failures: failures}`" in refused(table, "outcome,hours,failures|ok,5,2", hourly=True)


def test_unknown_words_are_listed_at_once_with_no_meaning(tmp_path):
    text = "id,outcome\na,P\n" + "".join(f"{n},pass\n" for n in range(20_000)) + "b,✓\nc,N/A\nd,p\n"
    message = refused(count, tmp_path, "r.csv", text)
    assert "r.csv:2: row 2 has the unknown outcome 'P', and later rows have '✓', 'N/A'. Say" in message
    assert "{pass: [...], fail: [...], skip: [...]}" in message


def test_further_headings(table):
    assert table("id,Pass / Fail|a,pass|b,fail") == (2, 1, 0)
    assert table("Scenario,result|a,pass|a,pass") == (1, 0, 0)
    assert table("Scenario,id,result|a,1,pass|a,2,pass") == (2, 0, 0)
    assert table("Scenario,hours,result|a,1,pass|a,2,pass", hourly=True) == (3, 0, 0)
    assert "The headings are: id, colour." in refused(table, "id,colour|a,red")


@pytest.mark.parametrize(
    ("heading", "unset", "value", "expected"),
    [
        ("flaky", "false", "TRUE", (2, 1, 0)),
        ("Is_Flaky", "", "yes", (2, 1, 0)),
        ("retries", "0", "2", (2, 1, 0)),
        ("Attempts", "1", "2", (2, 1, 0)),
        ("Expected failure?", "no", "x", (2, 1, 0)),
        ("dry_run", "0", "1", (1, 0, 1)),
        ("executed", "yes", "no", (1, 0, 1)),
    ],
)
def test_columns_that_mark_a_pass(table, heading, unset, value, expected):
    rows = f"outcome,{heading}|pass,{unset}|pass,{value}"
    assert table(rows) == expected
    assert table(rows, columns={"ignore": [heading]}) == (2, 0, 0)


def notes(folder, rows, **settings):
    write(folder, {"r.csv": csv(rows)})
    found = results(write_case(folder, campaigns=[{"id": "rig", "files": "r.csv", **settings}]))
    return {finding["code"]: finding for finding in found["findings"] if finding["severity"] == "note"}


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Pass/Fail", "Pass", "Fail"),
        ("P/F", "P", "F"),
        ("passed", "true", "false"),
        ("Rig 2", "ok", "timeout"),
        ("Check", "", "FAIL: late"),
        ("Number of faults", "0", "3"),
    ],
)
def test_another_column_of_outcomes(tmp_path, table, heading, good, bad):
    rows = f"Status,{heading}|ok,{good}|ok,{bad}|fail,{bad}"
    assert f"the column '{heading}' shows, in 1 of the rows, a failure" in refused(table, rows)
    assert table(rows, columns={"outcome": "Status"}) == table(rows, columns={"ignore": heading}) == (3, 1, 0)
    assert table(f"Status,{heading}|ok,{good}|fail,{bad}") == (2, 1, 0)


def test_more_events_than_the_outcome_counts(table):
    assert "'Error count' shows" in refused(table, "status,hours,Error count|fail,5,7", hourly=True)
    assert table("status,Error count|fail,7") == (1, 1, 0)


def test_the_assessor_is_told_of_other_outcomes_and_marks(tmp_path):
    assert "'Check'" in notes(tmp_path, "Result,Check|ok,ok|ok,fail")["other-outcomes"]["statement"]
    assert "other-outcomes" not in notes(tmp_path, "Result,Mode|ok,idle|ok,run|ok,error")
    assert "'Stage' marks 1" in notes(tmp_path, "Result,Stage|ok,setup|ok,run")["marked-rows"]["statement"]
    assert "'flaky' marks 1" in notes(tmp_path, "Result,flaky|ok,1")["marked-rows"]["statement"]


@pytest.mark.parametrize(
    "label", ["TOTAL", "Totals:", "Grand Total", "Total (2 runs)", "total hours", "Sum", "Rig 2 Total"]
)
def test_a_total_is_no_record(table, label):
    assert table(f"name,outcome,hours|a,pass,6|b,pass,6|{label},pass,12", hourly=True) == (12, 0, 0)
    assert table(f"day,outcome,hours|Mon,pass,6|{label},pass,6", hourly=True) == (6, 0, 0)
    assert "looks like a total" in refused(table, f"name,outcome,hours|a,pass,6|{label},fail,6", hourly=True)


def test_a_total_is_told_by_its_arithmetic(table):
    assert "the sum of the rows above" in refused(table, "rig,outcome,hours|a,ok,6|b,ok,5|,ok,11", hourly=True)
    rows = "rig,outcome,hours|" + "a,ok,2|" * 5 + "Alles,ok,10"
    assert "the sum of the rows above" in refused(table, rows, hourly=True)
    assert table("rig,outcome,hours|a,ok,10|b,ok,10|c,ok,20", hourly=True) == (40, 0, 0)


def test_tests_that_only_sound_like_totals(table):
    assert table("name,outcome|total loss of power,fail|sum,pass|totaliser,pass") == (3, 1, 0)
    assert table("blockage,name,outcome|total,a,fail|partial,b,pass") == (2, 1, 0)


@pytest.mark.parametrize("repeats", ["once", "independent"])
@pytest.mark.parametrize(
    ("phases", "expected"),
    [
        ("setup,pass|call,pass|teardown,pass", (1, 0, 0)),
        ("setup,pass|call,pass|teardown,error", (1, 1, 0)),
        ("setup,pass|call,fail|teardown,error", (1, 1, 0)),
        ("setup,error|teardown,pass", (1, 1, 0)),
        ("setup,skip|teardown,pass", (0, 0, 1)),
        ("Set-up,pass|Tear down,pass", (0, 0, 0)),
    ],
)
def test_the_phases_of_one_test(tmp_path, phases, expected, repeats):
    rows = "nodeid,when,outcome|" + "|".join(f"a,{phase}" for phase in phases.split("|"))
    assert reader(tmp_path, "r.jsonl")(rows, repeats=repeats) == expected


def test_steps_under_one_name(table):
    assert table("test,step,result|a,1,pass|,2,pass|b,1,pass|,2,fail|,3,pass") == (2, 1, 0)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("id,outcome|# started|a,pass|# rig restarted, twice, by hand|b,fail|#end", (2, 1, 0)),
        ("id,outcome|#1,pass|# rig restarted|#2,fail", (2, 1, 0)),
        ("# exported today|id,outcome|a,pass|# exported today|ID,Outcome|b,fail", (2, 1, 0)),
        ("Rig 1|id,outcome|a,pass|\x1a\ufeffRig 1|id,outcome|b,fail|\x1a", (2, 1, 0)),
        ("id,outcome|# none ran today", (0, 0, 0)),
    ],
)
def test_comments_and_repeated_headers(tmp_path, rows, expected):
    assert count(tmp_path, "r.csv", csv(rows)) == count(tmp_path, "r.csv", csv(rows).strip("\n")) == expected


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("id,outcome|a,pass|#b,fail", "r.csv:3: row 3 starts with #"),
        ("id,outcome|# a,pass|b,pass", "r.csv:2: row 2 starts with #"),
        ("outcome,id|pass,a|# fail,b", "r.csv:3: row 3 starts with #"),
        ("id,outcome|#1,pass|#2,amber", "'amber'"),
        ("id,outcome|#1,pass|#2,", "empty outcome"),
        ("outcome|pass|#REF!", "'#REF!'"),
        ("id,outcome|a,pass|outcome,id|fail,b", "a second header"),
    ],
)
def test_rows_that_may_not_be_comments(tmp_path, rows, words):
    assert words in refused(count, tmp_path, "r.csv", csv(rows))


def merged(rows, *ranges):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows.split("|"):
        book.active.append([cell or None for cell in row.split(",")])
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("repeats", ["once", "independent"])
def test_the_rows_under_a_merged_name_are_one_test(tmp_path, repeats):
    book = merged(
        "Test,Check,Result|a,x,pass|,y,pass|b,x,pass|,y,fail|c,x,pass|,y,", "A2:A3", "A4:A5", "A6:A7", "C6:C7"
    )
    assert count(tmp_path, "r.xlsx", book, repeats=repeats) == (3, 1, 0)


def edited(book, old, new):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as before, zipfile.ZipFile(content, "w") as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return content.getvalue()


def test_a_formula_needs_a_saved_value(tmp_path):
    book = workbook([["Events", "remark"], [0, "=1+1"], ["=0+1"]])
    words = "r.xlsx:3: row 3, column 'Events': the formula has no saved value"
    assert words in refused(count, tmp_path, "r.xlsx", book, columns=EVENTS)
    assert words in refused(count, tmp_path, "r.xlsx", edited(book, b"<v />", b"<v>0</v>"), columns=EVENTS)
    assert count(tmp_path, "r.xlsx", edited(book, b"<v />", b"<v>1</v>"), columns=EVENTS) == (2, 1, 0)


def test_a_row_out_of_order_is_not_lost(tmp_path):
    book = edited(workbook([["outcome"], ["pass"], ["fail"]]), b'<row r="2"', b'<row r="9"')
    assert "row 3 is stored out of order" in refused(count, tmp_path, "r.xlsx", book)


@pytest.mark.parametrize("name", WRITERS)
def test_a_column_of_classes(tmp_path, name):
    rows = [["outcome", "Weather"], ["pass", "day"], ["pass", " DAY"], ["fail", "fog"], ["skip", ""]]
    write(tmp_path, {name: WRITERS[name](rows)})
    campaigns = [{"id": "rig", "files": name, "columns": {"class": "weather"}}]
    classes = evidence(tmp_path, campaigns, classes={"day": 0.9, "fog": 0.1}).classes
    assert {name: (each["size"], each["failures"]) for name, each in classes.items()} == {"day": (2, 0), "fog": (1, 1)}


DIGITS = st.text("0123456789", max_size=11)
CELLS = st.builds("{}{}{}".format, DIGITS, st.sampled_from([".", ",", ""]), DIGITS) | st.text("019.,e- \n½", max_size=6)


@given(cells=st.lists(CELLS, min_size=1, max_size=6), decimal=st.sampled_from([".", "", None]))
def test_a_column_of_numbers_reads_as_each_does_alone(cells, decimal):
    def read(cell):
        return numbers.count(cell) if decimal is None else numbers.amount(cell, decimal=decimal)

    def column(cells):
        sizes, scale = read_sizes(cells, lambda row: read(cells[row]), vouched=decimal or "", whole=decimal is None)
        assert Fraction(int(sizes.sum()), scale) == sum(map(read, cells))
        return [Fraction(int(size), scale) for size in sizes]

    sound = []
    for cell in cells:
        try:
            read(cell)
            sound.append(cell)
        except ValueError:
            with pytest.raises(ValueError, match=r"'"):
                read_sizes(["1", cell], lambda _, cell=cell: read(cell), vouched=decimal or "", whole=decimal is None)
    assert column(["1", *sound]) == [1, *map(read, sound)]


@pytest.mark.parametrize("places", [1, 3, 18])
def test_a_column_in_scientific_form(places):
    cells = [f"{number:.{places}E}" for number in (0, 1250, 3e-7, 0.1, 9.9e9)]
    sizes, scale = read_sizes(cells, None, vouched="", whole=False)
    assert [Fraction(int(size), scale) for size in sizes] == list(map(Fraction, cells))


@pytest.mark.parametrize("name", ["r.csv", "r.jsonl"])
def test_a_long_sum_is_exact(tmp_path, name):
    rows = [["outcome", "hours"], *[["pass", 0.1], ["pass", 0.30000000000000004], ["pass", 1e-05]] * 10_000]
    assert count(tmp_path, name, WRITERS[name](rows), hourly=True) == (4000.1000000000004, 0, 0)


def test_json_lines_whose_keys_differ_from_line_to_line(tmp_path):
    objects = [{"id": n, "status": "pass", "rig": {"status": "ok"}} for n in range(5_000)]
    objects[7] = {"id": 7, "status": "fail", "message": "stuck"}
    objects[2_500]["rig"] = float("nan")
    objects[4_000]["flaky"] = True
    assert count(tmp_path, "r.jsonl", "\n".join(map(json.dumps, objects))) == (5_000, 2, 0)
