"""Meshes of the kinds that other projects write, for tests that must run without ../shared."""

from functools import partial

import h5py
import numpy as np
import pytest
from driver import shared_file
from mesh_writer import Link, box, scramble, write_gmsh, write_hopr

# A disc of radius 1/2 in five blocks, drawn out to a length of 2.
PIPE = """
a = 0.2; b = Sqrt(0.125); Point(9) = {0, 0, 0};
Point(1) = {a, a, 0}; Point(2) = {-a, a, 0}; Point(3) = {-a, -a, 0}; Point(4) = {a, -a, 0};
Point(5) = {b, b, 0}; Point(6) = {-b, b, 0}; Point(7) = {-b, -b, 0}; Point(8) = {b, -b, 0};
For i In {1:4}
  Line(i) = {i, i%4 + 1}; Circle(4 + i) = {4 + i, 9, i%4 + 5}; Line(8 + i) = {i, 4 + i};
EndFor
For i In {1:4}
  Curve Loop(i) = {8 + i, 4 + i, -(i%4 + 9), -i}; Plane Surface(i) = {i};
EndFor
Curve Loop(5) = {1:4}; Plane Surface(5) = {5};
Transfinite Curve{:} = 5; Transfinite Curve{9:12} = 2; Transfinite Surface{:}; Recombine Surface{:};
Extrude {0, 0, 2} { Surface{1:5}; Layers{2}; Recombine; }
outlet[] = Surface In BoundingBox{-1, -1, 1.9, 1, 1, 2.1};
wall[] = Abs(CombinedBoundary{ Volume{:}; }); wall[] -= {1:5, outlet[]};
Physical Surface("inlet") = {1:5}; Physical Surface("outlet") = {outlet[]};
Physical Surface("wall") = {wall[]}; Physical Volume("fluid") = {Volume{:}};
"""

# A quarter of a ring between the radii 1 and 2, of height 1.
SECTOR = """
Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0, 1}; Point(4) = {1, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 2; Transfinite Surface{1}; Recombine Surface{1};
side[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} { Surface{1}; Layers{4}; Recombine; };
Physical Surface("sides") = {Surface{:}}; Physical Volume("fluid") = {1};
"""
TURNED_PERIOD = "Periodic Surface{side[0]} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi/2};"

# Two squares side by side, of which only the first is in quadrilaterals.
HALF_PRISMS = """
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{1};
Extrude {0, 0, 1} { Surface{:}; Layers{1}; Recombine; }
"""
TETRAHEDRA = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;'


def by_gmsh(script, path, **options):
    gmsh = pytest.importorskip("gmsh")
    settings = "".join(f"Mesh.{name} = {value};\n" for name, value in options.items())
    path.with_suffix(".geo").write_text(f"{script}\n{settings}")
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(path.with_suffix(".geo")))
        gmsh.model.mesh.generate(3)
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def step(path):
    """A unit cube without its lower front quarter. The names of its two sides hold signs."""
    grid = box((4, 2, 2))

    def is_kept(cell):
        x, y, _ = grid.points[cell.ravel() - 1].mean(axis=0)
        return x > 0.5 or y > 0.5

    removed = [cell for cell in grid.cells if not is_kept(cell)]
    grid.cells = list(filter(is_kept, grid.cells))
    grid.faces = {number: list(filter(is_kept, faces)) for number, faces in grid.faces.items()}
    grid.faces[3] += [cell[1] for cell in removed if grid.points[cell[1, 0, 0] - 1, 0] == 0.5]
    grid.faces[3] += [cell[:, 1] for cell in removed]
    grid.names = dict(enumerate(["inlet", "outlet", "floor", "top", "periodic-", "periodic+"], 1))
    write_gmsh(path, scramble(grid, seed=6))


def periodic_cube(size):
    grid = scramble(box((4, 4, 4), size), seed=7)
    grid.links = [Link(2 * d + 1, 2 * d + 2, tuple(size * np.eye(3)[d])) for d in range(3)]
    return grid


def nameless_cube(path):
    grid = periodic_cube(1)
    grid.names = {}
    write_gmsh(path, grid, "2.2 text")


def curved_hopr(path):
    """Half a ring between the radii 1 and 2, periodic along its height of 1."""
    grid = scramble(box((2, 12, 1)), seed=8)
    grid.links = [Link(5, 6, (0, 0, 1))]
    write_hopr(path, grid, 2, lambda x, y, z: ((1 + x) * np.cos(np.pi * y), (1 + x) * np.sin(np.pi * y), z))


def mortar_hopr(path):
    """The last element has two more rows of sides, as when a face meets two smaller ones."""
    write_hopr(path, box((2, 1, 1)))
    with h5py.File(path, "r+") as file:
        sides = file.pop("SideInfo")[:]
        file["SideInfo"] = np.vstack([sides, np.zeros((2, 5), sides.dtype)])
        file.attrs["nSides"] += 2
        file["ElemInfo"][1, 3] += 2


MADE = {
    "step.msh": step,
    "nameless_cube.msh": nameless_cube,
    "pipe_hex27.msh": partial(by_gmsh, PIPE, ElementOrder=2, MshFileVersion=2.2, Binary=1),
    "sector_hex216.msh": partial(by_gmsh, SECTOR, ElementOrder=5, MshFileVersion=2.2),
    "sector_hex20.msh": partial(by_gmsh, SECTOR, ElementOrder=2, SecondOrderIncomplete=1),
    "cube.h5": lambda path: write_hopr(path, periodic_cube(2 * np.pi)),
    "half_ring.h5": curved_hopr,
    "turned_period.msh": partial(by_gmsh, SECTOR + TURNED_PERIOD, MshFileVersion=2.2),
    "version_4.0.msh": partial(by_gmsh, SECTOR, MshFileVersion=4.0),
    "half_prisms.msh": partial(by_gmsh, HALF_PRISMS, MshFileVersion=2.2, Binary=1),
    "tetrahedra.msh": partial(by_gmsh, TETRAHEDRA, Binary=1),
    "mortar.h5": mortar_hopr,
}


def mesh_path(scratch, name):
    """`made/NAME` is one of MADE. Any other name lies in ../shared/meshes."""
    if not name.startswith("made/"):
        return shared_file(f"meshes/{name}")
    path = scratch / name
    path.parent.mkdir(exist_ok=True)
    MADE[path.name](path)
    return path
