"""Cutting [0, 1] into pieces, and finding the piece that holds u."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats, Ints

_MOST_BITS = 4096  # of a common denominator
_MOST_MEANT = 20_000  # distinct probabilities; nobody types a longer table


def meant(p: float) -> Fraction:
    """The number that someone meant by a float: 1/3 for 0.333…, and 7/100 for 0.07."""
    simple = Fraction(p).limit_denominator(1_000_000)
    return simple if float(simple) == p else Fraction(repr(float(p)))


def whole_weights(probabilities: Floats) -> list[int]:
    """Whole numbers in the same proportions as the probabilities were meant to have."""
    distinct, place = np.unique(probabilities, return_inverse=True)
    exact = [meant(p) for p in distinct.tolist()] if len(distinct) <= _MOST_MEANT else []
    common = 1
    for fraction in exact:
        common = math.lcm(common, fraction.denominator)
        if common.bit_length() > _MOST_BITS:
            exact = []
            break
    if not exact:
        return _binary_weights(probabilities)
    weights = [p.numerator * (common // p.denominator) for p in exact]
    return [weights[i] for i in place.tolist()]


def _binary_weights(probabilities: Floats) -> list[int]:
    """Whole numbers in exactly the proportions of the floats."""
    fraction, power = np.frexp(probabilities)
    digits, shifts = np.ldexp(fraction, 53).astype(np.int64), power - power.min()
    return [d << shift for d, shift in zip(digits.tolist(), shifts.tolist(), strict=True)]


def exact_cuts(weights: Sequence[int] | NDArray[Any]) -> Floats:
    """The running shares of whole weights, each rounded once.

    A running sum of floats drifts: it can stop short of 1, or put 0.07 above the seventh of a
    hundred cuts. These cuts end at exactly 1 and equal the same numbers typed as u.
    """
    running = np.cumsum(weights if isinstance(weights, np.ndarray) else np.array(weights, object))
    return np.asarray(running / running[-1], float)


def piece_holding(u: Floats, cuts: Floats) -> Ints:
    """For each u in [0, 1), the first i with u ≤ cuts[i]. A u on a cut goes to the piece below."""
    cells = 2 ** min(18, max(10, (16 * len(cuts)).bit_length()))
    if len(u) < 2 * cells:
        return np.searchsorted(cuts, u)
    # A guide table: most of these equal cells lie within one piece, and need no search.
    first = np.searchsorted(cuts, np.arange(cells + 1) / cells)
    guide = np.where(first[:-1] == first[1:], first[:-1], -1)
    piece: Ints = guide.take((u * cells).astype(np.intp))
    unsure = np.flatnonzero(piece < 0)
    piece[unsure] = np.searchsorted(cuts, u[unsure])
    return piece
