"""The smallest classical test that also spares a good system."""

import math
from bisect import bisect_left
from functools import cache

from assure.models.classical import Classical
from assure.models.trials import MOST_FAILURES, Trials

# Under an uncertain oracle the risk need not fall as the plan grows, so small plans are tried one by one.
TRIED_IN_TURN = 64
MOST_STEPS_BACK = 2000


def chance_of_failing(test: Trials, rate: float) -> float:
    """That the test shows more failures than it allows. The worst oracle for this risk misses none."""
    too_many = test.with_failures(test.failures + 1)
    return too_many.at_least(rate) if too_many.least_size <= test.size else 0.0


def smallest_plan(model: Classical, continuous: bool, good: float, false_rejection: float) -> Trials | None:
    """The fewest failures allowed, and the size required with them; None if no plan keeps both risks."""

    @cache
    def plan(failures: int) -> Trials | None:
        size = model.required(Trials(0, failures, continuous))
        return None if size is None else Trials(size, failures, continuous)

    def is_fair(failures: int) -> bool:
        test = plan(failures)
        return test is not None and chance_of_failing(test, good) <= false_rejection

    fewest = next(filter(is_fair, range(TRIED_IN_TURN)), None)
    if fewest is not None:
        return plan(fewest)
    high = TRIED_IN_TURN
    while not is_fair(high):
        if high == MOST_FAILURES or plan(high) is None:
            return None
        high = min(2 * high, MOST_FAILURES)
    found = bisect_left(range(high), True, lo=high // 2, key=is_fair)
    # A size is a whole number, which gives the risk small teeth. This many steps back reach past them.
    steps = min(math.ceil(4 * good / (1 - good / model.theta0)), MOST_STEPS_BACK)
    return plan(next(filter(is_fair, range(max(found - steps, 0), found + 1))))
