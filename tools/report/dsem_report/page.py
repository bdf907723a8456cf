"""The page of runs, put together."""

import html
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from dsem_report import overview
from dsem_report.catalogue import sections_of
from dsem_report.cross_section import draw_cross_section
from dsem_report.drawing import draw_comparison, draw_plot
from dsem_report.friction_laws import draw_friction, is_channel
from dsem_report.layout import document, figure_html, grid, table
from dsem_report.model import Source
from dsem_report.plots import MOST_PLACES, keys_of
from dsem_report.ranking import Measure
from dsem_report.styles import Styles
from dsem_report.wording import escaped, with_subscripts

FACTS = ("steps", "elements", "order", "points", "precision", "backend", "device", "ranks", "version")
REYNOLDS_MISMATCH = 0.1
FOOTER = """± and shaded bands are one standard error of the average in time. Histories are grey until
averaging starts. Dashed grey lines are the law of the wall, U⁺ = y⁺ and ln(y⁺)/0.41 + 5.2, the linear total
stress, and the −5/3 slope. Filled markers only tell the runs apart."""

CHANNEL_HINT = """This page has no DNS data for the channel, so it draws the law of the wall and a
correlation in their place. The profiles of Moser, Kim and Mansour (1999) and of Lee and Moser (2015) are
free at turbulence.oden.utexas.edu, and those of Trettel and Larsson (2016) for supersonic channels at
github.com/atrettel/sheardata. Save them in a folder, and add <code>--reference FOLDER</code> to <code>dsem
report</code>, which picks the nearest Reynolds and Mach number."""
HINT = """This page has no reference data. To compare with DNS or an experiment, add <code>--reference
FILE</code> to <code>dsem report</code>: a table of two or more named columns, such as <code>k E</code> or
<code>x cf</code>, a folder of such files, or another run. The NASA Turbulence Modeling Resource and the
ERCOFTAC databases hold free data for many flows, and the manual's page on tools lists the sets that dsem
knows."""


@dataclass
class Report:
    runs: list[Source]
    references: list[Source]
    measures: list[Measure]
    styles: Styles
    on_figure: Callable[[str, Figure, list[Source]], None]  # gets its name, and the sources for a legend

    @property
    def lacks_channel_data(self) -> bool:
        return not keys_of(self.references, "wall")


def figure_block(report: Report, name: str, caption: str, figure: Figure, sources: list[Source]) -> str:
    block = figure_html(name, caption, figure)
    report.on_figure(name, figure, sources)
    return block


def reference_warnings(runs: Sequence[Source], references: Sequence[Source]) -> Iterator[str]:
    for reference in references:
        has_curves = any(run.curve(key) for run in runs for key in reference.curves)
        theirs = reference.figures.get("re_tau")
        ours = [run.figures["re_tau"].value for run in runs if "re_tau" in run.figures]
        if not has_curves and not (ours and "cf" in reference.figures):
            yield " ".join(
                [f"{reference.label} has nothing that these runs can be compared with.", *reference.notes]
            )
        elif reference.warning:
            yield f"{reference.label}: {reference.warning}"
        elif theirs and ours and all(abs(value / theirs.value - 1) > REYNOLDS_MISMATCH for value in ours):
            yield (
                f"{reference.label} is more than 10 % away in Re_τ, so part of the difference from it comes "
                "from the Reynolds number, most of all far from the wall."
            )


def notices(report: Report) -> str:
    blocks = []
    for run in report.runs:
        if run.status != "finished" and (run.message or len(report.runs) == 1):
            text = run.message or "The run has not finished, so these figures are provisional."
            blocks.append(f'<p class="notice">{overview.named(run, report.styles)} {escaped(text)}</p>')
    warnings = reference_warnings(report.runs, report.references)
    blocks += [f'<p class="notice">{with_subscripts(text)}</p>' for text in warnings]
    hints = [escaped(note) for note in dict.fromkeys(note for run in report.runs for note in run.notes)]
    if any(map(is_channel, report.runs)) and report.lacks_channel_data:
        hints.append(CHANNEL_HINT)
    elif not report.references:
        hints.append(HINT)
    if any(map(is_channel, report.runs)) and not any(
        "statistics_start" in run.figures for run in report.runs
    ):
        hints.append(
            "Profiles, and with them the law of the wall, need averages: set <code>statistics.start</code>."
        )
    return "".join(blocks + [f'<p class="hint">{hint}</p>' for hint in hints])


def results(report: Report) -> Iterator[tuple[str, str]]:
    runs, references, measures, styles = report.runs, report.references, report.measures, report.styles
    errors = ""
    if measures:
        errors = overview.ranking_table(runs, measures, styles) + overview.definitions(
            measures, len(runs) > 1
        )
    if len(runs) == 1:
        yield (
            "Figures",
            notices(report)
            + grid(list(overview.cards(runs[0], references, report.lacks_channel_data)), "cards"),
        )
        yield "Errors", errors
        return
    advice = "To rank the runs, add <code>--reference FILE</code>, or set statistics.reference_re_tau."
    verdict = overview.verdict(measures[0]) + overview.dissent(measures) if measures else advice
    yield "Ranking", f'<p class="verdict">{verdict}</p>' + errors + notices(report)
    charts = [
        figure_block(report, each.name, each.caption, draw_comparison(each, styles), [])
        for each in overview.comparisons(runs, references, measures)
    ]
    yield "Figures", overview.figures_table(runs, references, styles) + grid(charts, "plots wide")


def plots(report: Report) -> Iterator[tuple[str, str]]:
    friction = draw_friction(report.runs, report.styles) if report.lacks_channel_data else None
    for section in sections_of(report.runs, report.references):
        blocks = [
            figure_block(report, p.name, p.caption, *draw_plot(p, report.styles)) for p in section.plots
        ]
        if friction and section.heading in ("Mean profiles", "Walls", "Histories"):
            blocks.insert(1, figure_block(report, "friction-law", *friction))
            friction = None
        loads = overview.forces_table(report.runs, report.styles) if section.heading == "Forces" else ""
        yield section.heading, loads + grid(blocks)


def cross_sections(report: Report) -> Iterator[tuple[str, str]]:
    blocks: list[str] = []
    for number, run in enumerate(report.runs, 1):
        if len(blocks) < MOST_PLACES and (figure := draw_cross_section(run)):
            caption = f"Mean velocity: {run.label}" if len(report.runs) > 1 else "Mean velocity"
            blocks.append(figure_block(report, f"cross-section-{number}", caption, figure, []))
    if blocks:
        yield "Cross-section", grid(blocks)


def provenance(report: Report) -> str:
    runs = [source for source in report.styles if source.status]
    rows = [
        [overview.named(run, report.styles), *(escaped(run.summary.get(f, "–")) for f in FACTS)]
        for run in runs
    ]
    blocks = [table(["", *FACTS], rows)]
    for source in report.styles:
        paths = ", ".join(f"<code>{escaped(path)}</code>" for path in source.paths)
        heading = f"{overview.named(source, report.styles)} {paths}"
        if source.case_text:
            blocks.append(
                f"<details><summary>{heading}</summary><pre>{html.escape(source.case_text)}</pre></details>"
            )
        elif not source.status:
            blocks.append(f"<p>{heading} {escaped(' '.join(source.notes))}</p>")
    return "\n".join(blocks)


def legend(styles: Styles) -> tuple[str, str]:
    """Its boxes, and the style rules through which they hide curves with no script."""
    boxes, rules = [], []
    for source, style in styles.items():
        box, curves = f"#show-{style.index}", f".source-{style.index}"
        boxes.append(
            f'<label><input type="checkbox" id="{box[1:]}" checked>{overview.named(source, styles)}</label>'
        )
        rules.append(f"body:has({box}:not(:checked)) {curves} {{ display: none }}")
    return f'<div class="legend">{"".join(boxes)}</div>', "\n".join(rules)


def page_of(report: Report) -> str:
    titles = list(dict.fromkeys(run.title for run in report.runs))
    title = escaped(titles[0] if len(titles) == 1 else f"A comparison of {len(report.runs)} runs")
    parts = [
        [part for part in results(report) if part[1]],
        [*cross_sections(report), *plots(report)],
        [("Cases", provenance(report))],
    ]
    anchors = {
        heading: "section-" + heading.lower().replace(" ", "-") for part in parts for heading, _ in part
    }
    top, middle, bottom = (
        "\n".join(f'<section id="{anchors[name]}"><h2>{name}</h2>\n{body}</section>' for name, body in part)
        for part in parts
    )
    links = "".join(f'<a href="#{anchor}">{heading}</a>' for heading, anchor in anchors.items())
    boxes, rules = legend(report.styles)
    main = f"{top}\n<div>{boxes if middle and len(report.styles) > 1 else ''}{middle}</div>\n{bottom}"
    return document(title, links, main, FOOTER, rules)
