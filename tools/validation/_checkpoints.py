"""Reads and alters the checkpoints that docs/outputs.md describes."""

import ctypes
import ctypes.util
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SEAL_BYTES, BLOCK_BYTES = 4096, 1 << 22
REST_WORD, TABLE_COUNT_WORD, FIRST_TABLE_WORD = 4, 5, 6


def solution_points(n: int) -> Array:
    return np.asarray(-np.cos(np.pi * (np.arange(n) + 0.5) / n))


def newest_file(folder: Path, pattern: str = "checkpoint-*.h5") -> Path:
    """By the step in its name, which may outgrow its padding."""
    return max(folder.glob(pattern), key=lambda path: (len(path.name), path.name))


def state_of(checkpoint: Path) -> Array:
    """Element, variable, k, j, i."""
    with h5py.File(checkpoint) as file:
        n = file["order"][0] + 1
        return np.asarray(file["state"], dtype=float).reshape(-1, 5, n, n, n)


def time_of(checkpoint: Path) -> float:
    with h5py.File(checkpoint) as file:
        return float(file["clock/time"][0])


def replace_state(checkpoint: Path, state: Array, time: float) -> None:
    with h5py.File(checkpoint, "r+") as file:
        file["state"][:] = state.reshape(file["state"].shape)
        file["clock/time"][:] = time
    renew_checksums(checkpoint)


def renew_checksums(checkpoint: Path) -> None:
    """As docs/outputs.md defines them, with the library that dsem uses."""
    xxh3 = ctypes.CDLL(ctypes.util.find_library("xxhash")).XXH3_64bits_withSeed
    xxh3.argtypes, xxh3.restype = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_uint64], ctypes.c_uint64
    data = checkpoint.read_bytes()

    def total(pieces: list[tuple[bytes, int]]) -> int:
        return int(sum(xxh3(piece, len(piece), seed) for piece, seed in pieces)) % 2**64

    words = np.frombuffer(data[:SEAL_BYTES], "<u8").copy()
    tables = words[FIRST_TABLE_WORD:][: 4 * int(words[TABLE_COUNT_WORD])].reshape(-1, 4)
    edges = [SEAL_BYTES]
    for table in tables:
        offset, rows, width = map(int, table[:3])
        table[3] = total(
            [(data[offset + row * width : offset + (row + 1) * width], row) for row in range(rows)]
        )
        edges += [offset, offset + rows * width]
    stretches = zip(edges[::2], [*edges[1::2], len(data)], strict=True)
    words[REST_WORD] = total(
        [
            (data[at : min(at + BLOCK_BYTES, end)], at)
            for start, end in stretches
            for at in range(start, end, BLOCK_BYTES)
        ]
    )
    words[-1] = total([(words[:-1].tobytes(), 0)])
    checkpoint.write_bytes(words.tobytes() + data[SEAL_BYTES:])
