"""forces.csv against exact flows and against the budgets of the scheme itself."""

import csv

import numpy as np
import pytest
from driver import Dsem, Run
from field_cases import CHANNEL, COMMON, DUCT, REFERENCE_PRESSURE, REYNOLDS, RING, WARP, WAVES, ring_pressure
from mesh_writer import box, write_gmsh


def first_row(run: Run) -> dict[str, float]:
    return {name: values[0] for name, values in run.table("forces").items()}


def test_poiseuille_flow(dsem: Dsem, backend: str) -> None:
    row = first_row(dsem.run(CHANNEL, overrides=["output.reference_pressure=0"], backend=backend))
    area = 1.5
    drag, lift = 3 / REYNOLDS * area, REFERENCE_PRESSURE * area
    for wall, height, sign in (("ymin", 0, -1), ("ymax", 2, 1)):
        force = np.array([drag, sign * lift, 0])
        moment = np.cross([1.5, height, 0.25], force)
        for i, axis in enumerate("xyz"):
            assert row[f"force_{axis}.{wall}"] == pytest.approx(force[i], abs=1e-11)
            assert row[f"moment_{axis}.{wall}"] == pytest.approx(moment[i], abs=1e-11)
        assert row[f"viscous_force_x.{wall}"] == pytest.approx(drag, abs=1e-11)
        assert row[f"pressure_force_y.{wall}"] == pytest.approx(sign * lift, abs=1e-11)
        # The walls carry off the work of the driving force.
        assert row[f"heat_flow.{wall}"] == pytest.approx(drag, abs=1e-10)
        assert row[f"mass_flow.{wall}"] == pytest.approx(0, abs=1e-13)


@pytest.mark.parametrize(("precision", "tolerance"), [("double", 1e-11), ("single", 1e-4)])
def test_couette_flow(dsem: Dsem, precision: str, tolerance: float) -> None:
    case = CHANNEL + "[boundary.ymax]\ntype = isothermal_wall\nw = 1\n"
    flow = ["initial.u=0", "initial.w=y/2", "initial.temperature=1", "output.moment_centre=1.5 1 0.25"]
    row = first_row(dsem.run(case, overrides=[*flow, f"scheme.precision={precision}"]))
    shear = 0.5 / REYNOLDS * 1.5
    for wall, sign in (("ymin", 1), ("ymax", -1)):
        assert row[f"force_z.{wall}"] == pytest.approx(sign * shear, abs=tolerance)
        assert row[f"force_y.{wall}"] == pytest.approx(0, abs=tolerance)
        assert row[f"moment_x.{wall}"] == pytest.approx(-shear, abs=tolerance)


def test_taylor_couette_torque(dsem: Dsem) -> None:
    row = first_row(dsem.run(RING))
    torque = 4 * np.pi * (4 / 3) / REYNOLDS * 0.5
    assert row["moment_z.xmin"] == pytest.approx(-torque, rel=1e-3)
    assert row["moment_z.xmax"] == pytest.approx(torque, rel=1e-3)
    assert row["heat_flow.xmin"] == 0


def test_pressure_force_on_half_a_cylinder(dsem: Dsem) -> None:
    half = ["mesh.upper=2 pi 0.5", "mesh.elements=2 5 1", "boundary.default.type=supersonic_outflow"]
    row = first_row(dsem.run(RING, overrides=half))
    assert row["pressure_force_y.xmax"] == pytest.approx(
        2 * (ring_pressure(2) - REFERENCE_PRESSURE), rel=1e-4
    )
    assert row["mass_flow.ymax"] == pytest.approx(0.5 * (4 * np.log(2) - 1.5) / 3, rel=1e-5)
    assert row["mass_flow.ymin"] == pytest.approx(-row["mass_flow.ymax"], rel=1e-6)


def total_over_two_steps(run: Run, quantity: str) -> float:
    """Of all boundaries, by Simpson's rule."""
    table = run.table("forces")
    rate = sum(values for name, values in table.items() if name.startswith(f"{quantity}."))
    return float(np.dot(rate, [1, 4, 1]) * table["time"][1] / 3)


BUDGET = ["time.steps=2", "time.dt=1e-5", "output.history_every=1"]


@pytest.mark.parametrize("setting", ["gas.reynolds=inf", "scheme.riemann=rusanov", "les.model=smagorinsky"])
def test_walls_take_what_the_flow_loses(dsem: Dsem, setting: str) -> None:
    """The flow starts far from its boundary conditions, so only the numerical fluxes close the budget."""
    wall = "slip_wall" if "inf" in setting else "isothermal_wall"
    case = f"""{WAVES}
        [gas]
        reynolds = 20
        mach = 0.5
        [scheme]
        order = 3
        [mesh]
        elements = 2 2 2
        map_x = x + 0.3*y*z
        [boundary.default]
        type = {wall}
        """.replace("        ", "")
    run = dsem.run(case, overrides=[*BUDGET, setting])
    pairs = [*((f"momentum_{axis}", f"force_{axis}") for axis in "xyz"), ("energy", "heat_flow")]
    for held, flow in pairs:
        lost = run.history[held][0] - run.history[held][2]
        assert total_over_two_steps(run, flow) == pytest.approx(lost, rel=1e-7, abs=1e-14)


def test_mass_flows_close_the_mass_budget(dsem: Dsem) -> None:
    unit_volume = DUCT.replace(WARP, "map_x = x + 0.3*y*z\n")
    run = dsem.run(unit_volume, overrides=BUDGET)
    lost = run.history["mass"][0] - run.history["mass"][2]
    assert total_over_two_steps(run, "mass_flow") == pytest.approx(lost, rel=1e-7)


def test_summary_has_the_last_and_the_mean_forces(dsem: Dsem) -> None:
    sampling = ["time.steps=20", "output.forces_every=1", "statistics.start=0", "statistics.every=1"]
    run = dsem.run(DUCT, overrides=sampling)
    drag, figures = run.table("forces")["force_x.ymin"], run.summary["forces"]["ymin"]
    assert figures["force_x"] == drag[-1]
    assert figures["mean_force_x"] == pytest.approx(drag[1:].mean(), rel=1e-12)
    assert 0 < figures["mean_force_x_error"] < np.ptp(drag)


def test_rows_and_names(dsem: Dsem) -> None:
    block = "[block.a]\nelements = 1 1 1\nlower = 0 0 0\nupper = 1 1 1\nymin = =1+1\n"
    case = f"{block}{WAVES}[gas]\nreynolds = 9\nmach = 0.5\n[boundary.default]\ntype = slip_wall\n"
    overrides = ["scheme.order=2", "time.steps=7", "output.forces_every=3"]
    run = dsem.run(case, overrides=overrides)
    with (run.folder / "forces.csv").open() as file:
        header = next(csv.reader(file))
    assert "force_x.=1+1" in header
    assert all(name[0].isalpha() for name in header)
    assert list(run.table("forces")["step"]) == [0, 3, 6, 7]
    assert not (dsem.run(case, overrides=[*overrides, "output.forces=no"]).folder / "forces.csv").exists()


def test_boundaries_of_one_name_keep_their_own_forces(dsem: Dsem) -> None:
    grid = box((1, 1, 1))
    grid.names |= {3: "wall", 4: "wall"}
    write_gmsh(dsem.folder / "mesh.msh", grid)
    case = f"{COMMON}[mesh]\nfile = mesh.msh\nperiodic = x z\n[boundary.wall]\ntype = adiabatic_wall\n"
    averaged = ["statistics.average=z", "statistics.every=1"]
    run = dsem.run(case, overrides=["scheme.order=2", "initial.u=y*y*(1 - y)", *averaged])
    labels = ["wall", "wall#2"]
    assert list(run.summary["forces"]) == list(run.summary["walls"]) == run.summary["boundaries"] == labels
    drags = [run.summary["forces"][label]["force_x"] for label in labels]
    assert drags == [run.table("forces")[f"force_x.{label}"][-1] for label in labels]
    assert drags[0] < drags[1]
