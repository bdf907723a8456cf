"""Finds the runs' curves that the columns of a plain table stand beside."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from dsem_report.model import Array, Curve, Estimate, Key, Source
from dsem_report.plots import keys_of
from dsem_report.references.data_file import DataFile
from dsem_report.references.plain_table import Block, read_blocks
from dsem_report.tables import read_table

MOST_SYMBOLS = 60
ALIASES = {
    "t": "time",
    "kappa": "k",
    "wavenumber": "k",
    "y/delta": "outer",
    "y/h": "outer",
    "x/h": "x",
    "x/c": "x",
    "e": "energy",
    "e(k)": "energy",
    "ek": "energy",
    "dedt": "decayrate",
    "de/dt": "decayrate",
    "epsilon": "dissipation",
    "umean+": "u+",
    "t+": "temperature+",
}
# By the abscissa: the families of curves that have it.
FAMILIES = {"y+": ("wall",), "outer": ("outer",), "k": ("spectrum",), "time": ("history",)}
RUN_TABLES = ("profiles", "history", "forces", "probes")


def plain_name(title: str) -> str:
    """`U^+`, `u_plus` and `U+` are all u+. A lone u' is an rms, and T a temperature."""
    name = (
        re.sub(r"[\s_^{}<>$\\]|^-", "", title.lower())
        .replace("plus", "+")
        .replace("\N{GREEK SMALL LETTER DELTA}", "delta")
    )
    name = re.sub(r"^([uvwp])'(?=\+?$)", r"\1rms", name).replace("'", "")
    return "temperature" if title == "T" else ALIASES.get(name, name)


def in_wall_units(name: str, values: Array) -> tuple[str, Array]:
    """As the runs' curves have it. Tables give the shear stress with either sign."""
    if name in ("uu+", "vv+", "ww+"):
        return f"{name[0]}rms+", np.sqrt(np.maximum(values, 0))
    return ("minusuv+", np.copysign(1, np.nansum(values)) * values) if name == "uv+" else (name, values)


def wall_keys(block: Block, runs: Sequence[Source], name: str) -> list[Key]:
    """A zone goes to the wall of its name; else to the floor, unless it is called upper or top."""
    keys = [
        key
        for family in ("floor", "wall_x")
        for key in keys_of(runs, family)
        if plain_name(key.quantity) == name
    ]
    named = [key for key in keys if block.name and key.place.lower() == block.name.lower()]
    others = [key for key in keys if key.family != "floor"]
    return named or (others[-1:] if re.search("upper|top", block.name, re.IGNORECASE) else keys[:1])


def matching_keys(block: Block, runs: Sequence[Source], abscissa: str, name: str) -> list[Key]:
    """A comment such as `x = 4` or `t = 2` picks one station or time."""
    names = (name, "kineticenergy") if (abscissa, name) == ("time", "energy") else (name,)
    families = FAMILIES.get(abscissa, ("profile", "line"))
    keys = [
        key
        for family in families
        for key in keys_of(runs, family)
        if plain_name(key.quantity) in names and (abscissa in FAMILIES or key.place == abscissa)
    ]
    letter = {"k": "t|time", "y": "x|x/h", "x": "y"}.get(abscissa)
    if letter and (
        stated := re.search(
            rf"\b(?:{letter})\s*=\s*([-+]?\d*\.?\d+(?:e[-+]?\d+)?)", block.preamble, re.IGNORECASE
        )
    ):
        keys = list(dict.fromkeys(key._replace(at=float(stated[1])) for key in keys))
        keys = [key for key in keys if any(run.curve(key) for run in runs)]
    if abscissa != "k" and len({key.at for key in keys}) > 1:
        return []
    return keys or (wall_keys(block, runs, name) if abscissa == "x" else [])


def add_run_columns(runs: Sequence[Source], key: Key) -> None:
    """Gives each run the same pair of columns, if one of its own tables has them."""
    for run in runs:
        for table in (read_table(folder / f"{name}.csv") for folder in run.paths for name in RUN_TABLES):
            titles = {plain_name(title): title for title in table.names}
            across, along = (titles.get(plain_name(title)) for title in (key.place, key.quantity))
            if across and along and table.rows:
                run.curves[key] = table.curve(table[across], along)
                break


def abscissae_of(block: Block) -> list[str]:
    """The first column, and the others that a run's curves are drawn against."""
    first = next(iter(block.columns))
    known = [title for title in block.columns if plain_name(title) in ("y+", "outer", "k")]
    return sorted(dict.fromkeys([*known, first]), key=lambda title: plain_name(title) != "y+")


def source_of(block: Block, file: DataFile, runs: Sequence[Source]) -> Source:
    rows = len(next(iter(block.columns.values())))
    label = f"{file.path.name}, {block.name}" if block.name else file.path.name
    source = Source(label, [file.path], is_tabulated=rows <= MOST_SYMBOLS)
    abscissae = abscissae_of(block)
    for title in (title for title in block.columns if title not in abscissae):
        name, values = in_wall_units(plain_name(title), block.columns[title])
        values = np.abs(values) if name == "decayrate" else values
        matches = ((each, matching_keys(block, runs, plain_name(each), name)) for each in abscissae)
        across, keys = next((match for match in matches if match[1]), (abscissae[0], []))
        source.unranked |= set(keys) if len(keys) > 1 else set()
        source.notes += [f"{title} has no time, so it is drawn at all; a comment `t = 2` would give one."] * (
            len(keys) > 1
        )
        if not keys:
            keys, values = [Key("table", title, across)], block.columns[title]
        source.curves |= {key: Curve(block.columns[across], values).tidy() for key in keys}
    if stated := re.search(
        r"Re_?(?:tau|τ)\s*[=:]?\s*(\d+\.?\d*(?:e\+?\d+)?)",
        f"{block.preamble} {file.path.stem}",
        re.IGNORECASE,
    ):
        source.figures["re_tau"] = Estimate(float(stated[1]))
    elif walls := keys_of([source], "wall"):
        source.figures["re_tau_reached"] = Estimate(source.curves[walls[0]].x.max(initial=0))
    if stated := re.search(r"\b(?:Mach|Ma|M)(?:_b)?\s*=\s*(\d*\.?\d+)", block.preamble):
        source.mach = float(stated[1])
    return source


def read_plain(file: DataFile, runs: Sequence[Source]) -> Iterator[Source]:
    for block in read_blocks(file):
        source = source_of(block, file, runs)
        for key in keys_of([source], "table"):
            add_run_columns(runs, key)
        yield source
