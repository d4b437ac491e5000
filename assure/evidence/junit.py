"""JUnit XML, as real tools write it."""

import re
from collections import Counter
from dataclasses import dataclass
from xml.parsers import expat

from assure.common import numbers
from assure.common.text import one_line, quoted, tidy
from assure.evidence.source import Source
from assure.evidence.tally import WORDS, Outcome, Tally

MOST_DEPTH = 100
MOST_TOKEN = 32 << 20
PASS, FAIL, SKIP = Outcome
_FAILURES = {"failure", "error"}
_RETRIES = {"flakyfailure", "flakyerror", "rerunfailure", "rerunerror", "rerun"}
_STATUSES = WORDS | {"": PASS, "run": PASS, "completed": PASS, "suppressed": SKIP, "ignored": SKIP, "pending": SKIP}
_STATUSES |= dict.fromkeys(["aborted", "broken", "interrupted", "cancelled"], FAIL)
# Expected failures, and tests that CTest could not start, are written as skips.
_SKIP_TYPES_THAT_FAIL = re.compile(r"(?i)xfail|todo")
_SKIP_MESSAGES_THAT_FAIL = re.compile(
    r"(?i)xfail|expected.(test.)?fail|unable to find executable|required files missing"
)


@dataclass(slots=True)
class _Record:
    group: str
    name: str
    line: int
    outcome: Outcome
    # Its <failure> and <error> elements, each of which a header may count.
    shown: int = 0
    written_as_skip: bool = False


@dataclass(slots=True)
class _Suite:
    name: str
    header: dict[str, str]
    line: int
    first: int
    # Records, and failures shown, in this suite and those within it.
    records: int = 0
    shown: int = 0


def read(source: Source, tally: Tally) -> None:
    if tally.unit:
        raise source.error(
            None, f"JUnit counts demands, but the requirement is per {tally.unit}. Give a table of exposure."
        )
    tally.takes(None)
    for record in _leaves(_Parser(source, tally).parse()):
        name = f"{record.group}::{record.name}" if record.group and record.name else record.name
        if record.outcome is FAIL:
            tally.add(
                FAIL, name, f"{source.name}:{record.line}", aliases=(record.name, f"{record.group}.{record.name}")
            )
        else:
            tally.add(record.outcome, name)


def _leaves(records: list[_Record]) -> list[_Record]:
    """Go lists Parent beside Parent/Child. A parent counts only if it fails when no child does."""
    child_failed: dict[tuple[str, str], bool] = {}
    for record in records:
        parent = record.name[:1000]
        while "/" in parent:
            parent = parent.rpartition("/")[0]
            # With spaces, it is a sentence such as "GET /users", not a path of tests.
            if parent and " " not in parent:
                key = record.group, parent
                child_failed[key] = child_failed.get(key, False) or record.outcome is FAIL
    if not child_failed:
        return records
    return [
        record
        for record in records
        if (failed := child_failed.get((record.group, record.name))) is None or (record.outcome is FAIL and not failed)
    ]


class _Parser:
    def __init__(self, source: Source, tally: Tally) -> None:
        self.source, self.tally = source, tally
        self.records: list[_Record] = []
        self.suites: list[_Suite] = []
        # Each open test case, and where its children start in `records`.
        self.cases: list[tuple[_Record, int]] = []
        self.open: list[str] = []
        self.groups: dict[str, str] = {}
        self.mismatch: str | None = None
        self.skipped_lines = 0
        self.expat = expat.ParserCreate()
        self.expat.StartElementHandler = self.start
        self.expat.EndElementHandler = self.end
        self.expat.EntityDeclHandler = self.expat.SkippedEntityHandler = self.entity

    @property
    def line(self) -> int:
        return self.expat.CurrentLineNumber + self.skipped_lines

    def parse(self) -> list[_Record]:
        fed = 0
        try:
            for text in self.source.text():
                if not fed:
                    self.skipped_lines += text[: len(text) - len(text := text.lstrip())].count("\n")
                self.expat.Parse(text)
                fed += len(text)
                if fed - self.expat.CurrentByteIndex > MOST_TOKEN:
                    raise self.source.error(
                        self.line, f"one XML tag is longer than the limit of {MOST_TOKEN >> 20} MiB. Shorten it."
                    )
            self.expat.Parse("", True)
        except expat.ExpatError as error:
            raise self.source.error(
                f"{error.lineno + self.skipped_lines}:{error.offset + 1}",
                f"the XML is cut off or malformed ({expat.ErrorString(error.code)}). Have the test tool write it again.",
            ) from None
        if self.mismatch:
            self.tally.mismatches.append(self.mismatch)
        return self.records

    def entity(self, *_: object) -> None:
        raise self.source.error(self.line, "XML entities are not accepted. Remove the DOCTYPE.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag != "testcase":
            tag = tag.rpartition(":")[2].lower()
        if not self.open and tag not in ("testsuite", "testsuites"):
            raise self.source.error(
                self.line, f"<{one_line(tag, 60)}> is not JUnit XML. Have the test tool write JUnit."
            )
        self.open.append(tag)
        if len(self.open) > MOST_DEPTH:
            raise self.source.error(
                self.line, f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the suites."
            )
        if tag == "testcase":
            self.cases.append((self.record(attributes), len(self.records)))
        elif tag in ("testsuite", "testsuites"):
            self.suites.append(_Suite(tidy(attributes.get("name", "")), attributes, self.line, len(self.records)))
        elif self.cases:
            self.mark(self.cases[-1][0], tag, attributes)
        elif tag in _FAILURES:
            self.records.append(_Record("", self.suites[-1].name, self.line, FAIL))
            self.suites[-1].shown += 1

    def record(self, attributes: dict[str, str]) -> _Record:
        group = attributes.get("classname") or attributes.get("class") or self.suites[-1].name
        if group not in self.groups:
            self.groups[group] = tidy(group)
        record = _Record(self.groups[group], tidy(attributes.get("name", "")), self.line, PASS)
        for key in ("status", "result"):
            if key in attributes:
                outcome = _STATUSES.get(re.sub("[_-]", " ", attributes[key].strip().lower()))
                if outcome is None:
                    cause = f"the {key} {quoted(attributes[key])} is not known."
                    raise self.source.error(self.line, f"{cause} Have the tool write passed, failed or skipped.")
                if outcome is not PASS and record.outcome is not FAIL:
                    record.outcome = outcome
        if attributes.get("flaky", "").lower() == "true" or "failure" in attributes:
            record.outcome = FAIL
        return record

    def mark(self, record: _Record, tag: str, attributes: dict[str, str]) -> None:
        if tag in _FAILURES:
            record.outcome = FAIL
            record.shown += 1
        elif tag in _RETRIES:
            record.outcome = FAIL
        elif tag == "skipped" and record.outcome is not FAIL:
            kind, message = attributes.get("type", ""), attributes.get("message", "").strip()
            expected = _SKIP_TYPES_THAT_FAIL.search(kind) or _SKIP_MESSAGES_THAT_FAIL.match(message)
            record.outcome = FAIL if expected else SKIP
            record.written_as_skip = True

    def end(self, _: str) -> None:
        tag = self.open.pop()
        if tag == "testcase":
            record, first = self.cases.pop()
            suite, children = self.suites[-1], self.records[first:]
            suite.records += 1
            suite.shown += record.shown or (record.outcome is FAIL and not record.written_as_skip)
            if not children or (record.outcome is FAIL and all(child.outcome is not FAIL for child in children)):
                self.records.append(record)
        elif tag in ("testsuite", "testsuites"):
            suite = self.suites.pop()
            self.check_header(suite)
            if self.suites:
                self.suites[-1].records += suite.records
                self.suites[-1].shown += suite.shown

    def total(self, suite: _Suite, key: str) -> int | None:
        text = suite.header.get(key, "").strip()
        if not text:
            return None
        try:
            return numbers.count(text)
        except ValueError as error:
            raise self.source.error(suite.line, f"the header's {key}: {error}") from None

    def check_header(self, suite: _Suite) -> None:
        announced = (self.total(suite, "failures") or 0) + (self.total(suite, "errors") or 0)
        if announced > suite.shown:
            raise self.source.error(
                suite.line,
                f"the header counts {announced} failures and errors, but the test cases show {suite.shown}, "
                "so some are missing. Have the test tool write every test case.",
            )
        tests = self.total(suite, "tests")
        if tests is None or tests == suite.records:
            return
        if tests < suite.records:
            suite.records -= self.merge_retries(suite.first, suite.records - tests)
        not_run = sum(record.outcome is SKIP for record in self.records[suite.first :])
        if tests not in (suite.records, suite.records - not_run) and not self.mismatch:
            self.mismatch = f"{self.source.name}:{suite.line} announces {tests:,} tests and holds {suite.records:,}"

    def merge_retries(self, first: int, surplus: int) -> int:
        """Repeats that the header leaves out are retries, and a retried test failed. Returns how many records went."""
        records = self.records[first:]
        attempts = Counter((r.group, r.name) for r in records if r.name and r.outcome is not SKIP)
        # If some repeats are genuine, there is no telling which, so every recorded failure stays.
        all_are_retries = surplus >= attempts.total() - len(attempts)
        kept, seen = [], set()
        for record in sorted(records, key=lambda record: record.outcome is not FAIL):
            key = record.group, record.name
            if attempts[key] > 1 and record.outcome is not SKIP:
                if key in seen and (all_are_retries or record.outcome is not FAIL):
                    continue
                seen.add(key)
                record.outcome = FAIL
            kept.append(record)
        self.records[first:] = kept
        return len(records) - len(kept)
