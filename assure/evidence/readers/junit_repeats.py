"""Which JUnit test cases are demands: the format marks neither retries nor parents."""

from collections import Counter

from assure.evidence.readers.records import FAIL, PASS, SKIP
from assure.evidence.readers.testcases import TestCase

# Parents are sought this far into a name, so that a long one cannot take quadratic time.
_LONGEST_PARENT = 1000


def without_retries(cases: list[TestCase], surplus: int) -> list[TestCase]:
    """Merge retries, where the header leaves out `surplus` cases. A test that was retried counts as failed."""
    ran = {(case.group, case.name) for case in cases if case.name and case.outcome is not SKIP}
    attempts = Counter(key for case in cases if (key := (case.group, case.name)) in ran)
    # If some repeats are genuine, there is no telling which, so every recorded failure stays.
    all_are_retries = surplus >= attempts.total() - len(attempts)
    kept, seen = [], set()
    for case in sorted(cases, key=lambda case: case.outcome is not FAIL):
        key = case.group, case.name
        if attempts[key] > 1:
            if key in seen and (all_are_retries or case.outcome is not FAIL):
                continue
            seen.add(key)
            case.outcome = FAIL
        kept.append(case)
    return kept


def without_skipped_attempts(cases: list[TestCase]) -> tuple[list[TestCase], list[TestCase]]:
    """Return the cases that count, and the passes among them that were turned into failures.

    TestNG writes a failed attempt as a skip, and its retry under the same name. The rows of a data provider share
    a name too, so each skip of a name fails one of its passes, for as long as there is one.
    """
    passed = {(case.group, case.name) for case in cases if case.name and case.outcome is PASS}
    attempts = Counter(key for case in cases if case.outcome is SKIP and (key := (case.group, case.name)) in passed)
    kept = [case for case in cases if case.outcome is not SKIP or (case.group, case.name) not in passed]
    retried = []
    for case in kept:
        if case.outcome is PASS and attempts[case.group, case.name]:
            attempts[case.group, case.name] -= 1
            case.outcome = FAIL
            retried.append(case)
    return kept, retried


def leaves(cases: list[TestCase]) -> list[TestCase]:
    """Drop each Parent that Go or Catch2 lists beside Parent/Child, unless it fails when no child does."""
    children = [case for case in cases if "/" in case.name]
    if not children:
        return cases
    names = {case.name for case in cases}
    failed_children: dict[tuple[str, str], int] = {}
    for child in children:
        # A slash after a space belongs to a sentence, such as "GET /users/1".
        parent = child.name[:_LONGEST_PARENT].partition(" /")[0]
        while parent := parent.rpartition("/")[0]:
            if parent in names:
                key = child.group, parent
                failed_children[key] = failed_children.get(key, 0) + (child.outcome is FAIL)
    kept = []
    for case in cases:
        key = case.group, case.name
        if key not in failed_children or (case.outcome is FAIL and not failed_children[key]):
            kept.append(case)
        elif case.outcome is FAIL:
            # One failed child explains one failure of its parent, which may have run several times.
            failed_children[key] -= 1
    return kept
