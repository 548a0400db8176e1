"""A distribution from a typed cdf, which may have slopes, jumps or both."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from sampling.arrays import Bools, Floats
from sampling.distributions.base import (
    ContinuousDistribution,
    DiscreteDistribution,
    MixedDistribution,
)
from sampling.errors import InputError
from variate_lab.inputs.definitions.lists import spelled_out
from variate_lab.inputs.formula.tree import STAIRS, walk
from variate_lab.inputs.inversion.cells import GAUSS_NODES, GAUSS_WEIGHTS, NODES, Measured, resolve
from variate_lab.inputs.inversion.ends import horizon, tails
from variate_lab.inputs.inversion.graph import Curve
from variate_lab.inputs.inversion.grids import hull, ulp
from variate_lab.inputs.inversion.inverse import NO_CELLS, InverseTable
from variate_lab.inputs.inversion.landmarks import Landmarks, TooManyTurnsError, find_landmarks
from variate_lab.inputs.inversion.moments import far_points, moments, quadrature
from variate_lab.inputs.inversion.slopes import derivative
from variate_lab.inputs.typed.algebra import Inverse, worked_inverses
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.cdf_check import ROUNDING, CdfGaps, checked_gaps
from variate_lab.inputs.typed.checks import U_ERROR, check

_SUMMED = 4096  # values whose moments are summed; beyond them F is nearly straight in each step
_FAINT = 1e-7  # a smaller difference of two heights has lost half its digits


class FromCdf(Typed):
    def __init__(
        self, problem: Problem, found: Landmarks, gaps: CdfGaps, table: InverseTable, slope: Curve
    ) -> None:
        super().__init__(problem)
        self._curve, self._density, self.table = problem.curve, slope, table
        self.breaks = found.breaks
        problem.work.spend(8 * slope.cost * len(table.cells.low))  # for the moments, later
        jumps = table.low == table.high
        self._jumps = table.low[jumps], table.shares[jumps]
        sloping = slope.log((gaps.low + gaps.high) / 2, problem.work) > -np.inf
        sloping &= bool(len(table.cells.low))
        least = min(table.low[0], gaps.low[sloping].min(initial=np.inf))
        most = max(table.high[-1], gaps.high[sloping].max(initial=-np.inf))
        least, most = hull(np.union1d(found.breaks, found.points), least, most)
        if problem.curve.repeats and jumps[-1] and table.shares[-1] < 1e-10:
            most = np.inf  # the steps have only become too small to see
        self.support = least, most
        self._ends = [
            end
            for end in tails(slope, horizon(slope, found, problem.work), problem.work)
            if np.isinf(self.support[end.reach > 0]) and end.converges()
        ]
        peaks = find_landmarks(slope, problem.work).points if sloping.any() else found.points
        self._keep_landmarks(np.union1d(found.points, peaks))

    @cached_property
    def algebra(self) -> tuple[Inverse, ...]:
        with np.errstate(all="ignore"):
            return worked_inverses(self)

    def _cdf(self, x: Floats) -> Floats:
        height = self._curve.at(x).value
        unsure = np.isnan(height) | np.isin(x, self.breaks) | np.isin(x, self.support)
        height[unsure] = self.table.cdf(x[unsure])
        return np.asarray(height.clip(0, 1))

    def _log_slope(self, x: Floats) -> Floats:
        """At a break, the slope on the right; at the top of the support, on the left."""
        inward = np.where(x == self.support[1], -8, 8) * ulp(x)
        rows = np.isin(x, self.landmarks)
        logs = self._density.log(x)
        if rows.any():
            decided = self._density.trace((x + inward)[rows])
            edge = self._density.trace(x[rows], decided=decided)[self._density.root].log
            logs[rows] = np.where(np.isnan(edge), self._density.log((x + inward)[rows]), edge)
        return logs

    def _moments(self) -> tuple[float, float]:
        cells = self.table.cells
        x, logs = quadrature(self._density.log, cells.low, cells.high)
        # Beside a pole only the cdf knows a cell's mass, and in a far tail only the density.
        measured = np.exp(logs).sum(axis=1)
        off = ~(np.abs(measured - cells.mass) < 1e-13)
        usable = off & (measured > 0) & (measured < np.inf)
        logs[usable] += np.log(cells.mass / measured)[usable, None]
        logs[off & ~usable] = np.log(cells.mass[off & ~usable, None] / logs.shape[1])
        # Far out, F is too close to 1 to tell its cells apart.
        edges = self._far_edges
        inner = (cells.low >= edges[0]) & (cells.high <= edges[1])
        far = far_points(self._density.log, edges, self._ends)
        jumps = self._jumps[0], np.log(self._jumps[1])
        return moments([jumps, (x[inner], logs[inner]), far], self._ends, 0.0)

    @property
    def _far_edges(self) -> list[float]:
        """From where each heavy tail is integrated by its density."""
        table = self.table
        edges = [float(table.low[0]), float(table.high[-1])]
        for end in self._ends:
            if end.power > -1000:
                side = end.reach > 0
                start = table.high if side else table.low
                far = (table.cuts > 1 - 1e-9) if side else (table.starts < 1e-9)
                fits = start[(far | (start / end.edge >= 1)) & (start / end.edge > 0)]
                edges[side] = float(fits[0 if side else -1]) if len(fits) else edges[side]
        return edges


class SmoothCdf(FromCdf, ContinuousDistribution):
    def _logpdf(self, x: Floats) -> Floats:
        return self._log_slope(x)


class JumpingCdf(FromCdf, MixedDistribution):
    @property
    def jumps(self) -> dict[float, float]:
        return dict(zip(*(column.tolist() for column in self._jumps), strict=True))

    def _slope(self, x: Floats) -> Floats:
        return np.exp(self._log_slope(x))


class StaircaseCdf(FromCdf, DiscreteDistribution):
    def _cdf(self, x: Floats) -> Floats:
        return self.table.cdf(x)

    def _logpmf(self, x: Floats) -> Floats:
        values = self.table.low
        i = np.searchsorted(values, x).clip(0, len(values) - 1)
        return np.where(values[i] == x, np.log(self.table.shares[i]), -np.inf)

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        values = self.table.low
        return values[(values >= low) & (values <= high)][:most]


def _cumulative(problem: Problem) -> Typed:
    """Check that a formula is a cdf, and make the kind of distribution that it describes."""
    curve, work, graph = problem.curve, problem.work, problem.curve.graph
    slope = Curve(graph, derivative(graph, curve.root))

    def changes(grid: Floats) -> Bools:
        height = curve.at(grid, work).value
        change = np.abs(np.diff(height))
        one_sided = np.isnan(height[:-1]) != np.isnan(height[1:])
        return np.asarray((change > 1e-14) | one_sided)

    reaching_one = graph.add("+", curve.root, graph.number(-1))
    watched = Curve(graph, curve.root, [] if problem.reading.has_support else [reaching_one])
    found = find_landmarks(watched, work, matters=changes)
    gaps = checked_gaps(problem, found)
    steps = gaps.start - np.append(0, gaps.stop[:-1])
    jumps = (steps > ROUNDING) & (np.abs(gaps.low) < 1e99)
    if jumps[0] and problem.reading.has_support and not problem.reading.is_listed:
        problem.notes.append(
            f"The cdf starts at {steps[0]:.6g}, which was read as a jump at "
            f"{problem.reading.variable} = {gaps.low[0] + 0:.6g}."
        )
    followed = found.followed.take(np.searchsorted(found.grid, gaps.low), mode="clip")
    unfinished = np.maximum.accumulate(gaps.start) < 1
    rising = gaps[(gaps.stop > gaps.start) & followed & unfinished]

    def heights(low: Floats, x: Floats) -> Floats:
        """F at points in the same gap as each low, and its limits at the gap's ends."""
        i = np.searchsorted(rising.low, low, side="right")[:, None] - 1
        inner = np.where(x >= rising.high[i], rising.stop[i], curve.at(x, work).value)
        inner = np.where((x <= rising.low[i]) | np.isnan(inner), rising.start[i], inner)
        return inner.clip(rising.start[i], rising.stop[i])

    def measure(low: Floats, high: Floats) -> Measured:
        x = low[:, None] + (high - low)[:, None] * NODES
        x[:, -1] = high
        height = heights(low, x)
        if (fall := np.diff(height).min(axis=1)).min() < -U_ERROR / 10:
            where = low[np.argmin(fall)]
            raise InputError(f"A cdf never decreases, but this one decreases near {where:.6g}.")
        shares = (x - low[:, None]) / (high - low)[:, None]
        return Measured(shares, height - height[:, :1], np.zeros(len(low)))

    cells = NO_CELLS
    if (rising.stop - rising.start).sum() > 100 * ROUNDING:
        cells = resolve(measure, rising.low, rising.high, work, noise=2.0**-52)
    if not abs(cells.mass.sum() + steps[jumps].sum() - 1) < 3 * U_ERROR:
        raise InputError("This cdf has too many small steps. Type its probabilities instead.")
    table = InverseTable(cells, (), gaps.low[jumps], steps[jumps])
    check(table, lambda a, x: np.diff(heights(a, np.stack([a, x], axis=1)))[:, 0])
    if not jumps.any():
        return SmoothCdf(problem, found, gaps, table, slope)
    return (JumpingCdf if len(cells.low) else StaircaseCdf)(problem, found, gaps, table, slope)


def any_cdf(problem: Problem) -> Typed:
    """The distribution with this cdf, even if, like k/(k + 1), it has too many steps to follow."""
    try:
        return _cumulative(problem)
    except TooManyTurnsError:
        reading = problem.reading
        if not (reading.is_listed and len(reading.pieces) == 1 and reading.within is None):
            raise
        value, where = reading.pieces[0]
        unlisted = replace(reading, pieces=((value, spelled_out(where)),), otherwise=None)
        if unlisted.is_listed or any(n.op in STAIRS for n in walk(unlisted.formula.expanded)):
            raise
    return RoundedUp(problem, _cumulative(Problem(unlisted, problem.values, problem.work, [])))


class RoundedUp(Typed, DiscreteDistribution):
    """If Y has the same formula as its cdf on all real numbers, ⌈Y⌉ has it on the whole ones."""

    def __init__(self, problem: Problem, smooth: Typed) -> None:
        super().__init__(problem)
        low, high = smooth.support
        if not (isinstance(smooth, SmoothCdf | JumpingCdf) and math.isfinite(low)):
            raise InputError("This cdf has too many steps. Type its probabilities instead.")
        self._smooth, self._first = smooth, float(math.ceil(low))
        self.support = self._first + (smooth.cdf(self._first) == 0), float(np.ceil(high))
        self._keep_landmarks(np.zeros(0))

    def _cdf(self, x: Floats) -> Floats:
        return self._smooth.cdf(np.floor(x))

    def _quantile(self, u: Floats) -> Floats:
        k: Floats = np.ceil(self._smooth.quantile(u))
        reached = u - np.minimum(1e-14 * u, 1e-6 * (1 - u))  # a u on a cut belongs below it
        k -= self._cdf(k - 1) >= reached
        k += self._cdf(k) < reached
        return k.clip(*self.support)

    def _logpmf(self, x: Floats) -> Floats:
        rise = self._cdf(x) - self._cdf(x - 1)
        far = (rise < _FAINT) & (x > self._first)
        rise[far] = self._smooth.pdf(x[far, None] - GAUSS_NODES) @ GAUSS_WEIGHTS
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
