"""assure plan."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import click

from assure.cli import options

if TYPE_CHECKING:
    from collections.abc import Callable
    from fractions import Fraction

    from assure.assessment.plan import Plan
    from assure.case.requirement import Requirement


def _rate(text: str) -> Fraction:
    from assure.assessment.plan_flags import per_second

    return per_second(text)


@click.command()
@click.argument("case", required=False)
@click.option("--bound", metavar="RATE", help="The greatest acceptable failure rate, such as 1e-4.")
@click.option("--sil", type=click.IntRange(1, 4), help="Set the bound to the upper edge of this IEC 61508 band.")
@click.option("--confidence", metavar="CHANCE", help="The confidence required, such as 99%.")
@click.option("--per", metavar="UNIT", help="demand, or a unit of exposure such as hour. [default: demand]")
@click.option(
    "--hidden-failure",
    multiple=True,
    metavar="R",
    help="The chance that the oracle misses a failure: 0.1, or a distribution such as 0:99%,0.5:1%.",
)
@click.option("--failures", type=options.COUNT, help="The failures to allow. [default: 0, or as an inverse rule says]")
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
    **flags: Any,
) -> None:
    """Say how much testing a requirement will take.

    From a case, from flags, or from a case with flags that override it. Exit status 1 if no amount will do.
    """
    from assure.assessment import plan as planning
    from assure.assessment.plan_flags import Flags, case_to_plan
    from assure.cli.terminal import say_json

    if rigs and not rate:
        raise click.UsageError("--rigs needs --rate, such as --rate 20/s.")
    planned, notes = case_to_plan(case, Flags(**flags), root)
    made = planning.plan(planned, failures, rate and rate * (rigs or 1), notes)
    if as_json:
        say_json(made)
    else:
        _summarise(made, planned.requirement)
    sys.exit(int(made["required"] is None))


def _summarise(made: Plan, requirement: Requirement) -> None:
    from assure.assessment.wording import amount, bound_in_words, plural_unit
    from assure.cli.terminal import say, say_table
    from assure.common.rounding import counted, duration, stated, stated_percent

    required, perfect, failures = made["required"], made["required_if_oracle_perfect"], made["failures"]
    say(f"Claim: the software {bound_in_words(requirement)}, with {stated_percent(requirement.confidence)} confidence.")
    if required is None:
        say(f"Unattainable. {made['why_unattainable']}", colour="red")
    else:
        size = amount(requirement, required, "" if failures else "failure-free")
        allowing = f", with at most {counted(failures, 'failure')}" if failures else ""
        say(f"Required: {size}{allowing} ({made['decided_by']} model).", colour="green")
    if made["seconds"] is not None:
        say(f"That takes {duration(made['seconds'])}.")
    if perfect is not None and perfect != required:
        extra = (required or 0) - perfect
        cost = f", so the stated oracle costs {stated(extra)} more" if extra > 0 else ""
        say(f"A perfect oracle would need {amount(requirement, perfect)}{cost}.")
    for note in made["notes"]:
        say(note)
    say(f"\nTotal {plural_unit(requirement)} required. Choose the column before testing begins.")
    say_table(_ladder(made))


def _ladder(made: Plan) -> list[list[str]]:
    from assure.common.rounding import duration, percent_up, stated, up

    def row(label: str, values: list[Any], show: Callable[[Any], str] = stated) -> list[str]:
        return [label, *("never" if value is None else show(value) for value in values)]

    rungs, decider = made["ladder"], made["decided_by"]
    rows = [row("failures allowed", [rung["failures"] for rung in rungs])]
    for name in rungs[0]["required"]:
        rows.append(row(name + " (decides)" * (name == decider), [rung["required"][name] for rung in rungs]))
    extras: list[tuple[str, list[float | None], Callable[[float], str]]] = [
        (f"time, {decider}", [rung["seconds"] for rung in rungs], duration),
        ("inverse: average at the bound", [rung["average_demands"] for rung in rungs], lambda size: up(size, 5)),
        (f"classical: risk of rejecting {stated(made['good'])}", [r["false_rejection"] for r in rungs], percent_up),
    ]
    return rows + [row(*extra) for extra in extras if any(value is not None for value in extra[1])]
