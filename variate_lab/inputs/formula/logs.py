"""Computing a tree together with its logarithm, so that 1000^k e^-1000/k! doesn't overflow."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from variate_lab.inputs.formula.tree import Node
from variate_lab.inputs.formula.values import OPERATIONS

ORDINARY = 690.0  # a number whose logarithm is within this of 0 has all its digits
_LN2 = float(np.log(2))


class Wide:
    """A value, and ln |value|. A value that underflows to zero keeps its sign."""

    __slots__ = ("_usable", "log", "value")

    def __init__(self, value: Any, log: Any, usable: Any = None) -> None:
        self.value, self.log, self._usable = value, log, usable

    @property
    def sign(self) -> Any:
        return np.copysign(1.0, self.value)

    @property
    def usable(self) -> Any:
        """Where the value has all its digits, or is exactly 0. Just True if that is everywhere."""
        if self._usable is None:
            usable = (np.abs(self.log) < ORDINARY) | (self.log == -np.inf)
            self._usable = True if usable.all() else usable
        return self._usable


def widened(value: Any) -> Wide:
    return Wide(value, np.log(np.abs(value)))


def compute_wide(node: Node, values: Mapping[str, Any]) -> Wide:
    """The caller silences NumPy's warnings."""
    if node.op == "number":
        return widened(np.float64(node.value))
    if node.op == "name":
        return widened(values[node.text])
    return operate(node.op, [compute_wide(arg, values) for arg in node.args])


def operate(op: str, args: list[Wide]) -> Wide:
    """One operation: in plain numbers where they are ordinary, and in logarithms elsewhere."""
    value = OPERATIONS[op](*[arg.value for arg in args])
    if op == "cases":
        logs = [arg.value if i % 2 else arg.log for i, arg in enumerate(args)]
        return Wide(value, OPERATIONS[op](*logs))
    if op in ("neg", "abs"):
        return Wide(value, args[0].log, args[0]._usable)
    plain = widened(value)
    if op not in _IN_LOGS:
        return plain
    ordinary = np.abs(plain.log) < ORDINARY
    if op in ("+", "-"):
        ordinary = ordinary | (value == 0)
    for arg in args:
        if arg.usable is not True:
            ordinary = ordinary & arg.usable
    if ordinary.all():
        return Wide(value, plain.log, usable=True)
    sign, log = _IN_LOGS[op](*args)
    log = np.where(np.isnan(sign), np.nan, log)
    return Wide(np.where(ordinary, value, sign * np.exp(log)), np.where(ordinary, plain.log, log))


def _add(a: Wide, b: Wide) -> tuple[Any, Any]:
    larger = np.maximum(a.log, b.log)
    gap = np.where(np.isinf(larger) & (a.log == b.log), 0.0, -np.abs(a.log - b.log))
    rest = np.where(a.sign == b.sign, np.log1p(np.exp(gap)), np.log(-np.expm1(gap)))
    return np.where(a.log >= b.log, a.sign, b.sign), larger + rest


def _power(a: Wide, b: Wide) -> tuple[Any, Any]:
    sign = np.where(a.log == -np.inf, 1.0, np.power(a.sign, b.value))
    return sign, np.where((b.log == -np.inf) | (a.log == 0), 0.0, b.value * a.log)


def _ln(a: Wide) -> tuple[Any, Any]:
    negative = (a.sign < 0) & (a.log > -np.inf)
    return np.where(negative, np.nan, np.copysign(1.0, a.log)), np.log(np.abs(a.log))


def _choose(n: Wide, k: Wide) -> tuple[Any, Any]:
    log = -np.log1p(n.value) - special.betaln(n.value - k.value + 1, k.value + 1)
    return 1.0, np.where((k.value <= -1) | (n.value - k.value <= -1), -np.inf, log)


def _extreme(a: Wide, b: Wide, greater: bool) -> tuple[Any, Any]:
    above = np.where(a.sign == b.sign, (a.log > b.log) == (a.sign > 0), a.sign > b.sign)
    sign, log = (np.where(above == greater, *pair) for pair in ((a.sign, b.sign), (a.log, b.log)))
    return sign, np.where(np.isnan(a.log) | np.isnan(b.log), np.nan, log)


def _near_zero_or(a: Wide, far: Any) -> tuple[Any, Any]:
    """For a function that is close to its argument near 0."""
    return a.sign, np.where(a.log < -40, a.log, far)


def _sinh(a: Wide) -> tuple[Any, Any]:
    size = np.abs(a.value)
    return _near_zero_or(a, size - _LN2 + np.log(-np.expm1(-2 * size)))


def _expm1(a: Wide) -> tuple[Any, Any]:
    return _near_zero_or(a, np.maximum(a.value, 0) + np.log(-np.expm1(-np.abs(a.value))))


_IN_LOGS: dict[str, Any] = {
    "+": _add,
    "-": lambda a, b: _add(a, Wide(-b.value, b.log)),
    "*": lambda a, b: (a.sign * b.sign, a.log + b.log),
    "/": lambda a, b: (a.sign * np.where(b.log == -np.inf, 1.0, b.sign), a.log - b.log),
    "^": _power,
    "exp": lambda a: (1.0, a.value),
    "sqrt": lambda a: _power(a, widened(np.float64(0.5))),
    "ln": _ln,
    "cosh": lambda a: (1.0, np.logaddexp(a.value, -a.value) - _LN2),
    "sinh": _sinh,
    "expm1": _expm1,
    "gamma": lambda a: (special.gammasgn(a.value), special.gammaln(a.value)),
    "choose": _choose,
    "Phi": lambda a: (1.0, special.log_ndtr(a.value)),
    "erfc": lambda a: (1.0, _LN2 + special.log_ndtr(-np.sqrt(2) * a.value)),
    "min": lambda a, b: _extreme(a, b, greater=False),
    "max": lambda a, b: _extreme(a, b, greater=True),
}
