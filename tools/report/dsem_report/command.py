"""From the command line to the written files."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from dsem_report import drawing
from dsem_report.benchmark_page import benchmark_page
from dsem_report.benchmarks import read_benchmarks
from dsem_report.model import BadInputError, Source
from dsem_report.page import Report, page_of, reference_warnings
from dsem_report.ranking import measures_of
from dsem_report.references import read_references
from dsem_report.references.choice import CHOSEN
from dsem_report.runs import read_folders
from dsem_report.styles import Styles, styles_of
from dsem_report.wording import printable

BAD_INPUT, FAILURE = 2, 4


def parse(words: Sequence[str]) -> argparse.Namespace:
    """dsem has checked these, and holds their help."""
    parser = argparse.ArgumentParser(prog="dsem report")
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--reference", action="append", default=[], type=Path)
    parser.add_argument("--output", type=Path)
    parser.add_argument("--rank-by")
    parser.add_argument("--figures", type=Path)
    parser.add_argument("--format", default="svg")
    return parser.parse_args(words)


def save_figure(options: argparse.Namespace, name: str, figure: Figure) -> None:
    """A file has outlines in place of fonts that its reader may lack."""
    if not options.figures:
        return
    options.figures.mkdir(parents=True, exist_ok=True)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(options.format)
    with matplotlib.rc_context({"svg.fonttype": "path"}):
        figure.savefig(
            options.figures / f"{name}.{options.format}", dpi=200, bbox_inches="tight", metadata=undated
        )


def save_with_legend(
    options: argparse.Namespace, styles: Styles, name: str, figure: Figure, sources: list[Source]
) -> None:
    if options.figures and len(sources) > 1:
        drawing.add_source_legend(figure, sources, styles)
    save_figure(options, name, figure)


def write_whole(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}.partial")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def page_path(options: argparse.Namespace) -> Path:
    first, *others = options.folders
    beside = first.with_name(f"{first.name.removesuffix('.json')}.html") if first.is_file() else first
    usual = Path("report.html") if others else beside
    path: Path = options.output or usual
    if path.is_dir():
        return path / "report.html"
    if path.exists() and path.suffix.lower() not in (".html", ".htm"):
        raise BadInputError(
            f"-o {path} would replace a file that is no page. Give a name that ends in .html."
        )
    return path


def report_benchmarks(options: argparse.Namespace) -> tuple[str, list[str]]:
    timings = read_benchmarks(options.folders)
    if options.reference or options.rank_by:
        raise BadInputError(
            "--reference and --rank-by are for runs. To compare benchmarks, name several files."
        )
    return benchmark_page(timings, partial(save_figure, options)), []


def report_runs(options: argparse.Namespace) -> tuple[str, list[str]]:
    """Gives the page, and lines for the terminal."""
    runs = read_folders(options.folders)
    references = read_references(options.reference, runs)
    measures = measures_of(runs, references, options.rank_by)
    styles = styles_of(runs, references)
    page = page_of(Report(runs, references, measures, styles, partial(save_with_legend, options, styles)))
    lines = [f"warning: {text}" for text in reference_warnings(runs, references)]
    lines += [
        f"reference: {each.label}. {note}"
        for each in references
        for note in each.notes
        if note.startswith(CHOSEN)
    ]
    if measures and (order := measures[0].order()):
        lines.append(f"error in `{measures[0].name}` against {measures[0].against}:")
        tied = leaders if len(leaders := measures[0].leaders()) > 1 else []
        for run in order:
            note = "  (within error bars of the best)" if run in tied[1:] else ""
            lines.append(f"  {measures[0].text(run):>16}  {run.label}{note}")
    return page, lines


def make_report(options: argparse.Namespace) -> None:
    path = page_path(options)
    drawing.configure()
    page, lines = (report_benchmarks if any(map(Path.is_file, options.folders)) else report_runs)(options)
    write_whole(path, page)
    lines += [f"wrote the figures to {options.figures}"] if options.figures else []
    print("\n".join(map(printable, [*lines, f"wrote {path}"])))


def run(words: Sequence[str]) -> int:
    # A user's text may hold characters that the plots' font lacks; the browser has its own.
    warnings.filterwarnings("ignore", message="Glyph .* missing")
    try:
        with np.errstate(all="ignore"):
            make_report(parse(words))
    except BadInputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"the report cannot read or write a file: {error}.", file=sys.stderr)
        return FAILURE
    return 0
