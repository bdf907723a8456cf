"""Channel LES at Re_tau 395, at its published size, against Moser, Kim and Mansour."""

from validation._settled_channel import DONOR, FINAL_ORDER, SINGLE, run_eddies
from validation.kit import Results, Runner
from validation.kit.channels import compare_channels


def run(runner: Runner) -> None:
    run_eddies(runner)
    runner.run("modal", DONOR, SINGLE, *FINAL_ORDER, "statistics.start=10", "time.end=50", start="eddies")


def draw(results: Results) -> None:
    runs = [results.run("modal", "Modal filter")]
    compare_channels(results, "channel395", runs, results.reference("chan395.means", "chan395.reystress"))
