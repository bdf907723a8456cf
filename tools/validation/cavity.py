"""The lid-driven cavity at Re 1000, against Ghia, Ghia and Shin."""

import numpy as np

from validation.kit import Results, Runner


def run(runner: Runner) -> None:
    runner.run("cavity", "cases/cavity.ini", "scheme.flux_points=chebyshev")


def draw(results: Results) -> None:
    cavity = results.run("cavity", "dsem")
    ghia = results.reference("ghia_et_al_1982_lid_driven_cavity.dat")
    rows = []
    for key, wanted in ghia.curves.items():
        own = cavity.curves[key]
        largest = np.abs(np.interp(wanted.x, own.x, own.y) - wanted.y).max()
        rows.append([key.quantity, f"{100 * largest:.1f} %"])
    results.table(["Velocity", "Largest difference on the centre line, over the lid speed"], rows)
    results.picture("cavity", ["line-u-y-0.5", "line-v-x-0.5"], [cavity, ghia])
