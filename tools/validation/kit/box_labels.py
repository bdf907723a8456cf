"""Finds where the points of a box's checkpoint lie, by starting a run whose velocity is its position."""

import re
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from validation._checkpoints import Array, newest_file, state_of

LABELLED = """
[boundary.default]
type = slip_wall
[initial]
u = x
v = y
w = z
rho = 1
p = 1000
[time]
steps = 0
"""


def labelled_checkpoint(program: str, run: Path, folder: Path, *overrides: str) -> Path:
    """On the mesh of `run`, in a new `folder`. It has that gas too, or a branch would convert the state."""
    sections = re.split(r"^(?=\[)", (run / "case.ini").read_text(encoding="utf-8"), flags=re.MULTILINE)
    kept = "".join(section for section in sections if section.startswith(("[constants]", "[gas]", "[mesh]")))
    case = folder.with_suffix(".ini")
    case.write_text(kept + LABELLED, encoding="utf-8")
    settings = [f"--set={each}" for each in overrides]
    subprocess.run([program, "run", case, "-o", folder, *settings], check=True, stdout=subprocess.DEVNULL)
    return newest_file(folder)


def positions(labelled: Path) -> Array:
    """Element, axis, k, j, i."""
    return state_of(labelled)[:, 1:4]


def box_order(labelled: Path) -> NDArray[np.intp]:
    """The checkpoint's rows by z, then y, then x."""
    centres = positions(labelled).mean((2, 3, 4))
    return np.lexsort(np.rint(1e6 * centres / np.abs(centres).max()).T)
