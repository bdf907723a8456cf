"""Compares what two versions wrote. The later one may add files, columns, members and arrays."""

import csv
import json
import re

import h5py
import numpy as np

TOLERANCE = 1e-6
# These tell of the program or the machine, and not of the flow.
CIRCUMSTANCES = re.compile(r"version|device|first_step|_seconds|_bytes|ns_per_point_stage")


def members(item, path=""):
    """The leaves of JSON, by their paths."""
    if not isinstance(item, dict | list):
        return {path: item}
    children = item.items() if isinstance(item, dict) else enumerate(item)
    return {name: leaf for key, child in children for name, leaf in members(child, f"{path}/{key}").items()}


def columns(path):
    with path.open(newline="") as file:
        header, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return {name: [row[i] or "nan" for row in rows] for i, name in enumerate(header)}


def arrays(path):
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        return {name: file[name][()] for name in names if isinstance(file[name], h5py.Dataset)}


def contents(path):
    """Nothing of a checkpoint or a case, whose form may change."""
    if path.suffix in (".json", ".series"):
        return members(json.loads(path.read_text()))
    return {".csv": columns, ".vtkhdf": arrays}.get(path.suffix, lambda _: {})(path)


def agree(found, expected, name=""):
    """The rms value of a uniform field is the square root of round-off, and so needs more room."""
    try:
        found, expected = np.array(found, float), np.array(expected, float)
    except ValueError:
        return found == expected
    margin = TOLERANCE * np.abs(expected[np.isfinite(expected)]).max(initial=1 if "rms" in name else 1e-2)
    return found.shape == expected.shape and np.allclose(found, expected, 0, margin, equal_nan=True)


def differences(folder, released):
    """What `folder` lacks of the released program's folder, or holds with other values."""
    faults = []
    for path in sorted(released.glob("[!.]*.*")):
        if not (folder / path.name).exists():
            faults.append(f"{path.name} is missing")
            continue
        found = contents(folder / path.name)
        for name, expected in contents(path).items():
            if name not in found:
                faults.append(f"{path.name} lacks {name}")
            elif not CIRCUMSTANCES.search(name) and not agree(found[name], expected, name):
                faults.append(f"{path.name} has another {name}")
    return faults
