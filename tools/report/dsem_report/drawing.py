"""Plots as matplotlib figures."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.ticker import (
    FormatStrFormatter,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
)

from dsem_report.model import Array, Curve, Estimate, Source
from dsem_report.plots import Plot
from dsem_report.styles import Style, Styles, legend_text
from dsem_report.wording import printable

SIZE = (4.8, 3.4)
MOST_POINTS = 800
DECADES_SHOWN = 9
ROUNDING = 1e-12
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
DASHES: tuple[Any, ...] = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)))
GUIDE: dict[str, Any] = {"color": "#999999", "linewidth": 0.8, "linestyle": (0, (4, 3)), "zorder": 1}
SPARSE: dict[str, Any] = {"linestyle": "none", "marker": "x", "markersize": 6}
SETTINGS: Any = {
    "font.size": 10,
    "axes.labelsize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#555555",
    "axes.grid": True,
    "axes.formatter.limits": (-3, 5),
    "axes.titley": 1,
    "grid.color": "#e9e9e9",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "dsem",
}


def configure() -> None:
    """The same page whatever the user's matplotlibrc says."""
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(SETTINGS)


def thinned(curve: Curve) -> Curve:
    """Keeps the ends, and the extremes of each stretch, so that no spike is lost."""
    if len(curve.x) <= MOST_POINTS:
        return curve
    stretches = np.array_split(np.arange(len(curve.x)), MOST_POINTS // 2)
    extremes = [part[pick(curve.y[part])] for part in stretches for pick in (np.argmin, np.argmax)]
    return curve.where(np.unique([0, *extremes, len(curve.x) - 1]))


def drawable(curve: Curve, plot: Plot) -> Curve:
    shown = np.isfinite(curve.x) & (np.abs(curve.y) < 1e100)
    return curve.where(shown & ((curve.x > 0) | (not plot.log_x)) & ((curve.y > 0) | (not plot.log_y)))


def bent(curve: Curve) -> Curve:
    """A profile is linear between its first points, which on a logarithmic axis is no straight line."""
    curve = curve.tidy()
    x = np.union1d(curve.x, np.geomspace(curve.x[0], curve.x[-1], 60))
    error = None if curve.error is None else np.interp(x, curve.x, curve.error)
    return Curve(x, np.interp(x, curve.x, curve.y), error)


def line_look(source: Source, style: Style) -> dict[str, Any]:
    look = {"color": style.colour, "alpha": style.opacity, "marker": style.marker, "markersize": 4}
    if source.is_tabulated:
        return look | {"linestyle": "none", "markerfacecolor": "none", "zorder": 4}
    return look | {
        "linewidth": 1.1 if source.is_reference else 1.5,
        "zorder": 4 if source.is_reference else 3,
    }


def band_of(curve: Curve, is_logarithmic: bool) -> tuple[Array, Array]:
    error = 0 if curve.error is None else np.where(np.isfinite(curve.error), curve.error, 0)
    return np.maximum(curve.y - error, curve.y / 10 if is_logarithmic else -math.inf), curve.y + error


def add_curve(axes: Axes, curve: Curve, look: dict[str, Any], style: Style) -> None:
    """The id lets the page hide one source in all plots."""
    curve = thinned(curve)
    if len(curve.x) == 1:
        look = look | {"marker": style.marker or "o"}
    elif look.get("linestyle") != "none":
        count = len(curve.x)
        marked = (np.arange(5) + 0.1 + 0.38 * style.index % 0.9) * count / 5
        look = look | {"markevery": np.unique(marked.astype(int)).tolist()}
    axes.plot(curve.x, curve.y, gid=f"source-{style.index}", **look)
    if curve.error is not None and np.any(curve.error > 0):
        low, high = band_of(curve, axes.get_yscale() == "log")
        band = axes.fill_between(
            curve.x, low, high, color=look["color"], alpha=0.2 * style.opacity, linewidth=0
        )
        band.set_gid(f"source-{style.index}")


def add_guide(axes: Axes, plot: Plot, runs: Sequence[Source]) -> None:
    (left, right), (_, top) = axes.get_xlim(), axes.get_ylim()
    if plot.guide == "wall_law":
        near, far = np.geomspace(max(left, 0.01), 13, 40), np.geomspace(8, max(right, 9), 2)
        axes.plot(near, near, far, np.log(far) / 0.41 + 5.2, **GUIDE)
        label = "dashed: law of the wall"
        axes.text(0.98, 0.03, label, transform=axes.transAxes, ha="right", size=9, color="#777777")
    elif plot.guide == "total_shear":
        axes.plot([0, 1], [1, 0], **GUIDE)
    elif plot.guide in ("zero", "one"):
        axes.axhline(int(plot.guide == "one"), **GUIDE)
    elif plot.guide == "kolmogorov":
        k = left * (right / left) ** np.array([0.55, 0.9])
        energy = 0.5 * top * (k / k[0]) ** (-5 / 3)
        axes.plot(k, energy, **GUIDE)
        axes.annotate("$k^{-5/3}$", (k[1], energy[1]), (-6, 9), textcoords="offset points", color="#777777")
    elif plot.guide == "averaging":
        starts = [run.figures["statistics_start"].value for run in runs if "statistics_start" in run.figures]
        if starts and min(starts) > left:
            axes.axvspan(left, min(starts), color="#f1f1f1", zorder=0)


def set_limits(axes: Axes, plot: Plot, curves: Sequence[tuple[Source, Curve]]) -> None:
    """The runs set the range along x. A diverged one leaves the range along y to the others."""
    own = [curve.x for source, curve in curves if not source.is_reference]
    if not own:
        return
    left, right = min(x.min() for x in own), max(x.max() for x in own)
    if plot.x_label in ("$y^+$", r"$y/\delta$") and not plot.log_x:
        left = 0
    if right > left:
        axes.set_xlim(left, right)
    sound = [pair for pair in curves if pair[0].status != "diverged"] or curves
    settled = left + 0.05 * (right - left) if plot.ignores_start else left
    shown = (curve.where((curve.x >= settled) & (curve.x <= right)) for _, curve in sound)
    values = np.concatenate([edge for curve in shown for edge in band_of(curve, plot.log_y)])
    if not len(values) or values.max() - values.min() <= 1e-9 * np.abs(values).max():
        return
    low, high = values.min(), values.max()
    if plot.log_y:
        low = values[values > ROUNDING * high].min()
        axes.set_ylim(max(low, high / 10**DECADES_SHOWN) / 2, high * 2)
    else:
        margin = 0.06 * (high - low)
        axes.set_ylim(0 if 0 <= low < 2 * margin else low - margin, high + margin)


def power_text(value: float, _place: int) -> str:
    return (
        f"{value:g}"
        if 0.01 <= value <= 1000
        else "10" + str(round(math.log10(value))).translate(SUPERSCRIPTS)
    )


def set_ticks(axes: Axes, plot: Plot) -> None:
    """Without mathtext, which would take most of the report's time."""
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log":
            axis.set_major_formatter(FuncFormatter(power_text))
            axis.set_minor_formatter(FormatStrFormatter("%g") if high < 100 * low else NullFormatter())
            if 4 * low < high < 100 * low:
                axis.set_minor_locator(LogLocator(subs=(2, 5)))
            if high > 1e4 * low:
                axis.set_minor_locator(NullLocator())
        else:
            is_count = axis is axes.xaxis and plot.x_label == "mode"
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_count))


def set_plain_texts(legend: Legend, texts: Sequence[str]) -> None:
    """Past matplotlib's rules that `$` starts a formula and that a leading `_` hides an entry."""
    for entry, text in zip(legend.get_texts(), texts, strict=True):
        entry.set_parse_math(False)
        entry.set_text(textwrap.fill(printable(text), 60))


def add_source_legend(figure: Figure, sources: Sequence[Source], styles: Styles) -> None:
    handles = [Line2D([], [], **line_look(source, styles[source])) for source in sources]
    texts = [legend_text(source) for source in sources]
    columns = 2 if max(map(len, texts)) < 26 else 1
    legend = figure.legend(
        handles, ["-"] * len(texts), loc="upper center", bbox_to_anchor=(0.55, 0), ncol=columns
    )
    set_plain_texts(legend, texts)


def round_down(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return decade * max(step for step in (1, 2, 5) if step * decade <= value * (1 + 1e-9))


def add_stack(axes: Axes, plot: Plot, styles: Styles) -> list[Source]:
    """Each source is drawn at its own stations. What does not start from 0 is drawn less its mean."""
    kind = next(iter(plot.parts.values()))[:3]
    stations = [key.at for key in plot.parts.values()]
    gap = float(np.median(np.diff(stations))) if len(stations) > 1 else 1.0
    profiles = [
        (source, key.at, shown)
        for source in styles
        for key, curve in source.curves.items()
        if key[:3] == kind and stations[0] - gap < key.at < stations[-1] + gap
        if len((shown := drawable(curve, plot)).x)
    ]
    own = [curve for source, _, curve in profiles if not source.is_reference]
    if not own:
        return []
    heights = np.concatenate([curve.x for curve in own])
    values = np.concatenate([curve.y for _, _, curve in profiles])
    base = float(f"{values.mean():.3g}") if kind[1] in ("temperature", "rho", "p") else 0
    scale = round_down(gap / max(np.abs(values - base).max(), 1e-9))
    for source, at, curve in profiles:
        style, x = styles[source], at + scale * (curve.y - base)
        look = line_look(source, style) | {"gid": f"source-{style.index}", "markersize": 3}
        axes.plot(x, curve.x, **look | ({} if source.is_tabulated else {"marker": ""}))
        if curve.error is not None:
            band = {"color": style.colour, "alpha": 0.2 * style.opacity, "linewidth": 0, "gid": look["gid"]}
            axes.fill_betweenx(curve.x, x - scale * curve.error, x + scale * curve.error, **band)
    for at in stations:
        axes.axvline(at, **GUIDE)
    quantity = plot.x_label.strip("$")
    shifted = f"({quantity} - {base:g})" if base else quantity
    axes.set(xlabel=rf"$x + {scale:g}\,{shifted}$", ylabel=plot.y_label, ylim=(heights.min(), heights.max()))
    axes.grid(visible=False)
    return list(dict.fromkeys(source for source, _, _ in profiles))


def draw_plot(plot: Plot, styles: Styles) -> tuple[Figure, list[Source]]:
    """Also gives the sources that appear in it."""
    figure = Figure(figsize=SIZE)
    axes = figure.add_axes((0.18, 0.15, 0.785, 0.785))
    if plot.is_stack:
        return figure, add_stack(axes, plot, styles)
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    axes.set_xlabel(printable(plot.x_label), parse_math=not plot.has_plain_labels)
    axes.set_ylabel(printable(plot.y_label), parse_math=not plot.has_plain_labels)
    drawn, handles = [], []
    for index, key in enumerate(plot.parts.values()):
        if plot.is_sequence:
            part: dict[str, Any] = {"color": matplotlib.colormaps["viridis"](0.9 * index / len(plot.parts))}
        else:
            part = {"linestyle": DASHES[index % len(DASHES)]}
        handles.append(Line2D([], [], **{"color": "#444444", **part}))
        for source, style in styles.items():
            if (found := source.curve(key)) and len((curve := drawable(found, plot)).x):
                curve = bent(curve) if plot.log_x and not plot.log_y else curve
                look = line_look(source, style) | ({} if source.is_tabulated else part)
                add_curve(axes, curve, look | (SPARSE if key in source.sparse else {}), style)
                drawn.append((source, curve))
    set_limits(axes, plot, drawn)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    set_ticks(axes, plot)
    add_guide(axes, plot, list(styles))
    if len(plot.parts) > 1:
        row = {"loc": "lower right", "bbox_to_anchor": (1, 0.98), "ncol": len(handles), "borderaxespad": 0}
        place: Any = (
            {"loc": "lower left"} if plot.is_sequence else row | {"columnspacing": 1, "handletextpad": 0.4}
        )
        set_plain_texts(axes.legend(handles, ["-"] * len(handles), **place), list(plot.parts))
    return figure, [source for source in styles if any(source is each for each, _ in drawn)]


@dataclass(frozen=True)
class Comparison:
    """One figure of each run, side by side with error bars."""

    name: str
    caption: str
    label: str
    values: dict[Source, Estimate]
    marks: dict[str, float]  # reference values, by name


def draw_comparison(comparison: Comparison, styles: Styles) -> Figure:
    names = [textwrap.fill(printable(legend_text(run)), 44, max_lines=2) for run in comparison.values]
    row_height = 0.38 if any("\n" in name for name in names) else 0.3
    height = 0.95 + row_height * len(names)
    name_width = 0.25 + 0.077 * max(len(line) for name in names for line in name.split("\n"))
    width = max(name_width + 3.6, 6.0)
    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((name_width / width, 0.55 / height, 0.97 - name_width / width, 1 - 0.85 / height))
    for row, (run, (value, error)) in enumerate(comparison.values.items()):
        look: dict[str, Any] = {"color": styles[run].colour, "alpha": styles[run].opacity, "capsize": 3}
        axes.errorbar(
            value, row, xerr=None if math.isnan(error) else error, marker=styles[run].marker, **look
        )
    for name, value in comparison.marks.items():
        axes.axvline(value, color="black", linewidth=1.1)
        place = axes.get_xaxis_transform()
        axes.text(value, 1.02, printable(name), transform=place, ha="center", size=9, parse_math=False)
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.set(xlabel=comparison.label, ylim=(len(names) - 0.4, -0.6))
    axes.locator_params(axis="x", nbins=6)
    axes.tick_params(axis="y", length=0)
    if comparison.name == "ranking":
        axes.axvline(0, color="black", linewidth=1.1)
    return figure
