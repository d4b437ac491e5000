"""Failure budgets. Bounds are added exactly, and never multiplied: no two parts are taken to fail independently."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from assure.case.requirement import Requirement
from assure.case.units import DEMAND, same_unit
from assure.common.errors import InputError, Problems
from assure.dossier.argument import Argument, Element, reach


@dataclass(frozen=True)
class Branch:
    """Where a budget's sum ends: a solution, a goal with a bound of its own, or an element with no support."""

    element: str
    # The product of the shares on the way to it, added up over every way.
    share: Fraction
    bound: Fraction | None

    @property
    def amount(self) -> Fraction | None:
        return None if self.bound is None else self.share * self.bound


@dataclass(frozen=True)
class Budget:
    goal: str
    bound: Fraction
    per: str
    branches: list[Branch]

    @cached_property
    def total(self) -> Fraction:
        """Of the branches that have a figure."""
        return sum((branch.amount for branch in self.branches if branch.amount), Fraction(0))

    @property
    def without_figure(self) -> list[str]:
        return [branch.element for branch in self.branches if branch.bound is None]

    @property
    def within(self) -> bool:
        return bool(self.branches) and not self.without_figure and self.total <= self.bound


def budgets_of(argument: Argument, requirements: Mapping[str, Requirement]) -> dict[str, Budget]:
    """A budget for each goal with a bound, as written. `requirements` are the cases', by solution."""
    height = {name: index for index, name in enumerate(argument.bottom_up)}
    bounds = {name: requirement.bound for name, requirement in requirements.items()}
    units = {name: requirement.per for name, requirement in requirements.items()}
    branches: dict[str, list[Branch]] = {}
    demand_words = {each.demand for each in requirements.values() if each.demand}
    problems = Problems()
    for name in argument.bottom_up:
        goal = argument.elements[name]
        if goal.bound is None:
            continue
        bounds[name] = goal.bound
        branches[name] = [Branch(end, share, bounds.get(end)) for end, share in _ends(goal, argument, height)]
        with problems.gathered():
            if unit := _one_unit(goal, branches[name], units, demand_words):
                units[name] = unit
    problems.raise_any()
    # A goal that names no unit, and has no case yet, takes the unit of the budget that it is part of.
    for name in reversed(branches):
        for branch in branches[name]:
            units.setdefault(branch.element, units.get(name, DEMAND))
    return {
        name: Budget(name, bounds[name], units.get(name, DEMAND), branches[name])
        for name in argument.elements
        if name in branches
    }


def _ends(goal: Element, argument: Argument, height: Mapping[str, int]) -> Iterator[tuple[str, Fraction]]:
    """Shares flow down through each element once, however many ways lead to it."""
    elements = argument.elements

    def onward(name: str) -> tuple[str, ...]:
        return elements[name].supported_by if elements[name].bound is None else ()

    reached = reach(goal.supported_by, onward)
    shares: defaultdict[str, Fraction] = defaultdict(Fraction, dict.fromkeys(goal.supported_by, Fraction(1)))
    for name in sorted(reached, key=height.__getitem__, reverse=True):
        shares[name] *= elements[name].share
        for support in onward(name):
            shares[support] += shares[name]
    return ((name, shares[name]) for name in reached if not onward(name))


def _one_unit(goal: Element, branches: list[Branch], units: Mapping[str, str], demand_words: set[str]) -> str | None:
    stated = [(branch.element, units[branch.element]) for branch in branches if branch.element in units]
    if goal.per:
        # "1 in 2,000 surges" is per demand, if that is what the cases call one.
        is_named_demand = any(same_unit(goal.per, word) for word in demand_words)
        is_demand = is_named_demand and all(unit == DEMAND for _, unit in stated)
        stated.insert(0, (goal.id, DEMAND if is_demand else goal.per))
    if not stated:
        return None
    first, unit = stated[0]
    for other, other_unit in stated:
        if not same_unit(unit, other_unit):
            cause = f"mixed units cannot be added: {first} is per {unit}, but {other} is per {other_unit}."
            raise InputError(goal.problem(f"{cause} Nothing is converted: give each unit its own budget.", "bound"))
    return unit
