"""The backward-facing step, in step heights and inflow speeds, with the step at x = 0."""

import re
from collections.abc import Sequence

import h5py
import numpy as np

from dsem_report.model import Array, Curve, Estimate, Key, Source
from dsem_report.references.data_file import DataFile, numeric_rows

STEP_MILLIMETRES = 9.8
INFLOW_METRES_PER_SECOND = 7.72
LE_MOIN_REATTACHMENT = 6.28  # as published; the file does not hold it
JOVIC_DRIVER_REATTACHMENT = 6.0


def floor_height(runs: Sequence[Source]) -> float:
    """The y of the wall behind the step; 0 if no run tells."""
    floors = (run.curves.get(Key("floor", "height")) for run in runs)
    return next((float(floor.y[-1]) for floor in floors if floor), 0.0)


def warning_for(runs: Sequence[Source]) -> str:
    floors = [floor for run in runs if (floor := run.curves.get(Key("floor", "height")))]
    drops = [np.interp(-0.5, floor.x, floor.y) - np.interp(0.5, floor.x, floor.y) for floor in floors]
    has_step = any(abs(drop - 1) < 0.05 for drop in drops)
    return "It is of a step of height 1 at x = 0, which no run has." if floors and not has_step else ""


def station_curves(station: float, height: Array, columns: dict[str, Array]) -> dict[Key, Curve]:
    """Upstream, the wall is the top of the step."""
    y = height + (1 if station < 0 else 0)
    return {Key("line", name, "y", station): Curve(y, values) for name, values in columns.items()}


def read_le_moin(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    if not h5py.is_hdf5(file.path):
        return []
    note = "The file's ww and uv are stored with the opposite sign, and its cp is unusable and left out."
    source = Source("Le and Moin, DNS", [file.path], notes=[note], warning=warning_for(runs))
    columns = {
        "u": ("U", 1),
        "v": ("V", 1),
        "uu": ("uu", 1),
        "vv": ("vv", 1),
        "ww": ("ww", -1),
        "uv": ("uv", -1),
    }
    with h5py.File(file.path) as data:
        if "pos" not in data or "reTheta" not in data:
            return []
        for station, group in data.items():
            if isinstance(group, h5py.Group):
                values = {name: sign * np.asarray(group[stored]) for name, (stored, sign) in columns.items()}
                source.curves |= station_curves(
                    float(station), floor_height(runs) + np.asarray(group["y"]), values
                )
        if "cf" in data:
            source.curves[Key("floor", "cf")] = Curve(np.asarray(data["pos"]), np.asarray(data["cf"]))
            source.sparse.add(Key("floor", "cf"))
    source.figures["reattachment_x"] = Estimate(LE_MOIN_REATTACHMENT)
    return [source]


def read_jovic_driver(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    if "Jovic" not in file.text or "Measurements at x/h" not in file.text:
        return []
    source = Source("Jovic and Driver (1994)", [file.path], is_tabulated=True, warning=warning_for(runs))
    for table in re.split(r"^Table \d+:", file.text, flags=re.MULTILINE):
        if station := re.match(r"\s*Measurements at x/h=\s*(\S+)", table):
            y, u, v, uu, vv, minus_uv = numeric_rows(table.splitlines()).T
            speed = INFLOW_METRES_PER_SECOND
            values = {"u": u / speed, "v": v / speed, "uu": uu / speed**2, "vv": vv / speed**2}
            values["uv"] = -minus_uv / speed**2
            source.curves |= station_curves(
                float(station[1]), floor_height(runs) + y / STEP_MILLIMETRES, values
            )
        elif re.match(r"\s*C_f measurements", table):
            source.curves[Key("floor", "cf")] = Curve(*numeric_rows(table.splitlines()).T[:2])
        elif re.match(r"\s*Pressure coefficient along the Bottom Wall", table):
            source.curves[Key("floor", "cp_rise")] = Curve(*numeric_rows(table.splitlines()).T[1:3])
    source.figures["reattachment_x"] = Estimate(JOVIC_DRIVER_REATTACHMENT)
    return [source]
