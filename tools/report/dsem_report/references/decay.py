"""Decaying flows in a periodic box."""

import math
from collections.abc import Sequence

import numpy as np

from dsem_report.model import Curve, Key, Source
from dsem_report.references.data_file import DataFile, numeric_rows

TAYLOR_GREEN_REYNOLDS = 1600

# Comte-Bellot and Corrsin measured 42, 98 and 171 meshes of 5.08 cm behind a grid, in a stream of 10 m/s.
STATION_SECONDS = [(station - 42) * 5.08 / 1000 for station in (42, 98, 171)]
MEASURED_WAVENUMBERS = (0.2, 15)
ROW_AT_PEAK = (0.5, 457, 168, 81.5)


def read_taylor_green(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    if not any("Energy" in line and "-dE/dt" in line for line in file.comments):
        return []
    time, *columns = file.rows.T
    names = ("kinetic_energy", "decay_rate", "enstrophy")
    curves = {Key("history", name): Curve(time, y) for name, y in zip(names, columns, strict=True)}
    source = Source("Spectral DNS, High-Order CFD Workshop", [file.path], curves)
    if not any(run.has_setting("gas.reynolds", TAYLOR_GREEN_REYNOLDS) for run in runs):
        source.warning = (
            f"It is the Taylor-Green vortex at Re = {TAYLOR_GREEN_REYNOLDS}, which no case states."
        )
    return [source]


def read_comte_bellot(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    """The table has no heading, so one of its rows identifies it. The case's own scale gives its units."""
    rows = numeric_rows(line for line in file.lines if len(line.split()) == len(ROW_AT_PEAK))
    if rows.shape[1] != len(ROW_AT_PEAK) or not np.isclose(rows, ROW_AT_PEAK).all(axis=1).any():
        return []
    lowest, highest = MEASURED_WAVENUMBERS
    wavenumber, *stations = rows[(rows[:, 0] >= lowest) & (rows[:, 0] <= highest)].T
    scales = [scale for run in runs if len(scale := run.numbers("initial.spectrum_scale")) == 2]
    length, energy_scale = scales[0] if scales else (1.0, 1.0)
    speed = 1 / math.sqrt(length * energy_scale)
    curves = {
        Key("spectrum", "energy", at=seconds * speed / length): Curve(
            length * wavenumber, energy_scale * energy
        )
        for seconds, energy in zip(STATION_SECONDS, stations, strict=True)
    }
    note = (
        f"Only {lowest} ≤ k ≤ {highest} per cm is used, as the rest was not measured at all three stations. "
        f"From initial.spectrum_scale, the units are {length:.4g} cm and {speed:.4g} cm/s, so the stations "
        f"are at t = {', '.join(f'{key.at:.4g}' for key in curves)}."
    )
    source = Source("Comte-Bellot and Corrsin (1971)", [file.path], curves, is_tabulated=True, notes=[note])
    if runs and (length, energy_scale) == (1, 1):
        source.warning = "No case has an initial.spectrum_scale, so it is drawn in centimetres and seconds."
    return [source]
