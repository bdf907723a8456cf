"""Input is used, or named."""

import numpy as np
import pytest
from gpu_support import difference
from inflow_cases import SLAB, inlet

DUCT = """
[mesh]
elements = 3 2 1
lower = 0 -1 0
upper = 6 1 1
periodic = z
[gas]
reynolds = 20
mach = 0.2
[scheme]
order = 2
[boundary.xmin]
type = inflow
u = 1.5*(1 - y^2)
[boundary.xmax]
type = outflow
[boundary.default]
type = adiabatic_wall
[initial]
u = 1.5*(1 - y^2)
[time]
end = 5
"""


def check(dsem, *keys, case=DUCT, **options):
    return dsem("check", dsem.write(case), *(f"--set={key}" for key in keys), **options)


def warnings_of(result):
    return [line for line in result.stdout.splitlines() if line.startswith("warning")]


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [
        (
            [
                "boundary.xmin.rho=2",
                "boundary.default.v=0.1",
                "gas.viscosity_exponent=0.5",
                "forcing.type=none",
                "forcing.force=1",
            ],
            ["gas.viscosity_exponent", "forcing.force", "boundary.xmin.rho", "boundary.default.type"],
        ),
        (
            [
                "boundary.xmin.p=20",
                "boundary.ymin.type=blowing_wall",
                "boundary.ymin.temperature=2",
                "les.model=wale",
                "les.smagorinsky_constant=0.2",
                "les.friction_velocity=1",
            ],
            [
                "les.smagorinsky_constant",
                "les.friction_velocity",
                "boundary.xmin.p",
                "boundary.ymin.temperature",
            ],
        ),
        (
            [
                "boundary.xmin.u=-1",
                "initial.type=formula",
                "initial.turbulent_mach=0.3",
                "filter.type=nodal",
                "filter.shape=exponential",
            ],
            ["initial.turbulent_mach", "filter.shape", "boundary.xmin.type"],
        ),
        (["gas.mach=2", "initial.u=1", "boundary.xmin.rho=2", "boundary.xmax.p=0.3"], ["boundary.xmax.p"]),
        (["boundary.default.u=sin(t)", "boundary.xmin.temperature=2", "boundary.xmax.temperature=3"], []),
    ],
)
def test_each_value_without_effect_is_named(dsem, keys, blamed):
    lines = warnings_of(check(dsem, *keys))
    assert len(lines) == len(blamed)
    assert all(f"{key}:" in line for key, line in zip(blamed, lines, strict=True))


@pytest.mark.parametrize(
    ("table", "keys", "code", "text"),
    [
        ("y,u,uu\n#DIV/0!,0,0\n1,1,0\n", [], 2, "inlet.csv:2: `#DIV/0!` in column 1"),
        ("y;u;uu\n0;0,5;#WERT!\n1;1;#WERT!\n", [], 2, "inlet.csv:2: `#WERT!` in column 3"),
        ("y u\n0 5%\n1 7%\n", [], 2, "`5%` in column 2"),
        ("u,z\n0,0\n1,1\n", [], 2, "column 1 is titled `u`"),
        ("t,u\n0,0\n1,1\n", [], 2, "column 1 is titled `t`"),
        ("y,p\n0,0\n1,1\n", [], 0, "column 2 is titled `p`, and is read as `u`"),
        ("y,T,u\n0,1,0\n1,1,1\n", ["columns=y u skip"], 0, "column 2 is titled `T`, and is read as `u`"),
    ],
)
def test_a_table_that_may_be_misread_is_named(dsem, table, keys, code, text):
    dsem.write(table, "inlet.csv")
    result = check(
        dsem,
        *(f"boundary.xmin.{key}" for key in ["table=inlet.csv", *keys]),
        expect=code,
        ranks=2 if "WERT" in table else 1,
    )
    assert text in result.stdout + result.stderr


@pytest.mark.parametrize(
    "table",
    [
        'Probe,y,Remarks,u\nA,0,"wall, #1!",1\nB,2,#N/A,1.4\n',
        "y u Remarks\n0 1 at the wall\n2 1.4 fine\n",
    ],
)
def test_columns_of_text_are_skipped_by_name(dsem, table):
    run = dsem.run(SLAB, overrides=inlet(table=dsem.write(table, "inlet.csv")))
    rows = run.table("stations")
    assert rows["u"] == pytest.approx(1 + 0.2 * rows["y"])
    assert "`Remarks`" in run.stdout


def test_a_spectrum_is_read_by_its_heading(dsem):
    box = "[mesh]\nelements = 2 2 2\nupper = 2*pi 2*pi 2*pi\nperiodic = x y z\n"
    box += "[gas]\nreynolds = 100\nmach = 0.1\n"
    box += (
        "[scheme]\norder = 5\n[time]\nsteps = 0\n[initial]\ntype = isotropic\nspectrum_file = spectrum.csv\n"
    )
    dsem.write("E(k),note,k [1/m]\n0.01,a,1\n0.02,b,2\n", "spectrum.csv")
    assert dsem.run(box).history["kinetic_energy"][0] == pytest.approx(0.03, rel=0.02)


PULSE = "(1 + 0.3*sin(40*t))"


def test_an_unsteady_table_gives_the_flow_of_its_formulas(dsem, backend):
    table = dsem.write("y,u,v,T\n0,1,0.1,1.5\n2,1.4,0.1,1.5\n", "inlet.csv")
    state = {"p": "0.2*(1 + t)", "temperature": "1 + 2*t"}
    exact = inlet(
        **state | {"u": f"{PULSE}*(1 + 0.2*y)", "v": f"0.1*{PULSE}", "temperature": "1.5*(1 + 2*t)"}
    )
    run = dsem.run(SLAB, overrides=inlet(table=table, u=PULSE, **state), backend=backend)
    assert difference(run, dsem.run(SLAB, overrides=exact)) < 1e-12


def test_eddies_ride_on_an_unsteady_mean_across_a_restart(dsem, backend):
    """What comes in is the mean of the formula, since the eddies add no mass flow."""
    keys = [
        *inlet(u=PULSE, uu=0.002, vv=0.002, length=0.3),
        "time.dt=0.004",
        "output.forces_every=1",
        "time.steps=6",
    ]
    whole = dsem.run(SLAB, overrides=keys, backend=backend)
    forces = whole.table("forces")
    assert forces["mass_flow.xmin"] == pytest.approx(-4 * (1 + 0.3 * np.sin(40 * forces["time"])), rel=2e-3)
    assert whole.history["enstrophy"][-1] > 1e-3
    first = dsem.run(SLAB, overrides=[*keys, "time.steps=3"], backend=backend)
    assert (
        difference(
            dsem.run(SLAB, "--restart", overrides=keys, output=first.folder, backend=backend, ranks=2), whole
        )
        < 1e-13
    )


def test_a_ramp_scales_a_boundary_layer_with_its_eddies(dsem):
    """Its profile is that of the full speed. Until the ramp begins, nothing moves."""
    layer = ["type=inflow", "u=min(1, max(0, t - 1))", "profile=boundary_layer", "thickness=0.5"]
    keys = ["gas.reynolds=20000", "initial.u=0", "time.steps=2", *(f"boundary.xmin.{key}" for key in layer)]
    ramped = dsem.run(DUCT, overrides=keys)
    assert ramped.history["kinetic_energy"][-1] < 1e-12
    steady = check(dsem, *keys, "boundary.xmin.u=1").stdout.splitlines()[0]
    assert "Re_theta" in steady
    assert steady in ramped.stdout
