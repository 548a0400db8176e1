"""Computing an expanded tree with NumPy."""

from collections.abc import Callable, Mapping, Sized
from typing import Any

import numpy as np

from variate_lab.inputs.formula.functions import FUNCTIONS
from variate_lab.inputs.formula.tree import Node

# Values that are closer than this share of their size differ only by rounding. It allows for
# about twenty roundings that all err the same way.
TIE = 2e-15
WIDEST_TIE = 0.001  # so that large numbers that differ by 1, or by a cent, never tie

# A u times this stays at or below a cut that it is on, however the cut was rounded.
BELOW_A_CUT = 1 - 1e-14


def snap(x: Any, to: Any, size: Any = 0) -> Any:
    """x, but `to` where only rounding keeps them apart. An exact 0 is never moved."""
    near = np.abs(x - to) < np.minimum(TIE * (np.abs(to) + size), WIDEST_TIE)
    return np.where(near & (x != 0), to, x)


def snap_to_whole(x: Any, size: Any = 0) -> Any:
    return snap(x, np.round(x), size)


def snap_to_decimal(x: Any, size: Any = 0) -> Any:
    """0.3 for 0.30000000000000004, so that values that are equal on paper are counted together."""
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.maximum(11 - np.floor(np.log10(np.abs(x) + size)), 0)
        return snap(x, np.round(x * scale) / scale, size)


def _truth(test: Callable[..., Any]) -> Callable[..., Any]:
    """A condition is 1 or 0, and undefined if what it compares is."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


def _and(a: Any, b: Any) -> Any:
    return np.where((a == 0) | (b == 0), 0.0, np.abs(np.sign(a) * np.sign(b)))


def _not(a: Any) -> Any:
    return 1 - np.abs(np.sign(a))


def _cases(*args: Any) -> Any:
    result = args[-1]
    for i in range(len(args) - 3, -1, -2):
        condition = args[i + 1]
        result = np.where(condition == 0, result, np.where(np.isnan(condition), np.nan, args[i]))
    return result


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "<": _truth(np.less),
    "<=": _truth(np.less_equal),
    ">": _truth(np.greater),
    ">=": _truth(np.greater_equal),
    "==": _truth(np.equal),
    "!=": _truth(np.not_equal),
    "and": _and,
    "or": lambda a, b: _not(_and(_not(a), _not(b))),
    "not": _not,
    "cases": _cases,
    "snap": snap,
    "snap_to_whole": snap_to_whole,
    **{name: function.compute for name, function in FUNCTIONS.items()},
}

# Rough times for one value, where an addition takes 1.
_COSTS = {
    **dict.fromkeys(FUNCTIONS, 10),
    **dict.fromkeys(("number", "name"), 0),
    **dict.fromkeys(("+", "-", "*", "/", "neg", "abs", "min", "max", "sqrt", "floor", "ceil"), 1),
    **dict.fromkeys(("erf", "erfc", "erfinv", "Phi", "probit", "gamma", "lgamma"), 25),
    "^": 10,
    "choose": 100,
    "gammainc": 200,
    "betainc": 400,
    "stdtr": 400,
}


def operation_cost(op: str, args: Sized) -> int:
    return _COSTS.get(op, 2 * len(args))


def compute(node: Node, values: Mapping[str, Any]) -> Any:
    """The value of a tree, NaN where it is undefined. The caller silences NumPy's warnings."""
    if node.op == "number":
        return np.float64(node.value)
    if node.op == "name":
        return values[node.text]
    return OPERATIONS[node.op](*[compute(arg, values) for arg in node.args])
