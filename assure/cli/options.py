"""Options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

FILE = click.Path(exists=True, dir_okay=False)
FOLDER = click.Path(exists=True, file_okay=False)


class Parsed(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """A value read by a function that raises ValueError with a remedy."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self.parse = name, parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self.parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(str(error), param, ctx)


def _count(text: str) -> int:
    from assure.common.numbers import count

    return count(text)


COUNT = Parsed("number", _count)

cases = click.argument("cases", metavar="CASE...", nargs=-1, required=True)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
root = click.option(
    "--root",
    type=FOLDER,
    help="The folder that the case's files must lie in. [default: the git work tree, else the case's folder]",
)
templates = click.option("--templates", type=FOLDER, help="A folder of templates that override the built-in ones.")
paper = click.option(
    "--paper",
    type=click.Choice(["a4", "letter"], case_sensitive=False),
    default="a4",
    show_default=True,
    help="The PDF's page size.",
)
detail = click.option(
    "--detail",
    type=click.Choice(["standard", "full"], case_sensitive=False),
    default="standard",
    show_default=True,
    help="full adds the general curves and the other models' workings.",
)
pdf = click.option(
    "--pdf",
    type=click.Choice(["tagged", "plain"], case_sensitive=False),
    default="tagged",
    show_default=True,
    help="tagged is PDF/A-3a, with the case attached; plain is PDF/A-2b, with no attachment.",
)
