"""The HTML around the contents of any page."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from dsem_report.svg import inline_svg
from dsem_report.wording import with_subscripts

# Nothing may be fetched, whatever a page comes to hold.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"

# In pixels, for a window of 1280 and the widest of the page's fonts in bold.
PAGE_WIDTH, FIRST_COLUMN_WIDTH, CELL_PADDING, CHARACTER_WIDTH = 1205.0, 305.0, 20.0, 9.8
LONGEST_UNWRAPPED = 26
TAG = re.compile(r"<[^>]*>")


def figure_html(name: str, caption: str, figure: Figure) -> str:
    svg = inline_svg(figure, name, caption)
    return f'<figure id="{name}"><figcaption>{with_subscripts(caption)}</figcaption>{svg}</figure>'


def grid(blocks: Sequence[str], kind: str = "plots") -> str:
    return f'<div class="{kind}">' + "\n".join(blocks) + "</div>" if blocks else ""


def column_width(heading: str, cells: Sequence[str]) -> float:
    """Headings and long cells wrap, and numbers do not."""
    words = html.unescape(TAG.sub("", heading.replace("<small>", " "))).split()
    longest = max(len(text) for text in [*words, *(html.unescape(TAG.sub("", cell)) for cell in cells), ""])
    return CELL_PADDING + CHARACTER_WIDTH * min(longest, LONGEST_UNWRAPPED)


def cell_html(tag: str, cell: str, is_first: bool) -> str:
    text = html.unescape(TAG.sub("", cell))
    is_long = (
        not is_first and max(map(len, [text] if tag == "td" else text.split()), default=0) > LONGEST_UNWRAPPED
    )
    return f'<{tag} class="long">{cell}</{tag}>' if is_long else f"<{tag}>{cell}</{tag}>"


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], kind: str = "") -> str:
    """Cells are HTML already. Columns that would not fit go on in another table, which repeats the first."""
    groups, used = [[0]], FIRST_COLUMN_WIDTH
    for column in range(1, len(headings)):
        width = column_width(headings[column], [row[column] for row in rows])
        if used + width > PAGE_WIDTH:
            groups, used = [*groups, [0]], FIRST_COLUMN_WIDTH
        groups[-1].append(column)
        used += width

    def line(tag: str, cells: Sequence[str], group: list[int]) -> str:
        return "<tr>" + "".join(cell_html(tag, cells[column], column == 0) for column in group) + "</tr>"

    return "".join(
        f'<div class="scroll"><table class="{kind}"><thead>{line("th", headings, group)}</thead>\n'
        + "\n".join(line("td", row, group) for row in rows)
        + "</table></div>"
        for group in groups
    )


def document(title: str, links: str, main: str, footer: str, style_rules: str = "") -> str:
    """The parts are HTML already."""
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,"><title>{title}</title>
<style>{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}{style_rules}</style></head>
<body><header><p>dsem report</p><h1>{title}</h1><nav>{links}</nav></header>
<main>{main}</main>
<footer>{footer}</footer></body></html>
"""
