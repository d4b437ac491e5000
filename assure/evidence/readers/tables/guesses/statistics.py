"""Guards against rows such as Min, Max and Mean among measurements, which `pass_if` would judge as records."""

from collections import Counter

from assure.common.text import listed_briefly, quoted
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.guard import Guard
from assure.evidence.readers.tables.guesses.totals import label_columns, spellings
from assure.evidence.readers.tables.rows import RowBlock

_STATISTICS = (
    *("min", "minimum", "max", "maximum", "range", "worst", "worst case", "best", "sum", "count"),
    *("mean", "average", "avg", "median", "p50", "p90", "p95", "p99", "cp", "cpk", "σ", "sigma", "variance"),
    *("sd", "std", "stdev", "stddev", "std dev", "std. dev", "std deviation", "standard deviation"),
    *("limit", "lower limit", "upper limit", "lsl", "usl", "tolerance"),
    *("mittelwert", "durchschnitt", "standardabweichung", "moyenne", "promedio", "平均"),
)
_LABELS = spellings(_STATISTICS) | spellings([f"{word}." for word in _STATISTICS]) | {"StDev", "StdDev"}


class Statistics(Guard):
    """Refuses such a row in a table with no outcome column, where no empty outcome gives it away.

    A label that several rows have is a test condition, such as the load `max`. Where `pass_if` sets no limit, the
    table holds no measurements and `max` is a likely name for a test, so only the last row is in doubt.
    """

    def __init__(self, source: Source, settings: Settings) -> None:
        super().__init__(source, settings)
        self.has_limits = any(condition.at_least or condition.at_most for _, condition in settings.pass_conditions)
        self.rows_by_label: Counter[str] = Counter()
        self.lines: dict[str, int] = {}
        self.last_line = 0

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if layout.has_outcome_column or not layout.pass_if or not (columns := label_columns(layout)):
            return
        self.last_line, labels = rows.lines[-1], rows.column(columns[0])
        if len(columns) > 1 and "" in labels:
            # A row with a name of its own is a test, whatever its first cell says.
            labels = [name or first for name, first in zip(labels, rows.column(columns[1]), strict=True)]
        for label in _LABELS.intersection(labels):
            self.rows_by_label[label] += labels.count(label)
            self.lines[label] = rows.lines[labels.index(label)]

    def finish(self) -> None:
        found = sorted(
            (line, label)
            for label, line in self.lines.items()
            if self.rows_by_label[label] == 1 and (self.has_limits or line == self.last_line)
        )
        if found:
            rows = listed_briefly([f"row {line} is called {quoted(label)}" for line, label in found])
            raise self.source.error(
                found[0][0],
                f"{rows}. Such a row looks like a statistic or a limit, but it would count as one more test. "
                "Remove every row that is not a test, or leave them out with `only: {NAME: {not: [Min, Max]}}`. "
                "If the row is a test, give it a longer name.",
            )
