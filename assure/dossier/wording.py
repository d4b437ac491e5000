"""The sentences about a dossier that the terminal and the report share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from assure.assessment.assess import Assessment
from assure.common import rounding
from assure.common.text import listed_briefly
from assure.dossier.budgets import Budget
from assure.dossier.joint import Joint
from assure.dossier.results import DossierResults


def joint_in_figures(joint: Joint) -> str:
    return rounding.confidence(joint.confidence, joint.required or Fraction(0), joint.is_met)


def given_the_prior(cases: Iterable[Assessment]) -> str:
    """Return the words that must follow a figure from these cases, if any of them rests on a prior."""
    return " (given the prior)" if any(case.wording.rests_on_a_prior for case in cases) else ""


def total_in_figures(budget: Budget) -> str:
    """Rounded up, with more digits where it is close to the bound."""
    is_close = abs(budget.total - budget.bound) <= budget.bound / 50
    return rounding.up(budget.total, 15 if is_close else 3)


@dataclass(frozen=True)
class DossierWording:
    results: DossierResults
    cases: Mapping[str, Assessment]
    joint: Joint

    @property
    def figure(self) -> str:
        """The joint confidence alone, for a place that says separately what it rests on."""
        return joint_in_figures(self.joint)

    @property
    def achieved(self) -> str:
        return f"{self.figure}{self.given_the_prior}"

    @property
    def given_the_prior(self) -> str:
        return given_the_prior(self.cases.values())

    @property
    def required(self) -> str | None:
        return None if self.joint.required is None else rounding.stated_percent(self.joint.required)

    @property
    def set_aside(self) -> list[str]:
        """The cases whose figure cannot be taken as it stands, and so neither can the sum."""
        return [name for name, case in self.cases.items() if case.verdict == "rejected" or not case.judgement.is_earned]

    @property
    def joint_confidence(self) -> str:
        if not self.cases:
            return "Joint confidence: none, since the argument holds no case."
        claims = {1: "the one quantitative claim holds", 2: "both quantitative claims hold"}
        what = claims.get(len(self.cases), f"all {len(self.cases)} quantitative claims hold")
        required = f"; {self.required} is required" if self.required else ""
        if self.set_aside:
            figure = (
                f"{self.achieved} by the figures alone, but that of {listed_briefly(self.set_aside)} does not stand"
            )
            return f"Joint confidence: {figure}{required}."
        return f"Joint confidence: {self.achieved} that {what}{required}."

    @property
    def standing(self) -> str:
        unsupported = [f"{name} is {case.verdict}" for name, case in self.cases.items() if case.verdict != "supported"]
        blocked = "what stands against the argument is listed below" if self.results["blockers"] else None
        if unsupported:
            return (
                f"The root goal is not established: {'; '.join(filter(None, [listed_briefly(unsupported), blocked]))}."
            )
        if blocked:
            return f"The root goal is not established: {blocked}."
        if not self.cases:
            return "Every goal has evidence, and no challenge is open."
        return "Every case is supported, every goal has evidence, and no challenge is open."

    @property
    def on_documents(self) -> list[str]:
        """The solutions whose only evidence is a document."""
        return [
            name
            for name, element in self.results["elements"].items()
            if element["kind"] == "solution"
            and element["role"] == "argument"
            and element["file"]
            and not element["case"]
        ]

    @property
    def documents(self) -> str | None:
        if not self.on_documents:
            return None
        return (
            f"The documents under {listed_briefly(self.on_documents)} are hashed, not assessed: no figure covers them."
        )

    @property
    def caveat(self) -> str:
        if not self.cases:
            return "The dossier makes no quantitative claim. Its documents are hashed, not assessed."
        sentences = [
            "The joint confidence is 1 less the sum of the cases' doubts, so it holds however the claims depend on "
            "each other. It says nothing of the goals that rest on documents, nor of whether the argument is sound."
        ]
        if on_priors := [name for name, case in self.cases.items() if case.wording.rests_on_a_prior]:
            sentences.append(f"It is only as good as the prior of {listed_briefly(on_priors)}.")
        return " ".join(sentences)
