"""tools/run and the set-up scripts. Stand-ins take the place of the package manager and of a GPU."""

import json
import os
import subprocess

import pytest
from driver import BUILD, ROOT, TIMEOUT_SECONDS

CASE = """
[mesh]
elements = 2 1 1
periodic = x y z
[gas]
reynolds = 100
mach = 0.2
[scheme]
order = 2
[time]
steps = 1
"""


def call(command, folder, stand_ins=None, **environment):
    for name, body in (stand_ins or {}).items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{folder}:{os.environ['PATH']}", **environment}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=TIMEOUT_SECONDS
    )


def shell(script, folder, stand_ins=None, **environment):
    sourced = f'set -euo pipefail; source "$0/setup.sh"; source "$0/launch.sh"; {script}'
    environment["DSEM_BUILD_DIR"] = str(folder / "build")
    return call(["bash", "-c", sourced, ROOT / "tools" / "setup"], folder, stand_ins, **environment)


def launch(folder, *arguments):
    """What tools/run does after the build, on a machine that claims four cores."""
    (folder / "my case.ini").write_text(CASE)
    words = " ".join(f"'{word}'" for word in (BUILD / "bin" / "dsem", "run", "my case.ini", *arguments))
    return shell(f"core_count() {{ echo 4; }}; launch {words} --backend cpu", folder)


@pytest.mark.parametrize(("elements", "ranks"), [("1 1 1", 1), ("3 1 1", 3), ("5 1 1", 4)])
def test_ranks_are_the_fewer_of_cores_and_elements(tmp_path, elements, ranks):
    result = launch(tmp_path, "-o", "my run", "--set", f"mesh.elements={elements}")
    assert result.returncode == 0, result.stderr
    assert json.loads((tmp_path / "my run" / "summary.json").read_text())["ranks"] == ranks


def test_a_mistake_keeps_its_exit_code(tmp_path):
    result = launch(tmp_path, "--set", "gas.mach=-1")
    assert result.returncode == 2
    assert result.stderr.count("must be positive") == 1


def test_tools_run_explains_itself(tmp_path):
    result = call([ROOT / "tools" / "run"], tmp_path)
    assert result.returncode == 2
    assert "usage" in result.stderr


@pytest.mark.parametrize(("visible", "count"), [("0,1,2,3", 3), ("2,0", 2), ("", 0), ("-1", 0)])
def test_only_visible_gpus_count(tmp_path, visible, count):
    listing = {"nvidia-smi": "printf 'GPU %s: stand-in\\n' 0 1 2"}
    assert shell("gpu_count", tmp_path, listing, CUDA_VISIBLE_DEVICES=visible).stdout == f"{count}\n"


WITHOUT_INIH = {"pkg-config": '[ "$2" != inih ]', "apt-get": 'echo "$*" >>apt.log', "sudo": "exit 1"}


def test_root_installs_what_is_missing(tmp_path):
    result = shell("install_build_packages", tmp_path, {**WITHOUT_INIH, "id": "echo 0"})
    assert result.returncode == 0
    update, install = (tmp_path / "apt.log").read_text().splitlines()
    assert update.endswith("update")
    assert "libinih-dev" in install
    assert "libcjson-dev" not in install


def test_others_are_told_what_is_missing(tmp_path):
    stand_ins = {**WITHOUT_INIH, "id": "echo 1000", "cmake": "exit 1"}
    result = shell("lock_build; install_build_packages; configure", tmp_path, stand_ins)
    assert result.returncode == 4
    assert "libinih-dev" in result.stderr
    assert not (tmp_path / "apt.log").exists()


def test_a_run_goes_on_without_python(tmp_path):
    stand_ins = {**WITHOUT_INIH, "id": "echo 1000", "python3": "exit 1"}
    script = "lock_build; prepare_report_python; prepare_report_python; echo running"
    result = shell(script, tmp_path, stand_ins, DSEM_PYTHON="")
    assert result.stdout == "running\n"
    assert result.stderr.count("going on without") == 1
