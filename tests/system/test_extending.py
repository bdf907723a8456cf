"""The examples of docs/extending.md, added to a copy of the sources as that page says."""

import os
import re
import shlex
import shutil
import subprocess

import h5py
import numpy as np
import pytest
from driver import ROOT, mpi_environment

PAGE = (ROOT / "docs/extending.md").read_text()
BLOCKS = re.findall(r"([^\n]*\n?[^\n]*):\n\n```(\w+)\n(.*?)```", PAGE, re.DOTALL)
WAVE = """
[mesh]
elements = 2 2 2
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = 100
mach = 0.25
[scheme]
order = 3
[time]
dt = 0.01
steps = 6
[output]
history_every = 1
fields = none
"""


def apply_block(tree, sentence, code):
    *table, name = re.findall(r"`([^`]+)`", re.split(r"\.\s", sentence)[-1])
    path = tree / name
    if "Write" in sentence:
        path.parent.mkdir(exist_ok=True)
        path.write_text(code)
        return
    lines = path.read_text().splitlines(keepends=True)
    start = (f"#define {table[0]}(", f"set({table[0]}") if table else "#include"
    lines.insert(1 + next(i for i, line in enumerate(lines) if line.startswith(start)), code)
    path.write_text("".join(lines))


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    tree = tmp_path_factory.mktemp("extended")
    for name in ("cases", "cmake", "host", "include", "kernels", "tools"):
        shutil.copytree(ROOT / name, tree / name)
    shutil.copy(ROOT / "CMakeLists.txt", tree)
    for sentence, language, code in BLOCKS:
        if language != "sh":
            apply_block(tree, sentence, code)
    options = ["TESTS=OFF", "CUDA=OFF", "CPU_TARGET=portable", "WARNINGS_AS_ERRORS=ON"]
    configure = ["cmake", "-B", "build", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-Og"]
    subprocess.run([*configure, *(f"-DDSEM_{option}" for option in options)], cwd=tree, check=True)
    subprocess.run(["cmake", "--build", "build", "--parallel", "2", "--target", "dsem"], cwd=tree, check=True)
    (tree / "wave.ini").write_text(WAVE)
    return tree


def run(tree, *words, ranks=1):
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, "build/bin/dsem", "run", *words]
    subprocess.run(command, cwd=tree, env=os.environ | mpi_environment(), check=True, timeout=300)
    return tree / words[words.index("-o") + 1]


def run_wave(tree, name, *overrides, ranks=1):
    words = [word for override in overrides for word in ("--set", override)]
    return run(tree, "wave.ini", "-o", name, "--restart", *words, ranks=ranks)


def history(folder):
    return np.genfromtxt(folder / "history.csv", delimiter=",", names=True)


def test_the_pages_commands_run(tree):
    commands = [shlex.split(code) for _, language, code in BLOCKS if language == "sh"]
    assert len(commands) == 4
    for _, *words in commands:
        folder = run(tree, *words, "--set", "time.steps=2")
        assert history(folder)["step"][-1] == 2


def test_the_model_damps_an_acceleration_as_its_equations_say(tree):
    folder = run_wave(tree, "pushed", "source.momentum_x=1", "damping.rate=20", "damping.window=0.05")
    value = mean = 0.0
    for found in history(folder)["momentum_x"][1:]:
        excess = value + 0.01 - mean
        value, mean = value + 0.01 - 0.2 * excess, mean + 0.2 * excess
        assert found == pytest.approx(value, rel=1e-12)


def test_the_model_keeps_its_mean_across_a_restart_on_two_ranks(tree):
    flow = ["initial.type=taylor_green", "damping.rate=20"]
    whole = run_wave(tree, "whole", *flow)
    run_wave(tree, "parts", *flow, "time.steps=3")
    parts = run_wave(tree, "parts", *flow, ranks=2)
    name = "checkpoint-000000006.h5"
    with h5py.File(whole / name) as first, h5py.File(parts / name) as second:
        assert np.array_equal(first["state"], second["state"])


def test_the_monitor_finds_the_largest_mach_number(tree):
    folder = run_wave(
        tree, "peak", "initial.u=if(y < pi, 3, 1)", "initial.w=4", "output.peak_mach=yes", ranks=2
    )
    assert history(folder)["peak_mach"][0] == pytest.approx(5 * 0.25, rel=1e-12)


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no nvcc")
def test_the_examples_compile_for_a_gpu(tree):
    (tree / "examples.cu").write_text("""
#include "kernels/cuda/team.h"
#include "dsem_kernel_definitions.h"
__global__ void examples(Launch launch, FrequencyDampingArgs damping, Totals totals) {
    const Element element = team_element(&launch);
    kernel_frequency_damping(&element, &damping, nullptr);
    kernel_peak_mach(&element, &totals, nullptr);
}""")
    command = ["nvcc", "-std=c++17", "-ptx", "-I.", "-Ibuild/generated", "examples.cu"]
    assert subprocess.run(command, cwd=tree, check=False).returncode == 0
