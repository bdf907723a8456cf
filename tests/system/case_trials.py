"""A few steps of each shipped case, and the figures that data/case-figures.ini pins.

After a change on purpose: build/venv/bin/python tests/system/case_trials.py [CASE_NAME]...
"""

import json
import math
import re
import shlex
import sys
import tempfile
from configparser import ConfigParser
from pathlib import Path

from driver import Dsem
from flows import CASES

SHIPPED = {path.stem: path for path in sorted(CASES.rglob("*.ini"))}
PINS = Path(__file__).parent / "data" / "case-figures.ini"
STEPS = 4
MOST_POINTS = 60_000
OWN_TRIAL = re.compile(r"^; For a quick trial: (.*)$", re.MULTILINE)
HISTORY = """time kinetic_energy enstrophy p_rms temperature_rms dissipation modelled_dissipation
filtered_energy wall_shear wall_heat_flux"""
# Anything smaller may be nothing but round-off.
LEAST_FIGURE = 1e-9


def keys_of(text):
    keys, section = {}, ""
    for line in text.splitlines():
        if heading := re.match(r"\[(.*?)\]", line):
            section = heading[1]
        elif key := re.match(r"(\w+) *=([^;]*)", line):
            keys[f"{section}.{key[1]}"] = key[2].strip()
    return keys


def scaled_down(keys, divisor):
    """Fewer elements where they are plain counts, and else the lowest order that all models take."""
    counts = {name: value.split() for name, value in keys.items() if name.endswith(".elements")}
    are_plain = all(word.isdigit() for words in counts.values() for word in words)
    if not counts or not are_plain or any(value.startswith("widths") for value in keys.values()):
        return ["scheme.order=2"]
    return [
        f"{name}={' '.join(str(math.ceil(int(word) / divisor)) for word in words)}"
        for name, words in counts.items()
    ]


def trial(dsem, case):
    """Checks the case at its full size, and runs it at its final order with its filter and averages on.

    Returns the run and its figures."""
    checked = json.loads(dsem("check", case, "--json").stdout)
    points = checked["points"]
    text = case.read_text()
    keys = keys_of(text)
    overrides = [f"time.steps={STEPS}"]
    overrides += ["scheme.start_orders=", "scheme.start_until="] * ("scheme.start_orders" in keys)
    overrides += ["statistics.start=0"] * ("statistics.start" in keys)
    overrides += ["filter.every=2"] * ("filter.interval" in keys)
    own_trial = OWN_TRIAL.search(text)
    if not own_trial and points > MOST_POINTS:
        overrides += scaled_down(keys, math.ceil((points / MOST_POINTS) ** (1 / 3)))
    run = dsem.run(case, *shlex.split(own_trial[1] if own_trial else ""), overrides=overrides)
    return run, {"full_size_points": points, "full_size_dt": checked["dt"], **figures_of(run)}


def figures_of(run):
    """Volume means at the last step, and what acts on each boundary."""
    history = run.history
    figures = {name: history[name][-1] for name in HISTORY.split() if name in history}
    figures["kinetic_energy_change"] = history["kinetic_energy"][-1] - history["kinetic_energy"][0]
    for boundary, loads in run.summary.get("forces", {}).items():
        figures |= {f"{name}.{boundary}": loads[name] for name in ("force_x", "mass_flow")}
    return figures


def read_pins():
    pins = ConfigParser()
    pins.optionxform = str
    pins.read(PINS)
    return {case: {name: float(value) for name, value in pins[case].items()} for case in pins.sections()}


def pin(names):
    pins = read_pins()
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            _, figures = trial(Dsem(Path(folder)), SHIPPED[name])
        pins[name] = {figure: value for figure, value in figures.items() if abs(value) > LEAST_FIGURE}
    lines = [f"; Each shipped case after {STEPS} steps. The large ones are scaled down first."]
    lines += ["; To renew: build/venv/bin/python tests/system/case_trials.py [CASE_NAME]..."]
    for name in filter(pins.get, SHIPPED):
        lines += ["", f"[{name}]", *(f"{figure} = {value:.9g}" for figure, value in pins[name].items())]
    PINS.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SHIPPED):
        sys.exit(f"No such case: {', '.join(sorted(unknown))}. There are: {', '.join(SHIPPED)}")
    pin(sys.argv[1:] or SHIPPED)
