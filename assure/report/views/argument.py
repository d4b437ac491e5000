"""The argument: its diagram, and how each goal stands."""

from dataclasses import dataclass

from assure.common.text import listed
from assure.report.argument import Node
from assure.report.diagram import Diagram, Layout
from assure.report.views.assumptions import anchors
from assure.report.views.parts import sentences
from assure.report.views.subject import Subject

# The section that each element leads to.
_SECTIONS = {
    **dict.fromkeys(["G1", "C1", "C2"], "system"),
    **dict.fromkeys(["S1", "G2"], "models"),
    **dict.fromkeys(["G3", "Sn3"], "oracle"),
    **dict.fromkeys(["Sn2", "G5", "Sn5"], "evidence"),
    **dict.fromkeys(["G4", "Sn4"], "assumptions"),
    "C3": "summary",
}
_SHAPES = {
    "goal": "Boxes are goals",
    "strategy": "the slanted box is the strategy",
    "context": "rounded boxes are context",
    "solution": "circles are evidence",
    "assumption": "ovals are assumptions",
    "defeater": "a dashed box is a defeater",
}


@dataclass(frozen=True)
class Goal:
    id: str
    text: str
    undeveloped: bool
    # Its evidence, or why it has none.
    grounds: str


@dataclass(frozen=True)
class Argument:
    diagram: Diagram
    alternative_text: str
    # What the shapes mean.
    key: str
    standing: str
    goals: list[Goal]
    # With full detail, the case's own assumptions and defeaters.
    continuations: list[Diagram]


def layout(subject: Subject) -> Layout:
    return Layout(subject.say, _SECTIONS | anchors(subject))


def _why_undeveloped(subject: Subject, goal: Node) -> str:
    if goal.id == "G2":
        if subject.judgement.is_met_but_withheld:
            return "The figures meet the requirement, but a blocker stands against the claim."
        return subject.say(goal.children[0].text)
    if undefended := [node.id for node in goal.children if node.is_open]:
        return f"{listed(undefended)} {'is' if len(undefended) == 1 else 'are'} undefended."
    if not subject.study.size:
        return "No test is counted."
    if goal.id == "G4":
        return "The logged demands do not fit the profile."
    return "A campaign does not state the version that it tested."


def _goal(subject: Subject, goal: Node) -> Goal:
    grounds = _why_undeveloped(subject, goal) if goal.undeveloped else subject.say(goal.supports[0].text)
    return Goal(goal.id, subject.say(goal.text), goal.undeveloped, grounds)


def _key(root: Node) -> str:
    nodes = list(root.walk())
    kinds = {node.kind for node in nodes}
    shapes = listed([shape for kind, shape in _SHAPES.items() if kind in kinds])
    has_diamond = any(node.undeveloped for node in nodes)
    return sentences(f"{shapes}.", "A diamond marks a goal as undeveloped." if has_diamond else "")


def _standing(subject: Subject, goals: list[Goal]) -> str:
    if not (undeveloped := [goal.id for goal in goals if goal.undeveloped]):
        return "G2 rests on calculation, and the others on the author's account."
    verb, pronoun = ("is", "it") if len(undeveloped) == 1 else ("are", "them")
    standing = f"{listed(undeveloped)} {verb} undeveloped (◇): the case does not establish {pronoun}."
    if subject.results["verdict"] == "supported":
        return f"{standing} The verdict takes {pronoun} on trust, and holds only if the assessor can do so too."
    return standing


def argument(subject: Subject) -> Argument:
    root, drawing = subject.argument, layout(subject)
    goals = [_goal(subject, goal) for goal in root.supports[0].children]
    standing = _standing(subject, goals)
    described = (f"{goal.id}: {goal.text}" for goal in goals)
    kinds = ("assumption", "defeater") if subject.full else ()
    return Argument(
        diagram=drawing.overview(root),
        alternative_text=sentences("Diagram of the argument. The claim rests on four goals.", *described, standing),
        key=_key(root),
        standing=standing,
        goals=goals,
        continuations=[diagram for kind in kinds for diagram in drawing.continuations(root, kind)],
    )
