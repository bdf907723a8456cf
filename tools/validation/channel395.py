"""Channel LES at Re_tau 395, at its published size, against Moser, Kim and Mansour."""

from validation._settled_channel import run_settled
from validation.kit import Results, Runner
from validation.kit.channels import compare_channels


def run(runner: Runner) -> None:
    run_settled(runner, "cases/channel395.ini")


def draw(results: Results) -> None:
    runs = [results.run("modal", "Modal filter")]
    compare_channels(results, "channel395", runs, results.reference("chan395.means", "chan395.reystress"))
