"""Printing. A user's text never reaches the terminal with its control characters."""

import json
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice

import click

from assure.common.streams import Progress

QUIET_SECONDS = 0.3
WIDEST_LINE = 110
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


class _ListInPassing(list[object]):
    """Lets the JSON encoder write the items of an iterator one by one, as it would those of a list."""

    def __init__(self, items: Iterator[object]) -> None:
        super().__init__(islice(items, 1))
        self._rest = items

    def __iter__(self) -> Iterator[object]:
        return chain(super().__iter__(), self._rest)


def say_long_json(data: object) -> None:
    """Print JSON in which an iterator stands for a list that may be too long to hold."""
    parts = json.JSONEncoder(indent=2, allow_nan=False, default=_ListInPassing).iterencode(data)
    while text := "".join(islice(parts, 10_000)):
        click.echo(text, nl=False)
    click.echo()


def window_width() -> int:
    """Return the width to wrap sentences to. A file or a pipe always gets the widest."""
    return min(shutil.get_terminal_size().columns - 1, WIDEST_LINE) if sys.stdout.isatty() else WIDEST_LINE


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
