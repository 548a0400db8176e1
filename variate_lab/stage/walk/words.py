"""A step's words as HTML: Markdown that can point at the picture and hold live numbers."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from markdown_it.token import Token

from variate_lab.stage.markup import markdown

_LIVE = re.compile(r"\{\w+\|[\w#@%]+(?:\|[a-z]+)?\}")
# A browser would break the line between a formula and the comma after it.
_PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>(?:[,.;:?)]|\'s)')
_MARKDOWN = markdown()


def _text(_: Any, tokens: Sequence[Token], i: int, *__: Any) -> str:
    return _LIVE.sub(r'<span data-live="\g<0>"></span>', escape(tokens[i].content, quote=False))


_MARKDOWN.add_render_rule("text", _text)


def _point(tokens: Sequence[Token]) -> None:
    """Make `[words](@part)` light a part, and `[term](? "meaning")` give its meaning."""
    tag = "a"
    for token in tokens:
        if token.type == "link_open":
            to = str(token.attrGet("href"))
            tag = token.tag = "span" if to == "?" or to.startswith("@") else "a"
            if tag == "span":
                about = {"data-meaning": token.attrGet("title") or ""}
                about = about if to == "?" else {"data-part": to[1:]}
                token.attrs = {"role": "button", "tabindex": 0, **about}
        elif token.type == "link_close":
            token.tag = tag
        _point(token.children or ())


def block(text: str) -> str:
    """Paragraphs, lists, tables and displayed formulas."""
    return _html(_MARKDOWN.parse(text))


def inline(text: str) -> str:
    """A phrase."""
    return _html(_MARKDOWN.parseInline(text.strip()))


def _html(tokens: Sequence[Token]) -> str:
    _point(tokens)
    html = str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))
    return _PUNCTUATED.sub(r'<span class="vl-joined">\g<0></span>', html)
