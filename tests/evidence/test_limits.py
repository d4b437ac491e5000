"""Each limit in docs/evidence.md."""

import gzip
import io
import zipfile

import pytest

from tests.evidence.campaigns import case, count, evidence, refused, suite, workbook
from tests.support import counts

MIB = 1 << 20
ROWS = [["outcome"], ["pass"]]


@pytest.mark.parametrize(
    ("name", "form"),
    [("r.csv", "outcome,x\nok,{}\n"), ("r.tap", "1..1\nok # {}\n"), ("r.jsonl", '\n{{"outcome": "ok", "x": "{}"}}')],
)
def test_line_length(tmp_path, name, form):
    assert count(tmp_path, name, form.format("x" * (4 * MIB - 100))) == (1, 0, 0)
    assert f"{name}:2: a line is longer than the limit" in refused(count, tmp_path, name, form.format("x" * 4 * MIB))


def test_a_quoted_cell_of_many_lines(tmp_path):
    assert "r.csv:2: a quote" in refused(count, tmp_path, "r.csv", 'outcome,x\nok,"' + ("x" * MIB + "\n") * 5 + '"\n')


def test_xml_depth(tmp_path):
    def nested(depth):
        return "<testsuite>" * (depth - 1) + case("a") + "</testsuite>" * (depth - 1)

    assert count(tmp_path, "r.xml", nested(100)) == (1, 0, 0)
    assert "limit of 100 levels" in refused(count, tmp_path, "r.xml", nested(101))


def test_xml_tag_length_to_the_byte(tmp_path):
    def with_tag_of(size):
        return suite('<testcase name="a" id="'.ljust(size - 3, "x") + '"/>', case("b"))

    assert count(tmp_path, "r.xml", with_tag_of(8 * MIB)) == (2, 0, 0)
    assert "r.xml:2: one XML tag" in refused(count, tmp_path, "r.xml", with_tag_of(8 * MIB + 1))


def test_xml_tag_length(tmp_path):
    assert "limit of 8 MiB" in refused(count, tmp_path, "r.xml", suite(case("x" * 9 * MIB)))
    assert count(tmp_path, "r.xml", suite(case("a", f"<system-out>{'x' * 9 * MIB}</system-out>"))) == (1, 0, 0)


@pytest.mark.parametrize(
    "declaration", ['<!ENTITY a "b">', '<!ENTITY a SYSTEM "r.xml">', '<!ATTLIST testcase status CDATA "run">']
)
def test_xml_entities(tmp_path, declaration):
    assert "Remove the DOCTYPE" in refused(count, tmp_path, "r.xml", f"<!DOCTYPE t [{declaration}]>" + suite())


def test_tap_depth(tmp_path):
    assert "limit of 100 levels" in refused(count, tmp_path, "r.tap", "".join(" " * n + "1..1\n" for n in range(101)))


@pytest.mark.parametrize("step", ["    ", " ", "# "])
def test_tap_depth_when_the_innermost_result_comes_first(tmp_path, step):
    def nested(depth):
        return "".join(f"{step * n}not ok 1\n{step * n}1..1\n" for n in reversed(range(depth)))

    assert count(tmp_path, "r.tap", nested(100)) == (1, 1, 0)
    assert "limit of 100 levels" in refused(count, tmp_path, "r.tap", nested(101))


def test_json_depth(tmp_path):
    assert "nested too deeply" in refused(count, tmp_path, "r.jsonl", '{"x": ' + "[" * 200_000 + "]" * 200_000 + "}")


def test_the_header_comes_within_fifty_rows(tmp_path):
    assert count(tmp_path, "r.csv", "title\n" * 49 + "outcome\npass\n") == (1, 0, 0)
    assert "no outcome column" in refused(count, tmp_path, "r.csv", "title\n" * 50 + "outcome\npass\n")


def test_gzip_inflation(tmp_path):
    assert "inflates past the limit" in refused(count, tmp_path, "r.csv.gz", gzip.compress(b"\n" * MIB) * 257)


def edited_workbook(old=b"", new=b"", padding=0):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(ROWS))) as book,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as out,
    ):
        for name in book.namelist():
            out.writestr(name, book.read(name).replace(old, new))
        with out.open("padding", "w") as part:
            for _ in range(padding):
                part.write(bytes(MIB))
    return content.getvalue()


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ({"padding": 257}, "inflates past the limit"),
        ({"old": b"<worksheet", "new": b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'}, "declares XML entities"),
        ({"old": b'<row r="2"', "new": b'<row r="999999999"'}, "more rows than a sheet can hold"),
    ],
)
def test_workbook_limits(tmp_path, edit, words):
    assert words in refused(count, tmp_path, "r.xlsx", edited_workbook(**edit))


def test_workbook_size(tmp_path):
    with (tmp_path / "r.xlsx").open("wb") as sparse:
        sparse.truncate(256 * MIB + 1)
    assert "limit of 256 MiB" in refused(evidence, tmp_path, [{"id": "a", "files": "r.xlsx"}])


def test_total_demands(tmp_path):
    assert "limit of 1e18" in refused(evidence, tmp_path, counts(10**18) + counts(1, id="more"))
