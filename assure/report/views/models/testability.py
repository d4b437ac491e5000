"""How the report shows the testability model."""

from collections.abc import Iterator
from fractions import Fraction

from assure.report.typesetting import stated, stated_percent, up
from assure.report.views.figures import prior_chance
from assure.report.views.models.spreadsheet import number
from assure.report.views.models.view import LIKELIHOOD, PosteriorView
from assure.report.views.parts import Fact, Figure


class TestabilityView(PosteriorView):
    source = "Bertolino and Strigini"
    spreadsheet_is_a_ratio = True

    def assumes(self) -> Iterator[str]:
        prior = self.subject.case.priors.testability
        assert prior
        if prior.points:
            rates = ", ".join(f"{stated(point.theta)} ({stated_percent(point.probability)})" for point in prior.points)
            yield f"Its prior π allows only these failure rates: {rates}."
            yield "No evidence can revise that list: any other rate is simply assumed not to occur."
        else:
            yield (
                f"Its prior π gives a₀ = {stated_percent(prior.p_fault_free or 0)} to a fault-free system, and "
                f"spreads the rest evenly over the logarithm of the failure rate, "
                f"from {stated(prior.lower_bound)} to 1."
            )
            yield "No evidence can revise that lower bound: a fault rarer than it is simply assumed not to exist."
        yield LIKELIHOOD

    def spreadsheet(self) -> str | None:
        sheet = self.sheet
        prior = self.subject.case.priors.testability
        if not prior or not prior.points or (sheet.k and not sheet.oracle.is_known):
            return None
        terms = [
            (p.theta, f"{number(p.probability)}*{sheet.through_oracle(sheet.likelihood, number(p.theta))}")
            for p in prior.points
        ]
        within = [term for theta, term in terms if theta <= Fraction(sheet.bound)] or ["0"]
        return f"({'+'.join(within)})/({'+'.join(term for _, term in terms)})"

    def facts(self) -> Iterator[Fact]:
        after = "0%" if self.subject.study.failures else self.subject.words.confidence(self.result["p_fault_free"])
        yield Fact("Chance of being fault-free, before", prior_chance(self.subject, self.result["prior_p_fault_free"]))
        yield Fact("The same after the tests: the least chance of surviving any service", after)
        if self.result["prior_testability"] is not None:
            yield Fact("Testability (the mean failure rate if faulty), before", up(self.result["prior_testability"]))
        if self.result["testability"] is not None:
            yield Fact("The same after the tests", up(self.result["testability"]))

    def charts(self) -> list[Figure | None]:
        return [*super().charts(), self._fault_free(), self._lower_bound()] if self.subject.full else super().charts()

    def _fault_free(self) -> Figure | None:
        if self.subject.study.failures:
            caption = "After a failure, no testing can show that the system is fault-free."
        elif self.subject.case.requirement.bound:
            caption = "Being fault-free is the stronger claim, so it is never likelier than meeting the bound."
        else:
            caption = "With a bound of 0 the two are one claim, so the curves coincide."
        shows = "the chances of meeting the bound and of being fault-free, against testing"
        return self.subject.figure("fault_free", shows, caption)

    def _lower_bound(self) -> Figure | None:
        caption = (
            "The steeper a line, the more that result owes to the assumed lower bound. "
            "“Moved” adds to a₀ the share of the prior that a higher lower bound cuts off."
        )
        shows = "the chances of meeting the bound and of being fault-free, against the prior's lower bound"
        return self.subject.figure("lower_bound", shows, caption)
