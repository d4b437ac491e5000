"""Formats that are named, and not read."""

import io
import lzma
import zipfile

import pytest

from tests.evidence.campaigns import count, evidence, refused, workbook, write

LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12\n"


def archive(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for name, text in parts.items():
            file.writestr(name, text)
    return content.getvalue()


STRICT = '<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"/>'
GO = '{"Time":"2026-01-01T00:00:00Z","Action":"start","Package":"v"}\n{"Action":"pass","Package":"v"}\n'
FILES = [
    ("Test.xml", "<?xml version='1.0'?><Site><Testing/></Site>", "CTest", "--output-junit"),
    ("r.xml", "<assemblies><assembly/></assemblies>", "xUnit.net", "--logger trx"),
    ("r", "<!-- made today --><testng-results/>", "TestNG", "junitreports"),
    ("r.xml", "<testng-results/>", "failed attempt", "no retry analyzer"),
    ("r.json", '{"numFailedTestSuites":0}', "Jest", "reportTestSuiteErrors"),
    ("r.xml", "<test-results/>", "NUnit 2", "nunit3"),
    ("r.xml", "<TestRun><FailedTests/></TestRun>", "CppUnit", "JUnit"),
    ("r.xml", "<testsuites xmlns='http://check.sourceforge.net/ns'/>", "Check", "TAP"),
    ("r.xml", "<rig/>", "<rig> is not JUnit", "write one of these"),
    ("r.txt", "v.c:3:test_opens:PASS\n\n1 Tests 0 Failures 0 Ignored\nOK\n", "Unity", "parse_output.rb"),
    ("r.json", '[\n {\n  "keyword": "Feature",\n  "elements": []\n }\n]', "Cucumber", "junit"),
    ("r.ndjson", '{"meta":{"protocolVersion":"24.0.1"}}\n', "Cucumber", "junit"),
    ("r.jsonl", GO, "go test -json", "gotestsum"),
    ("r.jsonl", '{"pytest_version": "8", "$report_type": "SessionStart"}\n', "pytest", "--junitxml"),
    ("r.json", '{\n  "stats": {}\n}', "other than CTRF", "JUnit"),
    ("r.ods", archive({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "OpenDocument", ".xlsx"),
    ("r.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "(xls)", ".xlsx"),
    ("r.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptionInfo".encode("utf-16-le"), "encrypted", "no password"),
    ("r.xlsx", archive({"xl/workbook.xml": STRICT}), "Strict OOXML", "Excel Workbook"),
    ("r.xlsx", "id,outcome\na,pass\n", "not an xlsx workbook", ".csv"),
    ("r.zip", archive({"r.csv": "outcome\npass\n"}), "a zip archive", "Unpack"),
    ("r.csv.xz", lzma.compress(b"outcome\npass\n"), "xz", "Unpack"),
    *[(f"r.{ending}", LFS_POINTER, "Git LFS pointer", "git lfs pull") for ending in ("csv", "xml", "xlsx", "csv.gz")],
]


@pytest.mark.parametrize(("name", "content", "cause", "remedy"), FILES, ids=[file[2] for file in FILES])
def test_the_format_and_the_way_on_are_named(tmp_path, name, content, cause, remedy):
    message = refused(count, tmp_path, name, content)
    assert cause in message
    assert remedy in message
    assert "cut off" not in message
    assert "damaged" not in message


def test_an_lfs_pointer_is_no_reference(tmp_path):
    write(tmp_path, {"plan.pdf": LFS_POINTER})
    references = [{"id": "R1", "title": "Plan", "file": "plan.pdf"}]
    assert "Git LFS pointer" in refused(evidence, tmp_path, [], references=references)


def test_only_a_workbook_that_is_cut_off_is_called_so(tmp_path):
    book = workbook([["outcome"], ["pass"]])
    assert "cut off" in refused(count, tmp_path, "r.xlsx", book[:-30])
    assert "cut off" not in refused(count, tmp_path, "r.xlsx", book[:200] + bytes(500) + book[700:])
    assert "the file is empty" in refused(count, tmp_path, "r.xlsx", b"")


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("r.csv", "id,outcome\na,pass\nb,{}pass\n"),
        ("r.csv", "id,outcome\na,pass\n{}"),
        ("r.tap", "1..1\nok 1\n{}\n"),
        ("r.jsonl", '{{"outcome": "pass"}}\n\n{}'),
        ("r.xml", "<testsuite>\n<testcase name='a'/>\n{}</testsuite>"),
    ],
)
@pytest.mark.parametrize("length", [5, 4096, 200_000])
def test_a_hole_of_nul_bytes(tmp_path, name, form, length):
    assert f"{name}:3: a hole of NUL bytes" in refused(count, tmp_path, name, form.format("\0" * length))
