"""A cdf on more whole numbers than can be followed step by step, such as k/(k + 1)."""

import math
from dataclasses import replace

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution
from sampling.errors import InputError
from variate_lab.inputs.definitions.lists import spelled_out
from variate_lab.inputs.formula.tree import STAIRS, walk
from variate_lab.inputs.inversion.cells import GAUSS_NODES, GAUSS_WEIGHTS
from variate_lab.inputs.inversion.landmarks import TooManyTurnsError
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.cumulative import cumulative

_SUMMED = 4096  # values whose moments are summed; beyond them F is nearly straight in each step
_FAINT = 1e-7  # a smaller difference of two heights has lost half its digits


def any_cdf(problem: Problem) -> Typed:
    """The distribution with this cdf, however many steps it has."""
    try:
        return cumulative(problem)
    except TooManyTurnsError:
        reading = problem.reading
        if not (reading.is_listed and len(reading.pieces) == 1 and reading.within is None):
            raise
        value, where = reading.pieces[0]
        unlisted = replace(reading, pieces=((value, spelled_out(where)),), otherwise=None)
        if unlisted.is_listed or any(n.op in STAIRS for n in walk(unlisted.formula.expanded)):
            raise
    return RoundedUp(problem, cumulative(Problem(unlisted, problem.values, problem.work, [])))


class RoundedUp(Typed, DiscreteDistribution):
    """If Y has the same formula as its cdf on all real numbers, ⌈Y⌉ has it on the whole ones."""

    def __init__(self, problem: Problem, smooth: Typed) -> None:
        super().__init__(problem)
        self._smooth, self._density = smooth, getattr(smooth, "pdf", None)
        low, high = smooth.support
        if self._density is None or not math.isfinite(low):
            raise InputError("This cdf has too many steps. Type its probabilities instead.")
        self._first = float(math.ceil(low))
        self._support = self._first + (smooth.cdf(self._first) == 0), float(np.ceil(high))
        self._keep_landmarks(np.zeros(0))

    def _cdf(self, x: Floats) -> Floats:
        return self._smooth.cdf(np.floor(x))

    def _quantile(self, u: Floats) -> Floats:
        k: Floats = np.ceil(self._smooth.quantile(u))
        reached = u - np.minimum(1e-14 * u, 1e-6 * (1 - u))  # a u on a cut belongs below it
        k -= self._cdf(k - 1) >= reached
        k += self._cdf(k) < reached
        return k.clip(*self._support)

    def _logpmf(self, x: Floats) -> Floats:
        assert self._density is not None
        rise = self._cdf(x) - self._cdf(x - 1)
        far = (rise < _FAINT) & (x > self._first)
        rise[far] = self._density(x[far, None] - GAUSS_NODES) @ GAUSS_WEIGHTS
        return np.where(x == np.floor(x), np.log(rise), -np.inf)

    def _moments(self) -> tuple[float, float]:
        """Y's moments about the first value, with sums of P(Y > t) in place of its integrals."""
        mean, variance = self._smooth.mean - self._first, self._smooth.variance
        if not math.isfinite(mean):
            return mean, variance
        j = np.arange(_SUMMED + 1.0)
        t = j[:-1, None] + GAUSS_NODES
        at_whole = 1 - self._smooth.cdf(self._first + j)
        between = (1 - self._smooth.cdf(self._first + t)) * GAUSS_WEIGHTS
        beyond, last = mean - between.sum(), at_whole[-1]
        # The Euler–Maclaurin formula turns the integrals beyond the last value into sums.
        slope = at_whole[-1] - at_whole[-2]
        first = at_whole[:-1].sum() + beyond + last / 2 - slope / 12
        second = variance + mean**2 - 2 * (t * between).sum() + beyond
        second += (2 * j[:-1] + 1) @ at_whole[:-1] + (2 * _SUMMED + 1) * (last / 2 - slope / 12)
        return self._first + float(first), float(second - last / 6 - first**2)
