"""Every way of stopping writes every average, and none outlives its run."""

import json
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

DUCT = """
[mesh]
elements = 1 2 2
periodic = x
[gas]
reynolds = 100
mach = 0.3
[scheme]
order = 2
[boundary.default]
type = isothermal_wall
[initial]
u = 1
[forcing]
type = mass_flux
[time]
steps = 1000000000
[statistics]
every = 1
stations = 0.5
cross_section = yes
[output]
mean_fields = yes
"""
TABLES = ("cross_section.csv", "stations.csv", "walls.csv")
MEANS = ("mean-fields.vtkhdf", "mean-surfaces.vtkhdf")


def averages(folder):
    found = {name: (folder / name).read_text() for name in TABLES}
    for name in MEANS:
        with h5py.File(folder / name) as file:
            found[name] = (
                file["VTKHDF/FieldData/averaging_time"][0],
                file["VTKHDF/PointData/pressure"][:].tobytes(),
            )
    return found


def test_a_stopped_run_has_the_averages_of_one_that_ends_there(dsem):
    stopped = dsem.run(DUCT, "--wall-time", "1e-3", ranks=2)
    assert stopped.summary["status"] == "stopped"
    assert averages(stopped.folder) == averages(
        dsem.run(DUCT, overrides=[f"time.steps={stopped.summary['steps']}"]).folder
    )


def test_a_diverged_run_has_the_averages_up_to_its_last_good_step(dsem, backend):
    blast = "source.energy=t > 0.045 ? -1e9 : 0"
    keys = ["time.dt=0.01", blast, "output.checkpoint_every=3"]
    diverged = dsem.run(DUCT, overrides=keys, expect=3, backend=backend)
    assert diverged.summary["steps"] == 4
    assert averages(diverged.folder) == averages(
        dsem.run(DUCT, overrides=[*keys, "time.steps=4"], backend=backend).folder
    )


def test_averages_that_a_restart_drops_are_set_aside(dsem):
    first = dsem.run(DUCT, overrides=["time.steps=2"])
    kept = averages(first.folder)
    dsem.run(
        DUCT,
        "--restart",
        overrides=["time.steps=3", "statistics.start=9", "statistics.cross_section=no"],
        output=first.folder,
    )
    assert not [
        path.name for path in first.folder.iterdir() if path.name in TABLES or path.name.startswith("mean-")
    ]
    assert averages(first.folder / "set-aside-1") == kept


def test_every_field_file_has_its_second_name_after_a_restart_from_earlier(dsem):
    keys = ["output.fields_every=2", "output.checkpoint_every=2"]
    run = dsem.run(DUCT, overrides=[*keys, "time.steps=4"])
    (run.folder / "fields-000000000.hdf").unlink()
    dsem.run(DUCT, "--restart", run.checkpoints[0], overrides=[*keys, "time.steps=3"], output=run.folder)
    assert {path.stem for path in run.folder.glob("*.hdf")} == {
        path.stem for path in run.folder.glob("*.vtkhdf")
    }
    assert all(path.samefile(path.with_suffix(".vtkhdf")) for path in run.folder.glob("*.hdf"))
    listed = [each["name"] for each in json.loads((run.folder / "fields.hdf.series").read_text())["files"]]
    assert listed == [f"fields-00000000{step}.hdf" for step in (0, 2, 3)]


@pytest.mark.skipif(
    not shutil.which("pvpython"), reason="ParaView is not installed; the package is python3-paraview"
)
def test_paraview_opens_a_run_as_it_is_written(dsem):
    run = dsem.run(DUCT, overrides=["time.steps=2", "time.dt=0.01", "output.fields_every=1"])
    names = ["fields.hdf.series", "surfaces.hdf.series", "mean-fields.hdf", "mean-surfaces.hdf"]
    script = Path(__file__).with_name("open_in_paraview.py")
    printed = subprocess.check_output(["pvpython", script, *names], cwd=run.folder, text=True)
    fields, surfaces, mean_fields, mean_surfaces = map(json.loads, printed.splitlines()[-4:])
    assert fields["times"] == surfaces["times"] == pytest.approx([0, 0.01, 0.02])
    assert (
        fields["Volume"],
        mean_fields["Volume"],
        surfaces["Area"],
        mean_surfaces["Area"],
    ) == pytest.approx([1, 1, 4, 4])
    assert fields["density"] == pytest.approx(1, rel=1e-3)
    assert {"reynolds_stress", "cf"} <= mean_fields.keys() | mean_surfaces.keys()
