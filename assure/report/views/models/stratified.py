"""How the report shows the stratified model."""

from collections.abc import Iterator

from markupsafe import Markup

from assure.report.typesetting import stated, up
from assure.report.views.models.formula import MOST_TERMS, fraction, short
from assure.report.views.models.spreadsheet import number
from assure.report.views.models.view import ModelView


class StratifiedView(ModelView):
    def assumes(self) -> Iterator[str]:
        yield (
            "The claim is on the failure rates of the classes, weighted by their shares of service. The model uses no "
            "prior, holds however the failures are spread among the classes, and assumes that the testing of each was "
            "fixed beforehand."
        )
        yield Markup(
            "The equivalent size <i>N</i> is the least of a class's testing over its share, here that of {}. The "
            "equivalent failures <i>y</i> weight each class's rate of failure by its share. "
            "<i>G</i>(<i>y</i>;&nbsp;μ) bounds the chance of so few when μ are expected: it is exp(−μ) if "
            "<i>y</i>&nbsp;=&nbsp;0, exp(<i>y</i>&nbsp;−&nbsp;μ)&nbsp;(μ/<i>y</i>)<sup><i>y</i></sup> if <i>y</i> is "
            "less than μ, and otherwise 1."
        ).format(self.result["limiting_class"])

    def formula(self) -> list[str]:
        size, failures = stated(round(self.result["equivalent_size"], 2)), self.result["equivalent_failures"]
        classes = self.result["classes"]
        limiting = classes[self.result["limiting_class"]]
        rates = [
            f"{short(each['share'])} × {fraction(stated(each['failures']), stated(each['size']))}"
            for each in classes.values()
            if each["failures"] and each["size"]
        ]
        weighted = "0"
        if rates:
            written = " + ".join(rates) if len(rates) <= MOST_TERMS else "Σ <i>w</i> × <i>k</i> / <i>n</i>"
            weighted = f"<i>N</i> × ({written}) = {up(float(f'{failures:.12g}'), 6)}"
        return [
            f"<i>N</i> = {stated(limiting['size'])} / {short(limiting['share'])} = {size};\u2003<i>y</i> = {weighted}",
            self.html.doubt(
                self.html.through_oracle(lambda rate: f"<i>G</i>(<i>y</i>; <i>N</i> × {rate})", self.html.bound)
            ),
        ]

    def spreadsheet(self) -> str | None:
        sheet = self.sheet
        if not self.result["equivalent_size"]:
            return None
        size, weighted = number(self.result["equivalent_size"]), number(self.result["equivalent_failures"])

        def chernoff(rate: str) -> str:
            if rate.startswith("0*"):
                return "1"
            if not self.result["equivalent_failures"]:
                return f"EXP(-{size}*{rate})"
            mean = f"MAX({size}*{rate},{weighted})"
            return f"EXP({weighted}*(1+LN({mean}/{weighted}))-{mean})"

        return f"1-{sheet.through_oracle(chernoff, sheet.bound)}"
