"""The Taylor-Green vortex at Mach 1.25 with subcells, against the reference of Chapelier et al. and FLEXI."""

import numpy as np
from matplotlib.figure import Figure

from validation._checkpoints import Array
from validation.kit import Results, Runner, panel

RUNS = {
    "64": ("64³, P = 7", []),
    "64_order3": ("64³, P = 3", ["scheme.order=3", "mesh.elements=8 8 8"]),
    "64_viscosity": ("64³, P = 7, entropy viscosity", ["shock.type=entropy_viscosity"]),
    "128": ("128³, P = 7", ["mesh.elements=8 8 8"]),
}
FIGURES = {
    "kinetic_energy": "Kinetic energy",
    "solenoidal_dissipation": "Solenoidal dissipation",
    "dilatational_dissipation": "Dilatational dissipation",
}
# Its energy was published for the coarse grid only.
FLEXI = {64: list(FIGURES), 128: list(FIGURES)[1:]}

Curves = dict[str, tuple[Array, Array]]


def run(runner: Runner) -> None:
    for name, (_, settings) in RUNS.items():
        runner.run(name, "cases/shocked_vortex.ini", "scheme.precision=single", *settings)


def published(results: Results, names: list[str], suffix: str = "") -> Curves:
    tables = {
        name: np.loadtxt(results.reference_file(f"{name}{suffix}.txt"), delimiter=",", skiprows=1)
        for name in names
    }
    return {name: tuple(table[np.argsort(table[:, 0])].T) for name, table in tables.items()}


def computed(results: Results, name: str) -> Curves:
    history = np.genfromtxt(results.folder(name) / "history.csv", delimiter=",", names=True)
    return {figure: (history["time"], history[figure]) for figure in FIGURES}


def energy_error(curves: Curves, reference: Curves) -> str:
    if "kinetic_energy" not in curves or curves is reference:
        return ""
    times, energies = reference["kinetic_energy"]
    return f"{100 * np.abs(np.interp(times, *curves['kinetic_energy']) - energies).max() / energies[0]:.2f} %"


def figure_panel(figure_name: str, sources: dict[str, Curves]) -> Figure:
    figure, axes = panel(xlabel="$t$", title=FIGURES[figure_name], xlim=(0, 20))
    for label, curves in sources.items():
        style = "k" if label == "Reference" else "--" if label.startswith("FLEXI") else "-"
        if figure_name in curves:
            axes.plot(*curves[figure_name], style, linewidth=1, label=label)
    axes.legend(fontsize="x-small")
    return figure


def draw(results: Results) -> None:
    sources = {label: computed(results, name) for name, (label, _) in RUNS.items() if results.has(name)}
    sources |= {
        f"FLEXI, {size}³": published(results, names, f"_{size}_flexi") for size, names in FLEXI.items()
    }
    reference = sources["Reference"] = published(results, list(FIGURES))
    rows = [
        [
            label,
            energy_error(curves, reference),
            *(f"{curves[name][1].max():.2e}" for name in list(FIGURES)[1:]),
        ]
        for label, curves in sources.items()
    ]
    results.table(
        ["Run", "Largest error in energy", "Peak of solenoidal dissipation", "Of dilatational"], rows
    )
    results.picture("shocked-vortex", [figure_panel(name, sources) for name in FIGURES], columns=3)
