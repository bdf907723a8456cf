"""Kinetic energies of the Taylor-Green vortex, against the numpy method of method_reference.py."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pytest
from flows import GAMMA, TAYLOR_GREEN
from method_reference import Method, conserved, dot


@dataclass(frozen=True)
class Setting:
    order: int = 3
    reynolds: float = 100
    mach: float = 0.5
    dt: float = 0.01
    steps: int = 200
    penalty: float = 1
    flux_points: str = "chebyshev"
    filter_every: int = 0

    def overrides(self):
        sections = {"scheme": "order penalty flux_points", "gas": "reynolds mach", "time": "dt steps"}
        keys = [f"{name}.{key}={getattr(self, key)}" for name in sections for key in sections[name].split()]
        if self.filter_every:
            keys += ["filter.type=modal", f"filter.every={self.filter_every}", "filter.conserve=no"]
        return [*keys, "output.history_every=0", "output.fields_at_end=no"]


# The figures are those that the numpy version gives. They keep it and dsem from drifting together.
CHECKS = {
    "plain": (Setting(), 1.120813921085801e-01),
    "no_penalty": (Setting(penalty=0), 1.120609373866895e-01),
    "legendre": (Setting(flux_points="legendre"), 1.105567870508271e-01),
    "filtered": (Setting(filter_every=10), 1.032022287111126e-01),
    "order_7": (Setting(order=7, reynolds=1600, mach=0.1, dt=0.002, steps=100), 1.249068909653234e-01),
}


@cache
def energy_by_numpy(setting):
    """The vortex has planes of symmetry, so one octant of dsem's box is enough."""
    octant = {"elements": (2, 2, 2), "lengths": (np.pi,) * 3, "is_periodic": False}
    method = Method(setting.order, setting.reynolds, setting.penalty, setting.flux_points, **octant)
    x, y, z = method.positions()
    velocity = np.array([np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y), 0 * x]) * np.cos(z)
    theta = 1 / (GAMMA * setting.mach**2)
    pressure = theta + (np.cos(2 * x) + np.cos(2 * y)) * (np.cos(2 * z) + 2) / 16
    state = conserved(pressure / theta, velocity, pressure)
    for step in range(1, setting.steps + 1):
        state = method.step(state, setting.dt)
        if setting.filter_every and step % setting.filter_every == 0:
            state = method.filtered(state, strength=1)
    return method.mean(dot(state[1:4], state[1:4]) / state[0] / 2)


def energy_by_dsem(dsem, setting, backend="cpu"):
    return dsem.run(TAYLOR_GREEN, overrides=setting.overrides(), backend=backend).history["kinetic_energy"][
        -1
    ]


@pytest.mark.parametrize("name", CHECKS)
def test_numpy_and_dsem_give_the_check_value(dsem, name):
    setting, figure = CHECKS[name]
    assert [energy_by_numpy(setting), energy_by_dsem(dsem, setting)] == pytest.approx([figure] * 2, abs=1e-12)


@pytest.mark.parametrize("name", ["plain", "no_penalty", "legendre", "filtered"])
def test_every_back_end_follows_numpy(dsem, backend, name):
    """For fewer steps, since the emulator is slow."""
    setting = replace(CHECKS[name][0], steps=20)
    assert energy_by_dsem(dsem, setting, backend) == pytest.approx(energy_by_numpy(setting), abs=1e-13)


def test_single_precision_follows_double(dsem, backend):
    overrides = Setting(filter_every=10, steps=20).overrides()
    double, single = (
        dsem.run(TAYLOR_GREEN, overrides=[*overrides, f"scheme.precision={name}"], backend=backend)
        for name in ("double", "single")
    )
    difference = abs(double.history["kinetic_energy"][-1] - single.history["kinetic_energy"][-1])
    assert 1e-12 < difference < 1e-6
    assert single.history["time"][-1] == double.history["time"][-1]
