"""Assessing a case that is written for the test."""

import assure
from tests.support import counts, write_case

PRIORS = {
    "beta": {"a": 1, "b": 5000},
    "hypothesis": {"p_met": 0.4, "beyond": {"delta": "1e-3"}},
    "testability": {"p_fault_free": 0.1, "lower_bound": "1e-6"},
    "conservative": {"goal": "1e-6", "p_goal": 0.6, "floor": "1e-9"},
}


def hidden(*points):
    """The `oracle` section for (r, probability) pairs."""
    return {"hidden_failure": [{"r": r, "probability": probability} for r, probability in points]}


def assessed(folder, demands=0, failures=0, **sections):
    """The claim is 1e-4 at 99% with a perfect oracle, unless a section says otherwise."""
    return assure.assess(write_case(folder, **{"campaigns": counts(demands, failures), **sections}))
