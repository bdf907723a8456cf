"""The default flux points, and the guard against false transition."""

import json
import sys

import h5py
import numpy as np
import pytest
from driver import ROOT

sys.path.insert(0, str(ROOT / "tools"))
from validation._shear_modes import ShearModes, couette, orr_sommerfeld

POISEUILLE = """
[mesh]
elements = 1 4 1
lower = 0 -1 0
upper = 2 1 2
periodic = x z
[gas]
reynolds = 2000
mach = 0.05
[scheme]
order = 4
[boundary.default]
type = isothermal_wall
[initial]
u = 1.5*(1 - y^2)
[forcing]
type = mass_flux
[time]
steps = 2
"""
NOISE = "sound waves grow"
FALSE_TRANSITION = "turn it turbulent falsely"


def check(dsem, *overrides, as_json=False):
    words = [word for override in overrides for word in ("--set", override)]
    text = dsem("check", dsem.write(POISEUILLE), *words, *["--json"] * as_json).stdout
    return json.loads(text) if as_json else text


def test_a_laminar_channel_at_a_low_mach_number_keeps_its_exact_friction(dsem):
    run = dsem.run(
        POISEUILLE, overrides=["time.steps=10000", "statistics.start=20", "output.history_every=0"]
    )
    assert run.summary["re_tau"] == pytest.approx((3 * 2000) ** 0.5, rel=1e-3)


@pytest.mark.parametrize(
    ("overrides", "points", "reason", "warns"),
    [
        ([], "legendre", "sound does not grow", False),
        (["filter.type=nodal"], "legendre", "sound does not grow", False),
        (["filter.type=modal"], "chebyshev", "modal filter", False),
        (["filter.type=modal", "filter.strength=0"], "chebyshev", "modal filter", True),
        (["filter.type=modal", "scheme.flux_points=legendre"], "legendre", "the case names", False),
        (["scheme.flux_points=chebyshev"], "chebyshev", "the case names", True),
    ],
)
def test_run_and_check_say_which_points_and_why(dsem, overrides, points, reason, warns):
    run = dsem.run(POISEUILLE, overrides=overrides)
    assert run.summary["flux_points"] == points
    for text in (run.stdout, check(dsem, *overrides)):
        assert reason in text.split(f"{points}, since ")[1].splitlines()[0]
        assert (NOISE in text) == warns


def test_a_fixed_step_takes_the_points_that_bear_it(dsem):
    short, long = (
        check(dsem, f"scheme.flux_points={points}", "time.cfl=1", as_json=True)["dt"]
        for points in ("legendre", "chebyshev")
    )
    for dt, points in ((0.99 * short, "legendre"), (0.99 * long, "chebyshev"), (2 * long, "legendre")):
        assert check(dsem, f"time.dt={dt}", as_json=True)["flux_points"] == points
    assert (
        "too long for legendre" in dsem.run(POISEUILLE, overrides=[f"time.dt={0.99 * long}"], ranks=2).stdout
    )


def test_restarts_keep_chebyshev_points_and_a_branch_does_not(dsem):
    named = ["scheme.flux_points=chebyshev"]
    whole = dsem.run(POISEUILLE, overrides=[*named, "time.steps=6"])
    dsem.run(POISEUILLE, overrides=named, output="parts")
    for steps in (4, 6):
        parts = dsem.run(POISEUILLE, "--restart", overrides=[f"time.steps={steps}"], output="parts")
    assert np.array_equal(parts.dataset("state"), whole.dataset("state"))
    branch = dsem.run(POISEUILLE, "--from", parts.folder, overrides=["time.steps=7"])
    assert branch.summary["flux_points"] == "legendre"


def test_a_restart_with_automatic_points_is_no_change_of_the_case(dsem):
    dsem.run(POISEUILLE, output="parts")
    assert (
        "scheme.flux_points"
        not in dsem.run(POISEUILLE, "--restart", overrides=["time.steps=3"], output="parts").stdout
    )


def test_the_guard_names_the_worst_element_and_the_field_holds_its_figure(dsem, backend):
    output = ["output.fields=shear_reynolds", "output.fields_precision=double", "time.steps=0"]
    run = dsem.run(POISEUILLE, overrides=output, backend=backend, ranks=2)
    with h5py.File(max(run.folder.glob("fields-*.vtkhdf"))) as file:
        y, found = file["VTKHDF/Points"][:, 1], file["VTKHDF/PointData/shear_reynolds"][:]
    assert found == pytest.approx(3 * abs(y) * (0.5 / 5) ** 2 * 2000, abs=1e-6)
    for text in (run.stdout, check(dsem)):
        assert FALSE_TRANSITION in text
        assert "is 59.3 in element" in text


@pytest.mark.parametrize(
    "overrides",
    [
        ["mesh.elements=1 16 1"],
        ["filter.type=modal"],
        ["les.model=wale"],
        ["initial.type=channel"],
        ["initial.u=1"],
    ],
)
def test_the_guard_is_silent_for_a_shear_that_is_resolved_filtered_tripped_or_absent(dsem, overrides):
    assert FALSE_TRANSITION not in check(dsem, *overrides)


@pytest.mark.parametrize("order", [2, 4, 7])
def test_no_mode_of_the_scheme_grows_where_the_guard_is_silent_and_one_does_soon_after(dsem, order):
    safe = float(check(dsem).split(" is safe")[0].split()[-1])
    uniform_shear = ShearModes(order, 2, couette)
    assert not uniform_shear.grows(safe)
    assert uniform_shear.grows(2 * safe)


def test_the_linear_analysis_finds_the_true_instability():
    speed, _ = orr_sommerfeld(10000, 1)
    assert speed == pytest.approx(0.23752649 + 0.00373967j, abs=1e-7)  # Orszag (1971)
    resolved = ShearModes(11, 8, lambda y: 1 - y**2)
    assert resolved.growth_rate(1, 0, 10000) == pytest.approx(speed.imag, rel=0.05)
