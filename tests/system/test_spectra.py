"""Spectra, isotropic initial fields and the filter analysis against values worked out here."""

import numpy as np
import pytest
from driver import read_columns
from made_tables import reference_path
from numpy.testing import assert_allclose
from statistics_support import BOX, CHANNEL, SNAPSHOT, initial, rows_where, tables

AT_START = ["statistics.spectra_times=0"]
ISOTROPIC = [*AT_START, "initial.type=isotropic", "scheme.order=15"]


def spectra(run):
    return [read_columns(path) for path in sorted(run.folder.glob("spectrum-*.csv"))]


def lines(length, values):
    """A spectrum that is zero but at the given wavenumbers."""
    return np.array([values.get(k, 0) for k in range(1, length + 1)])


def test_shell_spectra_of_known_waves(dsem, backend):
    fields = initial(u="1 + sin(2*y) + 0.5*cos(x)", w="0.2*sin(2*x - 2*y)", p="3 + 0.1*cos(x + z)", rho="2")
    (spectrum,) = spectra(dsem.run(BOX, overrides=fields + AT_START, backend=backend))
    count = len(spectrum["k"])
    assert_allclose(spectrum["k"], np.arange(1, 18))
    for name, values in {
        "solenoidal": {2: 1 / 4, 3: 0.01},
        "dilatational": {1: 1 / 16},
        "energy": {1: 1 / 16, 2: 1 / 4, 3: 0.01},
        "dissipation": {1: 4 / 3 / 8 / 100, 2: 2 / 100, 3: 8 * 0.02 / 100},
        "rho": {},
        "p": {1: 0.005},
        "temperature": {1: 0.005 * (1.4 * 0.25 / 2) ** 2},
    }.items():
        assert_allclose(spectrum[name], lines(count, values), atol=1e-6, err_msg=name)


def test_isotropic_field_has_its_spectrum(dsem):
    shape = [
        "initial.spectrum=(k >= 2)*(k <= 4)/k",
        "initial.turbulent_mach=0.3",
        "initial.dilatational_fraction=0.25",
    ]
    run = dsem.run(BOX, overrides=ISOTROPIC + shape)
    (spectrum,) = spectra(run)
    energy = (0.3 / 0.5) ** 2 / 2
    expected = lines(len(spectrum["k"]), {k: energy / k / (1 / 2 + 1 / 3 + 1 / 4) for k in (2, 3, 4)})
    assert_allclose(spectrum["energy"], expected, atol=1e-6)
    assert_allclose(spectrum["dilatational"], expected / 4, atol=1e-6)
    assert spectrum["energy"].sum() == pytest.approx(run.history["kinetic_energy"][0], rel=1e-5)
    assert spectrum["dissipation"].sum() == pytest.approx(run.history["dissipation"][0], rel=1e-4)
    assert run.history["turbulent_mach"][0] == pytest.approx(0.3, rel=1e-5)


def test_isotropic_field_depends_on_the_seed_alone(dsem):
    """Means on planes across x sample the field's phases, which a spectrum does not."""
    common = [*SNAPSHOT, "initial.type=isotropic", "initial.spectrum=0.01*(k <= 2)", "statistics.average=y z"]
    first, finer, other = (
        dsem.run(BOX, overrides=common + more).profiles
        for more in (
            ["scheme.order=6", "mesh.elements=2 4 4"],
            ["scheme.order=20"],
            ["scheme.order=20", "initial.seed=2"],
        )
    )
    assert_allclose(finer["x"][1::3], first["x"], atol=1e-12)
    assert_allclose(finer["v"][1::3], first["v"], atol=1e-5)
    assert_allclose(finer["u"], 0, atol=1e-9)
    assert np.abs(finer["v"] - other["v"]).max() > 0.01


@pytest.mark.parametrize(
    ("name", "energies"),
    [
        ("made/grid_turbulence", [33.6, 67.2, 100.8, 134.4, 168, 0]),
        ("comte_bellot1971/cbc_spectrum.txt", [0, 106, 195, 202, 168, 0]),
    ],
)
def test_isotropic_field_from_the_published_table(dsem, name, energies):
    path = reference_path(dsem.folder, name)
    table = [
        f"initial.spectrum_file={path}",
        "initial.spectrum_columns=1 3",
        "initial.spectrum_scale=10 1e-4",
    ]
    run = dsem.run(BOX, overrides=[*ISOTROPIC, *table, "initial.max_wavenumber=5"])
    assert_allclose(spectra(run)[0]["energy"][:6], 1e-4 * np.array(energies), atol=2e-6)


def test_isotropic_field_from_a_table_in_a_long_box(dsem):
    path = dsem.write("k;E\r\n0,5;0,04\r\n2;0,0025\r\n", "spectrum.csv")
    box = ["mesh.upper=4*pi 2*pi 2*pi", "mesh.elements=3 2 2", "scheme.order=11"]
    (spectrum,) = spectra(
        dsem.run(BOX, overrides=[*ISOTROPIC, *box, f"initial.spectrum_file={path}"], ranks=2)
    )
    k = spectrum["k"]
    assert_allclose(spectrum["energy"], np.where(k < 2.1, 0.01 / k**2, 0), atol=1e-6)


def test_spectra_have_the_same_bits_on_other_ranks_and_across_a_restart(dsem):
    overrides = [
        *initial(type="isotropic", spectrum="0.01*k^4*exp(-k^2/2)"),
        *["scheme.order=4", "mesh.elements=3 2 2", "time.dt=0.01"],
        *["statistics.spectra_interval=0.04", "statistics.spectra_times=0.06"],
    ]
    whole = dsem.run(BOX, overrides=[*overrides, "time.steps=9"])
    dsem.run(BOX, overrides=[*overrides, "time.steps=4"], output="broken", ranks=3)
    broken = dsem.run(BOX, "--restart", overrides=[*overrides, "time.steps=9"], output="broken", ranks=2)
    assert_allclose([spectrum["time"][0] for spectrum in spectra(whole)], [0, 0.04, 0.06, 0.08])
    assert tables(broken.folder) == tables(whole.folder)


def test_line_spectra_and_correlations_of_known_waves(dsem, backend):
    """The flow is symmetric about the centre, where v changes sign."""
    fields = initial(u="3 + y*(2 - y)*cos(x)", v="(1 - y)*(cos(x) + sin(2*z))")
    planes = [
        "statistics.spectra_heights=0.5",
        "statistics.spectra_every=1",
        "scheme.order=9",
        "mesh.elements=3 2 2",
    ]
    folder = dsem.run(CHANNEL, overrides=fields + SNAPSHOT + planes, backend=backend).folder
    along_x, along_z = (rows_where(folder / "line_spectra.csv", direction=axis) for axis in "xz")
    assert_allclose(along_z["k"][:3], [0, 2, 4])
    assert_allclose(along_x["uu"][:3], [0, 0.75**2 / 2, 0], atol=1e-6)
    assert_allclose(along_x["vv"][:3], [1 / 8, 1 / 8, 0], atol=1e-6)
    assert_allclose(along_x["uv"][:3], [0, 0.75 / 4, 0], atol=1e-6)
    assert_allclose(along_z["vv"][:3], [1 / 16, 1 / 16, 0], atol=1e-6)
    correlations = rows_where(folder / "correlations.csv", direction="x")
    assert_allclose(correlations["uu"], np.cos(correlations["separation"]), atol=1e-6)
    assert_allclose(correlations["vv"], (1 + np.cos(correlations["separation"])) / 2, atol=1e-6)


def test_filter_analysis_of_known_modes(dsem):
    """One element spans x and z, so 2 + T_4(x) + T_2(z)/2 has three modes of the 125."""
    overrides = [
        *initial(u="2 + (8*x^4 - 8*x^2 + 1) + (2*z^2 - 1)/2"),
        *["mesh.elements=1 4 1", "mesh.lower=-1 0 -1", "mesh.upper=1 2 1", "time.steps=0"],
        *["filter.type=modal", "statistics.filter_analysis=yes"],
    ]
    path = dsem.run(CHANNEL, overrides=overrides).folder / "modes.csv"
    shells = rows_where(path, variable="u", direction="shell", layer="0")
    assert_allclose(shells["before"], [2, 0, 0.5 / 19, 0, 1 / 61], atol=1e-13)
    assert_allclose(shells["ratio"][::2], [1, 1, 0], atol=1e-11)
    along_z = rows_where(path, variable="u", direction="z", layer="2")
    assert_allclose(along_z["before"], [3 / 25, 0, 0.5 / 25, 0, 0], atol=1e-13)
    assert_allclose(along_z["after"], [2 / 25, 0, 0.5 / 25, 0, 0], atol=1e-13)
    assert 0.5 < along_z["wall_distance"][0] < 1


@pytest.mark.parametrize(
    ("case", "overrides", "words"),
    [
        (CHANNEL, AT_START, "periodic along y"),
        (CHANNEL, ["statistics.spectra_heights=2.5"], "2.5 is outside the mesh"),
        (BOX, ["statistics.spectra_heights=1"], "two axes to average along"),
        (BOX, [*AT_START, "mesh.elements=2 3 2", "mesh.stretch_y=tanh 2"], "equal elements along y"),
        (BOX, [*ISOTROPIC, "initial.spectrum=2 - k"], "is -1 at k = 3"),
        (BOX, [*ISOTROPIC, "initial.spectrum=k > 100"], "has no energy"),
        (BOX, [*ISOTROPIC, "initial.spectrum_file=absent.txt"], "absent.txt"),
        (BOX, [*ISOTROPIC, "initial.spectrum_file=unsorted.txt"], "unsorted.txt:3: k must grow"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_requests_are_refused(dsem, case, overrides, words):
    dsem.write("1 1\n3 1\n2 1\n", "unsorted.txt")
    assert words in dsem.run(case, overrides=[*overrides, "time.steps=0"], expect=2, ranks=2).stderr


def test_isotropic_field_is_the_same_on_curved_elements(dsem):
    common = [*initial(type="isotropic", spectrum="0.01*(k <= 2)"), "initial.max_wavenumber=2"]
    straight, curved = (
        dsem.run(BOX, overrides=common + more).history for more in ([], ["mesh.map_x=x + 0.2*sin(x)*sin(y)"])
    )
    assert straight["kinetic_energy"][0] == pytest.approx(0.02, rel=1e-6)
    for name in ("kinetic_energy", "enstrophy"):
        assert curved[name][0] == pytest.approx(straight[name][0], rel=1e-4)
