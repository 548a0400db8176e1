"""Texts and numbers as Moodle and Canvas take them, and the XML that carries them."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element

import numpy as np

from variate_lab.hosts.export.exercise_data import PartData, how_near
from variate_lab.stage.walk.words import tree_of

_MATH = re.compile(r'<math[^>]* data-tex="([^"]*)".*?</math>', re.DOTALL)
_CELL = 'style="border: 1px solid #999999; padding: 4px 12px; text-align: center"'
_SPACED = set("=<>≤≥≈+−⋅×")
_LAYOUTS = {
    "msub": "{}<sub>{}</sub>",
    "msup": "{}<sup>{}</sup>",
    "msubsup": "{}<sub>{}</sub><sup>{}</sup>",
    "mfrac": "({})/({})",
}


def _for_mathjax(math: re.Match[str]) -> str:
    """Both platforms look for \\( and \\). Moodle would draw the (y) of f(y) as a thumb."""
    latex = re.sub(r"\((?=[ynh]\))", "( ", " ".join(unescape(math[1]).split()))
    style = r"\displaystyle " if 'display="block"' in math[0] else ""
    return rf"\({style}{escape(latex, quote=False)}\)"


def _flat(node: Element) -> str:
    inner, text = [_flat(child) for child in node], escape(node.text or "", quote=False)
    match node.tag:
        case "mi" if len(text) == 1:
            return f"<i>{text}</i>"
        case "mo" if node.text in _SPACED and node.get("rspace") != "0":
            return f" {text} "
        case "mo" if text == "\N{FUNCTION APPLICATION}":
            return "\N{THIN SPACE}" if node.get("lspace") else ""
        case "mspace":
            return "\N{THIN SPACE}" if node.get("width") else ""
        case "msqrt":
            return ("√{}" if len(list(node.itertext())) == 1 else "√({})").format("".join(inner))
        case "mover":
            return "".join(inner).replace("</i>ˆ", "\N{COMBINING CIRCUMFLEX ACCENT}</i>")
    return _LAYOUTS[node.tag].format(*inner) if node.tag in _LAYOUTS else text + "".join(inner)


def quiz_html(html: str) -> str:
    """HTML whose formulas the platform's MathJax typesets, and which needs no styles of ours."""
    html = re.sub(' class="math (?:inline|block)"', "", _MATH.sub(_for_mathjax, html))
    html = html.replace("<table>", '<table style="border-collapse: collapse; margin: 12px 0">')
    html = html.replace('<button type="button">Copy</button>', "")
    return re.sub("<(t[dh])>", rf"<\1 {_CELL}>", html).strip()


def pop_up_html(line: str) -> str:
    """A line whose formulas are ordinary HTML, for what appears after MathJax ran."""
    return re.sub("</?span.*?>", "", _MATH.sub(lambda math: _flat(tree_of(math[0])), line))


def rule_of(*parts: PartData) -> str:
    """A paragraph on how to answer, since the platforms read no fractions or formulas."""
    rules = dict.fromkeys(
        "Type a decimal number, such as 0.25. " * bool(part.right.tolerance) + how_near(part.right)
        for part in parts
        if part.type == "number"
    )
    no_commas = "Leave out thousands separators: type 12500."
    return f"<p><em>{' '.join(rules)} {no_commas}</em></p>" if rules else ""


def decimal(number: float | str, digits: int = 6) -> str:
    """With no exponent. Whole numbers keep every digit."""
    value = float(number) + 0.0
    if value.is_integer():
        return f"{value:.0f}"
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def document(xml: str) -> bytes:
    """Without the characters that XML can't hold."""
    xml = re.sub(r"[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]", "", xml.strip())
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'.encode(errors="replace")
