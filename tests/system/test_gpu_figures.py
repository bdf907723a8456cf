"""The hot CUDA kernels keep their figures. All are counts, and none is a timing."""

import json
import subprocess
import sys

import driver
import pytest
from driver import BUILD, ROOT
from gpu_support import needs_emulator

pytestmark = needs_emulator


@pytest.fixture(scope="module")
def figures():
    command = [sys.executable, ROOT / "tools" / "gpu_figures.py", "--build", BUILD, "--json"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if "has neither" in result.stderr:
        pytest.skip(result.stderr)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture
def compiled(figures):
    if not any((BUILD / "kernels" / "cuda").rglob("*.ptxas")):
        pytest.skip("this build has no CUDA kernels")
    rows = [
        row for row in figures["compiled"] if row["architecture"] in ("sm_80", "sm_90") and row["order"] <= 8
    ]
    assert {row["kernel"] for row in rows} == {"volume", "update", "filter"}
    return rows


@pytest.fixture
def traffic(figures):
    if not figures["traffic"]:
        pytest.skip("counting needs GCC on x86-64, without sanitizers")
    assert [row["order"] for row in figures["traffic"]] == [3, 4, 5, 6, 7, 8]
    return figures["traffic"]


def test_no_hot_kernel_spills(compiled):
    assert [row for row in compiled if row["spilled_bytes"] or row["stack_bytes"]] == []


@pytest.mark.usefixtures("traffic")
def test_16_warps_are_resident(compiled):
    assert min(row["resident_warps"] for row in compiled if row["resident_warps"] is not None) >= 16


def test_traffic_is_near_the_least_that_the_two_passes_need(traffic):
    for row in traffic:
        # State and register, less a load of the first stage and a store of the last; then both kinds of face.
        least = 8 * (35 - 2 + 2 * 6 * (5 + 4) / (row["order"] + 1))
        assert least < row["bytes_moved"] < min(600, 1.08 * least)
        assert min(row["sector_use"], row["coalescing"]) >= 0.9
        assert 1 <= row["bank_passes"] < 1.3
        assert row["memory_bytes"] < 40e9 / 100e6


@pytest.mark.usefixtures("traffic")
@pytest.mark.usefixtures("traffic")
@pytest.mark.parametrize("only", ["order 5", "order 6", "order 7", "order 8"])
def test_the_counted_kernels_are_right(dsem, monkeypatch, only):
    """dsem-emulated runs these orders with the general kernels."""
    monkeypatch.setattr(driver, "PROGRAM", BUILD / "tests" / "dsem-counted")
    assert "agree in all" in dsem("verify", "--only", only).stdout
