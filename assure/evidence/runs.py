"""Whether run logs may be added up."""

from collections import defaultdict

import numpy as np

from assure.common.errors import InputError
from assure.evidence.ledger import Gap
from assure.evidence.tally import Run


def check_profiles(runs: list[Run], digest: str | None) -> None:
    """All must be drawn from the case's profile or, if it names none, from one profile."""
    for run in runs:
        if run.profile != (digest or runs[0].profile):
            other = "the case names" if digest else f"{runs[0].file} was"
            raise InputError(
                f"{run.file}:1: this log was drawn from another profile than {other}, so it cannot be added up. "
                "Move it to a campaign with `selection: directed`, where only its failures count."
            )


def gaps_in(runs: list[Run]) -> list[Gap]:
    """Refuses logs that overlap."""
    by_seed, gaps = defaultdict(list), []
    for run in runs:
        by_seed[run.seed].append(run)
    for seed, shares in by_seed.items():
        ids = np.sort(np.concatenate([np.frombuffer(run.ids, np.int64) for run in shares]))
        if len(twice := ids[1:][ids[1:] == ids[:-1]]):
            first, *others = [run.file for run in shares if int(twice[0]) in run.ids]
            raise InputError(
                f"{first}: overlaps {others[0] if others else 'itself'}: demand {twice[0]} of seed {seed} is "
                "recorded twice. Keep the log that was made first, and use another seed or shard for new demands."
            )
        if len(ids) and ids[-1] >= len(ids):
            gaps.append(Gap(seed, int(ids[-1]) + 1 - len(ids), int(np.argmax(ids != np.arange(len(ids))))))
    return gaps


def failure_paths(runs: list[Run]) -> tuple[tuple[int, ...], ...]:
    """For each seed that has demands, where among them the failures fell."""
    seeds = dict.fromkeys(run.seed for run in runs if run.ids)
    return tuple(tuple(sorted(n + 1 for run in runs if run.seed == seed for n in run.failed)) for seed in seeds)


def failure_places(runs: list[Run], demands: float) -> tuple[int, ...] | None:
    """Where the failures fell, if gapless logs of one seed hold all `demands`."""
    paths = failure_paths(runs)
    return paths[0] if len(paths) == 1 and sum(len(run.ids) for run in runs) == demands else None
