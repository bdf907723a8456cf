"""Vortex shedding from a cylinder at Re 100: Strouhal number and mean drag."""

import numpy as np
from dsem_report.model import BadInputError, Key

from validation.kit import Results, Runner

SETTLED = 60
FORCE_SCALE = 5  # the dynamic pressure times the frontal area


def run(runner: Runner) -> None:
    runner.run("cylinder", "cases/cylinder.ini", "scheme.precision=single", "scheme.flux_points=chebyshev")


def draw(results: Results) -> None:
    """Both figures are taken over whole periods, between upward zero crossings of the lift."""
    cylinder = results.run("cylinder")
    drag, lift = (cylinder.curves[Key("force", f"force_{axis}", "cylinder")] for axis in "xy")
    rising = np.flatnonzero((lift.y[:-1] < 0) & (lift.y[1:] >= 0) & (lift.x[:-1] > SETTLED))
    crossings = [np.interp(0, lift.y[at : at + 2], lift.x[at : at + 2]) for at in rising]
    if len(crossings) < 2:
        raise BadInputError(f"the run has no whole period of the lift after t = {SETTLED}. Finish it first.")
    times = np.linspace(crossings[0], crossings[-1], 2000)
    rows = [
        ["Strouhal number", f"{1 / np.diff(crossings).mean():.4f}", 0.164],
        ["Mean drag coefficient", f"{np.interp(times, drag.x, drag.y).mean() / FORCE_SCALE:.3f}", 1.33],
    ]
    results.table(["Figure", "dsem", "Published"], rows)
    results.picture("cylinder", ["force-force_x-cylinder", "force-force_y-cylinder"], [cylinder])
