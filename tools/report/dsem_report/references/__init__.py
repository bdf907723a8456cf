"""Reference data, recognised by content. A new format is one function and one row of READERS."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from dsem_report.model import BadInputError, Source
from dsem_report.references import cavity, channel, decay, step
from dsem_report.references.choice import suited
from dsem_report.references.data_file import DataFile, Reader
from dsem_report.references.plain import read_plain
from dsem_report.runs import is_run, read_run
from dsem_report.wording import printable

READERS: tuple[Reader, ...] = (
    step.read_le_moin,
    step.read_jovic_driver,
    channel.read_trettel_larsson,
    channel.read_trettel_larsson_globals,
    channel.read_incompressible,
    decay.read_taylor_green,
    decay.read_comte_bellot,
    cavity.read_ghia,
)

NOT_DATA = re.compile(r"^\.|^readme|\.(md|html|pdf|png|svg|py|ini|json)$", re.IGNORECASE)

FORMATS = (
    "a table with a title over each of two or more columns; "
    "channel profiles of Moser, Kim and Mansour, of Lee and Moser, or of Trettel and Larsson; the "
    "Taylor-Green workshop's history; Comte-Bellot and Corrsin's spectra; Ghia's cavity table; the step of "
    "Jovic and Driver, or of Le and Moin; or the output folder of a run"
)


def read_file(path: Path, runs: Sequence[Source], plain: set[Source]) -> list[Source]:
    """Nothing if no reader knows the file. Adds what it takes for plain tables to `plain`."""
    file = DataFile(path)
    try:
        if known := next((sources for reader in READERS if (sources := reader(file, runs))), []):
            return known
        tables = list(read_plain(file, runs))
    except (ValueError, IndexError, KeyError, csv.Error) as error:
        raise BadInputError(
            f"--reference {path} is incomplete or damaged ({error}). Mend it, or copy it anew."
        ) from error
    plain.update(tables)
    return tables


def data_files(folder: Path) -> Iterator[Path]:
    """At any depth, but for hidden ones, notes, and the output of runs. A link may lead back up."""
    seen = set()
    for parent, folders, files in os.walk(folder, followlinks=True):
        here = Path(parent)
        is_skipped = here.resolve() in seen or is_run(here) or (here / "sweep.json").is_file()
        seen.add(here.resolve())
        folders[:] = [] if is_skipped else sorted(name for name in folders if name[0] != ".")
        names = [] if is_skipped else sorted(name for name in files if not NOT_DATA.search(name))
        yield from (here / name for name in names if (here / name).is_file())


def read_folder(folder: Path, runs: Sequence[Source]) -> list[Source]:
    """One damaged file should not hide the rest."""
    plain: set[Source] = set()
    sources, faults = [], []
    for path in data_files(folder):
        try:
            sources += read_file(path, runs, plain)
        except BadInputError as error:
            faults.append(error)
    if faults and not sources:
        raise faults[0]
    for fault in faults:
        print(printable(f"warning: {fault}"))
    return suited(folder, merged(sources), plain, runs) if runs else sources


def read_path(path: Path, runs: Sequence[Source]) -> list[Source]:
    if not path.exists():
        raise BadInputError(f"--reference {path} does not exist.")
    if (path / "sweep.json").is_file():
        raise BadInputError(f"--reference {path} is a sweep. Name the folder of one of its members.")
    if is_run(path):
        return [read_run(path, path.resolve().name)]
    sources = read_folder(path, runs) if path.is_dir() else read_file(path, runs, set())
    if not sources:
        problem = (
            "holds, at any depth, no file of a known format" if path.is_dir() else "is in no known format"
        )
        raise BadInputError(f"--reference {path} {problem}. It may be: {FORMATS}.")
    return sources


def merged(sources: Iterable[Source]) -> list[Source]:
    """Files of one data set, such as its means and its stresses, become one reference."""
    found: dict[tuple[str, Path | None], Source] = {}
    for source in sources:
        source.is_reference = True
        is_named_by_path = source.status or source.label.startswith(source.paths[0].name)
        first = found.setdefault(
            (source.label, source.paths[0].resolve() if is_named_by_path else None), source
        )
        first.curves |= source.curves
        first.figures |= source.figures
        first.sparse |= source.sparse
        first.mach = max(first.mach, source.mach)
        first.paths = list(dict.fromkeys(first.paths + source.paths))
        first.notes = list(dict.fromkeys(first.notes + source.notes))
    return list(found.values())


def read_references(paths: Sequence[Path], runs: Sequence[Source]) -> list[Source]:
    return merged(source for path in paths for source in read_path(path, runs))
