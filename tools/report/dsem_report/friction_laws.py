"""Correlations for the friction of channels and ducts, for a page that has no data to compare with."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from dsem_report.drawing import GUIDE, SIZE, set_ticks
from dsem_report.model import Source
from dsem_report.plots import Plot, keys_of
from dsem_report.styles import Styles


@dataclass(frozen=True)
class Law:
    """c_f = laminar/Re, or turbulent Re^(-1/4), with the bulk speed."""

    name: str
    shape: str
    length: str  # in Re
    laminar: float
    turbulent: float
    transition: float


CHANNEL = Law("Dean's correlation", "channel", "the full height", 12, 0.073, 1800)
PIPE = Law("Blasius' correlation", "pipe", "the hydraulic diameter", 16, 0.0791, 2300)


def is_channel(run: Source) -> bool:
    """One that is not averaged has no profile to tell by."""
    is_plane = len(set(run.settings.get("mesh.periodic", "")) & set("xyz")) == 2
    is_mapped = any(key.startswith("mesh.map_") for key in run.settings)
    return bool(keys_of([run], "wall")) or ("re_tau" in run.figures and is_plane and not is_mapped)


def law_of(run: Source) -> tuple[Law, float] | None:
    """With the run's Reynolds number. A half height that a duct's case gives is its radius."""
    names = ("cf", "half_height", "bulk_density", "bulk_velocity")
    if not all(name in run.figures for name in names) or not (reynolds := run.numbers("gas.reynolds")):
        return None
    _, half_height, density, speed = (run.figures[name].value for name in names)
    by_half_height = reynolds[0] * density * abs(speed) * half_height
    if not 0 < by_half_height < np.inf or "rough" in (
        value for key, value in run.settings.items() if key.endswith("wall_model")
    ):
        return None
    if is_channel(run):
        return CHANNEL, 2 * by_half_height
    if keys_of([run], "wall_s") and "walls" not in run.summary:
        return PIPE, (2 if "statistics.half_height" in run.settings else 4) * by_half_height
    return None


def correlation_value(run: Source) -> dict[str, float]:
    """The c_f to expect, by its label; none for another kind of flow."""
    if not (found := law_of(run)):
        return {}
    law, reynolds = found
    if reynolds < law.transition:
        return {f"laminar {law.shape}": law.laminar / reynolds}
    return {law.name: law.turbulent * reynolds**-0.25}


def draw_friction(runs: Sequence[Source], styles: Styles) -> tuple[str, Figure, list[Source]] | None:
    """The caption, the runs' c_f over the laws, and the runs that are shown."""
    found = {run: each for run in runs if (each := law_of(run))}
    if not found:
        return None
    law = next(iter(found.values()))[0]
    points = {run: reynolds for run, (own, reynolds) in found.items() if own is law}
    least, most = min(*points.values(), law.transition) / 3, max(*points.values(), 3 * law.transition) * 3
    figure = Figure(figsize=SIZE)
    axes = figure.add_axes((0.18, 0.15, 0.785, 0.785))
    axes.set(xscale="log", yscale="log", xlabel="$Re_b$", ylabel="$c_f$")
    slow, fast = np.array([least, 2 * law.transition]), np.array([law.transition, most])
    axes.plot(fast, law.turbulent * fast**-0.25, label=f"{law.name}, not DNS", **GUIDE | {"linewidth": 1.3})
    axes.plot(
        slow, law.laminar / slow, label=f"laminar {law.shape}", **GUIDE | {"linestyle": ":", "linewidth": 1.3}
    )
    for run, reynolds in points.items():
        (value, error), style = run.figures["cf"], styles[run]
        axes.plot(
            [reynolds] * 2, [value - error, value + error], color=style.colour, gid=f"source-{style.index}"
        )
        axes.plot(
            reynolds, value, marker=style.marker or "o", color=style.colour, gid=f"source-{style.index}"
        )
    axes.legend(loc="upper right")
    set_ticks(axes, Plot("", "", "", "", {}))
    return f"Friction, with Re on {law.length}", figure, list(points)
