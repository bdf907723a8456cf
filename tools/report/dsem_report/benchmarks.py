"""The files that `dsem bench --json` writes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dsem_report.model import BadInputError
from dsem_report.runs import folder_names, read_record

# What may tell two rows apart, and how a label says it.
TRAITS = {
    "file": "{}",
    "backend": "{}",
    "precision": "{}",
    "mesh": "{}",
    "order": "P = {}",
    "size": "{}",
    "ranks": "ranks: {}",
}
FIGURES = {
    "order": "Order",
    "elements": "Elements",
    "ranks": "Ranks",
    "ns_per_point_stage": "ns a point and stage",
    "ns_volume_pass": "Volume pass",
    "ns_update_pass": "Update pass",
    "bytes_per_point": "Bytes a point",
    "peak_fraction": "Of arithmetic peak",
    "bandwidth_fraction": "Of bandwidth",
    "parallel_efficiency": "Parallel efficiency",
}


@dataclass(frozen=True)
class Timing:
    """One row of a benchmark."""

    traits: dict[str, str]
    figures: dict[str, float]
    setting: str  # in full, for the table


def timing_of(row: dict[str, Any], file: str, scaling: str) -> Timing:
    figures = {name: math.nan if row[name] is None else float(row[name]) for name in FIGURES}
    # Weak scaling grows the mesh with the ranks, and its rows must still form one curve.
    is_weak = scaling == "weak"
    figures["size"] = figures["elements"] / (figures["ranks"] if is_weak else 1)
    named = {**row, "file": file, "size": f"{figures['size']:.0f} elements{' a rank' if is_weak else ''}"}
    setting = "{backend} ({device}), {precision}, {mesh}".format_map(row)
    return Timing({name: form.format(named[name]) for name, form in TRAITS.items()}, figures, setting)


def read_benchmarks(paths: Sequence[Path]) -> list[Timing]:
    timings = []
    for path, name in zip(paths, folder_names(paths), strict=True):
        if not path.is_file():
            raise BadInputError(f"{path} is no benchmark's file. Give runs and benchmarks a report each.")
        try:
            record = read_record(path)
            rows = [timing_of(row, name, record["scaling"]) for row in record["runs"]]
        except (BadInputError, ArithmeticError, KeyError, TypeError, ValueError):
            rows = []
        if not rows:
            raise BadInputError(
                f"{path} is no folder, and does not hold the output of `dsem bench --json`. Name such a "
                "file, or the output folder of `dsem run` or `dsem sweep`."
            )
        timings += rows
    return timings


def labels_of(timings: Sequence[Timing], ignored: str = "") -> list[str]:
    """Each names only the traits in which the rows differ."""
    varied = [name for name in TRAITS if name != ignored and len({t.traits[name] for t in timings}) > 1]
    return [", ".join(timing.traits[name] for name in varied or ["backend"]) for timing in timings]
