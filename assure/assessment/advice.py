"""Where a case stands, and what to do next. Followed to the letter, this must never lead to an overstated claim."""

from typing import NamedTuple

from assure.assessment.phrases import amount
from assure.assessment.results import Results
from assure.assessment.study import Study
from assure.common.rounding import counted, stated, stated_percent
from assure.common.text import listed, one_line
from assure.models.fixed_plan import Progress
from assure.models.stratified import Stratified

WAY_ON = (
    "Repair the fault, and test the new version afresh, with new tests and a stopping rule fixed beforehand: "
    "a planned size or a sequential rule."
)
WAY_ON_WITH_CLASSES = "Repair the fault, and test the new version afresh, with each class's size fixed beforehand."


class Advice(NamedTuple):
    # For the assessor.
    standing: str
    # For the author.
    action: str

    def __str__(self) -> str:
        return f"{self.standing} {self.action}"


def way_on(study: Study) -> str:
    return WAY_ON_WITH_CLASSES if study.case.classes else WAY_ON


def restoring_the_model(study: Study) -> str:
    return (
        f"In `decide_with`, restore the model that the plan was made for, and keep `{study.case.stopping.size_key}`. "
        f"If that test has failed, more tests cannot save this version. {way_on(study)}"
    )


def advice(study: Study, results: Results) -> Advice:
    """For any verdict but unattainable."""
    additional = results["models"][results["decided_by"]]["additional"]
    if results["verdict"] == "supported":
        return Advice(
            "The evidence gives the required confidence.", f"No more testing is needed.{_limiting_class(study)}"
        )
    if results["verdict"] == "rejected":
        return Advice(_why_rejected(study), f"More testing of this version will not help. {way_on(study)}")
    if rule_was_changed(results) and (additional or study.progress is Progress.UNDER_WAY):
        return Advice(
            "The stopping rule was changed after a failure, so more testing under it cannot support the claim.",
            "Restore the rule that was in force.",
        )
    if study.progress is Progress.UNDER_WAY:
        return Advice(
            f"{_the_plan(study)} is under way.{_limiting_class(study)}",
            finishing_the_plan(study) + _least_for_each_class(study, results),
        )
    if study.progress is Progress.EXTENDED:
        return Advice(
            "The testing went on past its plan after a failure, so it cannot support the claim.", way_on(study)
        )
    if study.would_outrun_a_failed_plan:
        return Advice(
            f"The case has a plan of {amount(study.case.requirement, study.case.stopping.size or 0)} and a failure. "
            f"Testing past that plan under the {study.case.decide_with} model cannot support the claim.",
            restoring_the_model(study),
        )
    if not additional and study.is_refuted_under_its_oracle:
        return Advice(
            "The figure meets the requirement, but it cannot be trusted. If the oracle misses as much as the case "
            "states, a system within the bound would seldom show so many failures.",
            way_on(study),
        )
    if not additional:
        return Advice("The figure meets the requirement, but the claim is blocked.", "Clear each blocker.")
    if study.testing_on_is_unsound:
        return Advice(
            f"The evidence falls short.{_limiting_class(study)} "
            "After a failure, testing on until the figure passes would overstate it.",
            way_on(study),
        )
    also = " Each blocker must be cleared too." if results["blockers"] else ""
    return Advice(
        f"The evidence is not yet enough.{_limiting_class(study)}",
        _more_testing(study, results, additional) + _past_the_plan(study, additional) + also,
    )


def rule_was_changed(results: Results) -> bool:
    """After a failure, as a run log shows."""
    return any(finding["code"] == "rule-changed" for finding in results["findings"])


def finishing_the_plan(study: Study) -> str:
    left = amount(study.case.requirement, study.left_in_plan)
    if study.case.classes:
        return f"Finish the plan: {left} to go, in the classes as they were allocated beforehand."
    return f"Finish the plan: {left} to go."


def _the_plan(study: Study) -> str:
    size, plan = amount(study.case.requirement, study.planned_size or 0), study.fixed_plan
    if plan and plan.failures is not None:
        allowed = counted(plan.failures, "failure") if plan.failures else "no failure"
        return f"The fixed plan of {size}, which allows {allowed},"
    return f"The fixed plan of {size}"


def _why_rejected(study: Study) -> str:
    model, trials = study.decider, study.trials
    required = stated_percent(study.claim.confidence)
    if isinstance(model, Stratified) and (stratum := model.class_that_refutes(trials)):
        return (
            f"The failures in class {stratum.name} alone show, with at least {required} confidence, "
            "that the claim is false."
        )
    if model.is_refuted(trials):
        return f"The failures show, with at least {required} confidence, that the claim is false."
    if study.progress is Progress.FAILED:
        return (
            f"{_the_plan(study)} has failed: the record holds {counted(study.failures, 'failure')}. "
            "That leaves the claim unsupported, and does not disprove it."
        )
    return f"The stopping rule of the {study.case.decide_with} model has rejected this version."


def _limiting_class(study: Study) -> str:
    model = study.decider
    if not isinstance(model, Stratified) or not study.size:
        return ""
    return f" Class {model.limiting.name} limits the claim, being tested least for its share."


def _more_testing(study: Study, results: Results, additional: int) -> str:
    more = amount(study.case.requirement, additional, "more failure-free" if study.size else "failure-free")
    needed = f"{more} {'is' if additional == 1 else 'are'} needed"
    if study.size:
        needed += f", for {stated(study.size + additional)} in all"
    by_class = _more_by_class(results)
    return f"{needed}: {by_class}." if by_class else f"{needed}."


def _more_by_class(results: Results) -> str:
    classes = results["models"][results["decided_by"]].get("classes", {})
    needs = [
        f"{stated(each['additional'])} in {one_line(name)}" for name, each in classes.items() if each["additional"]
    ]
    return listed(needs)


def _least_for_each_class(study: Study, results: Results) -> str:
    """After a failure, these figures would invite a class to be topped up."""
    if study.failures or not (by_class := _more_by_class(results)):
        return ""
    additional = results["models"][results["decided_by"]]["additional"] or 0
    return f" If none fails, the least still needed is {by_class}.{_past_the_plan(study, additional)}"


def _past_the_plan(study: Study, additional: int) -> str:
    """Only for a clean record. Such a plan could not have passed, so a larger one is no second chance."""
    if not study.planned_size or additional <= study.left_in_plan:
        return ""
    return f" That goes past the plan: raise `{study.case.stopping.size_key}` now, and never after a failure."
