"""The argument as a graph. It may be deep and share its branches, so nothing here recurses."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Any, Literal

from assure.case.document import Document, Location
from assure.case.fields import is_placeholder, is_yes_or_no
from assure.case.terms import Terms

Kind = Literal[
    "goal", "strategy", "solution", "context", "assumption", "justification", "counter-goal", "counter-solution"
]
CLAIMS: tuple[Kind, ...] = ("goal", "strategy")
CONTEXTS: tuple[Kind, ...] = ("context", "assumption", "justification")
COUNTERS: tuple[Kind, ...] = ("counter-goal", "counter-solution")
SOLUTIONS: tuple[Kind, ...] = ("solution", "counter-solution")

# An objection counts against the root goal, and an answer counts against an objection.
Role = Literal["argument", "objection", "answer", "unlinked"]


@dataclass(frozen=True)
class Module:
    name: str
    brief: str | None
    # From the dossier's folder; None for an argument written in place.
    path: str | None
    document: Document = field(compare=False, repr=False)


@dataclass(frozen=True)
class Element:
    id: str
    kind: Kind
    module: Module
    # Where it stands in its module's file.
    location: Location
    text: str = ""
    supported_by: tuple[str, ...] = ()
    in_context_of: tuple[str, ...] = ()
    challenges: str | None = None
    # If the challenge is to one of that element's links, the link's far end.
    challenged_link: str | None = None
    undeveloped: bool = False
    defeated: bool = False
    defeated_links: tuple[str, ...] = ()
    accepted: str | None = None
    url: str | None = None
    # Paths from the dossier's folder.
    case: str | None = None
    file: str | None = None
    terms: Terms | None = None
    # The unit, if the goal states one.
    per: str | None = None
    share: Fraction = Fraction(1)
    layers: Mapping[str, Any] = field(default_factory=dict)

    @property
    def bound(self) -> Fraction | None:
        return self.terms.bound if self.terms else None

    @property
    def is_justified(self) -> bool:
        """Whether it gives a reason under `justification`, which is a layer, and is shown and exported as one."""
        text = self.layers.get("justification")
        return isinstance(text, str) and not is_placeholder(text) and not is_yes_or_no(text)

    @property
    def below(self) -> tuple[str, ...]:
        return self.supported_by + self.in_context_of

    @property
    def lacks_support(self) -> bool:
        """Whether it is undeveloped, marked so or not."""
        return self.undeveloped or (self.kind in CLAIMS and not self.supported_by)

    def problem(self, message: str, *keys: str | int) -> str:
        return self.module.document.problem((*self.location, *keys), message, at_key=not keys)


def reach(start: Iterable[str], following: Callable[[str], Iterable[str]]) -> list[str]:
    """Everything that can be reached from `start`, itself included: each once, depth first."""
    found: dict[str, None] = {}
    waiting = list(start)[::-1]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = None
            waiting.extend(reversed(list(following(name))))
    return list(found)


def challengers_in(elements: Mapping[str, Element]) -> dict[str, list[str]]:
    challengers: dict[str, list[str]] = {name: [] for name in elements}
    for element in elements.values():
        if element.challenges:
            challengers[element.challenges].append(element.id)
    return challengers


def bottom_up(elements: Mapping[str, Element]) -> list[str]:
    """Each element after those below it and those that challenge it. Raises graphlib.CycleError."""
    challengers = challengers_in(elements)
    rests_on = {name: [*element.below, *challengers[name]] for name, element in elements.items()}
    return list(TopologicalSorter(rests_on).static_order())


@dataclass(frozen=True)
class Argument:
    """Its links are sound: they lead to elements that exist, and round no cycle."""

    root: str
    elements: dict[str, Element]
    modules: list[Module]
    # Whether it only stands for a list of cases.
    implied: bool = False

    @property
    def prose(self) -> list[str]:
        """The Markdown that the elements hold. A list of cases has none, since its texts are titles."""
        elements = [] if self.implied else self.elements.values()
        return [text for element in elements for text in (element.text, element.accepted) if text]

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
        roles: dict[str, Role] = dict.fromkeys(self.supporting, "argument")
        for name in reversed(self.bottom_up):
            role = roles.setdefault(name, "unlinked")
            for other in self.elements[name].below:
                roles.setdefault(other, role)
            for other in self.challengers[name]:
                roles[other] = _OPPOSED[role]
        return roles


_OPPOSED: dict[Role, Role] = {
    "argument": "objection",
    "objection": "answer",
    "answer": "objection",
    "unlinked": "unlinked",
}
