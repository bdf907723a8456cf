"""A picture of cross_section.csv: the streamwise velocity in colour, and that in the plane as arrows."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation
from numpy.polynomial.chebyshev import chebvander

from dsem_report.drawing import SIZE
from dsem_report.model import Array, BadInputError, Source
from dsem_report.plots import velocity_along
from dsem_report.span_curves import plane_axes
from dsem_report.tables import Table, read_table

ARROWS = 26  # along the longer side
SAMPLES = 130  # along a side of a square mesh


def resampled(table: Table, name: str, at: Array) -> Array:
    """From each element's Gauss points to the grid `at`, in -1 to 1: [element][b][a]."""
    n = math.isqrt(int(np.count_nonzero(table["element"] == table["element"][0])))
    gauss = -np.cos(np.pi * (np.arange(n) + 0.5) / n)
    matrix = chebvander(at, n - 1) @ np.linalg.inv(chebvander(gauss, n - 1))
    return np.asarray(matrix @ table[name].reshape(-1, n, n) @ matrix.T)


def add_colours(figure: Figure, axes: Axes, table: Table, n: int, velocity: str) -> None:
    """The grid includes the elements' edges, so that no gaps show."""
    at = np.linspace(-1, 1, n)
    first, second, speed = (resampled(table, name, at).ravel() for name in (*plane_axes(table), velocity))
    corner = np.arange(len(speed)).reshape(-1, n, n)[:, :-1, :-1].reshape(-1, 1)
    triangles = np.concatenate([corner + np.array(steps) for steps in ((0, 1, n + 1), (0, n + 1, n))])
    colours = axes.tripcolor(
        Triangulation(first, second, triangles), speed, shading="gouraud", rasterized=True
    )
    place = "bottom" if np.ptp(first) > 1.5 * np.ptp(second) else "right"
    figure.colorbar(colours, ax=axes, label=f"${velocity}$", shrink=0.85, location=place)


def add_arrows(axes: Axes, table: Table, n: int) -> float:
    """Each is the mean over a square. Returns the speed of the longest."""
    names = plane_axes(table)
    at = (2 * np.arange(n) + 1) / n - 1
    position = [resampled(table, name, at).ravel() for name in names]
    velocity = [resampled(table, velocity_along(name), at).ravel() for name in names]
    longest = max(np.ptp(each) for each in position)
    bins = [max(2, round(ARROWS * np.ptp(each) / longest)) for each in position]

    def binned(values: Array) -> Array:
        return np.asarray(np.histogram2d(position[0], position[1], bins, weights=values)[0]).ravel()

    counts = binned(np.ones_like(position[0]))
    x, y, u, v = (binned(values)[counts > 0] / counts[counts > 0] for values in (*position, *velocity))
    speed = float(np.hypot(u, v).max())
    if speed > 1e-9 * max(np.abs(table[name]).max() for name in "uvw"):
        scale = speed * ARROWS / longest / 1.5
        axes.quiver(x, y, u, v, angles="xy", scale_units="xy", scale=scale, pivot="middle", width=0.003)
    return speed


def draw_cross_section(run: Source) -> Figure | None:
    """Nothing if the run wrote no such file."""
    table = read_table(path := run.paths[0] / "cross_section.csv")
    if not table.rows:
        return None
    figure = Figure(figsize=SIZE, layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    try:
        n = max(3, round(SAMPLES / math.sqrt(len(np.unique(table["element"])))))
        add_colours(figure, axes, table, n, velocity_along(run.stream))
        speed = add_arrows(axes, table, n)
    except (ValueError, IndexError) as error:
        raise BadInputError(f"{path} is not as dsem wrote it ({error}). Restore it.") from error
    first, second = plane_axes(table)
    axes.set(xlabel=f"${first}$", ylabel=f"${second}$")
    axes.set_title(f"longest arrow: {speed:.3g}", size=9, loc="right")
    axes.margins(0)
    axes.grid(visible=False)
    return figure
