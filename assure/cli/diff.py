"""assure diff."""

import sys

import click

from assure.cli import options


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
