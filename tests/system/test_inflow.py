"""Turbulent inflow: its statistics, its built-in boundary layer, and that it is a function of time alone."""

import numpy as np
import pytest
from gpu_support import difference
from inflow_cases import SHEAR, SLAB, STRESSES, inlet

LONG = ["time.steps=100000", "time.end=400", "statistics.start=1", "statistics.every=5"]
LONG += ["scheme.precision=single"]
SUBSONIC = ["gas.mach=0.5", "boundary.xmin.type=inflow", "boundary.default.type=outflow"]
WALL = ["boundary.ymin.type=adiabatic_wall", "gas.reynolds=20000"]


@pytest.fixture(scope="module")
def long_run(module_dsem):
    probes = ["probe.span.from=0 1.25 0", "probe.span.to=0 1.25 2", "probe.span.points=9"]
    return module_dsem.run(SLAB, overrides=[*SHEAR, *LONG, *probes, "output.probes_every=5"])


def assert_on_target(run):
    rows = run.table("stations")
    assert rows["u"] == pytest.approx(1 + 0.2 * rows["y"], rel=0.01)
    for name, size in STRESSES.items():
        assert rows[name] == pytest.approx(size * (1 + rows["y"]), rel=0.05), name
    for name in ("uw", "vw"):
        assert np.abs(rows[name] / rows["ww"]).max() < 0.05


def test_a_supersonic_inlet_has_the_mean_and_stresses_asked_for(long_run):
    assert_on_target(long_run)


def test_a_subsonic_inlet_has_them_too(dsem):
    """Without the sponge, sound would build up between the two ends."""
    sponge = ["sponge.all.rate=0.5", "sponge.all.u=1 + 0.2*y"]
    assert_on_target(dsem.run(SLAB, overrides=[*SHEAR, *LONG, *SUBSONIC, *sponge]))


def test_eddies_have_the_length_asked_for(long_run):
    """A Gaussian correlation of integral length L falls to exp(-pi/4) over L."""
    rows = long_run.table("probes")
    time = rows["time"]
    signals = np.array([values - values.mean() for name, values in rows.items() if name.startswith("u.")])
    assert len(signals) == 9
    lags = np.arange(12)
    correlation = np.array([np.mean(signals[:, lag:] * signals[:, : len(time) - lag]) for lag in lags])
    lag = np.interp(-np.exp(-np.pi / 4), -correlation[:6] / correlation[0], lags[:6])
    assert 1.25 * lag * np.diff(time).mean() == pytest.approx(0.6, rel=0.2)


@pytest.mark.parametrize("kind", [[], SUBSONIC], ids=["supersonic", "subsonic"])
def test_back_ends_and_ranks_impose_the_same_flow(dsem, backend, kind):
    expected = dsem.run(SLAB, overrides=[*SHEAR, *kind])
    run = dsem.run(SLAB, overrides=[*SHEAR, *kind], backend=backend, ranks=3)
    assert difference(run, expected) <= (0 if backend == "cpu" else 1e-12)
    assert run.table("stations")["ww"].min() > 1e-5


def test_a_restart_continues_exactly_on_other_ranks(dsem, backend):
    case = [*SHEAR, *SUBSONIC, "time.steps=6"]
    whole = dsem.run(SLAB, overrides=case, backend=backend)
    dsem.run(SLAB, overrides=[*SHEAR, *SUBSONIC], backend=backend, output="parts")
    parts = dsem.run(SLAB, "--restart", overrides=case, backend=backend, output="parts", ranks=2)
    assert np.array_equal(parts.dataset("state"), whole.dataset("state"))
    assert (parts.folder / "stations.csv").read_text() == (whole.folder / "stations.csv").read_text()


def test_the_seed_chooses_the_eddies_and_no_fluctuations_leave_the_mean(dsem):
    first, second, calm = (
        dsem.run(SLAB, overrides=[*SHEAR, *inlet(**keys)]) for keys in ({}, {"seed": 2}, {"fluctuations": 0})
    )
    assert difference(second, first) > 0.01
    assert calm.table("stations")["u"] == pytest.approx(1 + 0.2 * calm.table("stations")["y"], abs=1e-12)


@pytest.mark.parametrize("mach", [0.1, 2])
def test_the_boundary_layer_has_its_size_its_wall_law_and_its_temperature(dsem, mach):
    grid = ["mesh.elements=1 14 1", "mesh.stretch_y=geometric 1.5", "scheme.order=5", f"gas.mach={mach}"]
    layer = inlet(u=1, profile="boundary_layer", re_theta=2000, fluctuations=0)
    rows = dsem.run(SLAB, overrides=[*grid, *WALL, *layer, "time.dt=1e-12"]).table("stations")
    y, u, rho = (np.insert(rows[name], 0, 0) for name in ("y", "u", "rho"))
    assert 20000 * np.trapezoid(rho * u * (1 - u), y) == pytest.approx(2000, rel=0.01)
    recovery = 0.72 ** (1 / 3) * 0.2 * mach**2
    assert rows["temperature"] == pytest.approx(1 + recovery * (1 - rows["u"] ** 2), rel=1e-3)
    assert rows["p"] == pytest.approx(1 / (1.4 * mach**2), rel=1e-3)
    rho[0] = rho[1]
    friction_velocity = np.sqrt(u[1] / y[1] / 20000 / rho[0])
    van_driest = np.cumsum(np.sqrt(rho[1:] / rho[0]) * np.diff(u)) / friction_velocity
    at_60 = np.interp(60, y[1:] * friction_velocity * rho[0] * 20000, van_driest)
    assert at_60 == pytest.approx(np.log(60) / 0.41 + 5, rel=0.04)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        (inlet(u=1, uu=0.01), "Add `length`"),
        (inlet(u=1, uu="y - 1", length=1), "must be finite, and 0 or more"),
        (inlet(u=1, uu=0.01, vv=0.01, uv=0.02, length=1), "uv^2 cannot exceed uu vv"),
        (inlet(u=1, uu=0.01, length="1 - y"), "must be positive and finite"),
        (inlet(u=1, uu=0.01, length=1, reference_time=2), "does not depend on t"),
        (inlet(u=1, uu="d", length=1), "no no-slip wall"),
        (inlet(u=1, seed=3), "has no effect without"),
        (inlet(u=1, profile="boundary_layer", thickness=1), "finite gas.reynolds"),
        ([*WALL, *inlet(u=1, profile="boundary_layer")], "one of `thickness` and `re_theta`"),
        ([*WALL, *inlet(u=1, profile="boundary_layer", re_theta=20)], "needs at least"),
    ],
)
def test_bad_inflows_are_refused_with_a_remedy(dsem, overrides, message):
    ranks = 3 if "must be" in message else 1  # only some ranks hold the bad points
    assert message in dsem.run(SLAB, overrides=overrides, expect=2, ranks=ranks).stderr
