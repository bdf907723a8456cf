"""How far each run is from the references, and which is nearest."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from dsem_report.model import Array, BadInputError, Curve, Estimate, Key, Source
from dsem_report.wall_figures import backflow_heading
from dsem_report.wording import percent_text

SAMPLES = 400
STANDARD_ERRORS_TO_DIFFER = 2
SPECTRUM_ENERGY_SHARE = 0.99
PROFILE_QUANTITIES = ("u_plus", "u_rms_plus", "v_rms_plus", "w_rms_plus", "minus_uv_plus")
FIGURE_NAMES = {
    "re_tau_slope": "Re_τ from the wall slope",
    "re_tau": "Re_τ",
    "cf": "c_f",
    "reattachment_x": "Reattachment x",
}

Distance = Callable[[Curve, Curve], Estimate]


def on_common_points(run: Curve, reference: Curve, logarithmic: bool) -> tuple[Array, Array, Array]:
    """The run, its error and the reference, evenly spaced over the range that both cover."""
    low, high = (
        max(run.x[0], reference.x[0], 1 if logarithmic else -math.inf),
        min(run.x[-1], reference.x[-1]),
    )
    if not high > low:
        return np.empty(0), np.empty(0), np.empty(0)
    x = np.geomspace(low, high, SAMPLES) if logarithmic else np.linspace(low, high, SAMPLES)
    error = np.full(SAMPLES, math.nan) if run.error is None else np.interp(x, run.x, run.error)
    return np.interp(x, run.x, run.y), error, np.interp(x, reference.x, reference.y)


def relative_norm(values: Array, error: Array, reference: Array) -> Estimate:
    """Errors at neighbouring points go together, so they are added as if all worked the same way."""
    size, distance = float(np.linalg.norm(reference)), float(np.linalg.norm(values - reference))
    if size == 0:
        return Estimate(math.nan)
    spread = np.abs(values - reference) @ error / distance if distance else np.linalg.norm(error)
    return Estimate(distance / size, float(spread) / size)


def rms_distance(run: Curve, reference: Curve, logarithmic: bool = False) -> Estimate:
    return relative_norm(*on_common_points(run, reference, logarithmic))


def distance_at_reference_points(run: Curve, reference: Curve) -> Estimate:
    inside = reference.where((reference.x >= run.x[0]) & (reference.x <= run.x[-1]))
    error = np.full(len(inside.x), math.nan) if run.error is None else np.interp(inside.x, run.x, run.error)
    return relative_norm(np.interp(inside.x, run.x, run.y), error, inside.y)


def largest_distance(run: Curve, reference: Curve) -> Estimate:
    values, _, wanted = on_common_points(run, reference, logarithmic=False)
    return Estimate(float(np.max(np.abs(values / wanted - 1))) if len(values) else math.nan)


def spectrum_distance(run: Curve, reference: Curve) -> Estimate:
    """Shells that hold next to nothing would swamp a ratio, so they are left out."""
    run, reference = (curve.where((curve.x > 0) & (curve.y > 0)) for curve in (run, reference))
    if not len(run.x) or len(reference.x) < 2:
        return Estimate(math.nan)
    energy = reference.y * np.gradient(reference.x)
    order = np.argsort(-energy)
    strongest = reference.where(
        order[np.cumsum(energy[order]) - energy[order] < SPECTRUM_ENERGY_SHARE * energy.sum()]
    )
    inside = strongest.where((strongest.x >= run.x[0]) & (strongest.x <= run.x[-1]))
    ratios = np.interp(np.log(inside.x), np.log(run.x), np.log(run.y)) - np.log(inside.y)
    return Estimate(float(np.sqrt(np.mean(ratios**2))) if len(ratios) else math.nan)


@dataclass(frozen=True)
class Rule:
    name: str
    heading: str
    definition: str
    covers: Callable[[Key], bool]
    distance: Distance


RULES = (
    Rule(
        "profiles",
        "Profiles",
        "the rms difference in wall units over the rms of the reference, taken evenly in log y⁺ from y⁺ = 1, "
        "and averaged over those of U⁺, the three rms velocities and the Reynolds shear stress that it has",
        lambda key: key.family == "wall" and key.quantity in PROFILE_QUANTITIES,
        partial(rms_distance, logarithmic=True),
    ),
    Rule(
        "energy",
        "Energy",
        "the rms difference in kinetic energy over the rms of the reference, for the time that both cover",
        lambda key: key == Key("history", "kinetic_energy"),
        rms_distance,
    ),
    Rule(
        "largest_energy",
        "Energy, at worst",
        "the largest relative difference in kinetic energy at any one time",
        lambda key: key == Key("history", "kinetic_energy"),
        largest_distance,
    ),
    Rule(
        "decay_rate",
        "−dE/dt",
        "the rms difference in −dE/dt over the rms of the reference, for the time that both cover",
        lambda key: key == Key("history", "decay_rate"),
        rms_distance,
    ),
    Rule(
        "spectra",
        "Spectra",
        "the rms of ln(E/E_ref) over the shells that hold 99 % of the reference's energy, averaged over the "
        "times after 0 at which both have a spectrum",
        lambda key: key[:2] == ("spectrum", "energy") and key.at > 0,
        spectrum_distance,
    ),
    Rule(
        "lines",
        "Line profiles",
        "the rms difference at the reference's points over the rms of the reference, averaged over its lines "
        "and quantities",
        lambda key: key.family == "line",
        distance_at_reference_points,
    ),
    Rule(
        "friction",
        "Friction along the floor",
        "the rms difference in c_f at the reference's points over the rms of the reference",
        lambda key: key == Key("floor", "cf"),
        distance_at_reference_points,
    ),
)


def are_alike(first: Estimate, second: Estimate) -> bool:
    spread = float(np.nan_to_num(math.hypot(first.error, second.error)))
    return abs(first.value - second.value) <= STANDARD_ERRORS_TO_DIFFER * spread


@dataclass
class Measure:
    """One kind of error against one reference. Scores are fractions, and nearer to 0 is better."""

    name: str
    heading: str
    definition: str
    against: str
    scores: dict[Source, Estimate]
    is_signed: bool = False

    def text(self, run: Source) -> str:
        return ("+" if self.is_signed and self.scores[run].value > 0 else "") + percent_text(self.scores[run])

    def order(self) -> list[Source]:
        """Only a finished run has its final score."""
        finished = [run for run in self.scores if run.status == "finished"]
        return sorted(finished, key=lambda run: abs(self.scores[run].value))

    def leaders(self) -> list[Source]:
        """The best run, and those that its error bar and theirs cannot tell from it."""
        order = self.order()
        return order[:1] + [run for run in order[1:] if are_alike(self.scores[order[0]], self.scores[run])]

    def opposites(self) -> list[Source]:
        """The runs that err about as much as the best, but clearly to the other side."""
        order, leaders = self.order(), self.leaders()
        mirrored = {run: Estimate(-score.value, score.error) for run, score in self.scores.items()}
        return [
            run for run in order if run not in leaders and are_alike(self.scores[order[0]], mirrored[run])
        ]


def curve_score(rule: Rule, run: Source, reference: Source) -> Estimate:
    keys = [key for key in reference.curves if rule.covers(key) and key not in reference.unranked]
    pairs = [(run.curve(key), reference.curves[key].tidy()) for key in keys]
    tidied = [(own.tidy(), wanted) for own, wanted in pairs if own is not None]
    scores = [rule.distance(own, wanted) for own, wanted in tidied if len(own.x) and len(wanted.x)]
    finite = [score for score in scores if math.isfinite(score.value)]
    return Estimate(*map(float, np.mean(finite, axis=0))) if finite else Estimate(math.nan)


def figure_score(own: Estimate | None, wanted: Estimate | None) -> Estimate:
    if own is None or wanted is None or wanted.value == 0:
        return Estimate(math.nan)
    return Estimate(own.value / wanted.value - 1, own.error / abs(wanted.value))


def case_reference(run: Source, name: str) -> Estimate | None:
    return run.figures.get("reference_" + name.removesuffix("_slope").removesuffix("_x"))


def case_reference_name(runs: Sequence[Source]) -> str:
    names = [
        run.settings["statistics.reference_name"]
        for run in runs
        if "statistics.reference_name" in run.settings
    ]
    return names[0] if names else "the case's reference"


def is_same_flow(reference: Source) -> bool:
    """A channel at another Reynolds number has comparable profiles, but another Re_tau."""
    return "cf" in reference.figures or "reattachment_x" in reference.figures


def candidates(runs: Sequence[Source], references: Sequence[Source]) -> Iterator[Measure]:
    for reference in references:
        is_steady = Key("history", "force") in reference.curves
        for rule in RULES:
            if not (is_steady and rule.covers(Key("history", "kinetic_energy"))):
                scores = {run: curve_score(rule, run, reference) for run in runs}
                yield Measure(rule.name, rule.heading, rule.definition, reference.label, scores)
    for name, plain_heading in FIGURE_NAMES.items():
        heading = backflow_heading(name, runs) if name == "reattachment_x" else plain_heading
        definition = f"the relative difference in {heading}, positive if the run's is larger"
        for reference in filter(is_same_flow, references):
            scores = {run: figure_score(run.figures.get(name), reference.figures.get(name)) for run in runs}
            yield Measure(name, heading, definition, reference.label, scores, is_signed=True)
        scores = {run: figure_score(run.figures.get(name), case_reference(run, name)) for run in runs}
        yield Measure(name, heading, definition, case_reference_name(runs), scores, is_signed=True)


def measures_of(runs: Sequence[Source], references: Sequence[Source], first: str | None) -> list[Measure]:
    """All that apply. Runs are ranked by the first."""
    measures = []
    for measure in candidates([run for run in runs if run.status not in ("diverged", "failed")], references):
        measure.scores = {run: score for run, score in measure.scores.items() if math.isfinite(score.value)}
        measures += [measure] if measure.scores else []
    names = list(dict.fromkeys(measure.name for measure in measures))
    if first is not None and first not in names:
        advice = (
            f"Choose from: {', '.join(names)}."
            if names
            else "Add a --reference that they can be compared with."
        )
        raise BadInputError(f"--rank-by: these runs have no error `{first}`. {advice}")
    return sorted(measures, key=lambda measure: measure.name != first)
