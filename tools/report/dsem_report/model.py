"""Runs and reference data in one form, so that any of them can be drawn over or compared with any other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class BadInputError(Exception):
    """Something that the user can mend. The message says how."""


class Estimate(NamedTuple):
    value: float
    error: float = math.nan


class Key(NamedTuple):
    """Names a curve. Curves of one key have the same meaning and units on both axes."""

    family: str
    quantity: str
    place: str = ""  # a direction, boundary or probe
    at: float = 0.0  # a time, height or station


@dataclass(frozen=True)
class Curve:
    x: Array
    y: Array
    error: Array | None = None

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Curve":
        return Curve(self.x[chosen], self.y[chosen], None if self.error is None else self.error[chosen])

    def tidy(self) -> "Curve":
        """The finite points, by ascending x."""
        finite = self.where(np.isfinite(self.x) & np.isfinite(self.y))
        return finite.where(np.argsort(finite.x, kind="stable"))


Curves = Iterator[tuple[Key, Curve]]


@dataclass(eq=False)
class Source:
    """A run, or one set of reference data."""

    label: str
    paths: list[Path]
    curves: dict[Key, Curve] = field(default_factory=dict)
    figures: dict[str, Estimate] = field(default_factory=dict)
    is_reference: bool = False
    is_tabulated: bool = False  # a few points, to be drawn as symbols
    sparse: set[Key] = field(default_factory=set)  # the same of single curves
    unranked: set[Key] = field(default_factory=set)  # drawn, but not known to be of the same instant
    mach: float = 0.0  # of a reference channel
    notes: list[str] = field(default_factory=list)
    warning: str = ""

    # Of runs only.
    title: str = ""
    status: str = ""
    message: str = ""
    summary: dict[str, object] = field(default_factory=dict)
    case_text: str = ""
    settings: dict[str, str] = field(default_factory=dict)

    @property
    def stream(self) -> str:
        """The axis that a run's gas moves along."""
        axis = self.summary.get("stream_axis")
        return str(axis) if axis in ("y", "z") else "x"

    def numbers(self, key: str) -> list[float]:
        """A key of the case as numbers; none if it is absent or holds a formula."""
        if key in ("gas.mach", "gas.reynolds") and (figure := self.figures.get(key.removeprefix("gas."))):
            return [figure.value]
        try:
            return [float(word) for word in self.settings.get(key, "").replace(",", " ").split()]
        except ValueError:
            return []

    def has_setting(self, key: str, value: float, tolerance: float = 0.02) -> bool:
        return any(math.isclose(number, value, rel_tol=tolerance) for number in self.numbers(key))

    def curve(self, key: Key) -> Curve | None:
        """Runs reach a time within a step of each other, so `at` need only be close."""
        if key in self.curves:
            return self.curves[key]
        near = [own for own in self.curves if own[:3] == key[:3] and are_close(own.at, key.at)]
        return self.curves[min(near, key=lambda own: abs(own.at - key.at))] if near else None


def are_close(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=0.01, abs_tol=1e-9)
