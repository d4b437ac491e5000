"""Files that are recognised and not read, each with the way to get one that is."""

import re
import zipfile
from pathlib import Path

from assure.common.errors import InputError
from assure.common.text import one_line
from assure.evidence.readers.source import Source


def _not_read(what: str, remedy: str) -> str:
    return f"is {what}, which is not read. {remedy}"


NAME_THE_RECORDS = (
    "say in the campaign where they are: `records: PATH`. "
    "`assure inspect FILE` shows the paths, and drafts the campaign."
)
_SAVE_AS = "In Excel or LibreOffice, save it as an Excel Workbook (.xlsx) or as CSV."
_UNPACK = "Unpack it, and name the files within. Only gzip is read as it is."
_LFS_MARKS = (b"version https://git-lfs.github.com/spec/", b"version https://hawser.github.com/spec/")
_LFS_POINTER = "is a Git LFS pointer, not the file that it stands for. Fetch the file with `git lfs pull`."
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_GO_JSON = _not_read(
    "the output of `go test -json`", "Run `gotestsum --junitfile FILE`, or go-junit-report, to get JUnit XML."
)
_GO_ACTION = (
    r'\{("Time":\s*"[^"]*",\s*)?("ImportPath":\s*"[^"]*",\s*)?"Action":\s*"(start|run|output|build-|\w+",\s*"Package")'
)
_JEST_MARK = r'\A\{\s*"numFailedTestSuites":'
_JEST_JSON = _not_read(
    "the JSON report of Jest or Vitest",
    "Run the tests with no retries, and have the tool write JUnit XML. "
    "With jest-junit, set `reportTestSuiteErrors`, or a test file that crashes is left out.",
)
_CUCUMBER = "Have Cucumber write JUnit XML too, with its formatter `junit`."
_CUCUMBER_MESSAGES = _not_read("a stream of Cucumber messages", _CUCUMBER)

LIBCHECK = _not_read(
    "the XML of the C library Check, and not JUnit XML", "Set CK_TAP_LOG_FILE_NAME to have it write TAP."
)
UNESCAPED_TEXT = (
    "Some tools, such as Ceedling and Unity's converter, do not escape the text of a test. If a name or a message "
    "at or before this place holds < or &, change it to &lt; or &amp;, and keep the test and its failure. "
    "If none does, the file is damaged: copy it again."
)
CPPUNIT = _not_read("CppUnit's own XML", "Convert it to JUnit XML.")

_BY_FIRST_BYTES = {
    _LFS_MARKS: _LFS_POINTER,
    (_OLD_OFFICE_MARK,): _not_read("an Excel 97–2003 workbook (xls) or another old Office file", _SAVE_AS),
    (b"%PDF-",): _not_read("a PDF", "Give the results as the test tool wrote them, or cite it under `references`."),
    (b"PK\x05\x06",): _not_read("an empty zip archive", "Name the files of results."),
    (b"7z\xbc\xaf", b"Rar!\x1a"): _not_read("a 7-Zip or RAR archive", _UNPACK),
    (b"\xfd7zXZ", b"BZh91AY", b"\x28\xb5\x2f\xfd"): _not_read("compressed with xz, bzip2 or zstd", _UNPACK),
    (b"PAR1\x15",): _not_read("a Parquet file", "Export it as CSV."),
    (b"SQLite format 3",): _not_read("an SQLite database", "Export the table as CSV."),
}
_XUNIT = _not_read("xUnit.net's own XML", "Run `dotnet test --logger trx` to get TRX.")
_CATCH = _not_read("Catch2's own XML", "Run the tests with `--reporter junit`.")
_BY_XML_ROOT = {
    "site": _not_read("CTest's dashboard XML", "Run `ctest --output-junit FILE` to get JUnit XML."),
    "assemblies": _XUNIT,
    "assembly": _XUNIT,
    "testng-results": _not_read(
        "TestNG's own XML",
        "Run the tests with no retry analyzer and no successPercentage, because TestNG can write a failed attempt as "
        "skipped or leave it out. Then name the JUnit XML that it writes too, junitreports/TEST-*.xml.",
    ),
    "test-results": _not_read("NUnit 2's XML", "Have the runner write the format nunit3, or TRX."),
    "catch": _CATCH,
    "catch2testrun": _CATCH,
    "doctest": _not_read("doctest's own XML", "Run the tests with `--reporters=junit`."),
    "testlog": _not_read("Boost.Test's log", "Run the tests with `--log_format=JUNIT`."),
    "testresult": _not_read("Boost.Test's report", "Run the tests with `--log_format=JUNIT`."),
    "cunit_test_run_report": _not_read("CUnit's own XML", "Convert it to JUnit XML."),
    "workbook": _not_read("an Excel 2003 XML spreadsheet", _SAVE_AS),
    "document": _not_read("a flat OpenDocument file (fods)", _SAVE_AS),
    "html": _not_read("a web page", "Give the results as the test tool wrote them, such as JUnit XML or CSV."),
}
# These could be mistaken for JSON Lines, and counted wrongly.
_BY_FIRST_JSON = {
    _GO_ACTION: _GO_JSON,
    r'\{\s*"meta":\s*\{.{0,2000}"protocolVersion"': _CUCUMBER_MESSAGES,
    r'\[\s*\{(?=.*"elements"\s*:).*"keyword"\s*:': _not_read("Cucumber's JSON", _CUCUMBER),
    r'\{[^\n]*"\$report_type"': _not_read(
        "pytest's report log, with a line for each phase of a test", "Run pytest with `--junitxml FILE`."
    ),
    r'\{\s*"generator":\s*"R[eo]bot ': _not_read(
        "Robot Framework's JSON", "Run `rebot --output output.xml FILE` to get its XML."
    ),
}
# These only explain a file that has been refused.
_BY_TEXT = {
    "(?m)^" + _GO_ACTION: _GO_JSON,
    r'"text/x\.cucumber\.gherkin|(?m:^\{"(gherkinDocument|testRunStarted)":)': _CUCUMBER_MESSAGES,
    r"(?m)\S:\d+:\w[^\n:]*:(PASS|FAIL|IGNORE)\b|^\d+ Tests \d+ Failures \d+ Ignored|^Unity test run \d": _not_read(
        "the output of Unity",
        "Convert it to JUnit XML with Unity's `auto/parse_output.rb -xml`. That converter loses a crash, so also "
        "save each test program's exit status in a file, and name those files under `exit_status_files`. It also "
        "writes a failure as a pass if the message holds `:PASS`, so keep that text out of the tests' messages.",
    ),
    r"(?m)^\[==========\] Running ": _not_read(
        "the console output of GoogleTest or cmocka",
        "Run the tests with `--gtest_output=xml:FILE`, or with CMOCKA_MESSAGE_OUTPUT=XML.",
    ),
    r"(?m)^=== RUN  |^--- (PASS|FAIL): ": _not_read("the output of `go test`", "Convert it with go-junit-report."),
    r'(?s)\A[^{].{0,2000}"reportFormat"\s*:\s*"CTRF"': "other text stands before the CTRF report. Remove it.",
    _JEST_MARK: _JEST_JSON,
    r'\A(\[\s*(\{|\Z)|\{[ \t]*\n\s*"|\{"(stats|created)":)': (
        f"is a JSON document other than CTRF. To read its records as a table, {NAME_THE_RECORDS} "
        "There are other ways too. Write one object a line, or have the tool write JUnit XML or CTRF. "
        "Turn retries off, because any report can hide a failed attempt."
    ),
}


def refuse_lfs_pointer(path: Path, shown: str) -> None:
    """Refuse a Git LFS pointer, whose digest would vouch for a document that is not there."""
    with path.open("rb") as file:
        if file.read(100).startswith(_LFS_MARKS):
            raise InputError(f"{shown}: {_LFS_POINTER}")


def refuse_known(source: Source, *, checks_json: bool) -> None:
    """Refuse a file in a format that is known and not read. Call this before any reader tries the file."""
    if source.start.startswith(_OLD_OFFICE_MARK) and "EncryptionInfo".encode("utf-16-le") in source.start:
        raise source.error(None, "is an encrypted workbook. Save a copy with no password.")
    for marks, message in _BY_FIRST_BYTES.items():
        if source.start.startswith(marks):
            raise source.error(None, message)
    if source.start[257:262] == b"ustar" and b"\0" in source.start[:257]:
        raise source.error(None, _not_read("a tar archive", _UNPACK))
    if checks_json:
        for pattern, message in _BY_FIRST_JSON.items():
            if re.match(pattern, source.opening(), re.DOTALL):
                raise source.error(None, message)


def refuse_known_text(source: Source) -> None:
    """Name the true format of a file that a reader has refused, if it is a known one."""
    for pattern, message in _BY_TEXT.items():
        if re.search(pattern, source.opening()):
            raise source.error(None, message)


def about_document(source: Source, xml_root: str) -> str | None:
    """Return what is said of a JSON or XML file in a known format that only `records` can read."""
    if xml_root:
        return _BY_XML_ROOT.get(xml_root)
    found = (message for pattern, message in _BY_FIRST_JSON.items() if re.match(pattern, source.opening(), re.DOTALL))
    return next(found, _JEST_JSON if re.match(_JEST_MARK, source.opening()) else None)


def refuse_archive(source: Source, archive: zipfile.ZipFile) -> None:
    """Refuse a zip archive, unless it is a workbook that can be read."""
    names = archive.namelist()

    def start_of(name: str) -> bytes:
        if name not in names:
            return b""
        with archive.open(name) as part:
            return part.read(4000)

    if b"opendocument" in start_of("mimetype"):
        raise source.error(None, _not_read("an OpenDocument file (ods)", _SAVE_AS))
    if "xl/workbook.bin" in names:
        raise source.error(None, _not_read("a binary Excel workbook (xlsb)", _SAVE_AS))
    if b"purl.oclc.org/ooxml/spreadsheetml" in start_of("xl/workbook.xml"):
        raise source.error(None, _not_read("a workbook in Strict OOXML (Strict Open XML Spreadsheet)", _SAVE_AS))
    if "word/document.xml" in names:
        raise source.error(None, _not_read("a Word document", "Give the results as CSV."))
    if "[Content_Types].xml" not in names and not any(name.startswith("xl/") for name in names):
        raise source.error(None, _not_read("a zip archive", _UNPACK))


def about_xml(root: str, *, after_another: bool) -> str:
    if after_another:
        return f"<{one_line(root, 60)}> follows a report of another format. Give each a file of its own."
    return _BY_XML_ROOT.get(root.rpartition(":")[2].lower()) or (
        f"<{one_line(root, 60)}> is not JUnit XML, TRX, NUnit 3 or Robot Framework's output. "
        f"Have the test tool write one of these. Or, to read its records as a table, {NAME_THE_RECORDS}"
    )
