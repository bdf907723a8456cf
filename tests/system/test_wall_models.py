"""Wall-stress boundaries, against their laws worked out here by other means."""

import json

import numpy as np
import pytest
from flows import GAMMA, positions, primitives
from gpu_support import difference
from mesh_writer import box, scramble, write_gmsh

REYNOLDS = 1e5
SLOW = 1e-4  # a Mach number at which the wall layer's density is uniform
ROUGHNESS = 1e-3
PLATE = f"""
[mesh]
elements = 1 4 1
periodic = x z
[gas]
reynolds = {REYNOLDS}
mach = {SLOW}
[scheme]
order = 3
[boundary.ymin]
type = isothermal_wall
wall_model = smooth
[boundary.ymax]
type = symmetry
[initial]
u = 1
[time]
steps = 0
[output]
history_every = 1
fields_at_end = no
"""
ROUGH = ["gas.reynolds=inf", "boundary.ymin.wall_model=rough", f"boundary.ymin.roughness={ROUGHNESS}"]

# Curved and sheared, so that normals cross elements, ranks and the period.
WAVY = """
[mesh]
elements = 3 4 2
upper = 4 2 2
periodic = x z
map_x = x + 0.4*y
map_y = y + 0.1*sin(pi*x/2)*(1 + 0.3*cos(pi*z))
[gas]
reynolds = 20000
mach = 0.4
viscosity = sutherland
[scheme]
order = 3
[boundary.ymin]
type = isothermal_wall
temperature = 1.1
u = 0.2*sin(20*t)
wall_model = smooth
matching_height = 0.9 + 0.2*sin(pi*z)
wall_filter_time = 0.1
[boundary.ymax]
type = adiabatic_wall
wall_model = rough
roughness = 1e-3*(2 + sin(pi*z))
wall_filter_time = 0.05
[initial]
u = 1 + 0.2*sin(pi*z)*y
w = 0.2*cos(3*y)
noise = 0.02
[forcing]
type = mass_flux
[les]
model = smagorinsky
damping = van_driest
[filter]
type = modal
every = 3
[time]
steps = 8
[output]
history_every = 1
fields_at_end = no
"""


def friction_velocity(speed, height, kappa=0.41, intercept=5.2):
    """Reichardt's law, by bisection."""
    low, high = 0.0, 10.0
    for _ in range(70):
        middle = (low + high) / 2
        plus = middle * height * REYNOLDS
        buffer = 1 - np.exp(-plus / 11) - plus / 11 * np.exp(-plus / 3)
        law = np.log(1 + kappa * plus) / kappa + (intercept - np.log(kappa) / kappa) * buffer
        low, high = (middle, high) if middle * law < speed else (low, middle)
    return low


def rough_stress(speed, height):
    return (0.41 * speed / np.log(height / ROUGHNESS)) ** 2


@pytest.mark.parametrize(
    ("overrides", "stress"),
    [
        ([], friction_velocity(1.25, 0.25) ** 2),
        (["boundary.ymin.matching_height=0.6"], friction_velocity(1.6, 0.6) ** 2),
        (["boundary.ymin.wall_model=duct"], friction_velocity(1.25, 0.25, 1 / 2.8, 4.35) ** 2),
        (
            ["boundary.ymin.von_karman=0.384", "boundary.ymin.log_intercept=4.27"],
            friction_velocity(1.25, 0.25, 0.384, 4.27) ** 2,
        ),
        (["boundary.ymin.u=0.5", "boundary.ymin.type=adiabatic_wall"], friction_velocity(0.75, 0.25) ** 2),
        (["mesh.elements=1 1 1"], friction_velocity(1.5, 0.5) ** 2),
        (ROUGH, rough_stress(1.25, 0.25)),
        ([*ROUGH[1:], "boundary.ymin.roughness=1e-9"], friction_velocity(1.25, 0.25) ** 2),
    ],
)
def test_the_stress_is_that_of_the_law(dsem, overrides, stress):
    run = dsem.run(PLATE, overrides=["initial.u=1 + y", *overrides])
    assert run.table("forces")["viscous_force_x.ymin"][0] == pytest.approx(stress, rel=1e-7)
    if "gas.reynolds=inf" not in overrides:
        assert run.history["wall_shear"][0] == pytest.approx(stress, rel=1e-7)
    assert "warning" not in run.stdout


def test_a_gas_at_rest_stays_at_rest(dsem):
    for overrides in ([], ROUGH):
        run = dsem.run(PLATE, overrides=[*overrides, "initial.u=0", "gas.mach=0.5", "time.steps=5"])
        assert abs(primitives(run)[1:4]).max() < 1e-13


def test_laminar_couette_flow_comes_out(dsem):
    overrides = ["gas.reynolds=0.5", "gas.mach=0.1", "mesh.upper=20 1 20", "mesh.elements=1 2 1"]
    overrides += ["scheme.order=2", "time.steps=100000", "time.end=1.5", "output.history_every=0"]
    overrides += ["boundary.ymin.u=-0.01", "boundary.ymax.type=isothermal_wall", "initial.u=0"]
    overrides += ["boundary.ymax.u=0.01", "boundary.ymax.temperature=1.001"]
    rho, u, _, _, pressure = primitives(dsem.run(PLATE, overrides=overrides))
    y = positions(dsem, PLATE, overrides)[1]
    assert abs(u / 0.01 - (2 * y - 1)).max() < 1e-3
    assert abs((GAMMA * 0.1**2 * pressure / rho - 1) / 0.001 - y).max() < 2e-3


@pytest.mark.parametrize("height", [None, 0.1, 0.6])
def test_the_torque_on_a_cylinder(dsem, height):
    overrides = [*ROUGH, "mesh.elements=10 4 1", "mesh.lower=0 1 0", "mesh.upper=2*pi 2 1", "mesh.periodic=z"]
    overrides += ["mesh.map_x=y*sin(x)", "mesh.map_y=y*cos(x)", "scheme.order=5", "mesh.geometry_order=5"]
    overrides += ["initial.u=-y", "initial.v=x"] + [f"boundary.ymin.matching_height={height}"] * bool(height)
    torque = dsem.run(PLATE, overrides=overrides, ranks=3).table("forces")["moment_z.ymin"][0]
    height = height or 0.25
    assert torque == pytest.approx(2 * np.pi * rough_stress(1 + height, height), rel=1e-5)


def test_a_given_height_in_a_jumbled_mesh(dsem):
    """Elements in all orientations. The sides lean, so some normals leave the mesh through them."""
    grid = box((4, 4, 4))
    inner = ((grid.points > 0) & (grid.points < 1)).all(axis=1)
    grid.points[inner] += np.random.default_rng(1).uniform(-0.06, 0.06, (inner.sum(), 3))
    stresses = []
    for lean in (0, 0.3):
        grid.points[:, 0] += lean * grid.points[:, 1]
        path = write_gmsh(dsem.folder / "jumbled.msh", scramble(grid, 2))
        overrides = [*ROUGH, f"mesh.file={path}", "mesh.periodic=none", "mesh.align=no", "initial.u=1 + y"]
        overrides += ["boundary.default.type=supersonic_outflow", "boundary.ymin.matching_height=0.55"]
        stresses.append(
            dsem.run(PLATE, overrides=overrides, ranks=2).table("forces")["viscous_force_x.ymin"][0]
        )
    assert stresses[0] == pytest.approx(rough_stress(1.55, 0.55), rel=1e-7)
    assert stresses[1] == pytest.approx(stresses[0], rel=2e-3)


def test_a_normal_crosses_the_period(dsem):
    overrides = [*ROUGH, "mesh.elements=6 4 1", "mesh.map_x=x + 2*y", "scheme.order=7"]
    overrides += ["boundary.ymin.matching_height=0.7", "initial.u=2 + sin(2*pi*(x - 2*y))"]
    overrides += ["boundary.ymin.u=sin(2*pi*(x - 1.4))"]
    force = dsem.run(PLATE, overrides=overrides).table("forces")["viscous_force_x.ymin"][0]
    assert force == pytest.approx(rough_stress(2, 0.7), rel=1e-7)


def test_the_time_filter_lags_behind_a_ramp(dsem):
    """A force speeds up the gas at the matching point, which no friction reaches."""
    overrides = [
        *ROUGH,
        "gas.mach=0.01",
        "boundary.ymin.type=adiabatic_wall",
        "time.dt=2e-4",
        "time.steps=40",
    ]
    overrides += ["forcing.type=constant", "forcing.force=50", "boundary.ymin.matching_height=0.6"]
    run = dsem.run(PLATE, overrides=[*overrides, "boundary.ymin.wall_filter_time=3e-3"])
    steps = np.arange(41)
    speed = 1 + 50 * (2e-4 * steps - 3e-3 * (1 - (3e-3 / 3.2e-3) ** steps))
    assert run.table("forces")["viscous_force_x.ymin"] == pytest.approx(rough_stress(speed, 0.6), rel=1e-4)


@pytest.mark.parametrize("wall", ["adiabatic_wall", "isothermal_wall"])
def test_the_flow_loses_just_what_the_wall_takes(dsem, wall):
    overrides = [
        "gas.mach=0.5",
        "time.steps=20",
        "initial.noise=0.05",
        "initial.w=0.5",
        "mesh.elements=2 3 2",
    ]
    overrides += [f"boundary.ymin.type={wall}", "boundary.ymin.w=-0.3", "les.model=smagorinsky"]
    run = dsem.run(PLATE, overrides=[*overrides, "mesh.map_x=x + 0.05*sin(2*pi*z + 3*y)"])
    history, loads = run.history, run.table("forces")
    dt = np.diff(history["time"])
    assert np.ptp(history["mass"]) < 1e-14
    for axis in "xz":
        assert abs(np.diff(history[f"momentum_{axis}"]) + dt * loads[f"force_{axis}.ymin"][:-1]).max() < 1e-14
    taken = loads["heat_flow.ymin"] - 0.3 * loads["force_z.ymin"]
    assert abs(np.diff(history["energy"]) + dt * taken[:-1]).max() < 1e-13
    assert history["wall_shear"][1:] == pytest.approx(loads["force_x.ymin"][:-1], rel=1e-11)
    assert (loads["heat_flow.ymin"] != 0).all() == (wall == "isothermal_wall")


def test_the_forcing_balances_the_modelled_drag(dsem):
    overrides = [*ROUGH, "gas.mach=0.5", "forcing.type=mass_flux", "time.steps=60"]
    run = dsem.run(PLATE, overrides=overrides)
    assert abs(run.history["momentum_x"] - 1).max() < 1e-6
    assert run.history["force"][-1] == pytest.approx(run.table("forces")["force_x.ymin"][-1], rel=1e-3)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_ranks_and_restarts_change_no_bit(dsem, precision):
    overrides = [f"scheme.precision={precision}"]
    whole = dsem.run(WAVY, overrides=overrides)
    dsem.run(WAVY, overrides=[*overrides, "time.steps=4"], output="broken", ranks=2)
    resumed = dsem.run(WAVY, "--restart", overrides=overrides, output="broken", ranks=4)
    for name in ("state", "wall_model/filtered"):
        assert np.array_equal(resumed.dataset(name), whole.dataset(name))
    assert (resumed.folder / "forces.csv").read_text() == (whole.folder / "forces.csv").read_text()


def test_the_filter_survives_a_change_of_order(dsem):
    overrides = [*ROUGH, "gas.mach=0.1", "boundary.ymin.wall_filter_time=1e9", "initial.u=1 + 0.3*x*(1 - x)"]
    overrides += ["forcing.type=constant", "forcing.force=10", "time.steps=1000", "time.end=0.1"]
    run = dsem.run(
        PLATE, overrides=[*overrides, "scheme.order=6", "scheme.start_orders=4", "scheme.start_until=0.05"]
    )
    force = run.table("forces")["viscous_force_x.ymin"]
    assert run.history["momentum_x"][-1] > 2
    assert force[-1] == pytest.approx(force[0], rel=1e-4)


@pytest.mark.parametrize(("ranks", "precision", "tolerance"), [(1, "single", 2e-5), (3, "double", 1e-12)])
def test_the_gpu_back_end_agrees(dsem, ranks, precision, tolerance):
    overrides = [f"scheme.precision={precision}", "time.steps=4"]
    reference = dsem.run(WAVY, overrides=overrides)
    options = {"backend": "emulator", "ranks": ranks, "output": "gpu"}
    dsem.run(WAVY, overrides=[*overrides, "time.steps=1"], **options)
    run = dsem.run(WAVY, "--restart", overrides=overrides, **options)
    assert difference(run, reference) < tolerance
    for name in ("viscous_force_x.ymax", "heat_flow.ymin"):
        assert run.table("forces")[name] == pytest.approx(
            reference.table("forces")[name], rel=100 * tolerance
        )


def test_check_gives_the_matching_heights_and_the_friction(dsem):
    case = dsem.write(PLATE + "[forcing]\ntype = mass_flux\n")
    walls = json.loads(dsem("check", case, "--json", "--set", "boundary.ymin.matching_height=0.3").stdout)[
        "walls"
    ]
    assert [walls["lowest_matching_height"], walls["highest_matching_height"]] == pytest.approx([0.3, 0.3])
    # Lee and Moser (2015) find Re_tau = 5186 at a bulk Reynolds number of 125000.
    estimate = json.loads(dsem("check", case, "--json", "--set", "gas.reynolds=125000").stdout)["walls"]
    assert estimate["re_tau"] == pytest.approx(5186, rel=0.02)
    assert "below the log layer" in dsem("check", case, "--set", "boundary.ymin.matching_height=1e-3").stdout


@pytest.mark.parametrize(
    ("overrides", "words", "ranks"),
    [
        (["boundary.ymin.matching_height=1.2"], "the mesh ends about 1 from the wall", 3),
        (["boundary.ymin.matching_height=x - 0.5"], "Give a positive height", 2),
        ([*ROUGH, "boundary.ymin.roughness=0.1"], "a third of the matching height, 0.25", 1),
        (["boundary.ymin.wall_model=rough"], "needs `roughness", 1),
        (["boundary.ymin.roughness=0.01"], "use `wall_model = rough`", 1),
        (["gas.reynolds=inf"], "a smooth wall has no friction", 1),
        (["boundary.ymax.wall_model=smooth"], "make the type isothermal_wall", 1),
        (["boundary.ymax.matching_height=0.1"], "give the wall a model", 1),
    ],
)
def test_bad_settings_are_refused(dsem, overrides, words, ranks):
    assert words in dsem.run(PLATE, overrides=overrides, ranks=ranks, expect=2).stderr


def test_an_override_switches_the_model_off(dsem):
    for override in ("boundary.ymin.wall_model=none", "boundary.ymin.type=symmetry"):
        run = dsem.run(WAVY, overrides=[override, "time.steps=0"])
        assert "matching_height" not in (run.folder / "case.ini").read_text()
        dsem("check", run.folder / "case.ini")
