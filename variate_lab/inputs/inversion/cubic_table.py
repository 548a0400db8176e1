"""A quick way through a slow inverse: one cubic for each of many equal parts of [0, 1]."""

from collections.abc import Callable

import numpy as np

from sampling.arrays import Floats

_PARTS = 4096
_AIM = 2e-11  # the u-error that a cubic may add
_FLATTEST = 0.1  # the least slope within a part, as a share of its mean slope
_CHUNK = 12_000  # small enough for the processor's cache
_KNOTS = np.array([0.25, 0.75, 1])
_TESTS = np.array([0.1, 0.5, 0.9])
_FIT = np.linalg.inv(_KNOTS[:, None] ** [1, 2, 3])


class CubicTable:
    """Finding a u's part takes no search. Where no cubic is accurate, the slow way is taken."""

    def __init__(self, quantile: Callable[[Floats], Floats]) -> None:
        self._slowly = quantile
        shares = np.concatenate([[0], _KNOTS, _TESTS])
        u = (np.arange(1, _PARTS - 1)[:, None] + shares) / _PARTS
        x = quantile(u.ravel()).reshape(u.shape).T
        rise = x[1:] - x[0]
        powers = np.einsum("ij,jk->ik", _FIT, rise[:3])
        error = np.abs(np.einsum("ij,jk->ik", _TESTS[:, None] ** [1, 2, 3], powers) - rise[3:])
        accurate = error.max(axis=0) <= _AIM * _PARTS * rise[2]
        # Beside a pole x hardly moves, and there a tiny error in x is a large one in u.
        t = np.linspace(0, 1, 9)[:, None]
        slopes = powers[0] + t * (2 * powers[1] + 3 * t * powers[2])
        accurate &= slopes.min(axis=0) >= _FLATTEST * rise[2]
        self._powers = np.full((4, _PARTS), np.nan)
        self._powers[:, 1:-1] = np.where(accurate, np.vstack([x[0], powers]), np.nan)

    def quantile(self, u: Floats) -> Floats:
        x = np.empty_like(u)
        for start in range(0, len(u), _CHUNK):
            scaled = u[start : start + _CHUNK] * _PARTS
            part = scaled.astype(np.intp)
            t = scaled - part
            a, b, c, d = (coefficients.take(part, mode="clip") for coefficients in self._powers)
            x[start : start + _CHUNK] = a + t * (b + t * (c + t * d))
        rest = np.flatnonzero(np.isnan(x))
        x[rest] = self._slowly(u[rest])
        return x
