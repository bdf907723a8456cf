"""The case and the comparisons that the tests of restarts and failures share."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from driver import Dsem, end

# Everything that a restart must carry: forcing, the filter's phase, statistics, a step that varies.
CHANNEL = """
[mesh]
elements = 2 4 1
lower = 0 0 0
upper = 4 2 2
periodic = x z
stretch_y = tanh 2

[gas]
reynolds = 500
mach = 0.4

[scheme]
order = 3

[boundary.default]
type = isothermal_wall
temperature = 1

[initial]
type = channel

[forcing]
type = mass_flux

[filter]
type = modal
every = 7

[time]
steps = 20

[statistics]
start = 0
average = x z
every = 3

[output]
history_every = 1
"""
ENDLESS = "time.steps=1000000000"


def datasets(checkpoint: Path) -> dict[str, Any]:
    """All of a checkpoint but the text of its case."""
    found = {}
    with h5py.File(checkpoint) as file:
        names: list[str] = []
        file.visit(names.append)
        for name in names:
            if isinstance(file[name], h5py.Dataset) and name != "case":
                found[name] = np.asarray(file[name])
    return found


def assert_same_results(folder: Path, expected: Path) -> None:
    """Bit for bit: the last checkpoint, the history and the profiles."""
    got, wanted = (datasets(max(path.glob("checkpoint-*.h5"))) for path in (folder, expected))
    assert got.keys() == wanted.keys()
    assert any(name.startswith("statistics/") for name in got)
    for name, values in wanted.items():
        assert got[name].tobytes() == values.tobytes(), name
    for name in ("history.csv", "profiles.csv"):
        assert (folder / name).read_text() == (expected / name).read_text(), name


def contents(folder: Path) -> dict[str, bytes]:
    return {
        path.name: path.read_bytes() for path in folder.iterdir() if path.is_file() and path.name[0] != "."
    }


def last_row_step(folder: Path) -> int:
    """Of a history that may still be growing; -1 if it has no whole row."""
    history = folder / "history.csv"
    rows = history.read_text().split("\n")[1:-1] if history.exists() else []
    return int(rows[-1].split(",")[0]) if rows else -1


def wait_until(condition: Callable[[], object], process: subprocess.Popen[str]) -> None:
    deadline = time.monotonic() + 300
    while not condition():
        if process.poll() is not None:
            pytest.fail(f"the run ended early: {process.communicate()}")
        assert time.monotonic() < deadline, "the run makes no progress"
        time.sleep(0.003)


def rank_pids(process: subprocess.Popen[str]) -> list[int]:
    """The processes that mpirun has started, or the run itself if there is no mpirun."""
    listing = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True, check=False)
    return [int(pid) for pid in listing.stdout.split()] or [process.pid]


@contextmanager
def endless_run(dsem: Dsem, folder: Path, *arguments: str, **options: Any) -> Iterator[subprocess.Popen[str]]:
    case = dsem.write(CHANNEL, "endless.ini")
    options.setdefault("backend", "cpu")
    with dsem.start("run", case, "-o", folder, "--set", ENDLESS, *arguments, **options) as process:
        try:
            yield process
        finally:
            end(process)
