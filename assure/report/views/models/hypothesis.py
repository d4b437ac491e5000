"""How the report shows the hypothesis model."""

from collections.abc import Iterator

from assure.case.priors import Shape
from assure.report.typesetting import down, stated, stated_percent
from assure.report.views.models.spreadsheet import number
from assure.report.views.models.view import LIKELIHOOD, PosteriorView
from assure.report.views.parts import Fact


def _spread(shape: Shape) -> str:
    if shape.a == shape.b == 1:
        return "uniformly"
    return f"in the Beta shape with a = {stated(shape.a)} and b = {stated(shape.b)}"


class HypothesisView(PosteriorView):
    source = "Cukic et al"
    spreadsheet_is_a_ratio = True

    def assumes(self) -> Iterator[str]:
        prior = self.subject.case.priors.hypothesis
        assert prior
        beyond = (
            f"exceeding it by {stated(prior.beyond.delta)} on average" if prior.beyond.delta else _spread(prior.beyond)
        )
        yield (
            f"Its prior π gives {stated_percent(prior.p_met)} to the claim being true, spread {_spread(prior.within)} "
            f"below the bound. The rest is spread above the bound, {beyond}. The further above the bound that rest "
            "lies, the fewer tests it takes to rule it out, so this shape needs a defence."
        )
        yield LIKELIHOOD

    def spreadsheet(self) -> str | None:
        sheet = self.sheet
        prior = self.subject.case.priors.hypothesis
        if not prior or not sheet.has_simple_posterior or prior.beyond.delta:
            return None
        if {prior.within.a, prior.within.b, prior.beyond.a, prior.beyond.b} != {1}:
            return None
        u, p = sheet.at_most(sheet.k, sheet.n + 1, sheet.bound), number(prior.p_met)
        # This is 1 − u, without the subtraction that would cancel.
        rest = f"BETA.DIST({sheet.bound},{sheet.k + 1},{number(sheet.n - sheet.k + 1)},TRUE)"
        return f"1/(1+(1-{p})/{p}*{sheet.bound}/(1-{sheet.bound})*{u}/{rest})"

    def facts(self) -> Iterator[Fact]:
        prior, near = self.subject.case.priors.hypothesis, self.result.get("if_alternative_near")
        assert prior
        yield Fact("Bayes factor: how far the tests multiply the odds on the claim", down(self.result["bayes_factor"]))
        if near and near["delta"] != float(prior.beyond.delta or 0):
            label = f"Confidence if the rest exceeded the bound by {stated(near['delta'])} on average"
            yield Fact(label, self.subject.words.confidence(near["confidence"]))
