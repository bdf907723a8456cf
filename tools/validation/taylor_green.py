"""The Taylor-Green vortex at Re 1600 on 64^3 and 128^3 points, against the spectral DNS."""

from dsem_report.overview import headline_figures

from validation.kit import Results, Runner, change_text, figure_text

CASE = "cases/taylor_green.ini"
POINTS = "scheme.flux_points=chebyshev"
# The flow is its own mirror image in these planes, so the case's elements in an eighth of the box are 128^3.
OCTANT = ("mesh.upper=pi pi pi", "mesh.periodic=none", "boundary.default.type=symmetry")


def run(runner: Runner) -> None:
    runner.run("64", CASE, POINTS)
    runner.run("128", CASE, POINTS, *OCTANT, "scheme.precision=single", "time.cfl=0.95")


def draw(results: Results) -> None:
    runs = results.runs({"64": "64³ points", "128": "128³ points"})
    dns = results.reference("spectral_Re1600_512.gdiag")
    wanted = headline_figures(dns)["peak_decay_rate"].value
    rows = []
    for source in [*runs, dns]:
        peak = headline_figures(source).get("peak_decay_rate")
        change = change_text(peak.value, wanted) if peak and source is not dns else ""
        figures = [figure_text(source, "peak_decay_rate"), change, figure_text(source, "peak_decay_time", 3)]
        rows.append([source.label, *figures])
    results.table(["Run", "Peak of -dE/dt", "From DNS", "At time"], rows)
    results.picture("taylor-green", ["history-kinetic_energy", "history-decay_rate"], [*runs, dns])
