"""Reads a row's output folders, and writes its tables and pictures."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dsem_report.model import BadInputError, Estimate, Source
from dsem_report.overview import headline_figures
from dsem_report.plots import Plot
from dsem_report.references import read_references
from dsem_report.runs import is_run, read_run, read_sweep
from dsem_report.wording import estimate_text
from matplotlib.figure import Figure

from validation.kit.pictures import write_picture
from validation.kit.places import Places


def figure_text(source: Source, name: str, digits: int = 5) -> str:
    """A number of summary.json, or a headline figure of the report, with its error if it has one."""
    return estimate_text((headline_figures(source) | source.figures).get(name, Estimate(math.nan)), digits)


def change_text(value: float, reference: float) -> str:
    change = 100 * (value / reference - 1) if reference else math.nan
    return f"{change:+.1f} %" if math.isfinite(change) else "–"


@dataclass
class Results:
    places: Places
    images: Path
    runs_read: list[Source] = field(default_factory=list)

    def has(self, name: str) -> bool:
        return self.places.folder(name).exists()

    def folder(self, name: str) -> Path:
        if not self.has(name):
            raise BadInputError(
                f"{self.places.folder(name)} does not exist. Make it with `tools/validate run`, or say where "
                f"it is with --use {name}=DIR."
            )
        return self.places.folder(name)

    def text(self, name: str) -> str:
        """What Runner.command kept."""
        return self.folder(name).read_text(encoding="utf-8", errors="replace")

    def run(self, name: str, label: str = "") -> Source:
        if not is_run(folder := self.folder(name)):
            raise BadInputError(f"{folder} is not the output folder of a run.")
        return self.noted([read_run(folder, label or name)])[0]

    def runs(self, labels: dict[str, str]) -> list[Source]:
        """Those that have been made, by name. It fails only if none has."""
        made = [name for name in labels if self.has(name)] or list(labels)
        for name in (name for name in labels if name not in made):
            print(f"note: the run {name} has not been made, and is left out")
        return [self.run(name, labels[name]) for name in made]

    def sweep(self, name: str) -> list[Source]:
        return self.noted(read_sweep(self.folder(name)))

    def noted(self, runs: list[Source]) -> list[Source]:
        for run in (run for run in runs if run.status != "finished"):
            print(f"note: {run.paths[0]} is {run.status}")
        self.runs_read += runs
        return runs

    def reference_file(self, name: str) -> Path:
        return self.places.reference_file(name)

    def reference(self, *names: str) -> Source:
        """One data set, from its files. Read the runs first: they choose among a file's cases and units."""
        return read_references([self.reference_file(name) for name in names], self.runs_read)[0]

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        cells = [[str(cell).replace("|", r"\|") for cell in row] for row in [headings, *rows]]
        head, *body = (f"| {' | '.join(row)} |" for row in cells)
        print(head, "|" + "---|" * len(headings), *body, "", sep="\n")

    def picture(
        self,
        name: str,
        panels: Sequence[str | Plot | Figure],
        sources: Sequence[Source] = (),
        columns: int = 2,
    ) -> None:
        """A panel is the name of one of the report's plots, a Plot of `sources`, or a finished figure."""
        path = self.images / f"{name}.png"
        write_picture(path, panels, sources, columns)
        print(f"wrote {path}")
