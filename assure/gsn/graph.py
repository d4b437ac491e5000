"""An argument as a graph. It may be deep and share its branches, so nothing here recurses."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Generic, Literal, TypeVar

ElementKind = Literal[
    "goal", "strategy", "solution", "context", "assumption", "justification", "counter-goal", "counter-solution"
]
CLAIMS: tuple[ElementKind, ...] = ("goal", "strategy")
CONTEXTS: tuple[ElementKind, ...] = ("context", "assumption", "justification")
COUNTERS: tuple[ElementKind, ...] = ("counter-goal", "counter-solution")
SOLUTIONS: tuple[ElementKind, ...] = ("solution", "counter-solution")

# An objection counts against the root goal, and an answer counts against an objection.
Role = Literal["argument", "objection", "answer", "unlinked"]
_OPPOSED: dict[Role, Role] = {
    "argument": "objection",
    "objection": "answer",
    "answer": "objection",
    "unlinked": "unlinked",
}


@dataclass(frozen=True)
class Node:
    """An element's place in an argument: its kind, and its links by id. A subclass adds what the element says."""

    id: str
    kind: ElementKind
    _: KW_ONLY
    supported_by: tuple[str, ...] = ()
    in_context_of: tuple[str, ...] = ()
    challenges: str | None = None
    # If the challenge is to one of that element's links, the link's far end.
    challenged_link: str | None = None
    undeveloped: bool = False
    defeated: bool = False
    defeated_links: tuple[str, ...] = ()

    @property
    def below(self) -> tuple[str, ...]:
        return self.supported_by + self.in_context_of

    @property
    def lacks_support(self) -> bool:
        """Whether it is undeveloped, marked so or not."""
        return self.undeveloped or (self.kind in CLAIMS and not self.supported_by)


NodeT = TypeVar("NodeT", bound=Node)


@dataclass(frozen=True)
class Graph(Generic[NodeT]):
    """An argument whose links all lead to elements that exist, and form no cycle."""

    root: str
    elements: dict[str, NodeT]

    @cached_property
    def challengers(self) -> dict[str, list[str]]:
        return challengers_in(self.elements)

    @cached_property
    def bottom_up(self) -> list[str]:
        return bottom_up(self.elements)

    @cached_property
    def supporting(self) -> list[str]:
        """The root goal and all that it rests on, contexts included, in reading order."""
        return reach([self.root], lambda name: self.elements[name].below)

    @cached_property
    def roles(self) -> dict[str, Role]:
        """For each element, whether it counts for the root goal or against it."""
        roles: dict[str, Role] = dict.fromkeys(self.supporting, "argument")
        for name in reversed(self.bottom_up):
            role = roles.setdefault(name, "unlinked")
            for other in self.elements[name].below:
                roles.setdefault(other, role)
            for other in self.challengers[name]:
                roles[other] = _OPPOSED[role]
        return roles

    def walk(self) -> Iterator[NodeT]:
        """Yield every element, in the order in which they were given."""
        yield from self.elements.values()


def reach(start: Iterable[str], following: Callable[[str], Iterable[str]]) -> list[str]:
    """Return everything that can be reached from `start`, itself included: each once, depth first."""
    found: dict[str, None] = {}
    waiting = list(start)[::-1]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = None
            waiting.extend(reversed(list(following(name))))
    return list(found)


def challengers_in(elements: Mapping[str, Node]) -> dict[str, list[str]]:
    """Return, for each element, the ids of those that challenge it or one of its links."""
    challengers: dict[str, list[str]] = {name: [] for name in elements}
    for element in elements.values():
        if element.challenges:
            challengers[element.challenges].append(element.id)
    return challengers


def bottom_up(elements: Mapping[str, Node]) -> list[str]:
    """Return the ids, each after those below it and those that challenge it. Raises graphlib.CycleError."""
    challengers = challengers_in(elements)
    rests_on = {name: [*element.below, *challengers[name]] for name, element in elements.items()}
    return list(TopologicalSorter(rests_on).static_order())


def unique_id(name: str, taken: set[str], *, numbered: bool = True) -> str:
    """Return an id that is not in `taken`, and add it there.

    If `name` is taken, the id is name_2, name_3 and so on, or, if not `numbered`, name_, name__ and so on.
    """
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}" if numbered else f"{candidate}_"
    taken.add(candidate)
    return candidate
