"""Failure budgets. Bounds are added exactly, and never multiplied: no two parts are taken to fail independently."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice

from assure.case.requirement import Requirement
from assure.case.units import DEMAND, same_unit
from assure.common.errors import InputError, Problems
from assure.dossier.argument import Argument, Element
from assure.gsn.graph import reach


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
class Sum:
    """All that lies under one goal or strategy."""

    goal: str
    per: str
    branches: list[Branch]
    # The same sum, in which a shared sub-goal is one term, with its total for a bound.
    parts: list[Branch]

    @cached_property
    def total(self) -> Fraction:
        """Of the branches that have a figure."""
        return sum((part.amount for part in self.parts if part.amount), Fraction(0))

    @cached_property
    def without_figure(self) -> list[str]:
        return [branch.element for branch in self.branches if branch.bound is None]


@dataclass(frozen=True)
class Budget(Sum):
    bound: Fraction

    @property
    def within(self) -> bool:
        return bool(self.branches) and not self.without_figure and self.total <= self.bound


def budgets_of(argument: Argument, requirements: Mapping[str, Requirement]) -> tuple[dict[str, Budget], dict[str, Sum]]:
    """Return a budget for each goal with a bound, and a subtotal for each shared sub-goal, in the order written.

    `requirements` are the cases', by solution.
    """
    height = {name: index for index, name in enumerate(argument.bottom_up)}
    bounds = {name: requirement.bound for name, requirement in requirements.items()}
    units = {name: requirement.per for name, requirement in requirements.items()}
    demand_words = {each.demand for each in requirements.values() if each.demand}
    shared = _shared_sub_goals(argument)
    sums: dict[str, Sum] = {}
    problems = Problems()
    for name in argument.bottom_up:
        goal = argument.elements[name]
        if goal.bound is None and name not in shared:
            continue
        parts = [Branch(end, share, bounds.get(end)) for end, share in _ends(goal, argument, height, shared)]
        sums[name] = own = Sum(name, DEMAND, _expanded(parts, sums, shared), parts)
        if goal.bound is not None:
            bounds[name] = goal.bound
            with problems.gathered():
                if unit := _one_unit(goal, own.branches, units, demand_words):
                    units[name] = unit
        elif len(own.without_figure) < len(own.branches):
            bounds[name] = own.total
    problems.raise_any()
    # A goal that names no unit, and has no case yet, takes the unit of the budget that it is part of.
    for name in reversed(sums):
        for each in [] if name in shared else sums[name].branches:
            units.setdefault(each.element, units.get(name, DEMAND))
    budgets, subtotals = {}, {}
    for name in filter(sums.__contains__, argument.elements):
        own = sums[name]
        if name in shared:
            subtotals[name] = replace(own, per=units[own.branches[0].element])
        else:
            budgets[name] = Budget(name, units.get(name, DEMAND), own.branches, own.parts, bounds[name])
    return budgets, subtotals


def _shared_sub_goals(argument: Argument) -> set[str]:
    """Return the elements with no bound that lead to several branches, and that several sums would each repeat."""
    elements = argument.elements
    # Of the branches under an element, and of the sums above it, two are enough to show that there are several.
    branches: dict[str, set[str]] = {}
    for name in argument.bottom_up:
        below = elements[name].supported_by if elements[name].bound is None else ()
        branches[name] = set(islice({end for each in below for end in branches[each]}, 2)) or {name}
    shared = set()
    sums_above: defaultdict[str, set[str]] = defaultdict(set)
    for name in reversed(argument.bottom_up):
        if len(sums_above[name]) > 1 and len(branches[name]) > 1:
            shared.add(name)
        has_own_sum = name in shared or elements[name].bound is not None
        for each in elements[name].supported_by:
            sums_above[each].update([name] if has_own_sum else islice(sums_above[name], 2))
    return shared


def _expanded(parts: list[Branch], sums: Mapping[str, Sum], shared: Container[str]) -> list[Branch]:
    """Return the parts, with each shared sub-goal replaced by its own branches."""
    branches: dict[str, Branch] = {}
    for part in parts:
        inner = sums[part.element].branches if part.element in shared else [replace(part, share=Fraction(1))]
        for each in inner:
            earlier = branches[each.element].share if each.element in branches else 0
            branches[each.element] = Branch(each.element, earlier + part.share * each.share, each.bound)
    return list(branches.values())


def _ends(
    goal: Element, argument: Argument, height: Mapping[str, int], shared: Container[str]
) -> Iterator[tuple[str, Fraction]]:
    """Shares flow down through each element once, however many ways lead to it."""
    elements = argument.elements

    def onward(name: str) -> tuple[str, ...]:
        return elements[name].supported_by if elements[name].bound is None and name not in shared else ()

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
