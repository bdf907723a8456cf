"""Averages along one axis: stations, walls, separation and the cross-section."""

import numpy as np
import pytest
from driver import ROOT
from mesh_writer import box, scramble, write_gmsh
from span_cases import DUCT, STEP
from statistics_support import CHANNEL, SNAPSHOT, initial, tables

FILES = ("stations", "walls", "cross_section")
ANY_MESH = (
    "[gas]\nreynolds = 10\nmach = 0.5\n[scheme]\norder = 4\n[boundary.default]\ntype = adiabatic_wall\n"
)
CYLINDER = ROOT / "cases" / "cylinder.ini"


@pytest.mark.parametrize("span", range(3))
def test_means_of_a_polynomial_on_a_skewed_and_shuffled_mesh(dsem, span):
    grid = scramble(box((3, 3, 3)), seed=span)
    plane = [axis for axis in range(3) if axis != span]
    bump = np.prod(np.sin(np.pi * grid.points[:, plane]), axis=1)
    grid.points[:, plane] += np.outer(bump, [0.12, -0.07])
    grid.points[:, span] **= 1.5
    a, b, along = ("xyz"[axis] for axis in (*plane, span))
    case = f"[mesh]\nfile = {write_gmsh(dsem.folder / 'cube.msh', grid)}\n{ANY_MESH}"
    asked = [f"average={along}", "stations=0.4", "station_lines=1.5 1.5 0.1 0.1", "cross_section=yes"]
    flow = initial(u=f"{a}*{b} + {a}*({along} - 0.5)", v=f"{b}*({along} - 0.5)")
    run = dsem.run(
        case, overrides=[*SNAPSHOT, *flow, *(f"statistics.{key}" for key in asked)], ranks=1 + span
    )
    stations, section = run.table("stations"), run.table("cross_section")
    for rows in (stations, section):
        assert rows["u"] == pytest.approx(rows[a] * rows[b], abs=1e-9)
        assert rows["uu"] == pytest.approx(rows[a] ** 2 / 12, abs=1e-9)
        assert rows["uv"] == pytest.approx(rows[a] * rows[b] / 12, abs=1e-9)
    upright = stations["station"] == 1
    assert stations[a][upright] == pytest.approx(0.4)
    assert stations["distance"][upright] == pytest.approx(stations[b][upright])
    assert stations["distance"][~upright] == pytest.approx(np.sqrt(2) * (1 - stations[a][~upright]))
    assert 0.1 < stations[a][-1] < 0.11
    assert (len(section["area"]), section["area"] @ section["u"]) == pytest.approx((9 * 25, 0.25))
    walls = run.table("walls")
    assert np.bincount(walls["piece"].astype(int)).tolist() == [0, 15, 15, 15, 15]


@pytest.mark.parametrize("seed", range(3))
def test_separation_is_where_the_shear_changes_sign(dsem, seed):
    """The upper wall is walked the same way as the lower one, though the flow is on its other side."""
    start, end = np.sort(np.random.default_rng(seed).uniform(0.2, 6, 2))
    flow = initial(u=f"y*(2 - y)*(x - {start})*(x - {end})*(1 + (z - pi/2)/4)/30", p="4 + x/100")
    box_keys = ["mesh.periodic=z", "mesh.stretch_x=geometric 1.7", "statistics.average=z"]
    ends = ["boundary.default.type=farfield", "statistics.reference_reattachment=5"]
    run = dsem.run(CHANNEL, overrides=[*SNAPSHOT, *flow, *box_keys, *ends, "output.reference_pressure=4"])
    walls = run.table("walls")
    x = walls["x"]
    assert walls["s"] == pytest.approx(x)
    assert walls["cf"] == pytest.approx(2 * 2 * (x - start) * (x - end) / 30 / 100, abs=1e-10)
    assert walls["cp"] == pytest.approx(2 * x / 100, abs=1e-9)
    for found in (run.summary, run.summary["walls"]["ymin"], run.summary["walls"]["ymax"]):
        assert (found["separation_x"], found["reattachment_x"]) == pytest.approx((start, end), abs=1e-7)
    assert f"reference 5 ({100 * (end / 5 - 1):+.1f} %)" in run.stdout


def test_a_steps_wall_is_one_piece_round_its_corners(dsem):
    run = dsem.run(STEP, overrides=SNAPSHOT)
    walls, stations = run.table("walls"), run.table("stations")
    assert {run.summary["boundaries"][int(index)] for index in walls["boundary"]} == {"wall"}
    assert walls["s"] == pytest.approx(6 + walls["x"] + 1 - walls["y"])
    assert np.all(np.diff(walls["s"]) > 0)
    assert (run.summary["separation_x"], run.summary["reattachment_x"]) == pytest.approx((1.3, 6.2))
    assert np.bincount(stations["station"].astype(int)).tolist() == [0, 8, 12, 12, 12]
    assert stations["distance"] == pytest.approx(stations["y"] - (stations["x"] < 0))


def test_a_cylinder_has_four_zeros_and_a_station_skips_it(dsem):
    """The velocity round it is (r - 1/2) sin(angle) (cos(angle) - 0.3)."""
    swirl = "(1 - 0.5/sqrt(x^2 + y^2))*y/sqrt(x^2 + y^2)*(x/sqrt(x^2 + y^2) - 0.3)"
    ring = ["block.ring.elements=2 16 1", "constants.outer=1", "scheme.order=7", "mesh.geometry_order=7"]
    asked = ["statistics.start=0", "statistics.stations=0.1"]
    run = dsem.run(CYLINDER, overrides=[*SNAPSHOT, *ring, *asked, *initial(u=f"-y*{swirl}", v=f"x*{swirl}")])
    points = run.summary["walls"]["cylinder"]["points"]
    found = sorted((round(each["x"], 4), round(each["y"], 4), each["kind"]) for each in points)
    side = round(np.sqrt(0.25 - 0.15**2), 4)
    separations = [(0.15, -side, "separation"), (0.15, side, "separation")]
    assert found == [(-0.5, 0, "attachment"), *separations, (0.5, 0, "attachment")]
    assert (run.summary["separation_x"], run.summary["reattachment_x"]) == pytest.approx(
        (0.15, 0.5), abs=1e-4
    )
    walls, stations = run.table("walls"), run.table("stations")
    assert walls["s"] == pytest.approx((np.pi - np.arctan2(walls["y"], walls["x"])) / 2, abs=1e-6)
    assert 0.5 < np.hypot(stations["x"], stations["y"]).min() < 0.51
    assert stations["y"] == pytest.approx(-stations["y"][::-1])


def test_a_ducts_friction_is_its_perimeter_mean(dsem):
    run = dsem.run(DUCT, overrides=SNAPSHOT)
    walls, section = run.table("walls"), run.table("cross_section")
    exact = 2 * (2 - walls["y"] ** 2 - walls["z"] ** 2) / 10
    assert walls["cf"] == pytest.approx(2 * exact, abs=1e-9)
    assert run.summary["wall_shear"] == pytest.approx(4 / 3 / 10)
    assert run.summary["re_tau"] == pytest.approx(2 * 10 * np.sqrt(4 / 3 / 10))
    assert "reattachment_x" not in run.summary
    assert section["v"] == pytest.approx(0.01 * section["y"] * section["u"], abs=1e-10)
    assert section["area"] @ section["u"] / 4 == pytest.approx(run.summary["bulk_velocity"])


def test_errors_are_those_of_the_samples(dsem):
    """In a plane flow a probe sees what a station does. With 8 samples the error is the textbook one."""
    plane = ["initial.w=0", "time.steps=8", "time.dt=0.01"]
    run = dsem.run(STEP, overrides=plane)
    stations, walls = run.table("stations"), run.table("walls")
    probe = [f"probe.a.point={stations['x'][9]} {stations['y'][9]} 1", "output.probes_every=1"]
    samples = dsem.run(STEP, overrides=[*plane, *probe]).table("probes")["p.a"][1:]
    assert stations["p"][9] == pytest.approx(samples.mean(), rel=1e-12)
    assert stations["p_error"][9] == pytest.approx(samples.std(ddof=1) / np.sqrt(8), rel=1e-6)

    element = (walls["x"] > 6) & (walls["x"] < 9)
    cf, error = (np.polyfit(walls["x"][element], walls[name][element], 3) for name in ("cf", "cf_error"))
    at = run.summary["reattachment_x"]
    assert np.polyval(cf, at) == pytest.approx(0, abs=1e-12)
    carried = np.polyval(error, at) / np.polyval(np.polyder(cf), at)
    assert run.summary["reattachment_x_error"] == pytest.approx(carried, rel=0.3)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_ranks_and_a_restart_change_no_bit(dsem, precision):
    """The stop falls inside a batch, after the batches have merged once."""
    settings = [f"scheme.precision={precision}", "output.mean_fields=yes"]
    whole = dsem.run(STEP, overrides=[*settings, "time.steps=70"])
    dsem.run(STEP, overrides=[*settings, "time.steps=67"], output="parts", ranks=3)
    parts = dsem.run(STEP, "--restart", overrides=[*settings, "time.steps=70"], output="parts", ranks=2)
    assert set(tables(whole.folder)) == {f"{name}.csv" for name in FILES}
    assert tables(parts.folder) == tables(whole.folder)
    assert parts.summary["walls"] == whole.summary["walls"]
    assert whole.summary["reattachment_x_error"] > 0


def test_the_emulated_gpu_agrees(dsem):
    cpu = dsem.run(STEP, overrides=["time.steps=2"])
    gpu = dsem.run(STEP, overrides=["time.steps=2"], backend="emulator", ranks=2)
    for name in FILES:
        for column, values in cpu.table(name).items():
            tolerance = 1e-6 if "rms" in column else 1e-11
            assert gpu.table(name)[column] == pytest.approx(values, abs=tolerance, nan_ok=True), column


def test_other_stations_or_another_order_begin_again(dsem):
    dsem.run(STEP, overrides=["time.steps=9"], output="run")
    moved = dsem.run(STEP, "--restart", overrides=["time.steps=10", "statistics.stations=5"], output="run")
    assert "stations: the averages since t = 0" in moved.stdout
    assert np.isnan(moved.table("stations")["u_error"]).all()
    assert np.isfinite(moved.table("walls")["cf_error"]).all()
    finer = dsem.run(STEP, "--restart", overrides=["time.steps=11", "scheme.order=4"], output="run")
    assert np.isnan(finer.table("walls")["cf_error"]).tolist() == [True] * 7 * 5


def test_attached_flow_has_no_reattachment(dsem):
    flow = [*SNAPSHOT, "initial.u=y*(2 - y)", "statistics.average=z", "statistics.reference_reattachment=1"]
    run = dsem.run(CHANNEL, overrides=flow)
    assert (run.summary["reattachment_x"], run.summary["walls"]["ymin"]["points"]) == (None, [])
    assert "no reattachment" in run.stdout


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("statistics.stations=4 13", "number 2 misses the mesh"),
        ("statistics.station_lines=-5 0 -1 0.5", "number 1 misses the mesh"),
        ("statistics.station_lines=0 1 2", "four for each line"),
        ("statistics.station_lines=1 1 1 1", "ends where it starts"),
        ("statistics.average=none", "exactly one axis"),
        ("statistics.average=x", "extruded along x"),
    ],
)
def test_bad_stations_are_refused(dsem, override, words):
    assert (
        words in dsem("check", dsem.write(STEP + "[time]\nsteps = 1\n"), "--set", override, expect=2).stderr
    )


def test_a_mesh_that_is_not_extruded_still_runs_without_walls(dsem):
    wavy = ["mesh.map_y=y + 0.1*sin(2*z)", "statistics.average=z"]
    run = dsem.run(CHANNEL, overrides=[*SNAPSHOT, *wavy], ranks=2)
    assert "no walls.csv" in run.stdout
    assert not (run.folder / "walls.csv").exists()
