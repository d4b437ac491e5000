"""Draws the charts as SVG. Lines differ by dash and weight, so they read in greyscale. No user's text is drawn."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import matplotlib
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, Bbox

from assure.assessment.curves import Plot
from assure.report.axes import CHANCE, LINEAR, LOG, NINES, WHOLE, Scale

INK, GREY, FAINT, ACCENT = "#1b1f24", "#5b6470", "#dfe3e8", "#1d4e7a"
# In points. Two charts fit across a page.
WIDTH, PLOT_HEIGHT, ROW = 236, 108, 10.5
LEFT, RIGHT, BOTTOM = 50, 8, 28
FONT = 7
_LINES: list[dict[str, Any]] = [
    {"color": ACCENT, "linewidth": 1.5},
    {"color": GREY, "linewidth": 1.1, "dashes": (4, 2)},
    {"color": INK, "linewidth": 0.8, "dashes": (7, 2, 1.5, 2)},
    {"color": INK, "linewidth": 1.2, "dashes": (1, 1.5)},
]
_MARKS: list[dict[str, Any]] = [{"color": INK, "linewidth": 0.6}, {"color": INK, "linewidth": 1, "dashes": (1, 1.8)}]
_POINT: dict[str, Any] = {"marker": "o", "markersize": 5, "color": INK, "markerfacecolor": "white", "linestyle": ""}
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
_POSTERIOR = Chart(LOG, "Failure rate θ", CHANCE, "P(rate ≤ θ)", {"posterior": "Posterior", "prior": "Prior", **_BOUND})
_FAULT_FREE = {"within": "P(θ ≤ θ₀)", "fault_free": "P(fault-free)"}
CHARTS = {
    "confidence": Chart(LOG, "{size}", NINES, "Confidence", {**_ORACLES, "required": "Required", "ceiling": "Ceiling"}),
    "against_r": Chart(CHANCE, "Chance r that a failure is missed", LOG, "{size} required", {"known": "Known r"}),
    "against_bound": Chart(LOG, "Bound θ₀", LOG, "{size} required", _ORACLES),
    "against_confidence": Chart(
        NINES, "Confidence required", LOG, "{size} required", {**_ORACLES, "wall": "1 − P(r=1)"}
    ),
    "risks": Chart(
        LOG,
        "True failure rate θ",
        CHANCE,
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
    """A figure in points. It has no Axes, whose ticks and legends would take five times as long to draw."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure(figsize=(width / 72, height / 72), dpi=72, frameon=False)
        self.points = Affine2D()

    def line(self, points: list[tuple[float, float]], within: Bbox | None = None, **style: Any) -> None:
        line = Line2D(*zip(*points, strict=True), transform=self.points, solid_capstyle="butt", **style)
        line.set_clip_box(within)
        self.figure.add_artist(line)

    def text(self, x: float, y: float, text: str, align: str = "left", **style: Any) -> None:
        style = {"color": INK, "rotation_mode": "anchor", **style}
        self.figure.text(x, y, text, transform=self.points, ha=align, fontsize=FONT, **style)

    def svg(self) -> str:
        drawn = io.StringIO()
        FigureCanvasSVG(self.figure).print_svg(drawn, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
        svg = drawn.getvalue()
        return svg[svg.index("<svg") :].replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif")


class _Axis:
    def __init__(self, scale: Scale, positions: list[float], start: float, end: float) -> None:
        ticks, self.low, self.high = scale.layout(min(positions), max(positions))
        self.scale, self.start, self.end = scale, start, end
        self.ticks = [(self._placed(position), label) for position, label in ticks]

    def _placed(self, position: float) -> float:
        return round(self.start + (position - self.low) / (self.high - self.low) * (self.end - self.start), 2)

    def __call__(self, value: float) -> float:
        return self._placed(self.scale.position(value))

    def within(self, value: float) -> float:
        return min(max(self(value), self.start), self.end)

    def draw_across(self, canvas: _Canvas, bottom: float, top: float, label: str) -> None:
        for x, text in self.ticks:
            canvas.line([(x, bottom), (x, top)], color=FAINT, linewidth=0.5)
            canvas.text(x, bottom - 10, text, "center", color=GREY)
        canvas.line([(self.start, bottom), (self.end, bottom)], color=GREY, linewidth=0.6)
        canvas.text((self.start + self.end) / 2, bottom - 23, label, "center")


def draw_all(plots: Mapping[str, Plot], size: str) -> dict[str, str]:
    # A user's matplotlibrc must not change the report.
    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _SETTINGS):
        return {
            name: _compare(plot, size) if name == "models" else _draw(CHARTS[name], plot, size)
            for name, plot in plots.items()
        }


def _draw(chart: Chart, plot: Plot, size: str) -> str:
    lines = {
        key: points
        for key in chart.legend
        if (points := [(x, y) for x, y in plot.lines.get(key, []) if y is not None and (y or chart.y is not LOG)])
    }
    marks = [key for key in chart.legend if key in plot.x_marks or key in plot.y_marks]
    styles = dict(zip(lines, _LINES, strict=False)) | dict(zip(marks, _MARKS, strict=False))
    shown = [*(point for points in lines.values() for point in points), *plot.points]
    xs = [chart.x.position(x) for x in [*(x for x, _ in shown), *plot.x_marks.values()]]
    ys = [
        chart.y.position(y)
        for y in [*(y for _, y in shown if y or (y == 0 and chart.y is not LOG)), *plot.y_marks.values()]
    ] or [0]
    if chart.y is NINES:
        ys = [chart.y.position(plot.y_marks["required"]) + 2]

    top = BOTTOM + PLOT_HEIGHT
    canvas = _Canvas(WIDTH, top + 3 * ROW + 6)
    x_axis, y_axis = _Axis(chart.x, xs, LEFT, WIDTH - RIGHT), _Axis(chart.y, ys, BOTTOM, top)
    frame = Bbox.from_extents(LEFT, BOTTOM, WIDTH - RIGHT, top)
    for y, text in y_axis.ticks:
        canvas.line([(LEFT, y), (WIDTH - RIGHT, y)], color=FAINT, linewidth=0.5)
        canvas.text(LEFT - 3, y - 2.5, text, "right", color=GREY)
    x_axis.draw_across(canvas, BOTTOM, top, chart.x_label.format(size=size))
    canvas.text(7, (BOTTOM + top) / 2, chart.y_label.format(size=size), "center", rotation=90)

    for key, x in plot.x_marks.items():
        canvas.line([(x_axis(x), BOTTOM), (x_axis(x), top)], **styles[key])
    for key, value in plot.y_marks.items():
        canvas.line([(LEFT, y_axis(value)), (WIDTH - RIGHT, y_axis(value))], frame, **styles[key])
    for key, points in reversed(lines.items()):
        canvas.line([(x_axis(x), y_axis(y)) for x, y in points], frame, **styles[key])
    for x, height in plot.points:
        # What needs endless testing is marked off the top of the scale.
        at = top if height is None else BOTTOM if not height and chart.y is LOG else y_axis.within(height)
        canvas.line([(x_axis.within(x), at)], **_POINT | ({"marker": "^"} if at == top else {}))

    entries = [(chart.legend[key], style) for key, style in styles.items()] + [("This case", _POINT)]
    for index, (label, style) in enumerate(entries):
        x, y = 8 + index % 2 * 110, top + 8 + ((len(entries) - 1) // 2 - index // 2) * ROW
        canvas.line([(x + 8, y + 2.5)] if style is _POINT else [(x, y + 2.5), (x + 16, y + 2.5)], **style)
        canvas.text(x + 20, y, label)
    return canvas.svg()


def _compare(plot: Plot, size: str) -> str:
    """One bar a model, for the testing that it requires, against a line for the testing counted."""
    needs = {name: points[0][1] for name, points in plot.lines.items()}
    counted, left, row = plot.x_marks["counted"], 96, 13
    positions = [LOG.position(need) for need in [*needs.values(), counted] if need] or [0]
    top = BOTTOM + row * len(needs) + 3
    canvas = _Canvas(WIDTH, top + ROW + 6)
    axis = _Axis(LOG, [min(positions) - 0.3, max(positions) + 0.05], left, WIDTH - RIGHT)
    axis.draw_across(canvas, BOTTOM, top, f"{size} required")
    for index, (name, need) in enumerate(needs.items()):
        y = top - row * (index + 0.5)
        canvas.text(left - 4, y - 2.5, name if index else f"{name} (decides)", "right")
        if need:
            canvas.line([(left, y), (axis(need), y)], color="#a9b4c0" if index else ACCENT, linewidth=7)
        else:
            canvas.text(left + 3, y - 2.5, "no amount will do" if need is None else "none needed", color=GREY)
    if counted:
        canvas.line([(axis(counted), BOTTOM), (axis(counted), top + 3)], color=INK, linewidth=1)
        canvas.text(min(axis(counted), WIDTH - 20), top + 6, "This case", "center")
    return canvas.svg()
