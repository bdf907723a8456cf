"""The top of the page: the verdict, the ranking and the headline figures."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dsem_report.drawing import Comparison
from dsem_report.friction_laws import correlation_value
from dsem_report.layout import table
from dsem_report.model import Estimate, Key, Source
from dsem_report.ranking import FIGURE_NAMES, Measure, case_reference, case_reference_name, is_same_flow
from dsem_report.runs import figures_of
from dsem_report.styles import Styles
from dsem_report.wall_figures import (
    BACKFLOW,
    OF_FRICTION_WALLS,
    backflow_heading,
    backflow_title,
    by_wall,
    friction_walls,
    headline_wall,
)
from dsem_report.wording import escaped, estimate_text, in_percent, with_subscripts

HEADLINES = {
    "re_tau": "Re_τ",
    "re_tau_slope": "Re_τ from the wall slope",
    "cf": "c_f",
    "reattachment_x": "Reattachment x",
    "separation_x": "Separation x",
    "slip_velocity": "Slip velocity",
    "wall_density": "Wall density",
    "centreline_u": "Centreline speed",
    "centreline_temperature": "Centreline T",
    "statistics_time": "Time averaged",
    "last_energy": "Last kinetic energy",
    "peak_decay_rate": "Peak −dE/dt",
    "peak_decay_time": "Time of that peak",
    "time": "Time reached",
}
LOADS = ("force_x", "force_y", "force_z", "heat_flow", "mass_flow")
AXIS_LABELS = {
    "re_tau_slope": r"$Re_\tau$ from the wall slope",
    "re_tau": r"$Re_\tau$",
    "cf": "$c_f$",
    "reattachment_x": "place of reattachment",
}
MARKER_SIGNS = {"o": "●", "s": "■", "^": "▲", "D": "◆", "v": "▼", "P": "✚", "X": "✖", "<": "◀", "": ""}
HOLLOW_SIGNS = {"o": "○", "s": "□", "^": "△", "D": "◇"}


def swatch(source: Source, styles: Styles) -> str:
    style = styles[source]
    sign = (HOLLOW_SIGNS if source.is_tabulated else MARKER_SIGNS)[style.marker]
    kind = "swatch" if source.is_tabulated else "swatch line"
    return f'<span class="{kind}" style="color:{style.colour};opacity:{style.opacity}">{sign}</span>'


def named(source: Source, styles: Styles) -> str:
    label = with_subscripts(source.label) if not source.status else escaped(source.label)
    if source.status in ("", "finished"):
        return swatch(source, styles) + label
    kind = "bad" if source.status in ("diverged", "failed") else "partial"
    return f'{swatch(source, styles)}{label} <span class="status {kind}">{escaped(source.status)}</span>'


def headline_figures(source: Source) -> dict[str, Estimate]:
    figures = dict(source.figures)
    rate, energy = (source.curves.get(Key("history", name)) for name in ("decay_rate", "kinetic_energy"))
    if rate and energy and source.status != "diverged" and len((rate := rate.tidy()).x):
        peak = int(np.argmax(rate.y))
        if 0 < peak < len(rate.y) - 1 and rate.y[peak] > 0:
            figures |= {"peak_decay_rate": Estimate(rate.y[peak]), "peak_decay_time": Estimate(rate.x[peak])}
        if not source.is_reference:
            figures["last_energy"] = Estimate(energy.y[-1])
    return {name: figures[name] for name in HEADLINES if name in figures}


def figure_text(figures: dict[str, Estimate], name: str) -> str:
    return estimate_text(figures.get(name, Estimate(math.nan)))


def reference_values(name: str, runs: Sequence[Source], references: Sequence[Source]) -> dict[str, float]:
    comparable = [each for each in references if is_same_flow(each) or name.startswith("peak")]
    values = {each.label: found.value for each in comparable if (found := headline_figures(each).get(name))}
    given = {found.value for run in runs if name in FIGURE_NAMES and (found := case_reference(run, name))}
    return values | ({case_reference_name(runs): given.pop()} if len(given) == 1 else {})


class Headline(NamedTuple):
    name: str  # in HEADLINES
    title: str
    value: Estimate
    meets_references: bool = True


def headlines(run: Source) -> Iterator[Headline]:
    """Separation and reattachment come once for each wall that has them."""
    figures = headline_figures(run)
    for name, title in HEADLINES.items():
        walls = by_wall(run, name) if name in BACKFLOW else {}
        for wall, value in walls.items():
            yield Headline(name, backflow_title(name, [run], [wall]), value, wall == headline_wall(run, name))
        if name in figures and not walls:
            yield Headline(name, title, figures[name])


def cards(run: Source, references: Sequence[Source], with_correlation: bool) -> Iterator[str]:
    for name, title, value, meets_references in headlines(run):
        values = reference_values(name, [run], references) if meets_references else {}
        values |= correlation_value(run) if name == "cf" and with_correlation else {}
        notes = [f"mean over {walls}"] if name in OF_FRICTION_WALLS and (walls := friction_walls(run)) else []
        notes += [
            f"{label}: {wanted:.5g} ({100 * (value.value / wanted - 1):+.1f} %)"
            for label, wanted in values.items()
            if wanted
        ]
        small = "".join(f"<small>{with_subscripts(note)}</small>" for note in notes)
        heading = with_subscripts(title)
        yield f'<div class="card"><span>{heading}</span><b>{estimate_text(value)}</b>{small}</div>'


def figures_table(runs: Sequence[Source], references: Sequence[Source], styles: Styles) -> str:
    lines = {named(run, styles): list(headlines(run)) for run in runs}
    figures = {label: {each.title: each.value for each in line} for label, line in lines.items()}
    ordered = sorted(
        (each for line in lines.values() for each in line), key=lambda each: list(HEADLINES).index(each.name)
    )
    for name, title in dict.fromkeys(each[:2] for each in ordered if each.meets_references):
        for label, value in reference_values(name, runs, references).items():
            figures.setdefault(f"<i>{with_subscripts(label)}</i>", {})[title] = Estimate(value)
    walls = escaped("; ".join(dict.fromkeys(filter(None, map(friction_walls, runs)))))
    headings = {
        each.title: with_subscripts(each.title)
        + f"<small>{walls}</small>" * bool(walls and each.name in OF_FRICTION_WALLS)
        for each in ordered
    }
    rows = [[label, *(figure_text(each, title) for title in headings)] for label, each in figures.items()]
    return table(["", *headings.values()], rows)


def forces_table(runs: Sequence[Source], styles: Styles) -> str:
    """Means where the run averages, and else the last values."""
    rows = []
    for run in runs:
        forces = run.summary.get("forces")
        for boundary, summary in forces.items() if isinstance(forces, dict) else ():
            figures = figures_of(summary)
            prefix = "mean_" if "mean_force_x" in figures else ""
            cells = [figure_text(figures, prefix + name) for name in LOADS]
            rows.append([named(run, styles), escaped(boundary), "mean" if prefix else "last", *cells])
    return table(["", "boundary", "", *LOADS], rows) if rows else ""


def verdict(measure: Measure) -> str:
    order, leaders = measure.order(), measure.leaders()
    if not order:
        return "No run has finished, so none is ranked yet."
    score = measure.scores[order[0]]
    text = (
        f"<b>{escaped(order[0].label)}</b> is nearest to {with_subscripts(measure.against)}, with an error "
        f"of {measure.text(order[0])} (<i>{with_subscripts(measure.heading)}</i> below). "
    )
    if len(leaders) > 1:
        others = "; ".join(f"<b>{escaped(run.label)}</b>" for run in leaders[1:])
        advice = "Average for longer to separate them." if score.error > 0 else ""
        return text + f"It is within the error bars of {others}, so there is no clear winner. {advice}"
    if opposites := measure.opposites():
        others = "; ".join(f"<b>{escaped(run.label)}</b> ({measure.text(run)})" for run in opposites)
        return text + f"The runs differ clearly, but {others} errs almost as little, to the other side."
    if len(order) == 1:
        return text + "It is the only finished run."
    if any(math.isnan(measure.scores[run].error) for run in order[:2]):
        return text + "This error has no error bar, so a small lead may be chance."
    return text + "Its lead is more than two standard errors."


def dissent(measures: Sequence[Measure]) -> str:
    """Where the first error's winner is not among the leaders of another."""
    winners = measures[0].order()[:1]
    return "".join(
        f" By <i>{with_subscripts(each.heading)}</i>, <b>{escaped(leaders[0].label)}</b> is nearest to "
        f"{with_subscripts(each.against)}."
        for each in measures[1:]
        if winners and (leaders := each.leaders()) and winners[0] not in leaders
    )


def ranking_table(runs: Sequence[Source], measures: Sequence[Measure], styles: Styles) -> str:
    order, tied = measures[0].order(), measures[0].leaders()
    best = [measure.leaders() if len(runs) > 1 else [] for measure in measures]
    rows = []
    for run in order + [run for run in runs if run not in order]:
        rank = (
            "–" if run not in order else "1=" if run in tied and len(tied) > 1 else str(order.index(run) + 1)
        )
        scores = [each.text(run) if run in each.scores else "–" for each in measures]
        cells = [f"<b>{score}</b>" if run in top else score for score, top in zip(scores, best, strict=True)]
        rows.append([f'<span class="rank">{rank}</span>' * (len(runs) > 1) + named(run, styles), *cells])
    headings = [f"{with_subscripts(m.heading)}<small>{with_subscripts(m.against)}</small>" for m in measures]
    return table(["", *headings], rows, "ranking")


def definitions(measures: Sequence[Measure], is_ranking: bool) -> str:
    distinct = {measure.name: measure for measure in measures}.values()
    items = [
        f"<i>{with_subscripts(each.heading)}</i> (<code>{each.name}</code>) "
        f"is {with_subscripts(each.definition)}."
        for each in distinct
    ]
    if is_ranking:
        items.append(
            "Finished runs are ranked by the first column; <code>--rank-by</code> chooses another. Bold "
            "marks the best of a column, and those within two standard errors of it."
        )
    return '<ul class="notes">' + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def comparisons(
    runs: Sequence[Source], references: Sequence[Source], measures: Sequence[Measure]
) -> Iterator[Comparison]:
    if measures and len(measures[0].order()) > 1:
        first = measures[0]
        scores = {run: in_percent(first.scores[run]) for run in first.order()}
        yield Comparison("ranking", f"{first.heading}: error against {first.against}", "error, %", scores, {})
    for name, label in AXIS_LABELS.items():
        values = {run: run.figures[name] for run in runs if name in run.figures}
        if len(values) > 1:
            yield Comparison(
                name,
                backflow_heading(name, runs) if name in BACKFLOW else HEADLINES[name],
                label,
                values,
                reference_values(name, runs, references),
            )
