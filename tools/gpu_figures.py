#!/usr/bin/env python3
"""Prints what the compiler and the emulator tell of the hot CUDA kernels, and a model of their speed.

Nothing here runs on a GPU. Registers and spills are from ptxas, in a CUDA build. Traffic is counted by
tests/dsem-counted, which runs the same kernels on the CPU, for one viscous step in double precision.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

ORDERS = range(3, 9)
UNITS = ("memory", "shared", "arithmetic")
WARP = 32
ELEMENTS = 8
CASE = """
[mesh]
elements = 2 2 2
upper = 2*pi 2*pi 2*pi
periodic = x y z
[gas]
reynolds = 1600
mach = 0.1
[initial]
type = taylor_green
[time]
steps = 1
"""
SHAPES = {"cartesian": "x", "affine": "x + 0.2*y", "curved": "x + 0.2*sin(y)*sin(z)"}

# Assumptions of the model.
ATTAINED_BANDWIDTH = 0.85
SECONDS_PER_LAUNCH = 3e-6
SECONDS_PER_WAIT = 20e-6


@dataclass(frozen=True)
class Gpu:
    name: str
    multiprocessors: int
    hertz: float
    bytes_per_second: float
    double_lanes: int
    shared_bytes: int

    def resident_blocks(self, threads: int, registers: int, shared_bytes: int) -> int:
        """A warp takes registers in 256s, from one of four files. A block costs 1 KB more shared memory."""
        warps = math.ceil(threads / WARP)
        warps_by_registers = 4 * (16384 // (256 * math.ceil(registers * WARP / 256)))
        by_shared = self.shared_bytes // (128 * math.ceil(shared_bytes / 128) + 1024)
        return min(32, 64 // warps, warps_by_registers // warps, by_shared)


GPUS = {
    "sm_80": Gpu("A100", 108, 1.41e9, 1555e9, 32, 164 << 10),
    "sm_90": Gpu("H100", 132, 1.98e9, 3350e9, 64, 228 << 10),
}


@dataclass
class Compiled:
    kernel: str
    order: int
    precision: str
    architecture: str
    registers: int
    spilled_bytes: int
    stack_bytes: int
    threads: int | None = None
    shared_bytes: int | None = None
    resident_warps: int | None = None


Counts = dict[str, float]
Row = dict[str, float]


def read_compiled(build: Path) -> list[Compiled]:
    entry = re.compile(
        r"Compiling entry function '\w*?(volume|update|filter)_n(\d+)_(double|single)\w*' for '(\w+)'"
        r".*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers",
        re.DOTALL,
    )
    return [
        Compiled(kernel, int(n) - 1, precision, architecture, int(registers), int(spilled), int(stack))
        for report in sorted((build / "kernels" / "cuda").rglob("passes_*.ptxas"))
        for kernel, n, precision, architecture, stack, spilled, registers in entry.findall(report.read_text())
    ]


def count_step(program: Path, order: int, shape: str) -> tuple[dict[str, Counts], float]:
    """Each kernel's counts for one element, summed over a step; and the device memory for each point."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "case.ini").write_text(CASE)
        settings = ["--set", f"scheme.order={order}", "--set", f"mesh.map_x={SHAPES[shape]}"]
        command = [str(program), "run", "case.ini", "-o", "run", "--backend", "cuda", *settings]
        environment = {**os.environ, "DSEM_EMULATOR_COUNTERS": name}
        run = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, text=True, check=False
        )
        if run.returncode:
            sys.exit(f"{program} failed:\n{run.stderr}")
        launches = [json.loads(line) for line in (folder / "traffic.jsonl").read_text().splitlines()]
        peak_bytes = json.loads((folder / "counters-0.json").read_text())["peak_bytes"]
        stages = json.loads((folder / "run" / "summary.json").read_text())["stages"]
    kernels: dict[str, Counts] = {}
    for kernel, count in (("volume", stages), ("update", stages), ("measure", 1)):
        step = [launch for launch in launches if launch["kernel"].startswith(kernel)][-count:]
        counts: Counts = defaultdict(float)
        for launch in step:
            for key in launch.keys() - {"kernel"}:
                counts[key] += launch[key] / (count if key in ("threads", "shared_bytes") else 1)
        counts["launches"] = count
        kernels[kernel] = counts
    return kernels, peak_bytes / (ELEMENTS * (order + 1) ** 3)


def traffic_row(order: int, kernels: dict[str, Counts], memory: float) -> Row:
    def total(key: str) -> float:
        return sum(counts[key] for counts in kernels.values()) / (
            kernels["volume"]["launches"] * (order + 1) ** 3
        )

    return {
        "order": order,
        "bytes_moved": total("moved_bytes"),
        "sector_use": total("moved_bytes_used") / total("moved_bytes"),
        "bytes_requested": total("requested_bytes"),
        "coalescing": total("requested_bytes_used") / total("requested_bytes"),
        "global_accesses": total("global_accesses"),
        "shared_accesses": total("shared_accesses"),
        "bank_passes": total("shared_passes") / total("shared_passes_without_conflicts"),
        "double_instructions": total("arithmetic"),
        "memory_bytes": memory,
    }


def unit_seconds(gpu: Gpu, counts: Counts) -> tuple[float, float, float]:
    """The whole GPU's time for one element in memory, in shared memory and L1, and in arithmetic."""
    cycles_per_second = gpu.multiprocessors * gpu.hertz
    return (
        counts["moved_bytes"] / (ATTAINED_BANDWIDTH * gpu.bytes_per_second),
        (counts["shared_passes"] + counts["broadcasts"] + counts["requested_bytes"] / 128)
        / cycles_per_second,
        counts["arithmetic"] / gpu.double_lanes / cycles_per_second,
    )


def model_row(gpu: Gpu, order: int, kernels: dict[str, Counts]) -> Row:
    """Nanoseconds for each point and stage."""
    scale = 1e9 / (kernels["volume"]["launches"] * (order + 1) ** 3)
    times = [unit_seconds(gpu, counts) for counts in kernels.values()]
    serial = sum(map(sum, times))
    small_mesh = 8**3
    volume = kernels["volume"]
    wave = gpu.multiprocessors * gpu.resident_blocks(
        round(volume["threads"]), 128, round(volume["shared_bytes"])
    )
    padding = math.ceil(small_mesh / wave) * wave / small_mesh
    overhead = (2 * kernels["volume"]["launches"] + 2) * SECONDS_PER_LAUNCH + SECONDS_PER_WAIT
    return {
        "order": order,
        **{name: scale * sum(unit) for name, unit in zip(UNITS, zip(*times, strict=True), strict=True)},
        "roofline": scale * sum(map(max, times)),
        "no_overlap": scale * serial,
        "no_overlap_8_cubed": scale * (serial * padding + overhead / small_mesh),
    }


def add_occupancy(compiled: Compiled, counts: Counts) -> None:
    compiled.threads, compiled.shared_bytes = round(counts["threads"]), round(counts["shared_bytes"])
    if gpu := GPUS.get(compiled.architecture):
        blocks = gpu.resident_blocks(compiled.threads, compiled.registers, compiled.shared_bytes)
        compiled.resident_warps = blocks * compiled.threads // WARP


def print_table(title: str, rows: Sequence[dict[str, object]] | Sequence[Row]) -> None:
    def text(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if value >= 10 else f"{value:.2f}"
        return "" if value is None else str(value)

    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(map(text, cells)) + " |"

    if rows:
        header = [key.replace("_", " ") for key in rows[0]]
        print(f"## {title}\n", line(header), "|---" * len(header) + "|", sep="\n")
        print(*(line(row.values()) for row in rows), "", sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default_build = os.environ.get("DSEM_BUILD_DIR", Path(__file__).resolve().parents[1] / "build")
    parser.add_argument("--build", type=Path, default=default_build, help="the build folder")
    parser.add_argument("--shape", choices=SHAPES, default="affine", help="of the elements")
    parser.add_argument("--json", action="store_true", help="prints JSON in place of tables")
    options = parser.parse_args()

    compiled = read_compiled(options.build)
    program = options.build.resolve() / "tests" / "dsem-counted"
    if not compiled and not program.exists():
        sys.exit(
            f"{options.build} has neither CUDA kernels nor dsem-counted. Run tools/test where there is nvcc."
        )
    steps = {order: count_step(program, order, options.shape) for order in ORDERS if program.exists()}
    for each in compiled:
        if each.precision == "double" and each.order in steps and each.kernel in steps[each.order][0]:
            add_occupancy(each, steps[each.order][0][each.kernel])
    traffic = [traffic_row(order, *step) for order, step in steps.items()]
    models = {
        gpu.name: [model_row(gpu, order, kernels) for order, (kernels, _) in steps.items()]
        for gpu in GPUS.values()
    }

    if options.json:
        print(
            json.dumps(
                {"compiled": list(map(asdict, compiled)), "traffic": traffic, "model": models}, indent=1
            )
        )
        return
    print_table("From the compiler", list(map(asdict, compiled)))
    print_table(f"Counted in the emulator, for each point and stage, on {options.shape} elements", traffic)
    for name, rows in models.items():
        print_table(f"A model, not a measurement: ns for each point and stage on an {name}", rows)


if __name__ == "__main__":
    main()
