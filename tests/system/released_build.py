"""Builds the released commit from the checkout's history, once for each build folder."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from driver import BUILD, ROOT, TIMEOUT_SECONDS

COMMIT = "7c2ad5c"
SOURCE = BUILD / "released" / COMMIT
PROGRAM = SOURCE / "dsem"

# It runs only tiny cases, so the build is as quick as can be: no optimisation, and no forced inlining.
OPTIONS = ["-DDSEM_CUDA=OFF", "-DDSEM_TESTS=OFF", "-DDSEM_CPU_TARGET=portable", "-DCMAKE_BUILD_TYPE=None"]
OPTIONS += ["-DCMAKE_C_FLAGS=-O0 -w -pipe -Dalways_inline=unused"]


def cached(name):
    """A CMake variable of the present build, or an empty text."""
    found = re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


def call(*words, **options):
    result = subprocess.run(
        list(map(str, words)), capture_output=True, text=True, timeout=TIMEOUT_SECONDS, **options
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def succeeds(*words):
    return shutil.which(words[0]) and subprocess.run(words, capture_output=True).returncode == 0


def build():
    """Leaves the source in SOURCE and the program in PROGRAM. Skips the test if they cannot be had."""
    if PROGRAM.exists():
        return
    if not succeeds("git", "-C", ROOT, "cat-file", "-e", f"{COMMIT}^{{commit}}"):
        pytest.skip(f"git finds no commit {COMMIT} here; use a clone with its whole history")
    if not succeeds("pkg-config", "--exists", "fftw3"):
        pytest.skip(f"commit {COMMIT} needs FFTW; install libfftw3-dev")
    toolchain = ("CMAKE_GENERATOR", "CMAKE_C_COMPILER", "CMAKE_PREFIX_PATH", "MPI_C_COMPILER", "HDF5_ROOT")
    options = [*OPTIONS, *(f"-D{name}={cached(name)}" for name in toolchain if cached(name))]
    SOURCE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        call("git", "-C", ROOT, "archive", "-o", scratch / "source.tar", COMMIT)
        call("tar", "xf", scratch / "source.tar", "-C", SOURCE)
        call("cmake", "-S", SOURCE, "-B", scratch, *options)
        call("cmake", "--build", scratch, "--parallel", 2, "--target", "dsem")
        # An interrupted copy must not pass for the program.
        Path(shutil.copy(scratch / "bin/dsem", SOURCE / "dsem.partial")).rename(PROGRAM)
