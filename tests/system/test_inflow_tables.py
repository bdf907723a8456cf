"""Inflow profiles from tables, as people save them."""

import numpy as np
import pytest
from gpu_support import difference
from inflow_cases import SHEAR, SLAB, STRESSES, inlet
from made_tables import reference_path

HEIGHTS = np.array([0, 0.3, 1.25, 2])
ROWS = np.column_stack([HEIGHTS, 1 + 0.2 * HEIGHTS, *(size * (1 + HEIGHTS) for size in STRESSES.values())])
PLAIN = "y,u,uu,vv,ww,uv\n"


def body(separator=",", rows=ROWS, end="\n", form="{:.6g}"):
    return "".join(separator.join(map(form.format, row)) + end for row in rows)


STYLES = {
    "commas": (PLAIN + body()).encode(),
    "comments": f"% A title\n%  y  U  R_uu  R_vv  R_ww  R_uv\n% ----\n\n{body('   ')}# end\n".encode(),
    "spreadsheet": ("y [m];U [m/s];u'u';v'v';w'w';u'v'\r\n" + body(";", end="\r\n"))
    .replace(".", ",")
    .encode("utf-8-sig"),
    "utf16_tabs": ("y\tUmean\t<uu>\t<vv>\t<ww>\t<uv>\r\n" + body("\t", end="\r\n")).encode("utf-16"),
    "tecplot": (
        'TITLE = "inlet"\nVARIABLES = "y" "u" "uu" "vv" "ww" "uv"\nZONE I=4\n'
        + body(" ", form="{:.6E}").replace("E", "D")
    ).encode(),
    "downwards_with_minus_uv": ("y,u,uu,vv,ww,-uv\n" + body(rows=ROWS[::-1] * [1, 1, 1, 1, 1, -1])).encode(),
    "gaps": (PLAIN + body() + "0.7,1.14,,,NaN,\n").encode(),
}


@pytest.fixture(scope="module")
def from_formulas(module_dsem):
    return module_dsem.run(SLAB, overrides=SHEAR)


def run_table(dsem, content, *overrides, **options):
    path = dsem.folder / "inlet.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return dsem.run(SLAB, overrides=[*inlet(table=path, length=0.6), *overrides], **options)


@pytest.mark.parametrize("style", STYLES)
def test_a_table_gives_the_flow_of_its_formulas(dsem, from_formulas, style):
    assert difference(run_table(dsem, STYLES[style]), from_formulas) < 1e-10


def test_named_columns_scaled_units_and_a_second_table(dsem, from_formulas, backend):
    """The table is in millimetres and half the speed."""
    rows = ROWS * [1000, 0.5, 0.25, 0.25, 0.25, 0.25]
    stresses = dsem.write(body(rows=rows), "stresses.txt")
    keys = inlet(u=2, height="1000*y", stress_table=stresses, stress_columns="y skip uu vv ww uv")
    run = run_table(dsem, body(" ", rows[:, :2]), *keys, backend=backend, ranks=2)
    assert difference(run, from_formulas) < 1e-10
    assert "read as y skip uu vv ww uv" in run.stdout


def test_rms_columns_are_squared(dsem):
    squared = run_table(dsem, "y,u,uu,vv,ww\n0,1,0.01,0.0025,0.0004\n")
    assert difference(run_table(dsem, "y,u,u_rms,v',wrms\n0,1,0.1,0.05,0.02\n"), squared) < 1e-10


@pytest.mark.parametrize("name", ["made/channel", "moser1999/chan180"])
def test_published_channel_files_are_read_as_they_are(dsem, name):
    means, stresses = (reference_path(dsem.folder, f"{name}.{end}") for end in ("means", "reystress"))
    keys = inlet(table=means, stress_table=stresses, u=0.05, height="y/2", length=0.6)
    grid = ["mesh.stretch_y=geometric 2.5", "scheme.order=7", "time.dt=1e-12"]
    run = dsem.run(SLAB, overrides=[*keys, *grid])
    assert "read as y skip uu vv ww uv uw vw" in run.stdout
    rows, published = run.table("stations"), np.loadtxt(means)
    assert rows["u"] == pytest.approx(0.05 * np.interp(rows["y"] / 2, *published.T[[0, 2]]), abs=2e-3)


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (body(), {}, "Name them in the case"),
        (body(), {"columns": "y u uuu"}, "`uuu` is not a column's name"),
        (PLAIN + body() + "3,1.6,0.0x,0,0,0\n", {}, "inlet.txt:6: `0.0x` in column 3"),
        (PLAIN + body().replace("0,", "O,", 1), {}, "inlet.txt:2: this row does not begin with a number"),
        (PLAIN + body() + "3,1.6,-0.01,0,0,0\n", {}, "inlet.txt:6: uu in column 3 is -0.01"),
        (PLAIN + body() + "2,1.5,0,0,0,0\n", {}, "inlet.txt:6: line 5 has the height 2 too"),
    ],
    ids=["no_heading", "unknown_column", "bad_cell", "bad_first_cell", "negative_variance", "two_profiles"],
)
def test_bad_tables_are_refused_by_line(dsem, content, keys, message):
    ranks = 2 if keys else 1
    assert message in run_table(dsem, content, *inlet(**keys), expect=2, ranks=ranks).stderr
