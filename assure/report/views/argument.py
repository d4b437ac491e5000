"""The argument: its diagram, and how each goal stands."""

from dataclasses import dataclass

from assure.common.text import listed
from assure.report.argument import CaseArgument, CaseElement
from assure.report.earlier_diagram import CaseDiagram
from assure.report.views.case_diagrams import continuations, overview
from assure.report.views.parts import sentences
from assure.report.views.subject import Subject

# Without `--detail full`, no more of the case's own assumptions and defeaters are drawn.
MOST_DRAWN = 6
_SHAPES = {
    "goal": "Boxes are goals",
    "strategy": "the slanted box is the strategy",
    "context": "rounded boxes are context",
    "solution": "circles are evidence",
    "assumption": "ovals are assumptions",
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
    diagram: CaseDiagram
    alternative_text: str
    # What the shapes mean.
    key: str
    standing: str
    goals: list[Goal]
    # The case's own assumptions and defeaters.
    continuations: list[CaseDiagram]
    continuation_caption: str


def _why_undeveloped(subject: Subject, goal: CaseElement) -> str:
    contexts = [subject.argument.elements[name] for name in goal.in_context_of]
    if goal.id == "G2":
        if subject.judgement.is_met_but_withheld:
            return "The figures meet the requirement, but a blocker stands against the claim."
        return subject.say(contexts[0].text)
    if undefended := [node.id for node in contexts if node.is_open]:
        return f"{listed(undefended)} {'is' if len(undefended) == 1 else 'are'} undefended."
    if not subject.study.size:
        return "No test is counted."
    if goal.id == "G4":
        return "The logged demands do not fit the profile."
    return "A campaign does not state the version that it tested."


def _goal(subject: Subject, goal: CaseElement) -> Goal:
    solutions = [subject.argument.elements[name] for name in goal.supported_by]
    grounds = subject.say(solutions[0].text) if solutions else _why_undeveloped(subject, goal)
    return Goal(goal.id, subject.say(goal.text), goal.undeveloped, grounds)


def _key(graph: CaseArgument) -> str:
    nodes = list(graph.walk())
    kinds = {node.kind for node in nodes}
    shapes = listed([shape for kind, shape in _SHAPES.items() if kind in kinds])
    has_diamond = any(node.undeveloped for node in nodes)
    return sentences(
        f"{shapes}.",
        "A diamond marks a goal as undeveloped." if has_diamond else "",
        f"{graph.root} continues in the next figure." if graph.authors_elements else "",
    )


def _standing(subject: Subject, goals: list[Goal]) -> str:
    if not (undeveloped := [goal.id for goal in goals if goal.undeveloped]):
        return "G2 rests on calculation, and the others on the author's account."
    verb, pronoun = ("is", "it") if len(undeveloped) == 1 else ("are", "them")
    standing = f"{listed(undeveloped)} {verb} undeveloped (◇): the case does not establish {pronoun}."
    if subject.results["verdict"] == "supported":
        return f"{standing} The verdict takes {pronoun} on trust, and holds only if the assessor can do so too."
    return standing


def _drawn(subject: Subject) -> list[CaseElement]:
    """Return those of the case's own assumptions and defeaters that are drawn. The most serious are chosen first."""
    own = subject.argument.authors_elements
    if subject.full:
        return own
    seriousness = ["open", "undefended", "accepted", "resolved", ""]
    chosen = sorted(own, key=lambda element: seriousness.index(element.state))[:MOST_DRAWN]
    return [element for element in own if element in chosen]


def _continuation_caption(subject: Subject, drawn: list[CaseElement]) -> str:
    shapes = {"assumption": "assumptions (ovals)", "counter-goal": "defeaters (dashed boxes)"}
    shown = listed([shape for kind, shape in shapes.items() if any(element.kind == kind for element in drawn)])
    left_out = len(subject.argument.authors_elements) - len(drawn)
    rest = f"these and {left_out:,} more" if left_out else "them"
    return f"The claim with the author's {shown}. The next section gives {rest} in full."


def argument(subject: Subject) -> Argument:
    goals = [_goal(subject, goal) for goal in subject.argument.goals]
    standing = _standing(subject, goals)
    described = (f"{goal.id}: {goal.text}" for goal in goals)
    drawn = _drawn(subject)
    return Argument(
        diagram=overview(subject),
        alternative_text=sentences("Diagram of the argument. The claim rests on four goals.", *described, standing),
        key=_key(subject.argument),
        standing=standing,
        goals=goals,
        continuations=continuations(subject, drawn),
        continuation_caption=_continuation_caption(subject, drawn),
    )
