"""A distribution from a typed density."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import logsumexp

from sampling.arrays import Bools, Floats
from sampling.distributions.base import ContinuousDistribution
from sampling.errors import InputError
from variate_lab.inputs.inversion.cells import NEGLIGIBLE, unresolved
from variate_lab.inputs.inversion.ends import End, envelope, horizon, poles, tails
from variate_lab.inputs.inversion.grids import hull, ulp
from variate_lab.inputs.inversion.landmarks import Landmarks, find_landmarks
from variate_lab.inputs.inversion.moments import far_points, moments, quadrature
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.checks import refuse_a_wild_scale, refuse_divergence, tabulated
from variate_lab.inputs.typed.scaling import rescaled

_COARSEST = 1e-5  # the most probability that one float may hold, away from a pole


class TypedDensity(Typed, ContinuousDistribution):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        curve, work = problem.curve, problem.work
        self._curve = curve
        found = find_landmarks(curve, work, matters=lambda grid: _not_faint(problem, grid))
        edges = horizon(curve, found, work)
        self._ends = [*tails(curve, edges, work), *poles(curve, found, work)]
        low, high, followed = _gaps(found, edges, self._ends)
        inset = np.minimum(4 * ulp(np.maximum(-low, high)), (high - low) / 2)
        sides = curve.at(np.array([low + inset, high - inset]), work)
        sizes = np.nan_to_num(sides.log, nan=-np.inf, posinf=np.inf, neginf=-np.inf)
        sizes = sizes + np.log(high - low)
        signed = (sides.sign < 0) & followed
        _refuse_a_bad_shape(
            problem, found, low, high, np.isnan(sides.log) & followed, signed, sizes
        )
        refuse_divergence(problem, self._ends)

        # The density only rises or only falls in a gap, so its ends bound the mass.
        floor = np.where(followed & ~signed.any(axis=0), sizes.min(axis=0), -np.inf)
        if (sizes == np.inf).any():
            where = low[np.argmax((sizes == np.inf).any(axis=0))]
            raise InputError(f"The integral diverges: the formula is infinite near {where:.6g}.")
        shift = float(logsumexp(floor))
        refuse_a_wild_scale(shift)
        _refuse_needles(problem, found, self._ends, shift)
        live = followed & (sizes.max(axis=0) > shift + math.log(NEGLIGIBLE))
        gaps = low[live], high[live]
        self.table = tabulated(curve, work, lambda x: curve.log(x, work), shift, gaps, self._ends)
        cells, self._log_total = self.table.cells, shift + math.log(self.table.total)
        if not followed.all():
            faint = envelope(curve, np.array([low, high])[:, ~followed], work).max(axis=0)
            if logsumexp(faint + np.log(high - low)[~followed]) > self._log_total - 22:
                raise unresolved(low[~followed][np.argmax(faint)])
        positive = ((sizes > -np.inf) & (sides.sign > 0)).any(axis=0)
        least, most = min(low[positive][0], cells.low[0]), max(high[positive][-1], cells.high[-1])
        self.support = hull(found.breaks, least, most)
        self.breaks = found.breaks
        self._keep_landmarks(found.points)
        self.total = rescaled(problem, self._log_total)

    def _logpdf(self, x: Floats) -> Floats:
        logs = self._curve.log(x)
        # At an end of the support the density is its limit from inside, as for a named one.
        for end, inward in zip(self.support, (1, -1), strict=True):
            if (rows := (x == end) & (logs == -np.inf)).any():
                near, far = self._curve.log(end + inward * ulp(np.array(end)) * np.array([4, 64]))
                logs[rows] = near if abs(near - far) < 1e-3 else np.inf if near > far else -np.inf
        return logs - self._log_total

    def _moments(self) -> tuple[float, float]:
        def log_density(x: Floats) -> Floats:
            return self._curve.log(x) - self._log_total

        cells = self.table.cells
        far = far_points(log_density, (cells.low[0], cells.high[-1]), self._ends)
        inner = quadrature(log_density, cells.low, cells.high)
        return moments([inner, far], self._ends, self._log_total)


def _not_faint(problem: Problem, grid: Floats) -> Bools:
    seen = problem.curve.log(grid, problem.work)
    seen[seen == np.inf] = -np.inf
    logs = np.maximum(envelope(problem.curve, grid, problem.work), seen)
    widths = np.log(np.diff(grid))
    least = logsumexp(np.minimum(seen[:-1], seen[1:]) + widths)
    return np.asarray(np.maximum(logs[:-1], logs[1:]) + widths > least - 29)


def _gaps(
    found: Landmarks, edges: tuple[float, float], ends: Sequence[End]
) -> tuple[Floats, Floats, Bools]:
    """The grid's gaps between the horizons and outside the poles, and which were followed."""
    grid = np.union1d(found.grid, [end.edge for end in ends])
    low, high = grid[:-1], grid[1:]
    kept = (low >= edges[0]) & (high <= edges[1])
    for start, stop in (end.span for end in ends):
        kept[np.searchsorted(low, start) : np.searchsorted(low, stop)] = False
    low, high = low[kept], high[kept]
    return low, high, found.followed[np.searchsorted(found.grid, low, side="right") - 1]


def _refuse_a_bad_shape(
    problem: Problem,
    found: Landmarks,
    low: Floats,
    high: Floats,
    undefined: Bools,
    negative: Bools,
    sizes: Floats,
) -> None:
    """Each argument after `high` has two rows, for the two ends of the gaps."""

    def first_run(bad: Bools) -> str:
        first = int(np.argmax(bad))
        last = first + int(np.argmin(np.append(bad[first:], False))) - 1
        return problem.stretch(*hull(found.breaks, low[first], high[last]))

    wide = high - low > 64 * ulp(low)
    missing = undefined.all(axis=0) & wide & (np.abs(low) < 1e15) & (np.abs(high) > 1e-15)
    if missing.any():
        where = first_run(missing)
        if problem.reading.has_support or not (sizes > -np.inf).any():
            raise InputError(f"The formula is undefined for {where}. Check it and its support.")
        problem.notes.append(
            f"The formula is undefined for {where}, so it is 0 wherever that is so."
        )
    below = negative.all(axis=0) & (sizes.max(axis=0) > -np.inf)
    typical = np.where(np.isfinite(sizes) & (np.abs(low) < 1e6), sizes, -np.inf).min(axis=0).max()
    if (serious := below & (sizes.max(axis=0) > typical - 20)).any():
        seen = np.cumsum(~below)
        where = first_run(below & (seen == seen[np.argmax(serious)]))
        diverges = not problem.reading.has_support and sizes[:, [0, -1]].max() > typical
        too = ", and this one's integral diverges" if diverges else ""
        raise InputError(
            f"The formula is negative for {where}. A density never is{too}.{problem.advice}"
        )
    if not (sizes > -np.inf).any():
        raise InputError("The formula is 0 everywhere on its support, so it is not a density.")


def _refuse_needles(problem: Problem, found: Landmarks, ends: Sequence[End], shift: float) -> None:
    marks = np.setdiff1d(found.points, [end.origin for end in ends])
    grain = np.where(marks == 0, 1e-100, ulp(marks))
    logs = problem.curve.log(marks, problem.work)
    held = np.where(logs < np.inf, logs, -np.inf) + np.log(grain)
    if shift == -np.inf or (held > shift + math.log(_COARSEST)).any():
        where = marks[np.argmax(held)] if len(marks) else 0
        raise InputError(
            f"The peak at {where:.10g} is too narrow for the computer's 16 digits. "
            "Widen it, or shift it nearer to 0."
        )
