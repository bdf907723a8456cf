"""Makes a channel's start from the eddies of another run and Cess's mean profile, as a checkpoint at time 0.

Usage: python -m validation.kit.channel_transfer PROGRAM DONOR TARGET CHECKPOINT

Both runs have the same box and element counts, and TARGET gives the stretching and the gas. Each point keeps
its index, so a mesh stretched for a higher Reynolds number draws the eddies at the wall in with it.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from dsem_report.runs import read_run
from numpy.polynomial import legendre

from validation._checkpoints import Array, newest_file, replace_state, solution_points, state_of
from validation.kit.box_labels import box_order, labelled_checkpoint, positions

KARMAN, DAMPING = 0.426, 25.4  # del Alamo and Jimenez (2006)


def cess_profile(wall_distance: Array, reynolds: float) -> Array:
    """For a half height and a bulk velocity of 1, by the eddy viscosity of Reynolds and Tiederman (1967)."""
    y = (np.arange(20000) + 0.5) / 20000
    outer = KARMAN / 3 * (2 * y - y**2) * (3 - 4 * y + 2 * y**2)
    re_tau = reynolds / 17
    for _ in range(30):
        viscosity = (1 + np.hypot(1, re_tau * outer * -np.expm1(-y * re_tau / DAMPING))) / 2
        u_plus = np.append(0, np.cumsum(re_tau * (1 - y) / viscosity)) / len(y)
        re_tau = reynolds / u_plus.mean()
    return np.asarray(np.interp(wall_distance, np.linspace(0, 1, len(u_plus)), u_plus / u_plus.mean()))


def plane_means(values: Array) -> Array:
    """Of values by element z, y and x and point k, j and i, in a shape that broadcasts over them."""
    means = np.einsum("zyxkji,k,i->yj", values, *[line_weights(values.shape[-1])] * 2)
    return np.asarray(means[:, None, None, :, None] / (values.shape[0] * values.shape[2]))


def line_weights(n: int) -> Array:
    return np.asarray(np.linalg.inv(legendre.legvander(solution_points(n), n - 1))[0])


def volume_mean(values: Array, heights: Array) -> float:
    layers = plane_means(values)[:, 0, 0, :, 0] @ line_weights(values.shape[-1])
    return float(np.average(layers, weights=heights.ravel()))


def transfer(program: str, donor: Path, target: Path, result: Path) -> None:
    state = state_of(newest_file(donor))
    old, new = (read_run(run, "").numbers for run in (donor, target))
    shape = (*(int(count) for count in reversed(new("mesh.elements"))), *state.shape[2:])
    with tempfile.TemporaryDirectory() as folder:
        order = f"scheme.order={state.shape[-1] - 1}"
        given = labelled_checkpoint(program, donor, Path(folder, "from"), order)
        shutil.copy(labelled_checkpoint(program, target, Path(folder, "to"), order), result)
        density, *momentum, energy = state[box_order(given)].swapaxes(0, 1).reshape(5, *shape)
        old_y, y = (
            plane_means(positions(each)[box_order(each), 1].reshape(shape)) for each in (given, result)
        )
    old_heights, heights = (np.ptp(each, axis=3, keepdims=True) for each in (old_y, y))

    (gamma,), (old_mach,), (mach,) = new("gas.gamma"), old("gas.mach"), new("gas.mach")
    velocity = np.array(momentum) / density
    pressure = (gamma - 1) * (energy - density * (velocity**2).sum(0) / 2)
    # At low Mach numbers, departures of pressure keep their size and those of density grow as its square.
    pressure += (mach**-2 - old_mach**-2) / gamma
    density = 1 + (density - 1) * (mach / old_mach) ** 2
    density /= volume_mean(density, heights)
    velocity[0] += cess_profile(np.minimum(y, 2 - y), *new("gas.reynolds")) - plane_means(velocity[0])
    velocity[1] *= heights / old_heights  # which keeps the divergence
    velocity /= volume_mean(density * velocity[0], heights)

    energy = pressure / (gamma - 1) + density * (velocity**2).sum(0) / 2
    state = np.stack([density, *(density * velocity), energy], axis=3).reshape(state.shape)
    replace_state(result, state[np.argsort(box_order(result))], 0)


if __name__ == "__main__":
    transfer(sys.argv[1], *map(Path, sys.argv[2:5]))
