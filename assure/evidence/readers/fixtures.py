"""The set-ups and teardowns that some runners list among their tests. One is a demand only if it fails."""

import re

from assure.evidence.readers.records import FAIL, PASS, Outcome
from assure.evidence.readers.testcases import TestCase

_QT = r"(\w+::)*(init|cleanup)TestCase(\(\))?"
_GINKGO = r"\[((Synchronized|Report)?(Before|After)Suite|DeferCleanup \(Suite\))\].*"
_NAME_OF_A_FIXTURE = re.compile(f"{_QT}|{_GINKGO}")
_GROUP_OF_NEXTEST = "@setup-script:"
# Every such entry holds one of these, which a whole report can be searched for at once.
_SIGNS = ("initTestCase", "cleanupTestCase", "Suite]", "(Suite)]")
_PYTEST_TEARDOWN = ("failed on teardown with", "test teardown failure")


def is_passed_fixture(outcome: Outcome, name: str, group: str = "") -> bool:
    """Whether an entry is a set-up or a teardown that passed, and so shows nothing about the system."""
    return outcome is PASS and bool(_NAME_OF_A_FIXTURE.fullmatch(name) or group.startswith(_GROUP_OF_NEXTEST))


def without_passed_fixtures(cases: list[TestCase]) -> list[TestCase]:
    """Leave them out. Headers count them as tests, so check the headers first."""
    names, groups = "".join([case.name for case in cases]), {case.group for case in cases}
    if not any(sign in names for sign in _SIGNS) and _GROUP_OF_NEXTEST not in "".join(groups):
        return cases
    return [case for case in cases if not is_passed_fixture(case.outcome, case.name, case.group)]


def is_failed_teardown(messages: tuple[str, ...]) -> bool:
    """Whether the only failure in a test case is the one that pytest writes for a teardown."""
    return len(messages) == 1 and messages[0].startswith(_PYTEST_TEARDOWN)


def without_second_failures(cases: list[TestCase], failed_teardowns: list[TestCase]) -> list[TestCase]:
    """Leave out each failed teardown of a test that had failed already. pytest writes it as a second test case."""
    if not failed_teardowns:
        return cases
    teardowns = set(map(id, failed_teardowns))
    last_run_failed: dict[tuple[str, str], bool] = {}
    kept = []
    for case in cases:
        key = case.group, case.name
        if id(case) not in teardowns:
            last_run_failed[key] = case.outcome is FAIL
        elif last_run_failed.pop(key, False):
            continue
        kept.append(case)
    return kept
