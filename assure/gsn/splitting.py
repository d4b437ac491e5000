"""Splits an argument into diagrams, each of which fits a page.

An element with anything below it is developed in one place, and points there from wherever else it appears.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from assure.gsn.layout import CardBranch, Drawing, lay_out, least_room
from assure.gsn.shapes import Card

# The text block of A4 is the narrower, and that of Letter the shorter. A heading and a caption must fit too.
WIDTH, HEIGHT = 480, 600
# A branch of so few elements would make a poor diagram alone, so it stays with its head if it can.
SMALL = 5
# No page holds more elements than this, so a larger step is not tried.
MOST_ADDED = 60


@dataclass(frozen=True)
class Vertex:
    """A card, and the ids of the cards that are drawn below it."""

    card: Card
    contexts: tuple[str, ...] = ()
    challengers: tuple[str, ...] = ()
    supports: tuple[str, ...] = ()
    module: str = ""

    @property
    def below(self) -> tuple[str, ...]:
        return self.contexts + self.challengers + self.supports


@dataclass(frozen=True)
class Diagram:
    """One page's share of an argument, which starts at the element `head`."""

    head: str
    drawing: Drawing
    # The elements for which it shows what lies below.
    developed: frozenset[str]


# For each element that a diagram develops, the elements shown directly below it.
DiagramPlan = dict[str, tuple[str, ...]]


class _Splitter:
    def __init__(self, vertices: Mapping[str, Vertex], root: str, height: float) -> None:
        self.vertices = vertices
        self.height = height
        # A shared element is developed under the parent that is nearest to the root.
        self.home: dict[str, str | None] = {root: None}
        waiting = deque([root])
        while waiting:
            parent = waiting.popleft()
            for name in vertices[parent].below:
                if name not in self.home:
                    self.home[name] = parent
                    waiting.append(name)

    def _to_develop(self, parent: str, names: tuple[str, ...]) -> list[str]:
        """Return those of `names` that have something below them, and are developed under this parent."""
        return [name for name in names if self.home[name] == parent and self.vertices[name].below]

    def _branch(self, name: str, plan: DiagramPlan, at_home: bool = True) -> CardBranch:
        vertex = self.vertices[name]
        if name not in plan or not at_home:
            return CardBranch(replace(vertex.card, points_elsewhere=bool(vertex.below)))
        shown = set(plan[name])

        def branches(names: tuple[str, ...]) -> tuple[CardBranch, ...]:
            return tuple(self._branch(each, plan, self.home[each] == name) for each in names if each in shown)

        card = replace(vertex.card, points_elsewhere=len(shown) < len(vertex.below))
        return CardBranch(card, branches(vertex.contexts), branches(vertex.challengers), branches(vertex.supports))

    def _fits(self, head: str, plan: DiagramPlan) -> bool:
        branch = self._branch(head, plan)
        return least_room(branch) <= WIDTH and lay_out(branch, WIDTH).height <= self.height

    def _plan_if_small(self, name: str) -> DiagramPlan:
        """Plan the whole branch, or nothing if it is not small."""
        plan: DiagramPlan = {}
        waiting, size = [name], 1
        while waiting:
            parent = waiting.pop()
            plan[parent] = self.vertices[parent].below
            if (size := size + len(plan[parent])) > SMALL:
                return {}
            waiting += self._to_develop(parent, plan[parent])
        return plan

    def _one_step(self, name: str) -> DiagramPlan:
        """Plan what lies directly below an element, with the small branches there. A goal brings its strategies."""
        plan = {name: self.vertices[name].below}
        for each in self._to_develop(name, plan[name]):
            is_strategy = self.vertices[each].card.outline == "slanted"
            if is_strategy and self.vertices[name].card.outline != "slanted":
                plan |= self._one_step(each)
            else:
                plan |= self._plan_if_small(each)
        return plan

    def _first_plan(self, head: str, names: tuple[str, ...]) -> DiagramPlan:
        """Plan the head with as many of `names` as fit, and at least one."""
        plan: DiagramPlan = {head: ()}
        for name in names:
            bare = plan | {head: (*plan[head], name)}
            whole = bare | (self._plan_if_small(name) if self._to_develop(head, (name,)) else {})
            if self._fits(head, whole):
                plan = whole
            elif not plan[head] or (self._fits(head, bare) and not self._fits(head, whole | {head: (name,)})):
                plan = bare
            else:
                # To see all of an element's support at once matters more than to spare a few small diagrams.
                return {head: names} if len(names) <= MOST_ADDED and self._fits(head, {head: names}) else plan
        return plan

    def _left_for_later(self, parent: str, plan: DiagramPlan) -> Iterator[str]:
        """Yield, in reading order, the elements that the plan shows and leaves to another diagram."""
        for name in self._to_develop(parent, plan[parent]):
            if name in plan:
                yield from self._left_for_later(name, plan)
            else:
                yield name

    def _grow(self, head: str, plan: DiagramPlan) -> DiagramPlan:
        """Develop what still fits, level by level. Another module starts a diagram of its own."""
        waiting = deque(self._left_for_later(head, plan))
        while waiting:
            name = waiting.popleft()
            if self.vertices[name].module == self.vertices[head].module:
                step = self._one_step(name)
                if sum(map(len, step.values())) <= MOST_ADDED and self._fits(head, plan | step):
                    plan = plan | step
                    waiting += self._left_for_later(name, plan)
        return plan

    def diagrams(self, root: str) -> Iterator[Diagram]:
        waiting = [root]
        while waiting:
            head = waiting.pop()
            names = self.vertices[head].below
            later: list[str] = []
            while True:
                plan = self._grow(head, self._first_plan(head, names))
                yield Diagram(head, lay_out(self._branch(head, plan), WIDTH), frozenset(plan))
                later += self._left_for_later(head, plan)
                if not (names := names[len(plan[head]) :]):
                    break
            waiting += reversed(later)


def split(vertices: Mapping[str, Vertex], root: str, height: float = HEIGHT) -> list[Diagram]:
    """Return diagrams of all that can be reached from the root, each before those that it points on to."""
    return list(_Splitter(vertices, root, height).diagrams(root))


def in_one_drawing(vertices: Mapping[str, Vertex], root: str) -> Drawing:
    """Draw the whole of an argument that is known to be a small tree."""

    def branch(name: str) -> CardBranch:
        vertex = vertices[name]
        return CardBranch(
            vertex.card,
            contexts=tuple(map(branch, vertex.contexts)),
            challengers=tuple(map(branch, vertex.challengers)),
            supports=tuple(map(branch, vertex.supports)),
        )

    return lay_out(branch(root), WIDTH)
