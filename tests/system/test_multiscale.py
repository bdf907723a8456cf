"""The variational multiscale models in whole runs, against multiscale_reference.py and exact properties."""

import os
import subprocess
import sys

import numpy as np
import pytest
import test_closures
from closure_reference import Grid, rate_of_change
from driver import PROGRAM, ROOT, TIMEOUT_SECONDS
from flows import TAYLOR_GREEN, WARP
from gpu_support import difference, needs_emulator
from multiscale_reference import Multiscale
from test_closures import (
    CHANNEL,
    GRID,
    INSTANT,
    ONE_INSTANT,
    ORDER,
    bent,
    in_box_order,
    label,
    lines,
    one_element_case,
    settings,
    state_of,
)

MODELS = ("vms_smagorinsky", "dynamic_yoshizawa", "rbev", "rbvm", "mm1", "mm2")
VISCOUS = [*ONE_INSTANT, "gas.reynolds=100"]
CONSERVED = ("mass", "momentum_x", "momentum_y", "momentum_z", "energy")

# Played backwards, the other closures' field sends energy to the small scales, as a dynamic model needs.
FIELD = test_closures.FIELD | {name: f"-({test_closures.FIELD[name]})" for name in "uvw"}
BOX = test_closures.BOX.replace(lines(test_closures.FIELD), lines(FIELD))
START = state_of(GRID, FIELD)


def dissipation(dsem, case, *overrides, **options):
    run = dsem.run(case, overrides=[*overrides, "time.steps=0"], **options)
    return run.history["modelled_dissipation"][0]


@pytest.fixture(scope="module")
def unmodelled(module_dsem):
    return in_box_order(module_dsem.run(BOX, overrides=VISCOUS), START)


@pytest.mark.parametrize(
    "les",
    [
        *({"model": model} for model in MODELS),
        {"model": "vms_smagorinsky", "test_order": 3, "vms_constant": 0.2, "prandtl": 0.5},
        {"model": "dynamic_yoshizawa", "dynamic_domain": "element", "dynamic_limit": 1},
        {"model": "mm1", "dynamic_domain": "element", "test_order": 4, "dynamic_prandtl": "no"},
        {"model": "mm1", "tau_constant": 0.003},
        {"model": "mm2", "tau_constant": 2, "residual_constant": 0.2, "prandtl": 0.5},
    ],
    ids=label,
)
def test_model_adds_what_numpy_finds_at_every_point(dsem, unmodelled, les):
    run = dsem.run(BOX, overrides=[*VISCOUS, *settings(les)])
    flux = Multiscale(GRID, les, START, mu=0.01).flux()
    expected = rate_of_change(GRID, START, flux.stress, flux.conduction)
    found = (in_box_order(run, START) - unmodelled) / INSTANT
    for part in (slice(0, 4), 4):
        largest = np.abs(expected[part]).max()
        assert largest > 0.005
        assert np.abs(found[part] - expected[part]).max() < 2e-5 * largest


@pytest.mark.parametrize("order", [1, 2, 11])
@pytest.mark.parametrize("model", ["vms_smagorinsky", "mm2"])
def test_the_lowest_orders_and_a_high_one(dsem, model, order):
    grid = Grid((3, 2, 2), order, lambda x, y, z: (2 * x, y, 3 * z))
    expected = Multiscale(grid, {"model": model}, state_of(grid, FIELD)).dissipation()
    assert dissipation(dsem, BOX, f"les.model={model}", f"scheme.order={order}") == pytest.approx(
        expected, rel=1e-8
    )


def test_at_order_1_the_dynamic_coefficient_is_smagorinskys(dsem):
    dynamic, static = (
        dissipation(dsem, BOX, "scheme.order=1", *settings(les))
        for les in ({"model": "dynamic_yoshizawa"}, {"model": "smagorinsky", "yoshizawa": 0.009})
    )
    assert dynamic == pytest.approx(static, rel=1e-10)


@pytest.mark.parametrize("model", MODELS)
def test_dissipation_in_a_curved_element(dsem, model):
    """The element holds this velocity exactly, so that its faces add nothing to the gradients."""
    field = {"rho": "1", "u": "y*y - x*x - x*z", "v": "z*z - x*x + x*y", "w": "x*x - z + y*z", "p": "100"}
    les = {"model": model, "test_order": 1}
    grid = Grid((1, 1, 1), ORDER, bent)
    expected = Multiscale(grid, les, state_of(grid, field), has_faces=False).dissipation()
    assert abs(expected) > 1e-9
    found = dissipation(dsem, one_element_case(dsem, bent, field), *settings(les))
    assert found == pytest.approx(expected, rel=1e-7)


# It meets the walls' conditions exactly, so that the faces on them are like periodic ones.
BETWEEN_WALLS = {
    "rho": "1",
    "u": "y*(2 - y)*(1 + 0.5*y*y*sin(2*pi*(x/3 + z)))",
    "v": "y*y*(2 - y)*0.4*sin(2*pi*(2*x/3 + z) + 3)",
    "w": "y*(2 - y)*(1 - y)*0.6*sin(2*pi*(x/3 - z) + 1)",
    "p": "1/(1.4*0.4*0.4)",
}
WAVY_CHANNEL = CHANNEL.replace("rho = 1.5\nu = 1.5*y*(2 - y)", lines(BETWEEN_WALLS))


@pytest.mark.parametrize("model", MODELS)
def test_dissipation_between_walls(dsem, model):
    grid = Grid((2, 4, 1), 4, lambda x, y, z: (3 * x, 2 * y, z))
    state = state_of(grid, BETWEEN_WALLS)
    expected, unbounded = (
        Multiscale(grid, {"model": model}, state, mu=1e-3, has_walls=has_walls).dissipation()
        for has_walls in (True, False)
    )
    assert unbounded != pytest.approx(expected, rel=1e-4)
    found = dissipation(dsem, WAVY_CHANNEL, f"les.model={model}", "scheme.flux_points=chebyshev")
    assert found == pytest.approx(expected, rel=1e-8)


def test_a_held_flux_puts_no_load_on_a_wall(dsem):
    plain, *modelled = (
        dsem.run(WAVY_CHANNEL, overrides=[f"les.model={model}", "initial.noise=0.1", "time.steps=0"]).history
        for model in ("none", "vms_smagorinsky", "rbvm")
    )
    for history in modelled:
        assert history["modelled_dissipation"][0] > 1e-4
        for column in ("wall_shear", "wall_heat_flux"):
            assert history[column][0] == pytest.approx(plain[column][0], rel=1e-10)


@pytest.mark.parametrize("mesh", [[], WARP], ids=["straight", "curved"])
def test_fine_scales_vanish_spectrally_on_smooth_flow(dsem, mesh):
    """RBEV's dissipation goes as their speed times the spacing, which is taken out here."""
    orders = np.array([3, 6, 9, 12])
    smooth = [*mesh, "mesh.elements=3 3 3", "gas.reynolds=inf", "les.model=rbev"]
    speeds = [dissipation(dsem, TAYLOR_GREEN, *smooth, f"scheme.order={p}") * (p + 1) for p in orders]
    print("orders", orders, "give", np.array(speeds))
    assert np.all(np.diff(np.log10(speeds)) < (-1 if mesh else -1.5))


@pytest.mark.parametrize("model", MODELS)
def test_a_moving_observer_finds_the_same_dissipation(dsem, model):
    moving = f"initial.u=5 + {FIELD['u']}"
    at_rest = dissipation(dsem, BOX, f"les.model={model}")
    assert dissipation(dsem, BOX, f"les.model={model}", moving) == pytest.approx(at_rest, rel=1e-9)


CURVED_BOX = [
    "mesh.map_x=x + 0.1*sin(2*pi*y)*sin(2*pi*z/3)",
    "mesh.map_y=y + 0.05*sin(pi*x)",
    "scheme.order=4",
    "les.dynamic_domain=element",
]


@pytest.mark.parametrize("model", MODELS)
def test_curved_elements_conserve_and_single_precision_follows_double(dsem, model):
    double, single = (
        dsem.run(BOX, overrides=[*CURVED_BOX, f"les.model={model}", f"scheme.precision={precision}"]).history
        for precision in ("double", "single")
    )
    assert double["modelled_dissipation"].min() > 1e-4
    np.testing.assert_allclose(single["modelled_dissipation"], double["modelled_dissipation"], rtol=1e-3)
    for column in CONSERVED:
        assert np.ptp(double[column]) < 1e-13


@pytest.mark.parametrize("model", MODELS)
def test_still_gas_stays_still_through_a_change_of_order(dsem, model):
    les = {"model": model, "damping": "van_driest", "shock_sensor": "yes", "test_order": "3"}
    start = ["scheme.start_orders=1", "scheme.start_until=1e-6", "scheme.precision=single", "time.steps=3"]
    history = dsem.run(CHANNEL, overrides=["initial.u=0", *start, *settings(les)]).history
    assert history["kinetic_energy"].max() < 1e-9


# Curved, with a wall that moves in time, so that a restart must find its state too.
ROUGH_RIDE = [
    "mesh.map_y=y + 0.05*y*(2 - y)*sin(2*pi*x/3)",
    "boundary.default.w=sin(20*t)",
    "initial.noise=0.1",
    "scheme.order=3",
    "shock.positivity=yes",
    "les.dynamic_domain=mesh",
    "les.tau_constant=0.05",
]


@pytest.mark.parametrize("model", MODELS)
def test_ranks_and_restarts_change_no_bit(dsem, model):
    common = [*ROUGH_RIDE, f"les.model={model}"]
    whole = dsem.run(WAVY_CHANNEL, overrides=[*common, "time.steps=4"])
    dsem.run(WAVY_CHANNEL, overrides=[*common, "time.steps=2"], output="parts")
    parts = dsem.run(WAVY_CHANNEL, "--restart", overrides=[*common, "time.steps=4"], output="parts", ranks=3)
    assert whole.history["modelled_dissipation"][-1] > 0
    np.testing.assert_array_equal(parts.dataset("state"), whole.dataset("state"))


@needs_emulator
@pytest.mark.parametrize(
    ("model", "ranks", "more"),
    [
        *((model, 1, ["les.dynamic_domain=auto"]) for model in MODELS),
        ("mm1", 2, []),
        ("mm2", 1, ["scheme.order=8", "mesh.elements=1 2 1", "time.steps=1"]),
    ],
)
def test_the_emulator_matches_the_cpu(dsem, model, ranks, more):
    """At order 8 the boxes do not fit in shared memory."""
    common = [*ROUGH_RIDE, f"les.model={model}", "time.steps=3", *more]
    emulated = dsem.run(WAVY_CHANNEL, overrides=common, backend="emulator", ranks=ranks)
    assert difference(emulated, dsem.run(WAVY_CHANNEL, overrides=common)) < 1e-12


@pytest.mark.parametrize(
    "les",
    [{"model": "vms_smagorinsky", "vms_constant": 2}, {"model": "rbev", "residual_constant": 20}],
    ids=label,
)
def test_time_step_allows_for_a_strong_model(dsem, les):
    weak, strong = (
        dsem.run(BOX, overrides=[*settings(chosen), "time.steps=30"]).history
        for chosen in ({"model": les["model"]}, les)
    )
    assert strong["dt"][0] < weak["dt"][0] / 5
    assert np.all(np.diff(strong["kinetic_energy"]) < 0)


def test_cross_terms_do_not_feed_on_the_jumps_between_elements(dsem):
    """With each element's own gradients in the residual, this run diverges at t = 0.095."""
    plain = [
        "les.model=rbvm",
        "scheme.precision=single",
        "statistics.spectra_interval=0",
        "shock.positivity=no",
        "time.end=0.13",
    ]
    history = dsem.run(ROOT / "cases" / "compressible_decay.ini", overrides=plain).history
    assert history["modelled_dissipation"].min() > 0


def test_the_highest_order_fits_its_boxes(dsem):
    grid = Grid((1, 1, 1), 20, lambda x, y, z: (2 * x, y, 3 * z))
    expected = Multiscale(grid, {"model": "rbvm"}, state_of(grid, FIELD)).dissipation()
    found = dissipation(dsem, BOX, "les.model=rbvm", "scheme.order=20", "mesh.elements=1 1 1")
    assert found == pytest.approx(expected, rel=1e-6)


def test_a_test_level_must_be_coarser_than_the_grid(dsem):
    refused = dsem.run(BOX, overrides=["les.model=mm1", f"les.test_order={ORDER}"], expect=2)
    assert "must be below the order" in refused.stderr


def test_the_validations_truncation_keeps_a_polynomial_and_the_time(dsem):
    field = ["initial.rho=1", "initial.u=x*y", "initial.v=y - z*z/9", "initial.w=x", "initial.p=4 + z"]
    fine = dsem.run(BOX, overrides=[*field, "mesh.elements=3 3 3", "time.steps=1", "time.dt=1e-13"])
    start = fine.folder / "truncated.h5"
    subprocess.run(
        [sys.executable, "-m", "validation.kit.truncation", PROGRAM, fine.folder, "2", "4", start],
        env={**os.environ, "PYTHONPATH": f"{ROOT}/tools:{ROOT}/tools/report"},
        check=True,
        timeout=TIMEOUT_SECONDS,
    )
    coarse = ["mesh.elements=2 2 2", "scheme.order=4", "time.steps=1", "time.dt=1e-13"]
    truncated = dsem.run(BOX, "--from", start, overrides=coarse)
    assert truncated.history["time"][0] == 1e-13
    direct = dsem.run(BOX, overrides=[*field, *coarse])
    np.testing.assert_allclose(truncated.dataset("state"), direct.dataset("state"), atol=1e-9)
