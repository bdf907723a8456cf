"""A file of unknown format, as the readers see it."""

import codecs
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from dsem_report.model import Array, Source

LARGEST_TEXT = 1 << 25


def numeric_rows(lines: Iterable[str]) -> Array:
    """The lines that hold only numbers, as a table. Raises ValueError if they differ in length."""
    rows = []
    for line in lines:
        try:
            rows.append([float(word) for word in line.replace(",", " ").split()])
        except ValueError:
            continue
    rows = [row for row in rows if row]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("its rows differ in length")
    return np.array(rows) if rows else np.empty((0, 0))


class DataFile:
    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def text(self) -> str:
        with self.path.open("rb") as raw:
            is_wide = raw.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        with self.path.open(encoding="utf-16" if is_wide else "utf-8-sig", errors="replace") as file:
            return file.read(LARGEST_TEXT)

    @cached_property
    def lines(self) -> list[str]:
        return self.text.splitlines()

    @cached_property
    def comments(self) -> list[str]:
        return [line.strip()[1:].strip() for line in self.lines if line.strip()[:1] in ("#", "%")]

    @cached_property
    def rows(self) -> Array:
        return numeric_rows(self.lines)


# Gives nothing for a file of another format. The runs tell which of a file's cases and units are wanted.
Reader = Callable[[DataFile, Sequence[Source]], list[Source]]
