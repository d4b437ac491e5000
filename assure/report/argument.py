"""The case as an argument in Goal Structuring Notation. A goal that the case does not support is undeveloped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from assure.assessment.assess import Assessment
from assure.assessment.wording import bound_in_words

Kind = Literal["goal", "strategy", "context", "solution", "assumption", "defeater"]

# By the key that answers it under `defences`: the label in the diagram, and the assumption in full.
PREMISES = {
    "profile": (
        "Tests follow the operational profile",
        "The tests were drawn at random from the operational profile, which describes service.",
    ),
    "independence": (
        "Tests are independent",
        "The tests are independent of each other, and state is reset between them.",
    ),
    "oracle": ("The oracle is as stated", "The oracle misses failures no more often than the case states."),
    "same_software": (
        "Same software, representative rig",
        "The software tested is the software delivered, and the rig represents the real system.",
    ),
    "stopping_rule": ("Stopping rule fixed beforehand", "The rule for ending the tests was fixed before they began."),
    "all_runs": (
        "Every run on this version is reported",
        "Every run on this version is reported, including those that went badly.",
    ),
    "priors": ("Priors do not reuse the tests", "The priors were set without the test evidence counted here."),
}


@dataclass(frozen=True)
class Node:
    id: str
    kind: Kind
    text: str
    # A shorter text for the diagram, if there is one.
    label: str = ""
    children: list["Node"] = field(default_factory=list)
    # An assumption's defence or a defeater's resolution.
    answer: str | None = None
    # The key that gives the answer, or the case's own id.
    key: str = ""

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


def premises(assessment: Assessment) -> dict[str, Node]:
    """The assumptions that any such argument rests on. That about priors arises only with a prior."""
    case = assessment.case
    answers = dict(case.defences) | {"oracle": case.defences.oracle or case.oracle.justification}
    uses_prior = case.priors.stated() or assessment.wording.rests_on_a_prior
    answers["priors"] = answers["priors"] or (None if uses_prior else "Not needed: the case states no prior.")
    return {
        key: Node(f"AS{number}", "assumption", text, label, answer=answers[key], key=key)
        for number, (key, (label, text)) in enumerate(PREMISES.items(), 1)
    }


def _goals(assessment: Assessment) -> list[Node]:
    """Each has a solution, as its text and label, only if it holds; and the assumptions that it rests on."""
    words, premise, tested = assessment.wording, premises(assessment), assessment.study.size > 0
    codes = {finding["code"] for finding in assessment.findings}

    def goal(number: int, text: str, solution: tuple[str, str], holds: object, keys: list[str]) -> Node:
        evidence = [Node(f"Sn{number}", "solution", *solution)] if holds else []
        return Node(f"G{number}", "goal", text, children=evidence + [premise[key] for key in keys])

    grounds = "The tests and the prior" if words.rests_on_a_prior else "The tests"
    statistical = goal(
        2,
        f"{grounds} give at least {words.required} confidence in the bound.",
        (f"The test results: {words.evidence}. {grounds} give {words.achieved()} confidence.", "Test results"),
        assessment.verdict == "supported",
        ["stopping_rule", "all_runs", "priors"],
    )
    if statistical.undeveloped:
        verdict = f"The verdict is {assessment.verdict}"
        statistical.children.insert(0, Node("C3", "context", f"{verdict}, on {words.evidence}.", verdict))
    return [
        statistical,
        goal(
            3,
            "The oracle's blind spots are allowed for.",
            ("The case's account of the oracle.", "Account of the oracle"),
            premise["oracle"].answer,
            ["oracle"],
        ),
        goal(
            4,
            "The tests represent use in service.",
            ("The case's account of how the tests were drawn and kept independent.", "Account of the tests"),
            tested and premise["profile"].answer and premise["independence"].answer and "profile-mismatch" not in codes,
            ["profile", "independence"],
        ),
        goal(
            5,
            "The software is unchanged since it was tested.",
            ("The version recorded for each campaign, and the case's account of the rig.", "Version records"),
            tested and premise["same_software"].answer and "version-not-stated" not in codes,
            ["same_software"],
        ),
    ]


def argument(assessment: Assessment) -> Node:
    case, words = assessment.case, assessment.wording
    model, unit = case.decide_with, case.requirement.per
    strategy = f"Argue from the tests, under the {model} model, and from what carries their result into service."
    requirement = f"The failure rate is per {unit}, and {words.required} confidence is required."
    children = [
        Node("C1", "context", f"Version {case.system.version} of {case.system.name}."),
        Node("C2", "context", requirement),
        Node("S1", "strategy", strategy, children=_goals(assessment)),
    ]
    taken = {node.id for child in children for node in child.walk()}
    children += [
        Node(_unique("A", each.id, taken), "assumption", each.text, answer=each.justification, key=each.id)
        for each in case.assumptions
    ]
    children += [
        Node(_unique("CG", each.id, taken), "defeater", each.text, answer=each.resolution, key=each.id)
        for each in case.defeaters
    ]
    return Node("G1", "goal", f"{words.claim}.", f"The software {bound_in_words(case.requirement)}.", children)


def _unique(prefix: str, stated: str, taken: set[str]) -> str:
    """gsn2x tells a node's kind by the prefix of its id."""
    name = re.sub(r"[^\w.-]", "_", stated)
    name = name if name.startswith(prefix) else f"{prefix}_{name}"
    while name in taken:
        name += "_"
    taken.add(name)
    return name
