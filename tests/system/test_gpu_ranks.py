"""Devices and transports of runs on several emulated GPUs."""

import os
import re
import subprocess

import driver
import pytest
from gpu_support import CHANNEL, difference, emulate, needs_emulator

pytestmark = needs_emulator

SMALL = ["time.steps=40", "mesh.elements=1 4 2", "scheme.order=2"]
NAMES = {"nccl": "NCCL", "mpi-device": "CUDA-aware MPI", "mpi-host": "pinned host memory"}


def skip_without_nccl(result):
    if "This build has no NCCL" in result.stdout + result.stderr:
        pytest.skip("this build has no NCCL")


def run_two_unlike_ranks(dsem, variables, *arguments):
    """`variables` holds each rank's own NAME=VALUE words."""
    first, second = (["-n", "1", "env", *own, driver.EMULATED_PROGRAM, *arguments] for own in variables)
    return subprocess.run(
        ["mpirun", *first, ":", *second],
        env={**os.environ, **driver.mpi_environment()},
        cwd=dsem.folder,
        capture_output=True,
        text=True,
        timeout=driver.TIMEOUT_SECONDS,
        check=False,
    )


@pytest.fixture(scope="module")
def alone(module_dsem):
    return emulate(module_dsem, overrides=SMALL)[0]


def test_200_steps_match_the_cpu(dsem):
    long = [*SMALL, "time.steps=200"]
    assert difference(emulate(dsem, overrides=long)[0], dsem.run(CHANNEL, overrides=long)) < 1e-12


@pytest.mark.parametrize("ranks", [2, 3, 4])
@pytest.mark.parametrize("transport", NAMES)
def test_each_transport_gives_the_bits_of_one_rank(dsem, alone, transport, ranks):
    order = ("forward", "reverse", "shuffled")[ranks - 2]
    run, counters = emulate(
        dsem, "--transport", transport, overrides=SMALL, ranks=ranks, settings={"order": order}, expect=None
    )
    skip_without_nccl(run)
    assert run.returncode == 0, run.stderr
    assert difference(run, alone) == 0
    assert NAMES[transport] in run.stdout
    assert (counters["nccl_messages"] > 0) == (counters["graph_launches"] > 0) == (transport == "nccl")
    assert (counters["device_mpi_messages"] > 0) == (transport == "mpi-device")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({}, "NCCL (the default)"),
        ({"devices": 1}, "CUDA-aware MPI (NCCL needs a GPU for each rank"),
        ({"fault": "nccl_init"}, "CUDA-aware MPI (NCCL failed in ncclCommInitRank"),
        ({"devices": 1, "cuda_aware_mpi": 0}, "This MPI is not CUDA-aware"),
    ],
)
def test_the_best_transport_that_works_is_chosen(dsem, settings, said):
    run, _ = emulate(dsem, ranks=2, settings=settings)
    skip_without_nccl(run)
    assert said in run.stdout


@pytest.mark.parametrize("transport", ["nccl", "mpi-device"])
def test_a_transport_that_cannot_work_is_refused(dsem, transport):
    settings = {"devices": 2, "cuda_aware_mpi": 0}
    run, _ = emulate(dsem, "--transport", transport, ranks=3, settings=settings, expect=4)
    assert f"{NAMES[transport]} cannot be used" in run.stderr


@pytest.mark.parametrize(
    ("visible", "said"),
    [
        (("3", "5"), r"device 0 of 1\),.*Transport: NCCL"),
        (("2,3", "2,3"), r"device 0 of 2\),.*Transport: NCCL"),
        (("1", "0,1"), "shared by 2 ranks.*Skipped: NCCL"),
        (("0", ""), "CUDA_VISIBLE_DEVICES is ''"),
    ],
)
def test_each_rank_may_see_its_own_devices(dsem, visible, said):
    variables = [[f"CUDA_VISIBLE_DEVICES={each}"] for each in visible]
    result = run_two_unlike_ranks(dsem, variables, "verify", "--only", "order 2")
    skip_without_nccl(result)
    assert re.search(said, result.stdout + result.stderr, re.DOTALL)
    assert result.returncode == (0 if all(visible) else 4)


@pytest.mark.parametrize("delay", [20, 70])
def test_a_network_failure_ends_the_run_and_hangs_no_rank(dsem, delay):
    """The first strikes a step that is queued call by call, and the second a replayed one."""
    settings = {"fault": "nccl_async", "fault_delay": delay}
    run, _ = emulate(dsem, "--transport", "nccl", ranks=2, settings=settings, expect=4)
    skip_without_nccl(run)
    assert "NCCL failed in an exchange" in run.stderr
    assert "--restart" in run.stderr


@pytest.mark.parametrize("delay", [6, 7, 8])
def test_a_failure_that_one_rank_sees_between_steps_hangs_no_rank(dsem, delay):
    """These strike the exchanges and sums of the history's first row."""
    fault = ["DSEM_EMULATOR_FAULT=nccl_async", f"DSEM_EMULATOR_FAULT_DELAY={delay}"]
    arguments = ["run", dsem.write(CHANNEL), "-o", "out", "--backend", "cuda", "--transport", "nccl"]
    result = run_two_unlike_ranks(dsem, [[], fault], *arguments)
    skip_without_nccl(result)
    assert result.returncode == 4
    assert "NCCL failed in an exchange" in result.stderr
