"""Guessing a parameter's value and range from its name and its place in the formula."""

import math
from collections.abc import Iterable

from sampling.distributions.parameters import Parameter
from sampling.inputs.formula.expression import constant
from sampling.inputs.formula.tree import ONE, Node, call, name, walk

_LOCATIONS = ("μ", "mean", "loc", "x0")
_COUNTS = {"n": 10, "N": 20, "m": 5, "M": 8, "K": 8, "r": 3, "size": 10}


def slider(
    letter: str, formula: Node, demands: Iterable[Node], stated: float | None, kind: str
) -> Parameter:
    """A parameter that takes any finite value. Only its `default` and `usual` are guesses."""
    me, nodes = name(letter), list(walk(formula))
    default, low, high, step = 2.0, 0.1, 5.0, 0.05
    chance = letter in ("p", "q", "prob") or (kind == "pmf" and call("-", ONE, me) in nodes)
    if chance or letter in ("w", "ρ"):
        default, low, high, step = 0.3, 0.01, 0.99, 0.01
    elif letter.rstrip("123456789") in _LOCATIONS and kind != "pmf":
        default, low, high = (1.0 if letter[-1] == "2" else 0.0), -5.0, 5.0
    elif letter in _COUNTS and (kind == "pmf" or letter == "n"):
        default, low, high, step = _COUNTS[letter] if kind == "pmf" else 3, 1, 40, 1
    elif letter in ("σ", "sd", "s", "scale", "c", "C"):
        default = 1.0
    elif _is_end(me, nodes, 0) and any(_is_end(name(n), nodes, 1) for n in formula.names):
        default = 1.0  # the a of a < x < b
    elif letter in ("b", "β"):
        default = 3.0
    for demand in demands:
        if demand.op in ("<", "<=", ">", ">=") and demand.names == (letter,) and me in demand.args:
            other = demand.args[demand.args[0] == me]
            bound = math.nan if other.names else constant(other)
            margin = 0 if "=" in demand.op else step
            if math.isfinite(bound) and (demand.args[0] == me) == (demand.op[0] == ">"):
                low, high = bound + margin, high if high > bound + margin else bound + 5
            elif math.isfinite(bound):
                low, high = low if low < bound - margin else bound - 5, bound - margin
    if not low <= default <= high:
        default = low + step * round((high - low) / step / 2)
    if stated is not None and math.isfinite(stated):
        default, low, high = stated, min(low, stated), max(high, stated)
    return Parameter(letter, letter, default, (low, high), step)


def _is_end(me: Node, nodes: list[Node], side: int) -> bool:
    """Whether a letter is the lower (0) or the upper (1) end of a range of another letter."""
    return any(
        node.op in ("<", "<=") and node.args[side] == me and node.args[1 - side].op == "name"
        for node in nodes
    )
