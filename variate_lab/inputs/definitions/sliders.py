"""Guessing a parameter's value and range from its name and its place in the formula."""

import math
from collections.abc import Iterable

from sampling.distributions.parameters import Parameter
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.tree import ONE, Node, call, name, walk

_LOCATIONS = ("μ", "mean", "loc", "x0")
_FINEST_STEP = 1e-9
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
    bounds = [bound for demand in demands for bound in _bounds(demand, me)]
    usual, (low, high) = (low, high), _kept_to(bounds, low, high, step)
    if not low <= default <= high:
        default = low + step * round((high - low) / step / 2)
    while bounds and high - low < 4 * step and _FINEST_STEP < step < 1:
        step /= 10
        low, high = _kept_to(bounds, *usual, step)
    if not low <= default <= high:
        default = round(low + step * round((high - low) / step / 2), 12)
    if stated is not None and math.isfinite(stated):
        default, low, high = stated, min(low, stated), max(high, stated)
    return Parameter(letter, letter, default, (low, high), step)


def _kept_to(
    bounds: list[tuple[bool, float, bool]], low: float, high: float, step: float
) -> tuple[float, float]:
    """A slider's ends: at the typed bounds, or a step within a strict one."""
    lows = [round(value + strict * step, 12) for lower, value, strict in bounds if lower]
    highs = [round(value - strict * step, 12) for lower, value, strict in bounds if not lower]
    low, high = max(lows, default=low), min(highs, default=high)
    if high <= low and not highs:
        return low, max(value for _, value, _ in bounds) + 5
    if high <= low and not lows:
        return min(value for _, value, _ in bounds) - 5, high
    return low, high


def _bounds(demand: Node, me: Node) -> list[tuple[bool, float, bool]]:
    """What θ > 0 or |θ| ≤ 1 sets: whether each is a lower bound, its value, and if it is strict."""
    if demand.op not in ("<", "<=", ">", ">=") or demand.names != me.names:
        return []
    lesser, greater = demand.args if demand.op[0] == "<" else demand.args[::-1]
    strict, ends = "=" not in demand.op, []
    if greater == me and not lesser.names:
        ends = [(True, constant(lesser))]
    elif lesser in (me, call("abs", me)) and not greater.names:
        ends = [(True, -constant(greater))] * (lesser != me) + [(False, constant(greater))]
    return [(lower, value, strict) for lower, value in ends if math.isfinite(value)]


def _is_end(me: Node, nodes: list[Node], side: int) -> bool:
    """Whether a letter is the lower (0) or the upper (1) end of a range of another letter."""
    return any(
        node.op in ("<", "<=") and node.args[side] == me and node.args[1 - side].op == "name"
        for node in nodes
    )
