"""Histories, profiles and wall friction against values worked out here."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from statistics_support import BOX, CHANNEL, SNAPSHOT, initial, tables

HEATING = 0.75 * 0.4 * 0.72 * 0.5**2
LAMINAR_TEMPERATURE = f"1 + {HEATING}*(1 - (y-1)^4)"
LAMINAR = [
    *initial(u="1.5*(1 - (y-1)^2)", temperature=LAMINAR_TEMPERATURE, p="1/(1.4*0.25)"),
    "forcing.type=constant",
    "forcing.force=3/100",
    "scheme.order=7",
    "mesh.elements=1 4 1",
    "time.steps=20",
    "statistics.every=2",
]
UNSTEADY = [
    "initial.type=channel",
    "forcing.type=mass_flux",
    "filter.type=modal",
    "filter.every=3",
    "scheme.order=3",
    "statistics.every=2",
    "statistics.start=0.01",
    "statistics.spectra_heights=0.2 1",
    "statistics.spectra_every=7",
    "statistics.filter_analysis=yes",
]
WAVY = {
    "rho": "1 + 0.2*cos(x) + 0.1*y",
    "u": "y*(2 - y)*(1 + 0.3*cos(x) + 0.1*sin(2*z))",
    "v": "0.2*y*(2 - y)*(cos(x) + y*sin(2*z))",
    "w": "0.1*y*(2 - y)*(1 + sin(x + 2*z))",
    "temperature": "1 + 0.1*y*(2 - y)*cos(x + 1)",
}


def test_history_of_a_known_field(dsem, backend):
    fields = initial(u="2 + sin(x)", v="sin(z)", p="3 + 0.1*cos(x)", rho="2")
    row = {
        name: values[0] for name, values in dsem.run(BOX, overrides=fields, backend=backend).history.items()
    }
    dissipation = (4 / 3 + 1) / 2 / 100
    expected = {
        "mass": 2,
        "momentum_x": 4,
        "momentum_y": 0,
        "energy": 3 / 0.4 + 5,
        "kinetic_energy": 5,
        "enstrophy": 0.5,
        "dissipation": dissipation,
        "pressure_dilatation": 0.05,
        "re_lambda": 2 / 3 * np.sqrt(15 * 100 / dissipation),
        "turbulent_mach": np.sqrt(1 / (1.4 * 1.5)),
        "rho_rms": 0,
        "p_rms": 0.1 / np.sqrt(2),
        "temperature_rms": 1.4 * 0.25 * 0.05 / np.sqrt(2),
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-6, abs=1e-7)
    assert "re_tau" not in row


def wavy_profiles(heights, fold):
    """Averages of WAVY on a uniform grid, which is exact for its few harmonics."""
    angles = np.arange(16) * 2 * np.pi / 16
    y, x, z = np.meshgrid(heights, angles, angles / 2, indexing="ij")
    if fold:
        x, y, z = (np.concatenate(halves, axis=1) for halves in ((x, x), (y, 2 - y), (z, z)))
    names = {"x": x, "y": y, "z": z, "sin": np.sin, "cos": np.cos}
    rho, u, v, w, temperature = (eval(formula, names) for formula in WAVY.values())
    if fold:
        v[:, 16:] *= -1

    def plain(field):
        return field.mean(axis=(1, 2))

    def favre(field):
        return plain(rho * field) / plain(rho)

    def covariance(one, other):
        return favre(one * other) - favre(one) * favre(other)

    return {
        "rho": plain(rho),
        "u": favre(u),
        "v": favre(v),
        "temperature": favre(temperature),
        "u_plain": plain(u),
        "temperature_plain": plain(temperature),
        "uu": covariance(u, u),
        "vv": covariance(v, v),
        "ww": covariance(w, w),
        "uv": covariance(u, v),
        "uw": covariance(u, w),
        "vw": covariance(v, w),
        "vt": covariance(v, temperature),
        "temperature_rms": np.sqrt(covariance(temperature, temperature)),
        "rho_rms": rho.std(axis=(1, 2)),
        "p_rms": (rho * temperature / (1.4 * 0.25)).std(axis=(1, 2)),
        "turbulent_shear": -plain(rho) * covariance(u, v),
        "shear_rate": 2 - 2 * heights,
    }


@pytest.mark.parametrize("fold", [False, True])
def test_favre_profiles_of_a_known_field(dsem, fold):
    mesh = ["scheme.order=10", "mesh.elements=3 3 3", f"statistics.fold={'auto' if fold else 'no'}"]
    profiles = dsem.run(
        CHANNEL, overrides=[*initial(**WAVY), *SNAPSHOT, *mesh], ranks=3 if fold else 1
    ).profiles
    assert len(profiles["y"]) == (17 if fold else 33)
    for name, expected in wavy_profiles(profiles["y"], fold).items():
        assert_allclose(profiles[name], expected, atol=1e-7, err_msg=name)


@pytest.mark.parametrize(("precision", "tolerance"), [("double", 1e-5), ("single", 2e-3)])
def test_laminar_channel(dsem, precision, tolerance):
    more = [
        f"scheme.precision={precision}",
        "statistics.reference_re_tau=17",
        "statistics.reference_name=Theory",
    ]
    run = dsem.run(CHANNEL, overrides=LAMINAR + more)
    nodes, weights = np.polynomial.legendre.leggauss(30)
    mass = weights / 2 / (1 + HEATING * (1 - nodes**4))
    bulk_velocity = mass @ (1.5 * (1 - nodes**2)) / mass.sum()
    shear, u_tau = 0.03, np.sqrt(0.03)
    expected = {
        "wall_shear": shear,
        "wall_heat_flux": shear,
        "re_tau": 100 * u_tau,
        "re_tau_slope": np.sqrt(300),
        "cf": 2 * shear / (mass.sum() * bulk_velocity**2),
        "bulk_velocity": bulk_velocity,
        "centreline_u": 1.5,
        "centreline_temperature": 1 + HEATING,
    }
    assert {name: run.summary[name] for name in expected} == pytest.approx(expected, rel=tolerance)
    assert 0 <= run.summary["re_tau_error"] < 100 * tolerance
    assert run.history["re_tau"][-1] == pytest.approx(100 * u_tau, rel=tolerance)
    assert "Theory 17 (+1.9 %)" in run.stdout

    profiles = run.profiles
    y = profiles["y"]
    y_plus = 100 * u_tau * y
    heat_capacity = 1 / (0.4 * 0.25)
    for name, values in {
        "y_plus": y_plus,
        "u_plus": y_plus * (1 - y / 2),
        "total_shear_plus": 1 - y,
        "temperature_plus": HEATING * (1 - (y - 1) ** 4) * heat_capacity * u_tau / shear,
        "viscous_heat_flux": shear * (y - 1) ** 3,
        "dissipation": 9 * (y - 1) ** 2 / 100,
    }.items():
        assert_allclose(profiles[name], values, atol=tolerance * np.abs(values).max(), err_msg=name)


def test_modelled_stress_is_eddy_viscosity_times_shear(dsem):
    profiles = dsem.run(CHANNEL, overrides=[*LAMINAR, *SNAPSHOT, "les.model=smagorinsky"]).profiles
    assert profiles["modelled_shear"].max() > 1e-5
    assert_allclose(
        profiles["modelled_shear"], profiles["eddy_viscosity"] / 100 * profiles["shear_rate"], rtol=1e-8
    )


def test_samples_are_weighted_by_time(dsem):
    """A uniform force gives u = t, and each sample stands for the time since the one before."""
    overrides = [
        "scheme.order=2",
        "forcing.type=constant",
        "forcing.force=1",
        "time.steps=40",
        "output.history_every=1",
    ]
    run = dsem.run(
        BOX, overrides=[*overrides, "statistics.average=x y", "statistics.start=0.5", "statistics.every=3"]
    )
    times = np.array([time for time in run.history["time"][::3] if time > 0.5])
    weights = np.diff(times, prepend=0.5)
    mean = np.average(times, weights=weights)
    assert np.ptp(weights[1:]) > 0.1 * weights[-1]
    assert run.summary["statistics_samples"] == len(times)
    assert len(run.profiles["z"]) == 6
    assert_allclose(run.profiles["u"], mean, rtol=1e-9)
    assert_allclose(run.profiles["uu"], np.average((times - mean) ** 2, weights=weights), rtol=1e-9)


def test_unlike_walls_are_not_folded(dsem):
    overrides = [*initial(u="y/2"), "boundary.ymax.u=1", *SNAPSHOT]
    profiles = dsem.run(CHANNEL, overrides=overrides).profiles
    assert_allclose(profiles["u"], profiles["y"] / 2, atol=1e-10)
    assert len(profiles["y"]) == 20
    assert "u_plus" not in profiles


def test_same_bits_on_other_ranks_and_across_a_restart(dsem):
    """The stop falls within a batch, after batches have merged."""
    whole = dsem.run(CHANNEL, overrides=[*UNSTEADY, "time.steps=200"])
    dsem.run(CHANNEL, overrides=[*UNSTEADY, "time.steps=151"], output="broken", ranks=3)
    broken = dsem.run(CHANNEL, "--restart", overrides=[*UNSTEADY, "time.steps=200"], output="broken", ranks=2)
    assert set(tables(whole.folder)) >= {"profiles.csv", "line_spectra.csv", "correlations.csv", "modes.csv"}
    assert tables(broken.folder) == tables(whole.folder)
    for name in ("re_tau", "re_tau_error", "cf", "centreline_u", "statistics_samples"):
        assert broken.summary[name] == whole.summary[name]
    for name, values in whole.history.items():
        assert broken.history[name][-1] == values[-1], name


def test_back_ends_agree(dsem, backend):
    if backend == "cpu":
        pytest.skip("the CPU is the reference")
    overrides = [*UNSTEADY, "time.steps=7", "statistics.start=0", "mesh.elements=2 2 1"]
    reference, run = (dsem.run(CHANNEL, overrides=overrides, backend=name) for name in ("cpu", backend))
    for name, values in reference.history.items():
        assert_allclose(run.history[name], values, rtol=1e-10, atol=1e-12, err_msg=name)
    for name, values in reference.profiles.items():
        assert_allclose(run.profiles[name], values, rtol=1e-6, atol=1e-9, err_msg=name)


def test_a_later_start_drops_early_batches(dsem):
    overrides = [*UNSTEADY, "time.dt=0.002", "time.steps=60"]
    direct = dsem.run(CHANNEL, overrides=[*overrides, "statistics.start=0.0400000001"])
    dsem.run(CHANNEL, overrides=[*overrides, "time.steps=40"], output="moved")
    moved = dsem.run(CHANNEL, "--restart", overrides=[*overrides, "statistics.start=0.039"], output="moved")
    assert "begin at t = 0.04," in moved.stdout
    assert moved.summary["re_tau"] == pytest.approx(direct.summary["re_tau"], rel=1e-8)
    assert_allclose(moved.profiles["uu"], direct.profiles["uu"], rtol=1e-6)


def test_a_change_of_order_begins_the_averages_again(dsem):
    schedule = ["scheme.start_orders=2", "scheme.start_until=0.04", "time.dt=0.002", "time.steps=40"]
    run = dsem.run(CHANNEL, overrides=UNSTEADY + schedule)
    assert "begin again" in run.stdout
    assert run.summary["statistics_start"] == pytest.approx(0.04, abs=0.0021)
    assert len(run.profiles["y"]) == 8


def test_a_run_that_ends_before_the_start_says_so(dsem):
    run = dsem.run(CHANNEL, overrides=["time.steps=2", "statistics.start=5"])
    assert "No averages yet" in run.stdout
    assert run.summary["re_tau"] is None
    assert not (run.folder / "profiles.csv").exists()


def test_a_record_shorter_than_its_period_shows_the_last_field(dsem, backend):
    flow = ["initial.type=channel", "scheme.order=3", "time.steps=3"]
    sampled = dsem.run(CHANNEL, overrides=[*flow, "statistics.every=3"], backend=backend)
    short = dsem.run(CHANNEL, overrides=[*flow, "statistics.every=5"], backend=backend)
    assert tables(short.folder) == tables(sampled.folder)
    for name in ("re_tau", "cf", "statistics_time", "statistics_samples"):
        assert short.summary[name] == sampled.summary[name]

    longer = [*flow, "statistics.every=5", "time.steps=5"]
    resumed = dsem.run(CHANNEL, "--restart", overrides=longer, output=short.folder, backend=backend)
    assert tables(resumed.folder) == tables(dsem.run(CHANNEL, overrides=longer, backend=backend).folder)


def test_a_channel_that_is_not_averaged_reports_its_last_step(dsem):
    run = dsem.run(CHANNEL, overrides=[*LAMINAR, "statistics.average=", "time.steps=2"])
    assert run.summary["re_tau"] == run.history["re_tau"][-1]
    assert run.summary["re_tau_slope"] == pytest.approx(np.sqrt(300), rel=1e-5)
    mass, momentum = run.history["mass"][-1], run.history["momentum_x"][-1]
    assert run.summary["cf"] == pytest.approx(0.06 * mass / momentum**2, rel=1e-5)
    assert (run.summary["re_tau_error"], run.summary["statistics_time"]) == (None, 0)


def test_profiles_need_flat_layers_but_not_a_box(dsem):
    bent = [
        "mesh.map_x=x + 0.3*sin(x)*cos(2*z)*y",
        "mesh.elements=4 2 4",
        "scheme.order=7",
        "statistics.fold=no",
    ]
    profiles = dsem.run(CHANNEL, overrides=[*initial(**WAVY), *SNAPSHOT, *bent]).profiles
    expected = wavy_profiles(profiles["y"], fold=False)
    for name in ("u", "uv", "rho_rms"):
        assert_allclose(profiles[name], expected[name], atol=2e-6, err_msg=name)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["mesh.map_y=y + 0.1*sin(x)*y*(2 - y)"], "does not lie between two planes of constant y"),
        (["mesh.map_y=y + 0.1*y*(2 - y)", "statistics.fold=yes"], "not mirror images"),
        (["statistics.average=", "statistics.reference_cf=0.008"], "no average to compare it with"),
    ],
)
def test_bad_requests_are_refused(dsem, overrides, words):
    assert words in dsem.run(CHANNEL, overrides=[*overrides, "time.steps=1"], expect=2, ranks=2).stderr


def test_mean_fields_averaged_along_the_span(dsem, backend):
    """With rho = 1, u = y sin z and v = sin x + sin z have uu = y^2/2, vv = 1/2 and uv = y/2 along z."""
    fields = initial(u="y*sin(z)", v="sin(x) + sin(z)")
    averaging = ["statistics.average=z", "output.mean_fields=yes", "scheme.order=9", "mesh.elements=3 1 4"]
    run = dsem.run(
        BOX, overrides=fields + SNAPSHOT + averaging, backend=backend, ranks=3 if backend == "cpu" else 1
    )
    with h5py.File(run.folder / "mean-fields.vtkhdf") as file:
        x, y, _ = np.asarray(file["VTKHDF/Points"]).T
        velocity, stress = (
            np.asarray(file[f"VTKHDF/PointData/{name}"]).T for name in ("velocity", "reynolds_stress")
        )
    assert_allclose(velocity, [0 * x, np.sin(x), 0 * x], atol=1e-5)
    assert_allclose(stress, [y**2 / 2, 0 * y + 0.5, 0 * y, y / 2, 0 * y, 0 * y], atol=1e-5)
    assert not (run.folder / "profiles.csv").exists()
