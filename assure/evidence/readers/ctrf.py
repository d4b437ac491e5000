"""The Common Test Report Format (CTRF), which is JSON."""

import json
import re
from contextlib import suppress
from typing import Any

from assure.common.text import quoted, tidy
from assure.evidence.readers.fixtures import without_passed_fixtures
from assure.evidence.readers.json_stream import JsonStream
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Settings, Sink
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import (
    expects_failure,
    is_known_fault,
    mark_meaning,
    says_failed,
    status_meaning,
    worse,
)
from assure.evidence.readers.testcases import (
    TestCase,
    check_failures,
    check_totals,
    number_of,
    refuse_if_silent,
    report,
)

NAME = "CTRF"
EXTENSIONS = ()
HOLDS_EXPOSURE = False
_MARK = re.compile(r'"reportFormat"\s*:\s*"CTRF"|"results"\s*:\s*\{\s*"(tool|summary|tests|environment|extra)"\s*:')
_STATUSES = {"passed": PASS, "failed": FAIL, "skipped": SKIP, "pending": SKIP, "other": SKIP}

Test = dict[str, Any]


def recognises(source: Source) -> bool:
    opening = source.opening()
    if not (opening.startswith("{") and _MARK.search(opening)):
        return False
    # A row of JSON Lines may have results too, but no list of tests within them.
    with suppress(ValueError, RecursionError):
        first = json.loads(opening.partition("\n")[0])
        return "reportFormat" in first or (isinstance(first.get("results"), dict) and "tests" in first["results"])
    return True


def read(source: Source, settings: Settings, sink: Sink) -> None:
    stream = JsonStream(source)
    # Reports may be joined end to end.
    while stream.peek():
        has_results = False
        for key in stream.keys():  # noqa: SIM118
            if key == "results":
                has_results = True
                _read_results(stream, sink)
            else:
                stream.value()
        if not has_results:
            raise source.error(stream.line, "the report holds no `results`. Have the tool write it again.")


def _read_results(stream: JsonStream, sink: Sink) -> None:
    source, cases, summary, line = stream.source, [], {}, stream.line
    for key in stream.keys():  # noqa: SIM118
        if key == "tests":
            cases = [_case(source, test, test_line) for test_line, test in stream.items()]
        elif key == "summary":
            line, summary = stream.line, stream.value()
        else:
            stream.value()
    tests, passed, failed, flaky = (
        _total(source, line, summary, key) for key in ("tests", "passed", "failed", "flaky")
    )
    if passed is None and tests is not None:
        passed = tests - sum(_total(source, line, summary, key) or 0 for key in _STATUSES)
    check_failures(source, line, max(failed or 0, flaky or 0), number_of(cases, FAIL))
    check_totals(source, line, cases, sink, passed=passed, tests=tests or 0)
    refuse_if_silent(source, cases, says_none_ran=tests == 0, remedy="Give the report of a run.")
    report(source, without_passed_fixtures(cases), sink)


def _total(source: Source, line: int, summary: object, key: str) -> int | None:
    count = summary.get(key) if isinstance(summary, dict) else ""
    if count is None:
        return None
    if isinstance(count, str) and count.isascii() and count.isdecimal() and len(count) < 18:
        return int(count)
    if not (isinstance(count, int | float) and abs(count) < 1e18 and count == int(count)):
        raise source.error(line, f"the summary's {key} is not a count. Have the tool write it again.")
    return max(int(count), 0)


def _case(source: Source, test: object, line: int) -> TestCase:
    status = test.get("status") if isinstance(test, dict) else None
    if not isinstance(test, dict) or not isinstance(status, str):
        raise source.error(line, "this test has no status. Have the tool write the report again.")
    status = status.strip()
    outcome = _STATUSES.get(status.lower()) or status_meaning(status)
    if outcome is None or (outcome is PASS and status.lower() != "passed"):
        raise source.error(
            line, f"the status {quoted(status)} is not known. Have the tool write {', '.join(_STATUSES)}."
        )
    suite = test.get("suite") or test.get("filePath") or test.get("file_path") or ""
    group = " > ".join(map(str, suite)) if isinstance(suite, list) else str(suite)
    name = tidy(str(test.get("name") or ""))
    outcome = worse(outcome, _further_signs(test, outcome))
    return TestCase(tidy(group), name, outcome, line, test.get("duration") == 0, variant=_variant(test))


def _variant(test: Test) -> str:
    """Return what tells a test from others of its name: its `testId`, and its parameters in a fixed order."""
    test_id, parameters = test.get("testId"), test.get("parameters")
    variant = "" if test_id in (None, "") else f" [{tidy(str(test_id))}]"
    return f"{variant} {tidy(json.dumps(parameters, ensure_ascii=False, sort_keys=True))}" if parameters else variant


def _further_signs(test: Test, outcome: Outcome) -> Outcome:
    """Return the outcome that a test's other fields show. The five statuses are coarse, and may hide a failure."""
    raw_status = str(test.get("rawStatus") or test.get("raw_status") or "")
    # Jest's to-do is a test that is not written yet.
    signs = SKIP if raw_status == "todo" else status_meaning(raw_status) or PASS
    for key in ("flaky", "retries", "retry", "attempts"):
        if key in test:
            signs = worse(signs, mark_meaning(key, str(test[key])))
    parts = [*_listed(test, "retryAttempts"), *_listed(test, "steps")]
    if any(isinstance(part, dict) and status_meaning(str(part.get("status"))) is FAIL for part in parts):
        return FAIL
    if outcome is SKIP:
        has_error = test["status"].strip().lower() == "other" and bool(test.get("trace"))
        return FAIL if has_error or says_failed(str(test.get("message") or "")) else signs
    return FAIL if _is_expected_to_fail(test) else signs


def _is_expected_to_fail(test: Test) -> bool:
    """Playwright writes a test.fail() test as passed, whatever it did, with an annotation of the type `fail`."""
    extra = test.get("extra")
    annotations = _listed(test, "annotations") + (_listed(extra, "annotations") if isinstance(extra, dict) else [])
    if any(isinstance(each, dict) and expects_failure(str(each.get("type"))) for each in annotations):
        return True
    return any(is_known_fault(str(tag).lstrip("@")) for tag in _listed(test, "tags"))


def _listed(test: Test, key: str) -> list[Any]:
    value = test.get(key)
    return value if isinstance(value, list) else []
