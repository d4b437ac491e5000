"""How the terminal sums up a dossier."""

from assure.assessment.assess import Assessment
from assure.assessment.wording.phrases import bound_in_words
from assure.cli.assessing import say_findings
from assure.cli.terminal import say, say_verdict
from assure.common.rounding import percent_up, stated
from assure.dossier.assess import DossierAssessment
from assure.dossier.wording import given_the_prior, total_in_figures


def summarise_dossier(assessment: DossierAssessment) -> None:
    words = assessment.wording
    say_verdict(assessment.dossier.id, assessment.verdict)
    say(f"  {words.joint_confidence}")
    for case in assessment.cases.values():
        _summarise_case(case)
    for goal, budget in assessment.budgets.items():
        if budget.within:
            total = f"{total_in_figures(budget)} of the {stated(budget.bound)} allowed"
            say(f"  Budget of {goal}: its parts add up to {total} per {budget.per}.")
    if words.documents:
        say(f"  {words.documents}")
    if assessment.results["approvals"]:
        say(f"  Content digest: {assessment.results['content_digest']}")
    say_findings(assessment.findings)


def _summarise_case(case: Assessment) -> None:
    words = case.wording
    claim = f"{case.case.system.name} {bound_in_words(case.case.requirement)}"
    figure = f"{words.achieved()} {words.figure_label}{given_the_prior([case])}, {words.required} required"
    say(f"  {case.case.id}: {case.verdict}. {claim}: {figure} ({words.evidence}).")
    if case.verdict != "supported":
        say(f"    {words.next_step}")
    elif case.doubt_for_dossier > words.deciding["doubt"] * (1 + 1e-9):
        say(f"    It adds a doubt of {percent_up(case.doubt_for_dossier)}, for the failures that its plan allows.")
    # The joint confidence does not allow for an accepted risk, so it must not go unmentioned.
    in_full = [each for each in case.findings if each["blocks"] or each["code"] == "accepted-defeater"]
    say_findings(in_full, words.next_step, indent=4)
    warnings = [each["code"] for each in case.findings if each["severity"] == "warning" and not each["blocks"]]
    if warnings:
        say(f"    warnings: {', '.join(dict.fromkeys(warnings))} (check {case.source.document.path} to read them)")
