"""assure build."""

import click

from assure.cli import options


@click.command()
@options.cases
@click.option("-o", "--output", metavar="DIR", help="The folder to write in. [default: build/ID]")
@click.option(
    "--format",
    "formats",
    multiple=True,
    default=["html,pdf"],
    metavar="LIST",
    help="Any of html, pdf and gsn. [default: html,pdf]",
)
@options.detail
@options.pdf
@options.paper
@options.templates
@options.root
def build(
    cases: tuple[str, ...],
    output: str | None,
    formats: tuple[str, ...],
    detail: str,
    pdf: str,
    paper: str,
    templates: str | None,
    root: str | None,
) -> None:
    """Write the report and results.json.

    Exit status 0 once they are written, whatever the verdict. Several cases go in DIR/ID, with an index.html.
    """
    from pathlib import Path

    from assure.cli.assessing import assess_all, say_summary
    from assure.cli.terminal import complain, say
    from assure.report.building import Style, write_reports

    if output:
        _refuse_a_file_name(output)
    assessments = assess_all(cases, root)
    style = Style(Path(templates) if templates else None, paper, detail, pdf)
    built = write_reports(assessments, Path(output) if output else None, formats, style)
    for assessment in assessments:
        say_summary(assessment.summary)
    for path in built.written:
        say(f"Wrote {path}")
    for warning in built.warnings:
        complain(f"warning: {warning}")
    if built.missing_tool:
        raise built.missing_tool


def _refuse_a_file_name(output: str) -> None:
    import os

    from assure.common.errors import InputError

    if output.lower().endswith((".pdf", ".html", ".htm")) and not os.path.isdir(output):
        raise InputError(
            f"-o takes a folder, and {output} looks like a file. The report goes in that folder, as report.pdf and "
            f"report.html. Give a folder such as -o build, or write {output}/ if you mean a folder of that name."
        )
