"""The report of stations, walls, cross-sections and phi."""

import numpy as np
import pytest
from made_tables import reference_path
from span_cases import DUCT, STEP
from statistics_support import CHANNEL, SNAPSHOT
from test_log_layer import BOTH_ROUGH
from test_report import Page, report
from test_report_references import Key, read_folders, read_named, read_references

from dsem_report.catalogue import sections_of  # isort: skip

FRICTION = Key("floor", "cf")
JOVIC_DRIVER = """Jovic
Table 2: C_f measurements
x/h	Cf
3.0	-0.002
Table 3: Pressure coefficient along the Bottom Wall of the tunnel
1	0.5	-0.03
Table 6: Measurements at x/h= 4.0
4.9 7.72 0 0 0 0
"""


def plot_names(folder) -> set[str]:
    return {plot.name for section in sections_of(read_folders([folder]), []) for plot in section.plots}


def test_a_step_meets_the_measurements_wherever_its_floor_lies(dsem):
    lowered = ["mesh.map_y=y - 1", "initial.u=(y < 0)*y*(y + 1)*(1.3 - x)*(x - 6.2)/40"]
    folder = dsem.run(STEP, overrides=[*SNAPSHOT, *lowered]).folder
    (run,) = read_folders([folder])
    (measured,) = read_references([dsem.write(JOVIC_DRIVER, "data")], [run])
    assert measured.curves[Key("line", "u", "y", 4)].x == pytest.approx([-0.5])
    assert (measured.curves[FRICTION].y[0], measured.curves[Key("floor", "cp_rise")].x[0]) == (-0.002, 0.5)
    x = run.curves[FRICTION].x
    assert len(x) == 6 * 4  # without the step's face
    assert run.curves[FRICTION].y[x > 0] == pytest.approx(((x - 1.3) * (x - 6.2) / 1000)[x > 0], abs=1e-9)

    report(dsem, folder, "--reference", "data")
    page = Page(folder / "report.html")
    assert {"floor-cf", "floor-cp_rise", "stations-u", "line-u-y-4", "cross-section-1"} <= page.figures
    assert "line-u-y-6" not in page.figures
    assert "Jovic and Driver (1994): 6 (+3.3 %)" in page.text_in()


def test_the_upper_wall_is_not_part_of_the_floor(dsem):
    flow = ["initial.u=y*(2 - y)*(1 + y)*(x - 1)*(x - 4)/30", "statistics.average=z"]
    ends = ["mesh.periodic=z", "boundary.default.type=farfield"]
    (run,) = read_folders([dsem.run(CHANNEL, overrides=[*SNAPSHOT, *flow, *ends]).folder])
    assert run.curves[Key("wall_x", "cf", "ymax")].y == pytest.approx(3 * run.curves[FRICTION].y)


def test_a_duct_has_its_lines_and_walls(dsem):
    names = plot_names(dsem.run(DUCT, overrides=SNAPSHOT).folder)
    assert {"station-u-y_0", "station-u-station_2", "wall_s-cf-ymin"} <= names


def test_a_channel_without_viscosity_is_drawn_against_its_height(dsem):
    flow = ["gas.reynolds=inf", "initial.u=1 + y*(2 - y)", *BOTH_ROUGH]
    folder = dsem.run(CHANNEL, overrides=[*SNAPSHOT, *flow]).folder
    assert {"outer-phi", "outer-u_plus"} <= plot_names(folder)


@pytest.mark.parametrize(("folder", "last_rise"), [("made/step", 0.2), ("step", 0.216)])
def test_published_friction(tmp_path, folder, last_rise):
    simulated, measured = read_references([reference_path(tmp_path, folder)], [])
    dns, experiment = simulated.curves[FRICTION], measured.curves[FRICTION]
    assert np.interp(dns.x[1:], experiment.x, experiment.y) == pytest.approx(dns.y[1:], abs=5e-4)
    assert measured.curves[Key("floor", "cp_rise")].y[-1] == last_rise


@pytest.mark.parametrize("name", ["made/channel_mean.dat", "lee_moser2015/LM_Channel_5200_mean_prof.dat"])
def test_published_phi(tmp_path, name):
    phi = read_named(tmp_path, name).curves[Key("outer", "phi")]
    assert np.interp(0.1, phi.x, phi.y) == pytest.approx(0.41 / 0.384, rel=0.01)  # their kappa
