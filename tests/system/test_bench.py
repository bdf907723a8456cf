"""`dsem bench` reports what was asked for. Nothing here judges a time."""

import json
from itertools import product

import driver
from gpu_support import needs_emulator

QUICK = ["bench", "--seconds", "0", "--order", "2", "--elements", "2"]


def test_every_combination_is_reported(dsem):
    """Memory is taken for whole vectors of elements, and 64 elements fill those of every processor."""
    lists = ["--elements", "4", "--precision", "double,single", "--mesh", "box,affine,curved"]
    report = json.loads(dsem(*QUICK[:-2], *lists, "--json", backend="cpu").stdout)
    rows = {(row["precision"], row["mesh"]): row for row in report["runs"]}
    assert set(rows) == set(product(["double", "single"], ["box", "affine", "curved"]))
    assert report["points"] == 4**3 * 3**3
    assert report["ns_per_point_stage"] == rows["double", "box"]["ns_per_point_stage"]
    assert rows["double", "curved"]["bytes_per_point"] > rows["double", "affine"]["bytes_per_point"]
    assert rows["single", "box"]["bytes_per_point"] < rows["double", "box"]["bytes_per_point"]


def test_weak_scaling_grows_the_mesh_with_the_ranks(dsem):
    report = json.loads(dsem(*QUICK, "--scaling", "weak", "--json", ranks=3, backend="cpu").stdout)
    assert [(row["ranks"], row["elements"]) for row in report["runs"]] == [(1, 8), (2, 16), (3, 24)]
    assert report["runs"][0]["parallel_efficiency"] == 1


def test_a_bad_list_is_refused(dsem):
    assert "curved" in dsem("bench", "--mesh", "box,curve", expect=2).stderr
    assert "--order" in dsem("bench", "--order", "3,21", expect=2).stderr


def test_memory_is_within_its_budget(dsem):
    report = json.loads(dsem("bench", "--seconds", "0", "--elements", "4", "--json", backend="cpu").stdout)
    assert report["bytes_per_point"] < 150


def test_a_row_tells_what_the_overrides_made_of_it(dsem):
    changes = ["--set=scheme.order=3", "--set=scheme.precision=single", "--set=mesh.elements=1 1 2"]
    report = json.loads(dsem(*QUICK, *changes, "--json", backend="cpu").stdout)
    assert (report["order"], report["precision"], report["elements"]) == (3, "single", 2)
    bent = ["--set=mesh.map_x=x + 0.1*sin(y + 1)*sin(z + 1)"]
    assert json.loads(dsem(*QUICK, *bent, "--json", backend="cpu").stdout)["mesh"] == "curved"


@needs_emulator
def test_a_gpu_stands_beside_the_cpu(dsem, monkeypatch):
    monkeypatch.setattr(driver, "PROGRAM", driver.EMULATED_PROGRAM)
    report = json.loads(dsem(*QUICK, "--json", environment={"DSEM_EMULATOR_MEMORY": "4e6"}).stdout)
    assert [row["backend"] for row in report["runs"]] == ["cuda", "cpu"]
    assert all(row["ns_per_point_stage_mean"] >= row["ns_per_point_stage_best"] for row in report["runs"])
