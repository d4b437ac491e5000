"""CSV, TSV, xlsx and JSON Lines."""

import io
import zipfile

import pytest

from tests.evidence.campaigns import count, ledger, refused, totals, workbook
from tests.evidence.tables import WRITERS, reader


@pytest.fixture(params=WRITERS)
def table(request, tmp_path):
    return reader(tmp_path, request.param)


def test_the_usual_words(table):
    passes, skips = "pass|PASSED| Ok |ｐａｓｓ", "skip|Skipped|NOT_RUN"
    failures = "fail|Failed|ERROR|timeout|timed-out|xfail|flaky|not ok"
    assert table(f"outcome|{passes}|{failures}|{skips}") == (12, 8, 3)


@pytest.mark.parametrize("heading", ["Result", "STATUS", " verdict ", "Test result:", "# outcome"])
def test_the_usual_headings(tmp_path, heading):
    assert count(tmp_path, "r.csv", f"note,{heading}\nx,pass\n") == (1, 0, 0)


def test_own_columns_and_words(table):
    settings = {"columns": {"outcome": "Urteil", "name": "Fall"}, "outcomes": {"pass": "i.O.", "fail": ["n.i.O."]}}
    assert table("Fall,Urteil,status|a,I.O.,x|b,n.i.O.,x|b,i.O.,x|c,skip,x", **settings) == (2, 1, 1)


@pytest.mark.parametrize(("good", "bad"), [(1, 0), (0, 1), (True, False)])
def test_truth_values_need_a_stated_meaning(table, good, bad):
    rows = [["outcome"], [good], [good], [bad]]
    assert "may mean either pass or failure" in refused(table, rows)
    assert table(rows, outcomes={"pass": [good], "fail": [bad]}) == (3, 1, 0)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("id,outcome|a,pass|b,amber", "the unknown outcome 'amber'"),
        ("id,outcome|a,pass|b,", "has an empty outcome"),
        ("id,outcome|a,pass|,Total", "is a total"),
        ("id,colour|a,pass", "`columns: {outcome: NAME}`"),
        ("status,result|ok,fail", "'status' and 'result' could each be the outcome"),
        ("outcome,count|pass,9", "`columns: {count: count}`"),
        ("outcome,failures|ok,2", "the column 'failures'"),
        ("outcome,version|pass,2.0|pass,1.0", "`columns: {version: version}`"),
    ],
)
def test_nothing_is_guessed(table, rows, words):
    assert words in refused(table, rows)


def test_a_stated_column_must_exist(table):
    assert "headed 'runs', but has: id, outcome" in refused(table, "id,outcome|a,pass", columns={"count": "runs"})


def test_ignored_columns(table):
    ignore = ["count", "id", "status", "version"]
    assert table("id,outcome,count,status,version|a,ok,9,x,7|a,ok,9,x,7", columns={"ignore": ignore}) == (2, 0, 0)


def test_a_column_of_counts(table):
    rows = [["outcome", "n"], ["pass", "46,050"], ["pass", 50], ["fail", 2], ["fail", 0], ["skip", 7]]
    assert table(rows, columns={"count": "n"}) == (46102, 2, 7)


def test_a_summed_row_of_one_name_counts_once(table):
    rows = "test,outcome,n|a,pass,1000|b,fail,3"
    assert table(rows, columns={"count": "n"}) == (2, 1, 0)
    assert table(rows, columns={"count": "n"}, repeats="independent") == (1003, 3, 0)


@pytest.mark.parametrize("cell", ["46.050", "1.5", "-1", "", "n/a"])
def test_bad_counts(table, cell):
    assert "column 'n'" in refused(table, f"outcome,n|pass,{cell}", columns={"count": "n"})


def test_exposure(table):
    rows = [["outcome", "Hours"], ["pass", 0.1], ["pass", 0.2], ["fail", 46.125], ["skip", 900]]
    assert table(rows, hourly=True) == (46.425, 1, 1)
    assert "no column of exposure" in refused(table, "outcome|pass", hourly=True)
    assert "ambiguous" in refused(table, [["outcome", "hours"], ["pass", "46,050"]], hourly=True)


def test_repeated_names_with_exposure(table):
    rows = "id,outcome,hours|rig,pass,10|rig,fail,5"
    assert "`repeats: independent`" in refused(table, rows, hourly=True)
    assert table(rows, hourly=True, repeats="independent") == (15, 1, 0)


@pytest.mark.parametrize(("name", "content"), [("r.xml", "<testsuite/>"), ("r.tap", "1..0")])
def test_demands_are_not_exposure(tmp_path, name, content):
    assert "the requirement is per hour" in refused(count, tmp_path, name, content, hourly=True)


def test_a_column_of_versions(table):
    stated = {"columns": {"version": "build"}}
    assert table("outcome,build|pass,2.0|fail,2.0|fail,1.9|pass,2.00", **stated) == (2, 1, 0)
    assert "the version is empty" in refused(table, "outcome,build|fail,", **stated)
    assert "looks like the assessed 2.0" in refused(table, "outcome,build|fail,V2.0", **stated)
    assert "the campaign says 1.9" in refused(table, "outcome,build|fail,2.0", version="1.9", **stated)
    assert table("outcome,version|pass,2.0") == (1, 0, 0)


def test_other_versions_are_history(tmp_path):
    found = ledger(tmp_path, {"r.csv": "outcome,v\npass,2.0\nfail,1.9\npass,1.9\n"}, columns={"version": "v"})
    assert found["campaigns"][0]["other_versions"] == [{"version": "1.9", "size": 2, "failures": 1}]


def test_names_are_compared_without_spaces_or_accent_forms(table):
    assert table("id,outcome|é,pass|e\u0301,pass|,pass|,pass") == (3, 0, 0)
    assert table("id,outcome|a ,pass|a,fail|A,pass") == (2, 1, 0)


CLEAN = "id,outcome,note\na,pass,x\nb,fail,x\nc,skip,x\n"
SAVED = {
    "semicolons": CLEAN.replace(",", ";").replace("x", "1,5"),
    "bars": CLEAN.replace(",", "|"),
    "a separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "a title": "Test result,,\nStatus,final\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "spaces": CLEAN.replace(",", " , "),
    "spaces around quotes": CLEAN.replace("pass", ' "pass" ').replace("x", '"x, y" '),
    "a note of two lines": CLEAN.replace("x", '"x\n""y"", z"'),
    "an inch mark": CLEAN.replace("x", '5" pipe'),
    "trailing separators": CLEAN.replace("x", "x,,"),
    "short rows": CLEAN.replace(",x", ""),
    "colour codes": CLEAN.replace("fail", "\x1b[31mfail\x1b[0m"),
    "no last line end": CLEAN.strip(),
    "a code fence": f"```csv\n{CLEAN}```\n",
    "an end-of-file mark": CLEAN + "\x1a",
}


@pytest.mark.parametrize("form", SAVED)
def test_csv_as_people_save_it(tmp_path, form):
    assert count(tmp_path, "r.csv", SAVED[form]) == (2, 1, 1)


def test_marks_in_a_file_with_semicolons(tmp_path):
    assert count(tmp_path, "r.csv", "outcome;hours\npass;1.234,5\npass;0,25\n", hourly=True) == (1234.75, 0, 0)
    assert "ambiguous" in refused(count, tmp_path, "r.csv", "outcome;hours\npass;46.050\n", hourly=True)
    assert "ambiguous" in refused(count, tmp_path, "r.csv", "outcome;n\npass;46,000\n", columns={"count": "n"})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN + "d,pass", "r.csv:5: the last row is short"),
        (CLEAN + 'd,pass,"x\ne,pass\n', "r.csv:5: a quote is misplaced or never closed"),
        (CLEAN + 'd,pass,"x"y\ne,pass,x\n', "r.csv:5: a quote is misplaced"),
        (CLEAN + 'd,pass,"\ne,fail,x\nf,pass,"\n', "r.csv:5: a quoted cell starts here"),
        (CLEAN + '",fail,x\n",pass,x\n', "r.csv:5: a quoted cell starts here"),
        (CLEAN + "d,pass,x,e,fail,x\n", "r.csv:5: row 5 has more cells"),
        (CLEAN + 'd,pass,"x\ny"\ne,amber,x\n', "r.csv:7: row 7"),
        (CLEAN + "\0\0\0\0\n", "row 5 holds only NUL bytes"),
        ("z,fail,x\n" + CLEAN, "r.csv:1: a failure stands above the header"),
        ("result\namber\nfail\n" + CLEAN, "r.csv:3: a failure stands above the header"),
    ],
)
def test_damaged_csv(tmp_path, content, words):
    assert words in refused(count, tmp_path, "r.csv", content)


@pytest.mark.parametrize(
    ("row", "lines"), [("{},{},x", 1), ('"{}","{}","x"', 1), ('{},{},"x, y"', 1), ('{},{},"x\n\n\n"', 4)]
)
def test_a_long_csv(tmp_path, row, lines):
    words = ["fail" if n % 10_000 == 9_999 else "skip" if n % 1_000 == 0 else "pass" for n in range(30_000)]
    text = "id,outcome,note\n" + "".join(row.format(n, word) + "\n" for n, word in enumerate(words))
    found = ledger(tmp_path, {"r.csv": text + "1,fail,x\n2,pass,x\n"})
    assert totals(found) == (29_970, 4, 30)
    assert found["campaigns"][0]["failed_tests"] == ["9999", "19999", "29999", "1"]
    assert f"r.csv:{30_000 * lines + 2}:" in refused(count, tmp_path, "r.csv", text + "z,amber,x\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"outcome": "fail", "outcome": "pass"}', "stands twice in one object"),
        ('{"outcome": "pass"}\n{"id": 2}', "r.jsonl:2: found no outcome column"),
        ('{"outcome": "pass"}\n{"outcome": null}', "row 2 has an empty outcome"),
        ('{"outcome": "pass"}\n{"outcome": "fa', "r.jsonl:2: this line is cut off"),
        ('{"outcome": "pass"}\n{"outcome": pass}\n', "r.jsonl:2: this line is not one whole JSON object"),
        ('{"outcome": "pass"}\n# {"outcome": "fail"}', "r.jsonl:2: this line is not one whole JSON object"),
        ('[{"outcome": "pass"}]', "Write one object a line"),
        ("", "the file is empty"),
    ],
)
def test_damaged_json_lines(tmp_path, content, words):
    assert words in refused(count, tmp_path, "r.jsonl", content)


def test_json_keys_may_vary(tmp_path):
    text = '{"id": 1, "outcome": "pass"}\n\n# rig restarted\n{"Result": "fail", "more": {"status": "ok"}, "id": "1"}\n'
    assert count(tmp_path, "r.jsonl", text) == (1, 1, 0)


ROWS = [["id", "outcome"], ["a", "pass"], ["b", "fail"]]


def test_a_workbook_with_notes_and_a_title(tmp_path):
    book = workbook([["Notes"], ["Failed", 1]], [["Trip results"], [], *ROWS, [], [None, None, "signed"]])
    assert count(tmp_path, "r.xlsx", book) == (2, 1, 0)


@pytest.mark.parametrize("second", [ROWS[:2], [["c", "fail"]]])
def test_a_second_sheet_of_outcomes_is_never_passed_over(tmp_path, second):
    book = workbook(ROWS, second)
    assert "several sheets hold outcomes (S1, S2)" in refused(count, tmp_path, "r.xlsx", book)
    assert count(tmp_path, "r.xlsx", book, sheet="S1") == (2, 1, 0)
    assert "has no sheet 'S3'" in refused(count, tmp_path, "r.xlsx", book, sheet="S3")


def test_a_sheet_that_understates_its_size(tmp_path):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(ROWS))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<sheetViews>", b'<dimension ref="A1:B2"/><sheetViews>'))
    assert b"A1:B2" in content.getvalue()
    assert count(tmp_path, "r.xlsx", content.getvalue()) == (2, 1, 0)


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        ([["outcome", "version"], ["fail", 2.0]], {}, "stored as a number"),
        ([["outcome", "hours"], ["pass", "46.050"]], {"hourly": True}, "ambiguous"),
        ([["id", "outcome"], ["a", '=IF(1,"pass","fail")']], {}, "the formula has no saved value"),
    ],
)
def test_workbook_cells_that_lose_their_meaning(tmp_path, rows, settings, words):
    assert words in refused(count, tmp_path, "r.xlsx", workbook(rows), **settings)
