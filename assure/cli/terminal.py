"""Printing. A user's text never reaches the terminal with its control characters."""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

import click

from assure.common.streams import Progress

QUIET_SECONDS = 0.3
_COLOURS = {"supported": "green", "insufficient": "yellow"}


def say(text: str = "", *, colour: str | None = None, err: bool = False) -> None:
    from assure.common.text import shown_name

    # Any line may hold a file's name.
    shown = "\n".join(map(shown_name, text.split("\n")))
    click.secho(shown, fg=colour, bold=bool(colour) or None, err=err)


def say_verdict(name: str, verdict: str) -> None:
    say(f"{name}: {verdict}", colour=_COLOURS.get(verdict, "red"))


def complain(text: str) -> None:
    say(text, err=True)


def say_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def say_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        say("  ".join(["", label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """On a terminal, a bar that appears once the work has proved slow."""
    if not sys.stderr.isatty():
        yield None
        return
    due, update = time.monotonic() + QUIET_SECONDS, None

    def show(label: str, done: int, total: int) -> None:
        nonlocal update
        if time.monotonic() > due:
            update = update or _start_bar(stack)
            update(label, done, total)

    with ExitStack() as stack:
        yield show


def _start_bar(stack: ExitStack) -> Progress:
    from rich import console, progress

    from assure.common.text import one_line

    label = progress.TextColumn("{task.description}", markup=False)
    columns = (label, progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeRemainingColumn())
    bar = stack.enter_context(progress.Progress(*columns, console=console.Console(stderr=True), transient=True))
    task = bar.add_task("")
    return lambda text, done, total: bar.update(task, description=one_line(text, 60), completed=done, total=total)
