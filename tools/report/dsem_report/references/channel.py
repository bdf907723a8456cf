"""Direct simulations of plane channels."""

import math
import re
from collections.abc import Sequence

import numpy as np

from dsem_report.model import Array, Curve, Estimate, Key, Source
from dsem_report.references.data_file import DataFile
from dsem_report.tables import read_table

VON_KARMAN = 0.41
# Each quantity, and what the headings of Moser et al., of Lee and Moser, and of their exports call it.
HEADINGS = {
    "y": ("y", "y/delta"),
    "y_plus": ("y+", "y^+"),
    "u": ("Umean", "U", "U+"),
    "slope": ("dUmean/dy", "dU/dy", "dU+/dy+"),
    **{pair: (f"R_{pair}", f"{pair[0]}'{pair[1]}'", f"{pair}+") for pair in ("uu", "vv", "ww", "uv")},
}


def wall_curves(columns: dict[str, Array], von_karman: float = VON_KARMAN) -> dict[Key, Curve]:
    """From columns in wall units. Variances at the wall may be negative by rounding."""
    curves = {}
    y, y_plus = columns["y"], columns["y_plus"]
    if "u" in columns:
        curves[Key("wall", "u_plus")] = Curve(y_plus, columns["u"])
        curves[Key("wall", "u_van_driest_plus")] = Curve(y_plus, columns.get("van_driest", columns["u"]))
    for name in "uvw":
        if 2 * name in columns:
            curves[Key("wall", f"{name}_rms_plus")] = Curve(y_plus, np.sqrt(np.maximum(columns[2 * name], 0)))
    if "uv" in columns:
        curves[Key("wall", "minus_uv_plus")] = Curve(y_plus, -columns["uv"])
        curves[Key("outer", "turbulent_shear_plus")] = Curve(y, -columns.get("rho_uv", columns["uv"]))
    if "slope" in columns:
        slope = columns["slope"] / columns["slope"][0]
        curves[Key("outer", "viscous_shear_plus")] = Curve(y, slope)
        curves[Key("outer", "phi")] = Curve(y, von_karman * y_plus * slope)
    return curves


def read_incompressible(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    headings = (line.split() for line in reversed(file.comments))
    names = next(
        (n for n in headings if len(n) > 2 and n[0] in HEADINGS["y"] and n[1] in HEADINGS["y_plus"]), []
    )
    if not names:
        return []
    columns = {
        quantity: file.rows[:, index]
        for quantity, spellings in HEADINGS.items()
        for index, name in enumerate(names)
        if name in spellings
    }
    stated = re.search(r"^(?:Re_tau\s+)?Re_tau\s*=\s*([\d.]+)", "\n".join(file.comments), re.MULTILINE)
    re_tau = float(stated[1]) if stated else columns["y_plus"][-1] / columns["y"][-1]
    if re.search(r"Lee (and Robert D\.|&) Moser", file.text):
        credit = "Lee and Moser (2015)"
    else:
        credit = "Moser, Kim and Mansour (1999)" if "Mansour" in file.text else file.path.stem
    von_karman = next((each for run in runs for each in run.numbers("statistics.von_karman")), VON_KARMAN)
    source = Source(f"{credit}, Re_τ {re_tau:.0f}", [file.path], wall_curves(columns, von_karman))
    source.figures["re_tau"] = Estimate(re_tau)
    return [source] if source.curves else []


def trettel_larsson_label(re_tau: float) -> str:
    return f"Trettel and Larsson (2016), Re_τ {re_tau:.0f}"


def read_trettel_larsson(file: DataFile, _runs: Sequence[Source]) -> list[Source]:
    """Favre means, as in a run's profiles."""
    if not file.text.startswith('"y", "y+", "Y+ch"'):
        return []
    names = [name.strip(' "') for name in file.lines[0].split(",")]
    column = dict(zip(names, file.rows.T, strict=False))
    y, y_plus = column["y"], column["y+"]
    u_tau, re_tau = column["<u>"][-1] / column["u+"][-1], y_plus[-1] / y[-1]
    stresses = {a + b: column[f"<{a}''{b}''>_f"] / u_tau**2 for a, b in ("uu", "vv", "ww", "uv")}
    means = {
        "u": column["<u>_f"] / u_tau,
        "van_driest": column["U+vd"],
        "rho_uv": column["<rho*u''v''>/tau_w"],
    }
    curves = wall_curves({"y": y, "y_plus": y_plus, **means, **stresses})
    tau_wall = column["<rho>"][0] * u_tau**2
    curves[Key("wall", "p_rms_plus")] = Curve(y_plus, np.sqrt(column["<P'P'>"]) / tau_wall).where(y > 0)
    curves[Key("outer", "temperature")] = Curve(y, column["<T>_f"])
    curves[Key("outer", "temperature_rms")] = Curve(y, np.sqrt(column["<T''T''>_f"]))
    curves[Key("outer", "rho")] = Curve(y, column["<rho>"])
    cases = read_table(file.path.with_name("globals.csv"))
    for case in np.flatnonzero(np.isclose(cases["Re_tau"], re_tau, rtol=1e-6)) if "T_tau" in cases else []:
        rise = column["<T>_f"] - cases["T_w"][case]
        curves[Key("wall", "temperature_plus")] = Curve(y_plus, -rise / cases["T_tau"][case])
    # Between cold walls the centre is warmer by about 0.167 M^2, which serves where globals.csv is absent.
    mach = math.sqrt(max(column["<T>_f"][-1] / column["<T>_f"][0] - 1, 0) / 0.167)
    return [
        Source(trettel_larsson_label(re_tau), [file.path], curves, {"re_tau": Estimate(re_tau)}, mach=mach)
    ]


def read_trettel_larsson_globals(file: DataFile, runs: Sequence[Source]) -> list[Source]:
    """The cases at the runs' Mach and Reynolds numbers."""
    if not file.text.startswith('"Originator\'s identifier"'):
        return []
    table = read_table(file.path)
    columns = {"re_tau": "Re_tau", "u_tau": "u_tau", "wall_density": "rho_w", "centreline_u": "u_e"}
    columns |= {"centreline_temperature": "T_e", "centreline_rho": "rho_e"}
    sources = []
    for case, (mach, reynolds) in enumerate(zip(table["Ma_bulk"], table["Re_bulk"], strict=True)):
        if any(
            run.has_setting("gas.mach", mach) and run.has_setting("gas.reynolds", reynolds) for run in runs
        ):
            figures = {name: Estimate(table[heading][case]) for name, heading in columns.items()}
            figures["cf"] = Estimate(2 * table["tau_w"][case])
            figures["re_tau_slope"] = Estimate(math.sqrt(table["tau_w"][case]) / table["mu_w"][case])
            sources.append(Source(trettel_larsson_label(table["Re_tau"][case]), [file.path], figures=figures))
    unmatched = "None of its cases has the Mach and Reynolds numbers of a run."
    return sources or [Source("Trettel and Larsson (2016)", [file.path], notes=[unmatched])]
