"""Projects the last field of a run in a box of equal elements on another such grid, as a checkpoint.

Usage: python -m validation.kit.truncation PROGRAM RUN ELEMENTS ORDER CHECKPOINT
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.polynomial import legendre

from validation._checkpoints import Array, newest_file, replace_state, solution_points, state_of, time_of
from validation.kit.box_labels import box_order, labelled_checkpoint


def line_projection(elements: int, n: int, to_elements: int, to_n: int) -> Array:
    """The best fit in the mean square, from all solution points along a line to those of the other grid."""
    nodes, weights = legendre.leggauss(max(n, to_n))
    to_series = np.linalg.inv(legendre.legvander(solution_points(n), n - 1))
    to_values = legendre.legvander(solution_points(to_n), to_n - 1) * (np.arange(to_n) + 0.5)
    matrix = np.zeros((to_elements, to_n, elements, n))
    for target, source in np.ndindex(to_elements, elements):
        lower = max(target / to_elements, source / elements)
        upper = min((target + 1) / to_elements, (source + 1) / elements)
        if upper > lower:
            x = lower + (upper - lower) * (1 + nodes) / 2
            given = legendre.legvander(2 * (x * elements - source) - 1, n - 1) @ to_series
            modes = legendre.legvander(2 * (x * to_elements - target) - 1, to_n - 1)
            matrix[target, :, source] = (
                to_values @ (modes.T * weights * (upper - lower) * to_elements) @ given
            )
    return matrix.reshape(to_elements * to_n, elements * n)


def truncate(program: str, run: Path, to_elements: int, to_order: int, result: Path) -> None:
    source = newest_file(run)
    state = state_of(source)
    elements, n, to_n = round(len(state) ** (1 / 3)), state.shape[-1], to_order + 1
    with tempfile.TemporaryDirectory() as folder:
        rows = box_order(labelled_checkpoint(program, run, Path(folder, "from"), "scheme.order=1"))
        grid = f"mesh.elements={to_elements} {to_elements} {to_elements}", f"scheme.order={to_order}"
        shutil.copy(labelled_checkpoint(program, run, Path(folder, "to"), *grid), result)

    field = state[rows].reshape(*[elements] * 3, 5, n, n, n).transpose(3, 0, 4, 1, 5, 2, 6)
    field = field.reshape(5, *[elements * n] * 3)
    matrix = line_projection(elements, n, to_elements, to_n)
    for _ in range(3):
        field = np.tensordot(field, matrix, (1, 1))
    in_box_order = field.reshape(5, *[to_elements, to_n] * 3).transpose(1, 3, 5, 0, 2, 4, 6)
    to_rows = np.argsort(box_order(result))
    replace_state(result, in_box_order.reshape(to_elements**3, -1)[to_rows], time_of(source))


if __name__ == "__main__":
    truncate(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]), Path(sys.argv[5]))
