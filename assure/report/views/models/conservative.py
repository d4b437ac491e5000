"""How the report shows the conservative model."""

from collections.abc import Iterator

from markupsafe import Markup

from assure.report.typesetting import stated, stated_percent
from assure.report.views.models.formula import fraction
from assure.report.views.models.spreadsheet import number
from assure.report.views.models.view import LIKELIHOOD, ModelView


class ConservativeView(ModelView):
    source = "Bishop et al., and Zhao et al"
    spreadsheet_is_a_ratio = True

    def assumes(self) -> Iterator[str]:
        prior = self.subject.case.priors.conservative
        assert prior
        floor = f", and that it is never below {stated(prior.floor)}" if prior.floor else ""
        yield (
            f"It assumes only a {stated_percent(prior.p_goal)} chance that the failure rate is at most the goal of "
            f"{stated(prior.goal)}{floor}. Of all the priors that fit, it takes the one that gives the most doubt."
        )
        yield LIKELIHOOD
        yield Markup(
            "<i>m</i> is its least value from {} to the goal, and <i>M</i> its greatest above the bound."
        ).format(stated(prior.floor))

    def formula(self) -> list[str]:
        assert self.subject.case.priors.conservative
        chance = self.subject.case.priors.conservative.p_goal
        good, bad = f"{stated(chance)} <i>m</i>", f"{stated(1 - chance)} <i>M</i>"
        return [self.html.likelihood(), self.html.doubt(fraction(bad, f"{good} + {bad}"))]

    def spreadsheet(self) -> str | None:
        sheet = self.sheet
        prior = self.subject.case.priors.conservative
        if not prior or (sheet.k and not (sheet.oracle.is_known and prior.floor)):
            return None
        least, worst = sheet.through_oracle(sheet.likelihood, number(prior.goal)), sheet.bound
        if sheet.k:
            least = f"MIN({sheet.through_oracle(sheet.likelihood, number(prior.floor))},{least})"
            worst = f"MIN(1,MAX({worst},{sheet.k}/{number(sheet.n)}/{number(1 - sheet.oracle.distribution[0][0])}))"
        chance, most = number(prior.p_goal), sheet.through_oracle(sheet.likelihood, worst)
        return f"1/(1+(1-{chance})/{chance}*{most}/({least}))"
