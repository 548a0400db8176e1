"""The proposal that a typed integral opens with: a shape, its centre m and its spread s."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from lessons.authoring import Floats, round_step
from lessons.better_estimates.integrand import Integral
from variate_lab.inputs.formula import read

BELL = "1/(1 + ((x - m)/s)^2)"
SHAPES = [BELL, *(f"1/(1 + abs(x - m)/s)^{power}" for power in (2, 1.5, 1.25, 1.1))]
"""Their tails fall ever more slowly. A tail much lighter than h's gives an infinite variance."""

_SPREADS = [float(f"{digits}e{power}") for power in range(-6, 9) for digits in (1, 1.25, 2, 3, 5)]
_DISTANCES = np.geomspace(1e-8, 1e60, 700)
_HELPS = 0.8  # of plain sampling's variance: a proposal that leaves no more is kept
_UNEVEN = 10  # more unevenness than this may stand for an infinite variance
_PERFECT = 1e-4  # a proposal with less unevenness is h itself, which leaves nothing to estimate


@dataclass(frozen=True)
class Proposal:
    shape: str
    m: float
    s: float


@lru_cache(maxsize=32)
def first_proposal(integral: Integral) -> Proposal:
    """A bell on h's area. If that doesn't help on an endless range, the best of the `SHAPES`."""
    bell = _bell(integral)
    if math.isfinite(integral.width):
        return bell
    ends = [end for end in (integral.a, integral.b) if math.isfinite(end)]
    centre = ends[0] if ends else bell.m
    x = np.unique([*(centre - _DISTANCES), *(centre + _DISTANCES), *integral.sketch()[0]])
    x = x[(integral.a < x) & (x < integral.b)]
    widths, heights = np.gradient(x), np.nan_to_num(np.abs(integral.h(x)), posinf=0)
    formulas = {shape: read(shape, "xms") for shape in SHAPES}

    def unevenness(g: Floats) -> float:
        """The variance of |h|/g over its squared mean, summed over the places x."""
        with np.errstate(all="ignore"):
            shares = widths * heights / (widths @ heights)
            return float((widths @ g) * np.sum(shares**2 / (widths * g))) - 1

    def of(each: Proposal) -> float:
        return unevenness(formulas[each.shape].evaluate({"x": x, "m": each.m, "s": each.s}))

    plain = unevenness(1 / integral.stretch.evaluate({"x": x}))
    if plain < _UNEVEN and of(bell) < _HELPS * plain:
        return bell
    spreads = [s for s in _SPREADS if bell.s / 1e7 < s < 10 * bell.s]
    tried = (Proposal(*each) for each in product(SHAPES, sorted({bell.m, centre}), spreads))
    scores = {each: score for each in (bell, *tried) if _PERFECT < (score := of(each)) < _UNEVEN}
    return min(scores, key=scores.__getitem__, default=bell)


def _bell(integral: Integral) -> Proposal:
    left, right = integral.window
    first, middle, last = integral.shape.quantile([0.25, 0.5, 0.75])
    spread = last - first
    if math.isinf(integral.width):  # no end cuts the bell's tail, so a narrow one on h's peak
        x, heights = integral.sketch()
        middle, spread = x[np.abs(heights).argmax()], 0.7 * spread
    step = round_step((right - left) / 100)
    digit = min(step, round_step((last - first) / 4 or step))
    return Proposal(BELL, *(float(f"{round(v / digit) * digit:.12g}") for v in (middle, spread)))
