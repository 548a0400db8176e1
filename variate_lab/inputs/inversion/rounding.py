"""Estimating how much of each step's value is rounding error."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from variate_lab.inputs.formula.logs import ORDINARY, Wide
from variate_lab.inputs.formula.tree import DECISIONS
from variate_lab.inputs.formula.values import OPERATIONS
from variate_lab.inputs.inversion.graph import Curve

_EPSILON = 2.0**-52
_CONTRACTING = ("arctan", "tanh", "erf", "ln", "log1p", "arcsinh", "gammainc", "betainc", "stdtr")


def rounding_errors(curve: Curve, trace: Mapping[int, Wide]) -> dict[int, Any]:
    """The error in each step's logarithm, which is its relative error while that is small."""
    errors: dict[int, Any] = {}
    for place, op in curve.ops.items():
        places = curve.graph.steps[place][1]
        args, given = [trace[arg] for arg in places], [errors.get(arg, 0.0) for arg in places]
        log = trace[place].log
        if op in ("+", "-"):
            parts = (e * np.exp(a.log - log) for a, e in zip(args, given, strict=True))
            carried = sum(np.fmax(part, 0) for part in parts)
        elif op == "exp":
            carried = given[0] * np.abs(log)
        elif op == "^":
            carried = given[0] * np.abs(args[1].value) + np.fmax(given[1] * np.abs(log), 0)
        elif op == "cases":
            carried = OPERATIONS[op](*(args[i].value if i % 2 else e for i, e in enumerate(given)))
        elif op in DECISIONS:
            carried = 0.0
        else:
            carried = np.minimum(sum(given), 1e-9) if op in _CONTRACTING else sum(given)
        errors[place] = np.fmax(carried, 0) + _own_error(op, trace[place])
    return errors


def _own_error(op: str, result: Wide) -> Any:
    """One rounding, of the value or else of its logarithm."""
    by_logs = op in ("gamma", "choose")
    if result.usable is True and not by_logs:
        return np.full_like(result.log, _EPSILON)
    size = np.where(np.isfinite(result.log), np.abs(result.log), 0)
    return _EPSILON * np.where((size > ORDINARY) | by_logs, 1 + size, 1)
