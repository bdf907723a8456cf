"""Runs dsem as a user does, and reads what it writes."""

import csv
import json
import os
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DSEM_BUILD_DIR", ROOT / "build")).resolve()
PROGRAM = BUILD / "bin" / "dsem"
EMULATED_PROGRAM = BUILD / "tests" / "dsem-emulated"
BACKENDS = ("cpu", "emulator", "cuda")
TIMEOUT_SECONDS = 600

Columns = dict[str, NDArray[np.float64]]


@cache
def gpu_count() -> int:
    try:
        listing = subprocess.run(["nvidia-smi", "-L"], capture_output=True, text=True, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        return 0
    return sum(line.startswith("GPU ") for line in listing.stdout.splitlines())


def mpi_environment() -> dict[str, str]:
    lines = (ROOT / "tests" / "support" / "mpi.env").read_text().splitlines()
    return dict(line.split("=", 1) for line in lines if not line.startswith("#"))


def shared_file(name: str) -> Path:
    """A file of ../shared, beside the checkout. Skips the test if it is absent."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def read_columns(path: Path) -> Columns:
    """A CSV file of numbers, by column. An empty cell is NaN."""
    with path.open(newline="") as file:
        header, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return {name: np.array([float(row[i] or "nan") for row in rows]) for i, name in enumerate(header)}


@dataclass
class Result:
    returncode: int
    stdout: str
    stderr: str


@dataclass
class Run(Result):
    folder: Path

    def table(self, name: str) -> Columns:
        return read_columns(self.folder / f"{name}.csv")

    @property
    def history(self) -> Columns:
        return self.table("history")

    @property
    def profiles(self) -> Columns:
        return self.table("profiles")

    @property
    def summary(self) -> Any:
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def checkpoints(self) -> list[Path]:
        """Oldest first."""
        return sorted(self.folder.glob("checkpoint-*.h5"), key=lambda path: (len(path.name), path.name))

    def dataset(self, name: str, checkpoint: int = -1) -> NDArray[Any]:
        with h5py.File(self.checkpoints[checkpoint]) as file:
            return np.asarray(file[name])


class Dsem:
    """Calls the program from a scratch folder. A call fails the test unless it exits with `expect`."""

    def __init__(self, folder: Path, program: Path | None = None) -> None:
        self.folder = folder
        self.program = program
        self.runs = 0

    def write(self, text: str, name: str = "case.ini") -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def start(
        self,
        *arguments: object,
        ranks: int = 1,
        backend: str | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> subprocess.Popen[str]:
        """Starts the program without waiting. `backend` is one of BACKENDS; None adds no --backend."""
        program = EMULATED_PROGRAM if backend == "emulator" else self.program or PROGRAM
        if backend == "emulator" and not program.exists():
            pytest.skip("the emulator is not built; it needs the CUDA toolkit's headers")
        command = [str(program), *map(str, arguments)]
        if backend:
            command += ["--backend", "cpu" if backend == "cpu" else "cuda"]
        if ranks > 1:
            # Launchers that share a session folder can remove it from under each other.
            session = ["--mca", "orte_tmpdir_base", str(self.folder.parent)]
            command = ["mpirun", *session, "-n", str(ranks), *command]
        return subprocess.Popen(
            command,
            cwd=self.folder,
            env={**os.environ, **mpi_environment(), **(environment or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
        )

    def __call__(
        self, *arguments: object, expect: int | None = 0, timeout: float = TIMEOUT_SECONDS, **options: Any
    ) -> Result:
        """Any command. `options` are those of `start`; an `expect` of None accepts any exit code."""
        with self.start(*arguments, **options) as process:
            try:
                stdout, stderr = process.communicate(timeout=timeout)
            except subprocess.TimeoutExpired:
                end(process)
                pytest.fail(f"{process.args!r} did not end within {timeout} s")
        if expect is not None and process.returncode != expect:
            pytest.fail(f"{process.args!r} exited with {process.returncode}, not {expect}\n{stdout}{stderr}")
        return Result(process.returncode, stdout, stderr)

    def run(
        self,
        case: str | Path,
        *arguments: object,
        overrides: Sequence[str] = (),
        output: str | Path | None = None,
        backend: str | None = "cpu",
        **options: Any,
    ) -> Run:
        """`dsem run` on a case's text or path, into a fresh folder unless `output` names one."""
        self.runs += 1
        path = case if isinstance(case, Path) else self.write(case, f"case-{self.runs}.ini")
        folder = self.folder / (output or f"run-{self.runs}")
        settings = [word for override in overrides for word in ("--set", override)]
        result = self("run", path, "-o", folder, *settings, *arguments, backend=backend, **options)
        return Run(result.returncode, result.stdout, result.stderr, folder)


def end(process: subprocess.Popen[str]) -> None:
    """Asks first, because mpirun ends its ranks only if it lives to do so."""
    process.terminate()
    try:
        process.wait(timeout=10)
    except subprocess.TimeoutExpired:
        process.kill()
