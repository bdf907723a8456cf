"""Errors against exact solutions fall at the design order in h, and exponentially in P.

`pytest -s -v` prints the figures.
"""

from functools import cache

import numpy as np
import pytest
import sympy
from flows import CASES, GAMMA, PRANDTL, TAYLOR_GREEN, WARP, conserved, positions, primitives, rms

VORTEX = CASES / "isentropic_vortex.ini"
MACH = 0.5
REYNOLDS = 50
END = 0.3
SYMBOLS = x, y, z, t = sympy.symbols("x y z t")
LAWS = {
    "constant": lambda temperature: 1,
    "power_law": lambda temperature: temperature**0.76,
    "sutherland": lambda temperature: (
        temperature**1.5 * (1 + 110.4 / 288.15) / (temperature + 110.4 / 288.15)
    ),
}
EXACT = {
    "rho": 1 + 0.1 * sympy.sin(x + y + z - t),
    "u": 0.5 + 0.2 * sympy.sin(x + y - t),
    "v": 0.2 * sympy.cos(y + z + t),
    "w": 0.3 + 0.2 * sympy.sin(z - x),
    "temperature": 1 + 0.1 * sympy.cos(x - y + z + t),
}


def vortex_error(dsem, order, elements, extra=()):
    overrides = [f"scheme.order={order}", f"mesh.elements={elements} {elements} 1", *extra]
    overrides += ["output.fields_at_end=no", "output.history_every=0"]
    at_x, at_y, _ = positions(dsem, VORTEX, overrides)
    density = primitives(dsem.run(VORTEX, overrides=[*overrides, "time.end=1"]))[0]
    cooling = (GAMMA - 1) * 0.5**2 * 0.5**2 / 2
    return rms(density - (1 - cooling * np.exp(1 - (at_x - 1) ** 2 - at_y**2)) ** (1 / (GAMMA - 1)))


@cache
def exact_state(is_steady):
    """A steady solution's sources are evaluated once, which keeps the larger runs quick."""
    return {name: value.subs(t, 0) if is_steady else value for name, value in EXACT.items()}


@cache
def exact_conserved(is_steady):
    rho, *velocity, temperature = exact_state(is_steady).values()
    energy = rho * (temperature / (GAMMA * (GAMMA - 1) * MACH**2) + sum(u * u for u in velocity) / 2)
    return [rho, *(rho * u for u in velocity), energy]


@cache
def manufactured_case(law, is_steady):
    """The case whose sources make EXACT a solution of the Navier-Stokes equations."""
    rho, *velocity, temperature = exact_state(is_steady).values()
    axes = SYMBOLS[:3]
    pressure = rho * temperature / (GAMMA * MACH**2)
    viscosity = LAWS[law](temperature) / REYNOLDS
    divergence = sum(u.diff(axis) for u, axis in zip(velocity, axes, strict=True))
    sources = [value.diff(t) for value in exact_conserved(is_steady)]
    for j, axis in enumerate(axes):
        stress = [viscosity * (velocity[i].diff(axis) + velocity[j].diff(axes[i])) for i in range(3)]
        stress[j] -= viscosity * divergence * 2 / 3 + pressure
        conduction = viscosity / ((GAMMA - 1) * PRANDTL * MACH**2) * temperature.diff(axis)
        others = [0, *stress, sum(u * s for u, s in zip(velocity, stress, strict=True)) + conduction]
        for v, value in enumerate(exact_conserved(is_steady)):
            sources[v] += (value * velocity[j] - others[v]).diff(axis)
    names = ["mass", "momentum_x", "momentum_y", "momentum_z", "energy"]
    source = "\n".join(f"{name} = {value}" for name, value in zip(names, sources, strict=True))
    state = "\n".join(f"{name} = {value}" for name, value in exact_state(is_steady).items())
    return f"""
[mesh]
elements = 2 2 2
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = {REYNOLDS}
mach = {MACH}
viscosity = {law}
[scheme]
order = 3
[initial]
{state}
[source]
{source}
[time]
end = {END}
"""


def manufactured_error(dsem, order, elements, extra=(), law="constant", is_steady=True, **options):
    case = manufactured_case(law, is_steady)
    overrides = [f"scheme.order={order}", f"mesh.elements={elements} {elements} {elements}", *extra]
    exact = sympy.lambdify(SYMBOLS, exact_conserved(is_steady))(
        *positions(dsem, TAYLOR_GREEN, overrides), END
    )
    return rms(conserved(dsem.run(case, overrides=overrides, **options)) - np.array(exact))


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("flux_points", ["chebyshev", "legendre"])
def test_vortex_has_the_design_order(dsem, order, flux_points):
    """The box ends where the swirl has fallen to 1e-7."""
    extra = [f"scheme.flux_points={flux_points}", "mesh.lower=-6 -6 0", "mesh.upper=6 6 8"]
    coarse, fine = (vortex_error(dsem, order, count, extra) for count in (18, 36))
    print(f"rate {np.log2(coarse / fine):.2f}")
    assert np.log2(coarse / fine) > order + 0.5


def test_vortex_converges_exponentially(dsem):
    errors = np.array([vortex_error(dsem, order, 8, ["time.cfl=0.5"]) for order in (3, 6, 9)])
    print("errors", errors)
    assert (errors[:-1] / errors[1:] > 10).all()


def test_every_riemann_solver_carries_the_vortex(dsem):
    with_roe = vortex_error(dsem, 5, 16)
    for riemann in ("roe_entropy_fix", "hllc", "rusanov"):
        assert vortex_error(dsem, 5, 16, [f"scheme.riemann={riemann}"]) < 3 * with_roe, riemann


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("warp", [[], WARP], ids=["box", "warped"])
def test_manufactured_solution_has_the_design_order(dsem, order, warp):
    coarse, fine = (manufactured_error(dsem, order, count, warp) for count in (12 // order, 24 // order))
    print(f"rate {np.log2(coarse / fine):.2f}")
    assert np.log2(coarse / fine) > order + 0.5


@pytest.mark.parametrize(("law", "warp"), [("constant", WARP), ("power_law", []), ("sutherland", [])])
def test_manufactured_solution_converges_exponentially(dsem, law, warp):
    errors = np.array([manufactured_error(dsem, order, 2, warp, law) for order in (3, 6, 9)])
    print("errors", errors)
    assert (errors[:-1] / errors[1:] > 10).all()


def test_time_dependent_boundaries_and_sources_on_every_back_end(dsem, backend):
    state = [f"boundary.default.{name}={value}" for name, value in EXACT.items()]
    extra = [*WARP, "mesh.periodic=none", "boundary.default.type=farfield", *state]
    coarse, fine = (
        manufactured_error(dsem, order, 2, extra, is_steady=False, backend=backend, ranks=2)
        for order in (2, 4)
    )
    assert fine < coarse / 5
