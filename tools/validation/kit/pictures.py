"""Panels in the report's style, side by side over one legend, as a small PNG."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dsem_report import drawing
from dsem_report.catalogue import sections_of
from dsem_report.model import BadInputError, Source
from dsem_report.plots import Plot
from dsem_report.styles import styles_of
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

DOTS_PER_INCH = 110
COLOURS = 128
MARGIN = 8


def panel(**settings: Any) -> tuple[Figure, Axes]:
    """An empty panel to draw on. The settings are those of Axes.set, such as xlabel and yscale."""
    figure = Figure(figsize=drawing.SIZE, layout="constrained")
    axes = figure.add_subplot()
    axes.set(**settings)
    return figure, axes


def rendered(figure: Figure, **options: Any) -> Image.Image:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=DOTS_PER_INCH, **options)
    return Image.open(buffer).convert("RGB")


def joined(rows: Sequence[Sequence[Image.Image]]) -> Image.Image:
    """Each row is centred."""
    widths = [sum(tile.width for tile in row) for row in rows]
    heights = [max(tile.height for tile in row) for row in rows]
    whole = Image.new("RGB", (max(widths) + MARGIN, sum(heights) + MARGIN), "white")
    for index, row in enumerate(rows):
        left = (max(widths) - widths[index]) // 2
        for tile in row:
            whole.paste(tile, (left, sum(heights[:index])))
            left += tile.width
    return whole


def named_plot(name: str, runs: Sequence[Source], references: Sequence[Source]) -> Plot:
    plots = {plot.name: plot for section in sections_of(runs, references) for plot in section.plots}
    if name not in plots:
        raise BadInputError(f"the runs have no data for the plot {name}, only for: {', '.join(plots)}.")
    return plots[name]


def write_picture(
    path: Path, panels: Sequence[str | Plot | Figure], sources: Sequence[Source], columns: int
) -> None:
    runs = [source for source in sources if not source.is_reference]
    references = [source for source in sources if source.is_reference]
    styles = styles_of(runs, references)
    plots = [named_plot(each, runs, references) if isinstance(each, str) else each for each in panels]
    figures = [drawing.draw_plot(each, styles)[0] if isinstance(each, Plot) else each for each in plots]
    tiles = [rendered(figure) for figure in figures]
    rows = [tiles[first : first + columns] for first in range(0, len(tiles), columns)]
    if len(sources) > 1:
        legend = Figure()
        drawing.add_source_legend(legend, list(styles), styles)
        rows.append([rendered(legend, bbox_inches="tight", pad_inches=0.02)])
    path.parent.mkdir(parents=True, exist_ok=True)
    joined(rows).quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )
