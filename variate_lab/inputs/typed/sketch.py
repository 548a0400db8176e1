"""A quick, rough look at a definition, for choices that are made before it is built.

It takes under a millisecond, so many values of the parameters can be tried. It can miss a narrow
peak, and so it never decides a draw. Callers silence NumPy's warnings.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from sampling.arrays import Bools, Floats
from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.definitions.lists import spelled_out
from variate_lab.inputs.formula.expression import expanded
from variate_lab.inputs.formula.tree import COMPARISONS, ONE, ZERO, Node, call, name, walk
from variate_lab.inputs.formula.values import compute

# The double exponential rule: its points crowd towards both ends, where poles and tails are.
_STEP = 1 / 24
_T = np.arange(-75, 76) * _STEP
_AWAY = np.exp(np.pi * np.sinh(_T))  # distances from the start of an endless stretch
_AWAY_WEIGHTS = _AWAY * np.pi * np.cosh(_T) * _STEP
_SHARES, _SHARE_WEIGHTS = _AWAY / (1 + _AWAY), _AWAY_WEIGHTS / (1 + _AWAY) ** 2
_WHOLE_NUMBERS = np.arange(-50.0, 1000.0)
_SLACK = 1e-9


class Sketch:
    """`x` has a row of points for each stretch between the `edges`, or one row of values."""

    def __init__(self, reading: Definition, values: Mapping[str, float]) -> None:
        self.reading = reading
        self.values = {letter: np.float64(value) for letter, value in values.items()}
        marks = {0.0, *(float(compute(end, self.values)) for end in _ends(reading))}
        self.edges = np.array([-math.inf, *sorted(filter(math.isfinite, marks)), math.inf])
        self.discrete = reading.kind == "pmf" or reading.is_listed
        if self.discrete:
            near = np.floor(self.edges[1:-1, None]) + np.arange(-1, 3)
            self.x = np.unique(np.r_[_WHOLE_NUMBERS, self.edges[1:-1], near.ravel()])[None]
            self.weights = np.ones_like(self.x)
            return
        low, high = self.edges[1:-2, None], self.edges[2:-1, None]
        width = high - low
        inner = np.clip(low + width * _SHARES, np.nextafter(low, high), np.nextafter(high, low))
        first, last = self.edges[1], self.edges[-2]
        before = np.minimum(first - _AWAY[::-1], np.nextafter(first, -math.inf))
        after = np.maximum(last + _AWAY, np.nextafter(last, math.inf))
        self.x = np.vstack([before, inner, after])
        self.weights = np.vstack([_AWAY_WEIGHTS[::-1], width * _SHARE_WEIGHTS, _AWAY_WEIGHTS])

    def of(self, node: Node) -> Floats:
        """A part of the definition, at every point."""
        return self._at(expanded(spelled_out(node)))

    def _at(self, tree: Node) -> Floats:
        found = compute(tree, {**self.values, self.reading.variable: self.x})
        return np.broadcast_to(found, self.x.shape)

    def pieces(self) -> Iterator[tuple[Node, Bools, Bools]]:
        """Each value, where its condition holds, and where it is taken. The last is "otherwise"."""
        free = self.of(self.reading.within or ONE) == 1
        for value, where in [*self.reading.pieces, (self.reading.otherwise or ZERO, ONE)]:
            holds = self.of(where) == 1
            yield value, holds, holds & free
            free = free & ~holds

    @cached_property
    def heights(self) -> Floats:
        return self._at(self.reading.formula.expanded)

    def misses(self, smooth: bool) -> Floats:
        """What would be 0 if the total were 1, and if a `smooth` cdf had no jumps."""
        if self.reading.kind != "cdf":
            return np.array([np.nansum(self.heights * self.weights) - 1])
        rows = [row[~np.isnan(row)] for row in self.heights if not np.isnan(row).all()]
        if not rows:
            return np.array([math.nan])
        starts, stops = np.array([*(row[0] for row in rows), 1]), [0, *(row[-1] for row in rows)]
        return np.asarray(starts - stops)[0 if smooth and not self.discrete else -1 :]

    def is_sound(self) -> bool:
        """Whether it looks like a distribution, and the parameters are in their typed ranges."""
        known = [each for each in self.reading.demands if set(each.names) <= self.values.keys()]
        if not all(compute(expanded(each), self.values) == 1 for each in known):
            return False
        heights, cdf = self.heights, self.reading.kind == "cdf"
        if not (self.reading.has_support or cdf):
            heights = np.where(self.discrete & (self.x < 1), 0, heights)
        elif not cdf and (np.isnan(heights) & (np.abs(self.x) < 20)).sum() > 3:
            return False
        if cdf:
            rise = heights[~np.isnan(heights)]
            shortfall = 1e-3 if self.discrete else 1e-7  # a list's last point is not far out
            ends_well = len(rise) and rise[0] > -_SLACK and abs(rise[-1] - 1) < shortfall
            return bool(ends_well and np.diff(rise).min(initial=0) > -_SLACK)
        masses = np.nan_to_num(heights * self.weights, posinf=math.inf)
        total = masses.sum()
        fades = masses[:, [0, -1]].max() < 1e-4 * total
        return bool(0 < total < math.inf and masses.min() > -1e-13 * total and fades)


def _ends(reading: Definition) -> set[Node]:
    """What the variable is compared with: the a of x < a, and both ends of |x| < a."""
    x, ends = name(reading.variable), set()
    for node in walk(reading.formula.expanded):
        for one, other in (node.args, node.args[::-1]) if node.op in COMPARISONS else ():
            if x.text not in other.names and one in (x, call("abs", x)):
                ends |= {other} if one == x else {other, call("neg", other)}
    return ends
