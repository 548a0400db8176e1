"""A lesson's Markdown as HTML, with its code coloured and its formulas as MathML."""

from html import escape
from typing import Any

import pandas as pd
from markdown_it import MarkdownIt
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

_MATHML = LatexToMathML()


def mathml(latex: str, *, display: bool = False) -> str:
    """A formula that can't be read is shown as it was written."""
    try:
        return str(_MATHML.convert_with_local_state(latex, displaystyle=display))
    except LatexError:
        return f'<code class="vl-unread">{escape(latex)}</code>'


def _formula(latex: str, options: dict[str, Any]) -> str:
    return mathml(latex, display=options["display_mode"])


def _coloured(code: str, language: str, _: str) -> str:
    try:
        lines = highlight(code, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        lines = escape(code)
    return f'<pre><button type="button">Copy</button><code>{lines}</code></pre>'


def markdown() -> MarkdownIt:
    """A reader that takes tables and formulas, and no HTML or images."""
    return (
        MarkdownIt("commonmark", {"html": False, "highlight": _coloured})
        .enable("table")
        .disable("image")
        .use(dollarmath_plugin, allow_labels=False, renderer=_formula)
    )


_READING = markdown().use(anchors_plugin, min_level=2, max_level=3)


def html_of(text: str) -> str:
    """Headings get ids, for links to them."""
    return str(_READING.render(text))


def markdown_table(frame: pd.DataFrame) -> str:
    """A frame of Markdown cells as a table, with its index as the first column."""
    rows = [["", *frame.columns], ["---"] * (frame.shape[1] + 1), *frame.itertuples()]
    return "\n".join(f"| {' | '.join(map(str, row))} |".replace("|  |", "| |") for row in rows)
