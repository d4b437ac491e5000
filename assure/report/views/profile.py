"""The operational profile, and whether the logged demands follow it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from assure.assessment.results import Conformance
from assure.case.profile import Profile as ProfileSection
from assure.common.rounding import counted
from assure.common.text import shown_name
from assure.report.typesetting import down, percent_down, stated, stated_percent, up
from assure.report.views.parts import Fact, Row, Table, sentences
from assure.report.views.subject import Subject

# A chance that is a whole number of these parts is shown exactly.
EXACT_PARTS = 10**7


@dataclass(frozen=True)
class Fit:
    test: str
    # Only if there is cause for doubt.
    flag: str
    coverage: str
    # None if no logged demand counts.
    by_length: Table | None


@dataclass(frozen=True)
class Profile:
    description: Markup
    path: str
    demands: str
    transitions: list[Fact]
    # None if the evidence records no events.
    fit: Fit | None


def _chance(chance: Fraction) -> str:
    return percent_down(chance) if EXACT_PARTS % chance.denominator else stated_percent(chance)


def _transitions(profile: ProfileSection) -> list[Fact]:
    def state(name: str) -> str:
        return f"{name} (issues {profile.emits[name]})" if name in profile.emits else name

    def chances(row: Mapping[str, Fraction]) -> str:
        named = str if profile.transitions else state
        return " · ".join(f"{named(after)}\u00a0{_chance(chance)}" for after, chance in row.items())

    rows = [Fact(state(name), chances(row)) for name, row in profile.transitions.items()]
    return [Fact("Start", chances(profile.start)), *rows]


def _lengths(profile: ProfileSection) -> str:
    if profile.length and profile.length.poisson:
        parameter = stated(profile.length.poisson)
        return f"The number of events in a demand is Poisson with parameter {parameter}, given at least one."
    if profile.length and profile.length.table:
        sizes = ", ".join(f"{size} ({_chance(chance)})" for size, chance in profile.length.table.items())
        return f"The lengths of demands, in events, are {sizes}."
    return ""


def _test(fit: Conformance) -> str:
    demands, as_drawn = fit["demands"], fit["as_drawn"]
    if fit["fit"] == "as-drawn":
        return (
            f"Each of the {counted(demands, 'logged demand')} is exactly the one that its seed draws from the profile."
        )
    compared = (
        f"{counted(demands - as_drawn, 'logged demand')} {'was' if demands - as_drawn == 1 else 'were'} compared with "
        "the profile, by length, first event and each event's follower, with rare kinds pooled."
    )
    if as_drawn:
        compared += f" Another {stated(as_drawn)} are exactly as their seeds draw them."
    if fit["impossible"]:
        return f"{compared} They hold {counted(fit['impossible'], 'observation')} that the profile rules out."
    if not fit["degrees_of_freedom"]:
        return f"{compared} They are too few, or too alike, to test."
    figures = f"p = {down(fit['others_p_value'], 2)}"
    if not as_drawn:
        figures = f"χ² = {up(fit['statistic'])} on {counted(fit['degrees_of_freedom'], 'degree')} of freedom, {figures}"
    return f"{compared} {figures}{': no sign of a mismatch' if fit['fit'] == 'fits' else ''}."


def _coverage(fit: Conformance) -> str:
    if not fit["unexercised"]:
        return "Every transition was exercised."
    steps = "; ".join(f"{event or 'start'}\u00a0→\u00a0{after}" for event, after in fit["unexercised"])
    return f"Never exercised ({stated(fit['unexercised_total'])}): {steps}."


def _by_length(subject: Subject, fit: Conformance) -> Table:
    headings, rows = ["Length, in events", "Demands", "Failures", "Rate seen", "True rate at most"], []
    for index, row in enumerate(fit["by_length"]):
        span = f"{row['shortest']}–{row['longest']}" if row["longest"] > row["shortest"] else str(row["shortest"])
        cells = [span, stated(row["demands"]), stated(row["failures"]), up(row["rate"]), up(row["bound"] or 1)]
        if fit["survival"]:
            opening = fit["survival"][index]
            survived = f"{stated(opening['demands'] - opening['failures'])} of {stated(opening['demands'])}"
            cells += [str(opening["events"]), survived, subject.words.confidence(opening["at_least"])]
        rows.append(Row(cells))
    what = "The failure rate by length of demand"
    if fit["survival"]:
        headings += ["First events", "Survived", "True chance at least"]
        what += ", and the chance of surviving a demand's first events"
    caption = (
        f"{what}. Each bound, taken alone, holds with {subject.words.required} confidence through the stated oracle, "
        "if the amount of testing was fixed beforehand."
    )
    return Table(headings, rows, caption)


def _fit(subject: Subject, fit: Conformance) -> Fit:
    flags = {"mismatch": "They do not fit.", "doubtful": "They may not fit, though here the test is approximate."}
    by_length = _by_length(subject, fit) if fit["by_length"] else None
    return Fit(_test(fit), flags.get(fit["fit"], ""), _coverage(fit), by_length)


def profile(subject: Subject) -> Profile | None:
    source, figures = subject.assessment.source.profile, subject.results["profile"]
    if not source or not figures:
        return None
    shares = ", ".join(f"{event} {percent_down(share)}" for event, share in figures["event_shares"].items())
    return Profile(
        description=subject.prose(source.profile.description),
        path=shown_name(figures["path"]),
        demands=sentences(
            _lengths(source.profile),
            f"The expected length is {up(figures['expected_length'], 6)}.",
            f"The shares of all events are {shares}.",
        ),
        transitions=_transitions(source.profile),
        fit=_fit(subject, figures["conformance"]) if figures["conformance"] else None,
    )
