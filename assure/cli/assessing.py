"""check and build."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from assure.cli import options

if TYPE_CHECKING:
    from collections.abc import Sequence

    from assure.assessment.assess import Assessment


def assess_all(paths: Sequence[str], root: str | None) -> list[Assessment]:
    from assure.assessment import batch
    from assure.cli.terminal import progress_bar

    with progress_bar() as progress:
        return batch.assess_all(paths, root, progress)


def summarise(assessment: Assessment) -> None:
    from assure.cli.terminal import say, say_verdict

    words, basis = assessment.wording, f"{assessment.case.decide_with} model"
    say_verdict(assessment.case.id, assessment.verdict)
    say(f"  Claim: {words.claim}.")
    achieved = f"{words.achieved()} {'overruled by the failures' if words.overruled else 'achieved'}"
    say(f"  Confidence: {achieved}, {words.required} required ({basis}; {words.evidence}).")
    say(f"  {words.next_step}")
    for finding in assessment.findings:
        message = "see above." if finding["message"] == words.next_step else finding["message"]
        say(f"  {finding['severity']} [{finding['code']}]: {message}")


@click.command()
@options.cases
@options.as_json
@click.option("--strict", is_flag=True, help="Also fail on any warning.")
@options.root
def check(cases: tuple[str, ...], as_json: bool, strict: bool, root: str | None) -> None:
    """Assess cases and print the verdicts.

    Writes nothing. Exit status 0 if every case is supported, else 1. With several cases, --json prints a list.
    """
    from assure.cli.terminal import say_json

    assessments = assess_all(cases, root)
    if as_json:
        say_json([each.results for each in assessments] if len(cases) > 1 else assessments[0].results)
    else:
        for assessment in assessments:
            summarise(assessment)
    warned = any(finding["severity"] == "warning" for each in assessments for finding in each.findings)
    sys.exit(int(any(each.verdict != "supported" for each in assessments) or (strict and warned)))


@click.command()
@options.cases
@click.option("-o", "--output", metavar="DIR", help="Where to write. [default: build/ID]")
@click.option(
    "--format",
    "formats",
    multiple=True,
    default=["html,pdf"],
    metavar="LIST",
    help="Any of html, pdf and gsn. [default: html,pdf]",
)
@options.paper
@options.templates
@options.root
def build(
    cases: tuple[str, ...],
    output: str | None,
    formats: tuple[str, ...],
    paper: str,
    templates: str | None,
    root: str | None,
) -> None:
    """Write the report and results.json.

    Exit status 0 once they are written, whatever the verdict. Several cases go in DIR/ID, with an index.html.
    """
    from pathlib import Path

    from assure.cli.terminal import complain, say
    from assure.report.building import Style, write_reports

    assessments = assess_all(cases, root)
    style = Style(Path(templates) if templates else None, paper)
    built = write_reports(assessments, Path(output) if output else None, formats, style)
    for assessment in assessments:
        summarise(assessment)
    for path in built.written:
        say(f"Wrote {path}")
    for warning in built.warnings:
        complain(f"warning: {warning}")
    if built.missing_tool:
        raise built.missing_tool
