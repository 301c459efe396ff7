"""Cactus and scaling plots, written as SVG."""

import math
import statistics
from collections.abc import Mapping, Sequence
from html import escape

from benchmark import analysis
from benchmark.analysis import comparable_seconds
from benchmark.model import Run

Point = tuple[float, float]

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 550, 45, 365
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
DASHES = ("none", "7 3", "2 3")


class Axis:
    """Spans the values, widened to round ticks, between two positions on the page."""

    def __init__(self, values: Sequence[float], logarithmic: bool, start: int, end: int) -> None:
        self._logarithmic, self._start, self._end = logarithmic, start, end
        low, high = self._scale(min(values)), self._scale(max(values))
        step = 1
        if not logarithmic:
            steps = (factor * 10**power for power in range(12) for factor in (1, 2, 5))
            step = next(step for step in steps if high - low <= 8 * step)
        self._low = math.floor(low / step) * step
        self._high = max(math.ceil(high / step) * step, self._low + step)
        marks = range(self._low, self._high + 1, step)
        self.ticks = [10.0**mark if logarithmic else float(mark) for mark in marks]

    def _scale(self, value: float) -> float:
        return math.log10(value) if self._logarithmic else value

    def place(self, value: float) -> float:
        share = (self._scale(value) - self._low) / (self._high - self._low)
        return round(self._start + share * (self._end - self._start), 1)


def label(x: float, y: float, text: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{extra}>{escape(text)}</text>'


def grid(x_axis: Axis, y_axis: Axis) -> list[str]:
    parts = []
    for tick in x_axis.ticks:
        x = x_axis.place(tick)
        parts += [f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>']
        parts += [label(x, BOTTOM + 18, f"{tick:,.10g}")]
    for tick in y_axis.ticks:
        y = y_axis.place(tick)
        parts += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>']
        parts += [label(LEFT - 8, y + 4, f"{tick:,.10g}", "end")]
    return parts


def curve(index: int, name: str, places: Sequence[Point]) -> list[str]:
    colour = COLOURS[index % len(COLOURS)]
    dashes = DASHES[index % len(DASHES)]
    pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
    legend = TOP + 10 + 20 * index
    return [
        f'<polyline points="{" ".join(f"{x},{y}" for x, y in places)}" {pen}/>',
        *(f'<circle cx="{x}" cy="{y}" r="2.5" fill="{colour}"/>' for x, y in places),
        f'<path d="M{RIGHT + 15} {legend}h26" {pen}/>',
        label(RIGHT + 47, legend + 4, name if places else f"{name} (none)", "start"),
    ]


def chart(title: str, x_title: str, series: Mapping[str, Sequence[Point]], log_x: bool) -> str:
    """Seconds go up a logarithmic axis."""
    points = [point for line in series.values() for point in line] or [(1, 1)]
    x_axis = Axis([x for x, _ in points], log_x, LEFT, RIGHT)
    y_axis = Axis([y for _, y in points], True, BOTTOM, TOP)
    middle = (LEFT + RIGHT) / 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" '
        'font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        label(middle, 26, title, extra=' font-size="16"'),
        label(middle, HEIGHT - 14, x_title),
        label(-(TOP + BOTTOM) / 2, 18, "seconds", extra=' transform="rotate(-90)"'),
        *grid(x_axis, y_axis),
    ]
    for index, (name, line) in enumerate(series.items()):
        parts += curve(index, name, [(x_axis.place(x), y_axis.place(y)) for x, y in line])
    return "\n".join([*parts, "</svg>", ""])


def cactus(title: str, runs: Sequence[Run]) -> str:
    series = {
        solver: list(enumerate(sorted(comparable_seconds(run) for run in own if run.solved), 1))
        for solver, own in analysis.by_solver(runs).items()
    }
    return chart(title, "runs solved within that time", series, log_x=False)


def scaling(family: str, runs: Sequence[Run]) -> str | None:
    """The median time at each size, where it is within the limit. None without three sizes."""
    runs = [run for run in runs if run.task.formula.parameter]
    sizes = sorted({run.task.formula.size for run in runs})
    if len(sizes) < 3:
        return None
    series: dict[str, list[Point]] = {}
    for solver, own in analysis.by_solver(runs).items():
        medians = {
            size: statistics.median_high(map(comparable_seconds, members))
            for size, members in analysis.group(own, lambda run: run.task.formula.size).items()
        }
        limit = own[0].task.limits.seconds
        series[solver] = sorted(point for point in medians.items() if point[1] <= limit)
    parameter = runs[0].task.formula.parameter
    return chart(family, parameter, series, log_x=0 < 8 * sizes[0] <= sizes[-1])
