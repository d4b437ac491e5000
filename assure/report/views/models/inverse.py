"""How the report shows the inverse model."""

from collections.abc import Iterator

from assure.common.rounding import counted
from assure.report.typesetting import stated, up
from assure.report.views.figures import risks
from assure.report.views.models.view import ModelView, tail_in_words
from assure.report.views.parts import Figure


class InverseView(ModelView):
    source = "Singh, Viveros and Parnas"

    def assumes(self) -> Iterator[str]:
        stop_at = self.result["stop_at_failure"]
        rule = "" if self.subject.case.stopping.failures else " (one more than was seen, since the case states no rule)"
        yield (
            f"It uses no prior, and assumes that testing was to stop at failure number {stated(stop_at)}{rule} "
            "or after the amount required, whichever came first."
        )
        if last := self.result["last_failure_at"]:
            yield f"That failure came at {self.subject.amount(last)}, so the testing before it is judged."
        elif stop_at - 1 > self.subject.study.failures:
            yield f"The plan allowed {counted(stop_at - 1, 'failure')}, so it is judged as if that many came."
        yield tail_in_words(self.subject)

    def formula(self) -> list[str]:
        return self.html.tail(self._failures_allowed, self._size_judged)

    def spreadsheet(self) -> str | None:
        return self.sheet.tail(self._failures_allowed, self._size_judged)

    def charts(self) -> list[Figure | None]:
        if not self.subject.full:
            return []
        doubt = 1 - self.subject.study.claim.confidence
        if not self.decides:
            return [self._average_length()]
        return [risks(self.subject, self.result["required"], self._failures_allowed, doubt), self._average_length()]

    @property
    def _failures_allowed(self) -> int:
        return self.result["stop_at_failure"] - 1

    @property
    def _size_judged(self) -> float:
        """The testing before the last failure allowed, if that has come."""
        if not (last := self.result["last_failure_at"]):
            return self.subject.study.size
        return last if self.subject.case.requirement.continuous else last - 1

    def _average_length(self) -> Figure | None:
        if not self.result["required"] or not self.subject.shows_required:
            return None
        caption = (
            "The worse the system, the sooner the test ends on average. To pass, it must last the full plan of "
            f"{self.subject.amount(self.result['required'])}. "
            f"At this case's bound, the average is {up(self.result['average_demands'], 5)}."
        )
        return self.subject.figure("average", "the average length of the test against the true failure rate", caption)
