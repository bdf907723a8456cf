"""Fixtures of the system tests. A test that takes `backend` runs once on each back end."""

from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from driver import BACKENDS, Dsem, gpu_count


@pytest.fixture
def dsem(tmp_path: Path) -> Dsem:
    return Dsem(tmp_path)


@pytest.fixture(scope="module")
def module_dsem(tmp_path_factory: pytest.TempPathFactory) -> Dsem:
    """For fixtures whose runs several tests of a file share."""
    return Dsem(tmp_path_factory.mktemp("module"))


@pytest.fixture(scope="session", params=[name for name in BACKENDS if name != "cuda" or gpu_count()])
def backend(request: pytest.FixtureRequest) -> str:
    return str(request.param)


@pytest.fixture
def mesher(tmp_path: Path) -> Iterator[Callable[..., Callable[..., Path]]]:
    """Meshes a script, and returns a function that saves the mesh with the given Mesh options."""
    gmsh = pytest.importorskip("gmsh")
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)

    def save(**options: float) -> Path:
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.write(str(tmp_path / "mesh.msh"))
        return tmp_path / "mesh.msh"

    def generate(script: str, order: int = 1, dimension: int = 3) -> Callable[..., Path]:
        (tmp_path / "mesh.geo").write_text(f"{script}\nMesh.ElementOrder = {order};\n")
        gmsh.open(str(tmp_path / "mesh.geo"))
        gmsh.model.mesh.generate(dimension)
        return save

    yield generate
    gmsh.finalize()
