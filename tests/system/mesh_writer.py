"""Small meshes of straight-sided cells, and Gmsh and HOPR files of them."""

import itertools
import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

FORMATS = ("2.2 text", "2.2 binary", "4.1 text", "4.1 binary")
SIDE_NAMES = ("xmin", "xmax", "ymin", "ymax", "zmin", "zmax")
GMSH_TYPES = {1: 1, 2: 3, 3: 5}
GMSH_CORNERS = (0, 1, 3, 2, 4, 5, 7, 6)

# The numbers of a cell's corner nodes, from 1, with one axis of length 2 for each of its directions.
Cell = NDArray[np.int64]


@dataclass
class Link:
    source: int
    image: int
    offset: tuple[float, float, float] | None
    pairs: list[tuple[int, int]] = field(default_factory=list)


@dataclass
class Grid:
    """`faces` holds the faces of each surface, whose number is also that of its physical group."""

    points: NDArray[np.float64]
    cells: list[Cell]
    faces: dict[int, list[Cell]]
    names: dict[int, str]
    links: list[Link] = field(default_factory=list)


def box(counts: tuple[int, ...], size: float = 1.0) -> Grid:
    """A square or a cube, with its sides named xmin to zmax and numbered from 1."""
    lines = [np.linspace(0, size, count + 1) for count in counts]
    points = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, len(counts))
    numbers = np.arange(1, len(points) + 1).reshape([count + 1 for count in counts])

    def cells_of(block: Cell) -> list[Cell]:
        starts = itertools.product(*(range(length - 1) for length in block.shape))
        return [block[tuple(slice(i, i + 2) for i in start)].copy() for start in starts]

    sides = range(2 * len(counts))
    faces = {side + 1: cells_of(np.moveaxis(numbers, side // 2, 0)[-(side % 2)]) for side in sides}
    points = np.pad(points, ((0, 0), (0, 3 - len(counts))))
    return Grid(points, cells_of(numbers), faces, {side + 1: SIDE_NAMES[side] for side in sides})


def symmetries(cell: Cell, mirrored: bool = False) -> list[Cell]:
    """The 24 rotations of a hexahedron's numbering, or their 24 mirror images."""
    return [
        np.flip(cell.transpose(axes), tuple(np.flatnonzero(flips)))
        for axes in itertools.permutations(range(3))
        for flips in itertools.product((0, 1), repeat=3)
        if (np.linalg.det(np.eye(3)[list(axes)]) * (-1) ** sum(flips) < 0) == mirrored
    ]


def scramble(grid: Grid, seed: int, mirrored: bool = False) -> Grid:
    """Shuffles the cells, and takes them through all 24 orientations."""
    order = np.random.default_rng(seed).permutation(len(grid.cells))
    grid.cells = [symmetries(grid.cells[cell], mirrored)[i % 24] for i, cell in enumerate(order)]
    return grid


class Stream:
    def __init__(self, binary: bool, byte_order: str) -> None:
        self.binary = binary
        self.byte_order = byte_order
        self.data = bytearray()

    def line(self, *words: object) -> None:
        self.data += (" ".join(map(str, words)) + "\n").encode()

    def numbers(self, codes: str, *values: Any) -> None:
        if self.binary:
            self.data += struct.pack(self.byte_order + codes, *values)
        else:
            self.line(*values)

    def end(self, section: str) -> None:
        self.data += b"\n" * self.binary
        self.line(f"$End{section}")


def gmsh_nodes(cell: Cell) -> list[int]:
    return [int(cell.ravel(order="F")[corner]) for corner in GMSH_CORNERS[: cell.size]]


def gmsh_blocks(grid: Grid) -> list[tuple[int, list[Cell]]]:
    """Cells first, so that their tags count from 1."""
    return [(number, cells) for number, cells in [(99, grid.cells), *grid.faces.items()] if cells]


def write_version2(out: Stream, grid: Grid) -> None:
    out.line(f"$Nodes\n{len(grid.points)}")
    for number, point in enumerate(grid.points.tolist(), 1):
        out.numbers("i3d", number, *point)
    out.end("Nodes")
    out.line(f"$Elements\n{sum(len(cells) for _, cells in gmsh_blocks(grid))}")
    tags = itertools.count(1)
    for number, cells in gmsh_blocks(grid):
        kind = GMSH_TYPES[cells[0].ndim]
        if out.binary:
            out.numbers("3i", kind, len(cells), 2)
        for cell in cells:
            row = [next(tags), *([] if out.binary else [kind, 2]), number, number, *gmsh_nodes(cell)]
            out.numbers("i" * len(row), *row)
    out.end("Elements")


def write_version4(out: Stream, grid: Grid) -> None:
    blocks = gmsh_blocks(grid)
    out.line("$Entities")
    out.numbers("4Q", *(sum(cells[0].ndim == d for _, cells in blocks) for d in range(4)))
    for number, _ in sorted(blocks, key=lambda block: block[1][0].ndim):
        out.numbers("i6dQiQ", number, 0, 0, 0, 1, 1, 1, 1, number, 0)
    out.end("Entities")
    count = len(grid.points)
    out.line("$Nodes")
    out.numbers("4Q", 1, count, 1, count)
    out.numbers("3iQ", 3, 99, 0, count)
    out.numbers("Q" * count, *range(1, count + 1))
    for point in grid.points.tolist():
        out.numbers("3d", *point)
    out.end("Nodes")
    total = sum(len(cells) for _, cells in blocks)
    out.line("$Elements")
    out.numbers("4Q", len(blocks), total, 1, total)
    tags = itertools.count(1)
    for number, cells in blocks:
        out.numbers("3iQ", cells[0].ndim, number, GMSH_TYPES[cells[0].ndim], len(cells))
        for cell in cells:
            out.numbers("Q" * (1 + cell.size), next(tags), *gmsh_nodes(cell))
    out.end("Elements")


def write_links(out: Stream, grid: Grid, old: bool) -> None:
    out.binary &= not old
    out.line("$Periodic")
    out.numbers("Q", len(grid.links))
    for link in grid.links:
        out.numbers("3i", grid.cells[0].ndim - 1, link.image, link.source)
        matrix = np.eye(4)
        matrix[:3, 3] = link.offset or 0
        values = matrix.ravel().tolist() if link.offset else []
        if not old:
            out.numbers("Q" + "d" * len(values), len(values), *values)
        elif values:
            out.line("Affine", *values)
        out.numbers("Q", len(link.pairs))
        for source, image in link.pairs:
            out.numbers("2Q", image, source)
    out.end("Periodic")


def write_gmsh(path: Path, grid: Grid, form: str = "4.1 text", byte_order: str = "<") -> Path:
    version, mode = form.split()
    out = Stream(mode == "binary", byte_order)
    out.line(f"$MeshFormat\n{version} {int(out.binary)} 8")
    if out.binary:
        out.numbers("i", 1)
    out.end("MeshFormat")
    out.line(f"$PhysicalNames\n{len(grid.names)}")
    for number, name in grid.names.items():
        out.line(grid.cells[0].ndim - 1 if grid.cells else 2, number, f'"{name}"')
    out.line("$EndPhysicalNames")
    (write_version2 if version == "2.2" else write_version4)(out, grid)
    if grid.links:
        write_links(out, grid, version == "2.2")
    path.write_bytes(out.data)
    return path


def write_hopr(path: Path, grid: Grid, order: int = 1, bend: Any = lambda *point: point) -> Path:
    """A link makes its two surfaces a periodic pair. `bend` moves each of a cell's nodes."""
    surface_of = {frozenset(face.flat): number for number, faces in grid.faces.items() for face in faces}
    count = len(grid.cells)
    sides = np.zeros((count, 6, 5), dtype=np.int32)
    for cell, rows in zip(grid.cells, sides, strict=True):
        for row, (axis, end) in zip(rows, ((2, 0), (1, 0), (0, 1), (1, 1), (0, 0), (2, 1)), strict=True):
            row[4] = surface_of.get(frozenset(cell.take(end, axis=axis).flat), 0)
    conditions = np.array([[2, 0, 0, 0]] * len(grid.names), dtype=np.int32)
    for index, link in enumerate(grid.links, 1):
        conditions[[link.source - 1, link.image - 1]] = [[1, 0, 0, index], [1, 0, 0, -index]]
    line = np.linspace([1, 0], [0, 1], order + 1)
    nodes = np.einsum("ia,jb,kc,eabcx->ekjix", line, line, line, grid.points[np.array(grid.cells) - 1])
    nodes, each = nodes.reshape(-1, 3), (order + 1) ** 3
    counts = {"Ngeo": order, "nElems": count, "nSides": 6 * count, "nNodes": len(nodes)}
    with h5py.File(path, "w") as file:
        file.attrs.update(counts, nBCs=len(conditions))
        kind = 108 if order == 1 else 208
        file["ElemInfo"] = [[kind, 1, 6 * i, 6 * (i + 1), each * i, each * (i + 1)] for i in range(count)]
        file["SideInfo"] = sides.reshape(-1, 5)
        file["NodeCoords"] = np.column_stack(bend(*nodes.T))
        file["GlobalNodeIDs"] = np.unique(nodes.round(12), axis=0, return_inverse=True)[1].ravel() + 1
        file["BCType"] = conditions
        file["BCNames"] = np.array([name.ljust(255) for name in grid.names.values()], dtype="S255")
    return path
