"""Two equal files may be a copy or two runs. Each remedy must work when it is followed to the letter."""

import json

import pytest

from tests.evidence.campaigns import case, evidence, ledger, refused, run_log, suite, table, totals, workbook, write

MONTHS = {"jan": "2026-01-31", "feb": "2026-02-28"}
WRITERS = {
    "csv": lambda header, rows: table(*map(",".join, rows), header=",".join(header)),
    "jsonl": lambda header, rows: "".join(json.dumps(dict(zip(header, row, strict=True))) + "\n" for row in rows),
    "xlsx": lambda header, rows: workbook([header, *rows]),
}


@pytest.mark.parametrize("ending", WRITERS)
@pytest.mark.parametrize(
    ("header", "rows", "settings", "size"),
    [
        (["result"], [["pass"], ["fail"]], {}, 2),
        (["hours", "result"], [["700", "pass"], ["20", "fail"]], {"hourly": True}, 720),
        (["id", "result"], [["1", "pass"], ["2", "fail"]], {"repeats": "independent"}, 2),
    ],
)
def test_equal_tables(tmp_path, ending, header, rows, settings, size):
    export = WRITERS[ending]
    message = refused(ledger, tmp_path, {f"{month}.{ending}": export(header, rows) for month in MONTHS}, **settings)
    assert "If it is a copy, leave it out of the case. If they are separate runs, keep both" in message
    assert "add a column `date`" in message
    assert "set `repeats: independent`" in message
    assert totals(ledger(tmp_path, {f"jan.{ending}": export(header, rows)}, **settings)) == (size, 1, 0)
    dated = {
        f"{month}.{ending}": export([*header, "date"], [[*row, date] for row in rows]) for month, date in MONTHS.items()
    }
    assert totals(ledger(tmp_path, dated, **settings)) == (2 * size, 2, 0)


@pytest.mark.parametrize(
    ("ending", "text", "comment"), [("tap", "1..1\nok\n", "# {}"), ("xml", suite(case("a")), "<!--{}-->")]
)
def test_equal_reports(tmp_path, ending, text, comment):
    assert "as a comment" in refused(ledger, tmp_path, {f"{month}.{ending}": text for month in MONTHS})
    dated = {f"{month}.{ending}": text + comment.format(date) for month, date in MONTHS.items()}
    assert totals(ledger(tmp_path, dated, repeats="independent")) == (2, 0, 0)


def test_equal_sheets_are_not_one_file_listed_twice(tmp_path):
    write(tmp_path, {"a.xlsx": workbook([["result"], ["pass"]], [["result"], ["pass"]])})
    message = refused(evidence, tmp_path, [{"id": name, "files": "a.xlsx", "sheet": name} for name in ("S1", "S2")])
    assert "the sheet 'S2' of a.xlsx has the same content as the sheet 'S1' of a.xlsx" in message


def test_equal_run_logs_are_never_separate_runs(tmp_path):
    message = refused(ledger, tmp_path, {f"{month}.jsonl": run_log(1, "2.0", range(3)) for month in MONTHS})
    assert message.endswith("If it is a copy, leave it out of the case.")


def test_months_with_no_records_double_nothing(tmp_path):
    assert totals(ledger(tmp_path, {f"{month}.csv": table() for month in MONTHS})) == (0, 0, 0)
