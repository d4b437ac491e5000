"""Draws the charts as SVG. Lines differ by dash and weight, so they read in greyscale."""

import io
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, Bbox

from assure.assessment.curves import Plot, Point
from assure.report.axes import CHANCE, LINEAR, LOG, NINES, RISK, WHOLE, Scale

Position = tuple[float, float]
Style = dict[str, Any]

INK, GREY, FAINT, ACCENT = "#1b1f24", "#5b6470", "#dfe3e8", "#1d4e7a"
# In points. Two charts fit across a page.
WIDTH, HEIGHT, ROW = 236, 156, 10
LEFT, RIGHT, BOTTOM = 52, 226, 27
FONT = 7
_LINES: list[Style] = [
    {"color": ACCENT, "linewidth": 1.5},
    {"color": GREY, "linewidth": 1.1, "dashes": (4, 2)},
    {"color": INK, "linewidth": 0.8, "dashes": (7, 2, 1.5, 2)},
    {"color": INK, "linewidth": 1.2, "dashes": (1, 1.5)},
]
_GRID: Style = {"color": FAINT, "linewidth": 0.5}
_MARKS: list[Style] = [{"color": INK, "linewidth": 0.6}, {"color": INK, "linewidth": 1, "dashes": (1, 1.8)}]
_POINT: Style = {"markersize": 5, "color": INK, "markerfacecolor": "white", "linestyle": ""}
_SETTINGS: Any = {
    "svg.hashsalt": "assure",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
}


@dataclass(frozen=True)
class Chart:
    """In a label, {size} stands for demands or exposure."""

    x: Scale
    x_label: str
    y: Scale
    y_label: str
    legend: Mapping[str, str] = field(default_factory=dict)


_ORACLES = {"stated": "Stated oracle", "perfect": "Perfect oracle"}
_BOUND = {"bound": "Bound θ₀"}
_POSTERIOR = Chart(
    LOG, "Failure rate θ", CHANCE, "Chance of a rate up to θ", {"posterior": "Posterior", "prior": "Prior", **_BOUND}
)
_FAULT_FREE = {"within": "P(θ ≤ θ₀)", "fault_free": "P(fault-free)"}
CHARTS = {
    "confidence": Chart(LOG, "{size}", NINES, "Confidence", {**_ORACLES, "required": "Required", "ceiling": "Ceiling"}),
    "against_r": Chart(CHANCE, "Chance r that a failure is missed", LOG, "{size} required", {"known": "Known r"}),
    "against_bound": Chart(LOG, "Bound θ₀", LOG, "{size} required", _ORACLES),
    "against_confidence": Chart(
        NINES, "Confidence required", LOG, "{size} required", {**_ORACLES, "wall": "Wall at 1 − P(r=1)"}
    ),
    "risks": Chart(
        LOG,
        "True failure rate θ",
        RISK,
        "Chance of a wrong answer",
        {"acceptance": "False acceptance", "rejection": "False rejection", **_BOUND},
    ),
    "average": Chart(
        LOG, "True failure rate θ", LINEAR, "{size}", {"average": "Average run", "planned": "Full plan y₀", **_BOUND}
    ),
    "sequential": Chart(
        LINEAR,
        "{size}",
        WHOLE,
        "Failures",
        {"accept": "Accept below", "reject": "Reject above", "path": "Path observed"},
    ),
    "beta": _POSTERIOR,
    "hypothesis": _POSTERIOR,
    "testability": _POSTERIOR,
    "fault_free": Chart(LOG, "{size}", CHANCE, "Probability", _FAULT_FREE),
    "lower_bound": Chart(
        LOG,
        "Lower bound",
        CHANCE,
        "Probability",
        {
            f"{key}_{sweep}": f"{label}, {how}"
            for sweep, how in [("fixed", "a₀ fixed"), ("moved", "moved")]
            for key, label in _FAULT_FREE.items()
        },
    ),
}


class _Canvas:
    """A figure in points. It has no Axes, whose ticks and legends would take several times as long to draw."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=72, frameon=False)
        self.points = Affine2D()

    def line(self, points: list[Position], style: Style, within: Bbox | None = None) -> None:
        line = Line2D(
            [x for x, _ in points], [y for _, y in points], transform=self.points, solid_capstyle="butt", **style
        )
        line.set_clip_box(within)
        self.figure.add_artist(line)

    def grid(self, rules: list[tuple[Position, Position]]) -> None:
        """As one broken line, since each element of an SVG slows the PDF."""
        self.line([point for rule in rules for point in (*rule, (math.nan, math.nan))], _GRID)

    def text(self, x: float, y: float, text: str, align: str = "left", **style: Any) -> None:
        style = {"color": INK, "rotation_mode": "anchor", **style}
        self.figure.text(x, y, text, transform=self.points, ha=align, fontsize=FONT, **style)

    def svg(self) -> str:
        drawn = io.StringIO()
        self.figure.savefig(drawn, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
        svg = drawn.getvalue()
        return svg[svg.index("<svg") :].replace("'DejaVu Sans'", "'Report Sans', 'DejaVu Sans', Verdana, sans-serif")


class _Axis:
    """Takes a value to its place on the canvas."""

    def __init__(self, scale: Scale, values: Iterable[float | None], start: float, end: float) -> None:
        positions = [scale.position(value) for value in values if value is not None]
        positions = list(filter(math.isfinite, positions)) or [0]
        ticks, self.low, self.high = scale.layout(min(positions), max(positions))
        self.scale, self.start, self.end = scale, start, end
        self.ticks = [(self._placed(position), label) for position, label in ticks]

    def _placed(self, position: float) -> float:
        return round(self.start + (position - self.low) / (self.high - self.low) * (self.end - self.start), 2)

    def __call__(self, value: float | None) -> float:
        return math.inf if value is None else self._placed(self.scale.position(value))

    def draw_across(self, canvas: _Canvas, top: float, label: str) -> None:
        canvas.grid([((x, BOTTOM), (x, top)) for x, _ in self.ticks])
        canvas.line([(self.start, BOTTOM), (self.end, BOTTOM)], {"color": GREY, "linewidth": 0.6})
        for x, text in self.ticks:
            canvas.text(min(x, WIDTH - 2.2 * len(text)), BOTTOM - 10, text, "center", color=GREY)
        canvas.text((self.start + self.end) / 2, BOTTOM - 22, label, "center")

    def draw_upward(self, canvas: _Canvas, label: str) -> None:
        canvas.grid([((LEFT, y), (RIGHT, y)) for y, _ in self.ticks])
        for y, text in self.ticks:
            canvas.text(LEFT - 3, y - 2.5, text, "right", color=GREY)
        canvas.text(7, (self.start + self.end) / 2, label, "center", rotation=90)


def draw_all(plots: Mapping[str, Plot], size: str) -> dict[str, str]:
    # A user's matplotlibrc must not change the report.
    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _SETTINGS):
        return {
            name: _compare(plot, size) if name == "models" else _draw(CHARTS[name], plot, size)
            for name, plot in plots.items()
        }


def _draw(chart: Chart, plot: Plot, size: str) -> str:
    lines = {key: points for key in chart.legend if (points := plot.lines.get(key)) and _has_height(points)}
    marks = [key for key in chart.legend if key in plot.x_marks or key in plot.y_marks]
    # A line keeps its style when another is absent.
    styles = {key: style for key, style in zip(chart.legend, _LINES, strict=False) if key in lines}
    styles |= dict(zip(marks, _MARKS, strict=False))
    shown = [point for points in [*lines.values(), plot.points] for point in points]

    canvas, top = _Canvas(), HEIGHT - 6 - ROW * max(2, len(styles) // 2 + 1)
    x_axis = _Axis(chart.x, [*(x for x, _ in shown), *plot.x_marks.values()], LEFT, RIGHT)
    y_axis = _Axis(chart.y, plot.y_span or [*(y for _, y in shown), *plot.y_marks.values()], BOTTOM, top)
    y_axis.draw_upward(canvas, chart.y_label.format(size=size))
    x_axis.draw_across(canvas, top, chart.x_label.format(size=size))

    for key, x in plot.x_marks.items():
        canvas.line([(x_axis(x), BOTTOM), (x_axis(x), top)], styles[key])
    for key, y in plot.y_marks.items():
        canvas.line([(LEFT, y_axis(y)), (RIGHT, y_axis(y))], styles[key])
    frame = Bbox.from_extents(LEFT, BOTTOM, RIGHT, top)
    for key, points in reversed(lines.items()):
        canvas.line([(x_axis(x), y_axis(y)) for x, y in points], styles[key], frame)
    entries = [(chart.legend[key], style) for key, style in styles.items()]
    own = [_this_case(canvas, x_axis(x), y_axis(y), top) for x, y in plot.points]
    _legend(canvas, entries + own[:1])
    return canvas.svg()


def _has_height(points: Iterable[Point]) -> bool:
    return any(y is not None for _, y in points)


def _this_case(canvas: _Canvas, x: float, y: float, top: float) -> tuple[str, Style]:
    """Draws the point, or an arrowhead toward it, and gives its entry in the legend."""
    marker = "<" if x < LEFT else "^" if y > top else "v" if y < BOTTOM else "o"
    style = _POINT | {"marker": marker}
    canvas.line([(max(x, LEFT), min(max(y, BOTTOM), top))], style)
    return "This case" if marker == "o" else "This case, off the scale", style


def _legend(canvas: _Canvas, entries: list[tuple[str, Style]]) -> None:
    for index, (label, style) in enumerate(entries):
        x, y = 12 + index % 2 * 112, HEIGHT - 8 - index // 2 * ROW
        canvas.line([(x + 8, y + 2.5)] if "marker" in style else [(x, y + 2.5), (x + 16, y + 2.5)], style)
        canvas.text(x + 20, y, label)


def _compare(plot: Plot, size: str) -> str:
    """One dot a model, for the testing that it requires, against a line for the testing counted."""
    needs = {name: points[0][1] for name, points in plot.lines.items()}
    counted, left, top = plot.x_marks["counted"], 92, HEIGHT - 4 - ROW
    canvas = _Canvas()
    axis = _Axis(LOG, [*needs.values(), counted], left, RIGHT)
    axis.draw_across(canvas, top, f"{size} required")
    rows = [top - (top - BOTTOM) * (index + 0.5) / len(needs) for index in range(len(needs))]
    canvas.grid([((left, y), (RIGHT, y)) for y, need in zip(rows, needs.values(), strict=True) if need])
    if counted:
        canvas.line([(axis(counted), BOTTOM), (axis(counted), top + 3)], _MARKS[0])
        canvas.text(min(axis(counted), WIDTH - 40), top + 6, "Counted in this case", "center")
    for y, (name, need) in zip(rows, needs.items(), strict=True):
        decides = y == rows[0]
        canvas.text(left - 5, y - 2.5, f"{name} (decides)" if decides else name, "right")
        if need:
            dot = {"marker": "D", "color": ACCENT} if decides else {"marker": "o", "color": GREY}
            canvas.line([(axis(need), y)], {**dot, "markersize": 4.5})
        else:
            words = "out of reach" if need is None else "none needed"
            canvas.text(left + 2, y - 2.5, words, color=GREY, bbox={"color": "white", "pad": 1})
    return canvas.svg()
