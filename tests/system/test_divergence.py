"""A state in the wrong units draws a warning, and a divergence names its likely cause."""

import re

import numpy as np
import pytest
from test_unused_input import DUCT, check, warnings_of

VORTEX = """
[constants]
swirl = 2
g = exp((1 - (x - 2.5)^2 - y^2)/2)
[mesh]
elements = 4 6 1
lower = 0 -3.6 0
upper = 5 3.6 8
periodic = y z
[gas]
reynolds = 400
mach = 0.2
[scheme]
order = 4
[boundary.xmin]
type = farfield
u = 1
[boundary.xmax]
type = outflow
[initial]
u = 1 - swirl*y*g
v = swirl*(x - 2.5)*g
p = 1/(gamma*mach^2) - swirl^2*g^2/2
[time]
end = 5
"""

BOX = """
[mesh]
elements = 8 2 1
upper = 4 1 0.5
periodic = x y z
[gas]
reynolds = inf
mach = 0.1
[scheme]
order = 4
[time]
steps = 2000
"""


@pytest.mark.parametrize(
    ("keys", "texts"),
    [
        (
            [
                "boundary.xmax.p=101325",
                "boundary.xmin.temperature=288",
                "sponge.end.rate=x > 4",
                "sponge.end.u=68",
            ],
            [
                "boundary.xmin.temperature: its temperature, 288,",
                "boundary.xmax.p: its pressure, 101325,",
                "sponge.end.u: its speed, 68,",
            ],
        ),
        (
            ["boundary.xmax.p=1", "boundary.ymax.type=farfield", "boundary.ymax.rho=1000"],
            ["1/(gamma M^2) = 17.86", "boundary.ymax.rho: its density"],
        ),
        (
            ["initial.p=101325", "initial.u=1"],
            ["boundary.xmax: its default pressure, 17.8571, is far"],
        ),
        (["boundary.xmax.p=16", "sponge.end.rate=x > 4", "sponge.end.temperature=x > 4 ? 1.5 : 300"], []),
    ],
)
def test_a_state_far_from_the_initial_one_is_named(dsem, keys, texts):
    lines = warnings_of(check(dsem, *keys))
    assert len(lines) == len(texts)
    assert all(text in line for text, line in zip(texts, lines, strict=True))


def cause_of(dsem, case, *keys, **options):
    run = dsem.run(case, overrides=keys, expect=3, **options)
    return re.split(r"\)\. ", run.summary["message"], maxsplit=1)[1]


def test_pascals_are_blamed_and_not_the_step(dsem):
    cause = cause_of(dsem, DUCT, "boundary.xmax.p=101325", ranks=2)
    assert "boundary.xmax.p: its pressure" in cause
    assert "cfl" not in cause


def test_too_long_a_step_is_blamed(dsem):
    assert "the time step, which was 3 of the stability limit" in cause_of(dsem, DUCT, "time.cfl=3")


def test_a_shock_is_named(dsem, backend):
    cause = cause_of(dsem, BOX, "initial.p=abs(x - 2) < 1 ? 1000 : 10", "initial.rho=1", backend=backend)
    assert "a shock or another steep front" in cause


# Which symptom shows first depends on the scheme, so these name their flux points.
OPEN_OUTLET = ["boundary.xmax.type=supersonic_outflow", "scheme.flux_points=chebyshev"]


def test_backflow_is_named_with_its_outlet_on_any_number_of_ranks(dsem):
    causes = {cause_of(dsem, VORTEX, *OPEN_OUTLET, "mesh.upper=2.7 3.6 8", ranks=ranks) for ranks in (1, 2)}
    (cause,) = causes
    assert "backflow through the outlet `xmax`" in cause


def test_a_supersonic_outlet_in_subsonic_gas_is_named(dsem):
    assert "the `supersonic_outflow` `xmax`" in cause_of(dsem, VORTEX, *OPEN_OUTLET)


EDDIES = [
    "mesh.elements=2 2 2",
    "mesh.upper=2*pi 2*pi 2*pi",
    "initial.type=taylor_green",
    "scheme.order=7",
    "scheme.flux_points=chebyshev",
    "gas.mach=0.3",
]


def test_a_coarse_grid_is_no_shock(dsem):
    assert "probably too coarse" in cause_of(dsem, BOX, *EDDIES)


def test_a_bad_element_is_named(dsem):
    assert "a bad element" in cause_of(dsem, BOX, *EDDIES, "mesh.map_x=x + 8*y")


def test_a_vortex_leaves_through_an_outflow_against_its_own_backflow(dsem):
    probes = ["probe.exit.from=5 -2 0", "probe.exit.to=5 2 0", "probe.exit.points=9"]
    run = dsem.run(VORTEX, overrides=probes)
    columns = run.table("probes")
    u, temperature = (np.array([columns[f"{name}.exit[{i}]"] for i in range(9)]) for name in "uT")
    assert u.min() < -0.5
    assert 0.6 < temperature.min() < temperature.max() < 1.15
    assert run.history["enstrophy"][-1] < 0.2 * run.history["enstrophy"][0]


def test_backflow_comes_from_rest_at_the_outlets_pressure_and_temperature(dsem, backend):
    """Sucked in at the speed U, it has the pressure p - rho U^2/2, and no velocity along the outlet."""
    keys = [
        "mesh.elements=1 1 1",
        "mesh.upper=0.5 1 9",
        "mesh.periodic=y z",
        "gas.mach=0.3",
        "scheme.order=1",
    ]
    keys += [
        "boundary.xmin.type=farfield",
        "boundary.xmin.u=-0.5",
        "boundary.xmax.temperature=1.5",
        "initial.u=-0.5",
        "initial.v=0.3",
    ]
    keys += ["gas.reynolds=inf", "time.end=4", "probe.a.point=0.25 0 0"]
    last = {
        name: values[-1]
        for name, values in dsem.run(DUCT, overrides=keys, backend=backend).table("probes").items()
    }
    assert (last["T.a"], last["v.a"]) == pytest.approx((1.5, 0), abs=2e-3)
    assert last["p.a"] + last["rho.a"] * last["u.a"] ** 2 / 2 == pytest.approx(1 / (1.4 * 0.09), rel=1e-3)
