"""Field and surface files, read with the VTK library itself."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from driver import Dsem, Run
from field_cases import CHANNEL, DUCT, REFERENCE_PRESSURE, REYNOLDS, RING, WARPED, Array, ring_pressure, waves
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOHDF import vtkHDFReader

START = ["output.fields_every=1", "output.fields_precision=double"]


def read_parts(path: Path) -> list[Any]:
    reader = vtkHDFReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutputDataObject(0)
    if data.IsA("vtkUnstructuredGrid"):
        return [data]
    return [data.GetPartition(i) for i in range(data.GetNumberOfPartitions())]


def read_grid(path: Path) -> Any:
    (grid,) = read_parts(path)
    return grid


def arrays_of(grid: Any) -> dict[str, Array]:
    data = grid.GetPointData()
    return {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}


def nodes_of_cells(grid: Any) -> Array:
    return vtk_to_numpy(grid.GetPoints().GetData())[vtk_to_numpy(grid.GetCells().GetConnectivityArray())]


def locate(cell: Any, parametric: Array) -> tuple[Array, Array]:
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), list(parametric), position, weights)
    return np.array(position), np.array(weights)


def sample(grid: Any) -> tuple[Array, dict[str, Array]]:
    """Positions and values at random places inside every cell, by VTK's own shape functions."""
    random = np.random.default_rng(1)
    arrays = arrays_of(grid)
    positions, values = [], []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        nodes = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        for parametric in random.uniform(size=(6, 3)):
            position, weights = locate(cell, parametric)
            positions.append(position)
            values.append({name: weights @ array[nodes] for name, array in arrays.items()})
    return np.array(positions), {name: np.array([each[name] for each in values]) for name in arrays}


def first_file(run: Run, stem: str) -> Path:
    return min(run.folder.glob(f"{stem}-*.vtkhdf"))


def series(run: Run, stem: str = "fields") -> dict[str, float]:
    index = json.loads((run.folder / f"{stem}.vtkhdf.series").read_text())
    return {file["name"]: file["time"] for file in index["files"]}


def test_values_inside_curved_cells(dsem: Dsem, backend: str) -> None:
    names = list(waves(np.zeros((1, 3))))
    run = dsem.run(WARPED, overrides=[*START, f"output.fields={' '.join(names)}"], backend=backend)
    grid = read_grid(first_file(run, "fields"))
    assert [grid.GetCell(i).GetClassName() for i in range(12)] == ["vtkLagrangeHexahedron"] * 12
    points, values = sample(grid)
    assert sorted(values) == sorted(names)
    for name, exact in waves(points).items():
        assert values[name] == pytest.approx(exact, abs=5e-5), name


@pytest.mark.parametrize(("order", "asked", "nodes"), [(2, "", 7**3), (7, "", 8**3), (7, "4", 5**3)])
def test_cells_keep_the_geometry(dsem: Dsem, order: int, asked: str, nodes: int) -> None:
    overrides = [f"scheme.order={order}", *([f"output.fields_order={asked}"] if asked else [])]
    run = dsem.run(RING, overrides=overrides)
    grid = read_grid(first_file(run, "fields"))
    assert grid.GetCell(0).GetNumberOfPoints() == nodes
    assert arrays_of(grid)["density"].dtype == np.float32
    for index in range(grid.GetNumberOfCells()):
        position, _ = locate(grid.GetCell(index), np.full(3, 0.37))
        from_middle = abs(abs(np.hypot(*position[:2]) - 1.5) - 0.25)
        assert from_middle == pytest.approx(0.13 * 0.5, abs=1e-5 if asked else 1e-7)


def test_linear_cells_in_several_parts(dsem: Dsem) -> None:
    linear = ["scheme.order=1", "initial.u=0", "initial.temperature=1", "initial.rho=1 + x + 2*y + 4*z"]
    run = dsem.run(CHANNEL, overrides=[*START, *linear, "output.fields_parts=4"], ranks=3)
    parts = read_parts(first_file(run, "fields"))
    assert sum(part.GetNumberOfCells() for part in parts) == 6
    for part in parts:
        points, values = sample(part)
        assert values["density"] == pytest.approx(1 + points @ [1, 2, 4], abs=1e-12)


def test_eddy_viscosity_comes_with_a_model(dsem: Dsem) -> None:
    assert "eddy_viscosity" not in arrays_of(read_grid(first_file(dsem.run(CHANNEL), "fields")))
    run = dsem.run(CHANNEL, overrides=[*START, "les.model=smagorinsky", "les.smagorinsky_constant=0.2"])
    points, values = sample(read_grid(first_file(run, "fields")))
    length = 0.2 * 0.5 ** (1 / 3) / 5
    assert values["eddy_viscosity"] == pytest.approx(length**2 * 3 * abs(points[:, 1] - 1), abs=1e-12)


def test_loads_on_curved_walls(dsem: Dsem, backend: str) -> None:
    run = dsem.run(RING, overrides=START, backend=backend)
    grid = read_grid(first_file(run, "surfaces"))
    points, values = sample(grid)
    names = np.array(run.summary["boundaries"])[vtk_to_numpy(grid.GetCellData().GetArray("boundary"))]
    assert sorted(names) == ["xmax"] * 10 + ["xmin"] * 10
    radius = np.where(np.repeat(names, 6) == "xmin", 1.0, 2.0)
    assert np.hypot(*points.T[:2]) == pytest.approx(radius, abs=1e-7)
    assert values["cp"] == pytest.approx(2 * (ring_pressure(radius) - REFERENCE_PRESSURE), abs=1e-4)
    friction = 2 * (8 / 3) / radius**2 / REYNOLDS
    along = np.cross([0, 0, 1], points) / radius[:, None] * np.sign(radius - 1.5)[:, None]
    assert values["cf"] == pytest.approx(friction[:, None] * along, abs=1e-4)
    assert values["cf_magnitude"] == pytest.approx(friction, abs=1e-4)


def test_walls_on_all_six_sides_face_the_flow(dsem: Dsem) -> None:
    at_rest = [f"initial.{name}=0" for name in "uvw"]
    run = dsem.run(WARPED, overrides=[*START, *at_rest, "boundary.default.type=slip_wall"])
    grid = read_grid(first_file(run, "surfaces"))
    assert grid.GetNumberOfCells() == 32
    for index in range(32):
        corners = vtk_to_numpy(grid.GetCell(index).GetPoints().GetData())[:4]
        assert np.cross(corners[1] - corners[0], corners[3] - corners[0]) @ (0.5 - corners[0]) > 0
    points, values = sample(grid)
    for name in ("pressure", "temperature"):
        assert values[name] == pytest.approx(waves(points)[name], abs=1e-6)


def test_heat_flux_of_a_channel(dsem: Dsem) -> None:
    _, values = sample(read_grid(first_file(dsem.run(CHANNEL, overrides=START), "surfaces")))
    assert values["heat_flux"] == pytest.approx(3 / REYNOLDS, abs=1e-10)


def test_means_are_those_of_the_snapshots(dsem: Dsem) -> None:
    averaging = ["output.mean_fields=yes", "statistics.start=2e-3", "statistics.every=1"]
    run = dsem.run(DUCT, overrides=[*START, *averaging, "time.steps=6", "time.dt=1e-3"])

    def snapshots(stem: str, name: str) -> Array:
        return np.array(
            [arrays_of(read_grid(run.folder / file))[name] for file in list(series(run, stem))[3:]]
        )

    for stem, names in (("fields", ["density", "pressure"]), ("surfaces", ["cp", "cf", "heat_flux"])):
        grid = read_grid(run.folder / f"mean-{stem}.vtkhdf")
        assert grid.GetFieldData().GetArray("averaging_time").GetValue(0) == pytest.approx(4e-3)
        for name in names:
            assert arrays_of(grid)[name] == pytest.approx(snapshots(stem, name).mean(axis=0), abs=1e-11)


def test_reynolds_stresses_of_an_accelerated_flow(dsem: Dsem) -> None:
    uniform = ["mesh.periodic=x y z", "initial.u=0", "initial.temperature=1", "scheme.order=2"]
    pushed = ["source.momentum_x=1", "source.momentum_y=2", "source.momentum_z=3", "time.dt=0.01"]
    averaging = ["output.mean_fields=yes", "statistics.every=1", "statistics.average=none", "time.steps=5"]
    case = CHANNEL.replace("[boundary.default]\ntype = isothermal_wall\n", "")
    run = dsem.run(case, overrides=[*uniform, *pushed, *averaging])
    _, values = sample(read_grid(run.folder / "mean-fields.vtkhdf"))
    times = 0.01 * np.arange(1, 6)
    assert np.allclose(values["velocity"], times.mean() * np.array([1, 2, 3]), rtol=1e-6, atol=0)
    assert np.allclose(
        values["reynolds_stress"], times.var() * np.array([1, 4, 9, 2, 6, 3]), rtol=1e-6, atol=0
    )


def test_ranks_and_restarts_change_no_output(dsem: Dsem, backend: str) -> None:
    case = DUCT + "[probe.line]\nfrom = 0.2 0.2 0.2\nto = 0.8 0.8 0.8\npoints = 7\n"
    output = ["output.fields_every=2", "output.history_every=1", "output.fields_precision=double"]
    overrides = [*output, "output.mean_fields=yes", "statistics.start=0", "statistics.every=1"]
    whole = dsem.run(case, overrides=[*overrides, "time.steps=4"], backend=backend)
    dsem.run(case, overrides=[*overrides, "time.steps=2"], backend=backend, ranks=3, output="cut")
    cut = dsem.run(
        case, "--restart", overrides=[*overrides, "time.steps=4"], backend=backend, ranks=2, output="cut"
    )
    assert cut.summary["forces"] == whole.summary["forces"]
    for name in ("forces.csv", "probes.csv", "fields.vtkhdf.series", "surfaces.vtkhdf.series"):
        assert (cut.folder / name).read_text() == (whole.folder / name).read_text()
    assert len(cut.table("forces")["step"]) == 5
    files = sorted(whole.folder.glob("*.vtkhdf"))
    assert len(files) == 8
    for path in files:
        grid, other = read_grid(path), read_grid(cut.folder / path.name)
        assert np.array_equal(nodes_of_cells(grid), nodes_of_cells(other))
        for name, values in arrays_of(grid).items():
            assert np.array_equal(values, arrays_of(other)[name]), (path.name, name)


def test_the_series_follows_a_rewind_and_a_change_of_order(dsem: Dsem) -> None:
    overrides = ["output.fields_interval=2e-4", "output.checkpoint_every=3"]
    run = dsem.run(CHANNEL, overrides=[*overrides, "time.steps=7"], output="out")
    assert list(series(run).values()) == pytest.approx([0, 2e-4, 4e-4, 6e-4, 7e-4])
    first_file(run, "fields").unlink()
    again = [*overrides, "time.steps=5", "time.dt=2e-4", "scheme.order=3"]
    run = dsem.run(CHANNEL, "--restart", run.checkpoints[0], overrides=again, output="out")
    assert list(series(run).values()) == pytest.approx([2e-4, 5e-4, 7e-4])
    assert list(series(run)) == sorted(path.name for path in run.folder.glob("fields-*.vtkhdf"))
    for name, time in series(run).items():
        assert read_grid(run.folder / name).GetFieldData().GetArray("TimeValue").GetValue(0) == time


def test_switches(dsem: Dsem) -> None:
    def stems(*arguments: str, overrides: list[str], output: str | None = None) -> list[str]:
        run = dsem.run(CHANNEL, *arguments, overrides=overrides, output=output)
        return sorted(path.name.split("-")[0] for path in run.folder.glob("*.vtkhdf"))

    assert stems(overrides=["output.fields=none"]) == ["surfaces"]
    assert stems(overrides=["output.surfaces=no"]) == ["fields"]
    assert stems(overrides=["output.fields_at_end=no"], output="later") == []
    assert stems("--restart", overrides=["output.fields_at_end=yes"], output="later") == [
        "fields",
        "surfaces",
    ]
    assert (
        "nearest is `vorticity`" in dsem.run(CHANNEL, overrides=["output.fields=vorticty"], expect=2).stderr
    )


def test_a_huge_volume_is_not_written_unasked(dsem: Dsem) -> None:
    huge = ["mesh.elements=4 140 4", "scheme.order=1", "output.fields_order=20", "time.dt=1e-6"]
    run = dsem.run(CHANNEL, overrides=huge)
    assert [path.name.split("-")[0] for path in run.folder.glob("*.vtkhdf")] == ["surfaces"]
    assert "output.fields_at_end=yes" in run.stdout
