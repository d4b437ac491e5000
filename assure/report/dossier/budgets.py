"""Each failure budget as a sum that the reader can check."""

from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from assure.assessment.assess import Assessment
from assure.assessment.phrases import required_rate
from assure.case.terms import Terms
from assure.common.text import one_line
from assure.dossier.argument import reach
from assure.dossier.budgets import Branch, Budget
from assure.report.dossier.places import listed
from assure.report.dossier.standings import Badge
from assure.report.dossier.writer import Writer
from assure.report.typesetting import down, percent_up, stated, stated_percent, up

# Enough for any figure that was typed. More are used only to show on which side of its bound a total lies.
DIGITS, MOST_DIGITS = 4, 30
LONGEST_TEXT, MOST_NAMED = 160, 6


@dataclass(frozen=True)
class Line:
    element: Markup
    text: str
    # If it is a case: a link to its chapter, and its claim in its own terms.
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
    # The bound as it was typed, if that was as 1 in N.
    in_other_terms: str
    within: bool
    outcome: Markup
    shares: Markup | None


def share_in_figures(share: Fraction) -> str:
    """Exactly, if that is short."""
    if (share * 10**6).denominator == 1:
        return stated_percent(share)
    return str(share) if share.denominator < 10**4 else percent_up(share)


def _digits(budget: Budget) -> int:
    """A total that is within its bound must not look larger for being rounded up."""
    for digits in range(DIGITS, MOST_DIGITS):
        step = Fraction(1, 10 ** (digits - 1))
        if budget.total >= budget.bound or budget.total * (1 + step) <= budget.bound * (1 - step):
            return digits
    return MOST_DIGITS


def _case(case: Assessment, writer: Writer) -> Markup:
    return Markup("{}: {}.").format(writer.places.case(case.case.id), writer.say(required_rate(case.case.requirement)))


def _shares(budget: Budget, writer: Writer) -> Markup | None:
    """A share may be stated anywhere on the way to a branch."""
    elements, ends = writer.argument.elements, {branch.element for branch in budget.branches}
    on_the_way = reach(
        elements[budget.goal].supported_by, lambda name: () if name in ends else elements[name].supported_by
    )
    shares = [
        Markup("{} for {}").format(share_in_figures(elements[name].share), writer.places.element(name))
        for name in on_the_way
        if elements[name].share != 1
    ]
    return Markup("The author states a share of {}.").format(listed(shares)) if shares else None


def _line(branch: Branch, writer: Writer) -> Line:
    element = writer.argument.elements[branch.element]
    case = writer.assessment.case_of(element)
    return Line(
        element=writer.places.element(element.id),
        text=one_line(writer.label(element.text), LONGEST_TEXT),
        case=_case(case, writer) if case else None,
        badge=writer.badge(element.id),
        bound=None if branch.bound is None else up(branch.bound, DIGITS),
        amount=None if branch.amount is None else up(branch.amount, DIGITS),
        share=share_in_figures(branch.share),
    )


def _outcome(budget: Budget, writer: Writer) -> Markup:
    standings, places = writer.assessment.standings, writer.places
    if not budget.branches:
        return Markup("Nothing lies under this goal, so its bound is not established.")
    sentences = []
    if budget.total > budget.bound:
        sentences.append(Markup("The total is over the budget by {}.").format(up(budget.total - budget.bound)))
    if budget.without_figure:
        names = places.elements(budget.without_figure, MOST_NAMED)
        sentences.append(Markup("No failure rate is given for {}, so the bound is not established.").format(names))
    if budget.within:
        spare = budget.bound - budget.total
        sentences.append(
            Markup("The total is within the budget, with {} to spare.").format(down(spare) if spare else "nothing")
        )
        if unshown := [each.element for each in budget.branches if standings[each.element].verdict != "supported"]:
            names = places.elements(unshown, MOST_NAMED)
            sentences.append(Markup("But it relies on {}, which the evidence does not support.").format(names))
    return Markup(" ").join(sentences)


def _as_one_in(terms: Terms | None) -> str:
    if terms and terms.form == "one-in" and terms.bound.numerator == 1:
        return f"1 in {stated(terms.bound.denominator)}"
    return ""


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
        in_other_terms=_as_one_in(writer.argument.elements[budget.goal].terms),
        within=budget.within,
        outcome=_outcome(budget, writer),
        shares=_shares(budget, writer),
    )


def budgets(writer: Writer) -> list[Sum]:
    return [_sum(budget, writer) for budget in writer.assessment.budgets.values()]
