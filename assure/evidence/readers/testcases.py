"""What the formats of test runners share: their tests, and the totals that must leave room for them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assure.evidence.readers.records import FAIL, PASS, SKIP, Batch, Outcome, Sink
from assure.evidence.readers.source import Source

_AT_ONCE = 20_000


@dataclass(slots=True)
class TestCase:
    """One test in a runner's report."""

    # Its class or suite.
    group: str
    name: str
    outcome: Outcome
    # Needed only where there is no name to know it by.
    line: int = 0
    # It took no time at all, as a test that never ran would.
    instant: bool = False
    # The failure that kept it from running, if the tool marks it as failed for that.
    stopped_by: str = ""
    # What follows its name to tell it from other tests of that name, such as its parameters.
    variant: str = ""


def report(source: Source, cases: Sequence[TestCase], sink: Sink) -> None:
    """Send the tests to the sink."""
    for start in range(0, len(cases), _AT_ONCE):
        sink.take_batch(_batch(source, cases[start : start + _AT_ONCE]))


def _batch(source: Source, cases: Sequence[TestCase]) -> Batch:
    failures, skipped = np.zeros(len(cases), np.int64), np.zeros(len(cases), bool)
    for row in [row for row, case in enumerate(cases) if case.outcome is not PASS]:
        failures[row], skipped[row] = cases[row].outcome is FAIL, cases[row].outcome is SKIP
    return Batch(
        failures=failures,
        skipped=skipped,
        # To save time, a reader need not note the line of a pass.
        place=lambda row: source.place(cases[row].line) if cases[row].line else source.name,
        names=[
            case.name and (f"{case.group}::{case.name}{case.variant}" if case.group else case.name + case.variant)
            for case in cases
        ],
        aliases=lambda row: _aliases(cases[row]),
    )


def _aliases(case: TestCase) -> tuple[str, ...]:
    aliases = case.name, f"{case.group}.{case.name}"
    return (*aliases, f"{case.group}::{case.name}", case.name + case.variant) if case.variant else aliases


def number_of(cases: Sequence[TestCase], outcome: Outcome) -> int:
    return [case.outcome for case in cases].count(outcome)


def check_failures(source: Source, line: int, announced: int, shown: int) -> None:
    if announced > shown:
        raise source.error(
            line,
            f"the header counts {announced} failures and errors, but the test cases show {shown}, "
            "so some are missing. Have the test tool write every test case.",
        )


def limit_passes(source: Source, line: int, cases: Sequence[TestCase], room: int) -> str | None:
    """Mark as skipped the passes beyond the `room` that a header leaves. Return a note, if there were any."""
    passes = [case for case in cases if case.outcome is PASS]
    room = max(room, 0)
    if len(passes) <= room:
        return None
    # Which ones is not recorded. The likeliest are the last of those that took no time.
    for case in sorted(passes, key=lambda case: case.instant)[room:]:
        case.outcome = SKIP
    return f"{source.place(line)} has room in its header for {room:,} of its {len(passes):,} passes, so no more count"


def check_totals(
    source: Source, line: int, cases: Sequence[TestCase], sink: Sink, *, passed: int | None, tests: int
) -> None:
    """Check the tests against a header that counts its passes. `tests` is how many it announces."""
    if tests and not cases:
        raise source.error(line, f"announces {tests:,} tests and holds none. Have the test tool write every test.")
    if passed is not None and (note := limit_passes(source, line, cases, passed)):
        sink.note("header-mismatch", note)
    elif tests > len(cases):
        sink.note("header-mismatch", f"{source.place(line)} announces {tests:,} tests and holds {len(cases):,}")


def refuse_if_silent(source: Source, cases: Sequence[TestCase], *, says_none_ran: bool, remedy: str) -> None:
    """Refuse a file with no test that can be read, unless it says that none ran."""
    if not cases and not says_none_ran:
        raise source.error(None, f"holds no test that can be read, and does not say that none ran. {remedy}")
