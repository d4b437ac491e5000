"""assure package."""

import click

from assure.cli import options


@click.command()
@click.argument("case")
@click.option("-o", "--output", metavar="FILE.zip", help="Where to write. [default: build/ID.zip]")
@click.option("--sign", "key", type=options.FILE, metavar="KEY", help="Sign with this SSH key.")
@options.paper
@options.detail
@options.pdf
@options.templates
@options.root
def package(
    case: str,
    output: str | None,
    key: str | None,
    paper: str,
    detail: str,
    pdf: str,
    templates: str | None,
    root: str | None,
) -> None:
    """Zip a case or a dossier, its evidence and its report for an assessor.

    Exit status 0 once it is written, whatever the verdict.
    """
    from pathlib import Path

    from assure.cli.assessing import assess_all, say_summary, warn_of_stray_logs
    from assure.cli.terminal import complain, say
    from assure.package.contents import write_package
    from assure.report.building import Style

    [assessment] = assess_all([case], root)
    target = Path(output or f"build/{assessment.id}.zip")
    style = Style(Path(templates) if templates else None, paper, detail, pdf)
    warnings = write_package(assessment, target, style, Path(key) if key else None)
    say_summary(assessment.summary)
    say(f"Wrote {target}, {'signed' if key else 'unsigned'}")
    warn_of_stray_logs([assessment])
    for warning in warnings:
        complain(f"warning: {warning}")
