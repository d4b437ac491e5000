"""What a workbook holds that openpyxl passes over: its list of sheets, escapes, formulas and merged cells."""

import io
import zipfile

import pytest

from tests.evidence.campaigns import count, ledger, refused, workbook
from tests.evidence.test_table_rows import edited, merged

PASSED, FAILED = [["id", "outcome"], ["a", "pass"]], [["id", "outcome"], ["b", "fail"]]
EVENTS = {"hourly": True, "columns": {"failures": "Events"}}


@pytest.fixture
def read(tmp_path):
    return lambda book, **settings: count(tmp_path, "r.xlsx", book, **settings)


def with_parts(book, changes):
    """A part that is given as None is left out."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as before, zipfile.ZipFile(content, "w") as after:
        for name, part in ({name: before.read(name) for name in before.namelist()} | changes).items():
            if part is not None:
                after.writestr(name, part)
    return content.getvalue()


@pytest.mark.parametrize("twin", [b'"S1 "', b'"S1"'])
@pytest.mark.parametrize("settings", [{}, {"sheet": "S1"}])
def test_two_sheets_of_one_name(read, twin, settings):
    assert "two sheets are named 'S1'" in refused(read, edited(workbook(FAILED, PASSED), b'"S2"', twin), **settings)
    assert read(edited(workbook(FAILED, []), b'"S2"', twin), **settings) == (1, 1, 0)


def test_a_sheet_that_is_listed_but_missing(read):
    book = with_parts(workbook(PASSED, FAILED), {"xl/worksheets/sheet2.xml": None})
    assert "lists the sheet 'S2', but its cells are missing" in refused(read, book)
    assert "lists the sheet 'S2'" in refused(read, book, sheet="S2")
    assert read(book, sheet="S1") == (1, 0, 0)
    assert "lists the sheet 'S2'" in refused(read, edited(workbook(PASSED, FAILED), b'r:id="rId2"', b'r:id=""'))


def test_a_text_formula_needs_a_saved_value(read):
    book = workbook([["outcome", "flaky"], ["pass", "=A9"]])
    book = edited(edited(book, b'fullCalcOnLoad="1"', b""), b'<c r="B2"', b'<c t="str" r="B2"')
    assert read(book) == (1, 0, 0)
    assert "column 'flaky': the formula has no saved value" in refused(read, edited(book, b"<v />", b""))


def test_escapes_are_decoded(read):
    book = workbook([["outcome", "v"], ["pass", "2.0"], ["fail_x000D__x000a_", "2.0_x000D_"]])
    assert read(book, columns={"version": "v"}) == (2, 1, 0)


def test_shared_strings_are_decoded_once(tmp_path):
    texts = ["a_x0020_b", "_x005F_x000D_", "_xD83D__xDE00_", "x005F_"]
    book = workbook([["id", "outcome"], *[[number, "fail"] for number in range(len(texts))]])
    for number in range(len(texts)):
        book = edited(book, b't="n"><v>%d<' % number, b't="s"><v>%d<' % number)
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    book = edited(book, b"</Types>", b'<Override PartName="/xl/s.xml" ContentType="%s"/></Types>' % kind)
    items = "".join(f"<si><t>{text}</t></si>" for text in texts)
    strings = f'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{items}</sst>'
    found = ledger(tmp_path, {"r.xlsx": with_parts(book, {"xl/s.xml": strings})})
    assert found["campaigns"][0]["failed_tests"] == ["a b", "_x000D_", "😀", "x005F_"]


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        ("id,flaky,outcome|a,yes,pass|b,,pass|c,,pass|d,,pass", {}, (4, 3, 0)),
        ("id,executed,outcome|a,no,pass|b,,pass|c,,pass|d,,pass", {}, (1, 0, 3)),
        ("id,phase,outcome|a,setup,pass|b,,pass|c,,pass|d,,pass", {}, (1, 0, 0)),
        ("hours,status,Events|5,failed,0|5,,0|5,,0|5,,0", EVENTS, (20, 3, 0)),
        ("hours,name,Events|5,van,0|5,,1|5,,0|5,bus,0", EVENTS, (20, 1, 0)),
        ("hours,name,Events|5,Total,0|5,,0|5,,0|7,bus,0", EVENTS, (7, 0, 0)),
    ],
)
def test_a_merged_cell_applies_to_all_its_rows(read, rows, settings, expected):
    assert read(merged(rows, "B2:B4"), **settings) == expected


def test_a_merged_cell_that_is_empty_takes_nothing_from_the_row_before(read):
    book = merged("outcome,v|pass,1.0|,|fail,", "B3:B4")
    assert "the version is empty" in refused(read, book, columns={"version": "v"})


def test_every_step_under_a_merged_outcome_is_read(read):
    assert read(merged("test,outcome,flaky|a,pass,no|,,yes", "A2:A3", "B2:B3")) == (1, 1, 0)


@pytest.mark.parametrize(
    ("rows", "settings"),
    [("id,outcome|a,fail|b,", {}), ("hours,Events|5,3|5,", EVENTS), ("Events,hours|0,5|0,", EVENTS)],
)
def test_a_merged_outcome_or_amount_is_refused(read, rows, settings):
    assert "the cell is merged with the one above" in refused(read, merged(rows, "B2:B3"), **settings)


def test_a_value_that_a_merged_cell_hides(read):
    merge = b'</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
    assert "merged" in refused(read, edited(workbook([*FAILED, ["c", "pass"]]), b"</sheetData>", merge))
    assert read(edited(workbook([*FAILED, ["c", "fail"]]), b"</sheetData>", merge)) == (2, 2, 0)


@pytest.mark.parametrize("declaration", [b'<!ENTITY a "b">', b'<!ATTLIST c t CDATA "s">'])
def test_declarations_after_a_long_comment(read, declaration):
    start = b"<!--%s--><!DOCTYPE w [%s]><worksheet" % (b" " * 70_000, declaration)
    assert "declares XML entities or attribute" in refused(read, edited(workbook(PASSED), b"<worksheet", start))


def test_the_limit_on_rows_is_named(read):
    assert "the limit is 1,048,576" in refused(read, edited(workbook(PASSED), b'<row r="2"', b'<row r="1048577"'))
