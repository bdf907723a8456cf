"""A flow gives the same figures whichever axes its stream, its wall normal and its span lie along."""

import itertools
import json

import numpy as np
import pytest
from statistics_support import SNAPSHOT
from test_report_references import Key, read_folders

ORDERS = ["".join(order) for order in itertools.permutations("xyz")]

# S, N and P are the stream, the normal and the span; U, V and W the velocities along them; <a, b, c> a point.
CHANNEL = """
[mesh]
elements = <2, 4, 1>
upper = <4, 2, 1.5>
periodic = {S} {P}
stretch_{N} = tanh 2
[gas]
reynolds = 20000
mach = 0.3
[scheme]
order = 3
[boundary.default]
type = isothermal_wall
wall_model = smooth
[initial]
type = channel
[forcing]
type = mass_flux
[les]
model = adaptive
adaptive_every = 1
adaptive_window = 0.001
[time]
steps = 6
[statistics]
start = 0
every = 1
spectra_heights = 0.3
spectra_every = 1
"""

POISEUILLE = """
[mesh]
elements = <1, 3, 1>
lower = <0, -1, 0>
upper = <2, 1, 2>
periodic = {S} {P}
[gas]
reynolds = 100
mach = 0.2
[scheme]
order = 4
[boundary.default]
type = isothermal_wall
[initial]
{U} = 1.5*(1 - {N}^2)
[time]
steps = 3
[statistics]
start = 0
every = 1
"""

BUBBLE = """
[mesh]
elements = <4, 2, 1>
upper = <8, 2, 1>
periodic = {P}
[gas]
reynolds = 50
mach = 0.1
[scheme]
order = 4
[boundary.default]
type = farfield
{U} = 1
[boundary.{N}min]
type = adiabatic_wall
[initial]
{U} = {N}*({S} - 1.3)*({S} - 6.2)/20
{V} = 0.01*{S}*{N}^2
[statistics]
stations = 3
"""

INLET = """
[mesh]
elements = <1, 2, 1>
upper = <0.25, 2, 2>
periodic = {P}
[gas]
reynolds = inf
mach = 2
[scheme]
order = 3
[boundary.{S}min]
type = supersonic_inflow
table = inlet.csv
length = 0.6
[boundary.default]
type = supersonic_outflow
[initial]
type = inflow
[time]
steps = 3
"""


def turned(text, order):
    names = dict(zip("SNP", order, strict=True)) | {
        name: "uvw"["xyz".index(axis)] for name, axis in zip("UVW", order, strict=True)
    }
    lines = []
    for line in text.format(**names).splitlines():
        start, _, point = line.rstrip(">").partition("<")
        lines.append(
            start + " ".join(point.split(", ")[order.index(axis)] for axis in "xyz") if point else line
        )
    return "\n".join(lines)


def shear_name(order):
    return "".join(sorted("uvw"["xyz".index(axis)] for axis in order[:2]))


def channel_figures(run, order):
    profiles, summary = run.profiles, run.summary
    figures = {
        name: summary[name] for name in ("re_tau", "cf", "bulk_velocity", "centreline_u", "slip_velocity")
    }
    figures |= {
        name: values for name, values in profiles.items() if name.endswith(("_plus", "_shear", "phi", "nu_t"))
    }
    header, *rows = (line.split(",") for line in (run.folder / "line_spectra.csv").read_text().splitlines())
    figures["spectrum"] = [float(row[header.index(shear_name(order))]) for row in rows if row[1] == order[0]]
    return figures | {"force": run.history["force"]}


@pytest.fixture(scope="module")
def upright_channel(module_dsem):
    return channel_figures(module_dsem.run(turned(CHANNEL, "xyz")), "xyz")


def assert_same_figures(figures, expected):
    assert figures.keys() == expected.keys()
    for name, values in expected.items():
        assert figures[name] == pytest.approx(values, rel=1e-7, abs=1e-9), name


@pytest.mark.parametrize("order", ORDERS[1:])
def test_a_modelled_channel_is_the_same_in_every_order_of_the_axes(dsem, upright_channel, order):
    """Between two periodic axes only the key can tell the stream, but for x, or else the longer one."""
    keys = [f"forcing.direction={order[0]}"] * (order[2] == "x")
    run = dsem.run(turned(CHANNEL, order), overrides=keys)
    assert run.summary["stream_axis"] == order[0]
    assert np.abs(upright_channel["uv_plus"]).max() > 0.01
    assert_same_figures(channel_figures(run, order), upright_channel)


def test_a_turned_channel_on_any_back_end_and_across_a_restart(dsem, upright_channel, backend):
    case = turned(CHANNEL, "zxy")
    first = dsem.run(case, overrides=["time.steps=3"], backend=backend)
    run = dsem.run(case, "--restart", output=first.folder, backend=backend, ranks=2)
    figures = channel_figures(run, "zxy")
    assert_same_figures(figures | {"force": figures["force"][[0, -1]]}, upright_channel)


def test_the_check_measures_the_walls_along_the_stream_and_doubts_a_guess(dsem):
    walls = json.loads(dsem("check", dsem.write(turned(CHANNEL, "yxz")), "--json").stdout)["walls"]
    assert (walls["streamwise"], walls["spanwise"]) == pytest.approx((2 / 4, 1.5 / 4))
    assert "period along z is longer" in dsem("check", dsem.write(turned(CHANNEL, "zyx"))).stdout


@pytest.mark.parametrize(
    ("order", "keys"),
    [
        ("zyx", ["source.momentum_z=0.03", "source.momentum_x=1e-4"]),
        ("yzx", ["forcing.type=mass_flux"]),
        ("zxy", ["forcing.type=constant", "forcing.force=0.03"]),
        (
            "xyz",
            [
                "initial.u=0.9*(1 - y^2)",
                "initial.w=1.2*(1 - y^2)",
                "source.momentum_x=0.018",
                "source.momentum_z=0.024",
            ],
        ),
    ],
    ids=["source", "mass_flux", "constant", "oblique"],
)
def test_poiseuille_flow_has_its_friction_along_any_stream(dsem, order, keys):
    run = dsem.run(turned(POISEUILLE, order), overrides=keys)
    figures = [run.summary[name] for name in ("re_tau", "cf", "bulk_velocity", "centreline_u")]
    assert figures == pytest.approx([np.sqrt(300), 0.06, 1, 1.5], rel=1e-3)
    assert "warning" not in run.stdout
    assert ("along (0.6, 0, 0.8)" if order == "xyz" else f"along {order[0]},") in run.stdout


def test_the_force_follows_an_oblique_period(dsem):
    keys = [
        "mesh.map_x=0.8*x - 0.6*y",
        "mesh.map_y=0.6*x + 0.8*y",
        "forcing.type=mass_flux",
        "statistics.average=none",
    ]
    keys += [f"initial.{name}={part}*1.5*(1 - (0.8*y - 0.6*x)^2)" for name, part in (("u", 0.8), ("v", 0.6))]
    run = dsem.run(turned(POISEUILLE, "xyz"), overrides=keys)
    assert (run.summary["re_tau"], run.history["force"][-1]) == pytest.approx((np.sqrt(300), 0.03), rel=2e-3)


def test_a_stream_across_the_flow_draws_a_warning(dsem):
    run = dsem.run(turned(POISEUILLE, "zyx"), overrides=["forcing.direction=x"])
    assert "taken along x, but the gas moves along (" in run.stdout


@pytest.mark.parametrize(
    ("key", "message", "ranks"),
    [("forcing.direction=y", "closed along y", 2), ("mesh.periodic=none", "closed in every direction", 1)],
)
def test_a_force_into_a_wall_is_refused(dsem, key, message, ranks):
    case = dsem.write(turned(POISEUILLE, "xyz"))
    assert (
        message
        in dsem("check", case, "--set", "forcing.type=mass_flux", "--set", key, expect=2, ranks=ranks).stderr
    )


@pytest.mark.parametrize("order", ["yxz", "zyx", "zxy"])
def test_separation_and_stations_lie_along_the_stream(dsem, order):
    run = dsem.run(turned(BUBBLE, order), overrides=SNAPSHOT)
    assert (run.summary["separation_x"], run.summary["reattachment_x"]) == pytest.approx((1.3, 6.2))
    assert f"reattachment {order[0]} " in run.stdout
    (drawn,) = read_folders([run.folder])
    u, v, cf = (
        drawn.curves[key] for key in (Key("line", "u", "y", 3), Key("line", "v", "y", 3), Key("floor", "cf"))
    )
    assert u.y == pytest.approx(u.x * 1.7 * -3.2 / 20)
    assert v.y == pytest.approx(0.03 * v.x**2)
    assert cf.y == pytest.approx(2 / 50 * (cf.x - 1.3) * (cf.x - 6.2) / 20)


def test_a_stream_towards_lower_x_separates_upstream(dsem):
    keys = ["boundary.default.u=-1", "initial.u=-y*(x - 1.3)*(x - 6.2)/20"]
    summary = dsem.run(turned(BUBBLE, "xyz"), overrides=[*SNAPSHOT, *keys]).summary
    assert (summary["separation_x"], summary["reattachment_x"]) == pytest.approx((6.2, 1.3))


def test_a_table_blows_inwards_and_runs_across_the_walls(dsem):
    dsem.write("y,u,uu,vv,ww,uv\n0,1,0.004,0.002,0.003,-0.001\n2,1.4,0.008,0.004,0.006,-0.002\n", "inlet.csv")
    upright, other = (dsem.run(turned(INLET, order)).history for order in ("xyz", "yzx"))
    assert other["momentum_y"][0] == pytest.approx(1.2)
    assert other["enstrophy"] == pytest.approx(upright["enstrophy"], rel=1e-8)


def test_a_plane_flow_at_rest_does_not_take_its_span_for_the_stream(dsem):
    summary = dsem.run(turned(POISEUILLE, "xyz"), overrides=["initial.u=0", "mesh.periodic=z"]).summary
    assert summary["stream_axis"] == "x"
    assert "re_tau" not in summary
