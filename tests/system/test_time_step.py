"""`cfl = 1` is the linear limit of stability: noise in a gas at rest grows only above it."""

import math

import pytest

AT_REST = """
[mesh]
elements = 2 2 2
periodic = x y z
[gas]
reynolds = inf
mach = 0.1
[initial]
noise = 1e-10
[time]
steps = 40
[output]
history_every = 20
fields_at_end = no
"""


def growth(dsem, setting, cfl):
    run = dsem.run(AT_REST, overrides=[*setting, f"time.cfl={cfl}"], expect=None)
    energy = run.history["kinetic_energy"]
    return math.inf if run.summary["status"] == "diverged" else energy[-1] / energy[1]


@pytest.mark.parametrize(
    "setting",
    [
        ["scheme.order=7"],
        ["scheme.order=11"],
        ["scheme.order=7", "mesh.upper=1 2 3", "scheme.flux_points=chebyshev"],
        ["scheme.order=7", "mesh.upper=1 1 30"],
        ["scheme.order=7", "scheme.riemann=hllc"],
        ["scheme.order=7", "scheme.riemann=rusanov"],
        ["scheme.order=6"],
        ["scheme.order=7", "scheme.flux_points=chebyshev"],
    ],
    ids=" ".join,
)
def test_the_limit_is_sharp(dsem, setting):
    assert growth(dsem, setting, 0.99) < 1.1
    assert growth(dsem, setting, 1.08) > 100


def test_the_limit_is_within_five_percent_in_oblong_elements_on_legendre_points(dsem):
    setting = ["scheme.order=7", "mesh.upper=1 2 3"]
    assert growth(dsem, setting, 0.95) < 1.1
    assert growth(dsem, setting, 1.05) > 100
