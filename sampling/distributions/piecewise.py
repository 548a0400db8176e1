"""A cdf in straight pieces, which can have jumps and flat stretches."""

from collections.abc import Iterable

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import MixedDistribution
from sampling.errors import InputError


class PiecewiseCdf(MixedDistribution):
    """The cdf that joins its corners (x, F) with straight lines.

    Two corners with the same x make a jump, and two with the same F a flat stretch.

    >>> PiecewiseCdf([(0, 0), (1, 0.5), (1, 0.75), (2, 0.75), (3, 1)]).jumps
    {1.0: 0.25}
    """

    def __init__(self, corners: Iterable[tuple[float, float]]) -> None:
        try:
            x, height = np.array(list(corners), dtype=float).T
        except (TypeError, ValueError):
            raise InputError("corners must be a list of pairs (x, F).") from None
        if np.ndim(x) != 1 or not (np.isfinite(x).all() and np.isfinite(height).all()):
            raise InputError("corners must be a list of pairs (x, F) of finite numbers.")
        if height[0] != 0 or height[-1] != 1:
            raise InputError(f"A cdf runs from 0 to 1, not from {height[0]:g} to {height[-1]:g}.")
        if np.any(np.diff(x) < 0):
            raise InputError("corners must be listed from left to right.")
        if np.any(np.diff(height) < 0):
            where = x[np.argmax(np.diff(height) < 0)]
            raise InputError(f"A cdf never decreases, but this one does from x = {where:g}.")
        self._x: Floats = x
        self._height: Floats = height

    def __repr__(self) -> str:
        return f"PiecewiseCdf({list(zip(self._x.tolist(), self._height.tolist(), strict=True))})"

    @property
    def support(self) -> tuple[float, float]:
        rising = np.flatnonzero(np.diff(self._height))
        return float(self._x[rising[0]]), float(self._x[rising[-1] + 1])

    @property
    def jumps(self) -> dict[float, float]:
        found: dict[float, float] = {}
        for i in np.flatnonzero((np.diff(self._x) == 0) & (np.diff(self._height) > 0)):
            x = float(self._x[i])
            found[x] = found.get(x, 0.0) + float(self._height[i + 1] - self._height[i])
        return found

    @property
    def mean(self) -> float:
        return float(np.diff(self._height) @ self._middles)

    @property
    def variance(self) -> float:
        spread = (self._middles - self.mean) ** 2 + np.diff(self._x) ** 2 / 12
        return float(np.diff(self._height) @ spread)

    @property
    def _middles(self) -> Floats:
        return (self._x[:-1] + self._x[1:]) / 2

    def _slope(self, x: Floats) -> Floats:
        slopes = np.append(np.diff(self._height) / np.diff(self._x), 0.0)
        return slopes[np.searchsorted(self._x, x, side="right") - 1]

    def _cdf(self, x: Floats) -> Floats:
        i = np.searchsorted(self._x, x, side="right") - 1  # at a jump, its upper corner
        return self._height[i] + self._slope(x) * (x - self._x[i])

    def _quantile(self, u: Floats) -> Floats:
        i = np.searchsorted(self._height, u)  # the first corner that is as high as u
        short = (self._height[i] - u) / (self._height[i] - self._height[i - 1])
        return self._x[i] - short * (self._x[i] - self._x[i - 1])
