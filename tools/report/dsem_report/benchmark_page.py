"""The page of a benchmark: its table, and a plot against whatever it varied."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from dsem_report.benchmarks import FIGURES, Timing, labels_of
from dsem_report.drawing import SIZE, set_plain_texts
from dsem_report.layout import document, figure_html, grid, table
from dsem_report.model import Estimate
from dsem_report.styles import RUN_COLOURS, RUN_MARKERS
from dsem_report.wording import escaped, estimate_text, percent_text, printable

TIME = "ns_per_point_stage"
SHARES = ("peak_fraction", "bandwidth_fraction", "parallel_efficiency")
WIDEST_LINEAR_RATIO = 20  # a GPU beside a CPU needs a logarithmic axis
FOOTER = """Times are the median wall time of a step, times the ranks, over points and stages. The
passes are timed alone, with no exchange. Shares are of the machine's measured peaks, by the operations and
bytes that the algorithm needs."""


class Trend(NamedTuple):
    name: str
    caption: str
    trait: str
    x_label: str
    figure: str


TRENDS = (
    Trend("time-order", "Time against order", "order", "Order", TIME),
    Trend("memory-order", "Memory against order", "order", "Order", "bytes_per_point"),
    Trend("time-size", "Time against size", "size", "Elements (of a rank, in weak scaling)", TIME),
    Trend("time-ranks", "Time against ranks", "ranks", "Ranks", TIME),
    Trend("efficiency", "Parallel efficiency", "ranks", "Ranks", "parallel_efficiency"),
)


def draw_trend(trend: Trend, timings: Sequence[Timing]) -> Figure | None:
    series: dict[str, list[tuple[float, float]]] = {}
    for label, timing in zip(labels_of(timings, trend.trait), timings, strict=True):
        if 0 < timing.figures[trend.figure] < np.inf:
            series.setdefault(label, []).append((timing.figures[trend.trait], timing.figures[trend.figure]))
    if not any(len(points) > 1 for points in series.values()):
        return None
    figure = Figure(figsize=(SIZE[0], SIZE[1] + 0.2 * len(series)), layout="constrained")
    axes = figure.subplots()
    for points, colour, marker in zip(series.values(), cycle(RUN_COLOURS), cycle(RUN_MARKERS)):
        axes.plot(*np.transpose(sorted(points)), color=colour, marker=marker)
    x, y = np.concatenate(list(series.values())).T
    axes.set(xlabel=trend.x_label, ylabel=FIGURES[trend.figure])
    axes.set_xscale("linear" if trend.trait == "order" else "log")
    axes.set_xticks(np.unique(x), [f"{value:.0f}" for value in np.unique(x)])
    axes.xaxis.set_minor_locator(NullLocator())
    if y.max() > WIDEST_LINEAR_RATIO * y.min():
        axes.set_yscale("log")
    else:
        axes.set_ylim(0, 1.1 * y.max())
    legend = axes.legend(axes.lines, ["-"] * len(series), loc="upper center", bbox_to_anchor=(0.5, -0.2))
    set_plain_texts(legend, list(series))
    return figure


def draw_passes(timings: Sequence[Timing]) -> Figure:
    names = [textwrap.fill(printable(label), 44, max_lines=2) for label in labels_of(timings)]
    volume, update, whole = (
        [timing.figures[name] for timing in timings] for name in ("ns_volume_pass", "ns_update_pass", TIME)
    )
    rows = range(len(timings))
    figure = Figure(figsize=(7, 1.2 + 0.34 * len(timings)), layout="constrained")
    axes = figure.subplots()
    axes.barh(rows, volume, color=RUN_COLOURS[0], label="Volume pass")
    axes.barh(rows, update, left=volume, color=RUN_COLOURS[4], label="Update pass")
    axes.plot(whole, rows, "k|", markersize=16, markeredgewidth=2, label="Whole step")
    axes.set_yticks(rows, names, parse_math=False)
    axes.set(xlabel=FIGURES[TIME], ylim=(len(timings) - 0.4, -0.6), axisbelow=True)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=3)
    return figure


def trends(timings: Sequence[Timing]) -> Iterator[tuple[str, str, Figure]]:
    for trend in TRENDS:
        if figure := draw_trend(trend, timings):
            yield trend.name, trend.caption, figure


def figures_table(timings: Sequence[Timing]) -> str:
    def cell(timing: Timing, name: str) -> str:
        value = Estimate(timing.figures[name])
        return percent_text(value) if name in SHARES and np.isfinite(value.value) else estimate_text(value, 3)

    rows = [
        [
            f"{escaped(label)}<small>{escaped(timing.setting)}</small>",
            *(cell(timing, name) for name in FIGURES),
        ]
        for label, timing in zip(labels_of(timings), timings, strict=True)
    ]
    return table(["", *FIGURES.values()], rows)


def benchmark_page(timings: Sequence[Timing], on_figure: Callable[[str, Figure], None]) -> str:
    blocks = []
    for name, caption, figure in [("passes", "Time by pass", draw_passes(timings)), *trends(timings)]:
        blocks.append(figure_html(name, caption, figure))
        on_figure(name, figure)
    plots = grid(blocks[1:]) + grid(blocks[:1], "plots wide")
    return document(
        "Throughput", "", f"<h2>Figures</h2>{figures_table(timings)}<h2>Plots</h2>{plots}", FOOTER
    )
