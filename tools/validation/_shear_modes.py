"""Linear stability of a parallel shear flow between walls at y = -1 and 1: of dsem's scheme, and of theory."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import NDArray

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]
Profile = Callable[[Array], Array]

GAMMA, PRANDTL = 1.4, 0.72
SOUND = 10.0  # the mode is incompressible, so any low Mach number gives the same rate


def poiseuille(y: Array) -> Array:
    return 1.5 * (1 - y**2)


def couette(y: Array) -> Array:
    return 3 * y


WALL_SHEAR = 3  # of both profiles


def by_variable(matrices: Array) -> Array:
    """From a small matrix for each point to one matrix over [variable][point]."""
    rows, columns, _ = matrices.shape
    return np.block([[np.diag(matrices[i, j]) for j in range(columns)] for i in range(rows)])


def jacobians(u: Array) -> tuple[Array, Array, Array]:
    """Of the flux along x, the flux along y, and (u, v, theta), in (rho, rho u, rho v, E) at rho = 1."""
    one, zero, g = np.ones_like(u), np.zeros_like(u), GAMMA - 1
    enthalpy = SOUND**2 / g + u**2 / 2
    pressure = np.array([g * u**2 / 2, -g * u, zero, g * one])
    du, dv = np.array([-u, one, zero, zero]), np.array([zero, zero, one, zero])
    mass, energy = np.array([zero, one, zero, zero]), np.array([zero, zero, zero, one])
    along_x = [mass, u * (mass + du) + pressure, u * dv, enthalpy * du + u * (energy + pressure)]
    theta = pressure - SOUND**2 / GAMMA * np.array([one, zero, zero, zero])
    along_y = [dv, u * dv, pressure, enthalpy * dv]
    return tuple(by_variable(np.array(each)) for each in (along_x, along_y, [du, dv, theta]))  # type: ignore[return-value]


class ShearModes:
    """The scheme of docs/method.md across the flow, linearised, for waves exp(i k x) along it."""

    def __init__(self, order: int, elements: int, profile: Profile, flux_points: str = "legendre") -> None:
        n, width = order + 1, 2 / elements
        solution = -np.cos(np.pi * (np.arange(n) + 0.5) / n)
        flux = -np.cos(np.pi * np.arange(n + 1) / n)
        if flux_points == "legendre":
            flux[1:-1] = legendre.leggauss(order)[0]
        to_flux = chebyshev.chebvander(flux, order) @ np.linalg.inv(chebyshev.chebvander(solution, order))
        slopes = chebyshev.chebder(np.linalg.inv(chebyshev.chebvander(flux, n)))
        self.to_flux = np.kron(np.eye(elements), to_flux)
        self.derivative = np.kron(np.eye(elements), 2 / width * chebyshev.chebvander(solution, order) @ slopes)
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
        _, along_y, _ = jacobians(self.u_at_flux)
        own = np.kron(np.eye(4), self.to_flux)
        mirror = np.where(np.outer([0, 0, 1, 0], self.is_wall).ravel(), -1, 1)
        jump = mirror[:, None] * (np.kron(np.eye(4), self.across) @ own) - own
        upwinding = np.tile(self.outward, 4)[:, None] * (along_y @ along_y) / SOUND
        return np.asarray(along_y @ (own + jump / 2) - upwinding @ jump / 2)

    def operator(self, wavenumber: float, reynolds: float) -> Complex:
        along_x, _, to_diffused = jacobians(self.u)
        inside = np.split(jacobians(self.u_at_flux)[2] @ np.kron(np.eye(4), self.to_flux), 3)
        outside = [~self.is_wall[:, None] * (self.across @ each) for each in inside]
        faces = [~self.is_wall[:, None] * (own + other) / 2 for own, other in zip(inside, outside, strict=True)]
        (ux, vx, tx), (uy, vy, ty) = 1j * wavenumber * np.array(np.split(to_diffused, 3)), self.derivative @ faces
        conduction, shear, expansion = GAMMA / (GAMMA - 1) / PRANDTL, uy + vx, 2 / 3 * (ux + vy)
        normal = 2 * ux - expansion
        viscous_x = [0 * ux, normal, shear, self.u[:, None] * normal + conduction * tx]
        traction, stress, heat = (
            (self.to_flux + self.across @ self.to_flux) @ slope / 2
            + self.penalty * self.outward[:, None] * (other - own)
            for slope, own, other in zip((shear, 2 * vy - expansion, ty), inside, outside, strict=True)
        )
        viscous_y = [0 * heat, traction, stress, self.u_at_flux[:, None] * traction + conduction * heat]
        flux_x = along_x - np.vstack(viscous_x) / reynolds
        flux_y = self.inviscid_flux() - np.vstack(viscous_y) / reynolds
        return np.asarray(-1j * wavenumber * flux_x - np.kron(np.eye(4), self.derivative) @ flux_y)

    def growth_rate(self, wavenumber: float, reynolds: float) -> float:
        return float(np.linalg.eigvals(self.operator(wavenumber, reynolds)).real.max())

    def grows(self, shear_reynolds: float) -> bool:
        """At any wavelength from two to sixty point spacings."""
        reynolds = shear_reynolds / (WALL_SHEAR * self.spacing**2)
        return any(self.growth_rate(k / self.spacing, reynolds) > 1e-8 for k in np.geomspace(0.1, np.pi, 12))

    def threshold(self) -> float:
        """The least shear Reynolds number at which a mode grows, to 3 %."""
        low, high = 2.0, 200.0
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
