"""A distribution from a typed formula for probabilities."""

import math
from functools import partial

import numpy as np
from scipy.special import logsumexp

from sampling.arrays import Bools, Floats
from sampling.distributions.base import DiscreteDistribution
from sampling.errors import InputError
from variate_lab.inputs.inversion.cells import NEGLIGIBLE
from variate_lab.inputs.inversion.ends import envelope, horizon, tails
from variate_lab.inputs.inversion.graph import Curve, Work, X
from variate_lab.inputs.inversion.grids import distance, subdivided
from variate_lab.inputs.inversion.landmarks import Landmarks, find_landmarks
from variate_lab.inputs.inversion.moments import far_points, moments, quadrature
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.checks import refuse_a_wild_scale, refuse_divergence, tabulated
from variate_lab.inputs.typed.scaling import rescaled

_MOST_LISTED = 300_000
_FEW = 30_000
_NEAR = 1000  # values on each side of a landmark, listed even when the rest are summed smoothly


class TypedMasses(Typed, DiscreteDistribution):
    """Probabilities on whole numbers, and on any other values that the formula names."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        work = problem.work
        self._curve = curve = _on_its_values(problem)
        self._named = _named_values(curve)
        found = find_landmarks(curve, work, whole=True)
        edges = horizon(curve, found, work)
        grid = found.grid[(found.grid >= edges[0]) & (found.grid <= edges[1])]
        _refuse_bad_values(problem, curve, np.union1d(grid, self._named))
        outer = envelope(curve, np.array(edges), work)  # between whole numbers, it may be anything
        beyond = tails(curve, (edges[0] - 0.5, edges[1] + 0.5), work)
        self._ends = [end for end in beyond if outer[int(end.reach > 0)] > -np.inf]
        refuse_divergence(problem, self._ends)

        live = _holding_mass(problem, curve, grid)
        if (rim := live & ~(np.roll(live, 1) & np.roll(live, -1))).any():
            finer = subdivided(grid[:-1][rim], grid[1:][rim], np.full(rim.sum(), 16))[0]
            grid = np.union1d(grid, np.round(finer))
            live = _holding_mass(problem, curve, grid)
        values, low, high = _listed_and_smooth(found, grid, live, curve)
        values = np.union1d(values, self._named)
        chances = _refuse_bad_values(problem, curve, values)
        values, chances = values[chances > -np.inf], chances[chances > -np.inf]
        if not len(values):
            raise InputError(
                "The formula is 0 at every whole number of its support. If it takes every value in "
                "a range, switch to “Density”."
            )
        smooth_least = curve.log(np.array([low, high]), work).min(axis=0) + np.log(high - low)
        shift = float(logsumexp(np.concatenate([chances, smooth_least])))
        refuse_a_wild_scale(shift)
        smooth, listed = partial(self._smoothed, work=work), (values, chances)
        self.table = tabulated(curve, work, smooth, shift, (low, high), self._ends, listed)
        self._values, self._log_total = values, shift + math.log(self.table.total)
        possible = np.union1d(values, grid[curve.log(grid, work) > -np.inf])
        first = -math.inf if _goes_on(found, possible[0], -1, curve) else float(possible[0])
        last = math.inf if _goes_on(found, possible[-1], 1, curve) else float(possible[-1])
        self.support = first, last
        self._keep_landmarks(found.points)
        self.total = rescaled(problem, self._log_total)

    def _smoothed(self, x: Floats, work: Work | None = None) -> Floats:
        """ln of p - p″/24, whose integral from k - ½ to k + ½ is p(k) (Euler–Maclaurin)."""
        logs = self._curve.log(np.array([x - 1, x, x + 1]), work)
        bend = np.expm1(logs[0] - logs[1]) + np.expm1(logs[2] - logs[1])
        return np.asarray(logs[1] + np.log1p(-np.nan_to_num(bend).clip(-1, 1) / 24))

    def _logpmf(self, x: Floats) -> Floats:
        is_value = (x == np.floor(x)) | np.isin(x, self._named)
        return np.where(is_value, self._curve.log(x) - self._log_total, -np.inf)

    @property
    def _all_listed(self) -> bool:
        return len(self.table.low) == len(self._values)

    def _cdf(self, x: Floats) -> Floats:
        return self.table.cdf(x if self._all_listed else np.floor(x) + 0.5)

    def _quantile(self, u: Floats) -> Floats:
        x = self.table.quantile(u)
        return x if self._all_listed else np.ceil(x - 0.5) + 0.0

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        if self._all_listed:
            return self._values[(self._values >= low) & (self._values <= high)][:most]
        values = np.ceil(max(low, self.table.low[0], -(2.0**53))) + np.arange(float(most))
        return np.unique(values[(values <= high) & (self.logpmf(values) > -np.inf)])

    def _moments(self) -> tuple[float, float]:
        def log_density(x: Floats) -> Floats:
            return self._smoothed(x) - self._log_total

        table = self.table
        x, logs = quadrature(log_density, table.cells.low, table.cells.high)
        reached = table.low[np.isfinite(table.low)][0], table.high[np.isfinite(table.high)][-1]
        far = far_points(log_density, (reached[0] - 0.5, reached[1] + 0.5), self._ends)
        listed = self._values, self._curve.log(self._values) - self._log_total
        # Within k ± ½ the density leans to one side and spreads out; the value k does neither.
        lean = (self._curve.log(x + 1) - self._curve.log(x - 1)) / 24
        x, spread = x - np.nan_to_num(lean).clip(-1, 1), np.exp(logs).sum() / 12
        mean, variance = moments([listed, (x, logs), far], self._ends, self._log_total)
        return mean, float(variance - spread)


def _on_its_values(problem: Problem) -> Curve:
    """Without a support, the values are 0, 1, 2, …, or 1, 2, 3, … if that is plainly meant."""
    curve, graph = problem.curve, problem.curve.graph
    bounded = "cases" in curve.ops.values() and curve.at(np.array([-1e15])).log[0] == -np.inf
    if problem.reading.has_support or bounded:
        return curve
    values = curve.at(np.arange(2000.0), problem.work).value
    from_one = not np.isfinite(values[0]) or (values[0] > 1e-6 and abs(values[1:].sum() - 1) < 1e-9)
    listed = f"{problem.reading.variable} = {'1, 2, 3' if from_one else '0, 1, 2'}, …"
    problem.notes.append(f"No values were given, so {listed} was taken.")
    allowed = graph.add(">=", X, graph.one if from_one else graph.zero)
    return Curve(graph, graph.add("cases", curve.root, allowed, graph.zero))


def _holding_mass(problem: Problem, curve: Curve, grid: Floats) -> Bools:
    """Which gaps of the grid could hold a value that is ever drawn."""
    logs = curve.log(grid, problem.work)
    top = logs.max()
    if curve.repeats:
        around = curve.log(grid[:, None] + np.arange(-6, 7), problem.work).max(axis=1)
        logs = np.maximum(around, envelope(curve, grid, problem.work))
    most = np.maximum(logs[:-1], logs[1:]) + np.log(np.diff(grid))
    return np.asarray(most > top + math.log(NEGLIGIBLE))


def _named_values(curve: Curve) -> Floats:
    """Each c of a condition x = c."""
    constants = curve.graph.constants
    pairs = [curve.args[place] for place, op in curve.ops.items() if op == "=="]
    named = np.array([constants[c].value for p in pairs for c in p if X in p and c in constants])
    return np.unique(named[np.isfinite(named)])


def _refuse_bad_values(problem: Problem, curve: Curve, values: Floats) -> Floats:
    """The logarithms of the probabilities, if each is a finite number that isn't negative."""
    wide = curve.at(values, problem.work)
    top = wide.log[np.isfinite(wide.log) & (np.abs(values) < 1e6)].max(initial=-np.inf)
    undefined = np.isnan(wide.log) & (np.abs(values) < 1e9)
    if undefined.any() and "gamma" in curve.ops.values():
        # A factorial of a negative number, as (n - k)! is past n, makes the probability 0.
        trace = curve.trace(values)
        for place in (place for place, op in curve.ops.items() if op == "gamma"):
            undefined &= ~(trace[curve.args[place][0]].value <= 0)
    faults = {
        "undefined": undefined,
        "infinite": (wide.log == np.inf) & (np.abs(values) < 100),
        "negative": (wide.sign < 0) & (wide.log > top - 30),
    }
    for fault, bad in faults.items():
        if bad.any():
            where = values[bad][np.argmin(np.abs(values[bad]))]
            raise InputError(
                f"The formula is {fault} at {problem.reading.variable} = {where + 0:.15g}, "
                f"and a probability can't be.{problem.advice}"
            )
    if (wide.log == np.inf).any():
        raise InputError(f"The sum diverges: the formula grows too fast.{problem.advice}")
    return np.where((wide.sign > 0) & ~np.isnan(wide.log), wide.log, -np.inf)


def _goes_on(found: Landmarks, last: float, direction: int, curve: Curve) -> bool:
    """Whether the values go on for ever past the last that was seen to be possible."""
    if abs(last) >= 1e6 and not (found.breaks * direction >= last * direction).any():
        return True
    further = curve.log(last + direction * np.arange(1.0, 65))
    return bool((further > -np.inf).any())


def _listed_and_smooth(
    found: Landmarks, grid: Floats, live: Bools, curve: Curve
) -> tuple[Floats, Floats, Floats]:
    """The values to list one by one, and the intervals in which a sum is done as an integral."""
    low, high = grid[:-1][live], grid[1:][live]
    smooth = np.zeros(len(low), dtype=bool)
    # Large factorials leave rounding errors that a sum averages out, but an integral chases.
    rough = {"gamma", "choose"} & {*curve.ops.values()}
    if (high - low).sum() > (_MOST_LISTED if rough else _FEW) and not curve.repeats:
        marks = found.points
        cuts = np.union1d(grid, np.concatenate([marks - _NEAR, marks + _NEAR]))
        cuts = cuts[(cuts >= grid[0]) & (cuts <= grid[-1])]
        kept = live[np.searchsorted(grid, cuts[:-1], side="right") - 1]
        low, high = cuts[:-1][kept], cuts[1:][kept]
        smooth = distance((low + high) / 2, marks) > _NEAR
    counts = (high - low)[~smooth]
    if counts.sum() > _MOST_LISTED:
        raise InputError(
            f"This formula jumps about, so its values must be listed one by one, and more than "
            f"{_MOST_LISTED:,} of them matter. Give it a smaller support."
        )
    runs = [np.arange(a + 1, b + 1) for a, b in zip(low[~smooth], high[~smooth], strict=True)]
    values = np.concatenate([*runs, np.setdiff1d(low, high)])
    return values, low[smooth] + 0.5, high[smooth] + 0.5
