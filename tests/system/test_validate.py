"""tools/validate. Its real runs take hours, so these are cut to a few steps."""

import json
import os
import shlex
import subprocess
import sys

import numpy as np
import pytest
from driver import PROGRAM, ROOT, TIMEOUT_SECONDS

ROWS = sorted(path.stem for path in (ROOT / "tools/validation").glob("[!_]*.py"))
TINY = ["--set", "mesh.elements=2 2 2", "--set", "scheme.order=3", "--set", "output.history_every=1"]


def validate(folder, *words, expect=0):
    result = subprocess.run(
        [ROOT / "tools/validate", *words],
        cwd=folder,
        env={**os.environ, "DSEM_PYTHON": sys.executable, "DSEM_PROGRAM": str(PROGRAM), "DSEM_RANKS": "1"},
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
    )
    assert result.returncode == expect, result.stdout + result.stderr
    return result.stdout + result.stderr


def test_every_row_is_listed_and_runs_shipped_cases(tmp_path):
    listed = [line.split(maxsplit=1) for line in validate(tmp_path).splitlines()]
    assert [name for name, _description in listed] == ROWS
    commands = [shlex.split(line) for line in validate(tmp_path, "commands", "all").splitlines()]
    cases = [words[2] for words in commands if words[:2] in (["dsem", "run"], ["dsem", "sweep"])]
    assert cases
    assert [case for case in cases if not (tmp_path / case).is_file()] == []
    assert not list(tmp_path.iterdir())


def test_a_row_resumes_and_is_redrawn_from_a_moved_folder(tmp_path):
    validate(tmp_path, "run", "taylor_green", "--only", "64", *TINY, "--set", "time.steps=3")
    assert "--reference" in validate(tmp_path, "run", "taylor_green", *TINY, "--set=time.steps=6", expect=2)
    moved = (tmp_path / "output/validation/taylor_green/64").rename(tmp_path / "my run")
    summary = json.loads((moved / "summary.json").read_text())
    assert (summary["first_step"], summary["steps"]) == (3, 6)

    (tmp_path / "data/deeper").mkdir(parents=True)
    table = [[0, 0.125, 0.001, 1], [7.5, 0.1, 0.0625, 2], [12, 0.05, 0.002, 1]]
    np.savetxt(
        tmp_path / "data/deeper/spectral_Re1600_512.gdiag", table, header="Time Energy -dE/dt Enstrophy"
    )
    options = ["--use", "64=my run", "--reference", "data", "--images", "pictures"]
    printed = validate(tmp_path, "draw", "taylor_green", *options)
    assert "| 64³ points |" in printed
    assert "| 0.0625 |  | 7.5 |" in printed
    assert (tmp_path / "pictures/taylor-green.png").read_bytes().startswith(b"\x89PNG")


def test_a_run_that_stops_early_ends_its_row(tmp_path):
    limit = ["--set", "output.wall_time=1", "--set", "time.dt=1e-9"]
    assert "stopped early" in validate(tmp_path, "run", "taylor_green", *TINY, *limit, expect=138)
    assert [path.name for path in (tmp_path / "output/validation/taylor_green").iterdir()] == ["64"]


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["draw", "cavern"], "cavity"),
        (["draw", "cylinder"], "--use cylinder=DIR"),
        (["run", "cylinder", "--only", "sphere"], "It has: cylinder"),
        (["run", "cylinder", "--set", "gas.mach=-1"], "must be positive"),
    ],
)
def test_mistakes_get_advice(tmp_path, words, advice):
    assert advice in validate(tmp_path, *words, expect=2)


def kit(module, *words):
    paths = os.pathsep.join(str(ROOT / folder) for folder in ("tools", "tools/report"))
    command = [sys.executable, "-m", f"validation.kit.{module}", PROGRAM, *map(str, words)]
    subprocess.run(command, env={**os.environ, "PYTHONPATH": paths}, check=True, timeout=TIMEOUT_SECONDS)


def test_a_truncated_field_keeps_its_resolved_energy(dsem):
    case = ROOT / "cases/taylor_green.ini"
    fine = dsem.run(case, overrides=["mesh.elements=3 3 3", "time.steps=0"])
    kit("truncation", fine.folder, 2, 9, dsem.folder / "start.h5")
    coarse = dsem.run(
        case, "--from", "start.h5", overrides=["mesh.elements=2 2 2", "scheme.order=9", "time.steps=1"]
    )
    assert coarse.history["kinetic_energy"][0] == pytest.approx(1 / 8, rel=1e-4)
    assert coarse.history["enstrophy"][0] == pytest.approx(3 / 8, rel=3e-3)


def test_a_transferred_channel_has_the_mass_flux_and_friction_of_its_new_flow(dsem):
    small = ["mesh.elements=2 12 3", "mesh.upper=2*pi 2 pi", "time.steps=1", "initial.amplitude=0"]
    small += ["scheme.order=5", "scheme.start_orders=", "scheme.start_until="]
    donor, target = (dsem.run(ROOT / f"cases/channel{name}.ini", overrides=small) for name in (395, 540))
    kit("channel_transfer", donor.folder, target.folder, dsem.folder / "start.h5")
    start = dsem.run(ROOT / "cases/channel540.ini", "--from", "start.h5", overrides=small).history
    assert [start["mass"][0], start["momentum_x"][0]] == pytest.approx([1, 1], rel=1e-12)
    assert start["energy"][0] == pytest.approx(target.history["energy"][0], rel=0.02)
    assert start["re_tau"][-1] == pytest.approx(543.5, rel=0.03)
