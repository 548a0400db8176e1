"""What a formula's parts show on one grid: between which points each flips or turns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from variate_lab.inputs.formula.logs import Wide
from variate_lab.inputs.formula.tree import DECISIONS
from variate_lab.inputs.inversion.graph import WAVES, Curve

CROSSING = ("+", "-", "ln", "log1p", "lgamma", "probit", *WAVES)  # steps with zeros of their own
_SURE_SIGN = 0.1  # a sum's sign is trusted while its relative rounding error is below this
_SURE_SIZE = 0.01  # and its size, for finding peaks, while the error is below this
_NOISE = 1e-9  # a change in a logarithm that is smaller than this is no rise or fall
_ERRORS_IN_A_RISE = 8  # nor is one that is within this many rounding errors of none
_SAME_PLACE = 2.0**-39  # relative: just over the nearest that the grid comes to a known break


def state_of(op: str, wide: Wide) -> Floats:
    """A number that changes at a step's breaks: a switch's value, a sign, or being undefined."""
    if op in DECISIONS:
        return np.asarray(np.nan_to_num(wide.value, nan=0.5))
    negative = (wide.sign < 0) & (wide.log > -np.inf) & (op in CROSSING)
    return np.where(np.isnan(wide.log), 0.5, negative)


def in_use(
    curve: Curve, trace: Mapping[int, Wide], differences: Mapping[int, int]
) -> dict[int, Any]:
    """Where each step matters: a piece where it holds, and a difference where its step does."""
    used: dict[int, Any] = {curve.root: np.True_}
    for place in reversed(curve.order):
        if place not in used:
            continue
        (op, args), left = curve.graph.steps[place], used[place]
        for i, arg in enumerate(args):
            here = left
            if op == "cases" and i % 2 == 0 and i + 1 < len(args):
                here = left & (trace[args[i + 1]].value != 0)
            elif op == "cases" and i % 2:
                left = left & (trace[arg].value == 0)
            used[arg] = used.get(arg, np.False_) | here
    for place, difference in differences.items():
        used[difference] = used.get(difference, np.False_) | used.get(place, np.False_)
    return used


@dataclass(frozen=True)
class GridScan:
    grid: Floats
    phase: float | None
    trace: Mapping[int, Wide]
    errors: Mapping[int, Floats]
    used: Mapping[int, Any]
    followed: Bools

    def _relevant(self, place: int, first: Ints, last: Ints) -> Bools:
        """Whether a step is in use between points, and no skipped wave lies there."""
        if not len(first):
            return np.zeros(0, dtype=bool)
        used = np.cumsum(np.append(0, np.broadcast_to(self.used.get(place, True), self.grid.shape)))
        skipped = np.cumsum(np.append(0, ~self.followed))
        return np.asarray((used[last + 1] > used[first]) & (skipped[last] == skipped[first]))

    def flips(self, place: int, op: str, known: Floats, finest: float) -> Floats:
        """Rows of low and high, around each change of state that is more than rounding."""
        sure = np.flatnonzero((self.errors[place] < _SURE_SIGN) | (op not in ("+", "-")))
        changes = np.flatnonzero(np.diff(state_of(op, self.trace[place])[sure]))
        first, last = sure[changes], sure[changes + 1]
        low, high = self.grid[first], self.grid[last]
        inside = np.searchsorted(known, high) > np.searchsorted(known, low, side="right")
        beside = np.searchsorted(known, high, side="right") > np.searchsorted(known, low)
        close = high - low <= np.maximum(finest, np.abs(high) * _SAME_PLACE)
        fresh = ~inside & ~(beside & close) & self._relevant(place, first, last)
        return np.array([low[fresh], high[fresh]])

    def turns(self, place: int, known: Floats) -> Floats:
        """Rows of low, high, and 1 for a peak or -1 for a trough, around each new turn."""
        log, error = self.trace[place].log, self.errors[place]
        size = np.where(np.isfinite(log), np.abs(log), 0)
        sure = np.flatnonzero(error < _SURE_SIZE + _NOISE * size)
        rise, error = np.diff(log[sure]), error[sure]
        moves = np.flatnonzero(np.abs(rise) > _NOISE + _ERRORS_IN_A_RISE * (error[1:] + error[:-1]))
        turned = np.flatnonzero(np.diff(rise[moves] > 0))
        before, after = moves[turned], moves[turned + 1]
        first, last = sure[before], sure[after + 1]
        low, high = self.grid[first], self.grid[last]
        fresh = np.searchsorted(known, high) == np.searchsorted(known, low, side="right")
        fresh &= self._relevant(place, first, last)
        return np.array([low[fresh], high[fresh], np.sign(rise[before])[fresh]])
