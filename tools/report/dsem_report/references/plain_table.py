"""Any table of numbers with a title over each column, as a spreadsheet, a script or Tecplot saves it."""

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from dsem_report.model import Array
from dsem_report.references.data_file import DataFile

MOST_WORDS = 4  # in a title
EMPTY = ("", "-", "na", "n/a")
ERROR_VALUE = re.compile(r"#(N/A|NV|[A-Z/0]+[!?])$|Err:\d+$")
ZONE = re.compile(r"\s*zone\b(?:.*?\bt\s*=\s*\"([^\"]*))?", re.IGNORECASE)
WORD = re.compile(r"\"[^\"]*\"|[^\s,\"]+")
UNIT = re.compile(r"\s*\[[^\]]*\]|\s+\([^)]*\)(?=\s*($|[,;\t]))")


@dataclass
class Block:
    """A table, or one zone of it."""

    name: str
    columns: dict[str, Array]
    preamble: str


@dataclass
class Rows:
    name: str
    cells: dict[int, list[str]] = field(default_factory=dict)  # by line number


def number_of(cell: str) -> float | None:
    """NaN for an empty cell, and None for text."""
    text = cell.strip().lower().replace(",", ".").replace("\N{MINUS SIGN}", "-")
    try:
        return math.nan if text in EMPTY else float(re.sub(r"(?<=[\d.])d", "e", text))
    except ValueError:
        return None


def cuts_of(line: str) -> Iterator[list[str]]:
    """Where semicolons or tabs part the cells, a comma is a decimal mark."""
    for separator in ";\t,":
        if separator in line.strip():
            yield [
                cell.strip()
                for cell in next(
                    csv.reader([line.strip().rstrip(separator)], delimiter=separator, skipinitialspace=True)
                )
            ]
    yield [word.strip('"') for word in WORD.findall(line)]


def row_of(line: str) -> list[str] | None:
    """The cells of a line that is mostly numbers."""
    for cells in cuts_of(re.sub(r"\s[#%!] .*", "", line)):
        is_comment = bool(cells) and cells[0][:1] in ("#", "%", "!", "/") and not ERROR_VALUE.match(cells[0])
        numbers = sum(
            (number_of(cell) is not None and cell != "") or bool(ERROR_VALUE.match(cell)) for cell in cells
        )
        if not is_comment and (
            numbers >= max(2, len(cells) / 2)
            or (numbers == 1 and len(cells) == 2 and number_of(cells[0]) is not None)
        ):
            return cells
    return None


def titles_of(preamble: list[str], count: int) -> list[str] | None:
    """From the last line that has one for each column."""
    for line in reversed(preamble):
        text = UNIT.sub(
            "", re.sub(r"^[\s#%!/]*((variables|columns)\s*[=:])?|[\s#%]*$", "", line, flags=re.IGNORECASE)
        )
        for titles in cuts_of(text):
            named = list(filter(None, titles))
            if (
                len(titles) == count
                and len(named) > 1
                and all(
                    re.search(r"[^\W\d_]", title)
                    and number_of(title) is None
                    and len(title.split()) <= MOST_WORDS
                    for title in named
                )
            ):
                return titles
    return None


def columns_of(titles: list[str], rows: Rows) -> dict[str, Array]:
    """Leaves out columns of text, and those with no title. Raises ValueError for text among numbers."""
    columns = {}
    for place, title in enumerate(titles):
        cells = {line: row[place] if place < len(row) else "" for line, row in rows.cells.items()}
        values = {line: number_of(cell) for line, cell in cells.items()}
        texts = [line for line, value in values.items() if value is None]
        if not title or not any(value is not None and math.isfinite(value) for value in values.values()):
            continue
        if texts:
            raise ValueError(f"line {texts[0]} has `{cells[texts[0]]}` in the column {title}")
        columns[title] = np.array(list(values.values()), dtype=np.float64)
    return columns


def read_blocks(file: DataFile) -> list[Block]:
    """None unless the file has rows of numbers under a heading."""
    preamble: list[str] = []
    zones = [Rows("")]
    for number, line in enumerate([] if "\0" in file.text else file.lines, 1):
        if zone := ZONE.match(line):
            zones.append(Rows(zone[1] or f"zone {len(zones)}"))
        elif cells := row_of(line):
            zones[-1].cells[number] = cells
        elif not any(each.cells for each in zones):
            preamble.append(line)
    zones = [each for each in zones if each.cells]
    count = max((len(row) for each in zones for row in each.cells.values()), default=0)
    if not zones or not (titles := titles_of(preamble, count)):
        return []
    blocks = [
        Block(each.name * (len(zones) > 1), columns_of(titles, each), "\n".join(preamble)) for each in zones
    ]
    return [block for block in blocks if len(block.columns) > 1]
