"""The curves of stations.csv and walls.csv. docs/span-averages.md describes the files."""

from collections import Counter
from pathlib import Path

import numpy as np

from dsem_report.model import Curve, Curves, Key, Source
from dsem_report.plots import stress_names, velocity_along
from dsem_report.point_curves import without_rounding_noise
from dsem_report.tables import Table, read_table

WALL_QUANTITIES = ("cf", "cp", "heat_flux", "temperature")
STEP_PRESSURE_TAP = -5.1  # the x to which Jovic and Driver refer their pressures
ROUNDING = 1e-9


def plane_axes(table: Table) -> list[str]:
    return [name for name in table.names if name in ("x", "y", "z")]


def read_along_stream(path: Path, run: Source) -> Table:
    """Renames a stream in the plane to x, and the plane's other axis to y, as references have them."""
    table = read_table(path)
    plane = plane_axes(table)
    if run.stream not in plane or plane == ["x", "y"]:
        return table
    axes = sorted("xyz", key=lambda axis: (axis != run.stream, axis not in plane))
    turn = str.maketrans("".join(axes) + "".join(map(velocity_along, axes)), "xyzuvw")

    def turned(name: str) -> str:
        stem, mark, rest = name.partition("_")
        return "".join(sorted(stem.translate(turn))) + mark + rest if set(stem) <= set("xyzuvw") else name

    note = (
        f"Stations and walls are drawn along the stream: their x, y and z are the mesh's {', '.join(axes)}."
    )
    run.notes += [note] * (note not in run.notes)
    return Table(list(map(turned, table.names)), table.rows)


def station_place(table: Table) -> tuple[Key, str]:
    """Also the column to draw it against. A line along x or y meets the references' lines."""
    axes = plane_axes(table)
    fixed = [axis for axis in axes if np.ptp(table[axis]) <= ROUNDING * np.ptp(table["distance"])]
    if not fixed:
        return Key("station", "", f"station {table['station'][0]:g}"), "distance"
    along, at = axes[axes[0] == fixed[0]], float(table[fixed[0]][0])
    if axes == ["x", "y"]:
        return Key("line", "", along, at), along
    return Key("station", "", f"{fixed[0]} = {at:g}"), "distance"


def station_curves(folder: Path, run: Source) -> Curves:
    for _, table in read_along_stream(folder / "stations.csv", run).groups("station"):
        first, second = plane_axes(table)
        is_duct = run.stream not in (first, second) and not run.notes
        names = stress_names(run.stream, first) if is_duct else stress_names("x", "y")
        key, abscissa = station_place(table)
        velocities = without_rounding_noise({name: table[name] for name in "uvw"})
        stresses = [name for name in names if set(name) <= set(velocities)]
        for name in (*velocities, "temperature", "rho", "p", *stresses):
            yield key._replace(quantity=name), table.curve(table[abscissa], name)


def lengthwise(piece: Table) -> Table:
    """The rows of a wall that runs along x, less those of a step's face; none if it turns back."""
    if "x" not in piece:
        return Table(piece.names, [])
    advance = np.diff(piece["x"]) / np.diff(piece["s"])
    upright = np.abs(advance) < 1e-6
    kept = ~(np.append(upright, False) | np.insert(upright, 0, False)) & (advance.min() > -1e-6)
    return Table(piece.names, [row for row, keep in zip(piece.rows, kept, strict=True) if keep])


def lowest(pieces: list[Table]) -> list[Table]:
    """The pieces that have no other beneath their middle."""

    def covers(lower: Table, upper: Table) -> bool:
        x, y = (upper[axis][len(upper.rows) // 2] for axis in plane_axes(upper))
        xs, ys = (lower[axis] for axis in plane_axes(lower))
        return bool(xs[0] <= x <= xs[-1] and np.interp(x, xs, ys) < y)

    return [each for each in pieces if not any(covers(other, each) for other in pieces if other is not each)]


def floor_curves(pieces: list[Table]) -> Curves:
    """The lower wall of a separated flow, whatever its parts are called, to meet the references' curves."""
    floor = Table(pieces[0].names, [row for piece in pieces for row in piece.rows])
    curves = {name: floor.curve(floor["x"], name).tidy() for name in WALL_QUANTITIES}
    cp = curves["cp"]
    curves["height"] = Curve(floor["x"], floor[plane_axes(floor)[1]]).tidy()
    curves["cp_rise"] = Curve(cp.x, cp.y - np.interp(STEP_PRESSURE_TAP, cp.x, cp.y), cp.error)
    for name, curve in curves.items():
        yield Key("floor", name), curve


def wall_line_curves(folder: Path, run: Source) -> Curves:
    names = run.summary.get("boundaries")
    groups = list(read_along_stream(folder / "walls.csv", run).groups("boundary", "piece"))
    counts = Counter(boundary for (boundary, _), _ in groups)
    along_x = [lengthwise(piece) for _, piece in groups]
    floor = lowest([piece for piece in along_x if piece.rows]) if "reattachment_x" in run.figures else []
    if floor:
        yield from floor_curves(floor)
    for ((boundary, number), piece), flat in zip(groups, along_x, strict=True):
        if any(flat is each for each in floor):
            continue
        name = str(names[int(boundary)]) if isinstance(names, list) else f"boundary {boundary}"
        place = name if counts[boundary] == 1 else f"{name}, piece {number}"
        table, abscissa = (flat, "x") if flat.rows else (piece, "s")
        for quantity in WALL_QUANTITIES:
            yield Key(f"wall_{abscissa}", quantity, place), table.curve(table[abscissa], quantity)
