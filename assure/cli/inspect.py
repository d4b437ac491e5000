"""assure inspect."""

from collections.abc import Iterable

import click

from assure.cli import options


def _encoding(name: str) -> str:
    from assure.common.text import is_encoding, quoted

    if not is_encoding(name):
        raise ValueError(f"{quoted(name)} is not a known encoding. Give one such as utf-8, cp1251 or shift_jis.")
    return name


@click.command()
@click.argument("paths", metavar="FILE...|CASE", nargs=-1, required=True)
@options.as_json
@click.option("--records", metavar="PATH", help="Where the records of JSON or XML files are. [default: the likeliest]")
@click.option("--encoding", type=options.Parsed("name", _encoding), help="The files' encoding, if it is not found.")
@options.root
def inspect(paths: tuple[str, ...], as_json: bool, records: str | None, encoding: str | None, root: str | None) -> None:
    """Show what result files hold, or how a case reads them.

    For result files, prints their columns and a draft campaign. For a case (.yaml), prints the first records of each
    campaign as they were judged, and the place of every failure. Writes nothing.
    """
    from assure.cli.terminal import progress_bar, say_json, say_long_json, window_width

    if not any(path.lower().endswith((".yaml", ".yml")) for path in paths):
        from assure.inspection.contents import Choices
        from assure.inspection.of_files import inspect_files

        with progress_bar() as progress:
            files = inspect_files(paths, Choices(records, encoding), progress)
        say_json(files.data()) if as_json else _say_lines(files.lines(window_width()))
        return
    if len(paths) > 1:
        raise click.UsageError("A .yaml file is taken as a case. Give one case alone, or only files of results.")
    if records or encoding:
        raise click.UsageError("--records and --encoding are for files of results. In a case, a campaign states them.")
    from assure.inspection.of_case import inspect_case

    with progress_bar() as progress:
        case = inspect_case(paths[0], root, progress)
    say_long_json(case.data()) if as_json else _say_lines(case.lines(window_width()))
    if case.refusal:
        raise case.refusal


def _say_lines(lines: Iterable[str]) -> None:
    """Print many lines at a time, since a case may have millions of failures."""
    from itertools import islice

    from assure.cli.terminal import say

    rest = iter(lines)
    while some := list(islice(rest, 1000)):
        say("\n".join(some))
