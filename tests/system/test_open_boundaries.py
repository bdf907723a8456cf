"""Far fields, inflows, outflows and sponges, in a tube."""

import numpy as np
import pytest
from flows import GAMMA, positions, primitives

TUBE = """
[mesh]
elements = 8 1 1
upper = 1 10 10
periodic = y z
[gas]
reynolds = inf
mach = 1
[scheme]
order = 4
[time]
end = 1
"""


def tube(left, right, speed):
    return [f"boundary.xmin.type={left}", f"boundary.xmin.u={speed}", f"boundary.xmax.type={right}"]


def test_a_sound_pulse_leaves_through_far_fields(dsem, backend):
    pulse = [
        "initial.p=(1 + 1e-3*exp(-100*(x - 0.5)^2))/gamma",
        "initial.rho=1 + 1e-3*exp(-100*(x - 0.5)^2)/gamma",
    ]
    flow = primitives(dsem.run(TUBE, overrides=["boundary.default.type=farfield", *pulse], backend=backend))
    assert abs(flow[4] * GAMMA - 1).max() < 1e-6


# The far fields in the next two tests hold other values, and let the transients out.
def test_a_subsonic_inflow_sets_velocity_and_temperature(dsem):
    overrides = [*tube("inflow", "farfield", 0.4), "boundary.xmin.temperature=1.1", "boundary.xmax.u=0.3"]
    rho, u, _, _, p = primitives(dsem.run(TUBE, overrides=[*overrides, "initial.u=0.3", "time.end=15"]))
    assert abs(np.array([u - 0.4, GAMMA * p / rho - 1.1])).max() < 1e-5
    assert p.mean() == pytest.approx(1 / GAMMA + 0.1, abs=0.01)


def test_a_subsonic_outflow_sets_the_pressure(dsem):
    overrides = [*tube("farfield", "outflow", 0.4), "boundary.xmax.p=1/gamma - 0.05", "initial.u=0.4"]
    _, u, _, _, p = primitives(dsem.run(TUBE, overrides=[*overrides, "time.end=15"]))
    assert abs(p - 1 / GAMMA + 0.05).max() < 1e-5
    assert u.mean() == pytest.approx(0.45, abs=0.005)


@pytest.mark.parametrize(
    ("left", "right"), [("inflow", "outflow"), ("supersonic_inflow", "supersonic_outflow")]
)
def test_supersonic_flow_carries_in_a_wave_of_density(dsem, backend, left, right):
    overrides = [*tube(left, right, 2), "boundary.xmin.rho=1 + 0.1*sin(4*t)", "boundary.xmin.p=1/gamma"]
    overrides += ["initial.u=2", "initial.rho=1 - 0.1*sin(2*x)", "initial.p=1/gamma", "time.end=0.6"]
    overrides += ["boundary.xmax.p=0.5"] if right == "outflow" else []
    rho, u, _, _, p = primitives(dsem.run(TUBE, overrides=overrides, backend=backend))
    x = positions(dsem, TUBE, overrides)[0]
    assert abs(rho - 1 - 0.1 * np.sin(4 * 0.6 - 2 * x)).max() < 1e-6
    assert abs(np.array([u - 2, p - 1 / GAMMA])).max() < 1e-12


def test_a_sponge_relaxes_at_its_rate(dsem, backend):
    zones = ["sponge.one.rate=1.5", "sponge.one.v=1", "sponge.two.rate=0.5", "sponge.two.v=-1"]
    run = dsem.run(TUBE, overrides=["mesh.periodic=x y z", "time.end=0.3", *zones], backend=backend)
    assert run.history["momentum_y"][-1] == pytest.approx(0.5 * (1 - np.exp(-2 * 0.3)), abs=1e-8)


def test_a_stiff_sponge_limits_the_step(dsem):
    run = dsem.run(
        TUBE, overrides=["mesh.periodic=x y z", "time.end=0.01", "sponge.a.rate=1e5", "sponge.a.v=1"]
    )
    assert run.history["momentum_y"][-1] == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("boundary.default.rho=x - 0.5", "must be positive"),
        ("boundary.default.temperature=1 - 30*t", "must be positive"),
        ("initial.p=log(x)", "must be positive"),
        ("source.mass=1/(x - x)", "Mend the formula"),
        ("sponge.a.rate=x - 0.5", "0 or more"),
    ],
)
def test_a_formula_that_fails_somewhere_is_named(dsem, override, words):
    run = dsem.run(TUBE, overrides=["boundary.default.type=farfield", override], expect=2, ranks=2)
    assert words in run.stderr
    assert override.split("=")[0] in run.stderr


def test_the_domain_fills_from_the_stream_and_not_from_a_blowing_wall(dsem):
    ends = [*tube("farfield", "blowing_wall", 0.5), "boundary.xmax.u=-0.1"]
    history = dsem.run(TUBE, overrides=[*ends, "initial.type=inflow", "time.steps=0"]).history
    assert history["momentum_x"][0] / history["mass"][0] == pytest.approx(0.5)
