"""Typesetting a tree, in LaTeX."""

import math
import re

from variate_lab.inputs.formula.printing import digits
from variate_lab.inputs.formula.symbols import GREEK
from variate_lab.inputs.formula.tree import COMPARISONS, CONDITIONS, E, Node, walk

_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(1, 6)
_LETTERS = {letter: rf"\{word} " for word, letter in GREEK.items()}
_SIGNS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_POSTFIX = {"factorial": "!", "radians": r"^{\circ}"}
_FORMS = {
    "sqrt": r"\sqrt{%s}",
    "cbrt": r"\sqrt[3]{%s}",
    "abs": r"\left|%s\right|",
    "floor": r"\left\lfloor %s\right\rfloor ",
    "ceil": r"\left\lceil %s\right\rceil ",
    "choose": r"\binom{%s}{%s}",
}
_HEADS = {
    **{f: rf"\{f}" for f in ("exp", "ln", "sin", "cos", "tan", "sec", "csc", "cot", "min", "max")},
    **{f: rf"\{f}" for f in ("sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "Phi")},
    "phi": r"\varphi",
    "probit": r"\Phi^{-1}",
    "erfinv": r"\operatorname{erf}^{-1}",
    "gamma": r"\Gamma",
    "lgamma": r"\ln\Gamma",
    "beta": r"\mathrm{B}",
    "log10": r"\log_{10}",
    "log2": r"\log_{2}",
}


def value(node: Node) -> str:
    """The same as `latex`, but a condition is shown as its indicator."""
    return _text(node, _SUM) if node.op in CONDITIONS else latex(node)


def latex(node: Node) -> str:
    return re.sub(r"(\\[A-Za-z]+) +(?=[ }^_)])", r"\1", _text(node)).strip()


def _text(node: Node, least: int = 0, small: bool = False) -> str:
    """The node, in brackets if it binds less tightly than `least`. Exponents are `small`."""
    if node.op in CONDITIONS and least:
        return rf"\mathbf{{1}}\{{{_text(node)}\}}"
    text, rank = _ranked(node, small)
    return _bracketed(text) if rank < least else text


def _bracketed(text: str) -> str:
    tall = any(command in text for command in (r"\frac", r"\binom", r"\begin", "^"))
    return rf"\left({text}\right)" if tall else f"({text})"


def _name(name: str) -> str:
    stem, _, index = name.partition("_")
    if not index:
        stem = name.rstrip("0123456789")
        index = name[len(stem) :]
    stem, index = (
        rf"\mathrm{{{part}}}" if len(part) > 1 and not part.isdigit() else _LETTERS.get(part, part)
        for part in (stem, index)
    )
    return f"{stem}_{{{index}}}" if index else stem


def _number(node: Node) -> tuple[str, int]:
    if node.text in ("e", "π"):
        return _name(node.text), _ATOM
    size = r"\infty " if math.isinf(node.value) else digits(abs(node.value))
    rank = _ATOM
    if "e" in size:
        front, power = size.split("e")
        size = ("" if front == "1" else rf"{front} \times ") + f"10^{{{int(power)}}}"
        rank = _PRODUCT
    return (f"-{size}", _SUM) if node.value < 0 else (size, rank)


def _ranked(node: Node, small: bool) -> tuple[str, int]:
    op, args = node.op, node.args
    if op == "number":
        return _number(node)
    if op == "name":
        return _name(node.text), _ATOM
    if op in ("+", "-"):
        return f"{_text(args[0], _SUM, small)} {op} {_text(args[1], _PRODUCT, small)}", _SUM
    if op == "neg":
        return f"-{_text(args[0], _PRODUCT, small)}", _SUM
    if op == "*":
        return _product(args[0], args[1], small), _PRODUCT
    if op == "/" and small:
        above = _text(args[0], _SUM if args[0].op == "neg" else _PRODUCT, small)
        return f"{above}/{_text(args[1], _POWER, small)}", _SUM if above[0] == "-" else _PRODUCT
    if op == "/":
        return rf"\frac{{{_text(args[0], _SUM)}}}{{{_text(args[1], _SUM)}}}", _FRACTION
    if op == "exp" and args[0].size <= 12 and all(n.op != "cases" for n in walk(args[0])):
        op, args = "^", (E, args[0])
    if op == "^":
        return f"{_text(args[0], _ATOM, small)}^{{{_text(args[1], _SUM, True)}}}", _POWER
    if op == "among":
        listed = (r"\ldots" if arg.op == "…" else _text(arg) for arg in args[1:])
        return f"{_text(args[0])} = {', '.join(listed)}", 0
    if op in _POSTFIX:
        return _text(args[0], _ATOM, small) + _POSTFIX[op], _POWER
    if op in CONDITIONS:
        return _condition(node), 0
    if op == "cases":
        pairs = zip(args[:-1:2], args[1::2], strict=True)
        rows = [f"{_text(part, _SUM)} & {_text(test)}" for part, test in pairs]
        return cases([*rows, rf"{_text(args[-1], _SUM)} & \text{{otherwise}}"]), _SUM
    while op in ("min", "max") and args[0].op == op:  # min(min(a, b), c) is min(a, b, c)
        args = (*args[0].args, *args[1:])
    inner = tuple(_text(arg, _SUM, small) for arg in args)
    if op in _FORMS:
        return _FORMS[op] % inner, _ATOM
    if op == "surd":
        return rf"\sqrt[{inner[1]}]{{{inner[0]}}}", _ATOM
    if op == "logbase":
        return rf"\log_{{{inner[1]}}}{_bracketed(inner[0])}", _POWER
    return _HEADS.get(op, rf"\operatorname{{{op}}}") + _bracketed(", ".join(inner)), _POWER


def cases(rows: list[str]) -> str:
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"


def _product(a: Node, b: Node, small: bool) -> str:
    left = _text(a, _POWER if small and a.op == "/" else _PRODUCT, small)
    right = _text(b, _PRODUCT, small)
    if right[0].isdigit() or (right.startswith(r"\frac") and left[-1].isdigit()):
        return rf"{left} \cdot {right}"
    close = (a.op in ("number", "name") or left[-1] == ")") and not right.startswith(r"\math")
    return f"{left} {right}" if close and not left.startswith(r"\math") else rf"{left}\,{right}"


def _condition(node: Node) -> str:
    op, args = node.op, node.args
    if op in COMPARISONS:
        return f"{_text(args[0], _SUM)} {_SIGNS[op]} {_text(args[1], _SUM)}"
    if op == "not":
        return rf"\text{{not }}{_bracketed(_text(args[0]))}"
    a, b = args
    if op == "and" and a.op in COMPARISONS and b.op in COMPARISONS and a.args[1] == b.args[0]:
        return f"{_condition(a)} {_SIGNS[b.op]} {_text(b.args[1], _SUM)}"
    parts = [
        _bracketed(_text(arg)) if (op, arg.op) == ("and", "or") else _text(arg) for arg in args
    ]
    return rf" \text{{ {op} }} ".join(parts)
