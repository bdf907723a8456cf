"""Channel LES at Re_tau 395, at its published size, against Moser, Kim and Mansour."""

import numpy as np
from dsem_report.model import Key

from validation._settled_channel import DONOR, FINAL_ORDER, SINGLE, run_eddies
from validation.kit import Results, Runner, change_text
from validation.kit.channels import compare_channels, slope_figure

DEANS_POWER = 7 / 8  # of the bulk Reynolds number, in Re_tau


def run(runner: Runner) -> None:
    run_eddies(runner)
    runner.run("modal", DONOR, SINGLE, *FINAL_ORDER, "statistics.start=10", "time.end=36", start="eddies")


def draw(results: Results) -> None:
    les = results.run("modal", "Modal filter")
    dns = results.reference("chan395.means", "chan395.reystress")
    compare_channels(results, "channel395", [les], dns)

    # The published case has a higher bulk Reynolds number than the DNS that it is compared with.
    mean = dns.curves[Key("wall", "u_plus")].tidy()
    theirs, (ours,) = float(np.diff(mean.x) @ (mean.y[1:] + mean.y[:-1])) / 2, les.numbers("gas.reynolds")
    scaled = dns.figures["re_tau"].value * (ours / theirs) ** DEANS_POWER
    results.table(
        ["Bulk Re of the DNS", "Of the case", "The DNS's Re_tau, scaled to that", "`re_tau_slope` from it"],
        [[f"{theirs:.0f}", f"{ours:.0f}", f"{scaled:.1f}", change_text(slope_figure(les), scaled)]],
    )
