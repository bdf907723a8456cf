"""The HTML around the contents of any page."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from dsem_report.svg import inline_svg
from dsem_report.wording import with_subscripts

# Nothing may be fetched, whatever a page comes to hold.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def figure_html(name: str, caption: str, figure: Figure) -> str:
    svg = inline_svg(figure, name, caption)
    return f'<figure id="{name}"><figcaption>{with_subscripts(caption)}</figcaption>{svg}</figure>'


def grid(blocks: Sequence[str], kind: str = "plots") -> str:
    return f'<div class="{kind}">' + "\n".join(blocks) + "</div>" if blocks else ""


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
