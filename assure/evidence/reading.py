"""Collects what the readers say about how one campaign's files were read."""

from assure.evidence.ledger import Reading


def empty_reading() -> Reading:
    return Reading(
        columns={},
        ignored=[],
        unread=[],
        ignored_failures=[],
        unnamed_demands=False,
        failures_left_out=0,
        failed_tests_left_out=[],
        left_out_not_passing=0,
        runner_failures=[],
        dropped_failures=0,
    )
