"""What `assure plan` was asked: a case, flags, or a case with flags that override it."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from assure.case import document, rules
from assure.case.loading import load_case
from assure.case.schema import Case
from assure.case.validation import validate
from assure.common import numbers
from assure.common.errors import InputError
from assure.common.rounding import stated
from assure.common.text import quoted

_BLANK = b"{assure: 1, id: plan, title: Plan, system: {name: Software, version: any}, oracle: {hidden_failure: 0}}"
_SECONDS = {
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86400,
    "weeks?": 7 * 86400,
    "years?": 365 * 86400,
}
# The IEC 61508 mode of operation, and the power of ten between its SIL and the upper edge of its band.
_SIL_MODES = {"demand": ("low-demand", 0), "hour": ("high-demand or continuous", 4)}


@dataclass(frozen=True)
class Flags:
    bound: str | None = None
    confidence: str | None = None
    per: str | None = None
    hidden_failure: tuple[str, ...] = ()
    sil: int | None = None


def per_second(rate: str) -> Fraction:
    number, unit = re.split(r"/|\bper\b|$", rate.lower(), maxsplit=1)
    seconds = next((length for names, length in _SECONDS.items() if re.fullmatch(names, unit.strip())), None)
    if not seconds or not (speed := numbers.amount(number)):
        raise ValueError(f"{quoted(rate)} is not a rate. Write it like 20/s, 5/min, 100/hour or 300/day.")
    return speed / seconds


def case_to_plan(path: str | None, flags: Flags, root: str | None) -> tuple[Case, list[str]]:
    """The case without its evidence, and notes on what was assumed."""
    source = load_case(path, root).document if path else document.parse(Path("plan"), _BLANK)
    data, notes = source.data, []
    if data.pop("campaigns", None):
        notes.append("The case's campaigns are left out. `assure check` says what remains after them.")
    if not path and not flags.hidden_failure:
        notes.append("This assumes that the oracle misses no failure. State what it may miss with --hidden-failure.")
    if flags.sil:
        bound, note = _sil_bound(flags, flags.per or data.get("requirement", {}).get("per") or "demand")
        flags, notes = replace(flags, bound=bound), [*notes, note]
    if not path and (flags.bound is None or flags.confidence is None):
        raise InputError("Give a case file, or --confidence with --bound or --sil: --bound 1e-4 --confidence 99%")
    given = {
        ("requirement", "bound"): flags.bound,
        ("requirement", "confidence"): flags.confidence,
        ("requirement", "per"): flags.per,
        ("oracle", "hidden_failure"): _oracle(flags.hidden_failure),
    }
    overrides = {place: value for place, value in given.items() if value is not None}
    for (section, key), value in overrides.items():
        data[section] = {**data.get(section, {}), key: value}
    try:
        return validate(source, Case, rules.RULES), notes
    except InputError as error:
        raise InputError(*(_naming_the_flag(problem, list(overrides)) for problem in error.problems)) from None


def _sil_bound(flags: Flags, per: str) -> tuple[str, str]:
    unit = per.lower().removesuffix("s")
    if flags.bound is not None:
        raise InputError("--sil sets the bound. Give --sil or --bound, not both.")
    if unit not in _SIL_MODES:
        raise InputError(f"--sil: IEC 61508 has no band per {per}. Use --per demand or --per hour, or give --bound.")
    mode, offset = _SIL_MODES[unit]
    bound = stated(Fraction(1, 10 ** ((flags.sil or 0) + offset)))
    return bound, (
        f"--sil {flags.sil} sets the bound to {bound} per {unit}, the upper edge of that IEC 61508 band in {mode} "
        "mode. Meeting it does not by itself establish a SIL."
    )


def _oracle(texts: tuple[str, ...]) -> Any:
    """One r, or R:PROBABILITY pairs."""
    if len(texts) < 2 and ":" not in "".join(texts):
        return next(iter(texts), None)
    pairs = [pair.split(":") for text in texts for pair in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("--hidden-failure: give one number, or R:PROBABILITY pairs such as 0:99%,0.5:1%")
    return [{"r": r, "probability": probability} for r, probability in pairs]


def _naming_the_flag(problem: str, overridden: list[tuple[str, str]]) -> str:
    for section, key in overridden:
        if found := re.search(rf": {section}\.{key}\S*: ", problem):
            return f"--{key.replace('_', '-')}: {problem[found.end() :]}"
    return problem
