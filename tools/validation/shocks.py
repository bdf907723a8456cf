"""Shock tubes, an oblique shock reflection and a smooth wave at P = 2 to 7, and Shu and Osher's problem."""

import math
from typing import Any

import numpy as np
from dsem_report.model import BadInputError
from matplotlib.figure import Figure

from validation._checkpoints import Array, newest_file, time_of
from validation._shock_flows import (
    BLAST_TUBE,
    NEAR_VACUUM,
    SMOOTH_WAVE,
    SOD,
    Fields,
    Reflection,
    last_fields,
    least_values,
    smooth_wave_error,
)
from validation.kit import Results, Runner, panel

ORDERS = range(2, 8)
CHEBYSHEV, SUBCELLS = "scheme.flux_points=chebyshev", "shock.type=subcells"
DRAWN = (2, 7)
REFLECTED = 5  # by this time both oblique shocks cross the duct, and have an angle to measure
# Every order has about these numbers of points along the tube, and across the duct.
TUBE_POINTS, HARD_TUBE_POINTS, DUCT_POINTS = 400, 150, 40
HARD_TUBES = {"blast": BLAST_TUBE, "vacuum": NEAR_VACUUM}
WAVES = {"coarse": ["mesh.elements=8 1 1"], "fine": ["mesh.elements=16 1 1"]}
WAVES["plain"] = [*WAVES["fine"], "shock.type=none", "scheme.riemann=hllc"]
SHU_OSHER = {
    "shu_osher_fine": ("4500 points, P = 2", ["scheme.order=2", "mesh.elements=1500 1 1", CHEBYSHEV]),
    "shu_osher": ("800 points", [CHEBYSHEV]),
    "shu_osher_prandtl": ("800 points, prandtl = 10", ["shock.prandtl=10", CHEBYSHEV]),
    "shu_osher_subcells": ("800 points, subcells", [SUBCELLS]),
}


def run_exact_flows(runner: Runner, prefix: str, order: int, *settings: str) -> None:
    along, across = (round(points / (order + 1)) for points in (TUBE_POINTS, DUCT_POINTS))
    settings += (f"scheme.order={order}",)
    runner.run(f"{prefix}sod{order}", "cases/sod.ini", *settings, f"mesh.elements={along} 1 1")
    duct = f"mesh.elements={4 * across} {across} 1"
    runner.run(
        f"{prefix}oblique{order}", "cases/oblique_shock.ini", *settings, duct, "scheme.precision=single"
    )


def run(runner: Runner) -> None:
    for order in ORDERS:
        run_exact_flows(runner, "", order, CHEBYSHEV)
        run_exact_flows(runner, "subcells_", order, SUBCELLS)
        scheme = f"scheme.order={order}", CHEBYSHEV
        hard_mesh = f"mesh.elements={HARD_TUBE_POINTS // (order + 1)} 1 1"
        for name, tube in HARD_TUBES.items():
            runner.run(f"{name}{order}", "cases/sod.ini", *scheme, hard_mesh, *tube.settings())
        for name, settings in WAVES.items():
            runner.run(f"wave_{name}{order}", "cases/sod.ini", *scheme, *SMOOTH_WAVE, *settings)
    for name, (_, settings) in SHU_OSHER.items():
        runner.run(name, "cases/shu_osher.ini", *settings, "scheme.precision=single")


def along_x(fields: Fields, name: str, y: float = 0) -> tuple[Array, Array]:
    height = fields["y"][np.argmin(np.abs(fields["y"] - y))]
    on_line = np.flatnonzero((fields["y"] == height) & (fields["z"] == 0))
    on_line = on_line[np.argsort(fields["x"][on_line], kind="stable")]
    return fields["x"][on_line], fields[name][on_line]


def percentages(*shares: float) -> list[str]:
    return [f"{100 * share:.2f} %" for share in shares]


def sod_panel(tubes: dict[int, Fields]) -> Figure:
    figure, axes = panel(xlabel="$x$", ylabel=r"$\rho$", title="Sod", xlim=(0.2, 0.95))
    x = np.linspace(0, 1, 2000)
    axes.plot(x, SOD.at(x)[0], "k", linewidth=0.8, label="Exact")
    for order in DRAWN:
        axes.plot(*along_x(tubes[order], "density"), label=f"P = {order}")
    axes.legend()
    return figure


def reflection_panel(ducts: dict[int, Fields], exact: Reflection) -> Figure:
    figure, axes = panel(xlabel="$x$", ylabel=r"$p/p_\infty$", title="Reflection, at $y = 0.4$")
    x, upstream = np.linspace(0, 4, 2000), exact.states[0][2]
    axes.plot(x, exact.pressure(x, 0 * x + 0.4) / upstream, "k", linewidth=0.8, label="Exact")
    for order in DRAWN:
        x, pressure = along_x(ducts[order], "pressure", 0.4)
        axes.plot(x, pressure / upstream, label=f"P = {order}")
    axes.legend()
    return figure


def shu_osher_panel(results: Results) -> Figure:
    figure, axes = panel(xlabel="$x$", ylabel=r"$\rho$", title="Shu-Osher", xlim=(-1, 3))
    for name, (label, _) in SHU_OSHER.items():
        style: dict[str, Any] = {"color": "k", "linewidth": 0.8} if name.endswith("fine") else {}
        axes.plot(*along_x(last_fields(results.folder(name)), "density"), label=label, **style)
    axes.legend()
    return figure


def hard_tube_table(results: Results) -> None:
    rows = []
    for name in HARD_TUBES:
        folders = [results.folder(f"{name}{order}") for order in ORDERS]
        least = np.min([least_values(newest_file(folder)) for folder in folders], axis=0)
        histories = [np.genfromtxt(folder / "history.csv", delimiter=",", names=True) for folder in folders]
        drifts = [
            max(np.abs(each[total] / each[total][0] - 1).max() for each in histories)
            for total in ("mass", "energy")
        ]
        finished = sum(results.run(f"{name}{order}").status == "finished" for order in ORDERS)
        rows.append([name, f"{finished} of {len(ORDERS)}", *(f"{value:.2g}" for value in (*least, *drifts))])
    results.table(
        ["Tube", "Finished", "Least density", "Least pressure", "Change of mass", "Of energy"], rows
    )


def wave_table(results: Results) -> None:
    rows = []
    for order in ORDERS:
        coarse, fine, plain = (
            smooth_wave_error(last_fields(results.folder(f"wave_{name}{order}"))) for name in WAVES
        )
        rows.append([order, f"{math.log2(coarse / fine):.1f}", f"{fine:.2e}", f"{plain:.2e}"])
    results.table(["P", "Order", "Error on 16 elements", "Without capturing"], rows)


def exact_flow_table(results: Results, prefix: str) -> list[Figure]:
    """Returns the panels of the same runs."""
    for name in (f"{prefix}oblique{order}" for order in ORDERS):
        if time_of(newest_file(results.folder(name))) < REFLECTED:
            raise BadInputError(f"the run {name} has not reached t = {REFLECTED}. Finish it first.")
    exact = Reflection()
    tubes, ducts = (
        {order: last_fields(results.folder(f"{prefix}{name}{order}")) for order in ORDERS}
        for name in ("sod", "oblique")
    )
    rows = []
    for order in ORDERS:
        tube, duct = SOD.errors(tubes[order]), exact.errors(ducts[order])
        plateaus = duct.of_means(), duct.at_any_point("pressure"), duct.at_any_point("density")
        shares = tube.at_any_point(), tube.overshoot, *plateaus, duct.overshoot
        rows.append([order, *percentages(*shares), f"{duct.angle:.2f}°"])
    reflection = [
        "Reflection: plateau means",
        "Pressure, any point",
        "Density, any point",
        "Overshoot",
        "Angles",
    ]
    results.table(["P", "Sod: plateaus, any point", "Overshoot", *reflection], rows)
    return [sod_panel(tubes), reflection_panel(ducts, exact)]


def draw(results: Results) -> None:
    exact_flow_table(results, "subcells_")
    panels = exact_flow_table(results, "")
    hard_tube_table(results)
    wave_table(results)
    results.picture("shocks", [*panels, shu_osher_panel(results)], columns=3)
