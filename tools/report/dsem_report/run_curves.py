"""The curves in a run's folder. docs/statistics.md describes the files."""

import math
from pathlib import Path

import numpy as np

from dsem_report.model import Array, Curve, Curves, Estimate, Key, Source
from dsem_report.plots import stress_names
from dsem_report.point_curves import force_curves, probe_curves
from dsem_report.span_curves import station_curves, wall_line_curves
from dsem_report.tables import Table, number_or_nan, read_table


def decay_rate(time: Array, energy: Array) -> Curve:
    """-dE/dt, by differences of second order."""
    rising = np.concatenate([[True], np.diff(time) > 0])
    return Curve(time[rising], -np.gradient(energy[rising], time[rising], edge_order=2))


def history_curves(folder: Path) -> Curves:
    table = read_table(folder / "history.csv")
    if "time" not in table:
        return
    time = table["time"]
    for name in table.quantities("step", "time"):
        curve = table.curve(time, name)
        # The last step is cut short to meet the end.
        yield Key("history", name), curve.where(time < time[-1]) if name == "dt" else curve
    if "kinetic_energy" in table and "force" not in table and np.count_nonzero(np.diff(time) > 0) >= 2:
        yield Key("history", "decay_rate"), decay_rate(time, table["kinetic_energy"])


def wall_curves(table: Table, outer: Array) -> Curves:
    """Shear changes sign at the far wall of a channel that is not folded, so it is mirrored. Without
    viscosity there is no y+, and every curve is of the outer coordinate."""
    family, inner = ("wall", table["y_plus"]) if "y_plus" in table else ("outer", outer)
    side = np.where(np.gradient(outer) < 0, -1.0, 1.0)
    eddy_viscosity = "eddy_viscosity" if "y_plus" in table else "nu_t"
    for name in table.quantities(table.names[0], "y_plus"):
        curve = table.curve(inner, name)
        if name.endswith("shear_plus"):
            yield Key("outer", name), Curve(outer, side * curve.y, curve.error)
        elif name in ("temperature", "rho", "temperature_rms", "phi", eddy_viscosity):
            yield Key("outer", name), Curve(outer, curve.y, curve.error)
        elif name == "uv_plus":
            yield Key(family, "minus_uv_plus"), Curve(inner, -side * curve.y, curve.error)
        elif name.endswith("_plus"):
            yield Key(family, name), curve


def profile_curves(folder: Path, run: Source) -> Curves:
    table = read_table(folder / "profiles.csv")
    if "y_plus" in table and "re_tau" in run.figures and len(table.rows) > 1:
        yield from wall_curves(table, table["y_plus"] / run.figures["re_tau"].value)
    elif "wall_distance" in table and "half_height" in run.figures and len(table.rows) > 1:
        yield from wall_curves(table, table["wall_distance"] / run.figures["half_height"].value)
    elif table.rows:
        axis = table.names[0]
        other_shears = {"uv", "uw", "vw"} - set(stress_names(run.stream, axis))
        for name in table.quantities(axis, *other_shears):
            yield Key("profile", name, axis), table.curve(table[axis], name)


def plane_curves(folder: Path) -> Curves:
    for family, abscissa in (("line_spectra", "k"), ("correlations", "separation")):
        for (height, direction), table in read_table(folder / f"{family}.csv").groups("height", "direction"):
            for name in table.quantities("height", "direction", abscissa):
                yield Key(family, name, direction, number_or_nan(height)), table.curve(table[abscissa], name)


def time_asked_for(time: float, run: Source) -> float:
    """A spectrum is taken at the first step that reaches its time, and no two runs have the same steps."""
    asked = run.numbers("statistics.spectra_times")
    asked += [each * round(time / each) for each in run.numbers("statistics.spectra_interval") if each > 0]
    steps = run.curves.get(Key("history", "dt"))
    longest_step = steps.y.max(initial=0) if steps else 0
    return max((each for each in asked if 0 <= time - each <= longest_step), default=time)


def shell_curves(folder: Path, run: Source) -> Curves:
    for path in sorted(folder.glob("spectrum-*.csv")):
        table = read_table(path)
        if "time" in table:
            time = time_asked_for(float(table["time"][0]), run)
            for name in table.quantities("time", "k"):
                yield Key("spectrum", name, at=time), table.curve(table["k"], name)


def mode_curves(folder: Path) -> Curves:
    groups = read_table(folder / "modes.csv").groups("variable", "direction", "layer")
    for (variable, direction, layer), table in groups:
        for name in ("before", "after") if number_or_nan(layer) == 0 else ():
            yield Key("modes", f"{variable}_{name}", direction), table.curve(table["mode"], name)


def add_curves(folder: Path, run: Source) -> None:
    run.curves.update(history_curves(folder))
    run.curves.update(profile_curves(folder, run))
    run.curves.update(plane_curves(folder))
    run.curves.update(shell_curves(folder, run))
    run.curves.update(mode_curves(folder))
    run.curves.update(force_curves(folder))
    run.curves.update(probe_curves(folder, run.figures.get("statistics_start", Estimate(math.inf)).value))
    run.curves.update(station_curves(folder, run))
    run.curves.update(wall_line_curves(folder, run))
