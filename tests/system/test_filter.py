"""One filtering of a seeded random field, against the same filter written with numpy's Chebyshev series."""

import numpy as np
import pytest
from flows import GAMMA, TAYLOR_GREEN, conserved, positions, primitives
from numpy.polynomial import chebyshev

ONE_STEP = ["mesh.elements=2 2 1", "initial.noise=0.2", "time.steps=1", "time.dt=1e-3", "filter.conserve=no"]
# The filtered run would take them anyway, and the plain one must match it.
ONE_STEP += ["scheme.flux_points=chebyshev"]


def modal_matrix(factors):
    series = chebyshev.chebvander(chebyshev.chebpts1(len(factors)), len(factors) - 1)
    return series @ np.diag(factors) @ np.linalg.inv(series)


def nodal_matrix(order, degree):
    gauss, lobatto = chebyshev.chebpts1(order + 1), chebyshev.chebpts2(degree + 1)
    down = chebyshev.chebvander(lobatto, order) @ np.linalg.inv(chebyshev.chebvander(gauss, order))
    return chebyshev.chebvander(gauss, degree) @ np.linalg.inv(chebyshev.chebvander(lobatto, degree)) @ down


def filtered(run, matrix, axes="xyz"):
    values = primitives(run)
    for axis in (4 - "xyz".index(letter) for letter in axes):
        values = np.moveaxis(np.tensordot(matrix, values, (1, axis)), 0, axis)
    rho, velocity, pressure = values[0], values[1:4], values[4]
    return np.array([rho, *(rho * velocity), pressure / (GAMMA - 1) + rho * (velocity**2).sum(axis=0) / 2])


@pytest.mark.parametrize(
    ("order", "settings", "matrix", "axes"),
    [
        (6, ["type=modal"], modal_matrix([1, 1, 1, 1, 1, 1, 0]), "xyz"),
        (5, ["type=modal", "strength=2", "directions=z"], modal_matrix([1, 1, 1, 1, 0, 0]), "z"),
        (4, ["type=modal", "directions=x y", "engine=matrix"], modal_matrix([1, 1, 1, 1, 0]), "xy"),
        (
            4,
            ["type=modal", "strength=3", "shape=exponential", "exponent=4"],
            modal_matrix([1, 1, 2 ** (-52 / 81), 2 ** (-52 * 16 / 81), 0]),
            "xyz",
        ),
        (5, ["type=nodal", "strength=2"], nodal_matrix(5, 3), "xyz"),
    ],
    ids=["sharp", "z_only", "matrix_engine", "exponential", "nodal"],
)
def test_filter_matches_numpy(dsem, backend, order, settings, matrix, axes):
    overrides = [*ONE_STEP, f"scheme.order={order}"]
    before = dsem.run(TAYLOR_GREEN, overrides=overrides)
    after = dsem.run(
        TAYLOR_GREEN, overrides=overrides + [f"filter.{key}" for key in settings], backend=backend
    )
    assert abs(conserved(after) - filtered(before, matrix, axes)).max() < 1e-12
    removed = before.history["kinetic_energy"][-1] - after.history["kinetic_energy"][-1]
    assert after.history["filtered_energy"][-1] == pytest.approx(removed, abs=1e-14)


def test_blend_follows_the_wall_distance(dsem, backend):
    overrides = [*ONE_STEP, "mesh.periodic=x z", "boundary.default.type=adiabatic_wall"]
    before = dsem.run(TAYLOR_GREEN, overrides=overrides)
    after = dsem.run(
        TAYLOR_GREEN, overrides=[*overrides, "filter.type=modal", "filter.blend=exp(-d)"], backend=backend
    )
    blend = np.exp(abs(positions(dsem, TAYLOR_GREEN, [*overrides, "initial.noise=0"])[1] - np.pi) - np.pi)
    expected = blend * filtered(before, modal_matrix([1, 1, 1, 0])) + (1 - blend) * conserved(before)
    assert abs(conserved(after) - expected).max() < 1e-11


def test_an_interval_of_whole_steps_is_the_same_as_every(dsem):
    runs = [
        dsem.run(
            TAYLOR_GREEN, overrides=["mesh.elements=2 2 1", "time.steps=70", "filter.type=modal", timing]
        )
        for timing in ("filter.every=7", "filter.interval=0.07", "filter.strength=0")
    ]
    assert np.array_equal(conserved(runs[0]), conserved(runs[1]))
    assert runs[0].history["filtered_energy"][-1] != 0
    assert runs[2].history["filtered_energy"][-1] == 0
