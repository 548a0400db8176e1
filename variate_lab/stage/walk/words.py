"""A step's words as HTML: Markdown that can point at the picture and hold live numbers."""

import re
from collections.abc import Sequence
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from variate_lab.stage.markup import markdown

_LIVE = re.compile(r"\{\w+\|[\w#@%]+(?:\|[a-z]+)?\}")
# A browser would break the line between a formula and the comma after it.
_PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>(?:[,.;:?)]|\'s)')
_UNREAD = re.compile(r'<code class="vl-unread">([^<]*)</code>')
UNREAD = re.compile(r'data-unread="([^"]*)"')
# Of HTML, these tags are kept without their attributes, and the others only lose their tags.
_KEPT = "b|i|u|s|em|strong|del|sub|sup|small|code|kbd|br|[ou]l|li|table|t[rhd]|blockquote|h[3-6]"
_DROPPED = "a|div|span|p|center|font|big|mark|hr|h[12]|thead|tbody|figure|figcaption|summary|link"
ATTRIBUTES = (
    r"""(?:\s+(?:[\w:-]+ *= *(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+)"""
    r"|open|hidden|markdown|controls|autoplay|loop|muted|\w*allowfullscreen|data-[\w-]+))*+\s*/?"
)
TAG = re.compile(rf"<(/?)(?:({_KEPT})|{_DROPPED}|embed|source|input|button){ATTRIBUTES}>", re.I)
_SCRIPTS = {
    "msup": ("^", str.maketrans("0123456789+−niT′∗", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵀ′*")),
    "msub": ("_", str.maketrans("0123456789+−nijkt", "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢⱼₖₜ")),
}
_MARKDOWN = markdown().enable(["image", "strikethrough"]).use(footnote_plugin)


def _text(_: Any, tokens: Sequence[Token], i: int, *__: Any) -> str:
    return _LIVE.sub(r'<span data-live="\g<0>"></span>', escape(tokens[i].content, quote=False))


def _tag(state: StateInline, silent: bool) -> bool:
    if not (tag := TAG.match(state.src, state.pos, state.posMax)):
        return False
    if tag[2] and not silent:
        state.push("html_inline", "", 0).content = f"<{tag[1]}{tag[2].lower()}>"
    state.pos = tag.end()
    return True


def _image(renderer: Any, tokens: Sequence[Token], i: int, *more: Any) -> str:
    """An image has a name and no address, so that nothing is fetched. See `images.py`."""
    words = escape(renderer.renderInlineAsText(tokens[i].children, *more))
    name = re.fullmatch(r"image:([0-9a-f]{16})", str(tokens[i].attrGet("src")))
    return f'<img data-image="{name[1]}" alt="{words}">' if name else words


def _footnote_mark(_: Any, tokens: Sequence[Token], i: int, *__: Any) -> str:
    return f"<sup>{tokens[i].meta['id'] + 1}</sup>"


_MARKDOWN.inline.ruler.before("html_inline", "tag", _tag)
_MARKDOWN.add_render_rule("text", _text)
_MARKDOWN.add_render_rule("image", _image)
# A footnote stands under its own beat, so it needs none of the plugin's ids and links.
_MARKDOWN.add_render_rule("footnote_ref", _footnote_mark)
_MARKDOWN.add_render_rule("footnote_open", lambda *_: "<li>")
_MARKDOWN.add_render_rule("footnote_anchor", lambda *_: "")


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


def plain(text: str) -> str:
    """A title's Markdown as plain text, in which $F^{-1}$ is F⁻¹."""
    return text_of(inline(text))


def text_of(html: str) -> str:
    html = html.replace("<br>", " ")
    html = re.sub("<math.*?</math>", lambda math: escape(_spelt(tree_of(math[0]))), html)
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())


def tree_of(mathml: str) -> Element:
    """XML lacks the names that HTML has for characters, such as the unseen one after ln."""
    return fromstring(re.sub(r"&(?!lt;|gt;|amp;|quot;)\w+;", lambda m: unescape(m[0]), mathml))


def _spelt(node: Element) -> str:
    parts = [_spelt(child) for child in node]
    grouped = [p if re.fullmatch(r".?|\w+|\([^()]*\)", p) else f"({p})" for p in parts]
    if node.tag in _SCRIPTS:
        sign, small = _SCRIPTS[node.tag]
        has_all = all(ord(letter) in small for letter in parts[1])
        return parts[0] + (parts[1].translate(small) if has_all else sign + grouped[1])
    if node.tag in ("msubsup", "munderover"):
        return f"{parts[0]}_{grouped[1]}^{grouped[2]}"
    if node.tag == "mfrac":
        return (" choose " if node.get("linethickness") else "/").join(grouped)
    if node.tag == "msqrt":
        return f"√({''.join(parts)})"
    if node.text == "\N{FUNCTION APPLICATION}":
        return " " if node.get("lspace") else ""
    return (node.text or "") + "".join(parts)


def _html(tokens: Sequence[Token]) -> str:
    _point(tokens)
    html = str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))
    html = _UNREAD.sub(r'<em class="vl-unread" data-unread="\1">[formula]</em>', html)
    return _PUNCTUATED.sub(r'<span class="vl-joined">\g<0></span>', html)
