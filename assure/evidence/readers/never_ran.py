"""Tests that a runner marks as failed without running them, because a set-up or an earlier test failed."""

import re
from collections.abc import Sequence

from assure.evidence.readers.records import FAIL, SKIP
from assure.evidence.readers.testcases import TestCase

_EARLIER_FAILURE = "an earlier failure"
# Robot Framework puts this before the message of a test that is tagged to be skipped on failure.
_SKIPPED_ON_FAILURE = r"(?:Failed (?:test|task) skipped using .{1,200}\s+Original failure:\s+)?"
_NEVER_RAN = re.compile(
    rf"(?:\*HTML\* )?{_SKIPPED_ON_FAILURE}(?:"
    r"(?P<stopped>Failure occurred and exit-on-failure mode is in use|Test execution stopped due to a fatal error)"
    r"|(?P<error>Error occurred and exit-on-error mode is in use)"
    r"|(?P<set_up>Parent suite setup failed:|Skipped in parent suite setup:|OneTimeSetUp: ))"
)


def cause_in(message: str, suite: str) -> str:
    """Return what kept a test of this suite from running, if its message is one of Robot Framework's or NUnit's."""
    found = _NEVER_RAN.match(message)
    if not found:
        return ""
    if found["set_up"]:
        return f"the set-up of {suite}: {message[found.start('set_up') :][:1000]}"
    return found["error"] or _EARLIER_FAILURE


def shows_a_failure(cases: Sequence[TestCase]) -> bool:
    """Whether any of these tests failed for another reason than that an earlier failure stopped the run."""
    return any(case.outcome is FAIL and case.stopped_by != _EARLIER_FAILURE for case in cases)


def count_each_cause_once(cases: Sequence[TestCase]) -> None:
    """Let the first test that a cause stopped stand for its failure, and mark the others as skipped.

    Headers count all of these tests as failures, so they must be checked first.
    """
    stopped = [case for case in cases if case.stopped_by and case.outcome is FAIL]
    counted = {_EARLIER_FAILURE} if stopped and shows_a_failure(cases) else set()
    for case in stopped:
        if case.stopped_by in counted:
            case.outcome = SKIP
        counted.add(case.stopped_by)
