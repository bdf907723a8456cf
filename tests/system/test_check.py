"""What `dsem check` foretells is what a run then finds."""

import json
import math
import os
import subprocess
import sys
from typing import Any

import pytest
from driver import PROGRAM, ROOT, Dsem, mpi_environment
from run_support import CHANNEL

CUBE = """
[mesh]
elements = 8 8 8
lower = 0 0 0
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = 1600
mach = 0.1
[scheme]
order = 3
[initial]
type = taylor_green
[time]
steps = 0
"""


def check(dsem: Dsem, case: str, *arguments: object, **options: Any) -> Any:
    return json.loads(dsem("check", dsem.write(case), "--json", *arguments, **options).stdout)


def test_size_and_step_are_those_of_the_run(dsem: Dsem) -> None:
    report = check(dsem, CHANNEL)
    assert [path.name for path in dsem.folder.iterdir()] == ["case.ini"]
    run = dsem.run(CHANNEL)
    assert (report["points"], report["steps"]) == (run.summary["points"], 20)
    assert report["dt"] == run.history["dt"][1]
    text = dsem("check", "case.ini").stdout
    assert all(word in text for word in ("512 points", "time step", "memory", "walls"))


def test_the_forecast_of_a_cube_in_eight_parts(dsem: Dsem) -> None:
    part = check(dsem, CUBE, "--ranks", 8, ranks=3)["partition"]
    assert (part["least_elements"], part["most_elements"], part["balance"]) == (64, 64, 1)
    assert (part["most_halo_faces"], part["most_peers"], part["most_border_elements"]) == (96, 3, 56)
    assert part["halo_bytes_per_stage"] == 96 * 16 * (5 + 4) * 8
    assert "512 elements" in dsem("check", "case.ini", "--ranks", 513, expect=2).stderr


def test_the_forecast_of_memory_holds(dsem: Dsem) -> None:
    foretold = check(dsem, CUBE, "--ranks", 2)["partition"]["device_bytes"]
    assert 0.9 * foretold < dsem.run(CUBE, ranks=2).summary["device_bytes"] < 1.02 * foretold


def test_wall_resolution(dsem: Dsem) -> None:
    walls = check(dsem, CHANNEL, "--set", "statistics.reference_re_tau=50")["walls"]
    height = 1 - math.tanh(0.5) / math.tanh(1)
    assert walls["first_point_plus"] == pytest.approx(50 * height * (1 - math.cos(math.pi / 8)) / 2)
    assert (walls["streamwise_plus"], walls["spanwise_plus"]) == pytest.approx((25, 25))
    assert walls["points_below_10_plus"] == 2


def test_a_grid_too_large_to_hold_is_checked_but_not_run(dsem: Dsem) -> None:
    huge = ["mesh.elements=80 75 80", "scheme.order=20"]
    report = check(dsem, CHANNEL, "--set", huge[0], "--set", huge[1], "--ranks", 512)
    assert report["points"] == 480000 * 21**3 > 2**32
    assert 0 < report["dt_elements"] < 480000
    if os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") > 100 * report["partition"]["device_bytes"]:
        pytest.skip("this machine could hold the grid")
    gentle_start = ["mesh.elements=80 20 80", "scheme.start_orders=1", "scheme.start_until=1"]
    run = dsem.run(CHANNEL, overrides=[huge[1], *gentle_start], expect=4)
    assert "dsem check --ranks" in run.stderr
    assert run.summary["status"] == "failed"
    assert run.summary["steps"] == 0


def test_the_scaling_model_hides_the_exchange_behind_slow_kernels(dsem: Dsem) -> None:
    command = [sys.executable, ROOT / "tools/scaling_model.py", dsem.write(CUBE), "--program", PROGRAM]
    command += ["--ranks", "8", "--ns-per-point-stage", "1000"]
    environment = {**os.environ, **mpi_environment()}
    lines = subprocess.check_output(command, text=True, env=environment).splitlines()
    assert "A model" in lines[0]
    milliseconds_of_computing = 5 * 4096 * 1e-3
    assert 1 < float(lines[-1].split("|")[6]) / milliseconds_of_computing < 1.02
