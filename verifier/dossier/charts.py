"""Draws chart data as SVG. Lines differ by weight and dash, and points by shape, so greyscale loses nothing."""

import io
import math
import re
import warnings
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from attrs import evolve
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, NullLocator

from ..calculation import display
from ..calculation.chart import Axis, Chart, Series

_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    "legend.frameon": False,
    "legend.fontsize": 7,
}
_DASHES = ((6, 2), (1, 1.5), (6, 2, 1, 2), (3, 3), (10, 2), (6, 1.5, 1, 1.5, 1, 1.5), (1, 4))
_COLOURS = ("#1f4e79", "#8c3b00", "#2e6b34", "#6b2e6b", "#555555", "#00626b", "#a01818")
_MARKERS = "osD^vP*X"
_MOST_NAMED_POINTS = 8
_LONGEST_LABEL = 32
_LABEL_GAP = 0.033


def draw(chart: Chart, system: display.System, number: int) -> Markup:
    """`number` keeps the ids inside this picture apart from those of the page's other pictures."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | {"svg.hashsalt": str(number)})
        # Text stays text, so a glyph that DejaVu lacks comes from the reader's fonts.
        warnings.filterwarnings("ignore", message="Glyph")
        figure = Figure(figsize=(6.8, 2.8))
        axes = figure.add_axes((0.09, 0.145, 0.6, 0.83))
        scales = _set_axis(axes, "x", chart.x, system), _set_axis(axes, "y", chart.y, system)
        _plot(axes, chart, scales)
        for name, axis, scale in zip("xy", (chart.x, chart.y), scales, strict=True):
            _set_limits(axes, name, axis, scale)
        _label_guides(axes, chart, scales)
        picture = io.StringIO()
        figure.savefig(picture, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = picture.getvalue()
    svg = re.sub(r"<style.*?</style>|<!--.*?-->|(?<=<g) id=\"[^\"]*\"", "", svg[svg.index("<svg") :], flags=re.S)
    return Markup(svg)


def _set_axis(axes: Axes, name: str, axis: Axis, system: display.System) -> float:
    unit, scale = display.shown_unit(axis.unit, system)
    line = getattr(axes, f"{name}axis")
    if axis.scale == "weibull":
        getattr(axes, f"set_{name}scale")("function", functions=(_weibull, lambda y: -np.expm1(-np.exp(y))))
        line.set_major_locator(FixedLocator([0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99]))
        scale, unit = 1.0, "%"
    else:
        getattr(axes, f"set_{name}scale")(axis.scale)
    percent = 100 if axis.scale == "weibull" else 1
    line.set_major_formatter(FuncFormatter(lambda value, _: display.number(round(value * percent, 12), 6)))
    line.set_minor_locator(NullLocator())
    line.set_label_text(display.printable(axis.label) + (f" ({unit})" if unit else ""))
    line.grid(True)
    return scale


def _weibull(fraction: Any) -> Any:
    return np.log(-np.log1p(-np.clip(fraction, 1e-12, 1 - 1e-12)))


def _set_limits(axes: Axes, name: str, axis: Axis, scale: float) -> None:
    getattr(axes, f"set_{name}lim")(*(None if end is None else end / scale for end in (axis.low, axis.high)))
    if axis.scale == "log":
        low, high = getattr(axes, f"get_{name}lim")()
        decades = math.log10(high / low)
        steps = (1,) if decades > 2.5 else (1, 2, 5) if decades > 1.1 else (1, 1.5, 2, 3, 4, 5, 6, 8)
        line = getattr(axes, f"{name}axis")
        line.set_major_locator(LogLocator(subs=steps, numticks=12))
        if decades > 2.5 and low >= 0.1:
            line.set_major_formatter(
                FuncFormatter(lambda value, _: f"10{display.superscript(round(math.log10(value)))}")
            )


def _plot(axes: Axes, chart: Chart, scales: tuple[float, float]) -> None:
    dashes, colours, markers = cycle(_DASHES), cycle(_COLOURS), cycle(_MARKERS)
    handles, labels, points = [], [], 0
    for series in _with_points_merged(chart.series):
        label = _short(series.label) if series.style != "guide" else ""
        look: dict[str, Any] = {"color": "black", "linewidth": 1.8}
        if series.style == "line":
            look = {"color": next(colours), "linewidth": 1.0, "dashes": next(dashes)}
        elif series.style == "guide":
            look = {"color": "#888888", "linewidth": 0.6, "zorder": 1.8}
        elif series.style in ("trace", "steps"):
            look = {"color": _COLOURS[0], "linewidth": 0.5 if series.style == "trace" else 1.2}
            look["drawstyle"] = "steps-pre" if series.style == "steps" else "default"
        elif series.style == "points":
            points += 1
            named = points <= _MOST_NAMED_POINTS
            label = label if named else "Others" if points == _MOST_NAMED_POINTS + 1 else ""
            look = {"linestyle": "none", "marker": next(markers) if named else ".", "markersize": 5, "zorder": 3}
            look |= {"color": "black", "markerfacecolor": "#f2b233" if points % 2 else "white", "clip_on": False}
        (handle,) = axes.plot(*_scaled(series, scales), **look)
        if label:
            handles.append(handle)
            labels.append(label)
    if handles:
        axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1.01, 1), handlelength=3.4)


def _with_points_merged(every: tuple[Series, ...]) -> list[Series]:
    """Points that get no name of their own are drawn as one series, since a table of loads may give thousands."""
    unnamed = [series for series in every if series.style == "points"][_MOST_NAMED_POINTS:]
    if not unnamed:
        return list(every)
    x, y = (tuple(value for series in unnamed for value in getattr(series, axis)) for axis in "xy")
    merged = set(map(id, unnamed))
    return [*(series for series in every if id(series) not in merged), evolve(unnamed[0], x=x, y=y)]


def _scaled(series: Series, scales: tuple[float, float]) -> tuple[Any, Any]:
    return np.array(series.x) / scales[0], np.array(series.y) / scales[1]


def _label_guides(axes: Axes, chart: Chart, scales: tuple[float, float]) -> None:
    """Name each guide at its end, except where that would print over another name."""
    taken: list[Any] = []
    to_axes = axes.transData + axes.transAxes.inverted()
    for series in chart.series:
        if series.style == "guide" and series.label and series.x:
            end = to_axes.transform([axis[-1] for axis in _scaled(series, scales)])
            width = 0.012 * len(_short(series.label))
            if 0 <= end[1] <= 1 and not any(abs(end[1] - y) < _LABEL_GAP and abs(end[0] - x) < width for x, y in taken):
                taken.append(end)
                look: dict[str, Any] = {
                    "ha": "right" if end[0] > 0.2 else "left",
                    "va": "center",
                    "fontsize": 6.5,
                    "color": "#444444",
                }
                look["bbox"] = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
                axes.text(min(end[0], 1), end[1], _short(series.label), transform=axes.transAxes, **look)


def _short(label: str) -> str:
    """One line that fits the legend. A zero-width space keeps matplotlib from hiding a label that starts with _."""
    text = " ".join(display.printable(label).split())
    text = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
    return f"\u200b{text}" if text.startswith("_") else text
