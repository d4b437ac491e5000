"""Assesses several cases, on several processors if they are many, and reports all their mistakes at once."""

import os
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from assure.assessment.assess import assess
from assure.assessment.assessed import Assessment
from assure.case.loading import CaseFile
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress

# Fewer would not repay starting a process.
CASES_PER_WORKER = 10
MOST_WORKERS = 8

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Work = Callable[[Item, Progress | None], Outcome]


def assess_all(sources: Sequence[CaseFile], progress: Progress | None) -> list[Assessment]:
    outcomes = attempt_all(assess, sources, progress)
    Problems(problem for each in outcomes if isinstance(each, InputError) for problem in each.problems).raise_any()
    return [each for each in outcomes if not isinstance(each, InputError)]


def attempt_all(
    work: Work[Item, Outcome], items: Sequence[Item], progress: Progress | None
) -> list[Outcome | InputError]:
    """The outcome for each item, or the mistakes that stopped it."""
    workers = min(len(items) // CASES_PER_WORKER, os.cpu_count() or 1, MOST_WORKERS)
    outcomes = _in_parallel(work, items, workers, progress) if workers > 1 else None
    return outcomes or [_attempt(work, item, progress) for item in items]


def _attempt(work: Work[Item, Outcome], item: Item, progress: Progress | None) -> Outcome | InputError:
    try:
        return work(item, progress)
    except InputError as error:
        return error


def _in_parallel(
    work: Work[Item, Outcome], items: Sequence[Item], workers: int, progress: Progress | None
) -> list[Outcome | InputError] | None:
    """None if this machine will not run workers."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    with (
        suppress(OSError, NotImplementedError, BrokenExecutor),
        ProcessPoolExecutor(workers, initializer=_end_quietly_on_signals) as pool,
    ):
        outcomes = []
        for outcome in pool.map(partial(_attempt, work, progress=None), items):
            outcomes.append(outcome)
            if progress:
                progress("Cases", len(outcomes), len(items))
        return outcomes
    return None


def _end_quietly_on_signals() -> None:
    for sent in (signal.SIGINT, signal.SIGTERM):
        signal.signal(sent, signal.SIG_DFL)
