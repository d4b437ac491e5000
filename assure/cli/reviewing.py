"""package, verify and diff."""

import sys

import click

from assure.cli import options

FILE = click.Path(exists=True, dir_okay=False)
MOST_FAULTS = 200


@click.command()
@click.argument("case")
@click.option("-o", "--output", metavar="FILE.zip", help="Where to write. [default: build/ID.zip]")
@click.option("--sign", "key", type=FILE, metavar="KEY", help="Sign with this SSH key.")
@options.paper
@options.templates
@options.root
def package(
    case: str, output: str | None, key: str | None, paper: str, templates: str | None, root: str | None
) -> None:
    """Zip a case, its evidence and its report for an assessor.

    Exit status 0 once it is written, whatever the verdict.
    """
    from pathlib import Path

    from assure.cli.assessing import assess_all, summarise
    from assure.cli.terminal import complain, say
    from assure.package.contents import write_package
    from assure.report.building import Style

    [assessment] = assess_all([case], root)
    target = Path(output or f"build/{assessment.case.id}.zip")
    style = Style(Path(templates) if templates else None, paper)
    warnings = write_package(assessment, target, style, Path(key) if key else None)
    summarise(assessment)
    say(f"Wrote {target}, {'signed' if key else 'unsigned'}")
    for warning in warnings:
        complain(f"warning: {warning}")


@click.command()
@click.argument("path", metavar="PACKAGE")
@click.option("--allowed-signers", type=FILE, help="Require a signature by a key in this ssh-keygen list.")
@options.as_json
def verify(path: str, allowed_signers: str | None, as_json: bool) -> None:
    """Re-check a package: its files, figures and report.

    PACKAGE is the zip file or its unzipped folder. Exit status 0 if it is intact, whatever the verdict; else 1.
    """
    from pathlib import Path

    from assure.cli.assessing import summarise
    from assure.cli.terminal import progress_bar, say, say_json
    from assure.common.text import one_line
    from assure.package import verify as verifying

    with progress_bar() as progress:
        found = verifying.verify(Path(path), Path(allowed_signers) if allowed_signers else None, progress)
    lists = {"faults": found.faults, "checked": found.checked, "not_checked": found.unchecked}
    if as_json:
        verdict = found.assessment and found.assessment.verdict
        say_json({"intact": not found.faults, "html_checked": found.html_checked, "verdict": verdict, **lists})
    else:
        intact = (
            ("intact", "green") if found.html_checked else ("intact, but its report is not fully checked", "yellow")
        )
        state, colour = ("NOT INTACT", "red") if found.faults else intact
        say(f"{path}: {state}", colour=colour)
        for title, lines in lists.items():
            shown = lines[:MOST_FAULTS] + ["More are listed with --json."] * (len(lines) > MOST_FAULTS)
            if shown:
                say("\n  ".join([f"{title.replace('_', ' ').capitalize()}:", *map(one_line, shown)]))
        if found.assessment:
            say("\nRecomputed from the files as they are, which cannot be trusted:" if found.faults else "")
            summarise(found.assessment)
    sys.exit(int(bool(found.faults)))


@click.command()
@click.argument("paths", metavar="OLD NEW | CASE --against REV", nargs=-1)
@click.option("--against", "revision", metavar="REV", help="Compare CASE with itself in this git revision.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "markdown", "json"]),
    default="text",
    show_default=True,
    help="Markdown suits a pull request.",
)
@options.as_json
@options.root
def diff(paths: tuple[str, ...], revision: str | None, form: str, as_json: bool, root: str | None) -> None:
    """Show what a change did to the assurance.

    OLD and NEW are case files or packages. Exit status 1 if the case is weaker, else 0.
    """
    from pathlib import Path

    from assure.cli.terminal import progress_bar, say, say_json
    from assure.diff import formats, sources
    from assure.diff.comparing import compare

    if len(paths) != (2 if revision is None else 1):
        raise click.UsageError("Give OLD and NEW, or one CASE with --against REV.")
    with progress_bar() as progress:
        assessed = [sources.from_path(Path(path), root, progress) for path in paths]
        old = assessed[0] if revision is None else sources.from_revision(Path(paths[0]), revision, progress)
    found = compare(old, assessed[-1])
    if as_json or form == "json":
        say_json(formats.as_json(found))
    elif form == "markdown":
        say(formats.as_markdown(found))
    else:
        say(f"{found.new.case.id}: {found.outcome}", colour="red" if found.outcome == "weaker" else "green")
        say("\n".join(formats.as_lines(found)))
    sys.exit(int(found.outcome == "weaker"))
