"""Meshes under Gmsh's saving options, flat ones along any axis, and the formats of other programs."""

import shlex

import numpy as np
import pytest
from mesh_cases import FLOW, describe, face_counts, offsets, refusal
from statistics_support import SNAPSHOT
from test_mesh_gmsh import CUBE, HOLED_PLATE, SQUARE, gmsh

BOX = """
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 100, 100, 100};
Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
Periodic Surface{2} = {1} Translate{100, 0, 0};
Physical Surface("wall") = {3:6}; Physical Volume("fluid") = {1};
"""
WALLS = "[boundary.default]\ntype = slip_wall\n"
ENDS = 'Physical Surface("left") = {1}; Physical Surface("right") = {2};'

# A quarter of a ring, whose inner nodes Gmsh places anew in each layer.
RING = """
Point(1) = {0, 0, 0}; Point(2) = {0, 0.4, 0}; Point(3) = {0, 1, 0}; Point(4) = {0, 0, 1};
Point(5) = {0, 0, 0.4};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Line(4) = {5, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
Extrude {2, 0, 0} { Surface{1}; Layers{2}; Recombine; }
"""


@pytest.mark.parametrize(
    ("groups", "options"),
    [
        (ENDS, {"MshFileVersion": 4.1, "ScalingFactor": 0.001}),
        (ENDS, {"MshFileVersion": 2.2, "ScalingFactor": 0.001, "Binary": 1}),
        (ENDS, {"MshFileVersion": 2.2, "ScalingFactor": 1.27, "SaveParametric": 1}),
        ("", {"MshFileVersion": 4.1, "ScalingFactor": 25.4, "SaveAll": 1}),
        ("", {"MshFileVersion": 4.1, "ScalingFactor": 0.001}),
    ],
)
def test_a_scaled_periodic_mesh_loads(dsem, mesher, groups, options):
    mesh = describe(dsem, mesher(BOX + groups)(**options), ranks=2 if "Binary" in options else 1)
    assert face_counts(mesh) == {"wall": 16}
    assert np.abs(offsets(mesh)) == pytest.approx(np.array([[100 * options["ScalingFactor"], 0, 0]]))


@pytest.mark.parametrize(
    ("script", "options", "note"),
    [
        (BOX, {"MshFileVersion": 2.2, "SaveAll": 1}, "MSH 2.2 with Mesh.SaveAll"),
        (CUBE, {}, "has no Physical Surface"),
    ],
)
def test_lost_names_are_explained(dsem, mesher, script, options, note):
    case = dsem.write(f"{FLOW}[mesh]\nfile = {mesher(script)(**options)}\n[boundary.wall]\ntype = slip_wall")
    assert note in dsem("check", case, expect=2).stderr


def test_partitions_keep_their_names_and_one_alone_is_refused(dsem, mesher):
    save = mesher(BOX + ENDS)
    gmsh.option.setNumber("Mesh.PartitionOldStyleMsh2", 0)
    gmsh.model.mesh.partition(3)
    assert face_counts(describe(dsem, save())) == {"wall": 16}
    piece = save(PartitionSplitMeshFiles=1).with_name("mesh_2.msh")
    assert "holds only partition 2 of 3" in refusal(dsem, piece, ranks=2)


def test_a_high_order_extrusion_is_averaged_along(dsem, mesher):
    case = f"{FLOW}{WALLS}[mesh]\nfile = {mesher(RING, order=3)()}\nperiodic = x"
    nodes = gmsh.model.mesh.getNodes()[1].reshape(-1, 3)
    assert len(np.unique(nodes[:, 1:].round(5), axis=0)) > 7 * 7
    run = dsem.run(
        case,
        overrides=[*SNAPSHOT, "initial.u=1 + y", "statistics.cross_section=yes", "statistics.stations=0.5"],
    )
    section, line = run.table("cross_section"), run.table("stations")
    assert section["area"].sum() == pytest.approx(np.pi / 4 - 0.08, rel=1e-3)
    assert section["u"] == pytest.approx(1 + section["y"], abs=5e-3)
    assert line["u"] == pytest.approx(1.5)


def test_a_wavy_wall_is_no_extrusion(dsem):
    case = f"{FLOW}{WALLS}[mesh]\nelements = 1 1 1\nperiodic = x\nmap_y = y + 0.02*sin(2*pi*x)"
    assert (
        "is 0.02 off its line" in dsem.run(case, overrides=["statistics.cross_section=yes"], expect=2).stderr
    )


@pytest.mark.parametrize(
    ("axis", "upper", "offset"), [("x", [3, 2, 2], [0, 4, 0]), ("y", [2, 3, 2], [4, 0, 0])]
)
def test_a_flat_mesh_is_extruded_along_the_axis_asked_for(dsem, mesher, axis, upper, offset):
    path = mesher(HOLED_PLATE, dimension=2)()
    mesh = describe(
        dsem, f"[mesh]\nfile = {path}\nextrude = {axis}\nlayers = 2\nspan = 3\nstretch_{axis} = widths 1 2"
    )
    assert (mesh["upper"], offsets(mesh)) == (upper, [offset])
    assert {f"{axis}min", f"{axis}max"} < face_counts(mesh).keys()


def test_a_flat_mesh_is_extruded_along_its_own_normal(dsem, mesher):
    path = mesher(SQUARE + "Rotate {{1, 0, 0}, {0, 0, 0}, Pi/2} { Surface{1}; }", dimension=2)()
    mesh = describe(dsem, f"[mesh]\nfile = {path}\nspan = 3\nperiodic = y")
    assert (mesh["volume"], offsets(mesh)) == (pytest.approx(3), [[0, 3, 0]])


def test_a_block_of_four_corners_is_extruded_along_the_axis_asked_for(dsem):
    block = "[mesh]\nextrude = x\n[block.a]\nelements = 1 1 1\ncorners = 0 0, 2 0, 2 3, 0 3\nspan = 5"
    assert describe(dsem, block)["upper"] == [5, 2, 3]


@pytest.mark.parametrize("ending", ["cgns", "med", "unv"])
def test_the_conversion_that_is_advised_keeps_the_names(dsem, mesher, ending):
    """It is run through Gmsh's library, with the command's own words."""
    mesher(BOX.replace("Periodic", "//"))
    path = dsem.folder / f"a 'b'.{ending}"
    gmsh.write(str(path))
    program, source, *flags = shlex.split(refusal(dsem, path).rpartition("names: ")[2])
    assert (program, flags) == ("gmsh", ["-save", "-format", "msh41", "-o", "mesh.msh"])
    gmsh.clear()
    gmsh.open(source)
    gmsh.write(str(dsem.folder / flags[-1]))
    assert face_counts(describe(dsem, dsem.folder / flags[-1]))["wall"] == 16


@pytest.mark.parametrize(
    ("name", "content", "text"),
    [
        ("a.dat", "** made by hand\n*NODE\n", "-i abaqus"),
        ("a.txt", "% wing\nNDIME= 3\n", "an SU2 mesh"),
        ("a.1", "CDF\x02", "an Exodus mesh"),
        ("a.msh", '(0 "Fluent Interface")\n(2 3)', "a Fluent mesh"),
        ("a.re2", "#v002 8 3 8", "a Nek5000 mesh"),
    ],
)
def test_other_formats_are_named(dsem, name, content, text):
    assert text in refusal(dsem, dsem.write(content, name))
