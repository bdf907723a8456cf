"""Laminar channels with default settings, false transition, and a Tollmien-Schlichting wave."""

import math

import numpy as np

from validation._shear_modes import ShearModes, couette, orr_sommerfeld
from validation.kit import Results, Runner, change_text

CASE = "cases/poiseuille.ini"
REYNOLDS, ORDERS, MACH_NUMBERS = 2000, range(2, 11), (0.03, 0.1, 0.5)
# Enough for a shear Reynolds number of 8, the most that the guard lets pass.
RESOLVED_POINTS = 55
NOISE = "initial.v=1e-6*sin(1234*x*y + 777*y + 333*x + 517*z*(x + 1))"

WAVE_REYNOLDS, WAVE_MACH_NUMBERS, WAVE_SETTLED = 7500, (0.2, 0.1), 150
WAVE = [
    "mesh.elements=2 12 1",
    "mesh.upper=2*pi 1 100",
    "scheme.order=7",
    f"gas.reynolds={WAVE_REYNOLDS}",
    "forcing.type=none",
    f"source.momentum_x=2/{WAVE_REYNOLDS}",
    "initial.u=1 - y^2 - 4e-6*y*(1 - y^2)*cos(x)",
    "initial.v=1e-6*(1 - y^2)^2*sin(x)",
    "time.end=250",
    "statistics.start=",
    # A quarter of a wavelength apart, so that their squares add up to that of the amplitude.
    "probe.first.point=pi/4 0 1",
    "probe.second.point=3*pi/4 0 1",
]


def run(runner: Runner) -> None:
    for mach in WAVE_MACH_NUMBERS:
        runner.run(f"wave_mach{mach}", CASE, *WAVE, f"gas.mach={mach}")
    for mach in MACH_NUMBERS:
        for order in ORDERS:
            # Elements this short hold the waves that would grow first.
            mesh = f"mesh.elements=1 {math.ceil(RESOLVED_POINTS / (order + 1))} 1", "mesh.upper=1 1 0.5"
            runner.run(
                f"mach{mach}_order{order}", CASE, *mesh, NOISE, f"gas.mach={mach}", f"scheme.order={order}"
            )


def wave_growth_rate(results: Results, mach: float) -> float:
    probes = np.genfromtxt(results.folder(f"wave_mach{mach}") / "probes.csv", delimiter=",", names=True)
    late = probes[probes["time"] > WAVE_SETTLED]
    return float(np.polyfit(late["time"], np.log(np.hypot(late["vfirst"], late["vsecond"])), 1)[0])


def wave_table(results: Results) -> None:
    theory = orr_sommerfeld(WAVE_REYNOLDS, 1)[0].imag
    rates = {mach: wave_growth_rate(results, mach) for mach in WAVE_MACH_NUMBERS}
    # Compressibility enters with the square of the Mach number.
    rates[0] = float(np.polyfit(np.square(WAVE_MACH_NUMBERS), list(rates.values()), 1)[1])
    rows = [[mach, f"{rate:.6f}", change_text(rate, theory)] for mach, rate in rates.items()]
    results.table(["Mach number", "Growth rate", f"From Orr-Sommerfeld theory's {theory:.6f}"], rows)


def draw(results: Results) -> None:
    rows = []
    for order in ORDERS:
        found = [results.run(f"mach{mach}_order{order}").figures["re_tau"].value for mach in MACH_NUMBERS]
        changes = [change_text(value, math.sqrt(3 * REYNOLDS)) for value in found]
        rows.append([order, f"{ShearModes(order, 2, couette).threshold():.1f}", *changes])
    results.table(["P", "Least unstable Re_S", *(f"Re_tau at Mach {mach}" for mach in MACH_NUMBERS)], rows)
    wave_table(results)
