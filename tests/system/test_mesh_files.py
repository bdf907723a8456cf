"""Good mesh files, through `dsem mesh`."""

import re

import h5py
import numpy as np
import pytest
from driver import ROOT
from made_meshes import mesh_path
from mesh_cases import describe, face_counts, offsets, refusal
from mesh_writer import FORMATS, Link, box, scramble, write_gmsh, write_hopr

PAIR_IN_X = "[boundary.xmin]\ntype = periodic\npartner = xmax\n"


def test_every_format_gives_the_built_in_box(dsem, tmp_path):
    expected = describe(dsem, "[mesh]\nelements = 4 3 2\nperiodic = x")
    grid = scramble(box((4, 3, 2)), seed=1)
    grid.links = [Link(1, 2, (1, 0, 0))]
    files = [write_gmsh(tmp_path / f"{form}.msh", grid, form) for form in FORMATS]
    files += [write_gmsh(tmp_path / f"{form} big.msh", grid, form, ">") for form in FORMATS[1::2]]
    for path in [*files, write_hopr(tmp_path / "box.h5", grid)]:
        found = describe(dsem, path)
        assert found["fingerprint"] == expected["fingerprint"], path
        assert found["volume"] == pytest.approx(1, abs=1e-14)
        assert face_counts(found) == {"ymin": 8, "ymax": 8, "zmin": 12, "zmax": 12}
        assert found["periodic"] == [{"from": "xmin", "to": "xmax", "faces": 6, "offset": [1, 0, 0]}]


@pytest.mark.parametrize("counts", [(1, 1, 1), (14, 13, 12)])
def test_ranks_agree_even_when_some_have_no_element(dsem, tmp_path, counts):
    grid = scramble(box(counts), seed=2, mirrored=True)
    grid.points += np.random.default_rng(2).uniform(-1e-7, 1e-7, grid.points.shape)
    for name in (write_gmsh(tmp_path / "a.msh", grid).name, write_hopr(tmp_path / "a.h5", grid).name):
        case = f"[mesh]\nfile = {name}\nalign = no\nperiodic = y z\n{PAIR_IN_X}"
        alone = describe(dsem, case)
        assert alone["left_handed"] == alone["elements"] == np.prod(counts)
        assert alone["boundaries"] == []
        assert describe(dsem, case, ranks=3) == alone


def test_text_description(dsem, tmp_path):
    text = dsem("mesh", write_gmsh(tmp_path / "no ending", box((2, 1, 1), size=2))).stdout
    for words in ("2 hexahedra", "Volume      8", "ymin (number 3)", "2 faces, area 4", "aspect ratio"):
        assert words in text


def test_quadrilaterals_are_extruded(dsem, tmp_path):
    grid = box((3, 2), size=1000)
    grid.cells[1] = grid.cells[1].T
    grid.links = [Link(1, 2, (1000, 0, 0))]
    expected = describe(dsem, "[mesh]\nelements = 3 2 4\nlower = 0 0 -1\nperiodic = x z")
    case = "[mesh]\nfile = flat.msh\nscale = 0.001\nlayers = 4\nspan = -1 1\nperiodic = z\n"
    for form, ranks in zip(FORMATS, (1, 1, 1, 3), strict=True):
        write_gmsh(tmp_path / "flat.msh", grid, form)
        found = describe(dsem, case, ranks)
        assert found["fingerprint"] == expected["fingerprint"]
        assert face_counts(found) == {"ymin": 12, "ymax": 12}
    assert describe(dsem, case + "stretch_z = geometric 2")["quality"]["min_edge"] == pytest.approx(2 / 15)
    assert face_counts(describe(dsem, tmp_path / "flat.msh")) == {"ymin": 3, "ymax": 3, "zmin": 6, "zmax": 6}


def test_links_need_neither_a_transform_nor_labelled_faces(dsem, tmp_path):
    grid = box((2, 2, 2))
    grid.links = [Link(1, 2, None, [(1, 19), (9, 27)]), Link(3, 4, None)]
    del grid.faces[1], grid.faces[2], grid.faces[5]
    found = describe(dsem, write_gmsh(tmp_path / "a.msh", grid, "2.2 text"))
    assert offsets(found) == [[1, 0, 0], [0, 1, 0]]
    assert face_counts(found) == {"zmax": 4, "unnamed": 4}


def test_a_condition_overrides_the_files_link_and_numbers_name_boundaries(dsem, tmp_path):
    grid = box((2, 2, 2))
    grid.points[:, 0] += grid.points[:, 1] / 2
    grid.links = [Link(1, 2, (1, 0, 0))]
    write_gmsh(tmp_path / "a.msh", grid)
    sections = "[boundary.2]\ntype = slip_wall\n[boundary.3]\ntype = periodic\npartner = YMAX\n"
    found = describe(dsem, f"[mesh]\nfile = a.msh\n{sections}[boundary.4]\ntype = periodic\npartner = 3")
    assert list(face_counts(found)) == ["xmin", "xmax", "zmin", "zmax"]
    assert offsets(found) == [[0.5, 1, 0]]


def test_an_inner_surface_is_a_wall_only_if_the_case_says_so(dsem, tmp_path):
    grid = box((2, 2, 1))
    grid.faces[7] = [grid.cells[0][1]]
    grid.faces[8] = grid.faces[3]
    grid.names |= {7: 'a "plate", \u00e9', 8: "floor"}
    plain = face_counts(describe(dsem, write_gmsh(tmp_path / "a.msh", grid)))
    assert list(plain) == ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]
    case = "[mesh]\nfile = a.msh\n[boundary.7]\ntype = slip_wall\n[boundary.floor]\ntype = slip_wall"
    named = face_counts(describe(dsem, case))
    assert named[grid.names[7]] == named["floor"] == 2
    assert "ymin" not in named


def test_faces_with_duplicate_nodes_are_joined(dsem, tmp_path):
    path = write_hopr(tmp_path / "a.h5", scramble(box((3, 2, 2)), seed=3))
    expected = describe(dsem, path)
    with h5py.File(path, "r+") as file:
        del file["GlobalNodeIDs"]
    assert describe(dsem, path) == expected


def test_files_from_other_editors(dsem, tmp_path):
    path = write_gmsh(tmp_path / "a.msh", box((2, 1, 1)), "2.2 text")
    expected = describe(dsem, path)
    text = "\ufeff$Comments\nby hand\n$EndComments\n" + path.read_text() + "$NodeData\n1 x\n$EndNodeData"
    path.write_bytes(text.replace("\n", " \r\n").encode())
    assert describe(dsem, path) == expected


@pytest.mark.parametrize(
    ("name", "elements", "volume", "periods"),
    [
        ("made/step.msh", 12, 0.75, 0),
        ("made/nameless_cube.msh", 64, 1, 3),
        ("made/pipe_hex27.msh", 64, np.pi / 2, 0),
        ("made/sector_hex216.msh", 4, 3 * np.pi / 4, 0),
        ("made/sector_hex20.msh", 4, 3 * np.pi / 4, 0),
        ("made/cube.h5", 64, (2 * np.pi) ** 3, 3),
        ("made/half_ring.h5", 24, 3 * np.pi / 2, 1),
        ("horses_box6.msh", 6, 6, 0),
        ("horses_BackwardFacingStep.msh", 1400, 0.35, 0),
        ("horses_ForwardFacingStep_50x25.msh", 1050, 2.52, 0),
        ("horses_cylinder_hex216.msh", 32, 400 - np.pi / 4, 0),
        ("nek5000_pipe.msh", 960, 7 * np.pi / 4, 0),
        ("mfem_periodic-cube.msh", 64, 1, 3),
        ("hopr_box_nonBC_surface.msh", 784, 250, 0),
        ("petsc_hex20.msh", 4, np.pi / 4, 0),
        ("CART_HEX_PERIODIC_004_mesh.h5", 64, (2 * np.pi) ** 3, 3),
        ("NACA0012_652_Ng2_mesh.h5", 652, None, 1),
    ],
)
def test_meshes_of_other_projects(dsem, name, elements, volume, periods):
    found = describe(dsem, mesh_path(dsem.folder, name))
    assert (found["elements"], len(found["periodic"])) == (elements, periods)
    assert "unnamed" not in face_counts(found)
    assert volume is None or found["volume"] == pytest.approx(volume, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("made/turned_period.msh", "rotation"),
        ("made/version_4.0.msh", "-format msh41"),
        ("made/half_prisms.msh", "8 prisms"),
        ("made/tetrahedra.msh", "SubdivisionAlgorithm"),
        ("made/mortar.h5", "non-conforming"),
        ("mfem_periodic-torus-sector.msh", "rotation"),
        ("dealii_v40_cube.msh", "-format msh41"),
        ("petsc_hybrid_hexwedge.msh", "18 prisms"),
        ("petsc_gmsh-3d-binary-64.msh", "SubdivisionAlgorithm"),
        ("CART_HEX_PERIODIC_MORTAR_002_mesh.h5", "non-conforming"),
    ],
)
def test_meshes_of_other_projects_that_cannot_run(dsem, name, words):
    assert words in refusal(dsem, mesh_path(dsem.folder, name))


def test_the_manuals_examples(dsem):
    examples = re.findall(r"```ini\n(.*?)```", (ROOT / "docs" / "meshes.md").read_text(), re.DOTALL)
    channel, cavity, ring = (describe(dsem, text) for text in examples if "file =" not in text)
    assert face_counts(channel) == {"ymin": 16, "ymax": 16}
    assert face_counts(cavity) == {"inlet": 16, "wall": 4 * (8 + 8 + 6 + 3 + 6 + 3), "outlet": 16}
    assert cavity["volume"] == pytest.approx(4 * (13 * 4 + 4.5))
    assert face_counts(ring) == {"xmin": 16, "xmax": 16}
