"""Following a typed cdf from left to right, to check that it rises from 0 to 1."""

from dataclasses import dataclass

import numpy as np

from sampling.arrays import Bools, Floats
from sampling.errors import InputError
from variate_lab.inputs.definitions.lists import spelled_out
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.ties import accuracy_of, with_ties
from variate_lab.inputs.inversion.graph import rounding_errors
from variate_lab.inputs.inversion.grids import hull, ulp
from variate_lab.inputs.inversion.landmarks import Landmarks
from variate_lab.inputs.typed.base import Problem
from variate_lab.inputs.typed.checks import U_ERROR

ROUNDING = 1e-12  # a smaller jump or fall is taken for a rounding error
_MOST_NOISE = 1e-8  # in F; the estimate is a bound, some ten times the usual error


@dataclass(frozen=True)
class CdfGaps:
    """Gaps that follow one another, with F just inside each end."""

    low: Floats
    high: Floats
    start: Floats
    stop: Floats

    def __getitem__(self, rows: slice | Bools) -> "CdfGaps":
        return CdfGaps(self.low[rows], self.high[rows], self.start[rows], self.stop[rows])


def checked_gaps(problem: Problem, found: Landmarks) -> CdfGaps:
    curve, work, low, high = problem.curve, problem.work, found.grid[:-1], found.grid[1:]
    inset = np.minimum(8 * ulp(np.maximum(-low, high)), (high - low) / 2)
    # The limit at an end is the value there of the piece that holds just inside it.
    inside = curve.trace(np.array([low + inset, high - inset]), work)
    at_ends = curve.trace(np.array([low, high]), work, decided=inside)[curve.root].value
    near = inside[curve.root].value
    limits = np.where(np.abs(at_ends - near) < 0.9, at_ends, near)
    gaps = _closed(problem, _defined_part(problem, found, CdfGaps(low, high, *limits)))
    _refuse_lost_digits(problem, gaps)
    _refuse_a_bad_cdf(problem, gaps, np.union1d(found.breaks, found.points))
    _refuse_a_lost_start(problem, gaps)
    return gaps


def _refuse_lost_digits(problem: Problem, gaps: CdfGaps) -> None:
    """A difference of two numbers that are almost equal rises in a few coarse steps."""
    curve, x = problem.curve, (gaps.low + gaps.high) / 2
    trace = curve.trace(x, problem.work)
    height = trace[curve.root].value
    error = height * rounding_errors(curve, trace).get(curve.root, 0.0)
    lost = (error > _MOST_NOISE) & (error < np.inf) & (np.abs(height - 0.5) < 0.5)
    # The estimate is far too high right beside a zero of some part, but little mass is there.
    if np.abs(gaps.stop - gaps.start)[lost].sum() > 0.01:
        raise InputError(
            f"Rounding errors drown this cdf near {x[lost][0]:.6g}: it subtracts numbers that "
            "agree in most of the computer's 16 digits. Type its density instead."
        )


def _refuse_a_lost_start(problem: Problem, gaps: CdfGaps) -> None:
    """A cdf may start with a jump, but not because it is undefined in its own range before that."""
    start, reading = gaps.low[0], problem.reading
    if gaps.start[0] > U_ERROR and not reading.is_listed:
        before = {**problem.values, reading.variable: start - 1e-9 * (1 + abs(start))}
        if any(constant(spelled_out(where), before) == 1 for _, where in reading.rows):
            where = problem.stretch(-np.inf, round(start, 12))
            raise InputError(f"The formula is undefined for {where}. Check it and its support.")


def _defined_part(problem: Problem, found: Landmarks, gaps: CdfGaps) -> CdfGaps:
    defined = ~np.isnan(gaps.start) & ~np.isnan(gaps.stop)
    if not defined.any():
        raise InputError("The formula is undefined everywhere. Check it and its support.")
    if not problem.reading.has_support and (rise := _only_rise(gaps)) is not None:
        part = gaps[rise]
        if (np.abs(np.delete(gaps.low, rise)) < 1e15).any():
            where = problem.stretch(*hull(found.points, part.low[0], part.high[-1]))
            note = f"No support was given, so {where} was taken: F rises from 0 to 1."
            problem.notes.append(note)
        return part
    part = gaps[defined]
    holes = (part.high[:-1] < part.low[1:]) & ~(np.abs(part.stop[:-1] - part.start[1:]) < ROUNDING)
    holes &= part.low[1:] - part.high[:-1] > 64 * ulp(part.low[1:])
    if holes.any():
        i = np.argmax(holes)
        where = problem.stretch(part.high[i], part.low[i + 1])
        raise InputError(f"The cdf is not defined for {where}.{problem.advice}")
    return part


def _closed(problem: Problem, gaps: CdfGaps) -> CdfGaps:
    """Add the last step of floor(x)/6, which comes at the very end of 1 ≤ x ≤ 6."""
    end = gaps.high[-1:]
    values = {**problem.values, problem.reading.variable: end[0]}
    known = {name: accuracy_of([value]) for name, value in values.items()}
    at_end = with_ties(problem.reading.formula.expanded, known, decisive=False)[0]
    last = np.array([constant(at_end, values)])
    if not (problem.reading.has_support and last[0] > gaps.stop[-1] + ROUNDING):
        return gaps
    columns = (gaps.low, end), (gaps.high, end), (gaps.start, last), (gaps.stop, last)
    return CdfGaps(*map(np.concatenate, columns))


def _only_rise(gaps: CdfGaps) -> slice | None:
    """The one stretch in which a formula such as 1 - e^-x climbs from 0 to 1, if there is one."""
    start, stop = gaps.start, gaps.stop
    fits = (start >= -ROUNDING) & (stop <= 1 + ROUNDING) & (stop >= start - ROUNDING)
    joins = fits[:-1] & fits[1:] & (start[1:] >= stop[:-1] - ROUNDING)
    firsts = np.flatnonzero(fits & ~np.append(False, joins))
    lasts = np.flatnonzero(fits & ~np.append(joins, False))
    whole = (start[firsts] < U_ERROR) & (stop[lasts] > 1 - U_ERROR)
    if whole.sum() != 1:
        return None
    first, last = firsts[whole][0], lasts[whole][0]
    # Rounding lets the stretch run on a little past its ends.
    if gaps.low[first] > -1e15:
        run = start[first : last + 1]
        first += np.flatnonzero(run <= max(0, run.min()))[-1]
    if gaps.high[last] < 1e15:
        run = stop[first : last + 1]
        last = first + np.argmax(run >= min(1, run.max()))
    return slice(first, last + 1)


def _refuse_a_bad_cdf(problem: Problem, gaps: CdfGaps, marks: Floats) -> None:
    x = np.stack([gaps.low, gaps.high], axis=1).ravel()
    height = np.stack([gaps.start, gaps.stop], axis=1).ravel()
    advice, name = problem.advice, problem.reading.variable
    if (fallen := height < np.maximum.accumulate(height) - 10 * ROUNDING).any():
        first = int(np.argmax(fallen))
        top = first - 1 - int(np.argmax(height[:first][::-1]))
        bottom = first + int(np.argmax(np.append(np.diff(height[first:]) > ROUNDING, True)))
        bottom = first + int(np.argmin(height[first : bottom + 1]))
        settled = np.abs(height[bottom:] - height[bottom]).max(initial=height[bottom]) < ROUNDING
        start, stop = hull(marks, x[top], x[-1] if settled else x[bottom])
        where = f"for {problem.stretch(start, stop)}"
        if abs(height[0] - 1) < U_ERROR and abs(height[-1]) < U_ERROR:
            advice = f" It falls from 1 to 0, as P(X > {name}) does: the cdf is 1 minus that."
        if x[bottom] - x[top] <= 1e-9 * abs(x[top]):
            where = f"at {name} = {x[top] + 0:.6g}, from {height[top]:.6g} to {height[bottom]:.6g}"
        raise InputError(f"A cdf never decreases, but this one decreases {where}.{advice}")
    first, last = height[0], height[-1]
    if first < -U_ERROR or (first > U_ERROR and x[0] < -1e99):
        shown = f"starts at {first:.10g}, not 0" if abs(first) < 1e15 else "goes below 0"
        raise InputError(f"A cdf rises from 0 to 1, but this one {shown}.{advice}")
    if abs(last - 1) > U_ERROR:
        if x[-1] > 1e99 and last < 1 and last - height[np.searchsorted(x, 1e50)] > ROUNDING:
            raise InputError(
                f"The tail is too heavy: at {name} = 1e100 the cdf has only reached {last:.10g}."
            )
        shown = f"ends at {last:.10g}, not 1" if abs(last) < 1e15 else "goes above 1"
        raise InputError(f"A cdf rises from 0 to 1, but this one {shown}.{advice}")
