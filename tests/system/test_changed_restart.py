"""A restart under a changed case says what changed, keeps the flow, and begins again what no longer holds."""

import random
import shutil

import numpy as np
import pytest

CASE = """
[constants]
Re = 100
[mesh]
elements = 1 2 1
lower = 0 -1 0
upper = 2 1 2
periodic = x z
[gas]
reynolds = Re
mach = 0.2
[scheme]
order = 4
[boundary.default]
type = isothermal_wall
[initial]
u = 1.5*(1 - y^2)
temperature = 1 + 0.01*(1 - y^2)
[forcing]
type = mass_flux
[time]
steps = 4
[statistics]
start = 0
every = 1
[output]
mean_fields = yes
[probe.a]
point = 0.3 -0.45 0.3
"""


@pytest.fixture(scope="module")
def first(module_dsem):
    return module_dsem.run(CASE)


def restarted(dsem, first, *keys, steps=6, **options):
    folder = shutil.copytree(first.folder, dsem.folder / "copy", symlinks=True)
    return dsem.run(CASE, "--restart", overrides=[*keys, f"time.steps={steps}"], output=folder, **options)


def primitives(run, mach, gamma):
    """Density, momentum and temperature in the run's first checkpoint."""
    rho, *momentum, energy = run.dataset("state", 0).reshape(2, 5, -1).transpose(1, 0, 2)
    pressure = (gamma - 1) * (energy - sum(each**2 for each in momentum) / (2 * rho))
    return np.array([rho, *momentum, gamma * mach**2 * pressure / rho])


@pytest.mark.parametrize("seed", range(2))
def test_any_new_gas_keeps_density_velocity_and_temperature(dsem, first, backend, seed):
    draw = random.Random(seed)
    mach, gamma = draw.uniform(0.05, 0.8), draw.uniform(1.1, 1.7)
    keys = [f"gas.mach={mach}", f"gas.gamma={gamma}", "time.steps=5"]
    run = dsem.run(CASE, "--from", first.folder, overrides=keys, backend=backend, ranks=1 + seed)
    assert primitives(run, mach, gamma) == pytest.approx(primitives(first, 0.2, 1.4), rel=1e-12)
    assert "gas.mach was `0.2` and is now" in run.stdout


def test_a_new_reynolds_number_does_not_rescale_the_old_averages(dsem, first):
    run = restarted(dsem, first, "constants.Re=1000", steps=5)
    assert "gas.reynolds is still `Re`, but that has another value" in run.stdout
    assert run.summary["re_tau"] == pytest.approx(np.sqrt(3000), rel=0.02)
    assert run.summary["statistics_start"] == first.summary["time"]
    assert (run.folder / "set-aside-1/profiles.csv").read_text() == (
        first.folder / "profiles.csv"
    ).read_text()


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("gas.prandtl=1", "gas.prandtl was `0.72` and is now `1`"),
        ("boundary.default.temperature=1.1", "boundary.default.temperature was not given and is now `1.1`"),
        ("boundary.ymax.type=adiabatic_wall", "[boundary.ymax] is new"),
        ("forcing.mass_flux=1.1", "forcing.mass_flux was `1`"),
        ("forcing.direction=z", "the stream was along x and is now along z"),
        ("source.energy=0.1", "source.energy was not given"),
        ("les.model=wale", "les.model was `none`"),
        ("filter.type=modal", "filter.type was `none`"),
        ("scheme.penalty=2", "scheme.penalty was `1`"),
    ],
)
def test_a_key_of_the_flow_begins_every_average_again(dsem, first, key, text):
    run = restarted(dsem, first, key)
    assert text in run.stdout
    assert run.summary["statistics_samples"] == 2
    assert run.stdout.count("so they begin again") == 4


def test_other_keys_leave_the_averages(dsem, first):
    keys = [
        "gas.mach=1/5",
        "time.cfl=0.5",
        "initial.u=1",
        "probe.a.point=1 0 1",
        "gas.sutherland=1",
        "output.history_every=1",
    ]
    run = restarted(dsem, first, *keys, "scheme.precision=single", "statistics.half_height=2")
    assert run.summary["statistics_samples"] == 6
    assert "gas.mach" not in run.stdout
    assert "has no effect on a flow from a checkpoint" in run.stdout
    assert "of its old place" in run.stdout


def test_a_table_counts_by_its_numbers_and_not_by_its_path(dsem):
    keys = ["mesh.periodic=z", "forcing.type=none", "boundary.xmin.type=inflow", "boundary.xmax.type=outflow"]

    def run(table, peak, steps):
        path = dsem.write(f"-1 0\n0 {peak}\n1 0\n", table)
        return dsem.run(
            CASE,
            "--restart",
            overrides=[*keys, f"boundary.xmin.table={path}", f"time.steps={steps}"],
            output="out",
        )

    run("one.txt", 1.5, 1)
    assert run("moved/two.txt", "1.50", 2).summary["statistics_samples"] == 2
    edited = run("moved/two.txt", 1.6, 3)
    assert edited.summary["statistics_samples"] == 1
    assert "boundary.xmin.table holds other numbers" in edited.stdout


def test_another_step_is_another_model_only_under_a_filter_that_counts_steps(dsem):
    def run(steps, *keys):
        return dsem.run(
            CASE, "--restart", overrides=["filter.type=modal", f"time.steps={steps}", *keys], output="out"
        )

    run(1)
    assert run(2, "time.cfl=0.79").summary["statistics_samples"] == 2
    assert run(3, "time.cfl=0.4").summary["statistics_samples"] == 1
