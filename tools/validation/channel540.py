"""Channel LES at Re_tau 540, at its published resolution in a 2 pi x pi box, against Lee and Moser."""

from validation._settled_channel import run_eddies, run_from_eddies
from validation.kit import Results, Runner
from validation.kit.channels import compare_channels

QUARTER_BOX = ("mesh.elements=10 12 15", "mesh.upper=2*pi 2 pi")


def run(runner: Runner) -> None:
    run_eddies(runner)
    times = "statistics.start=10", "time.end=31"
    run_from_eddies(runner, "modal", "eddies", "cases/channel540.ini", *QUARTER_BOX, *times)


def draw(results: Results) -> None:
    runs = [results.run("modal", "Modal filter")]
    dns = results.reference("LM_Channel_0550_mean_prof.dat", "LM_Channel_0550_vel_fluc_prof.dat")
    compare_channels(results, "channel540", runs, dns)
