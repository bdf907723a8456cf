"""The report's readers of reference data, and its ranking, on files with known answers."""

import json
import math
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from driver import ROOT
from made_tables import RE_TAU, reference_path

sys.path.insert(0, str(ROOT / "tools" / "report"))

from dsem_report.model import BadInputError, Curve, Estimate, Key, Source
from dsem_report.overview import dissent, verdict
from dsem_report.ranking import measures_of
from dsem_report.references import read_references
from dsem_report.runs import read_folders

U_PLUS, U_RMS, SHEAR = (Key("wall", name) for name in ("u_plus", "u_rms_plus", "minus_uv_plus"))
ENERGY = Key("history", "kinetic_energy")


def case_with(**settings: str) -> list[Source]:
    return [Source("run", [], settings={key.replace("_", ".", 1): value for key, value in settings.items()})]


def read_text(folder: Path, text: str, runs=()) -> Source:
    (folder / "data").write_text(text)
    (source,) = read_references([folder / "data"], runs)
    return source


def read_named(scratch: Path, *names: str, runs=()) -> Source:
    (source,) = read_references([reference_path(scratch, name) for name in names], runs)
    return source


@pytest.mark.parametrize(
    "heading",
    [
        "# Re_tau = 100\n# y y+ R_uu R_uv",
        "% Re_tau Re_tau = 100\n%  y/delta y^+ u'u' u'v'",
        "# y/delta y+ uu+ uv+",
    ],
)
def test_channel_columns_are_found_by_their_headings(tmp_path, heading):
    source = read_text(tmp_path, heading + "\n0 0 -1e-30 0\n0.5 50 4 -0.4\n")
    assert source.figures["re_tau"].value == 100
    assert source.curves[U_RMS].x.tolist() == [0, 50]
    assert source.curves[U_RMS].y.tolist() == [0, 2]
    assert source.curves[SHEAR].y[1] == 0.4


def test_a_cavity_table_has_its_misprints_mended(tmp_path):
    text = "# Ghia\n" + "".join(f"{at} 1 2 3 4 5 {at} 6 7 8 9 10\n" for at in (0.4531, 0.5))
    u, v = Key("line", "u", "y", 0.5), Key("line", "v", "x", 0.5)
    assert read_text(tmp_path, text, case_with(gas_reynolds="1000")).curves[v].y.tolist() == [7, 0.02526]
    assert read_text(tmp_path, text, case_with(gas_reynolds="3200")).curves[u].x.tolist() == [0.5]
    assert read_text(tmp_path, text, case_with(gas_reynolds="1e4")).curves[u].x.tolist() == [0.4531]
    assert not read_text(tmp_path, text, case_with(gas_reynolds="400")).curves


def test_grid_turbulence_takes_the_units_of_the_case(tmp_path):
    text = "0.15 1 1 1\n0.5 457 168 81.5\n15 3 2 1\n20 1 1 0\n"
    source = read_text(tmp_path, text, case_with(initial_spectrum_scale=f"10 {1 / (10 * 20**2)}"))
    curve = source.curve(Key("spectrum", "energy", at=0.28448 * 20 / 10))
    assert curve.x.tolist() == [5, 150]
    assert curve.y == pytest.approx([168 / 4000, 2 / 4000])


def test_the_steps_stresses_get_their_signs_back(tmp_path):
    with h5py.File(tmp_path / "step", "w") as file:
        file["pos"] = file["reTheta"] = [1.0]
        for name, value in {"y": 0.5, "U": 1, "V": 0, "uu": 2, "vv": 3, "ww": -4, "uv": 5}.items():
            file[f"-3/{name}"] = [float(value)]
    (source,) = read_references([tmp_path / "step"], [])
    assert [source.curves[Key("line", name, "y", -3)].y[0] for name in ("uu", "ww", "uv")] == [2, 4, -5]
    assert source.curves[Key("line", "u", "y", -3)].x[0] == 1.5


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"1 2 3\n",
        b"\x89HDF\x00\xff",
        b"# y y+ Umean\n",
        b"# y y+ Umean\n0 0 0\n1 1\n",
        b"# Energy -dE/dt\n",
    ],
)
def test_an_unknown_or_damaged_file_is_named(tmp_path, content):
    (tmp_path / "odd").write_bytes(content)
    with pytest.raises(BadInputError, match="odd"):
        read_references([tmp_path / "odd"], [])


@pytest.mark.parametrize(
    ("names", "re_tau"),
    [
        (("made/channel.means", "made/channel.reystress"), RE_TAU),
        (("made/channel_mean.dat", "made/channel_fluc.dat"), RE_TAU),
        (("made/channel.txt",), RE_TAU),
        (("moser1999/chan180.means", "moser1999/chan180.reystress"), 178.12),
        (("moser1999/chan395.means", "moser1999/chan395.reystress"), 392.24),
        (("moser1999/chan590.means", "moser1999/chan590.reystress"), 587.19),
        ([f"lee_moser2015/LM_Channel_0550_{kind}_prof.dat" for kind in ("mean", "vel_fluc")], 543.496),
        ([f"lee_moser2015/LM_Channel_5200_{kind}_prof.dat" for kind in ("mean", "vel_fluc")], 5185.897),
        (("lee_moser2015/LM1000_from_hdf5.txt",), 1000.512),
        (("lee_moser2015/LM2000_from_hdf5.txt",), 1994.756),
    ],
)
def test_published_channels_obey_the_momentum_balance(tmp_path, names, re_tau):
    source = read_named(tmp_path, *names)
    assert "Moser" in source.label
    assert source.figures["re_tau"].value == re_tau
    viscous, turbulent = (
        source.curves[Key("outer", f"{part}_shear_plus")] for part in ("viscous", "turbulent")
    )
    assert viscous.y + turbulent.y == pytest.approx(1 - viscous.x, abs=0.02)
    assert 2.6 < source.curves[U_RMS].y.max() < 3.1
    assert np.interp(1, source.curves[U_PLUS].x, source.curves[U_PLUS].y) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("name", "re_tau", "wall_density", "centre"),
    [("made/supersonic_channel", 500, 1.4, 1.4), ("trettel_larsson2016", 321.6, 1.451, 1.483)],
)
def test_the_published_supersonic_channel(tmp_path, name, re_tau, wall_density, centre):
    source = read_named(tmp_path, name, runs=case_with(gas_mach="1.7", gas_reynolds="4500"))
    assert source.figures["re_tau"].value == pytest.approx(re_tau, abs=0.05)
    assert source.figures["wall_density"].value == pytest.approx(wall_density, abs=1e-3)
    assert source.curves[Key("outer", "temperature")].y[-1] == pytest.approx(centre, abs=1e-3)
    temperature = source.curves[Key("wall", "temperature_plus")]
    assert temperature.y[1] / temperature.x[1] == pytest.approx(0.7, abs=0.03)  # Pr y+ at the wall
    shear = source.curves[Key("outer", "turbulent_shear_plus")]
    assert np.interp(0.6, shear.x, shear.y) == pytest.approx(0.4, abs=0.03)


@pytest.mark.parametrize(
    ("name", "peak"), [("made/taylor_green", (8, 0.015)), ("taylor_green", (8.97, 0.012858))]
)
def test_the_published_taylor_green_vortex(tmp_path, name, peak):
    rate = read_named(tmp_path, name).curves[Key("history", "decay_rate")]
    assert (rate.x[rate.y.argmax()], rate.y.max()) == pytest.approx(peak, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "peaks"), [("made/grid_turbulence", (457, 168, 81.5)), ("comte_bellot1971", (457, 202, 125))]
)
def test_the_published_grid_turbulence(tmp_path, name, peaks):
    spectra = read_named(tmp_path, name).curves.values()
    assert [(curve.x[0], curve.x[-1], curve.y.max()) for curve in spectra] == [(0.2, 15, e) for e in peaks]


@pytest.mark.parametrize(("name", "least"), [("made/cavity", -0.3), ("ghia1982", -0.41933)])
def test_the_published_cavity(tmp_path, name, least):
    cavity = read_named(tmp_path, name, runs=case_with(gas_reynolds="3200"))
    assert cavity.curves[Key("line", "u", "y", 0.5)].y.min() == least


@pytest.mark.parametrize("folder", ["made/step", "step"])
def test_the_published_steps_agree(tmp_path, folder):
    simulated, measured = read_references([reference_path(tmp_path, folder)], [])
    for name, tolerance in (("u", 0.06), ("uu", 0.006), ("uv", 0.003)):
        dns, experiment = (source.curves[Key("line", name, "y", 10)] for source in (simulated, measured))
        assert np.interp(experiment.x, dns.x, dns.y) == pytest.approx(experiment.y, abs=tolerance)


def channel(label: str, factor: float, error: float = math.nan, status: str = "finished") -> Source:
    y_plus = np.geomspace(0.5, 180, 30)
    u_plus = np.log1p(y_plus)
    return Source(label, [], {U_PLUS: Curve(y_plus, factor * u_plus, error * u_plus)}, status=status)


def test_ranking_orders_finished_runs_and_sees_ties():
    far, best, near = channel("far", 1.1, 0.004), channel("best", 0.98, 0.004), channel("near", 1.03, 0.004)
    stopped, diverged = channel("stopped", 1, 0.1, "stopped"), channel("diverged", 1, 0, "diverged")
    (measure,) = measures_of([far, stopped, near, diverged, best], [channel("exact", 1)], None)
    assert measure.scores[best] == pytest.approx((0.02, 0.004))
    assert (measure.order(), measure.leaders()) == ([best, near, far], [best, near])
    assert stopped in measure.scores
    assert diverged not in measure.scores
    assert "no clear winner" in verdict(measure)
    assert "more than two standard errors" in verdict(
        measures_of([far, best], [channel("exact", 1)], None)[0]
    )


def test_the_cases_reference_ranks_by_the_figure_asked_for():
    first, second = (Source(name, [], status="finished") for name in "ab")
    for run, re_tau, slope in ((first, 203, 199), (second, 200.5, 196)):
        run.figures = {
            "reference_re_tau": Estimate(200),
            "re_tau": Estimate(re_tau),
            "re_tau_slope": Estimate(slope, 1),
        }
    assert measures_of([first, second], [], None)[0].scores[first] == pytest.approx((-0.005, 0.005))
    assert measures_of([first, second], [], "re_tau")[0].order() == [second, first]
    assert "<b>b</b> is nearest" in dissent(measures_of([first, second], [], None))
    with pytest.raises(BadInputError, match="re_tau_slope, re_tau"):
        measures_of([first], [], "spectra")


def write_run(folder: Path, summary: dict, **tables: dict) -> Path:
    folder.mkdir()
    (folder / "summary.json").write_text(json.dumps({"status": "finished", **summary}))
    for name, columns in tables.items():
        table = np.column_stack(np.broadcast_arrays(*columns.values()))
        np.savetxt(folder / f"{name}.csv", table, delimiter=",", header=",".join(columns), comments="")
    return folder


def test_another_run_is_a_reference_for_energy_and_spectra(tmp_path):
    k = np.arange(1.0, 20)
    for name, factor, time in (
        ("dns", 1, np.linspace(0, 2, 400)),
        ("les", 1.05, np.linspace(0, 1, 300) ** 1.5),
    ):
        spectrum = {"time": factor**0.01, "k": k, "energy": factor * k**-2}
        history = {"time": time, "kinetic_energy": factor * np.exp(-time)}
        write_run(tmp_path / name, {}, history=history, **{"spectrum-000000010": spectrum})
    with (tmp_path / "les" / "history.csv").open("a") as file:
        file.write("1.01,0.")  # a kill cut this row short
    runs = read_folders([tmp_path / "les"])
    scores = {
        m.name: m.scores[runs[0]].value
        for m in measures_of(runs, read_references([tmp_path / "dns"], runs), None)
    }
    expected = {"energy": 0.05, "largest_energy": 0.05, "decay_rate": 0.05, "spectra": math.log(1.05)}
    assert scores == pytest.approx(expected, rel=1e-3)
    assert runs[0].curves[Key("history", "decay_rate")].y == pytest.approx(runs[0].curves[ENERGY].y, rel=1e-4)


def test_the_far_half_of_an_unfolded_channel_is_mirrored(tmp_path):
    y = np.array([0.1, 0.5, 0.9, 1.1, 1.5, 1.9])
    profiles = {"y": y, "y_plus": 100 * (1 - abs(1 - y)), "uv_plus": y - 1, "total_shear_plus": 1 - y}
    (run,) = read_folders([write_run(tmp_path / "run", {"re_tau": 100}, profiles=profiles)])
    total = run.curves[Key("outer", "total_shear_plus")]
    assert total.y == pytest.approx(1 - total.x)
    assert run.curves[SHEAR].y == pytest.approx(abs(1 - y))


def test_a_line_of_probes_is_averaged_and_meets_a_reference_line(tmp_path):
    time = np.arange(200.0)
    wave = np.where(time < 40, 1000, (-1) ** time)
    line = {
        f"{name}.cut[{index}]": values
        for index in range(3)
        for name, values in {"u": index + 2 * wave, "v": -wave, "w": 0, "p": 1}.items()
    }
    folder = write_run(tmp_path / "run", {"statistics_start": 40}, probes={"time": time, **line})
    (folder / "probes.json").write_text(json.dumps({"cut": [[4, y, 0] for y in (0, 1, 2)]}))
    (run,) = read_folders([folder])
    assert run.curves[Key("line", "uv", "y", 4)].y.tolist() == [-2] * 3
    assert Key("line", "w", "y", 4) not in run.curves
    y = np.array([0.5, 1.5, 9])
    (measure,) = measures_of(
        [run], [Source("exact", [], {Key("line", "u", "y", 4): Curve(y, 1.25 * y)})], None
    )
    assert measure.scores[run].value == pytest.approx(0.2)


def test_a_spectrum_is_filed_under_the_time_that_was_asked_for(tmp_path):
    spectra = {
        f"spectrum-00000000{step}": {"time": time, "k": [1, 2], "energy": 1}
        for step, time in enumerate((0.54, 1.02, 1.3))
    }
    folder = write_run(tmp_path / "run", {}, history={"time": [0, 1], "dt": 0.05}, **spectra)
    (folder / "case.ini").write_text("[statistics]\nspectra_interval = 0.5\n")
    (run,) = read_folders([folder])
    assert [key.at for key in run.curves if key.family == "spectrum"] == [0.5, 1, 1.3]
