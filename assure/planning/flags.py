"""What `assure plan` was asked: a case, flags, or a case with flags that override it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from assure.assessment.findings.claim import reversed_requirement
from assure.assessment.findings.oracle import ratios_in
from assure.case import document, rules, terms, units
from assure.case.document import Document
from assure.case.loading import load_case
from assure.case.requirement import Requirement
from assure.case.schema import Case
from assure.case.validation import validate
from assure.common import numbers
from assure.common.errors import InputError
from assure.common.rounding import stated
from assure.common.text import listed, quoted

_BLANK = b"{assure: 1, id: plan, title: Plan, system: {name: System, version: any}, oracle: {hidden_failure: 0}}"
_SECONDS = {
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86400,
    "weeks?": 7 * 86400,
    "years?": 365 * 86400,
}
# The section of the case file that holds each flag's key.
_SECTIONS = {
    **dict.fromkeys([*terms.READERS, "confidence", "per", "demand"], "requirement"),
    **dict.fromkeys(["hidden_failure", "blind"], "oracle"),
    "false_rejection": "stopping",
}


@dataclass(frozen=True)
class Flags:
    bound: str | None = None
    reliability: str | None = None
    mtbf: str | None = None
    sil: int | None = None
    confidence: str | None = None
    per: str | None = None
    demand: str | None = None
    hidden_failure: tuple[str, ...] = ()
    blind: str | None = None
    good: str | None = None
    false_rejection: str | None = None

    @property
    def two_risks(self) -> bool:
        return self.good is not None or self.false_rejection is not None

    @property
    def stating(self) -> list[str]:
        """Those given that state the requirement."""
        return [key for key in terms.READERS if getattr(self, key) is not None]


def per_second(rate: str) -> Fraction:
    number, unit = re.split(r"/|\bper\b|$", rate.lower(), maxsplit=1)
    seconds = next((length for names, length in _SECONDS.items() if re.fullmatch(names, unit.strip())), None)
    if not seconds or not (speed := numbers.amount(number)):
        raise ValueError(f"{quoted(rate)} is not a rate. Write it like 20/s, 5/min, 100/hour or 300/day.")
    return speed / seconds


def case_to_plan(path: str | None, flags: Flags, root: str | None) -> tuple[Case, list[str]]:
    """The case without its evidence, and notes on what was assumed."""
    if len(flags.stating) > 1:
        raise InputError(f"{listed([f'--{key}' for key in flags.stating])} each set the bound. Give only one of them.")
    if not path and not (flags.stating and flags.confidence):
        raise InputError(
            "Give a case file, or --confidence with --bound, --reliability, --mtbf or --sil: "
            "--bound 1e-4 --confidence 99%"
        )
    notes = []
    if path:
        loaded = load_case(path, root)
        source = loaded.document
        if flags.stating:
            _refuse_another_unit(flags, loaded.case.requirement)
            _clear_the_bound(source.data["requirement"], loaded.case.requirement)
    else:
        source = document.parse(Path("plan"), _BLANK)
    if source.data.pop("campaigns", None):
        notes.append(
            "The case's campaigns are left out: a plan chosen after a test has run does not hold for it. "
            "`assure check` says where the case stands."
        )
    if not path and not flags.hidden_failure:
        notes.append("This assumes that the oracle misses no failure. State what it may miss with --hidden-failure.")
    case = _overridden(source, flags)
    if flags.good is not None:
        stopping = case.stopping.model_copy(update={"good": _good_rate(flags.good, case.requirement)})
        case = case.model_copy(update={"stopping": stopping})
    if case.requirement.sil:
        notes.append(_about_the_sil(case.requirement))
    slips = [*reversed_requirement(case.requirement), *ratios_in(source.data["oracle"])]
    return case, [*(slip.message for slip in slips), *notes]


def _refuse_another_unit(flags: Flags, requirement: Requirement) -> None:
    [key] = flags.stating
    try:
        unit = terms.READERS[key](str(getattr(flags, key)), None).unit
    except ValueError:
        # Validation words it.
        return
    if unit and not flags.per and requirement.continuous and not requirement.unit.is_named(unit):
        raise InputError(
            f"--{key}: is per {unit}, but the case is per {requirement.per}, and nothing is converted. "
            "Give it in the case's unit, or plan without the case."
        )


def _clear_the_bound(typed: dict[str, Any], requirement: Requirement) -> None:
    """The unit stays, though only the terms may have named it."""
    for key in terms.READERS:
        typed.pop(key, None)
    if requirement.continuous:
        typed["per"] = requirement.per


def _overridden(source: Document, flags: Flags) -> Case:
    given = {key: getattr(flags, key) for key in _SECTIONS}
    given["hidden_failure"] = _counts(" ".join(flags.hidden_failure)) or _oracle(flags.hidden_failure)
    given["blind"] = _counts(flags.blind or "") or flags.blind
    if flags.sil:
        given["sil"] = str(flags.sil)
        if (flags.per or "").lower() in ("h", "hr"):
            given["per"] = units.HOUR
    overrides = {key: value for key, value in given.items() if value is not None}
    for key, value in overrides.items():
        source.data[_SECTIONS[key]] = {**(source.data.get(_SECTIONS[key]) or {}), key: value}
    try:
        return validate(source, Case, rules.RULES)
    except InputError as error:
        named = list(overrides) if source.content != _BLANK else list(_SECTIONS)
        raise InputError(*(_naming_the_flag(problem, named) for problem in error.problems)) from None


def _good_rate(text: str, requirement: Requirement) -> Fraction:
    """A failure rate or, where it cannot be one, a figure in the requirement's own terms."""
    for key in ("bound", "reliability" if requirement.reliability else requirement.terms.form):
        with suppress(KeyError, ValueError):
            good = terms.READERS[key](text, None)
            if 0 < good.bound < requirement.bound and (not good.unit or requirement.unit.is_named(good.unit)):
                return good.bound
    raise InputError(
        f"--good: {quoted(text)} is not a failure rate above 0 and below the bound of {stated(requirement.bound)} "
        f"per {requirement.per}. Give the rate of a system that ought to pass, such as a tenth of the bound."
    )


def _about_the_sil(requirement: Requirement) -> str:
    mode = terms.sil_mode(requirement.continuous)
    return (
        f"SIL {requirement.sil} sets the bound to {stated(requirement.bound)} per {units.singular(requirement.per)}, "
        f"the upper edge of that IEC 61508 band in {mode}. Meeting it does not by itself establish a SIL."
    )


def _counts(text: str) -> dict[str, str] | None:
    """As the case file writes them."""
    found = re.fullmatch(r"\{? *missed *[:=] *(.+?) *[, ] *of *[:=] *(.+?) *\}?", text.strip())
    return {"missed": found[1], "of": found[2]} if found else None


def _oracle(texts: tuple[str, ...]) -> Any:
    """One r, counts in words, or R:PROBABILITY pairs."""
    if len(texts) < 2 and ":" not in "".join(texts):
        return next(iter(texts), None)
    pairs = [pair.split(":") for text in texts for pair in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(
            "--hidden-failure: give counts such as '4 of 500', one number, or R:PROBABILITY pairs such as 0:99%,0.5:1%"
        )
    return [{"r": r, "probability": probability} for r, probability in pairs]


def _naming_the_flag(problem: str, keys: list[str]) -> str:
    for key in keys:
        if found := re.search(rf": {_SECTIONS[key]}\.{key}\b\S*: ", problem):
            return f"--{key.replace('_', '-')}: {problem[found.end() :]}"
    return problem
