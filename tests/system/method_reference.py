"""The method of docs/method.md in numpy, for a box of equal elements and a constant viscosity.

A field ends in the axes [i, j, k, ex, ey, ez]: its points within an element, and then the elements.
A state starts with an axis for rho, rho u, rho v, rho w and E. In place of T it uses theta = p/rho.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from closure_reference import GAMMA, evaluation, gauss, lobatto
from numpy.polynomial import chebyshev, legendre

PRANDTL = 0.72

# A and B of each stage of Carpenter and Kennedy's Runge-Kutta scheme.
STAGES = (
    (0, 1432997174477 / 9575080441755),
    (-567301805773 / 1357537059087, 5161836677717 / 13612068292357),
    (-2404267990393 / 2016746695238, 1720146321549 / 2090206949498),
    (-3550918686646 / 2091501179385, 3134564353537 / 4481467310338),
    (-1275806237668 / 842570457699, 2277821191437 / 14882151754819),
)


def conserved(rho, velocity, pressure):
    return np.array([rho, *(rho * velocity), pressure / (GAMMA - 1) + rho * dot(velocity, velocity) / 2])


def primitives(state):
    """Density, velocity and pressure."""
    velocity = state[1:4] / state[0]
    return state[0], velocity, (GAMMA - 1) * (state[4] - dot(state[1:4], velocity) / 2)


def diffused(state):
    """The velocity and theta, whose gradients make the viscous flux."""
    rho, velocity, pressure = primitives(state)
    return np.array([*velocity, pressure / rho])


def dot(left, right):
    return np.einsum("i...,i...->...", left, right)


def inviscid_flux(d, state):
    _, velocity, pressure = primitives(state)
    flux = state * velocity[d]
    flux[1 + d] += pressure
    flux[4] += pressure * velocity[d]
    return flux


def roe_flux(d, left, right):
    (rho_l, u_l, p_l), (rho_r, u_r, p_r) = primitives(left), primitives(right)
    rho = np.sqrt(rho_l * rho_r)
    share = rho_l / (rho_l + rho)
    u = share * u_l + (1 - share) * u_r
    enthalpy = share * (left[4] + p_l) / rho_l + (1 - share) * (right[4] + p_r) / rho_r
    c = np.sqrt((GAMMA - 1) * (enthalpy - dot(u, u) / 2))

    # The jump is two sound waves and a rest, which moves with the flow.
    upwinding = abs(u[d]) * (right - left)
    for sign in (-1, 1):
        strength = (p_r - p_l + sign * rho * c * (u_r[d] - u_l[d])) / (2 * c * c)
        wave = np.array([np.ones_like(c), *u, enthalpy + sign * c * u[d]])
        wave[1 + d] += sign * c
        upwinding += (abs(u[d] + sign * c) - abs(u[d])) * strength * wave
    return (inviscid_flux(d, left) + inviscid_flux(d, right) - upwinding) / 2


def along(matrix, d, field):
    """Applies a matrix to every line of points in direction d."""
    before, after = field.shape[: d - 6], field.shape[d - 5 :]
    return (matrix @ field.reshape(*before, matrix.shape[1], -1)).reshape(*before, len(matrix), *after)


def end(d, index):
    """Selects the first or the last flux point in direction d."""
    return (..., index, *[slice(None)] * (5 - d))


def layers(d, start, stop):
    """Selects elements, or faces, by their place in direction d."""
    return (..., slice(start, stop), *[slice(None)] * (2 - d))


def set_faces(d, field, values):
    field[end(d, 0)] = values[layers(d, None, -1)]
    field[end(d, -1)] = values[layers(d, 1, None)]


def mirror_image(variable, values):
    image = values.copy()
    image[variable] *= -1
    return image


@dataclass
class Method:
    """The box is periodic, or else its sides are planes of symmetry."""

    order: int
    reynolds: float
    penalty: float = 1
    flux_points: str = "chebyshev"
    elements: tuple[int, int, int] = (4, 4, 4)
    lengths: tuple[float, float, float] = (2 * np.pi,) * 3
    is_periodic: bool = True

    def __post_init__(self):
        self.n = n = self.order + 1
        self.widths = np.divide(self.lengths, self.elements)
        self.points = gauss(n)
        flux = {"chebyshev": lobatto(n), "legendre": np.array([-1, *legendre.leggauss(n - 1)[0], 1])}
        self.interpolation = evaluation(self.points, flux[self.flux_points])
        self.derivative = evaluation(flux[self.flux_points], self.points, 1)
        self.modes = chebyshev.chebvander(self.points, self.order)
        self.weights = np.linalg.solve(self.modes.T, [0 if k % 2 else 1 / (1 - k * k) for k in range(n)])

    def positions(self):
        grid = np.meshgrid(*[(self.points + 1) / 2] * 3, *map(np.arange, self.elements), indexing="ij")
        return [(grid[d] + grid[3 + d]) * self.widths[d] for d in range(3)]

    def mean(self, field):
        """Over the volume, by Fejer's first rule."""
        return np.einsum("i,j,k,ijkxyz->xyz", self.weights, self.weights, self.weights, field).mean()

    def slope(self, d, at_flux_points):
        return along(self.derivative / self.widths[d], d, at_flux_points)

    def sides(self, d, field, reflect):
        """The values on the two sides of every face. `reflect` gives those behind a plane of symmetry."""
        lower, upper = field[end(d, 0)], field[end(d, -1)]
        first, last = lower[layers(d, None, 1)], upper[layers(d, -1, None)]
        before, after = (last, first) if self.is_periodic else (reflect(first), reflect(last))
        return np.concatenate([before, upper], d - 3), np.concatenate([lower, after], d - 3)

    def rate_of_change(self, state):
        change = np.zeros_like(state)
        values, jumps = [], []
        for d in range(3):
            on_lines = along(self.interpolation, d, state)
            left, right = self.sides(d, on_lines, partial(mirror_image, 1 + d))
            flux = inviscid_flux(d, on_lines)
            set_faces(d, flux, roe_flux(d, left, right))
            change -= self.slope(d, flux)

            jumps.append(diffused(right) - diffused(left))
            set_faces(d, on_lines, (left + right) / 2)
            values.append(diffused(on_lines))

        gradient = [self.slope(d, values[d]) for d in range(3)]
        for d in range(3):
            change[1:] += self.slope(d, self.viscous_flux(d, gradient, values[d][:3], jumps[d]))
        return change

    def viscous_flux(self, d, gradient, velocity, jump):
        """Of momentum and energy, at the flux points. gradient[j][i] is that of variable i along j."""
        conductivity = GAMMA / (GAMMA - 1) / PRANDTL
        stress = [gradient[d][i] + gradient[i][d] for i in range(3)]
        stress[d] -= 2 / 3 * sum(gradient[i][i] for i in range(3))
        conduction = conductivity * gradient[d][3]
        flux = along(self.interpolation / self.reynolds, d, np.array([*stress, conduction]))

        eta = self.penalty * self.n**2 / self.widths[d]
        penalty = eta / self.reynolds * np.array([*jump[:3], conductivity * jump[3]])
        left, right = self.sides(d, flux, lambda inside: -mirror_image(d, inside))
        set_faces(d, flux, (left + right) / 2 + penalty)
        flux[3] += dot(velocity, flux[:3])
        return flux

    def step(self, state, dt):
        register = 0
        for a, b in STAGES:
            register = a * register + dt * self.rate_of_change(state)
            state = state + b * register
        return state

    def filtered(self, state, strength):
        """Density, velocity and pressure lose their highest Chebyshev modes in each direction."""
        kept = self.n - strength
        matrix = self.modes[:, :kept] @ np.linalg.inv(self.modes)[:kept]
        fields = primitives(state)
        for d in range(3):
            fields = [along(matrix, d, field) for field in fields]
        return conserved(*fields)
