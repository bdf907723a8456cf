"""probes.csv against exact fields."""

import json

import numpy as np
import pytest
from driver import Dsem
from field_cases import CHANNEL, RING, WARPED, waves


def test_probes_in_curved_elements(dsem: Dsem, backend: str) -> None:
    points = np.random.default_rng(4).uniform(0.1, 0.9, (30, 3))
    probes = "".join(f"[probe.p{i}]\npoint = {x}, {y}, {z}\n" for i, (x, y, z) in enumerate(points))
    table = dsem.run(WARPED + probes, backend=backend).table("probes")
    exact = waves(points)
    expected = [exact["density"], *exact["velocity"].T, exact["pressure"], exact["temperature"]]
    for quantity, values in zip(["rho", "u", "v", "w", "p", "T"], expected, strict=True):
        assert [table[f"{quantity}.p{i}"][0] for i in range(len(points))] == pytest.approx(values, abs=1e-6)


def test_a_line_from_wall_to_wall_along_element_edges(dsem: Dsem) -> None:
    run = dsem.run(CHANNEL + '[probe.=a,"b]\nfrom = 1 0 0\nto = 1 2 0\npoints = 9\n', ranks=3)
    name = '=a,"b'
    heights = np.array(json.loads((run.folder / "probes.json").read_text())[name])[:, 1]
    assert heights == pytest.approx(np.linspace(0, 2, 9))
    table = run.table("probes")
    assert list(table["step"]) == [0, 1]
    profile = [table[f"u.{name}[{i}]"][0] for i in range(9)]
    assert profile == pytest.approx(1.5 * (1 - (heights - 1) ** 2), abs=1e-13)


def test_points_on_a_true_circle_are_found_on_its_polynomial(dsem: Dsem) -> None:
    angles = np.linspace(0, 6, 17)
    probes = "".join(f"[probe.p{i}]\npoint = cos({a}), sin({a}), 0.5\n" for i, a in enumerate(angles))
    table = dsem.run(RING + probes, overrides=["mesh.geometry_order=3"]).table("probes")
    assert [table[f"v.p{i}"][0] for i in range(len(angles))] == pytest.approx(np.cos(angles), abs=1e-3)


@pytest.mark.parametrize(
    ("keys", "ranks", "message"),
    [
        ("point = 0.98 0 0.2", 1, "the point (0.98, 0, 0.2) is outside the mesh"),
        ("to = 1.5 0 0\nfrom = -1.5 0 0\npoints = 3", 3, "point 1 of the line, at (0, 0, 0), is outside"),
        ("point = 1.5 0 0\npoints = 3", 1, "give either"),
    ],
)
def test_bad_probes_are_refused_with_their_line(dsem: Dsem, keys: str, ranks: int, message: str) -> None:
    run = dsem.run(f"[probe.hole]\n{keys}\n{RING}", ranks=ranks, expect=2)
    assert ".ini:2: probe.hole." in run.stderr
    assert message in run.stderr


def test_a_refused_probe_does_not_block_the_folder(dsem: Dsem) -> None:
    case = CHANNEL + "[probe.a]\npoint = 1 3 0\n"
    dsem.run(case, output="out", expect=2)
    run = dsem.run(case, overrides=["probe.a.point=1 1 0"], output="out")
    assert run.table("probes")["u.a"][0] == pytest.approx(1.5)


def test_check_refuses_a_probe_outside_the_mesh(dsem: Dsem) -> None:
    result = dsem("check", dsem.write(f"[probe.a]\npoint = 1 3 0\n{CHANNEL}"), expect=2)
    assert "case.ini:2: probe.a.point" in result.stderr
