"""The manual's example case gives the same run however it is saved."""

import json
import re

import numpy as np
import pytest
from driver import ROOT

CASE = re.findall(r"```ini\n(.*?)```", (ROOT / "docs" / "case-files.md").read_text("utf-8"), re.DOTALL)[0]
SHORT = ["time.steps=2", "scheme.order=2"]

SAVED_FORMS = {
    "notepad": ("; Couette à côté\n" + CASE).replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": CASE.encode("utf-16"),
    "latin-1": ("# Kanalströmung\n" + CASE).encode("latin-1"),
    "capitals": CASE.upper().replace(" = ", "\t=\t").encode(),
    "quoted": re.sub(r"= ([^;\n]*)", r'= "\1"', CASE).encode(),
    "fortran": CASE.replace("= 100", "= 1.d2").replace("^", "**").encode(),
}


@pytest.fixture(scope="module")
def clean(module_dsem):
    return module_dsem.run(CASE, overrides=SHORT)


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_give_the_same_run(dsem, clean, form):
    path = dsem.folder / "my case.ini"
    path.write_bytes(SAVED_FORMS[form])
    run = dsem.run(path, overrides=SHORT, environment={"LC_ALL": "de_DE.UTF-8"})
    np.testing.assert_array_equal(run.history["kinetic_energy"], clean.history["kinetic_energy"])


def test_the_case_as_run_repeats_the_run(dsem, clean):
    again = dsem.run(clean.folder / "case.ini")
    assert (again.folder / "case.ini").read_text() == (clean.folder / "case.ini").read_text()
    np.testing.assert_array_equal(again.history["kinetic_energy"], clean.history["kinetic_energy"])


def test_an_endless_file_is_refused(dsem):
    assert "larger than the limit" in dsem("check", "/dev/zero", expect=2).stderr


def test_a_type_from_the_command_line_drops_the_values_that_it_cannot_use(dsem):
    case = CASE.replace("isothermal_wall", "isothermal_wall\ntemperature = 2")
    retyped = [*SHORT, "boundary.default.type=adiabatic_wall", "initial.type=channel"]
    run = dsem.run(case, overrides=retyped)
    assert run.history["wall_heat_flux"][-1] == 0
    assert np.array_equal(dsem.run(run.folder / "case.ini").dataset("state"), run.dataset("state"))
    assert "no effect" in dsem.run(case, overrides=[*retyped, "initial.u=1"], expect=2).stderr


def test_no_slip_walls_without_viscosity_draw_a_warning(dsem):
    inviscid = [*SHORT, "gas.reynolds=inf"]
    assert "warning: `ymin` is a no-slip wall" in dsem.run(CASE, overrides=inviscid).stdout
    assert "warning" not in dsem.run(CASE, overrides=[*inviscid, "boundary.default.type=slip_wall"]).stdout


def test_likely_slips_draw_a_warning_beside_the_json(dsem):
    slips = ["constants.heigth=3", "constants.height=2", "statistics.spectra_heights=0,2"]
    result = dsem("check", dsem.write(CASE), "--json", *(f"--set={slip}" for slip in slips))
    assert json.loads(result.stdout)["elements"] == 16
    assert "constants.heigth has no effect" in result.stderr
    assert "The nearest is `height`" in result.stderr
    assert "constants.height has" not in result.stderr
    assert "`spectra_heights = 0,2` is read as two numbers" in result.stderr
