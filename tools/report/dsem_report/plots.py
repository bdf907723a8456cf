"""What a plot is, and what the lists of plots share."""

from collections.abc import Sequence
from dataclasses import dataclass

from dsem_report.model import Key, Source

MOST_PLACES = 8
PROFILES = {
    "u": ("Mean u", "$u$"),
    "v": ("Mean v", "$v$"),
    "w": ("Mean w", "$w$"),
    "temperature": ("Mean temperature", "$T$"),
    "rho": ("Mean density", r"$\rho$"),
    "p": ("Mean pressure", "$p$"),
    **{a + b: (f"Reynolds stress {a}{b}", f"${a}{b}$") for a, b in ("uu", "vv", "ww", "uv", "uw", "vw")},
    "total_shear": ("Total shear stress", r"$\tau$"),
}


@dataclass(frozen=True)
class Plot:
    name: str  # of its file
    caption: str
    x_label: str  # mathtext, unless has_plain_labels
    y_label: str
    parts: dict[str, Key]  # by legend entry; each has its own line style
    log_x: bool = False
    log_y: bool = False
    guide: str = ""  # a law to draw behind the curves
    is_sequence: bool = False  # the parts are times, drawn in shades
    ignores_start: bool = False  # the jolt of an impulsive start does not set the range
    has_plain_labels: bool = False  # they are a table's titles
    is_stack: bool = False  # the parts are profiles along y, each drawn from its own x


def velocity_along(axis: str) -> str:
    return "uvw"["xyz".index(axis)]


def stress_names(stream: str, across: str) -> tuple[str, ...]:
    """The variances, and the shear stress between two axes."""
    shear = "".join(sorted(map(velocity_along, {stream, across})))
    return ("uu", "vv", "ww", shear if len(shear) == 2 else "uv")


def single(key: Key, caption: str, x_label: str, y_label: str) -> Plot:
    name = "-".join(filter(None, [key.family, key.quantity, key.place, f"{key.at:.4g}" if key.at else ""]))
    return Plot(name, caption, x_label, y_label, {"": key})


def keys_of(runs: Sequence[Source], family: str) -> list[Key]:
    return list(dict.fromkeys(key for run in runs for key in run.curves if key.family == family))


def placed_keys(runs: Sequence[Source], family: str) -> list[Key]:
    keys = keys_of(runs, family)
    places = list(dict.fromkeys(key.place for key in keys))[:MOST_PLACES]
    return [key for key in keys if key.place in places]
