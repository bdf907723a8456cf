"""The figures of a run that belong to one wall or another."""

from collections.abc import Sequence

from dsem_report.model import Estimate, Source
from dsem_report.runs import figures_of

BACKFLOW = {"reattachment_x": "Reattachment", "separation_x": "Separation"}
OF_FRICTION_WALLS = ("re_tau", "re_tau_slope", "cf", "slip_velocity", "wall_density")


def by_wall(run: Source, name: str) -> dict[str, Estimate]:
    """One of BACKFLOW, for each wall that has it."""
    walls = run.summary.get("walls")
    figures = {str(wall): figures_of(own) for wall, own in walls.items()} if isinstance(walls, dict) else {}
    return {wall: own[name] for wall, own in figures.items() if name in own}


def headline_wall(run: Source, name: str) -> str | None:
    """The wall whose figure the summary has at its top, and compares with a reference."""
    own = run.figures.get(name)
    return next((wall for wall, each in by_wall(run, name).items() if own and each.value == own.value), None)


def backflow_title(name: str, runs: Sequence[Source], walls: Sequence[str]) -> str:
    axes = "/".join(sorted({run.stream for run in runs})) or "x"
    return f"{BACKFLOW[name]} {axes}" + (f" on {' or '.join(walls)}" if walls else "")


def backflow_heading(name: str, runs: Sequence[Source]) -> str:
    walls = [wall for run in runs if (wall := headline_wall(run, name))]
    return backflow_title(name, runs, list(dict.fromkeys(walls)))


def friction_walls(run: Source) -> str:
    """What Re_tau and its like are means over; empty if the summary does not say."""
    walls = run.summary.get("friction_walls")
    names = [str(wall) for wall in walls] if isinstance(walls, list) else []
    return ", ".join(names) if len(names) <= 6 else f"{len(names)} walls"
