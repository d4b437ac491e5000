"""A table can be read only as its campaign declares it, with none of format 1's guesses."""

import pytest

from assure.case.campaign import Columns
from assure.evidence.readers import formats
from assure.evidence.readers.records import Settings
from assure.evidence.readers.source import opened
from tests.evidence.campaigns import refused, write
from tests.evidence.tables import WRITERS

HOURS = {"unit": "hour", "columns": Columns(failures="events")}


class Recorder:
    def __init__(self):
        self.records, self.notes = [], []

    def take(self, record):
        self.records.append((record.name, record.size, record.failures))

    def take_batch(self, batch):
        for record in batch.records():
            self.take(record)

    def note(self, code, text):
        self.notes.append(code)


def read(folder, name, rows, **settings):
    write(folder, {name: WRITERS[name]([row.split(",") for row in rows.split("|")])})
    sink = Recorder()
    with opened(folder / name, name, name) as source:
        formats.read(source, Settings(**settings), sink)
    return sink


@pytest.fixture(params=["r.csv", "r.jsonl", "r.xlsx"])
def name(request):
    return request.param


@pytest.mark.parametrize(
    ("rows", "guessed", "declared"),
    [
        ("id,outcome|a,pass|Total,pass", [("a", 1, 0)], [("a", 1, 0), ("Total", 1, 0)]),
        ("id,phase,outcome|a,setup,pass|a,call,fail", [("a", 1, 1)], [("a", 1, 0), ("a", 1, 1)]),
    ],
    ids=["a total", "a set-up"],
)
def test_every_row_is_a_record(tmp_path, name, rows, guessed, declared):
    assert read(tmp_path, name, rows).records == guessed
    assert read(tmp_path, name, rows, allows_guesses=False).records == declared


@pytest.mark.parametrize(
    ("rows", "settings", "refusal", "declared"),
    [
        ("id,outcome,count|a,pass,9", {}, "is not one record", [("a", 1, 0)]),
        ("id,status,passed|a,pass,no", {}, "does not show", [("a", 1, 0)]),
        ("id,hours,events|a,1,0|b,2,0|whole,3,0", HOURS, "the sum", [("a", 1, 0), ("b", 2, 0), ("whole", 3, 0)]),
    ],
    ids=["a column of counts", "another column of outcomes", "a sum"],
)
def test_nothing_is_refused_for_how_it_looks(tmp_path, name, rows, settings, refusal, declared):
    assert refusal in refused(read, tmp_path, name, rows, **settings)
    sink = read(tmp_path, name, rows, allows_guesses=False, **settings)
    assert (sink.records, sink.notes) == (declared, [])


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_titles_comments_and_blank_rows_are_passed_over(tmp_path, name):
    rows = "Last week,fail|id,outcome|a,pass||# lunch|b,fail"
    assert "above the header" in refused(read, tmp_path, name, rows)
    assert read(tmp_path, name, rows, allows_guesses=False).records == [("a", 1, 0), ("b", 1, 1)]


def test_a_pass_still_needs_evidence(tmp_path, name):
    assert "unknown outcome" in refused(read, tmp_path, name, "id,outcome|a,fine", allows_guesses=False)
    assert "empty outcome" in refused(read, tmp_path, name, "id,outcome|a,pass|Total,", allows_guesses=False)
    retried = read(tmp_path, name, "id,outcome,retries|a,pass,1", allows_guesses=False)
    assert (retried.records, retried.notes) == ([("a", 1, 1)], ["marked-rows"])
