"""Linear stability of a parallel shear flow between walls at y = -1 and 1, in the scheme and in theory."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import NDArray

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]
Profile = Callable[[Array], Array]

GAMMA, PRANDTL, VARIABLES = 1.4, 0.72, 5
SOUND = 10.0  # the mode is incompressible, so any low Mach number gives the same rate


WALL_SHEAR = 3  # of couette
# Wavenumbers along x and z, times the point spacing across the flow.
WAVES = [(a, b) for a in (0.15, 0.07, 0.11, 0.2, 0.3, 0.45) for b in (0.45, 0.25, 0.65, 0.9)]


def couette(y: Array) -> Array:
    """The worst profile, as every element has the largest shear."""
    return WALL_SHEAR * y


def by_variable(matrices: Array) -> Array:
    """From a small matrix for each point to one matrix over [variable][point]."""
    rows, columns, _ = matrices.shape
    return np.block([[np.diag(matrices[i, j]) for j in range(columns)] for i in range(rows)])


def jacobians(u: Array) -> list[Array]:
    """Of the fluxes along x, y and z, and of (u, v, w, theta), in the conserved variables at rho = 1."""
    mass, momentum, dv, dw, energy = np.eye(VARIABLES)[:, :, None] * np.ones_like(u)
    enthalpy = SOUND**2 / (GAMMA - 1) + u**2 / 2
    pressure = (GAMMA - 1) * (energy - u * momentum + u**2 / 2 * mass)
    du = momentum - u * mass
    along_x = [
        momentum,
        u * (momentum + du) + pressure,
        u * dv,
        u * dw,
        enthalpy * du + u * (energy + pressure),
    ]
    along_y = [dv, u * dv, pressure, 0 * dv, enthalpy * dv]
    along_z = [dw, u * dw, 0 * dw, pressure, enthalpy * dw]
    diffused = [du, dv, dw, pressure - SOUND**2 / GAMMA * mass]
    return [by_variable(np.array(each)) for each in (along_x, along_y, along_z, diffused)]


class ShearModes:
    """The scheme across the flow, linearised, for waves exp(i alpha x + i beta z) along the walls."""

    def __init__(self, order: int, elements: int, profile: Profile, flux_points: str = "legendre") -> None:
        n, width = order + 1, 2 / elements
        solution = -np.cos(np.pi * (np.arange(n) + 0.5) / n)
        flux = -np.cos(np.pi * np.arange(n + 1) / n)
        if flux_points == "legendre":
            flux[1:-1] = legendre.leggauss(order)[0]
        to_flux = chebyshev.chebvander(flux, order) @ np.linalg.inv(chebyshev.chebvander(solution, order))
        slopes = chebyshev.chebder(np.linalg.inv(chebyshev.chebvander(flux, n)))
        self.to_flux = np.kron(np.eye(elements), to_flux)
        self.derivative = np.kron(
            np.eye(elements), 2 / width * chebyshev.chebvander(solution, order) @ slopes
        )
        centres = width * (np.arange(elements)[:, None] + 0.5) - 1
        self.u, self.u_at_flux = (profile((centres + width / 2 * x).ravel()) for x in (solution, flux))
        self.spacing, self.penalty = width / n, n * n / width

        # `across` takes a face point to its partner, and `outward` is the sign of its normal.
        self.outward = np.tile([-1, *[0] * (n - 1), 1], elements)
        partner = np.arange(self.outward.size) + self.outward
        self.is_wall = (partner < 0) | (partner == partner.size)
        self.across = np.eye(partner.size)[np.clip(partner, 0, partner.size - 1)]

    def inviscid_flux(self) -> Array:
        """Roe's flux on the faces. A wall mirrors the normal velocity, and sound is all that crosses it."""
        along_y = jacobians(self.u_at_flux)[1]
        own = np.kron(np.eye(VARIABLES), self.to_flux)
        mirror = np.where(np.outer([0, 0, 1, 0, 0], self.is_wall).ravel(), -1, 1)
        jump = mirror[:, None] * (np.kron(np.eye(VARIABLES), self.across) @ own) - own
        upwinding = np.tile(self.outward, VARIABLES)[:, None] * (along_y @ along_y) / SOUND
        return np.asarray(along_y @ (own + jump / 2) - upwinding @ jump / 2)

    def operator(self, alpha: float, beta: float, reynolds: float) -> Complex:
        along_x, _, along_z, to_diffused = jacobians(self.u)
        inside = np.split(jacobians(self.u_at_flux)[3] @ np.kron(np.eye(VARIABLES), self.to_flux), 4)
        outside = [~self.is_wall[:, None] * (self.across @ each) for each in inside]
        faces = [
            ~self.is_wall[:, None] * (own + other) / 2 for own, other in zip(inside, outside, strict=True)
        ]
        values = np.array(np.split(to_diffused, 4))
        slopes = np.array([1j * alpha * values, self.derivative @ faces, 1j * beta * values])
        strain = slopes[:, :3] + slopes[:, :3].swapaxes(0, 1)
        stress = strain - np.eye(3)[:, :, None, None] * np.trace(strain) / 3

        def viscous(u: Array, traction: Complex, heat: Complex) -> Complex:
            work = u[:, None] * traction[0] + GAMMA / (GAMMA - 1) / PRANDTL * heat
            return np.asarray(np.vstack([0 * heat, *traction, work]) / reynolds)

        on_faces = np.array(
            [
                (self.to_flux + self.across @ self.to_flux) @ slope / 2
                + self.penalty * self.outward[:, None] * (other - own)
                for slope, own, other in zip((*stress[1], slopes[1, 3]), inside, outside, strict=True)
            ]
        )
        flux_x = along_x - viscous(self.u, stress[0], slopes[0, 3])
        flux_y = self.inviscid_flux() - viscous(self.u_at_flux, on_faces[:3], on_faces[3])
        flux_z = along_z - viscous(self.u, stress[2], slopes[2, 3])
        across = np.kron(np.eye(VARIABLES), self.derivative) @ flux_y
        return np.asarray(-1j * alpha * flux_x - across - 1j * beta * flux_z)

    def growth_rate(self, alpha: float, beta: float, reynolds: float) -> float:
        return float(np.linalg.eigvals(self.operator(alpha, beta, reynolds)).real.max())

    def grows(self, shear_reynolds: float) -> bool:
        """Whether any of the waves does. The worst are oblique, so a plane flow would miss them."""
        reynolds = shear_reynolds / (WALL_SHEAR * self.spacing**2)
        return any(self.growth_rate(a / self.spacing, b / self.spacing, reynolds) > 1e-8 for a, b in WAVES)

    def threshold(self) -> float:
        """The least shear Reynolds number at which a mode grows, to 3 %."""
        low, high = 1.0, 200.0
        while high > 1.03 * low:
            middle = (low * high) ** 0.5
            low, high = (low, middle) if self.grows(middle) else (middle, high)
        return high


def orr_sommerfeld(reynolds: float, wavenumber: float, modes: int = 64) -> tuple[complex, Complex]:
    """For u = 1 - y^2: the speed of the least stable wave, and its stream function's Chebyshev series."""
    y = np.cos(np.pi * np.arange(modes) / (modes - 1))
    value, first, second, fourth = (
        chebyshev.chebval(y, chebyshev.chebder(np.eye(modes), times)).T for times in (0, 1, 2, 4)
    )
    laplacian = second - wavenumber**2 * value
    viscous = (fourth - 2 * wavenumber**2 * second + wavenumber**4 * value) / (1j * wavenumber * reynolds)
    left, right = (1 - y**2)[:, None] * laplacian + 2 * value - viscous, laplacian.copy()
    rows = [0, 1, -2, -1]
    left[rows], right[rows] = [value[0], first[0], first[-1], value[-1]], 0
    inverses, vectors = np.linalg.eig(np.linalg.solve(left, right))
    speeds = 1 / np.where(np.abs(inverses) > 0.5, inverses, 1j)
    best = np.argmax(speeds.imag)
    return complex(speeds[best]), vectors[:, best] / chebyshev.chebval(0, vectors[:, best])
