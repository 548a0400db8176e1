"""A lesson's Markdown as HTML, with its code coloured and its formulas as MathML."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from html import escape
from typing import Any

import pandas as pd
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.dollarmath.index import math_block_dollar
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

# Commands that MathJax and LaTeX's usual packages have, in terms of those that the typesetter has.
_MACROS = {
    **dict.fromkeys(("mathbbm", "mathds"), r"\mathbb{#1}"),
    **dict.fromkeys(("ensuremath", "mathnormal"), "{#1}"),
    **dict.fromkeys(("hfill", "tiny", "small", "normalsize", "large", "Large", "LARGE"), "{}"),
    "pmb": r"\boldsymbol{#1}",
    "substack": r"\begin{subarray}{c}#1\end{subarray}",
}
_MATHML = LatexToMathML(macros=_MACROS, allow_unreliable_rendering=True)
_RESPELT = {
    r"\\(?:label|vspace)\{[^{}]*\}|\(\\#eq:[\w-]+\)|\\color\{#\w+\}|\\no(?:number|tag)\b": "",
    r"(?<=\\\\)\[-?[\d.]+ ?(?:pt|e[mx]|[cm]m|in)\]": "",
    r"\\[mh]box\b": r"\\text",
    r"\\tag\*?\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
    r"\\(?:begin|end)\{(?:equation\*?|displaymath)\}": "",
    r"\\begin\{eqnarray\*?\}": r"\\begin{darray}{rcl}",
    r"\\end\{eqnarray\*?\}": r"\\end{darray}",
    r"\\(begin|end)\{(?:split|(?:fl)?align(?:at)?\*?)\}(?:(?<=at\})\{\d\}|(?<=at\*\})\{\d\})?": (
        r"\\\1{aligned}"
    ),
}
_TEXT = re.compile(r"(\\text\w*)\{((?:[^{}$]|\$[^$]*\$)*+)\}")
_DOLLAR_BLOCK = math_block_dollar(allow_labels=False, allow_blank_lines=True)
_lexer = cache(get_lexer_by_name)
LONGEST_FORMULA = 2_000
# A lecture may come from a stranger: no ids, links, styles or macros that multiply.
_BEYOND_MATHS = re.compile(
    r"\\(label|(eq)?ref|href|url|style|class|html\w*|\w*command|[gex]?def|let|Declare\w*)(?![a-zA-Z])"
)
_LANGUAGES = {"python", "py", "r", "julia", "matlab", "javascript", "js", "c", "cpp", "java"}
_LANGUAGES |= {"sql", "bash", "sh", "stan"}
_LINK = re.compile(r"https?://|mailto:|image:[0-9a-f]{16}$|[^:]*(?:[?#]|$)", re.IGNORECASE)
# The smallest root sign is taller than a letter such as n, and would hang below the line.
_STRUT = '<mspace height="0.7em"></mspace>'


def _typeset(latex: str, *, display: bool) -> str:
    if len(latex) > LONGEST_FORMULA:
        return ""
    for written, read in _RESPELT.items():
        latex = re.sub(written, read, latex)
    # The typesetter takes no maths within text, so the text is closed round it.
    latex = _TEXT.sub(
        lambda text: re.sub(r"\$([^$]*)\$", lambda x: f"}}{{{x[1]}}}{text[1]}{{", text[0]), latex
    )
    if not _BEYOND_MATHS.search(latex):
        with suppress(LatexError):
            typeset = str(_MATHML.convert_with_local_state(latex, displaystyle=display))
            return typeset.replace("<msqrt>", f"<msqrt>{_STRUT}")
    return ""


def is_readable(latex: str) -> bool:
    return bool(_typeset(latex, display=False))


def mathml(latex: str, *, display: bool = False) -> str:
    """It keeps its LaTeX for Moodle and Canvas. One that can't be read is shown as written."""
    kept = _typeset(latex, display=display).replace(">", f' data-tex="{escape(latex)}">', 1)
    return kept or f'<code class="vl-unread">{escape(latex)}</code>'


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
    alone = state.src.count("$$", state.bMarks[start], state.eMarks[start]) <= 2
    return closed and alone and _DOLLAR_BLOCK(state, start, end, silent)


def _displayed_in_words(_: Any, tokens: Sequence[Token], i: int, *__: Any) -> str:
    """A span, since the plugin's div would end the paragraph."""
    return f'<span class="math block">{mathml(tokens[i].content.strip(), display=True)}</span>'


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
        .use(
            dollarmath_plugin,
            allow_labels=False,
            allow_digits=False,
            double_inline=True,
            renderer=_formula,
        )
    )
    reader.add_render_rule("math_inline_double", _displayed_in_words)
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
