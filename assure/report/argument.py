"""The case as an argument in Goal Structuring Notation. A goal that the case does not support is undeveloped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from assure.assessment.assess import Assessment
from assure.assessment.wording.phrases import bound_in_words, unit_word
from assure.case.schema import Defeater

Kind = Literal["goal", "strategy", "context", "solution", "assumption", "defeater"]

# By the key that answers it under `defences`: the label in the diagram, and the assumption in full.
PREMISES = {
    "profile": (
        "Tests match service",
        "The tests were drawn at random from the operational profile, which describes service.",
    ),
    "independence": ("Independent tests", "The tests are independent of each other, and state is reset between them."),
    "oracle": ("Oracle as stated", "The oracle misses failures no more often than the case states."),
    "same_software": (
        "Same system, faithful rig",
        "The system tested is the one delivered, and the rig represents its use in service.",
    ),
    "stopping_rule": ("Stopping rule fixed first", "The rule for ending the tests was fixed before they began."),
    "all_runs": ("All runs reported", "Every run on this version is reported, including those that went badly."),
    "priors": ("Priors do not reuse tests", "The priors were set without the test evidence counted here."),
    "constant_rate": (
        "Constant failure rate",
        "The failure rate is constant: there is no wear, ageing, leak or counter that overflows. "
        "Many short runs then say as much as one long run.",
    ),
}
_PROFILE_BY_CLASS = "The classes have the stated shares of service, and within each the tests were drawn as in service."


@dataclass(frozen=True)
class Node:
    id: str
    kind: Kind
    text: str
    # A shorter text for the diagram, if there is one.
    label: str = ""
    children: list["Node"] = field(default_factory=list)
    # An assumption's defence; a defeater's resolution, or why it is accepted.
    answer: str | None = None
    # The key that gives the answer, or the case's own id.
    key: str = ""
    # Of a defeater: open, accepted or resolved.
    state: str = ""

    @property
    def supports(self) -> list["Node"]:
        return [child for child in self.children if child.kind in ("goal", "strategy", "solution")]

    @property
    def undeveloped(self) -> bool:
        return self.kind == "goal" and not self.supports

    @property
    def is_open(self) -> bool:
        return self.kind in ("assumption", "defeater") and not self.answer

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def of_kind(self, kind: str) -> list["Node"]:
        return [child for child in self.children if child.kind == kind]


def premises(assessment: Assessment) -> dict[str, Node]:
    """The assumptions that any such argument rests on. Two arise only with a prior, or on exposure."""
    case = assessment.case
    answers = case.standard_assumptions
    nodes = {}
    for number, (key, (label, text)) in enumerate(PREMISES.items(), 1):
        text = _PROFILE_BY_CLASS if key == "profile" and case.classes else text
        if key in answers:
            nodes[key] = Node(f"AS{number}", "assumption", text, label, answer=answers[key], key=key)
    return nodes


def _goals(assessment: Assessment) -> list[Node]:
    """Each has a solution only if it holds, and the assumptions that it rests on."""
    words, premise, tested = assessment.wording, premises(assessment), assessment.study.size > 0
    codes = {finding["code"] for finding in assessment.findings}
    grounds = "The tests and the prior" if words.rests_on_a_prior else "The tests"

    def defended(*keys: str) -> bool:
        return all(premise[key].answer for key in keys if key in premise)

    def goal(number: int, text: str, label: str, first: Node | None, keys: list[str]) -> Node:
        rests_on = [premise[key] for key in keys if key in premise]
        return Node(f"G{number}", "goal", text, label, [first, *rests_on] if first else rests_on)

    def solution(number: int, text: str, label: str, holds: bool) -> Node | None:
        return Node(f"Sn{number}", "solution", text, label) if holds else None

    results = f"The test results: {words.evidence}. {grounds} give {words.achieved()} confidence."
    shortfall = Node(
        "C3", "context", f"The verdict is {assessment.verdict}, on {words.evidence}.", f"Verdict: {assessment.verdict}"
    )
    about_service = ["profile", "independence", "constant_rate"]
    represent_service = tested and defended(*about_service) and "profile-mismatch" not in codes
    is_unchanged = tested and defended("same_software") and "version-not-stated" not in codes
    return [
        goal(
            2,
            f"{grounds} give at least {words.required} confidence in the bound.",
            "The evidence meets the requirement.",
            solution(2, results, "Test results", assessment.verdict == "supported") or shortfall,
            ["stopping_rule", "all_runs", "priors"],
        ),
        goal(
            3,
            "The oracle's blind spots are allowed for.",
            "",
            solution(3, "The case's account of the oracle.", "Oracle data", defended("oracle")),
            ["oracle"],
        ),
        goal(
            4,
            "The tests represent use in service.",
            "",
            solution(4, "The case's account of how the tests were drawn and run.", "Test design", represent_service),
            about_service,
        ),
        goal(
            5,
            "The system is as it was tested.",
            "",
            solution(5, "Each campaign's version, and the case's account of the rig.", "Test records", is_unchanged),
            ["same_software"],
        ),
    ]


def _defeater(defeater: Defeater, name: str) -> Node:
    answer = defeater.accepted or defeater.resolution
    return Node(name, "defeater", defeater.text, answer=answer, key=defeater.id, state=defeater.state)


def argument(assessment: Assessment) -> Node:
    case, words = assessment.case, assessment.wording
    unit = unit_word(case.requirement)
    strategy = f"Argue from the tests, under the {case.decide_with} model, and from what carries them into service."
    goals = _goals(assessment)
    children = [
        Node("C1", "context", f"Version {case.system.version} of {case.system.name}."),
        Node("C2", "context", f"Failures per {unit}, at {words.required} confidence."),
        Node("S1", "strategy", strategy, "Argue from the tests, and from what carries them into service.", goals),
    ]
    taken = {node.id for child in children for node in child.walk()}
    children += [
        Node(_unique("A", each.id, taken), "assumption", each.text, answer=each.justification, key=each.id)
        for each in case.assumptions
    ]
    children += [_defeater(each, _unique("CG", each.id, taken)) for each in case.defeaters]
    return Node("G1", "goal", f"{words.claim}.", f"The system {bound_in_words(case.requirement)}.", children)


def _unique(prefix: str, stated: str, taken: set[str]) -> str:
    """gsn2x tells a node's kind by the prefix of its id."""
    name = re.sub(r"[^\w.-]", "_", stated)
    name = name if name.startswith(prefix) else f"{prefix}_{name}"
    while name in taken:
        name += "_"
    taken.add(name)
    return name
