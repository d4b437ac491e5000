"""Whatever happens to a file, each reader counts rightly or refuses."""

import csv
import gzip
import io
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.common import streams
from assure.common.errors import InputError
from tests.evidence.campaigns import case, count, suite, workbook

runs = st.lists(st.tuples(st.sampled_from([*"abcdé", ""]), st.sampled_from(["pass", "fail", "skip"])), min_size=1)


def expected(run):
    ran = [(name or number, word) for number, (name, word) in enumerate(run) if word != "skip"]
    return len(dict(ran)), len({name for name, word in ran if word == "fail"}), len(run) - len(ran)


def as_junit(run):
    inner = {"pass": "", "fail": "<failure/>", "skip": "<skipped/>"}
    failures = sum(word == "fail" for _, word in run)
    return suite(*(case(name, inner[word]) for name, word in run), tests=len(run), failures=failures).encode()


def as_tap(run):
    forms = {"pass": "ok {} - {}\n", "fail": "not ok {} - {}\n", "skip": "ok {} - {} # SKIP\n"}
    points = "".join(forms[word].format(number, name) for number, (name, word) in enumerate(run, 1))
    return f"{points}1..{len(run)}\n".encode()


def as_csv(run):
    return "".join(f"{name},{word}\r\n" for name, word in [("id", "outcome"), *run]).encode()


WRITERS = {
    "r.xml": as_junit,
    "r.tap": as_tap,
    "r.csv": as_csv,
    "r.jsonl": lambda run: "".join(json.dumps({"id": name, "outcome": word}) + "\n" for name, word in run).encode(),
    "r.csv.gz": lambda run: gzip.compress(as_csv(run), mtime=0),
    "r.xlsx": lambda run: workbook([("id", "outcome"), *run]),
}
# These carry a checksum.
SEALED = ("r.csv.gz", "r.xlsx")


@pytest.mark.parametrize("name", WRITERS)
@given(run=runs, cut=st.floats(0, 1))
def test_whole_and_cut_off(tmp_path, name, run, cut):
    content = WRITERS[name](run)
    assert count(tmp_path, name, content) == expected(run)
    content = content[: int(len(content) * cut)]
    # Nothing marks the end of a list of lines, so one that is cut between records is a shorter list.
    lengths = range(len(run) + 1) if name in ("r.csv", "r.jsonl") else [len(run)]
    with suppress(InputError):
        assert count(tmp_path, name, content) in [expected(run[:length]) for length in lengths]


@pytest.mark.parametrize("name", WRITERS)
@given(run=runs, place=st.floats(0, 1, exclude_max=True), byte=st.integers(0, 255) | st.sampled_from(b'\n\r",<#\0 '))
def test_one_byte_changed(tmp_path, name, run, place, byte):
    content = bytearray(WRITERS[name](run))
    content[int(len(content) * place)] = byte
    truth = expected(run) if name in SEALED else expected([("", word) for _, word in run])
    with suppress(InputError):
        # The byte may fall in a name, so each record counts here.
        found = count(tmp_path, name, bytes(content), repeats="once" if name in SEALED else "independent")
        # A skip whose mark is spoilt is a well-formed pass, and nothing can tell.
        assert found == truth or (name in ("r.xml", "r.tap") and found == (truth[0] + 1, truth[1], truth[2] - 1))


SCRAPS = [
    *["outcome", "id", "count", "pass", "fail", ",", ";", '"', " ", "\t", "\n", "\r", "\0", "\\", "é", "1"],
    *["ok", "not ok", "1..1", "    ", "---", "...", "{", "}", "# TODO", '{"outcome":', '"pass"', "[", "\\ud800"],
    *["<testsuite>", "</testsuite>", "<testcase>", "</testcase>", "<testcase/>", "<failure/>", "<!-- fail 1 -->"],
]


@pytest.mark.parametrize(
    ("name", "form"),
    [("r.csv", "id,outcome\n{}"), ("r.xml", "<testsuite>{}</testsuite>"), ("r.tap", "{}"), ("r", "{}")],
)
@given(scraps=st.lists(st.sampled_from(SCRAPS).map(str.encode) | st.binary(max_size=3)))
def test_scraps_never_crash_a_reader(tmp_path, name, form, scraps):
    with suppress(InputError):
        demands, failures, _ = count(tmp_path, name, form.encode().replace(b"{}", b"".join(scraps)))
        assert failures <= demands <= len(scraps)


@given(
    run=runs,
    notes=st.lists(st.text('x ,;"\n\0é', max_size=4), min_size=1),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    separator=st.sampled_from(",;\t"),
    block=st.integers(40, 90),
)
def test_any_csv_across_block_edges(tmp_path, monkeypatch, run, notes, quoting, separator, block):
    monkeypatch.setattr(streams, "BLOCK", block)
    text = io.StringIO()
    rows = [(notes[number % len(notes)], *record) for number, record in enumerate(run)]
    csv.writer(text, delimiter=separator, quoting=quoting).writerows([("note", "id", "outcome"), *rows])
    assert count(tmp_path, "r.csv", text.getvalue()) == expected(run)
