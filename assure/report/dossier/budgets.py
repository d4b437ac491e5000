"""Each failure budget as a sum that the reader can check."""

from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from assure.common.text import one_line
from assure.dossier.budgets import Branch, Budget
from assure.report.dossier.standings import Badge
from assure.report.dossier.writer import Writer
from assure.report.typesetting import down, percent_up, stated_percent, up

# Enough for any figure that was typed. More are used only to show on which side of its bound a total lies.
DIGITS, MOST_DIGITS = 4, 30
LONGEST_TEXT, MOST_NAMED = 160, 6


@dataclass(frozen=True)
class Line:
    element: Markup
    text: str
    # A link to its chapter, if it is a case.
    case: Markup | None
    badge: Badge | None
    # Both None where the branch has no figure.
    bound: str | None
    amount: str | None
    share: str


@dataclass(frozen=True)
class Sum:
    anchor: str
    goal: str
    link: Markup
    text: str
    per: str
    lines: list[Line]
    is_complete: bool
    total: str
    bound: str
    within: bool
    outcome: Markup


def share_in_figures(share: Fraction) -> str:
    is_short = (share * 10**6).denominator == 1
    return stated_percent(share) if is_short else percent_up(share)


def _digits(budget: Budget) -> int:
    """A total that is within its bound must not look larger for being rounded up."""
    for digits in range(DIGITS, MOST_DIGITS):
        step = Fraction(1, 10 ** (digits - 1))
        if budget.total >= budget.bound or budget.total * (1 + step) <= budget.bound * (1 - step):
            return digits
    return MOST_DIGITS


def _line(branch: Branch, writer: Writer) -> Line:
    element = writer.argument.elements[branch.element]
    case = writer.assessment.case_of(element)
    return Line(
        element=writer.places.element(element.id),
        text=one_line(writer.label(element.text), LONGEST_TEXT),
        case=writer.places.case(case.case.id) if case else None,
        badge=writer.badge(element.id),
        bound=None if branch.bound is None else up(branch.bound, DIGITS),
        amount=None if branch.amount is None else up(branch.amount, DIGITS),
        share=share_in_figures(branch.share),
    )


def _outcome(budget: Budget, writer: Writer) -> Markup:
    standings, places = writer.assessment.standings, writer.places
    if not budget.branches:
        return Markup("Nothing lies under this goal, so its bound is not shown.")
    sentences = []
    if budget.total > budget.bound:
        sentences.append(Markup("The total is over the budget by {}.").format(up(budget.total - budget.bound)))
    if budget.without_figure:
        names = places.elements(budget.without_figure, MOST_NAMED)
        sentences.append(Markup("No failure rate is given for {}, so the bound is not shown.").format(names))
    if budget.within:
        spare = budget.bound - budget.total
        sentences.append(
            Markup("The total is within the budget, with {} to spare.").format(down(spare) if spare else "nothing")
        )
        if unshown := [each.element for each in budget.branches if standings[each.element].verdict != "supported"]:
            names = places.elements(unshown, MOST_NAMED)
            sentences.append(Markup("But it relies on {}, which the evidence does not support.").format(names))
    return Markup(" ").join(sentences)


def _sum(budget: Budget, writer: Writer) -> Sum:
    digits = _digits(budget)
    total = up(budget.total, digits)
    return Sum(
        anchor=writer.places.budget_anchor(budget.goal),
        goal=budget.goal,
        link=writer.places.element(budget.goal),
        text=one_line(writer.label(writer.argument.elements[budget.goal].text), LONGEST_TEXT),
        per=budget.per,
        lines=[_line(branch, writer) for branch in budget.branches],
        is_complete=not budget.without_figure,
        total=total,
        bound=total if budget.total == budget.bound else down(budget.bound, digits),
        within=budget.within,
        outcome=_outcome(budget, writer),
    )


def budgets(writer: Writer) -> list[Sum]:
    return [_sum(budget, writer) for budget in writer.assessment.budgets.values()]
