"""JUnit XML, as real tools write it."""

import re
from dataclasses import dataclass
from functools import lru_cache
from xml.parsers import expat

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.garbage_collection import garbage_collection_paused
from assure.common.text import folded, one_line, quoted, tidy
from assure.evidence.readers.source import Source
from assure.evidence.readers.testcases import Record, leaves, without_retries
from assure.evidence.tally import FAIL, PASS, SKIP, WORDS, Outcome, Tally

MOST_DEPTH = 100
MOST_TAG = 8 << 20
_SUITES = ("testsuite", "testsuites")
_FAILURES = ("failure", "error")
# What the value of a test case's status means, or the name of an element within it.
_MEANINGS = (
    WORDS
    | dict.fromkeys(["", "run", "completed"], PASS)
    | dict.fromkeys(["suppressed", "ignored", "pending"], SKIP)
    | dict.fromkeys(["aborted", "broken", "interrupted", "cancelled"], FAIL)
    | dict.fromkeys(["flakyfailure", "flakyerror", "rerunfailure", "rerunerror", "rerun"], FAIL)
)
_STATUSES = ("status", "result")
# Attributes that mean what their names say, unless they are false.
_FLAGS = ("failure", "error", "flaky", "skipped", "disabled", "ignored")
_TELLING = frozenset(_STATUSES + _FLAGS)
# Expected failures, and tests that CTest could not start and reports as failed, are written as skips.
_SKIP_TYPES_THAT_FAIL = re.compile(r"(?i)xfail|todo")
_SKIP_MESSAGES_THAT_FAIL = re.compile(
    r"(?i)xfail|expected.(test.)?fail|unable to find executable|required files missing|fixture dependency failed"
    r"|failed to change working directory|missing configuration$"
)
_NODE_TOTAL = re.compile(r" (?:fail|cancelled) ([0-9]{1,18}) ")


@dataclass(slots=True)
class _Suite:
    name: str
    header: dict[str, str]
    line: int
    # Where its records start in the parser's list.
    first: int
    # Test cases, and failures shown, in this suite and those within it.
    cases: int = 0
    shown: int = 0


@garbage_collection_paused()
def read(source: Source, tally: Tally) -> None:
    parser = _Parser(source)
    records = leaves(parser.parse())
    tally.mismatches += parser.mismatches[:1]
    passes = [record for record in records if record.outcome is PASS]
    tally.add_passes(len(passes), map(_full_name, passes))
    for record in records:
        if record.outcome is not PASS:
            aliases = (record.name, f"{record.group}.{record.name}")
            tally.add(record.outcome, _full_name(record), f"{source.name}:{record.line}", aliases=aliases)
    # The parser and expat refer to each other, which would keep the records while the next file is read.
    parser.records.clear()


def _full_name(record: Record) -> str:
    return f"{record.group}::{record.name}" if record.group and record.name else record.name


def _note(record: Record, outcome: Outcome) -> None:
    """A failure outweighs a skip, and a skip a pass."""
    if outcome is not PASS and record.outcome is not FAIL:
        record.outcome = outcome


# Many records share each of these, so they share the work and the string too.
_group = lru_cache(maxsize=1000)(tidy)
_folded = lru_cache(maxsize=1000)(folded)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.records: list[Record] = []
        self.mismatches: list[str] = []
        # The open elements: their tags, the suites, and each test case with where its children start in `records`.
        self.tags: list[str] = []
        self.suites: list[_Suite] = []
        self.cases: list[tuple[Record, int]] = []
        self.blank_lines = self.failed_suites = self.failed_in_comments = 0
        self.unfinished: Record | None = None
        self.expat = expat.ParserCreate()
        self.expat.StartElementHandler = self.start
        self.expat.EndElementHandler = self.end
        self.expat.CommentHandler = self.comment
        self.expat.EntityDeclHandler = self.expat.SkippedEntityHandler = self.expat.AttlistDeclHandler = self.entity

    @property
    def line(self) -> int:
        return self.expat.CurrentLineNumber + self.blank_lines

    def error(self, message: str) -> InputError:
        return self.source.error(self.line, message)

    def parse(self) -> list[Record]:
        fed = 0
        try:
            for text in self.source.text():
                if not fed:
                    # XML allows nothing before its declaration, but scripts leave blank lines there.
                    self.blank_lines += text.removesuffix(text.lstrip()).count("\n")
                    text = text.lstrip()
                self.expat.Parse(text)
                fed += len(text.encode())
                if fed - self.expat.CurrentByteIndex > MOST_TAG:
                    raise self.error(f"one XML tag is longer than the limit of {MOST_TAG >> 20} MiB. Shorten it.")
            self.expat.Parse("", True)
        except expat.ExpatError as error:
            raise self.source.error(
                f"{error.lineno + self.blank_lines}:{error.offset + 1}",
                f"the XML is cut off or malformed ({expat.ErrorString(error.code)}). Have the tool write it again.",
            ) from None
        return self.records

    def entity(self, *_: object) -> None:
        raise self.error("XML entities and attribute defaults are not accepted. Remove the DOCTYPE.")

    def comment(self, text: str) -> None:
        """Node writes a test with subtests as a suite, and its own failure only in the totals at the end."""
        if len(self.tags) == 1 and (total := _NODE_TOTAL.fullmatch(text)):
            self.failed_in_comments += int(total[1])
            if self.failed_in_comments > self.suites[0].shown + self.failed_suites:
                raise self.error("this total counts a failure that no test case shows. Have the tool write TAP.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag != "testcase":
            tag = tag.rpartition(":")[2].lower()
        tags = self.tags
        if not tags and tag not in _SUITES:
            raise self.error(f"<{one_line(tag, 60)}> is not JUnit XML. Have the test tool write JUnit.")
        tags.append(tag)
        if len(tags) > MOST_DEPTH:
            raise self.error(f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the suites.")
        if tag == "testcase":
            group = attributes.get("classname") or attributes.get("class") or self.suites[-1].name
            record = Record(_group(group), tidy(attributes.get("name", "")), PASS)
            if not record.name:
                record.line = self.line
                self.unfinished = record if attributes.keys() == {"time"} else None
            if not _TELLING.isdisjoint(attributes):
                self.read_attributes(record, attributes)
            self.cases.append((record, len(self.records)))
        elif tag in _SUITES:
            self.suites.append(_Suite(tidy(attributes.get("name", "")), attributes, self.line, len(self.records)))
        elif self.cases:
            if tag in _MEANINGS:
                self.read_element(self.cases[-1][0], tag, attributes)
        elif tag in _FAILURES:
            self.records.append(Record("", self.suites[-1].name, FAIL, self.line))
            self.suites[-1].shown += 1

    def read_attributes(self, record: Record, attributes: dict[str, str]) -> None:
        for key in _TELLING.intersection(attributes):
            value = _folded(attributes[key])
            if key in _FLAGS:
                _note(record, PASS if value in ("", "0", "false") else _MEANINGS[key])
            elif value in _MEANINGS:
                _note(record, _MEANINGS[value])
            else:
                cause = f"the {key} {quoted(attributes[key])} is not known."
                raise self.error(f"{cause} Have the tool write passed, failed or skipped.")

    def read_element(self, record: Record, tag: str, attributes: dict[str, str]) -> None:
        outcome = _MEANINGS[tag]
        record.shown += tag in _FAILURES
        if outcome is SKIP and record.outcome is not FAIL:
            record.written_as_skip = True
            kind, message = attributes.get("type", ""), attributes.get("message", "").strip()
            if _SKIP_TYPES_THAT_FAIL.search(kind) or _SKIP_MESSAGES_THAT_FAIL.match(message):
                outcome = FAIL
        _note(record, outcome)

    def end(self, _: str) -> None:
        tag = self.tags.pop()
        if tag == "testcase":
            record, first = self.cases.pop()
            suite, records = self.suites[-1], self.records
            suite.cases += 1
            if record.outcome is FAIL:
                suite.shown += record.shown or not record.written_as_skip
                if all(child.outcome is not FAIL for child in records[first:]):
                    records.append(record)
            elif first == len(records):
                records.append(record)
        elif tag in _SUITES:
            suite = self.suites.pop()
            self.check_finished(suite)
            self.check_header(suite)
            if self.suites:
                self.suites[-1].cases += suite.cases
                self.suites[-1].shown += suite.shown
                self.failed_suites += bool(suite.shown)

    def check_finished(self, suite: _Suite) -> None:
        """pytest writes the test that it was running when interrupted as a last, nameless pass."""
        last = self.records[-1] if self.records else None
        if last is None or last is not self.unfinished or last.outcome is not PASS:
            return
        if suite.name == "pytest" or any(record.name for record in self.records[suite.first :]):
            raise self.source.error(last.line, "the run was interrupted in this test. Run it to the end.")

    def total(self, suite: _Suite, key: str) -> int:
        try:
            return numbers.count(suite.header.get(key, "").strip() or "0")
        except ValueError as error:
            raise self.source.error(suite.line, f"the header's {key}: {error}") from None

    def check_header(self, suite: _Suite) -> None:
        announced = max(self.total(suite, "failures") + self.total(suite, "errors"), self.total(suite, "flakes"))
        if announced > suite.shown:
            raise self.source.error(
                suite.line,
                f"the header counts {announced} failures and errors, but the test cases show {suite.shown}, "
                "so some are missing. Have the test tool write every test case.",
            )
        tests = self.total(suite, "tests") if suite.header.get("tests", "").strip() else suite.cases
        skips = max(self.total(suite, "skipped"), self.total(suite, "disabled"))
        if tests == suite.cases and not skips:
            return
        records = self.records[suite.first :]
        place, passes = f"{self.source.name}:{suite.line}", sum(record.outcome is PASS for record in records)
        if tests < suite.cases:
            self.records[suite.first :] = kept = without_retries(records, suite.cases - tests)
            suite.cases -= len(records) - len(kept)
        # Some tools leave skipped tests out of the total.
        if tests not in (suite.cases, suite.cases - sum(record.outcome is SKIP for record in records)):
            self.mismatches.append(f"{place} announces {tests:,} tests and holds {suite.cases:,}")
        elif tests == len(records) and skips > tests - passes:
            self.mismatches.append(f"{place} announces {skips:,} skipped tests and marks fewer")
