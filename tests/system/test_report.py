"""dsem report, on real output."""

import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
from driver import BUILD, PROGRAM, Dsem
from sweep_cases import BOX, CAVITY, CHANNEL

TITLE = """_<script>a</script> & "b" 'c' $x^{$ \\frac"""


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.elements: list[tuple[str, dict]] = []
        self.texts: list[tuple[str, str]] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append((self.elements[-1][0] if self.elements else "", data))

    def text_in(self, *tags: str) -> str:
        return "".join(text for tag, text in self.texts if not tags or tag in tags)

    @property
    def figures(self) -> set[str]:
        return {attributes["id"] for tag, attributes in self.elements if tag == "figure"}


def report(dsem: Dsem, *arguments: object, python: object = sys.executable, **options):
    return dsem("report", *arguments, environment={"DSEM_PYTHON": str(python)}, **options)


def assert_self_contained(page: Page) -> None:
    ids = [attributes["id"] for _, attributes in page.elements if "id" in attributes]
    assert len(ids) == len(set(ids))
    for tag, attributes in page.elements:
        assert tag not in ("script", "img", "iframe")
        links = [
            attributes.get("href", "data:,"),
            *re.findall(r"url\((.*)\)", attributes.get("clip-path", "")),
        ]
        assert all(link == "data:," or (link[0] == "#" and link[1:] in ids) for link in links)


def test_a_channel_sweep_is_ranked_and_its_text_stays_text(dsem):
    case = dsem.write(f"[case]\ntitle = {TITLE}\n{CHANNEL}")
    name = f"statistics.reference_name={TITLE}"
    dsem("sweep", case, "-o", "a <b> & $c$", "--vary", "time.dt=0.002,0.004,5", "--set", name, backend="cpu")
    dsem.run(CHANNEL, "--wall-time", "1e-3", overrides=["time.steps=1000000"], output="_stopped $x^{$")
    result = report(dsem, "a <b> & $c$", "_stopped $x^{$")
    page = Page(dsem.folder / "report.html")
    assert_self_contained(page)
    assert page.figures >= {"ranking", "re_tau", "wall-u_plus", "wall-u_rms_plus", "shear", "history-re_tau"}
    assert page.figures >= {
        "wall-temperature_plus",
        "line_spectra-x-0.5",
        "correlations-z-0.5",
        "modes-u-shell",
    }
    assert TITLE in page.text_in("text")
    assert "a <b> & $c$: dt = 0.002" in page.text_in("text")
    assert (dsem.folder / "_stopped $x^{$" / "case.ini").read_text() in page.text_in("pre")
    assert "<script>a</script>" in page.text_in("pre")
    assert "diverged" in page.text_in("span")
    assert "stopped" in page.text_in("span")
    assert len(re.findall(r" % ", result.stdout)) == 2


def test_a_run_against_another_with_its_figures_as_files(dsem):
    overrides = ["time.steps=", "time.end=0.5", "statistics.spectra_times=0 0.5"]
    dsem.run(BOX, overrides=[*overrides, "filter.type=none"], output="_dns $x^{$")
    run = dsem.run(f"[case]\ntitle = {TITLE}\n{BOX}", overrides=overrides, output="-les")
    report(
        dsem, "--reference", "_dns $x^{$", "--figures", "figures", "--format", "pdf", "--", "-les", ranks=2
    )
    page = Page(run.folder / "report.html")
    assert_self_contained(page)
    assert page.text_in("title").strip() == page.text_in("h1") == TITLE
    assert page.figures >= {"history-decay_rate", "history-enstrophy", "spectrum-energy-0.5"}
    files = list((dsem.folder / "figures").iterdir())
    assert {file.stem for file in files} == page.figures
    assert all(file.read_bytes().startswith(b"%PDF") for file in files)


def test_forces_and_probes_are_shown_and_compared(dsem):
    run = dsem.run(CAVITY)
    dsem.write("# Ghia\n" + "".join(f"{at} 1 1 1 1 1 {at} 1 1 1 1 1\n" for at in (0.2, 0.8)), "table")
    assert "error in `lines` against Ghia" in report(dsem, run.folder, "--reference", "table").stdout
    page = Page(run.folder / "report.html")
    assert page.figures >= {"force-force_x-ymax", "line-u-y-0.5"}
    assert "u at the probe <b>$x^{$" in page.text_in("figcaption")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("absent",), "absent is no folder"),
        ((".",), "holds no summary.json"),
        (("run", "--reference", "notes.txt"), "notes.txt is in no known format"),
        (("run", "-o", "notes.txt"), "would replace a file that is no page"),
        (("run", "--format", "png"), "Add --figures"),
    ],
)
def test_bad_input_is_explained(dsem, arguments, message):
    dsem.write('{"status": "finished"}', "run/summary.json")
    notes = dsem.write("1 2 3", "notes.txt")
    assert message in report(dsem, *arguments, expect=2).stderr
    assert notes.read_text() == "1 2 3"


def test_a_missing_interpreter_or_package_is_explained(dsem):
    assert "Set DSEM_PYTHON" in report(dsem, ".", python="/no/such/python", expect=4).stderr
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", dsem.folder / "bare"], check=True)
    assert "lacks numpy, h5py, matplotlib" in report(dsem, ".", python="bare/bin/python", expect=4).stderr


def test_a_moved_installation_finds_its_report_and_its_python(dsem, monkeypatch):
    subprocess.run(
        ["cmake", "--install", BUILD / "tools" / "report", "--prefix", dsem.folder / "first"], check=True
    )
    prefix = (dsem.folder / "first").rename(dsem.folder / "moved here")
    (prefix / "bin").mkdir()
    shutil.copy(PROGRAM, prefix / "bin")
    dsem.write(f'#!/bin/sh\necho own\nexec "{sys.executable}" "$@"\n', "moved here/venv/bin/python").chmod(
        0o755
    )
    dsem.write('{"status": "finished", "title": "t"}', "run/summary.json")
    monkeypatch.delenv("DSEM_PYTHON", raising=False)
    output = subprocess.check_output([prefix / "bin" / "dsem", "report", dsem.folder / "run"], text=True)
    assert output.startswith("own")
    assert Page(dsem.folder / "run" / "report.html").text_in("h1") == "t"


def test_benchmarks_are_plotted_against_what_they_varied(dsem):
    quick = ["bench", "--seconds", "0", "--elements", "2", "--json"]
    orders = dsem(*quick, "--order", "2,3", "--precision", "double,single", backend="cpu").stdout
    (dsem.folder / "orders.json").write_text(orders)
    name = "_<b> $x^{$"
    (dsem.folder / name).write_text(
        dsem(*quick, "--order=2", "--scaling=weak", ranks=2, backend="cpu").stdout
    )

    report(dsem, "orders.json")
    page = Page(dsem.folder / "orders.html")
    assert page.figures == {"passes", "time-order", "memory-order"}
    for row in json.loads(orders)["runs"]:
        assert f"{row['precision']}, P = {row['order']}" in page.text_in("text")
        assert f"{row['bytes_per_point']:.3g}" in page.text_in("td")

    report(dsem, "orders.json", name, "--figures", "figures")
    page = Page(dsem.folder / "report.html")
    assert_self_contained(page)
    assert page.figures == {"passes", "time-order", "memory-order", "time-ranks", "efficiency"}
    assert {path.stem for path in (dsem.folder / "figures").iterdir()} == page.figures
    assert name in page.text_in("text")
    assert name in page.text_in("td")

    (dsem.folder / "other.json").write_text('{"runs": [1], "scaling": "none"}')
    assert "other.json is no folder, and does not hold" in report(dsem, "other.json", expect=2).stderr
    assert "a report each" in report(dsem, "orders.json", "figures", expect=2).stderr
