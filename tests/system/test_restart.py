"""Results depend neither on the number of ranks nor on where a run was interrupted."""

import h5py
import numpy as np
import pytest
from driver import ROOT, Dsem, Run, read_columns
from run_support import CHANNEL, assert_same_results, contents, datasets

TWO_HUNDRED_STEPS = ["time.steps=200", "output.history_every=50"]


@pytest.fixture(scope="module")
def unbroken(module_dsem: Dsem) -> Run:
    return module_dsem.run(CHANNEL)


@pytest.fixture(scope="module")
def on_one_rank(module_dsem: Dsem) -> Run:
    return module_dsem.run(CHANNEL, overrides=TWO_HUNDRED_STEPS)


@pytest.mark.parametrize("ranks", [2, 3, 7])
def test_any_rank_count_gives_the_same_bits(dsem: Dsem, on_one_rank: Run, ranks: int) -> None:
    """The case has a single element across z, which is periodic."""
    run = dsem.run(CHANNEL, overrides=TWO_HUNDRED_STEPS, ranks=ranks)
    assert run.summary["ranks"] == ranks
    assert run.dataset("state").tobytes() == on_one_rank.dataset("state").tobytes()
    assert (run.folder / "history.csv").read_text() == (on_one_rank.folder / "history.csv").read_text()


def test_more_ranks_than_elements_is_refused(dsem: Dsem) -> None:
    run = dsem.run(CHANNEL, overrides=["mesh.elements=1 2 1"], ranks=3, expect=2)
    assert "more ranks (3) than elements" in run.stderr


def test_a_restart_is_bit_identical(dsem: Dsem, backend: str) -> None:
    whole = dsem.run(CHANNEL, overrides=["time.steps=10"], backend=backend)
    dsem.run(CHANNEL, overrides=["time.steps=5"], output="parts", backend=backend)
    parts = dsem.run(CHANNEL, "--restart", overrides=["time.steps=10"], output="parts", backend=backend)
    assert parts.summary["first_step"] == 5
    assert_same_results(parts.folder, whole.folder)
    assert not list(parts.folder.glob("set-aside-*"))


def test_a_restart_may_change_ranks_and_back_end(dsem: Dsem, unbroken: Run, backend: str) -> None:
    dsem.run(CHANNEL, overrides=["time.steps=16"], output="parts", ranks=3)
    parts = dsem.run(CHANNEL, "--restart", output="parts", ranks=2, backend=backend)
    np.testing.assert_allclose(parts.dataset("state"), unbroken.dataset("state"), rtol=1e-12, atol=1e-12)
    for name, values in unbroken.profiles.items():
        if "error" not in name:
            np.testing.assert_allclose(parts.profiles[name], values, rtol=1e-9, atol=1e-9, err_msg=name)


def test_a_restart_may_change_precision(dsem: Dsem, unbroken: Run) -> None:
    dsem.run(CHANNEL, overrides=["time.steps=10", "scheme.precision=single"], output="parts")
    parts = dsem.run(CHANNEL, "--restart", output="parts")
    assert 0 < np.abs(parts.dataset("state") - unbroken.dataset("state")).max() < 1e-3


def test_a_higher_order_starts_from_the_same_polynomials(dsem: Dsem, unbroken: Run, backend: str) -> None:
    run = dsem.run(
        CHANNEL, "--restart", unbroken.checkpoints[-1], overrides=["scheme.order=4"], backend=backend
    )
    assert "interpolated from order 3" in run.stdout

    def chebyshev_basis(points: int) -> np.ndarray:
        return np.polynomial.chebyshev.chebvander(np.polynomial.chebyshev.chebpts1(points), 3)

    line = chebyshev_basis(5) @ np.linalg.inv(chebyshev_basis(4))
    coarse = unbroken.dataset("state").reshape(-1, 4, 4, 4)
    fine = np.einsum("ai,bj,ck,eijk->eabc", line, line, line, coarse)
    np.testing.assert_allclose(run.dataset("state").ravel(), fine.ravel(), rtol=0, atol=1e-12)


def test_a_schedule_of_orders_survives_restarts(dsem: Dsem, unbroken: Run) -> None:
    end = unbroken.summary["time"]
    schedule = ["scheme.start_orders=1 2", f"scheme.start_until={end / 2} {end}", "output.checkpoints_kept=0"]
    whole = dsem.run(CHANNEL, overrides=schedule)
    assert [whole.dataset("order", i)[0] for i in range(3)] == [1, 2, 3]
    assert whole.history["step"].tolist() == list(range(21))
    assert np.ptp(whole.history["mass"]) < 1e-13

    first_change = whole.dataset("clock/step", 0)[0]
    for steps in (first_change, first_change + 1, 20):
        parts = dsem.run(CHANNEL, "--restart", overrides=[*schedule, f"time.steps={steps}"], output="parts")
    assert_same_results(parts.folder, whole.folder)


def test_going_back_sets_later_output_aside(dsem: Dsem) -> None:
    first = dsem.run(CHANNEL, overrides=["output.checkpoint_every=8"], output="a")
    before = contents(first.folder)
    early, *later = first.checkpoints
    second = dsem.run(CHANNEL, "--restart", early, overrides=["time.steps=12", "time.cfl=0.5"], output="a")

    assert second.history["step"].tolist() == list(range(13))
    aside = second.folder / "set-aside-1"
    assert str(aside) in second.stdout
    for name in [path.name for path in later] + ["summary.json", "profiles.csv", "case.ini"]:
        assert (aside / name).read_bytes() == before[name]
    assert read_columns(aside / "history.csv")["step"].tolist() == list(range(9, 21))


def test_restarting_a_finished_run_changes_nothing(dsem: Dsem) -> None:
    first = dsem.run(CHANNEL, output="a")
    before, speed = contents(first.folder), first.summary["ns_per_point_stage"]
    second = dsem.run(CHANNEL, "--restart", output="a")
    assert "already ended; raise time.steps" in second.stdout
    assert (second.summary["status"], second.summary["ns_per_point_stage"]) == ("finished", speed)
    after = contents(second.folder)
    assert after.keys() == before.keys()
    assert {name for name in before if before[name] != after[name]} <= {"summary.json", "case.ini"}


def test_another_mesh_is_refused_and_the_folder_left_alone(dsem: Dsem) -> None:
    before = contents(dsem.run(CHANNEL, output="a").folder)
    run = dsem.run(CHANNEL, "--restart", overrides=["mesh.stretch_y=tanh 3"], output="a", expect=2)
    assert "another mesh" in run.stderr
    assert contents(run.folder) == before


def test_a_branch_keeps_field_and_clock_but_not_the_past(dsem: Dsem, unbroken: Run) -> None:
    trunk = dsem.run(CHANNEL, overrides=["time.steps=10"])
    branch = dsem.run(CHANNEL, "--from", trunk.folder)
    assert branch.history["step"].tolist() == list(range(10, 21))
    assert branch.dataset("state").tobytes() == unbroken.dataset("state").tobytes()
    assert (branch.folder / "profiles.csv").read_text() != (unbroken.folder / "profiles.csv").read_text()
    assert branch.dataset("clock/step", 0)[0] == 10

    assert "already ended" in dsem.run(CHANNEL, "--from", unbroken.checkpoints[-1], expect=2).stderr
    assert "cannot find" in dsem.run(CHANNEL, "--from", "nowhere.h5", expect=2).stderr


def test_a_checkpoint_of_format_1_still_restarts(dsem: Dsem) -> None:
    """Users hold such files. If this fails, mend the reader, and never the file."""
    stored = ROOT / "tests/system/data/checkpoint-format-1.h5"
    before = datasets(stored)
    with h5py.File(stored) as file:
        case = file["case"][:].tobytes().decode()
    # The force follows from the step, which a version may choose differently.
    same_step = f"time.dt={before['clock/dt'].item()!r}"
    run = dsem.run(case, "--restart", stored, overrides=["time.steps=20", same_step], ranks=2)
    taken_over = datasets(run.checkpoints[0])
    for name in ("state", "clock/time", "clock/force", "statistics/batches"):
        np.testing.assert_allclose(taken_over[name], before[name], rtol=1e-12, err_msg=name)
    assert run.history["step"].tolist() == list(range(10, 21))
    assert run.summary["statistics_samples"] == 20 // 3
