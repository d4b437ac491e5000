"""How the report shows the beta model."""

from collections.abc import Iterator

from markupsafe import Markup

from assure.report.typesetting import stated
from assure.report.views.models.spreadsheet import number
from assure.report.views.models.view import LIKELIHOOD, PosteriorView


class BetaView(PosteriorView):
    source = "Miller et al., and Cukic et al"

    def assumes(self) -> Iterator[str]:
        if self.result["prior_stated"]:
            shape = Markup("<i>a</i>&nbsp;=&nbsp;{} and <i>b</i>&nbsp;=&nbsp;{}").format(
                *map(stated, (self.result["a"], self.result["b"]))
            )
            yield Markup("Its prior π for the failure rate is the Beta distribution with {}.").format(shape)
        else:
            yield Markup("<b>The case states no beta prior</b>, so π is taken as uniform from 0 to 1.")
        yield "The doubt is the probability, after the tests, that the failure rate exceeds the bound."
        yield LIKELIHOOD

    def spreadsheet(self) -> str | None:
        sheet = self.sheet
        if not sheet.has_simple_posterior:
            return None
        a, b = number(self.result["a"]), number(self.result["b"])
        return f"BETA.DIST({sheet.bound},{a}+{sheet.k},{b}+{number(sheet.n - sheet.k)},TRUE)"
