"""An operational profile as a Markov chain, and the exact figures that follow from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property

import numpy as np

from assure.models.trials import Array

# The probability of each state.
StateDistribution = Mapping[str, Fraction]


def poisson_lengths(mean: Fraction) -> dict[int, Fraction]:
    """Poisson given at least 1, in decimal arithmetic that is the same on every platform. Run logs depend on it."""
    with localcontext(Context(prec=50, rounding=ROUND_HALF_EVEN)):
        rate = Decimal(mean.numerator) / mean.denominator
        terms, total = [rate], rate
        while len(terms) < rate or terms[-1] > total.scaleb(-30):
            terms.append(terms[-1] * rate / (len(terms) + 1))
            total += terms[-1]
        weights = [int((term / total).scaleb(40)) for term in terms]
    whole = sum(weights)
    return {length: Fraction(weight, whole) for length, weight in enumerate(weights, 1) if weight}


@dataclass(frozen=True)
class Chain:
    start: StateDistribution
    # With none, every event is drawn from `start`.
    transitions: Mapping[str, StateDistribution]
    emits: Mapping[str, str]
    # A Poisson mean, or a table.
    length: Fraction | Mapping[int, Fraction]

    @cached_property
    def states(self) -> list[str]:
        return sorted(self.transitions or self.start)

    @cached_property
    def lengths(self) -> Mapping[int, Fraction]:
        return poisson_lengths(self.length) if isinstance(self.length, Fraction) else self.length

    def next_states(self, state: str) -> StateDistribution:
        return self.transitions.get(state, self.start)

    def event(self, state: str) -> str:
        return self.emits.get(state, state)

    def _vector(self, chances: StateDistribution) -> Array:
        return np.array([float(chances.get(state, 0)) for state in self.states])

    @cached_property
    def _matrix(self) -> Array:
        return np.array([self._vector(self.next_states(state)) for state in self.states])

    def _reaching(self) -> Iterator[float]:
        """Yield P(length ≥ 1), P(length ≥ 2), …"""
        left = Fraction(1)
        for length in range(1, max(self.lengths) + 1):
            yield float(left)
            left -= self.lengths.get(length, 0)

    @property
    def expected_length(self) -> float:
        return float(sum(length * chance for length, chance in self.lengths.items()))

    @cached_property
    def _flows(self) -> Array:
        """The expected number of moves in a demand, from each state to each."""
        here, leaving = self._vector(self.start), np.zeros(len(self.states))
        for reaches_next in list(self._reaching())[1:]:
            leaving += reaches_next * here
            here = here @ self._matrix
        return leaving[:, None] * self._matrix

    def _by_event(self, amounts: Array) -> dict[str, float]:
        totals: dict[str, float] = {}
        for state, amount in zip(self.states, amounts.tolist(), strict=True):
            if amount:
                totals[self.event(state)] = totals.get(self.event(state), 0) + amount
        return totals

    def first_events(self) -> dict[str, float]:
        return self._by_event(self._vector(self.start))

    def event_shares(self) -> dict[str, float]:
        return self._by_event((self._vector(self.start) + self._flows.sum(axis=0)) / self.expected_length)

    def next_events(self) -> dict[str, dict[str, float]]:
        """For each event that can be followed, the probability of each follower."""
        flows: dict[str, Array] = {}
        for state, flow in zip(self.states, self._flows, strict=True):
            flows[self.event(state)] = flows.get(self.event(state), 0) + flow
        return {event: self._by_event(flow / flow.sum()) for event, flow in flows.items() if flow.any()}

    def probability_of(self, run: Sequence[str]) -> float:
        """The probability that a demand contains these events one after another."""
        run = [run] if isinstance(run, str) else list(run)
        if not run:
            return 1.0

        def matched_after(matched: int, event: str) -> int:
            seen = [*run[:matched], event]
            return next((size for size in range(len(seen), 0, -1) if seen[-size:] == run[:size]), 0)

        onward = np.array(
            [[matched_after(matched, self.event(state)) for state in self.states] for matched in range(len(run))]
        )
        columns = np.broadcast_to(np.arange(len(self.states)), onward.shape)
        # By how much of the run is matched so far, and by the state about to issue its event.
        waiting, total = np.zeros(onward.shape), 0.0
        waiting[0] = self._vector(self.start)
        for reaches in self._reaching():
            issued = np.zeros((len(run) + 1, len(self.states)))
            np.add.at(issued, (onward, columns), waiting)
            total += reaches * float(issued[-1].sum())
            waiting = issued[:-1] @ self._matrix
        return min(total, 1.0)
