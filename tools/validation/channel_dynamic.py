"""Channel LES at Re_tau 180 with the dynamic model, on half the published layers, against Moser et al."""

import numpy as np
from dsem_report.model import Estimate, Key

from validation.kit import Results, Runner, change_text
from validation.kit.channels import compare_channels, peak

HALF_THE_LAYERS = "mesh.elements=10 8 10"  # a tenth of the cost, as the step is five times as long
LOG_LAYER = np.geomspace(30, 100, 20)


def run(runner: Runner) -> None:
    runner.run(
        "dynamic", "cases/channel_dynamic.ini", HALF_THE_LAYERS, "scheme.precision=single", "time.end=200"
    )


def draw(results: Results) -> None:
    les = results.run("dynamic", "Dynamic model")
    dns = results.reference("chan180.means", "chan180.reystress")
    # The DNS has a lower bulk Reynolds number, so only its profiles compare.
    les.figures["reference_re_tau"] = Estimate(np.nan)
    compare_channels(results, "channel-dynamic", [les], dns)

    means = (source.curves[Key("wall", "u_plus")].tidy() for source in (les, dns))
    own, wanted = (np.interp(LOG_LAYER, mean.x, mean.y) for mean in means)
    worst = np.abs(own / wanted - 1).argmax()
    rows = [["U+ from y+ = 30 to 100, at worst", change_text(own[worst], wanted[worst]), "within 3 %"]]
    for name, published in (("u", "-4 %"), ("v", "-9 %"), ("w", "-6 %")):
        variances = (peak(source, f"{name}_rms_plus").value ** 2 for source in (les, dns))
        rows.append([f"Peak {2 * name}+", change_text(*variances), published])
    results.table(["Difference from DNS", "dsem", "Sengupta et al."], rows)
