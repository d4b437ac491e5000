"""assure plan."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import click

from assure.cli import options

if TYPE_CHECKING:
    from fractions import Fraction


def _rate(text: str) -> Fraction:
    from assure.planning.flags import per_second

    return per_second(text)


@click.command()
@click.argument("case", required=False)
@click.option("--bound", metavar="RATE", help="The greatest acceptable failure rate: 1e-4, '1 in 10,000' or 1e-7/h.")
@click.option("--reliability", metavar="CHANCE", help="In place of a bound: such as 99.9%, or '99% over 1000 h'.")
@click.option("--mtbf", metavar="AMOUNT", help="In place of a bound: the least MTBF, such as '1500 h'.")
@click.option("--sil", type=click.IntRange(1, 4), help="In place of a bound: the upper edge of this IEC 61508 band.")
@click.option("--confidence", metavar="CHANCE", help="The confidence required, such as 99%.")
@click.option("--per", metavar="UNIT", help="demand, or a unit of exposure such as hour. [default: demand]")
@click.option("--demand", metavar="WORD", help="The word for one demand, such as injection.")
@click.option(
    "--hidden-failure",
    multiple=True,
    metavar="R",
    help="The real failures that the oracle missed, as '4 of 500'; or the chance of a miss: 0.1 or 0:99%,0.5:1%.",
)
@click.option("--blind", metavar="CHANCE", help="The seeded faults that it never noticed, as '0 of 300'; or P(r=1).")
@click.option("--failures", type=options.COUNT, help="The failures to allow. [default: 0, or as an inverse rule says]")
@click.option("--good", metavar="RATE", help="Also plan a test that this rate should pass. [default: bound/10]")
@click.option("--false-rejection", metavar="CHANCE", help="The accepted chance that it fails. [default: 10%]")
@click.option("--rate", type=options.Parsed("rate", _rate), help="How fast one rig tests, such as 20/s or 300/day.")
@click.option("--rigs", type=click.IntRange(1, 10**9), metavar="N", help="How many rigs run at once. [default: 1]")
@options.as_json
@options.root
def plan(
    case: str | None,
    failures: int | None,
    rate: Fraction | None,
    rigs: int | None,
    as_json: bool,
    root: str | None,
    **given: Any,
) -> None:
    """Say how much testing a requirement will take.

    From a case, from flags, or from a case with flags that override it. Exit status 1 if no amount will do.
    """
    from assure.cli.plan_summary import summarise
    from assure.cli.terminal import say_json
    from assure.planning import plan as planning
    from assure.planning.flags import Flags, case_to_plan

    if rigs and not rate:
        raise click.UsageError("--rigs needs --rate, such as --rate 20/s.")
    flags, speed = Flags(**given), rate * (rigs or 1) if rate else None
    planned, notes = case_to_plan(case, flags, root)
    made = planning.plan(planned, failures, speed, notes, flags.two_risks)
    if as_json:
        say_json(made)
    else:
        summarise(made, planned, speed)
    no_fixed_plan = flags.two_risks and made["fixed_plan"] is None
    sys.exit(int(made["required"] is None or no_fixed_plan))
