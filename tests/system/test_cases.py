"""Every shipped case passes `dsem check` at its full size, and gives its pinned figures after a few steps."""

import pytest
from case_trials import SHIPPED, STEPS, read_pins, trial

# Far above what another vector width, fused multiply-adds or another maths library change.
TOLERANCES = {"double": {"rel": 1e-7, "abs": 1e-11}, "single": {"rel": 1e-3, "abs": 1e-5}}


@pytest.mark.parametrize("name", SHIPPED)
def test_case_gives_its_figures(dsem, name):
    run, found = trial(dsem, SHIPPED[name])
    assert (run.summary["status"], run.summary["steps"]) == ("finished", STEPS)
    advice = f"if this is on purpose, run: build/venv/bin/python tests/system/case_trials.py {name}"
    pinned = read_pins().get(name)
    assert pinned, advice
    expected = pytest.approx(pinned, **TOLERANCES[run.summary["precision"]])
    assert {figure: found.get(figure) for figure in pinned} == expected, advice
