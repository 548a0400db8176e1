"""A lesson's Markdown as HTML, with its code coloured and its formulas as MathML."""

import re
from bisect import bisect_left
from contextlib import suppress
from functools import cache
from html import escape
from typing import Any

import pandas as pd
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.dollarmath.index import math_block_dollar
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

_MATHML = LatexToMathML()
_DOLLAR_BLOCK = math_block_dollar(allow_labels=False, allow_blank_lines=True)
_lexer = cache(get_lexer_by_name)
_LONGEST_FORMULA = 2_000
# A lecture may come from a stranger: no ids, links, styles or macros that multiply.
_BEYOND_MATHS = re.compile(
    r"\\(label|(eq)?ref|href|url|style|class|html\w*|\w*command|[gex]?def|let|Declare\w*)(?![a-zA-Z])"
)
_LANGUAGES = ("python", "r", "julia", "matlab", "javascript", "c")
_LINK = re.compile(r"https?://|mailto:|[^:]*(?:[?#]|$)", re.IGNORECASE)


def mathml(latex: str, *, display: bool = False) -> str:
    """A formula that can't be read is shown as it was written."""
    if len(latex) <= _LONGEST_FORMULA and not _BEYOND_MATHS.search(latex):
        with suppress(LatexError):
            return str(_MATHML.convert_with_local_state(latex, displaystyle=display))
    return f'<code class="vl-unread">{escape(latex)}</code>'


def _formula(latex: str, options: dict[str, Any]) -> str:
    return mathml(latex, display=options["display_mode"])


def _displayed(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """The plugin's rule for `$$`, tried only if a line that could close it lies ahead.

    By itself, the rule searches the rest of the text again for every `$$` that is never closed.
    """
    if "closing_lines" not in state.env:
        lines = enumerate(state.src.split("\n"))
        state.env["closing_lines"] = [i for i, line in lines if line.rstrip().endswith("$$")]
    closing = state.env["closing_lines"]
    closed = bisect_left(closing, start) < bisect_left(closing, end)
    return closed and _DOLLAR_BLOCK(state, start, end, silent)


def _coloured(code: str, language: str, _: str) -> str:
    lexer = _lexer(language.lower() if language.lower() in _LANGUAGES else "text")
    lines = highlight(code, lexer, HtmlFormatter(nowrap=True))
    return f'<pre><button type="button">Copy</button><code>{lines}</code></pre>'


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_LINK.match(url))


def markdown() -> MarkdownIt:
    """A reader that takes tables and formulas, and no HTML or images."""
    reader = (
        _Markdown("commonmark", {"html": False, "highlight": _coloured})
        .enable("table")
        .disable("image")
        .use(dollarmath_plugin, allow_labels=False, allow_digits=False, renderer=_formula)
    )
    reader.block.ruler.at("math_block", _displayed)
    return reader


_READING = markdown().use(anchors_plugin, min_level=2, max_level=3)


def html_of(text: str) -> str:
    """Headings get ids, for links to them."""
    return str(_READING.render(text))


def markdown_table(frame: pd.DataFrame) -> str:
    """A frame of Markdown cells as a table, with its index as the first column."""
    rows = [["", *frame.columns], ["---"] * (frame.shape[1] + 1), *frame.itertuples()]
    return "\n".join(f"| {' | '.join(map(str, row))} |".replace("|  |", "| |") for row in rows)
