"""A start for the large channels that spares them the slow recovery of the mean profile from the trip."""

import sys

from validation.kit import Runner

DONOR = "cases/channel395.ini"
SINGLE = "scheme.precision=single"
FINAL_ORDER = ("scheme.start_orders=", "scheme.start_until=")


def run_from_eddies(runner: Runner, name: str, donor: str, case: str, *overrides: str) -> None:
    blank, start = f"{name}-grid", f"{name}-start.h5"
    runner.run(blank, case, *FINAL_ORDER, *overrides, "time.steps=0")
    folders = [runner.folder(each) for each in (donor, blank, start)]
    runner.command(
        f"{name}-transfer", sys.executable, "-m", "validation.kit.channel_transfer", runner.program, *folders
    )
    runner.run(name, case, SINGLE, *FINAL_ORDER, *overrides, start=start)


def run_eddies(runner: Runner) -> None:
    """Makes the run `eddies`: the flow at Re_tau 395, settled at time 10."""
    runner.run("tripped", DONOR, SINGLE, "scheme.start_until=35 45 50", "time.end=60")
    run_from_eddies(runner, "eddies", "tripped", DONOR, "time.end=10")
