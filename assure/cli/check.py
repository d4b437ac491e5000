"""assure check."""

import sys

import click

from assure.cli import options


@click.command()
@options.cases
@options.as_json
@click.option("--strict", is_flag=True, help="Also fail on any warning.")
@options.root
def check(cases: tuple[str, ...], as_json: bool, strict: bool, root: str | None) -> None:
    """Assess cases or dossiers, and print the verdicts.

    Writes nothing. Exit status 0 if every one is supported, else 1. With several, --json prints a list.
    """
    from assure.cli.assessing import assess_all, say_summary, warn_of_stray_logs
    from assure.cli.terminal import say_json

    assessments = assess_all(cases, root)
    if as_json:
        say_json([each.results for each in assessments] if len(cases) > 1 else assessments[0].results)
    else:
        for assessment in assessments:
            say_summary(assessment.summary)
    warn_of_stray_logs(assessments)
    findings = [finding for each in assessments for finding in each.all_findings]
    warned = any(finding["severity"] == "warning" for finding in findings)
    sys.exit(int(any(each.verdict != "supported" for each in assessments) or (strict and warned)))
