"""dsem sweep: members, ranks, branching, interruption and refusals."""

import csv
import json
import os
import re
import signal
from pathlib import Path

import pytest
from driver import Dsem, Run, end
from run_support import wait_until
from sweep_cases import BOX, CHANNEL

ENDLESS = ("--set", "time.steps=100000000", "--set", "output.history_every=100")


def sweep(dsem: Dsem, *arguments: object, case: str = BOX, backend: str = "cpu", **options):
    return dsem("sweep", dsem.write(case), "-o", "out", *arguments, backend=backend, **options)


def rows(dsem: Dsem) -> list[dict[str, str]]:
    with (dsem.folder / "out" / "sweep.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(dsem: Dsem, name: str) -> list[str]:
    return [row[name] for row in rows(dsem)]


def members(dsem: Dsem) -> list[Run]:
    return [Run(0, "", "", dsem.folder / "out" / name) for name in column(dsem, "member")]


def history_text(run: Run) -> str:
    return (run.folder / "history.csv").read_text()


def started(output: str) -> list[str]:
    return sorted(re.findall(r"^(\S+): running$", output, re.MULTILINE))


def test_each_member_is_the_run_with_its_values(dsem, backend):
    result = sweep(
        dsem,
        *("--vary", "filter.directions=x, x y z", "--vary", "filter.blend=1,min(0.5, max(x, 0.1))"),
        backend=backend,
    )
    assert column(dsem, "filter.directions") == ["x", "x", "x y z", "x y z"]
    assert column(dsem, "filter.blend") == ["1", "min(0.5, max(x, 0.1))"] * 2
    assert column(dsem, "status") == ["finished"] * 4
    alone = dsem.run(BOX, overrides=["filter.blend=min(0.5, max(x, 0.1))"], backend=backend)
    assert history_text(members(dsem)[3]) == history_text(alone)
    assert len(set(map(history_text, members(dsem)))) == 4
    assert "dsem report out" in result.stdout


@pytest.mark.parametrize(
    ("ranks", "options", "sizes"), [(2, (), {1}), (4, ("--ranks-per-member", 2), {2}), (4, (), {1, 2})]
)
def test_groups_of_ranks_run_each_member_once(dsem, ranks, options, sizes):
    result = sweep(dsem, "--vary", "filter.strength=0,1,2", *options, ranks=ranks)
    assert started(result.stdout) == ["01-strength-0", "02-strength-1", "03-strength-2"]
    assert set(map(int, column(dsem, "ranks"))) == sizes
    assert history_text(members(dsem)[1]) == history_text(dsem.run(BOX))


def test_groups_take_different_gpus(dsem):
    arguments = ("sweep", dsem.write(BOX), "-o", "out", "--vary", "filter.strength=0,1", *ENDLESS)
    folders = [dsem.folder / "out" / name for name in ("01-strength-0", "02-strength-1")]
    with dsem.start(*arguments, ranks=2, backend="emulator") as process:
        try:
            wait_until(lambda: all(map(is_running, folders)), process)
        finally:
            end(process)
    assert len({Run(0, "", "", folder).summary["device"] for folder in folders}) == 2


def test_the_table_holds_the_summaries_figures_and_errors(dsem):
    result = sweep(dsem, "--vary", "filter.strength=0,1", case=CHANNEL)
    for row, member in zip(rows(dsem), members(dsem), strict=True):
        for name in ("re_tau", "re_tau_error", "re_tau_slope", "cf", "cf_error", "time"):
            assert float(row[name]) == member.summary[name]
        assert f"{member.summary['re_tau']:#.5g} +- " in result.stdout


def test_members_branch_from_one_field_even_after_it_is_gone(dsem):
    developed = dsem.run(CHANNEL, overrides=["time.steps=10"])
    start = developed.summary["time"]
    branch = ("--from", developed.folder, "--duration", 0.25, "--settle", 0.125)
    sweep(dsem, "--vary", "filter.strength=0", *branch, case=CHANNEL)
    dsem.run(
        CHANNEL,
        "--restart",
        overrides=["time.steps=20", "output.checkpoints_kept=1"],
        output=developed.folder,
    )
    sweep(dsem, "--vary", "filter.strength=0,2", *branch, case=CHANNEL, ranks=2)
    for member in members(dsem):
        assert member.history["time"][0] == start
        assert member.summary["time"] == pytest.approx(start + 0.25, rel=1e-14)
        assert 0 <= member.summary["statistics_start"] - (start + 0.125) + 0.03 < 0.06
    for other in (("--from", developed.checkpoints[-1]), ()):
        refusal = sweep(dsem, "--vary", "filter.strength=1", *other, *branch[2:], case=CHANNEL, expect=2)
        assert "started from another field" in refusal.stderr


def test_added_values_and_keys_run_only_the_new_members(dsem):
    sweep(dsem, "--vary", "filter.strength=1,2")
    assert started(sweep(dsem, "--vary", "filter.strength=0,1,2").stdout) == ["03-strength-0"]
    assert started(sweep(dsem, "--vary", "filter.directions=z,x y z").stdout) == ["04-directions-z"]
    assert column(dsem, "filter.strength") == ["1", "2", "0", "1"]
    assert column(dsem, "filter.directions") == ["x y z"] * 3 + ["z"]
    assert started(sweep(dsem, "--vary", "filter.strength=0,1,2", ranks=2).stdout) == []


def test_a_later_end_continues_the_members(dsem):
    sweep(dsem, "--vary", "filter.strength=1,2")
    sweep(dsem, "--vary", "filter.strength=1,2", "--set", "time.steps=9")
    assert column(dsem, "first_step") == ["6", "6"]
    assert history_text(members(dsem)[0]) == history_text(dsem.run(BOX, overrides=["time.steps=9"]))
    assert "past the new end" in sweep(dsem, "--vary", "filter.strength=1,2", expect=2).stderr


def test_a_changed_case_is_refused_and_nothing_is_lost(dsem):
    sweep(dsem, "--vary", "filter.strength=1")
    files = {path: path.read_bytes() for path in (dsem.folder / "out").glob("**/[!.]*.*")}
    changed = BOX.replace("reynolds = 100", "reynolds = 200")
    refusal = sweep(dsem, "--vary", "filter.strength=2", case=changed, ranks=2, expect=2)
    assert "gas.reynolds was `100` and is now `200`" in refusal.stderr
    assert files == {path: path.read_bytes() for path in (dsem.folder / "out").glob("**/[!.]*.*")}
    sweep(dsem, "--vary", "filter.strength=2", case="; a comment is no change\n" + BOX)


def test_a_changed_mesh_file_is_refused(dsem):
    def write_cube(size: int) -> None:
        corners = [(x, y, z) for z in (0, size) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        nodes = "".join(f"{number} {x} {y} {z}\n" for number, (x, y, z) in enumerate(corners, 1))
        text = f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{nodes}$EndNodes\n"
        dsem.write(text + "$Elements\n1\n1 5 2 1 1 1 2 3 4 5 6 7 8\n$EndElements\n", "cube.msh")

    case = "[mesh]\nfile = cube.msh\n[boundary.default]\ntype = slip_wall\n" + BOX[BOX.index("[gas]") :]
    write_cube(1)
    sweep(dsem, "--vary", "filter.strength=1", "--set", "time.steps=0", case=case)
    write_cube(2)
    refusal = sweep(dsem, "--vary", "filter.strength=2", "--set", "time.steps=0", case=case, expect=2)
    assert "the mesh has changed" in refusal.stderr


def test_a_divergence_is_recorded_and_does_not_stop_the_rest(dsem):
    arguments = ("--vary", "time.dt=5,0.01", "--set", "time.steps=40")
    sweep(dsem, *arguments, "--ranks-per-member", 2, ranks=2)
    assert column(dsem, "status") == ["diverged", "finished"]
    assert "element" in rows(dsem)[0]["message"]
    assert started(sweep(dsem, *arguments).stdout) == []


def test_a_sweep_that_only_diverges_says_so(dsem):
    assert "every member diverged" in sweep(dsem, "--vary", "time.dt=5,6", expect=3).stderr


def test_a_failed_member_is_tried_again(dsem):
    obstacle = dsem.write("in the way", "out/01-strength-0")
    sweep(dsem, "--vary", "filter.strength=0,1", expect=4)
    assert column(dsem, "status")[1] == "finished"
    obstacle.unlink()
    assert started(sweep(dsem, "--vary", "filter.strength=0,1").stdout) == ["01-strength-0"]


def test_a_killed_sweep_goes_on_to_the_same_bits(dsem):
    case = dsem.write(BOX + "checkpoint_every = 100\n")
    arguments = ("sweep", case, "-o", "out", "--vary", "time.dt=0.01,0.0002", "--backend", "cpu")
    second = dsem.folder / "out" / "02-dt-0.0002"
    with dsem.start(*arguments, "--duration", 0.3) as process:
        try:
            wait_until(lambda: list(second.glob("checkpoint-*.h5")), process)
        finally:
            process.kill()
    if json.loads((second / "summary.json").read_text())["status"] == "finished":
        pytest.skip("the sweep ended before it could be killed")
    result = dsem(*arguments, "--duration", 0.3)
    assert started(result.stdout) == [second.name]
    assert int(rows(dsem)[1]["first_step"]) >= 100
    whole = dsem.run(BOX, overrides=["time.steps=", "time.end=0.3", "time.dt=0.0002"])
    assert history_text(members(dsem)[1]) == history_text(whole)


def is_running(folder: Path) -> bool:
    summary = folder / "summary.json"
    return summary.exists() and json.loads(summary.read_text())["status"] == "running"


def test_a_signal_to_one_rank_stops_all_groups(dsem):
    arguments = ("sweep", dsem.write(BOX), "-o", "out", "--vary", "filter.strength=0,1,2", *ENDLESS)
    first, second = (dsem.folder / "out" / name for name in ("01-strength-0", "02-strength-1"))
    with dsem.start(*arguments, ranks=2, backend="cpu") as process:
        try:
            wait_until(lambda: is_running(first) and is_running(second), process)
            os.kill(int((second / ".dsem-lock").read_text().split()[1]), signal.SIGUSR1)
            output, _ = process.communicate(timeout=120)
        finally:
            end(process)
    assert process.returncode == 0
    assert column(dsem, "status") == ["stopped", "stopped", "waiting"]
    assert all(
        member.checkpoints and member.summary["stop_reason"] == "SIGUSR1" for member in members(dsem)[:2]
    )
    assert "repeat the command" in output


@pytest.mark.parametrize("limit", [("--wall-time", "0.7"), ("--set", "output.wall_time=0.7")])
def test_the_wall_time_is_that_of_the_whole_sweep(dsem, limit):
    sweep(dsem, "--vary", "filter.strength=0,1,2", *ENDLESS, *limit)
    assert column(dsem, "status")[0] in ("stopped", "waiting")
    assert column(dsem, "status")[1:] == ["waiting", "waiting"]


def test_any_text_gives_a_safe_folder_and_stays_text(dsem):
    titles = ["../../up", "=SUM(A1)", "@x", '<b> & "c" $x$', "Ünï", "ÜNÏ", "-3", "w" * 400, "a, b"]
    sweep(dsem, "--vary", "case.title=" + ",".join(titles[:-1]) + ",'a, b'", "--set", "time.steps=0")
    assert column(dsem, "case.title") == [("'" if title[0] in "=@" else "") + title for title in titles]
    assert [member.summary["title"] for member in members(dsem)] == titles
    assert all(re.fullmatch(r"\d\d[\w.-]{,82}", name, re.ASCII) for name in column(dsem, "member"))


@pytest.mark.parametrize(
    ("arguments", "ranks", "message"),
    [
        ((), 1, "nothing is varied"),
        (("--vary", "filter.strength"), 1, "expected section.key=value,value"),
        (("--vary", "filter.strenth=1"), 1, "strength"),
        (("--vary", "filter.strength=1,,2"), 1, "a value is empty"),
        (("--vary", "filter.strength=1,9"), 2, "with filter.strength=9"),
        (("--vary", "filter.strength=1", "--vary", "Filter.Strength=2"), 1, "twice"),
        (("--vary", "filter.strength=1", "--set", "filter.strength=2"), 1, "both name"),
        (("--vary", "mesh.periodic=x y z,x z"), 2, "with mesh.periodic=x z"),
        (("--vary", "filter.strength=1", "--ranks-per-member", 2), 1, "does not divide"),
        (("--vary", "filter.strength=1", "--from", "nowhere"), 2, "cannot find nowhere"),
        (("--vary", "filter.strength=1", "--duration", 1, "--settle", 2), 1, "must be shorter"),
        (("--vary", "time.end=1,2", "--duration", 1), 1, "would override"),
    ],
)
def test_a_mistake_in_any_member_is_found_before_one_runs(dsem, arguments, ranks, message):
    assert message in sweep(dsem, *arguments, ranks=ranks, expect=2).stderr
    assert not (dsem.folder / "out").exists()


def test_the_folder_of_a_single_run_is_refused(dsem):
    dsem.run(BOX, output="out")
    assert "holds a single run" in sweep(dsem, "--vary", "filter.strength=1", expect=2).stderr


def test_a_run_refuses_the_folder_of_a_sweep(dsem):
    sweep(dsem, "--vary", "filter.strength=1")
    for options in ((), ("--restart",)):
        assert "holds a sweep" in dsem.run(BOX, *options, output="out", expect=2).stderr
