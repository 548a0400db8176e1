"""Texts and numbers as Moodle and Canvas take them, and the XML that carries them."""

import re
from html import escape, unescape
from typing import Any
from xml.etree import ElementTree as ET

import numpy as np
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from variate_lab.hosts.export.exercise_data import PartData
from variate_lab.stage.exercises.answers import TOLERANCE
from variate_lab.stage.markup import mathml

_CELL = 'style="border: 1px solid #999999; padding: 4px 12px; text-align: center"'
_SPACED = set("=<>≤≥≈+−⋅×")
_LAYOUTS = {
    "msub": "{}<sub>{}</sub>",
    "msup": "{}<sup>{}</sup>",
    "msubsup": "{}<sub>{}</sub><sup>{}</sup>",
    "mfrac": "({})/({})",
}


def _for_mathjax(latex: str, options: dict[str, Any]) -> str:
    """Both platforms look for \\( and \\). Moodle would draw the (y) of f(y) as a thumb."""
    latex = re.sub(r"\((?=[ynh]\))", "( ", " ".join(latex.split()))
    style = r"\displaystyle " if options["display_mode"] else ""
    return rf"\({style}{escape(latex, quote=False)}\)"


def _as_markup(latex: str, _: dict[str, Any]) -> str:
    named = re.sub(r"&(?!lt;|gt;|amp;)\w+;", lambda entity: unescape(entity[0]), mathml(latex))
    return _flat(ET.fromstring(named))


def _flat(node: ET.Element) -> str:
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
            return (
                f"√{''.join(inner)}" if len(list(node.itertext())) == 1 else f"√({''.join(inner)})"
            )
        case "mover":
            return "".join(inner).replace("</i>ˆ", "\N{COMBINING CIRCUMFLEX ACCENT}</i>")
    return _LAYOUTS[node.tag].format(*inner) if node.tag in _LAYOUTS else text + "".join(inner)


def _reader(formula: Any) -> MarkdownIt:
    reader = MarkdownIt("commonmark", {"html": False}).enable("table")
    return reader.use(dollarmath_plugin, allow_labels=False, renderer=formula)


_WITH_MATHJAX, _WITHOUT_MATHJAX = _reader(_for_mathjax), _reader(_as_markup)


def quiz_html(text: str) -> str:
    """Markdown as HTML whose formulas the platform's MathJax typesets."""
    html = re.sub(' class="math (?:inline|block)"', "", _WITH_MATHJAX.render(text))
    html = html.replace("<table>", '<table style="border-collapse: collapse; margin: 12px 0">')
    return re.sub("<(t[dh])>", rf"<\1 {_CELL}>", html).strip()


def pop_up_html(line: str) -> str:
    """A line of Markdown whose formulas are ordinary HTML, for what appears after MathJax ran."""
    return re.sub("</?span.*?>", "", _WITHOUT_MATHJAX.renderInline(line))


def rule_of(*parts: PartData) -> str:
    """A paragraph on how to answer, since the platforms read no fractions or formulas."""
    numbers = [part.right for part in parts if part.type == "number"]
    rules = dict.fromkeys(
        f"Type a decimal number, such as 0.25. Within {TOLERANCE:.0%} is right."
        if right.tolerance
        else "Whole numbers must be exact."
        for right in numbers
    )
    no_commas = "Leave out thousands separators: type 12500."
    return f"<p><em>{' '.join(rules)} {no_commas}</em></p>" if rules else ""


def decimal(number: float | str, digits: int = 6) -> str:
    """With no exponent. Whole numbers keep every digit."""
    value = float(number) + 0.0
    if value.is_integer():
        return f"{value:.0f}"
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def element(tag: str, /, *content: ET.Element | str, **attributes: str) -> ET.Element:
    """An XML element that holds other elements, or a text."""
    made = ET.Element(tag, attributes)
    made.extend(each for each in content if not isinstance(each, str))
    made.text = "".join(each for each in content if isinstance(each, str))
    return made


def document(root: ET.Element) -> bytes:
    ET.indent(root)
    return bytes(ET.tostring(root, "UTF-8", xml_declaration=True)) + b"\n"
