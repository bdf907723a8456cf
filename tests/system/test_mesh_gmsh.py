"""Files that the real Gmsh writes."""

import numpy as np
import pytest
from mesh_cases import describe, face_counts, offsets, refusal

gmsh = pytest.importorskip("gmsh")

SQUARE = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
"""
CUBE = SQUARE + "side[] = Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; };\n"
GROUPS = """
Physical Surface("ends", 1) = {1, side[0]}; Physical Surface("all", 2) = Surface{:};
Physical Volume("fluid") = {1}; Physical Volume("again") = {1};
"""
HOLED_PLATE = """
SetFactory("OpenCASCADE");
Rectangle(1) = {-2, -2, 0, 4, 4}; Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
left[] = Curve In BoundingBox{-2.1, -3, -1, -1.9, 3, 1};
right[] = Curve In BoundingBox{1.9, -3, -1, 2.1, 3, 1};
Periodic Curve{right[]} = {left[]} Translate{4, 0, 0};
Physical Curve("cylinder") = Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1};
Physical Curve("sides") = {left[], right[]}; Physical Surface("fluid") = {3};
Mesh.MeshSizeMax = 0.8; Mesh.RecombineAll = 1; Mesh.SubdivisionAlgorithm = 1;
"""


def bend(mapping):
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    for tag, point in zip(tags, coordinates.reshape(-1, 3), strict=True):
        gmsh.model.mesh.setNode(tag, mapping(*point), [])


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5, 7])
def test_every_node_lands_in_its_place(dsem, mesher, order):
    save = mesher(CUBE + GROUPS)
    # Meshing at order 7 would spend half a minute on Gmsh's own check of the Jacobians.
    gmsh.model.mesh.setOrder(order)
    formulas = ("x + 0.1*y*y*z", "y + 0.1*x*z*z", "z + 0.1*x*x*y")
    bend(lambda x, y, z: (x + 0.1 * y * y * z, y + 0.1 * x * z * z, z + 0.1 * x * x * y))
    maps = "".join(f"map_{axis} = {formula}\n" for axis, formula in zip("xyz", formulas, strict=True))
    expected = describe(dsem, f"[mesh]\nelements = 2 2 2\ngeometry_order = {order}\n{maps}")
    for version, binary in ((2.2, order % 2), (4.1, 1 - order % 2)):
        found = describe(dsem, save(MshFileVersion=version, Binary=binary))
        assert found["fingerprint"] == expected["fingerprint"]
        assert face_counts(found) == {"ends": 8, "all": 16}


@pytest.mark.parametrize(("script", "z"), [(CUBE, "z + 0.1*x*x*y"), (SQUARE, "z")], ids=["hex20", "quad8"])
def test_serendipity_elements_hold_their_polynomials(dsem, mesher, script, z):
    save = mesher(script + "Mesh.SecondOrderIncomplete = 1;", order=2)
    lift = 0.1 * (script == CUBE)
    bend(lambda x, y, height: (x + 0.1 * x * y * y, y + 0.2 * x * x * y, height + lift * x * x * y))
    maps = f"map_x = x + 0.1*x*y*y\nmap_y = y + 0.2*x*x*y\nmap_z = {z}"
    expected = describe(dsem, f"[mesh]\nelements = 2 2 {1 + (script == CUBE)}\ngeometry_order = 2\n{maps}")
    assert describe(dsem, save())["fingerprint"] == expected["fingerprint"]


@pytest.mark.parametrize("options", [{"MshFileVersion": 2.2}, {"Binary": 1}, {"SaveParametric": 1}], ids=str)
def test_curved_flat_mesh_with_a_periodic_curve(dsem, mesher, options):
    mesher(HOLED_PLATE, order=4)(**options)
    found = describe(dsem, "[mesh]\nfile = mesh.msh\nlayers = 2\nspan = 3\nperiodic = y z")
    assert found["volume"] == pytest.approx(3 * (16 - np.pi), rel=1e-7)
    assert offsets(found) == [[4, 0, 0], [0, 4, 0], [0, 0, 3]]
    assert [boundary["area"] for boundary in found["boundaries"]] == [pytest.approx(6 * np.pi, rel=1e-6)]


@pytest.mark.parametrize("version", [2.2, 4.1])
def test_partitioned_and_parametric_files(dsem, mesher, version):
    save = mesher(CUBE + GROUPS)
    expected = describe(dsem, save())
    parametric = describe(dsem, save(MshFileVersion=version, SaveParametric=1))
    gmsh.model.mesh.partition(3)
    for found in (parametric, describe(dsem, save(SaveParametric=0))):
        assert found["fingerprint"] == expected["fingerprint"]
        assert found["boundaries"] == expected["boundaries"]


@pytest.mark.parametrize(
    ("script", "order", "words"),
    [
        (CUBE + "Physical Surface(1) = Surface{:};", 1, "add a Physical Volume"),
        (SQUARE + "Physical Curve(1) = {1};", 1, "add a Physical Surface"),
        (SQUARE.replace("Recombine Surface{1};", ""), 1, "8 triangles"),
        (CUBE.replace("Recombine Surface{1};", ""), 2, "16 prisms"),
        (CUBE + "Mesh.SecondOrderIncomplete = 1;", 3, "SecondOrderIncomplete = 0"),
    ],
    ids=["no volume", "no surface", "triangles", "prisms", "incomplete"],
)
def test_usual_mistakes(dsem, mesher, script, order, words):
    save = mesher(script, order)
    for version in (2.2, 4.1):
        assert words in refusal(dsem, save(MshFileVersion=version, Binary=1))


def test_unstructured_mesh_round_a_sphere(dsem, mesher):
    script = """
    SetFactory("OpenCASCADE");
    Box(1) = {-2, -2, -2, 4, 4, 4}; Sphere(2) = {0, 0, 0, 1};
    BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
    Physical Surface("sphere") = Surface In BoundingBox{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1};
    Physical Volume("fluid") = {3};
    Mesh.MeshSizeMax = 0.7; Mesh.SubdivisionAlgorithm = 2;
    """
    # Subdivision moves the new nodes onto the sphere, and so tangles slivers. Gmsh knows which.
    path = mesher(script)(Binary=1)
    tags = gmsh.model.mesh.getElementsByType(5)[0]
    tangled = sorted(tags[gmsh.model.mesh.getElementQualities(tags, "minDetJac") < 0])
    assert f"invalid: {', '.join(map(str, tangled[:10]))}" in refusal(dsem, path)

    gmsh.clear()
    path = mesher(script + "Mesh.SecondOrderLinear = 1;")(Binary=1)
    found = describe(dsem, path)
    assert [boundary["area"] for boundary in found["boundaries"]] == pytest.approx([4 * np.pi, 96], rel=0.1)
    assert describe(dsem, path, ranks=3) == found
