"""A distribution from a typed formula for probabilities."""

import math

import numpy as np
from scipy.special import logsumexp

from sampling.arrays import Bools, Floats
from sampling.distributions.base import DiscreteDistribution
from sampling.errors import InputError
from variate_lab.inputs.inversion.cells import NEGLIGIBLE, integrated, resolve
from variate_lab.inputs.inversion.ends import envelope, horizon, tails
from variate_lab.inputs.inversion.graph import Curve, X
from variate_lab.inputs.inversion.grids import distance, subdivided
from variate_lab.inputs.inversion.inverse import NO_CELLS, InverseTable
from variate_lab.inputs.inversion.landmarks import Landmarks, find_landmarks
from variate_lab.inputs.inversion.moments import far_points, moments, quadrature
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.checks import (
    check,
    gauss_mass,
    refuse_a_wild_scale,
    refuse_divergence,
    refuse_noise,
    support_advice,
    weighed,
)
from variate_lab.inputs.typed.scaling import rescaled

MOST_LISTED = 300_000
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

        def log_density(x: Floats) -> Floats:
            return self._smoothed(x, problem) - shift

        cells = NO_CELLS
        if len(low):
            cells = resolve(lambda a, b: integrated(log_density, a, b), low, high, work)
        weights = np.exp(chances - shift)
        ends = weighed(self._ends, shift, weights.sum() + cells.mass.sum())
        self._table = table = InverseTable(cells, ends, values, weights)
        check(table, lambda a, x: gauss_mass(log_density, a, x) / table.total)
        refuse_noise(curve, table, work)
        self._log_total = shift + math.log(table.total)
        self._values = values
        possible = np.union1d(values, grid[curve.log(grid, work) > -np.inf])
        first = -math.inf if _goes_on(found, possible[0], -1, curve) else float(possible[0])
        last = math.inf if _goes_on(found, possible[-1], 1, curve) else float(possible[-1])
        self._support = first, last
        self._keep_landmarks(found.points)
        self.total = rescaled(problem, self._log_total)

    def _smoothed(self, x: Floats, problem: Problem | None = None) -> Floats:
        """ln of p - p″/24, whose integral from k - ½ to k + ½ is p(k) (Euler–Maclaurin)."""
        logs = self._curve.log(np.array([x - 1, x, x + 1]), problem.work if problem else None)
        bend = np.expm1(logs[0] - logs[1]) + np.expm1(logs[2] - logs[1])
        return np.asarray(logs[1] + np.log1p(-np.nan_to_num(bend).clip(-1, 1) / 24))

    def _is_value(self, x: Floats) -> Bools:
        return np.asarray((x == np.floor(x)) | np.isin(x, self._named))

    def _logpmf(self, x: Floats) -> Floats:
        return np.where(self._is_value(x), self._curve.log(x) - self._log_total, -np.inf)

    @property
    def _all_listed(self) -> bool:
        return len(self._table.low) == len(self._values)

    def _cdf(self, x: Floats) -> Floats:
        return self._table.cdf(x if self._all_listed else np.floor(x) + 0.5)

    def _quantile(self, u: Floats) -> Floats:
        x = self._table.quantile(u)
        return x if self._all_listed else np.ceil(x - 0.5) + 0.0

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        if self._all_listed:
            return self._values[(self._values >= low) & (self._values <= high)][:most]
        values = np.ceil(max(low, self._table.low[0], -(2.0**53))) + np.arange(float(most))
        return np.unique(values[(values <= high) & (self.logpmf(values) > -np.inf)])

    def _moments(self) -> tuple[float, float]:
        def log_density(x: Floats) -> Floats:
            return self._smoothed(x) - self._log_total

        table = self._table
        x, logs = quadrature(log_density, table.cells.low, table.cells.high)
        reached = table.low[np.isfinite(table.low)][0], table.high[np.isfinite(table.high)][-1]
        far, far_logs = far_points(log_density, (reached[0] - 0.5, reached[1] + 0.5), self._ends)
        listed = self._curve.log(self._values) - self._log_total
        # Within k ± ½ the density leans to one side and spreads out; the value k does neither.
        lean = (self._curve.log(x + 1) - self._curve.log(x - 1)) / 24
        x, spread = x - np.nan_to_num(lean).clip(-1, 1), np.exp(logs).sum() / 12
        mean, variance = moments(
            np.concatenate([self._values, x.ravel(), far]),
            np.concatenate([listed, logs.ravel(), far_logs]),
            self._ends,
            self._log_total,
        )
        return mean, float(variance - spread)


def _on_its_values(problem: Problem) -> Curve:
    """Without a support, the values are 0, 1, 2, …, or 1, 2, 3, … if that is plainly meant."""
    curve, graph = problem.curve, problem.curve.graph
    bounded = "cases" in curve.ops.values() and curve.at(np.array([-1e15])).log[0] == -np.inf
    if problem.reading.has_support or bounded:
        return curve
    values = curve.at(np.arange(2000.0), problem.work).value
    from_one = not np.isfinite(values[0]) or (values[0] > 1e-6 and abs(values[1:].sum() - 1) < 1e-9)
    first = int(from_one)
    problem.notes.append(
        f"No values were given, so {problem.reading.variable} = {first}, {first + 1}, "
        f"{first + 2}, … was taken."
    )
    allowed = graph.add(">=", X, graph.number(first))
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
    steps, constants = curve.graph.steps, curve.graph.constants
    pairs = [steps[place][1] for place, op in curve.ops.items() if op == "=="]
    named = np.array([constants[c].value for p in pairs for c in p if X in p and c in constants])
    return np.unique(named[np.isfinite(named)])


def _refuse_bad_values(problem: Problem, curve: Curve, values: Floats) -> Floats:
    """The logarithms of the probabilities, if each is a finite number that isn't negative."""
    wide = curve.at(values, problem.work)
    top = wide.log[np.isfinite(wide.log) & (np.abs(values) < 1e6)].max(initial=-np.inf)
    undefined = np.isnan(wide.log) & (np.abs(values) < 1e9)
    if undefined.any() and "gamma" in curve.ops.values():
        undefined &= ~_past_a_factorial(curve, values)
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
                f"and a probability can't be.{support_advice(problem)}"
            )
    if (wide.log == np.inf).any():
        raise InputError(f"The sum diverges: the formula grows too fast.{support_advice(problem)}")
    return np.where((wide.sign > 0) & ~np.isnan(wide.log), wide.log, -np.inf)


def _past_a_factorial(curve: Curve, values: Floats) -> Bools:
    """Where a factorial is of a negative number, as (n - k)! is past n: the probability is 0."""
    trace, past = curve.trace(values), np.zeros(len(values), dtype=bool)
    for place, op in curve.ops.items():
        if op == "gamma":
            past |= trace[curve.graph.steps[place][1][0]].value <= 0
    return past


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
    rough = "gamma" in curve.ops.values() or "choose" in curve.ops.values()
    if (high - low).sum() > (MOST_LISTED if rough else _FEW) and not curve.repeats:
        marks = found.points
        cuts = np.union1d(grid, np.concatenate([marks - _NEAR, marks + _NEAR]))
        cuts = cuts[(cuts >= grid[0]) & (cuts <= grid[-1])]
        kept = live[np.searchsorted(grid, cuts[:-1], side="right") - 1]
        low, high = cuts[:-1][kept], cuts[1:][kept]
        smooth = distance((low + high) / 2, marks) > _NEAR
    counts = (high - low)[~smooth]
    if counts.sum() > MOST_LISTED:
        raise InputError(
            f"This formula jumps about, so its values must be listed one by one, and more than "
            f"{MOST_LISTED:,} of them matter. Give it a smaller support."
        )
    runs = [np.arange(a + 1, b + 1) for a, b in zip(low[~smooth], high[~smooth], strict=True)]
    values = np.concatenate([*runs, np.setdiff1d(low, high)])
    return values, low[smooth] + 0.5, high[smooth] + 0.5
