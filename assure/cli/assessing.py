"""What the commands that assess a case share."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence

    from assure.assessment.assess import Assessment
    from assure.assessment.results import Finding
    from assure.dossier.either import Assessed


def assess_all(paths: Sequence[str], root: str | None) -> list[Assessed]:
    from assure.cli.terminal import progress_bar
    from assure.dossier.either import assess_paths

    with progress_bar() as progress:
        return assess_paths(paths, root, progress)


def summarise(assessment: Assessed) -> None:
    from assure.assessment.assess import Assessment

    if isinstance(assessment, Assessment):
        _summarise_case(assessment)
    else:
        from assure.cli.dossiers import summarise_dossier

        summarise_dossier(assessment)


def _summarise_case(assessment: Assessment) -> None:
    from assure.cli.terminal import say, say_verdict

    words, basis = assessment.wording, f"{assessment.case.decide_with} model"
    say_verdict(assessment.case.id, assessment.verdict)
    say(f"  Claim: {words.claim}.")
    figure = f"{words.achieved()} {words.figure_label}"
    say(f"  Confidence: {figure}, {words.required} required ({basis}; {words.evidence}).")
    say(f"  {words.next_step}")
    if words.demonstrated:
        say(f"  Demonstrated with {words.required} confidence: {words.demonstrated}{words.given_the_prior}.")
    if words.mission:
        say(f"  Mission: {words.mission}.")
    if assessment.results["approvals"]:
        say(f"  Content digest: {assessment.results['content_digest']}")
    say_findings(assessment.findings, words.next_step)


def say_findings(findings: Sequence[Finding], next_step: str = "", indent: int = 2) -> None:
    from assure.assessment.findings.finding import level_of
    from assure.cli.terminal import say

    for finding in findings:
        message = "see above." if finding["message"] == next_step else finding["message"]
        say(f"{' ' * indent}{level_of(finding)} [{finding['code']}]: {message}")


def warn_of_stray_logs(assessments: Sequence[Assessed]) -> None:
    from assure.assessment.assess import Assessment
    from assure.cli.terminal import complain
    from assure.dossier.either import with_its_cases
    from assure.evidence import stray_logs

    for part in (part for each in assessments for part in with_its_cases(each)):
        for warning in stray_logs.warnings(part.source) if isinstance(part, Assessment) else ():
            complain(warning)
