"""Which of the data sets in a folder suit the runs."""

import math
from collections.abc import Sequence
from pathlib import Path

from dsem_report.friction_laws import is_channel
from dsem_report.model import Source
from dsem_report.plots import keys_of

MOST_UNSUITED = 4
CHOSEN = "It is the nearest"


def re_tau_of(source: Source) -> float | None:
    """What a run aims for, or else has. A table's last y+ stands for its Re_tau."""
    found = (source.figures.get(name) for name in ("reference_re_tau", "re_tau", "re_tau_reached"))
    return next((each.value for each in found if each and each.value > 0), None)


def distance(run: Source, reference: Source) -> float:
    """The effects of compressibility go with the square of the Mach number."""
    speed = run.figures["bulk_velocity"].value if "bulk_velocity" in run.figures else 1
    mach = speed * next(iter(run.numbers("gas.mach")), 0)
    return abs(math.log((re_tau_of(run) or 1) / (re_tau_of(reference) or 1))) + abs(
        mach**2 - reference.mach**2
    )


def nearest_channels(channels: list[Source], runs: Sequence[Source]) -> list[Source]:
    """For each run one, with any other tables of the same flow."""
    comparable = [run for run in runs if re_tau_of(run)]
    least = {run: min(distance(run, each) for each in channels) for run in comparable}
    chosen = [
        each for each in channels if any(distance(run, each) <= best + 1e-3 for run, best in least.items())
    ]
    for each in chosen if len(chosen) < len(channels) else []:
        each.notes.append(f"{CHOSEN} in Reynolds and Mach number of the folder's {len(channels)} channels.")
    return chosen or channels


def suited(folder: Path, sources: list[Source], plain: set[Source], runs: Sequence[Source]) -> list[Source]:
    """Leaves out the sets of other flows, and plain tables of the curves that a published set has.
    If nothing suits, a few come back, or one that stands for all, for the page to say why."""
    found = [
        each
        for each in sources
        if not each.warning and any(run.curve(key) for run in runs for key in each.curves)
    ]
    known = [each for each in found if each not in plain]
    taken = {key for each in known for key in each.curves if key.family != "wall"}
    found = [each for each in found if each in known or not taken & set(each.curves)]
    channels = [each for each in found if keys_of([each], "wall") and re_tau_of(each)]
    if not found and any(map(is_channel, runs)):
        found = channels = [each for each in sources if keys_of([each], "wall") and re_tau_of(each)]
    nearest = nearest_channels(channels, runs) if channels else []
    if found or len(sources) <= MOST_UNSUITED:
        return [each for each in found if each in nearest or each not in channels] or sources
    note = f"It holds {len(sources)} sets of data. Name a file to draw it all the same."
    return [Source(f"The folder {folder}", [folder], notes=[note])]
