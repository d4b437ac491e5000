"""The sentences that the terminal and the report share."""

from dataclasses import dataclass

from assure.assessment.results import ModelResult, Results
from assure.assessment.study import Study
from assure.case.schema import ModelName, Requirement
from assure.common import rounding
from assure.common.rounding import counted, stated, stated_percent
from assure.models import verdict
from assure.models.bayesian import PriorModel
from assure.models.conservative import Conservative
from assure.models.oracle import Oracle


def plural_unit(requirement: Requirement) -> str:
    unit = requirement.per
    return f"{unit}s" if len(unit) > 2 and unit.isascii() and unit.islower() and unit[-1] in "adeghklmnprty" else unit


def amount(requirement: Requirement, size: float, kind: str = "") -> str:
    """As in '46,050 more failure-free demands'."""
    return " ".join(filter(None, [stated(size), kind, requirement.per if size == 1 else plural_unit(requirement)]))


def bound_in_words(requirement: Requirement) -> str:
    if not requirement.bound:
        return "is free of faults"
    if requirement.continuous:
        return f"fails at a rate of at most {stated(requirement.bound)} per {requirement.per}"
    return f"fails on at most {stated(requirement.bound)} of demands"


def oracle_in_words(oracle: Oracle) -> str:
    return ", ".join(f"r = {stated(r)}" + f" ({stated_percent(p)})" * (p < 1) for r, p in oracle.distribution)


def listed(items: list[str], conjunction: str = "and") -> str:
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


@dataclass(frozen=True)
class Wording:
    study: Study
    results: Results

    @property
    def deciding(self) -> ModelResult:
        return self.results["models"][self.results["decided_by"]]

    @property
    def rests_on_a_prior(self) -> bool:
        return isinstance(self.study.decider, PriorModel)

    @property
    def required(self) -> str:
        return stated_percent(self.study.claim.confidence)

    @property
    def claim(self) -> str:
        case = self.study.case
        return f"{case.system.name}, version {case.system.version}, {bound_in_words(case.requirement)}"

    @property
    def evidence(self) -> str:
        return f"{self.amount(self.study.size)}, {counted(self.study.failures, 'failure')}"

    def amount(self, size: float, kind: str = "") -> str:
        return amount(self.study.case.requirement, size, kind)

    def confidence(self, value: float | None, met: bool = False) -> str:
        return rounding.confidence(value, self.study.claim.confidence, met)

    def achieved(self, name: ModelName | None = None, *, perfect: bool = False) -> str:
        model = self.results["models"][name] if name else self.deciding
        figures = model["if_oracle_perfect"] if perfect else model
        return self.confidence(figures["confidence"], met=figures["additional"] == 0)

    @property
    def overruled(self) -> bool:
        """The failures reject the claim, whatever the deciding model's figure says."""
        return self.results["verdict"] == "rejected" and self.deciding["additional"] == 0

    def ceiling(self, name: ModelName | None = None) -> str:
        name = name or self.results["decided_by"]
        figures, blind = self.results["models"][name], self.study.oracle.blind
        if figures["ceiling"] == 1 or (figures["ceiling"] == float(1 - blind) and blind < 1):
            return f"below {stated_percent(1 if figures['ceiling'] == 1 else 1 - blind)}"
        return self.confidence(figures["ceiling"], met=figures["additional"] is not None)

    @property
    def next_step(self) -> str:
        outcome, additional = self.results["verdict"], self.deciding["additional"]
        if outcome == "supported":
            return "No more testing is needed."
        if outcome == "unattainable":
            return self.why_unattainable
        if outcome == "insufficient" and additional:
            needed = f"{self.amount(additional, 'more failure-free')} {'is' if additional == 1 else 'are'} needed"
            return (
                f"{needed}, for {stated(self.study.size + additional)} in all."
                if self.study.size
                else f"{needed.replace('more ', '')}."
            )
        if verdict.is_refuted(self.study.decider, self.study.trials):
            cause = f"The failures show, with at least {self.required} confidence, that the claim is false"
        else:
            cause = f"The stopping rule of the {self.results['decided_by']} model has rejected the software"
        return f"{cause}. More testing of this version will not help: repair it, and assess the new version."

    @property
    def why_unattainable(self) -> str:
        return f"No amount of testing can reach {self.required}. {self._obstacle()}"

    def _obstacle(self) -> str:
        model, blind, ceiling = self.study.decider, self.study.oracle.blind, self.ceiling()
        spare = 1 - self.study.claim.confidence
        if not self.rests_on_a_prior and blind >= spare:
            approached = ", which testing only approaches" if blind < 1 else ""
            return (
                f"The ceiling is 1 − P(r=1) = {stated_percent(1 - blind)}{approached}: "
                f"the case gives {stated_percent(blind)} to a blind oracle, which passes any software. "
                f"Show that this chance is below {stated_percent(spare)}, or lower the required confidence."
            )
        if self.deciding["ceiling"] > self.study.claim.confidence + 1e-12:
            return (
                f"The ceiling is {ceiling}, but it would take over 1e18 {plural_unit(self.study.case.requirement)}. "
                "Relax the bound, or use an oracle that detects more."
            )
        if isinstance(model, Conservative) and not model.floor and self.study.failures:
            return (
                f"The ceiling is {ceiling}: with a floor of 0, the worst prior puts its good mass on fault-free "
                "software, which one failure rules out. Justify a floor above 0, or repair the software."
            )
        if blind and self.deciding["ceiling"]:
            return (
                f"The ceiling is {ceiling}: the oracle may be blind ({stated_percent(blind)}), and under this prior "
                "a long clean run points to that as much as to good software. Show that the oracle can see, "
                "justify a stronger prior, or lower the required confidence."
            )
        return (
            f"The ceiling is {ceiling}: the prior leaves too little chance of a failure rate that is within the bound "
            "and fits the evidence. Review the prior, or decide with another model."
        )
