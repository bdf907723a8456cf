"""Which plots a page has. One with no data is left out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from dsem_report.model import Key, Source, are_close
from dsem_report.plots import PROFILES, Plot, keys_of, placed_keys, single, velocity_along
from dsem_report.span_plots import station_plots, wall_plots

MOST_TIMES = 6
Y_PLUS, Y_OUTER = "$y^+$", r"$y/\delta$"


@dataclass
class Section:
    heading: str
    plots: list[Plot] = field(default_factory=list)


def distinct(values: Sequence[float]) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        kept += [] if kept and are_close(kept[-1], value) else [value]
    return kept


def mean_plots() -> Iterator[Plot]:
    for name, caption, label, guide in (
        ("u_plus", "Mean velocity", "$U^+$", "wall_law"),
        ("u_van_driest_plus", "Mean velocity, van Driest transformed", r"$U_\mathrm{VD}^+$", "wall_law"),
        ("temperature_plus", "Mean temperature in wall units", "$T^+$", ""),
    ):
        yield replace(single(Key("wall", name), caption, Y_PLUS, label), log_x=True, guide=guide)
    yield replace(single(Key("outer", "u_plus"), "Mean velocity", Y_OUTER, "$U^+$"), log_x=True)
    phi = single(Key("outer", "phi"), "Log-layer diagnostic: 1 on the log law", Y_OUTER, r"$\phi$")
    yield replace(phi, guide="one")
    yield single(Key("outer", "temperature"), "Mean temperature", Y_OUTER, "$T$")
    yield single(Key("outer", "rho"), "Mean density", Y_OUTER, r"$\rho$")
    yield single(Key("outer", "eddy_viscosity"), "Eddy viscosity", Y_OUTER, r"$\mu_t/\mu_\mathrm{ref}$")
    yield single(Key("outer", "nu_t"), "Eddy viscosity", Y_OUTER, r"$\nu_t$")


def stress_plots() -> Iterator[Plot]:
    captions = {"u": "Streamwise", "v": "Wall-normal", "w": "Spanwise", "p": "Pressure"}
    for family, abscissa in (("wall", Y_PLUS), ("outer", Y_OUTER)):
        for name, caption in captions.items():
            label = rf"${name}_\mathrm{{rms}}^+$"
            yield single(Key(family, f"{name}_rms_plus"), f"{caption} fluctuations", abscissa, label)
        yield single(Key(family, "minus_uv_plus"), "Reynolds shear stress", abscissa, "$-uv^+$")
    parts = {
        name: Key("outer", f"{name}_shear_plus") for name in ("total", "turbulent", "viscous", "modelled")
    }
    caption = "Total shear stress and its parts"
    yield Plot("shear", caption, Y_OUTER, r"$\tau/\tau_w$", parts, guide="total_shear")
    yield single(Key("outer", "temperature_rms"), "Temperature fluctuations", Y_OUTER, r"$T_\mathrm{rms}$")


def profile_plots(runs: Sequence[Source]) -> Iterator[Plot]:
    for key in keys_of(runs, "profile"):
        if key.quantity in PROFILES and key.place in ("x", "y", "z"):
            yield single(key, PROFILES[key.quantity][0], f"${key.place}$", PROFILES[key.quantity][1])


def probe_plots(runs: Sequence[Source]) -> Iterator[Plot]:
    for key in placed_keys(runs, "probe"):
        yield single(key, f"{key.quantity} at the probe {key.place}", "$t$", PROFILES[key.quantity][1])
    for key in placed_keys(runs, "probe_line"):
        yield single(
            key, f"{key.quantity} along the probe {key.place}", "position", PROFILES[key.quantity][1]
        )


def force_plots(runs: Sequence[Source]) -> Iterator[Plot]:
    """Across a channel, the force is only the pressure's."""
    is_channel = bool(keys_of(runs, "outer"))
    for key in placed_keys(runs, "force"):
        if (axis := key.quantity[-1]) in {run.stream for run in runs} or not is_channel:
            plot = single(key, f"Force along {axis} on {key.place}", "$t$", f"$F_{axis}$")
            yield replace(plot, guide="averaging", ignores_start=True)


def plane_plots(runs: Sequence[Source], family: str) -> Iterator[Plot]:
    for height, axis in sorted({(key.at, key.place) for key in keys_of(runs, family) if key.place in "xyz"}):
        parts = {name: Key(family, name, axis, height) for name in ("uu", "vv", "ww")}
        name, where = f"{family}-{axis}-{height:g}", f"along {axis}, at height {height:g}"
        if family == "line_spectra":
            yield Plot(name, f"Spectra {where}", f"$k_{axis}$", "$E$", parts, True, True, "kolmogorov")
        else:
            yield Plot(name, f"Two-point correlations {where}", f"$r_{axis}$", "$R$", parts, guide="zero")


def shell_plots(runs: Sequence[Source], references: Sequence[Source]) -> Iterator[Plot]:
    times = distinct([key.at for key in keys_of(runs, "spectrum")])
    if not times:
        return
    compared = [
        time for time in times if any(each.curve(Key("spectrum", "energy", at=time)) for each in references)
    ]
    pool = distinct([*compared, times[-1]]) if compared else times
    shown = [pool[index] for index in sorted({round(at) for at in np.linspace(0, len(pool) - 1, MOST_TIMES)})]
    spectrum = Plot("spectra", "Energy spectra", "$k$", "$E(k)$", {}, True, True, "kolmogorov")
    if len(runs) == 1 and not compared:
        parts = {f"t = {time:.4g}": Key("spectrum", "energy", at=time) for time in shown}
        yield replace(spectrum, parts=parts, is_sequence=True)
    else:
        for time in shown:
            name, caption = f"spectrum-energy-{time:.4g}", f"Energy spectrum at t = {time:.4g}"
            yield replace(
                spectrum, name=name, caption=caption, parts={"": Key("spectrum", "energy", at=time)}
            )
    for name, caption, label, quantities in (
        ("parts", "Solenoidal and dilatational energy", "$E(k)$", ("solenoidal", "dilatational")),
        ("dissipation", "Dissipation spectrum", "$D(k)$", ("dissipation",)),
        ("thermodynamic", "Thermodynamic spectra", "$E(k)$", ("rho", "p", "temperature")),
    ):
        parts = {quantity: Key("spectrum", quantity, at=times[-1]) for quantity in quantities}
        yield Plot(f"spectrum-{name}", f"{caption} at t = {times[-1]:.4g}", "$k$", label, parts, True, True)


def mode_plots(runs: Sequence[Source]) -> Iterator[Plot]:
    for key in keys_of(runs, "modes"):
        variable, _, stage = key.quantity.rpartition("_")
        if stage == "before" and (key.place == "shell" or variable == velocity_along(runs[0].stream)):
            parts = {when: key._replace(quantity=f"{variable}_{when}") for when in ("before", "after")}
            grouping = "by shell" if key.place == "shell" else f"along {key.place}"
            caption = f"Modes of {variable} {grouping}, before and after one filtering"
            yield Plot(f"modes-{variable}-{key.place}", caption, "mode", "amplitude", parts, log_y=True)


HISTORIES = {
    "re_tau": ("Friction Reynolds number", r"$Re_\tau$"),
    "wall_shear": ("Mean shear on the walls", r"$\tau_w$"),
    "kinetic_energy": ("Kinetic energy", "$E$"),
    "decay_rate": ("Rate of decay of kinetic energy", "$-dE/dt$"),
    "enstrophy": ("Enstrophy", r"$\langle\rho\,\omega^2\rangle/2$"),
    "dissipation": ("Resolved molecular dissipation", r"$\varepsilon$"),
    "modelled_dissipation": ("Dissipation by the closure", r"$\varepsilon_\mathrm{model}$"),
    "filtered_energy": ("Energy that the filter has removed", r"$E_\mathrm{filter}$"),
    "re_lambda": ("Taylor-scale Reynolds number", r"$Re_\lambda$"),
    "turbulent_mach": ("Turbulent Mach number", "$M_t$"),
    "rho_rms": ("Density fluctuations", r"$\rho_\mathrm{rms}$"),
    "p_rms": ("Pressure fluctuations", r"$p_\mathrm{rms}$"),
    "temperature_rms": ("Temperature fluctuations", r"$T_\mathrm{rms}$"),
    "force": ("Driving force", "$f$"),
    "wall_heat_flux": ("Heat flux into the walls", "$q_w$"),
    "dt": ("Time step", r"$\Delta t$"),
}
# Fluctuations about the volume mean say little where the mean varies from a wall.
HOMOGENEOUS_ONLY = ("re_lambda", "turbulent_mach", "rho_rms", "p_rms", "temperature_rms")


def history_plots(runs: Sequence[Source]) -> Iterator[Plot]:
    has_walls = all(Key("history", "wall_shear") in run.curves for run in runs if run.curves)
    has_re_tau = any(Key("history", "re_tau") in run.curves for run in runs)
    for name, (caption, label) in HISTORIES.items():
        if not (has_walls and name in HOMOGENEOUS_ONLY) and not (has_re_tau and name == "wall_shear"):
            yield replace(single(Key("history", name), caption, "$t$", label), guide="averaging")


def table_plots(references: Sequence[Source]) -> Iterator[Plot]:
    """The columns of plain tables that no other plot has."""
    for number, key in enumerate(keys_of(references, "table"), 1):
        caption = f"{key.quantity} against {key.place}"
        yield Plot(f"table-{number}", caption, key.place, key.quantity, {"": key}, has_plain_labels=True)


def has_signal(runs: Sequence[Source], key: Key) -> bool:
    return any(np.any(np.abs(curve.y) > 0) for run in runs if (curve := run.curve(key)))


def sections_of(runs: Sequence[Source], references: Sequence[Source]) -> list[Section]:
    offered = {
        "Mean profiles": [*mean_plots(), *profile_plots(runs)],
        "Stresses": list(stress_plots()),
        "Walls": list(wall_plots(runs, references)),
        "Stations": list(station_plots(runs, references)),
        "Spectra": [*shell_plots(runs, references), *plane_plots(runs, "line_spectra")],
        "Correlations": list(plane_plots(runs, "correlations")),
        "Mode amplitudes": list(mode_plots(runs)),
        "Histories": list(history_plots(runs)),
        "Forces": list(force_plots(runs)),
        "Probes": list(probe_plots(runs)),
        "Reference tables": list(table_plots(references)),
    }
    sections, names = [], set()
    for heading, plots in offered.items():
        section = Section(heading)
        for plot in plots:
            parts = {
                label: key
                for label, key in plot.parts.items()
                if has_signal(references if key.family == "table" else runs, key)
            }
            name = re.sub(r"[^\w.-]+", "_", plot.name, flags=re.ASCII)[:80]
            while name.lower() in names:
                name += "_"
            if parts:
                names.add(name.lower())
                section.plots.append(replace(plot, name=name, parts=parts))
        sections += [section] if section.plots else []
    return sections
