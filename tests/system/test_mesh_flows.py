"""Flows on meshes from files: orientation does not matter, and uniform flow stays uniform."""

import numpy as np
import pytest
from made_meshes import mesh_path
from mesh_writer import box, scramble, write_gmsh, write_hopr

UNIFORM = "rho = 1\nu = 0.8\nv = -0.5\nw = 0.3\np = 4\n"
EDDIES = """
[gas]
reynolds = 50
mach = 0.4
[scheme]
order = 3
[time]
steps = 10
dt = 0.001
[initial]
rho = 1 + 0.1*sin(2*pi*(x + 2*z) + y)
u = 0.5 + sin(2*pi*z + 1)*y
v = 0.3*sin(2*pi*(x - z))*sin(pi*y)
w = cos(2*pi*x + 2)*(1 - y*y)
p = 4 + 0.2*cos(2*pi*x + 3*y)
[boundary.default]
type = isothermal_wall
temperature = 1 + 0.1*sin(2*pi*x)
"""


def solution(run):
    """[element][variable][point]"""
    values = run.dataset("state")
    return values.reshape(len(values), 5, -1)


def on_mesh(dsem, mesh, **options):
    return dsem.run(f"[mesh]\nperiodic = x z\n{mesh}\n{EDDIES}", **options)


@pytest.mark.parametrize(("mirrored", "ranks"), [(False, 1), (True, 3)])
def test_all_orientations_give_the_plain_boxs_answer(dsem, tmp_path, backend, mirrored, ranks):
    plain = on_mesh(dsem, "elements = 4 4 3")
    write_gmsh(tmp_path / "turned.msh", scramble(box((4, 4, 3)), seed=ranks, mirrored=mirrored))
    turned = on_mesh(dsem, "file = turned.msh\nalign = no", ranks=ranks, backend=backend)
    # Elements keep their order, and the points of each are permuted.
    assert np.abs(solution(turned) - solution(plain)).max() > 0.01
    np.testing.assert_allclose(np.sort(solution(turned)), np.sort(solution(plain)), rtol=0, atol=1e-12)


def test_aligned_elements_match_point_for_point(dsem, tmp_path):
    plain = on_mesh(dsem, "elements = 4 4 3")
    write_hopr(tmp_path / "turned.h5", scramble(box((4, 4, 3)), seed=4))
    np.testing.assert_allclose(
        solution(on_mesh(dsem, "file = turned.h5")), solution(plain), rtol=0, atol=1e-12
    )


@pytest.mark.parametrize("name", ["made/cube.h5", "CART_HEX_PERIODIC_004_mesh.h5"])
def test_hopr_cube_gives_the_built_in_boxs_answer(dsem, name):
    flow = "[gas]\nreynolds = 100\nmach = 0.5\n[scheme]\norder = 3\n[time]\nsteps = 10\ndt = 0.01\n"
    flow += "[initial]\ntype = taylor_green\n[mesh]\n"
    read = dsem.run(flow + f"file = {mesh_path(dsem.folder, name)}")
    built = dsem.run(flow + "elements = 4 4 4\nupper = 2*pi 2*pi 2*pi\nperiodic = x y z")
    np.testing.assert_allclose(solution(read), solution(built), rtol=0, atol=1e-12)


def uniform_flow_error(dsem, mesh, order, steps, **options):
    flow = f"[gas]\nreynolds = 1000\nmach = 0.4\n[scheme]\norder = {order}\n[time]\nsteps = {steps}\n"
    run = dsem.run(
        f"{flow}[initial]\n{UNIFORM}[boundary.default]\ntype = farfield\n{UNIFORM}{mesh}", **options
    )
    exact = np.array([1, 0.8, -0.5, 0.3, 4 / 0.4 + 0.98 / 2])
    return np.abs(solution(run) - exact[:, None]).max()


def test_uniform_flow_on_a_warped_mesh_whose_periodic_sides_differ(dsem, tmp_path, backend):
    grid = scramble(box((3, 3, 3)), seed=5)
    grid.points += 0.2 * np.prod(np.sin(np.pi * grid.points), axis=1, keepdims=True) * [0.5, -0.3, 0.2]
    grid.points += np.random.default_rng(5).uniform(-1e-7, 1e-7, grid.points.shape)
    write_gmsh(tmp_path / "warped.msh", grid)
    mesh = "[mesh]\nfile = warped.msh\nalign = no\nperiodic = x y z"
    assert uniform_flow_error(dsem, mesh, order=3, steps=10, ranks=3, backend=backend) < 1e-11


@pytest.mark.parametrize(
    ("name", "order", "extra"),
    [
        ("made/step.msh", 2, "[boundary.periodic-]\ntype = periodic\npartner = periodic+"),
        ("made/nameless_cube.msh", 1, ""),
        ("made/pipe_hex27.msh", 2, "[boundary.inlet]\ntype = periodic\npartner = outlet"),
        ("made/sector_hex216.msh", 5, ""),
        ("made/sector_hex20.msh", 4, ""),
        ("made/half_ring.h5", 2, ""),
        ("horses_box6.msh", 4, ""),
        ("horses_BackwardFacingStep.msh", 1, "periodic = z"),
        (
            "horses_ForwardFacingStep_50x25.msh",
            1,
            "[boundary.periodic-]\ntype = periodic\npartner = periodic+",
        ),
        ("horses_cylinder_hex216.msh", 5, ""),
        ("nek5000_pipe.msh", 2, "[boundary.inlet]\ntype = periodic\npartner = outlet"),
        ("mfem_periodic-cube.msh", 3, ""),
        ("hopr_box_nonBC_surface.msh", 2, ""),
        ("petsc_hex20.msh", 4, ""),
        ("CART_HEX_PERIODIC_004_mesh.h5", 3, ""),
        ("NACA0012_652_Ng2_mesh.h5", 2, ""),
    ],
    ids=lambda value: value if str(value).endswith((".msh", ".h5")) else "",
)
def test_uniform_flow_on_meshes_of_other_projects(dsem, backend, name, order, extra):
    mesh = f"[mesh]\nfile = {mesh_path(dsem.folder, name)}\n{extra}"
    steps, ranks = (1, 1) if backend == "emulator" else (5, 3)
    assert uniform_flow_error(dsem, mesh, order, steps, ranks=ranks, backend=backend) < 1e-11
