"""The licence notices of the code and the font that we hand out.

vl-convert strips the notices from its bundle of Vega and ships none of them, so `collect.py`
gathers them into `scripts.txt`. The font names its own authors, but only links to its licence.
"""

from html import escape
from pathlib import Path

TITLE = "Licences"
SCRIPTS = Path(__file__).with_name("scripts.txt")
OPEN_FONT_LICENSE = Path(__file__).with_name("open-font-license.txt")
RULE = f"\n\n{'-' * 40}\n\n"


def of_scripts() -> str:
    """The notices of Vega, Vega-Lite, d3 and everything else in the bundle."""
    return SCRIPTS.read_text(encoding="utf-8")


def as_html(*notices: str) -> str:
    style = "font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere"
    return f'<pre style="{style}">{escape(RULE.join(notices), quote=False)}</pre>'


def as_footer(*notices: str) -> str:
    """A line at the foot of a page, which opens to show the notices."""
    return f'<details class="vl-licences"><summary>{TITLE}</summary>{as_html(*notices)}</details>'
