"""Exact solutions with shocks, and how far a field file lies from them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import h5py
import numpy as np

from validation._checkpoints import Array, newest_file, solution_points, state_of

Fields = dict[str, Array]
Gas = tuple[float, float, float]  # density, velocity and pressure

GAMMA = 1.4
NAMES = ("density", "u", "pressure")


def last_fields(folder: Path, pattern: str = "fields-*.vtkhdf") -> Fields:
    """The arrays of a run's last field file, with x, y, z and u, v, w."""
    with h5py.File(newest_file(folder, pattern)) as file:
        fields = {name: np.array(data, dtype=float) for name, data in file["VTKHDF/PointData"].items()}
        fields |= dict(zip("xyz", np.array(file["VTKHDF/Points"], dtype=float).T, strict=True))
    return fields | dict(zip("uvw", fields["velocity"].T, strict=True))


def root(rising: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(200):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return low


def sound_speed(gas: Gas) -> float:
    return math.sqrt(GAMMA * gas[2] / gas[0])


def behind_left_wave(gas: Gas, pressure: float) -> Gas:
    """The state at `pressure` behind a shock or a rarefaction that runs left into `gas`."""
    density, velocity, ratio = gas[0], gas[1], pressure / gas[2]
    if ratio > 1:
        shocked = density * ((GAMMA + 1) * ratio + GAMMA - 1) / ((GAMMA - 1) * ratio + GAMMA + 1)
        return shocked, velocity - math.sqrt((pressure - gas[2]) * (1 / density - 1 / shocked)), pressure
    expanded = (density * ratio ** (1 / GAMMA), 0, pressure)
    return expanded[0], velocity + 2 * (sound_speed(gas) - sound_speed(expanded)) / (GAMMA - 1), pressure


def mirrored(gas: Gas) -> Gas:
    return gas[0], -gas[1], gas[2]


def left_wave_speeds(gas: Gas, behind: Gas) -> tuple[float, float]:
    """Of its head and its tail."""
    if behind[2] <= gas[2]:
        return gas[1] - sound_speed(gas), behind[1] - sound_speed(behind)
    speed = (behind[0] * behind[1] - gas[0] * gas[1]) / (behind[0] - gas[0])
    return speed, speed


def left_wave(gas: Gas, behind: Gas, speed: Array) -> Array:
    head, tail = left_wave_speeds(gas, behind)
    fan = np.clip(speed, head, tail)
    sound = (2 * sound_speed(gas) + (GAMMA - 1) * (gas[1] - fan)) / (GAMMA + 1)
    ratio = np.abs(sound / sound_speed(gas)) ** (2 / (GAMMA - 1))
    inside = np.array([gas[0] * ratio, fan + sound, gas[2] * ratio**GAMMA])
    outside = np.where(speed < head, np.array(gas)[:, None], np.array(behind)[:, None])
    return np.where((speed > head) & (speed < tail), inside, outside)


@dataclass
class Errors:
    plateaus: list[tuple[str, Array]]  # of each variable on each plateau, as a share of the exact value
    overshoot: float  # beyond the states on both sides of a wave, as a share of their difference
    angle: float = math.nan  # in degrees

    def of_means(self) -> float:
        return max(abs(float(errors.mean())) for _, errors in self.plateaus)

    def at_any_point(self, *names: str) -> float:
        return max(float(np.abs(errors).max()) for name, errors in self.plateaus if name in (names or NAMES))


def overshoot(values: Array, one: float, other: float) -> float:
    low, high = sorted((one, other))
    return float(max(values.max() - high, low - values.min(), 0) / (high - low))


class ShockTube:
    """Two states that meet at x = 0.5."""

    def __init__(self, left: Gas, right: Gas, time: float) -> None:
        def parting(logarithm: float) -> float:
            return -sum(behind_left_wave(gas, math.exp(logarithm))[1] for gas in (left, mirrored(right)))

        pressure = math.exp(root(parting, -100, 100))
        inner = behind_left_wave(left, pressure), mirrored(behind_left_wave(mirrored(right), pressure))
        self.states = [left, *inner, right]
        self.time = time

    def settings(self, at: float = 0.5) -> list[str]:
        """For cases/sod.ini."""
        pairs = zip(("rho", "u", "p"), self.states[0], self.states[3], strict=True)
        initial = [f"initial.{key}=if(x < {at}, {left}, {right})" for key, left, right in pairs]
        return [*initial, f"time.end={self.time}"]

    def at(self, x: Array) -> Array:
        """Density, velocity and pressure."""
        speed = (x - 0.5) / self.time
        left = left_wave(self.states[0], self.states[1], speed)
        right = left_wave(mirrored(self.states[3]), mirrored(self.states[2]), -speed) * [[1], [-1], [1]]
        return np.where(speed < self.states[1][1], left, right)

    def errors(self, fields: Fields) -> Errors:
        """The two inner plateaus count over their middle halves. Their middles part the three waves."""
        speed = (fields["x"] - 0.5) / self.time
        edges = [
            left_wave_speeds(self.states[0], self.states[1])[1],
            self.states[1][1],
            -left_wave_speeds(mirrored(self.states[3]), mirrored(self.states[2]))[1],
        ]
        middles = [(start + end) / 2 for start, end in pairwise(edges)]
        plateaus = [
            (name, fields[name][np.abs(speed - middle) < width / 4] / exact - 1)
            for middle, width, state in zip(middles, np.diff(edges), self.states[1:3], strict=True)
            for name, exact in zip(NAMES, state, strict=True)
        ]
        overshoots = [
            overshoot(fields[name][(speed >= start) & (speed < end)], one, other)
            for (start, end), sides in zip(
                pairwise([-math.inf, *middles, math.inf]), pairwise(self.states), strict=True
            )
            for name, one, other in zip(NAMES, *sides, strict=True)
            if not math.isclose(one, other)
        ]
        return Errors(plateaus, max(overshoots))


SOD = ShockTube((1, 0, 1), (0.125, 0, 0.1), 0.2)
BLAST_TUBE = ShockTube((1, 0, 1000), (1, 0, 0.01), 0.012)
NEAR_VACUUM = ShockTube((1, -2, 0.4), (1, 2, 0.4), 0.1)

# Turns cases/sod.ini into a sound wave that steepens, and would break at t = 1.33.
SMOOTH_WAVE = [
    "mesh.periodic=x y z",
    "initial.rho=(1 + 0.02*sin(2*pi*x))^5",
    "initial.u=0.1*sin(2*pi*x)",
    "initial.p=(1 + 0.02*sin(2*pi*x))^7 / gamma",
    "time.end=0.3",
    "time.cfl=0.3",
    "output.fields_precision=double",
]


def smooth_wave_error(fields: Fields) -> float:
    """The root mean square, in density."""
    speed = np.zeros_like(fields["x"])
    for _ in range(60):
        speed = 0.1 * np.sin(2 * np.pi * (fields["x"] - (1 + 1.2 * speed) * 0.3))
    return math.sqrt(np.mean(np.square(fields["density"] - (1 + 0.2 * speed) ** 5)))


def least_values(checkpoint: Path) -> tuple[float, float]:
    """Of density and pressure, at the solution points and the flux points."""
    state = state_of(checkpoint).swapaxes(0, 1)
    n = state.shape[-1]
    solution, flux = solution_points(n), -np.cos(np.arange(n + 1) * np.pi / n)
    vandermonde = np.polynomial.chebyshev.chebvander
    to_flux = vandermonde(flux, n - 1) @ np.linalg.inv(vandermonde(solution, n - 1))
    grids = [state, *(np.moveaxis(state, axis, -1) @ to_flux.T for axis in (2, 3, 4))]
    rho, *momenta, energy = np.concatenate([grid.reshape(5, -1) for grid in grids], axis=1)
    return rho.min(), ((GAMMA - 1) * (energy - np.square(momenta).sum(axis=0) / (2 * rho))).min()


def behind_oblique_shock(gas: Gas, angle: float) -> tuple[Gas, float]:
    """The state behind a shock at `angle` to the stream, and how far the stream turns."""
    across, along = gas[1] * math.sin(angle), gas[1] * math.cos(angle)
    ratio = 1 + 2 * GAMMA / (GAMMA + 1) * ((across / sound_speed(gas)) ** 2 - 1)
    density, across, pressure = behind_left_wave((gas[0], across, gas[2]), ratio * gas[2])
    return (density, math.hypot(across, along), pressure), angle - math.atan2(across, along)


class Reflection:
    """cases/oblique_shock.ini"""

    MARGIN = 0.2  # plateaus count from this far off the shocks

    def __init__(self, mach: float = 2.9, angle: float = math.radians(29)) -> None:
        first = (1, 1, 1 / (GAMMA * mach**2))
        second, turn = behind_oblique_shock(first, angle)
        least = math.asin(sound_speed(second) / second[1])
        back = root(lambda trial: behind_oblique_shock(second, trial)[1] - turn, least, 1)
        self.states = [first, second, behind_oblique_shock(second, back)[0]]
        self.angles = [-angle, back - turn]
        self.foot = 1 / math.tan(angle)

    def beyond(self, shock: int, x: Array, y: Array) -> Array:
        """The distance downstream of a shock."""
        angle = self.angles[shock]
        return abs(math.sin(angle)) * (x - self.foot - y / math.tan(angle))

    def pressure(self, x: Array, y: Array) -> Array:
        region = (self.beyond(0, x, y) > 0).astype(int) + (self.beyond(1, x, y) > 0)
        return np.array([state[2] for state in self.states], dtype=float).take(region)

    def measured_angle(self, shock: int, fields: Fields) -> float:
        """Of a line through the places where the pressure is half way, at heights from 0.3 to 0.7."""
        y = fields["y"].round(5)
        heights = np.unique(y[np.abs(y - 0.5) <= 0.2])
        half_way = (self.states[shock][2] + self.states[shock + 1][2]) / 2
        places = []
        for height in heights:
            order = np.argsort(fields["x"][y == height])
            x, pressure = fields["x"][y == height][order], fields["pressure"][y == height][order]
            after = np.argmax(pressure > half_way)
            places.append(np.interp(half_way, pressure[after - 1 : after + 1], x[after - 1 : after + 1]))
        return math.atan(1 / np.polyfit(heights, places, 1)[0])

    def errors(self, fields: Fields) -> Errors:
        """Of pressure and density, at heights from 0.2 to 0.8."""
        first, second = (self.beyond(shock, fields["x"], fields["y"]) for shock in (0, 1))
        band = np.abs(fields["y"] - 0.5) <= 0.3
        regions = [
            first < -self.MARGIN,
            (first > self.MARGIN) & (second < -self.MARGIN),
            second > self.MARGIN,
        ]
        variables = {"density": 0, "pressure": 2}
        plateaus = [
            (name, fields[name][band & region] / state[index] - 1)
            for region, state in zip(regions, self.states, strict=True)
            for name, index in variables.items()
        ]
        overshoots = [
            overshoot(fields[name][band & half], one[index], other[index])
            for half, (one, other) in zip(
                (first < -second, first >= -second), pairwise(self.states), strict=True
            )
            for name, index in variables.items()
        ]
        angles = [abs(self.measured_angle(shock, fields) - self.angles[shock]) for shock in (0, 1)]
        return Errors(plateaus, max(overshoots), math.degrees(max(angles)))
