"""The table that turns u into x: cells, jumps and ends, in order along the line."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from sampling.arrays import Floats
from sampling.numerics.cuts import piece_holding
from variate_lab.inputs.inversion.cells import DEGREE, NODES, Cells, share_below
from variate_lab.inputs.inversion.ends import End

NO_CELLS = Cells(np.zeros(0), np.zeros(0), np.zeros((0, len(NODES))), np.zeros((0, DEGREE)))
_PARTS = 4096  # of the table of cubics
_AIM = 2e-11  # the u-error that a cubic may add
_FLATTEST = 0.1  # the least slope within a part, as a share of its mean slope
_CHUNK = 12_000  # small enough for the processor's cache
_KNOTS = np.array([0.25, 0.75, 1])
_TESTS = np.array([0.1, 0.5, 0.9])
_FIT = np.linalg.inv(_KNOTS[:, None] ** [1, 2, 3])


class InverseTable:
    """Piece i runs from low[i] to high[i], and takes the u's from starts[i] to cuts[i]."""

    def __init__(
        self,
        cells: Cells,
        ends: Sequence[tuple[End, float]] = (),
        values: Floats = NO_CELLS.low,
        chances: Floats = NO_CELLS.low,
    ) -> None:
        """`ends` come with their masses, and the `values` of the jumps with their `chances`."""
        spans = np.array([end.span for end, _ in ends]).reshape(-1, 2)
        low = np.concatenate([cells.low, spans[:, 0], values])
        high = np.concatenate([cells.high, spans[:, 1], values])
        mass = np.concatenate([cells.mass, [mass for _, mass in ends], chances])
        order = np.lexsort((high, low))
        running = np.cumsum(mass[order], dtype=np.longdouble)
        self.total = float(running[-1])
        self.low, self.high, self.shares = low[order], high[order], mass[order] / self.total
        self.cuts = np.asarray(running / running[-1], dtype=float)
        self.starts = np.concatenate([[0], self.cuts[:-1]])
        self.cells, self._source = cells, order
        self.ends = [end for end, _ in ends]
        place = np.argsort(order)
        self.cell_places = place[: len(cells.low)]
        self._ends = {int(place[len(cells.low) + i]): end for i, (end, _) in enumerate(ends)}
        self._powers = np.zeros((DEGREE, len(low) if len(cells.low) or ends else 0))
        self._powers[:, self.cell_places] = cells.inverse.T * (cells.high - cells.low)
        self._scales = 1 / np.maximum(self.cuts - self.starts, 1e-300)
        # A u typed on a cut belongs below it, whichever way the sums were rounded.
        slack = np.minimum(1e-14 * self.cuts, 1e-6 * (1 - self.cuts))
        self._reached = np.maximum.accumulate(self.cuts + slack)

    @cached_property
    def _cubic_table(self) -> "_CubicTable":
        return _CubicTable(self._searched)

    def quantile(self, u: Floats) -> Floats:
        if not len(self.cells.low) and not self._ends:
            return self.low.take(piece_holding(u, self._reached))
        return self._cubic_table.quantile(u)

    def _searched(self, u: Floats) -> Floats:
        pieces = piece_holding(u, self._reached)
        t = np.minimum((u - self.starts[pieces]) * self._scales[pieces], 1)
        x = np.zeros_like(u)
        for coefficients in self._powers[::-1]:
            x = (x + coefficients[pieces]) * t
        x = np.minimum(self.low[pieces] + x, self.high[pieces])
        for place, end in self._ends.items():
            rows = np.flatnonzero(pieces == place)
            share = t[rows] if (end.reach > 0) != end.is_tail else 1 - t[rows]
            x[rows] = end.origin + end.reach * share ** (1 / end.power)
        return np.asarray(x)

    def cdf(self, x: Floats) -> Floats:
        pieces = np.searchsorted(self.low, x, side="right") - 1
        share = np.ones_like(x)
        inside = (pieces >= 0) & (x < self.high[pieces])
        for place, end in self._ends.items():
            rows = inside & (pieces == place)
            t = ((x[rows] - end.origin) / end.reach) ** end.power
            share[rows] = t if (end.reach > 0) != end.is_tail else 1 - t
            inside &= ~rows
        at = pieces[inside]
        across = (x[inside] - self.low[at]) / (self.high[at] - self.low[at])
        share[inside] = share_below(self.cells.running[self._source[at]], across)
        within = self.starts[pieces] + share * (self.cuts[pieces] - self.starts[pieces])
        return np.where(pieces < 0, 0.0, np.where(share == 1, self.cuts[pieces], within))


class _CubicTable:
    """A quick way through a slow inverse: one cubic for each of many equal parts of [0, 1].

    Finding a u's part takes no search. Where no cubic is accurate, the slow way is taken.
    """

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
