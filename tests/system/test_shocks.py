"""Shock capturing and the positivity limiter, against exact solutions and conservation."""

import sys

import numpy as np
import pytest
from driver import ROOT
from flows import CASES, TAYLOR_GREEN, WARP
from gpu_support import difference
from mesh_writer import box, scramble, write_gmsh

sys.path.insert(0, str(ROOT / "tools"))
from validation._shock_flows import (
    BLAST_TUBE,
    NEAR_VACUUM,
    SMOOTH_WAVE,
    SOD,
    Reflection,
    ShockTube,
    last_fields,
    least_values,
    smooth_wave_error,
)

TUBE = CASES / "sod.ini"
CAPTURING = ["shock.type=entropy_viscosity"]

# A blast on a curved mesh with walls, in a viscous flow with a closure and a filter.
BLAST = """
[mesh]
elements = 4 3 3
upper = 2*pi 2*pi 2*pi
periodic = x z
[gas]
reynolds = 500
mach = 1
[scheme]
order = 3
[shock]
type = entropy_viscosity
[les]
model = smagorinsky
shock_sensor = yes
[filter]
type = modal
every = 3
[boundary.default]
type = adiabatic_wall
[initial]
rho = 1
u = 0.5*sin(y/2)
p = if((x - 3)^2 + (y - 2)^2 + (z - 3.5)^2 < 3, 1000, 1)
[time]
steps = 10
"""


def tube(left, right, at=0.5):
    return [
        f"initial.{key}=if(x < {at}, {one}, {other})"
        for key, one, other in zip(("rho", "u", "p"), left, right, strict=True)
    ]


def drift(run, *names):
    return max(np.abs(run.history[name] / run.history[name][0] - 1).max() for name in names)


def is_positive(run):
    return min(least_values(run.checkpoints[-1])) > 0


def test_the_exact_solutions_are_the_published_ones():
    """Toro's tables for the tubes, and Yee, Warming and Harten's states for the reflection."""
    assert SOD.states[1] == pytest.approx((0.42632, 0.92745, 0.30313), abs=1e-5)
    assert SOD.states[2][0] == pytest.approx(0.26557, abs=1e-5)
    assert BLAST_TUBE.states[2] == pytest.approx((5.99924, 19.5975, 460.894), rel=1e-5)
    density, _, pressure = Reflection().states[1]
    assert (density, pressure * 2.9**2) == pytest.approx((1.69997, 1.52819), abs=1e-5)


@pytest.mark.parametrize("order", [2, 3, 4, 6])
def test_sod_matches_the_exact_solution(dsem, order):
    settings = [f"scheme.order={order}", f"mesh.elements={400 // (order + 1)} 1 1", "scheme.precision=single"]
    fields = last_fields(dsem.run(TUBE, overrides=settings).folder)
    errors = SOD.errors(fields)
    assert errors.at_any_point() < 0.01
    assert errors.overshoot < 0.03
    assert abs(fields["x"][fields["shock_viscosity"].argmax()] - 0.85) < 0.02
    assert np.abs(fields["shock_viscosity"][fields["x"] < 0.2]).max() < 1e-3 * fields["shock_viscosity"].max()


def test_the_oblique_shock_reflects_as_it_should(dsem):
    settings = ["scheme.order=2", "mesh.elements=48 12 1", "scheme.precision=single"]
    errors = Reflection().errors(
        last_fields(dsem.run(CASES / "oblique_shock.ini", overrides=settings).folder)
    )
    assert errors.of_means() < 0.01
    assert errors.at_any_point("pressure") < 0.01
    assert errors.at_any_point("density") < 0.02  # on the streamline from the corner where the shock enters
    assert errors.overshoot < 0.03
    assert errors.angle < 1


HARD = {
    "pressure ratio 1e5": BLAST_TUBE,
    "near vacuum": NEAR_VACUUM,
    "density ratio 1e3": ShockTube((1, 0, 0.04), (1e-3, 0, 4e-11), 0.45),
}


@pytest.mark.parametrize(("order", "at"), [(2, 0.5), (3, 0.507), (5, 0.5)])
@pytest.mark.parametrize("name", HARD)
def test_hard_tubes_stay_positive_and_conserve(dsem, name, order, at):
    settings = [*HARD[name].settings(at), f"scheme.order={order}", f"mesh.elements={150 // (order + 1)} 1 1"]
    run = dsem.run(TUBE, overrides=settings)
    assert is_positive(run)
    assert drift(run, "mass", "energy") < 1e-13
    fields = last_fields(run.folder)
    # The walls send waves of their own into the expansion, and the viscosity heats its middle at the start.
    reach, bound = (0.2, 0.1) if name == "near vacuum" else (1, 0.03)
    inner = np.abs(fields["x"] - 0.5) < reach
    exact = HARD[name].at(fields["x"] + 0.5 - at)[2]
    assert np.abs(fields["pressure"] - exact)[inner].mean() < bound * HARD[name].states[0][2]


@pytest.mark.parametrize("seed", range(4))
def test_random_tubes_stay_positive_and_conserve(dsem, seed):
    random = np.random.default_rng(seed)
    left, right = (
        (10 ** random.uniform(-2, 0), random.uniform(-4, 4), 10 ** random.uniform(-4, 1)) for _ in range(2)
    )
    settings = [*tube(left, right, random.uniform(0.3, 0.7)), f"scheme.order={1 + seed}"]
    run = dsem.run(TUBE, overrides=[*settings, "mesh.elements=16 1 1", "time.steps=150"])
    assert is_positive(run)
    assert drift(run, "mass", "energy") < 1e-13


@pytest.mark.parametrize("order", [2, 3, 5])
def test_a_smooth_wave_keeps_its_order_and_its_error(dsem, order):
    def error(elements, *settings):
        mesh = [f"scheme.order={order}", f"mesh.elements={elements} 1 1"]
        return smooth_wave_error(
            last_fields(dsem.run(TUBE, overrides=[*SMOOTH_WAVE, *mesh, *settings]).folder)
        )

    coarse, fine = error(12), error(24)
    assert np.log2(coarse / fine) > order + 0.5
    assert fine < 1.02 * error(24, "shock.type=none", "scheme.riemann=hllc")


def test_the_ducros_sensor_spares_vortices(dsem):
    def energy(*settings):
        coarse = ["mesh.elements=3 3 3", "time.dt=", "time.steps=", "time.end=3", "scheme.riemann=hllc"]
        return dsem.run(TAYLOR_GREEN, overrides=[*coarse, *settings]).history["kinetic_energy"][-1]

    plain = energy()
    assert abs(energy(*CAPTURING) - plain) < 0.05 * (plain - energy(*CAPTURING, "shock.ducros=no"))


def test_the_limiter_works_alone_and_leaves_a_sound_flow_untouched(dsem):
    settings = [*NEAR_VACUUM.settings(0.507), "shock.type=none", "mesh.elements=30 1 1"]
    assert "[shock]" in dsem.run(TUBE, overrides=settings, expect=3).stderr
    run = dsem.run(TUBE, overrides=[*settings, "shock.positivity=yes"])
    assert is_positive(run)
    assert drift(run, "mass", "energy") < 1e-13
    assert "shock_viscosity" not in last_fields(run.folder)

    short = ["time.steps=5", "scheme.riemann=roe"]
    limited = dsem.run(TAYLOR_GREEN, overrides=[*short, "shock.positivity=yes"])
    assert difference(limited, dsem.run(TAYLOR_GREEN, overrides=short)) == 0


def test_a_jump_inside_an_element_is_limited_before_the_first_step(dsem):
    settings = [*tube((1, 0, 1), (1e-3, 0, 1e-5), 0.53), "mesh.elements=8 1 1", "time.steps=0"]
    raw = dsem.run(TUBE, overrides=[*settings, "shock.type=none"])
    limited = dsem.run(TUBE, overrides=settings)
    assert least_values(raw.checkpoints[-1])[0] < 0
    assert is_positive(limited)
    for name in ("mass", "energy"):
        assert limited.history[name][0] == pytest.approx(raw.history[name][0], rel=1e-14)


@pytest.fixture(scope="module")
def blast(module_dsem):
    return module_dsem.run(BLAST, overrides=WARP)


def test_a_blast_on_a_curved_mesh_conserves_and_has_both_viscosities(blast):
    assert is_positive(blast)
    assert drift(blast, "mass", "energy") < 1e-13
    fields = last_fields(blast.folder)
    assert fields["shock_viscosity"].max() > fields["eddy_viscosity"].max() > 0


def test_ranks_and_back_ends_agree(dsem, blast, backend):
    run = dsem.run(BLAST, overrides=WARP, ranks=3, backend=backend)
    assert difference(run, blast) <= (0 if backend == "cpu" else 1e-10)


def test_the_numbering_of_an_element_does_not_matter(dsem):
    """The corners of faces meet in every orientation, also between ranks."""
    case = "[mesh]\nfile = box.msh\n" + BLAST[BLAST.index("[gas]") :]
    settings = ["filter.type=none", "time.steps=3", "scheme.order=2"]
    viscosities = []
    for grid, ranks in ((box((4, 4, 4), 6), 1), (scramble(box((4, 4, 4), 6), seed=1), 2)):
        write_gmsh(dsem.folder / "box.msh", grid)
        run = dsem.run(case, overrides=[*settings, "output.fields_precision=double"], ranks=ranks)
        viscosities.append(np.sort(last_fields(run.folder)["shock_viscosity"]))
    assert viscosities[0].max() > 0
    assert viscosities[1] == pytest.approx(viscosities[0], abs=1e-8 * viscosities[0].max())


def test_a_restart_gives_the_same_bits(dsem, blast):
    dsem.run(BLAST, overrides=[*WARP, "time.steps=4"], output="broken")
    assert difference(dsem.run(BLAST, "--restart", overrides=WARP, output="broken"), blast) == 0


def test_a_change_of_order_is_limited_too(dsem):
    run = dsem.run(BLAST, overrides=["scheme.start_orders=2 5", "scheme.start_until=0.002 0.004"])
    assert is_positive(run)
    assert drift(run, "mass", "energy") < 1e-12


def test_a_step_that_shrinks_to_nothing_ends_the_run(dsem):
    settings = [
        "mesh.elements=4 1 1",
        "scheme.order=1",
        "source.energy=1e-3 / (0.1 - t)^3",
        "time.steps=5000",
    ]
    assert "step has shrunk" in dsem.run(TUBE, overrides=settings, expect=3, ranks=2).stderr


def test_the_modelled_dissipation_includes_the_shock_viscosity(dsem):
    """In an inviscid gas it closes the budget of kinetic energy."""
    wave = ["initial.rho=1", "initial.p=1", "initial.u=0.1*sin(2*pi*x)", "initial.v=0.1*cos(2*pi*x)"]
    eager = ["shock.sensitivity=1e6", "shock.ducros=no", "mesh.periodic=x y z", "mesh.elements=8 1 1"]
    run = dsem.run(TUBE, overrides=[*wave, *eager, "time.steps=20", "output.history_every=1"])
    history = run.history
    change = history["pressure_dilatation"] - history["modelled_dissipation"]
    assert history["modelled_dissipation"].mean() > 0.1 * np.abs(change).max()
    assert np.diff(history["kinetic_energy"]).sum() == pytest.approx(
        np.trapezoid(change, history["time"]), rel=0.02
    )


def test_settings_without_a_type_are_refused(dsem):
    run = dsem.run(TAYLOR_GREEN, overrides=["shock.cap=1"], expect=2)
    assert "entropy_viscosity" in run.stderr


VESSEL = """
[mesh]
elements = 4 3 1
periodic = z
[gas]
reynolds = 100
mach = 0.5
[scheme]
order = 3
[boundary.ymin]
type = blowing_wall
[boundary.default]
type = adiabatic_wall
[initial]
p = 1.5 / (gamma * mach^2)
[time]
end = 1
"""
SLOT = "max(0, 1 - (4*x - 2)^2)"  # of area 1/3


@pytest.mark.parametrize("peak", [0.3, -0.3])
def test_a_blowing_wall_passes_its_mass_flow_at_any_pressure(dsem, peak):
    run = dsem.run(VESSEL, overrides=[f"boundary.ymin.v={peak} * {SLOT}"])
    assert run.history["mass"][-1] - run.history["mass"][0] == pytest.approx(peak / 3, rel=2e-3)
    assert run.table("forces")["mass_flow.ymin"][-1] == pytest.approx(-peak / 3, rel=2e-3)


def test_a_closed_blowing_wall_is_an_adiabatic_wall(dsem):
    settings = ["boundary.ymin.u=0.2", "time.steps=10"]
    plain = dsem.run(VESSEL, overrides=[*settings, "boundary.ymin.type=adiabatic_wall"])
    assert difference(dsem.run(VESSEL, overrides=settings), plain) < 1e-14


def test_a_blowing_wall_is_the_same_on_all_back_ends(dsem, backend):
    settings = [f"boundary.ymin.v=0.3 * {SLOT} * (1 + t)", "time.steps=4", *CAPTURING]
    run = dsem.run(VESSEL, overrides=settings, backend=backend, ranks=2)
    assert difference(run, dsem.run(VESSEL, overrides=settings)) < 1e-11
