"""Assesses several cases, on several processors if they are many, and reports all their mistakes at once."""

import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from assure.assessment.assess import Assessment, assess
from assure.case.loading import load_case
from assure.common.errors import InputError, Problems
from assure.common.streams import Progress

# Fewer would not repay starting a process.
CASES_PER_WORKER = 10
MOST_WORKERS = 8


def assess_all(paths: Sequence[str], root: str | None, progress: Progress | None) -> list[Assessment]:
    workers = min(len(paths) // CASES_PER_WORKER, os.cpu_count() or 1, MOST_WORKERS)
    outcomes = _in_parallel(paths, root, workers, progress) if workers > 1 else None
    outcomes = outcomes or [_attempt(path, root, progress) for path in paths]
    Problems(problem for each in outcomes if isinstance(each, InputError) for problem in each.problems).raise_any()
    return [each for each in outcomes if isinstance(each, Assessment)]


def _attempt(path: str, root: str | None, progress: Progress | None = None) -> Assessment | InputError:
    try:
        return assess(load_case(path, root), progress)
    except InputError as error:
        return error


def _attempt_in_worker(path: str, root: str | None) -> Assessment | InputError:
    outcome = _attempt(path, root)
    # A copy of the study leaves behind its caches, which cannot be sent between processes.
    return replace(outcome, study=replace(outcome.study)) if isinstance(outcome, Assessment) else outcome


def _in_parallel(
    paths: Sequence[str], root: str | None, workers: int, progress: Progress | None
) -> list[Assessment | InputError] | None:
    """None if this machine will not run workers."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    with (
        suppress(OSError, NotImplementedError, BrokenExecutor),
        ProcessPoolExecutor(workers, initializer=_end_quietly_on_signals) as pool,
    ):
        outcomes = []
        for outcome in pool.map(partial(_attempt_in_worker, root=root), paths):
            outcomes.append(outcome)
            if progress:
                progress("Cases", len(outcomes), len(paths))
        return outcomes
    return None


def _end_quietly_on_signals() -> None:
    for sent in (signal.SIGINT, signal.SIGTERM):
        signal.signal(sent, signal.SIG_DFL)
