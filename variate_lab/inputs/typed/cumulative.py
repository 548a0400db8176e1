"""A distribution from a typed cdf, which may have slopes, jumps or both."""

from functools import cached_property

import numpy as np

from sampling.arrays import Bools, Floats
from sampling.distributions.base import (
    ContinuousDistribution,
    DiscreteDistribution,
    MixedDistribution,
)
from sampling.errors import InputError
from variate_lab.inputs.inversion.cells import NODES, Measured, resolve
from variate_lab.inputs.inversion.ends import horizon, tails
from variate_lab.inputs.inversion.graph import Curve
from variate_lab.inputs.inversion.grids import hull, ulp
from variate_lab.inputs.inversion.inverse import NO_CELLS, InverseTable
from variate_lab.inputs.inversion.landmarks import Landmarks, find_landmarks
from variate_lab.inputs.inversion.moments import far_points, moments, quadrature
from variate_lab.inputs.inversion.slopes import derivative
from variate_lab.inputs.typed.algebra import Inverse, worked_inverses
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.cdf_check import ROUNDING, CdfGaps, checked_gaps
from variate_lab.inputs.typed.checks import U_ERROR, check


class _FromCdf(Typed):
    def __init__(
        self, problem: Problem, found: Landmarks, gaps: CdfGaps, table: InverseTable, slope: Curve
    ) -> None:
        super().__init__(problem)
        self._curve, self._density, self._table = problem.curve, slope, table
        self.breaks = found.breaks
        problem.work.spend(8 * slope.cost * len(table.cells.low))  # for the moments, later
        jumps = table.low == table.high
        self._jumps = dict(
            zip(table.low[jumps].tolist(), table.shares[jumps].tolist(), strict=True)
        )
        sloping = slope.log((gaps.low + gaps.high) / 2, problem.work) > -np.inf
        sloping &= bool(len(table.cells.low))
        least = min(table.low[0], gaps.low[sloping].min(initial=np.inf))
        most = max(table.high[-1], gaps.high[sloping].max(initial=-np.inf))
        least, most = hull(np.union1d(found.breaks, found.points), least, most)
        if problem.curve.repeats and jumps[-1] and table.shares[-1] < 1e-10:
            most = np.inf  # the steps have only become too small to see
        self._support = least, most
        self._ends = [
            end
            for end in tails(slope, horizon(slope, found, problem.work), problem.work)
            if np.isinf(self._support[end.reach > 0]) and end.converges()
        ]
        peaks = find_landmarks(slope, problem.work).points if sloping.any() else found.points
        self._keep_landmarks(np.union1d(found.points, peaks))

    @cached_property
    def algebra(self) -> tuple[Inverse, ...]:
        with np.errstate(all="ignore"):
            return worked_inverses(self)

    def _cdf(self, x: Floats) -> Floats:
        height = self._curve.at(x).value
        unsure = np.isnan(height) | np.isin(x, self.breaks) | np.isin(x, self._support)
        height[unsure] = self._table.cdf(x[unsure])
        return np.asarray(height.clip(0, 1))

    def _log_slope(self, x: Floats) -> Floats:
        """At a break, the slope on the right; at the top of the support, on the left."""
        inward = np.where(x == self._support[1], -8, 8) * ulp(x)
        rows = np.isin(x, self.landmarks)
        logs = self._density.log(x)
        if rows.any():
            decided = self._density.trace((x + inward)[rows])
            edge = self._density.trace(x[rows], decided=decided)[self._density.root].log
            logs[rows] = np.where(np.isnan(edge), self._density.log((x + inward)[rows]), edge)
        return logs

    def _moments(self) -> tuple[float, float]:
        cells = self._table.cells
        x, logs = quadrature(self._density.log, cells.low, cells.high)
        # Beside a pole only the cdf knows a cell's mass, and in a far tail only the density.
        measured = np.exp(logs).sum(axis=1)
        off = ~(np.abs(measured - cells.mass) < 1e-13)
        logs[off] = np.log(cells.mass[off, None] / logs.shape[1])
        usable = off & (measured > 0) & (measured < np.inf)
        logs[usable] = quadrature(self._density.log, cells.low[usable], cells.high[usable])[1]
        logs[usable] += np.log(cells.mass / measured)[usable, None]
        # Far out, F is too close to 1 to tell its cells apart.
        edges = self._far_edges
        inner = (cells.low >= edges[0]) & (cells.high <= edges[1])
        far, far_logs = far_points(self._density.log, edges, self._ends)
        points = np.concatenate([list(self._jumps), x[inner].ravel(), far])
        weights = [np.log(list(self._jumps.values())), logs[inner].ravel(), far_logs]
        return moments(points, np.concatenate(weights), self._ends, 0.0)

    @property
    def _far_edges(self) -> tuple[float, float]:
        """From where each heavy tail is integrated by its density."""
        table = self._table
        edges = [float(table.low[0]), float(table.high[-1])]
        for end in self._ends:
            if end.power > -1000:
                side = end.reach > 0
                start = table.high if side else table.low
                far = (table.cuts > 1 - 1e-9) if side else (table.starts < 1e-9)
                fits = start[(far | (start / end.edge >= 1)) & (start / end.edge > 0)]
                edges[side] = float(fits[0 if side else -1]) if len(fits) else edges[side]
        return edges[0], edges[1]


class SmoothCdf(_FromCdf, ContinuousDistribution):
    def _logpdf(self, x: Floats) -> Floats:
        return self._log_slope(x)


class JumpingCdf(_FromCdf, MixedDistribution):
    @property
    def jumps(self) -> dict[float, float]:
        return dict(self._jumps)

    def _slope(self, x: Floats) -> Floats:
        return np.exp(self._log_slope(x))


class StaircaseCdf(_FromCdf, DiscreteDistribution):
    def _cdf(self, x: Floats) -> Floats:
        return self._table.cdf(x)

    def _logpmf(self, x: Floats) -> Floats:
        values = self._table.low
        i = np.searchsorted(values, x).clip(0, len(values) - 1)
        return np.where(values[i] == x, np.log(self._table.shares[i]), -np.inf)

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        values = self._table.low
        return values[(values >= low) & (values <= high)][:most]


def cumulative(problem: Problem) -> Typed:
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
