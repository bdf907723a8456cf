"""A coarse and narrow ramp cavity at Mach 2, and the mass flow of its injector."""

import json
import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from validation._checkpoints import Array
from validation._shock_flows import Fields, last_fields
from validation.kit import Results, Runner, change_text, panel

DUCT = ("approach", "over_cavity", "exit")
NARROW = ("constants.span=1.2", "scheme.precision=single")
MACH, REYNOLDS = 2, 25288
INLET_PRESSURE = 1 / (1.4 * MACH**2)
INJECTED = math.pi / 2 * 0.053**2 * 0.35


def run(runner: Runner) -> None:
    runner.run(
        "cavity",
        "cases/ramp_cavity.ini",
        *NARROW,
        *(f"block.{block}.elements={count} 20 4" for block, count in zip(DUCT, (18, 22, 22), strict=True)),
        *(f"block.{block}.stretch_y=tanh 2.8" for block in DUCT),
        "block.cavity.elements=22 6 4",
        "block.cavity.stretch_y=tanh 1.5",
        "time.end=100",
        "statistics.start=40",
    )
    runner.run(
        "injector",
        "cases/ramp_cavity_injector.ini",
        *NARROW,
        *(f"block.{block}.elements={count} 8 7" for block, count in zip(DUCT, (8, 14, 8), strict=True)),
        *(f"block.{block}.stretch_y=tanh 2.8" for block in DUCT),
        "block.cavity.elements=14 13 7",
        *(f"block.{block}.stretch_z=widths 40 14.7 3.5 3.5 3.5 14.7 40" for block in (*DUCT, "cavity")),
        "time.end=20",
        "statistics.start=10",
    )


def plane(fields: Fields, values: Array, title: str, limits: tuple[float, float], colours: str) -> Figure:
    """At z = 0. Where elements meet, their values are averaged."""
    in_plane = fields["z"] < 1e-9
    places = np.column_stack([fields["x"][in_plane], fields["y"][in_plane]]).round(6)
    points, index = np.unique(places, axis=0, return_inverse=True)
    means = np.bincount(index.ravel(), values[in_plane]) / np.bincount(index.ravel())
    mesh = Triangulation(*points.T)
    x, y = points[mesh.triangles].mean(axis=1).T
    mesh.set_mask(y < np.where(x < 0, 0, np.clip((x - 6) / 3, -1, 0)))
    figure, axes = panel(title=title, aspect="equal", xlim=(-7, 13), ylim=(-1, 4))
    figure.set_size_inches(7, 2.05)
    axes.grid(False)
    shading = axes.tripcolor(mesh, means, shading="gouraud", cmap=colours, vmin=limits[0], vmax=limits[1])
    figure.colorbar(shading, shrink=0.8, pad=0.02)
    return figure


def mean_outflow(results: Results, run: str, boundary: str) -> float:
    summary = json.loads((results.folder(run) / "summary.json").read_text(encoding="utf-8"))
    return float(summary["forces"][boundary]["mean_mass_flow"])


def draw_cavity(results: Results) -> None:
    status = results.run("cavity").status
    now, mean = (last_fields(results.folder("cavity"), name) for name in ("fields-*.vtkhdf", "mean-fields.*"))
    flows = -mean_outflow(results, "cavity", "inlet"), mean_outflow(results, "cavity", "outlet")
    results.table(["Run", "Mass flow in", "Out"], [[status, *(f"{flow:.4f}" for flow in flows)]])
    panels = [
        plane(
            mean, mean["pressure"] / INLET_PRESSURE, "Mean pressure, over the inlet's", (0.9, 1.4), "magma"
        ),
        plane(now, now["mach"], "Mach number", (0, 2.1), "viridis"),
        plane(
            now, REYNOLDS * now["shock_viscosity"], "Shock viscosity, over the molecular", (0, 500), "Reds"
        ),
        plane(now, REYNOLDS * now["eddy_viscosity"], "Eddy viscosity, over the molecular", (0, 25), "Blues"),
    ]
    results.picture("ramp-cavity", panels)


def draw(results: Results) -> None:
    draw_cavity(results)
    injected = -mean_outflow(results, "injector", "ramp")
    results.table(
        ["Injected mass flow", "Given", "Difference"],
        [[f"{injected:.4g}", f"{INJECTED:.4g}", change_text(injected, INJECTED)]],
    )
