"""The report names its walls, keeps signs and bands, fits a window, and takes any reference."""

import random
import re
import shutil
import subprocess

import numpy as np
import pytest
from made_tables import channel, write_rows
from statistics_support import CHANNEL, SNAPSHOT
from test_report_references import SHEAR, U_PLUS, U_RMS, write_run

# isort: split
from dsem_report import command
from dsem_report.drawing import draw_plot
from dsem_report.layout import document
from dsem_report.model import BadInputError, Curve, Estimate, Key, Source
from dsem_report.overview import HEADLINES, cards, figures_table, verdict
from dsem_report.plots import single
from dsem_report.ranking import measures_of
from dsem_report.references import read_references
from dsem_report.runs import read_folders
from dsem_report.styles import styles_of


def text_of(html):
    return " ".join(re.sub(r"<[^>]*>", " ", re.sub(r"</?sub>", "", html)).split())


def test_each_wall_has_its_own_tiles_and_one_meets_the_reference(dsem):
    flow = "initial.u=y*(2 - y)*((2 - y)*(x - 2)*(x - 3) + y*(x - 1)*(x - 5))/30"
    keys = [
        *SNAPSHOT,
        flow,
        "gas.mach=0.1",
        "statistics.average=z",
        "mesh.periodic=z",
        "boundary.default.type=farfield",
    ]
    keys += ["statistics.reference_reattachment=2.5", "statistics.reattachment_wall=ymin"]
    (run,) = read_folders([dsem.run(CHANNEL, overrides=keys).folder])
    tiles = [text_of(card) for card in cards(run, [], with_correlation=True)]
    assert "Reattachment x on ymin 3 the case&#x27;s reference: 2.5 (+20.0 %)" in tiles
    assert {"Reattachment x on ymax 5", "Separation x on ymin 2", "Separation x on ymax 1"} < set(tiles)
    assert measures_of([run], [], None)[0].heading == "Reattachment x on ymin"


def test_errors_to_opposite_sides_are_not_called_equal():
    runs = [Source(name, [], status="finished") for name in ("high", "low")]
    for run, value in zip(runs, (104.7, 93.1), strict=True):
        run.figures = {"reference_re_tau": Estimate(100), "re_tau": Estimate(value, 1)}
    (measure,) = measures_of(runs, [], None)
    assert measure.leaders() == runs[:1]
    assert [measure.text(run) for run in runs] == ["+4.7 ± 1.0 %", "-6.9 ± 1.0 %"]
    assert "to the other side" in verdict(measure)


@pytest.mark.parametrize("seed", range(4))
def test_bands_lie_within_the_axes(seed):
    draw = np.random.default_rng(seed)
    curve = Curve(np.arange(1.0, 20), draw.uniform(0, 1, 19), draw.uniform(0, 3, 19))
    run = Source("run", [], {U_RMS: curve})
    low, high = draw_plot(single(U_RMS, "", "x", "y"), styles_of([run], []))[0].axes[0].get_ylim()
    assert low <= (curve.y - curve.error).min() < (curve.y + curve.error).max() <= high


@pytest.mark.skipif(not shutil.which("chromium"), reason="no browser is installed; the package is chromium")
def test_the_widest_table_fits_a_window_of_1280_pixels(tmp_path):
    draw = random.Random(1)
    runs = [Source("a_long_name_" * 6 + str(number), [], status="finished") for number in range(3)]
    for run in runs:
        run.figures = {
            name: Estimate(draw.uniform(-1, 1) * 10 ** draw.randint(-3, 3), 1e-6) for name in HEADLINES
        }
    overflow = (
        "Math.max(...[...document.querySelectorAll('table')].map(t => t.getBoundingClientRect().right))"
    )
    page = document(
        "", "", figures_table(runs, [], styles_of(runs, [])), f"<script>document.title = {overflow}</script>"
    )
    (tmp_path / "page.html").write_text(page.replace("Content-Security-Policy", "none"))
    browser = [
        "chromium",
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        "--window-size=1280,800",
        f"--user-data-dir={tmp_path}/profile",
        "--dump-dom",
    ]
    shown = subprocess.run(
        [*browser, tmp_path / "page.html"], capture_output=True, text=True, check=True
    ).stdout
    assert 600 < float(re.search(r"<title>(.*)</title>", shown)[1]) <= 1280 - 28


def channel_run(folder, re_tau, mach=0.1):
    y, y_plus, u, _, _ = channel(re_tau)
    summary = {
        "re_tau": re_tau,
        "cf": 0.006,
        "mach": mach,
        "reynolds": 8000,
        "half_height": 1,
        "bulk_density": 1,
        "bulk_velocity": 1,
    }
    profiles = {"y": y, "y_plus": y_plus, "u_plus": 1.1 * u, "u_rms_plus": 2, "uv_plus": -0.5, "p": y}
    return write_run(folder, summary | {"friction_walls": ["ymin", "ymax"]}, profiles=profiles)


def test_a_folder_is_searched_for_the_nearest_channel(tmp_path):
    for place, re_tau, mach in (("a", 180, 0), ("a/b", 590, 0), ("c", 2000, 0), ("c/d/e", 500, 3)):
        (tmp_path / "data" / place).mkdir(parents=True)
        y, y_plus, u, _, _ = channel(re_tau)
        heading = f"Re_tau = {re_tau}, Mach = {mach}\ny+ U+" if mach else f"# Re_tau = {re_tau}\n# y y+ Umean"
        write_rows(tmp_path / "data" / place / "means", heading, [y_plus, u] if mach else [y, y_plus, u])
    (tmp_path / "data/c/loop").symlink_to(tmp_path / "data")
    (tmp_path / "data/other.txt").write_text("k E\n1 2\n")
    for number, (re_tau, mach, nearest) in enumerate([(200, 0.1, 180), (480, 0.3, 590), (1500, 2.8, 500)]):
        runs = read_folders([channel_run(tmp_path / f"run{number}", re_tau, mach)])
        (found,) = read_references([tmp_path / "data"], runs)
        assert found.figures["re_tau"].value == nearest


@pytest.mark.parametrize(
    "content",
    [
        b",y+,U+,uu+,uv+\n0,1,1,4,-0.5\n1,100,16.5,9,-0.5\n",
        b"# y+ U+ uu+ -uv+\n1 1 4 0.5\n100 16.5 9 0.5\n",
        "y^+;Remarks;U^+;u'+;u'v'+\r\n1;ok;1;2;-0,5\r\n100;a, b;16,5;3;-0,5\r\n".encode("utf-16"),
        b'VARIABLES = "y_plus" "u_plus" "u_rms_plus" "uv_plus"\nZONE I=2\n1 1 2 -.5\n1D2 16.5 3 -.5\n',
    ],
)
def test_a_plain_table_in_wall_units_meets_the_profiles(tmp_path, content):
    (tmp_path / "table").write_bytes(content)
    (source,) = read_references([tmp_path / "table"], read_folders([channel_run(tmp_path / "run", 180)]))
    assert {key: curve.y.tolist() for key, curve in source.curves.items()} == {
        U_PLUS: [1, 16.5],
        U_RMS: [2, 3],
        SHEAR: [0.5, 0.5],
    }


def test_a_plain_spectrum_is_drawn_at_every_time_or_at_its_own(tmp_path):
    spectra = {f"spectrum-00000000{time}": {"time": time, "k": [1, 2], "energy": 1} for time in (1, 2)}
    runs = read_folders([write_run(tmp_path / "run", {}, **spectra)])
    for heading, times, measures in (("# k E", [1, 2], 0), ("# t = 2\nk [1/m], E(k)", [2], 1)):
        (tmp_path / "table").write_text(f"{heading}\n1, 0.5\n2, 0.25\n")
        references = read_references([tmp_path / "table"], runs)
        assert list(references[0].curves) == [Key("spectrum", "energy", at=time) for time in times]
        assert len(measures_of(runs, references, None)) == measures


def test_an_error_value_in_a_plain_table_is_refused_by_line(tmp_path):
    (tmp_path / "table").write_text("k,E\n#DIV/0!,1\n2,3\n")
    with pytest.raises(BadInputError, match="line 2 has `#DIV/0!`"):
        read_references([tmp_path / "table"], [])


def test_without_dns_the_page_draws_the_laws_and_any_other_table(tmp_path):
    folder = channel_run(tmp_path / "run", 400)
    (tmp_path / "mine.csv").write_text("y,p,<b>$x^{$\n0,0,1\n1,1,2\n")
    assert command.run([str(folder), "--reference", str(tmp_path / "mine.csv")]) == 0
    page = (folder / "report.html").read_text()
    dean = 0.073 * 16000**-0.25
    assert (
        f"mean over ymin, ymax Dean&#x27;s correlation: {dean:.5g} ({100 * (0.006 / dean - 1):+.1f} %)"
        in text_of(page)
    )
    for text in (
        "dashed: law of the wall",
        'id="friction-law"',
        "turbulence.oden.utexas.edu",
        "p against y",
        "&lt;b&gt;$x^{$ against y",
    ):
        assert text in page
