"""A lesson's Markdown as HTML, with its code coloured and its formulas marked for `reading.js`."""

from itertools import pairwise

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name


def _coloured(code: str, language: str, _: str) -> str:
    lines = highlight(code, get_lexer_by_name(language or "text"), HtmlFormatter(nowrap=True))
    return f'<pre><button type="button">Copy</button><code>{lines}</code></pre>'


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False, "highlight": _coloured})
    .enable("table")
    .use(dollarmath_plugin, allow_labels=False)
    .use(anchors_plugin, min_level=2, max_level=3, permalink=True, permalinkSymbol="")
)


def html_of(markdown: str) -> str:
    """Each heading begins a section, which a browser needn't lay out until it is near."""
    tokens = _MARKDOWN.parse(markdown)
    for token, after in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("aria-label", after.content)  # without the words of its link
        _dress_links(token)
    starts = [i for i, token in enumerate(tokens) if i == 0 or token.type == "heading_open"]
    return "".join(
        f"<section>{_MARKDOWN.renderer.render(tokens[start:end], _MARKDOWN.options, {})}</section>"
        for start, end in pairwise([*starts, len(tokens)])
    )


def _dress_links(token: Token) -> None:
    """Links are as Streamlit makes them, so that `adapter.js` follows both kinds alike."""
    for child in token.children or ():
        if child.attrGet("class") == "header-anchor":
            child.attrSet("aria-label", "Link to this heading")
        elif child.type == "link_open":
            child.attrSet("target", "_blank")
