"""Rows above the header, and on a workbook's other sheets, must hide no record."""

import pytest

from tests.evidence.campaigns import count, refused, workbook
from tests.evidence.tables import WRITERS, reader

FLEET = "Unit,Hours,Events|Van 1,9000,2"
HOURS = {"hourly": True, "columns": {"exposure": "Hours", "failures": "Events"}}
TESTS = "id,outcome|a,pass|b,fail"


@pytest.fixture(params=["r.csv", "r.xlsx"])
def table(request, tmp_path):
    return reader(tmp_path, request.param)


def sheets(folder, *texts, **settings):
    rows = [[[cell or None for cell in row.split(",")] for row in text.split("|")] for text in texts]
    return count(folder, "r.xlsx", workbook(*rows), **settings)


@pytest.mark.parametrize(
    ("above", "line"),
    [
        ("Rig A,100,9|Rig B,100,6", 1),
        ("Rig A,100,0", 1),
        ("Fleet log||Rig A,100.5,2.0\xa0", 3),
        ("# Rig A,100,9", 1),
        ("Rig,Time,Stops|Rig A,100,1|", 2),
        ("Faults,Rig|1,Rig A|", 2),
        ("Rig,Events|Rig A,9.0|", 2),
        ("Total,9200,17", 1),
    ],
)
def test_counts_above_the_header(table, above, line):
    assert f":{line}: what looks like a record stands above" in refused(table, f"{above}|{FLEET}", **HOURS)


def test_counts_of_demands_above_the_header(table):
    batches, single = {"count": "n", "failures": "Events"}, {"failures": "Events"}
    assert "above the header" in refused(table, "100,9|n,Events|500,0", columns=batches)
    assert table("12,2026|n,Events|500,0", columns=batches) == (500, 0, 0)
    assert "above the header" in refused(table, "a,1|id,Events|b,0", columns=single)
    assert table("Revision,3|id,Events|b,0", columns=single) == (1, 0, 0)


def test_counts_above_a_table_of_outcomes(table):
    assert "above the header" in refused(table, f"Rig,Failures|A,9||{TESTS}")
    assert table(f"Tests,Passed,Failed|2,1,1||{TESTS}") == (2, 1, 0)


@pytest.mark.parametrize(
    "notes",
    [
        "Fleet report,,2026",
        "Year,2026|Revision,3|Signed,assessor",
        "Year,2026,Week,12",
        "Period,2026-01-01,2026-03-31",
        "Total,9000,2",
        "Vans,Failures|1,2",
    ],
)
def test_honest_titles_and_notes(tmp_path, table, notes):
    assert table(f"{notes}|{FLEET}", **HOURS) == sheets(tmp_path, notes, FLEET, **HOURS) == (9000, 2, 0)


@pytest.mark.parametrize(
    "other",
    [
        "Rig A,100,9",
        "Continued||Rig A,100,0",
        ",,Rig A,100,9",
        "Van 2,n/a,n/a|Rig A,100,9",
        "Rig,Hours run,Stops|Rig A,100,9",
        "Rig,Faults|Rig A,9",
        pytest.param("note|" * 1100 + "Rig A,100,9", id="far down"),
    ],
)
def test_counts_on_another_sheet(tmp_path, other):
    assert "of the sheet 'S2' looks like a result" in refused(sheets, tmp_path, FLEET, other, **HOURS)
    assert "of the sheet 'S1' looks like a result" in refused(sheets, tmp_path, other, FLEET, **HOURS)
    assert sheets(tmp_path, FLEET, other, sheet="S1", **HOURS) == (9000, 2, 0)


@pytest.mark.parametrize("other", ["Unit,Year,Seats|Van 1,2019,3", "Ticket,Status|17,failed"])
def test_a_table_of_something_else(tmp_path, other):
    assert sheets(tmp_path, FLEET, other, **HOURS) == (9000, 2, 0)


@pytest.mark.parametrize(
    ("first", "other"),
    [
        (TESTS, "Continued|c,pass|d,fail"),
        (TESTS, "Fall,Urteil|c,pass|d,fail|e,pass"),
        (TESTS, "Continued|" + "c,pass|" * 60 + "d,fail"),
        (TESTS, "note|" * 60 + "outcome,id|pass,c|fail,d"),
        ("outcome,id|pass,a", "Continued|fail,c"),
    ],
    ids=range(5),
)
def test_outcomes_on_another_sheet(tmp_path, first, other):
    assert "of the sheet 'S2' looks like a result" in refused(sheets, tmp_path, first, other)


@pytest.mark.parametrize(
    "notes",
    [
        "Summary|Passed,1|Failed,1",
        "Colour,Meaning|green,pass|red,fail",
        "Summary|Overall,fail",
        "Run,Faults|1,40|Total,40",
    ],
)
@pytest.mark.parametrize("first", [TESTS, "outcome,id|pass,a|fail,b"])
def test_legends_and_summaries_of_outcomes(tmp_path, first, notes):
    assert sheets(tmp_path, first, notes) == (2, 1, 0)


@pytest.mark.parametrize("title", ["title", "Status,final"])
def test_a_late_header_names_the_limit(table, title):
    assert table(f"{title}|" + "note|" * 48 + TESTS) == (2, 1, 0)
    message = refused(table, f"{title}|" + "note|" * 49 + TESTS)
    assert "until row 51, which is past the limit. The header must be within the first 50 rows" in message


def test_a_header_that_is_never_reached_names_the_limit(table):
    assert "within the first 50 rows" in refused(table, "note|" * 1100 + FLEET, **HOURS)
    assert "50 rows" not in refused(table, "id,colour|a,red")


@pytest.mark.parametrize("width", [1, 1000])
def test_comments_before_the_header(tmp_path, width):
    comment, rows = f"# {'x' * width}\n", "title\n" * 49 + "outcome\npass\n"
    assert count(tmp_path, "r.csv", comment * 500 + rows) == (1, 0, 0)
    assert "up to 500 lines" in refused(count, tmp_path, "r.csv", comment * 501 + rows)


def test_a_row_of_several_lines_names_its_limit(tmp_path):
    def of_length(length):
        return 'outcome,x\nok,"' + ("x" * 65_535 + "\n") * 63 + "x" * (length - 63 * 65_536 - 5) + '"\n'

    assert count(tmp_path, "r.csv", of_length(4 << 20)) == (1, 0, 0)
    for length in ((4 << 20) + 1, 5 << 20):
        assert "the row is longer than the limit of 4 MiB" in refused(count, tmp_path, "r.csv", of_length(length))


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    ("cell", "failures"), [("2\xa0", 2), ("2\t", 2), ("\u202f2", 2), ("1\xa0200", 1200), ("1E+03", 1000)]
)
def test_a_count_as_people_save_it(tmp_path, name, cell, failures):
    read = reader(tmp_path, name)
    assert read(f"Hours,Events|9000\xa0,{cell}", **HOURS) == (9000, failures, 0)
    assert read(f"outcome,n|fail,{cell}", columns={"count": "n"}) == (failures, failures, 0)
