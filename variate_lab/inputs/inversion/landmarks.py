"""Finding where a formula does something: its breaks, poles and peaks.

A spike too narrow for any grid still comes from some part of the formula, such as x - 0.7312,
that changes sign or turns. Those points are found for every part, in logarithms, so that a peak
shows from far down its sides. Between them, each part only rises or only falls.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.errors import InputError
from variate_lab.inputs.formula.logs import Wide
from variate_lab.inputs.formula.tree import COMPARISONS, DECISIONS, STAIRS
from variate_lab.inputs.inversion.graph import WAVES, Curve, Work, rounding_errors
from variate_lab.inputs.inversion.grids import FARTHEST, NEAREST, distance, subdivided, ulp

_MOST_TURNS = 10_000

# The first grid is powers of 2 out to ±1e100: four to a doubling between 1/64 and 1,024, where
# typed formulas do nearly everything, and ever fewer beyond.
_POWERS = np.concatenate(
    [np.arange(-332, -40, 4), np.arange(-40, -6), np.arange(-6, 10, 0.25), np.arange(10, 60)]
)
_LADDER = 2.0 ** np.concatenate([_POWERS, np.arange(60, 333, 4)])
_TURNING = ("+", "-", "*", "/", "^", "min", "max", "choose", "gammainc", "betainc")
_PASSES = 12  # of the search; a formula that shows new landmarks for longer is refused
_FIXED_PHASE = 0.15  # waves are first held at this phase, where none of them is 0, 1 or infinite
_POINTS_PER_TURN = 3  # so that the grid sees each quarter wave rise or fall
_TOO_FAST = 0.25  # quarter waves within one gap, beyond which the grid can't show a wave's course
_SLIVER = 64  # floats; a point of the grid this near a landmark is dropped for it
_SAME_POINT = 4  # floats; two landmarks this near each other are one
_CROSSING_ZOOMS = 24  # each narrows a bracket at least sixfold, so these reach a single float
_TURN_ZOOMS = 36  # each narrows a peak's bracket at least threefold, with the same effect
_FLAT = 1e-10  # a peak is found once the logarithm varies less than this across its bracket
_CROSSING = ("+", "-", "ln", "log1p", "lgamma", "probit", *WAVES)  # steps with zeros of their own
_SURE_SIGN = 0.1  # a sum's sign is trusted while its relative rounding error is below this
_SURE_SIZE = 0.01  # and its size, for finding peaks, while the error is below this
_NOISE = 1e-9  # a change in a logarithm that is smaller than this is no rise or fall
_ERRORS_IN_A_RISE = 8  # nor is one that is within this many rounding errors of none
_SAME_PLACE = 2.0**-39  # relative: just over the nearest that the grid comes to a known break


class TooManyTurnsError(InputError):
    """A wave or a staircase goes on for longer than `_MOST_TURNS`."""


@dataclass(frozen=True)
class Landmarks:
    """`grid` holds the landmarks and enough points between them to show each part's course."""

    grid: Floats
    breaks: Floats  # where a part changes sign, a condition flips or a stair steps
    points: Floats  # the breaks, and where a part turns
    followed: Bools  # for each gap of the grid, False if it holds waves that were not sampled


def find_landmarks(
    curve: Curve,
    work: Work,
    whole: bool = False,
    matters: Callable[[Floats], Bools] | None = None,
) -> Landmarks:
    """Search the line, or its `whole` numbers. Waves are sampled in the gaps that `matters`."""
    search = _Search(curve, work, whole)
    search.explore(_FIXED_PHASE if curve.repeats else None)
    if curve.repeats and matters:
        search.follow_waves(matters(search.grid))
        search.explore(None)
    landmarks = np.union1d(search.breaks, search.turns)
    if not whole:  # a point of the grid that is a landmark but for rounding would leave a sliver
        apart = distance(search.grid, landmarks)
        search.grid = search.grid[(apart == 0) | (apart > _SLIVER * ulp(search.grid))]
    return Landmarks(search.grid, search.breaks, landmarks, search.followed())


def _new_points(points: Floats, known: Floats) -> Floats:
    """The points that are new, each moved to a round number if one is a few floats away."""
    short = np.array([float(f"{point:.13g}") for point in points.tolist()])
    points = np.unique(np.where(np.abs(short - points) <= _SAME_POINT * ulp(points), short, points))
    points = points[np.diff(points, prepend=-np.inf) > _SAME_POINT * ulp(points)]
    return points[distance(points, known) > _SAME_POINT * ulp(points)]


class _Search:
    """The numbers given to `work.spend` are rough costs, in the units of `graph.Work`."""

    def __init__(self, curve: Curve, work: Work, whole: bool) -> None:
        graph = curve.graph
        compared = [p for p, op in curve.ops.items() if op in (*COMPARISONS, "min", "max")]
        gaps = [graph.add("-", *curve.args[place]) for place in compared]
        self.curve = Curve(graph, curve.root, [*curve.order, *gaps])
        self.work, self.whole = work, whole
        self.differences = dict(zip(compared, gaps, strict=True))
        ops, args = self.curve.ops, self.curve.args
        self.crossing = [p for p in ops if ops[p] in _CROSSING + DECISIONS or p == curve.root]
        self.turning = [
            place
            for place, op in ops.items()
            if (op in _TURNING and sum(a not in graph.constants for a in args[place]) > 1)
            or op in ("gamma", "lgamma", "sin", "cos")
        ]
        self.grid, self.breaks, self.turns = np.zeros(1), np.zeros(1), np.zeros(0)
        self.skipped = np.zeros((2, 0))
        self._extend(np.concatenate([-_LADDER, _LADDER]))
        self._refuse_far_shifts()

    def _refuse_far_shifts(self) -> None:
        curve, x = self.curve, np.array([-1e300, -FARTHEST, FARTHEST, 1e300])
        distant = {p for p, c in curve.graph.constants.items() if FARTHEST < abs(c.value) < np.inf}
        sums = (place for place, op in curve.ops.items() if op in ("+", "-"))
        shifts = [place for place in sums if distant.intersection(curve.args[place])]
        far = curve.trace(x, self.work, _FIXED_PHASE) if shifts else {}
        if any((np.ptp(_state_of("+", far[p]).reshape(2, 2), axis=1) == 1).any() for p in shifts):
            raise InputError("This formula has a part beyond ±1e100, which is too far out.")

    def _extend(self, points: Floats) -> None:
        points = points[(np.abs(points) <= FARTHEST) & (np.abs(points) >= NEAREST)]
        if self.whole:
            points = np.round(points[np.abs(points) <= 2.0**50]) + 0.0
        self.grid = np.union1d(self.grid, points)

    def followed(self) -> Bools:
        starts, ends = self.skipped
        if not len(starts):
            return np.ones(len(self.grid) - 1, dtype=bool)
        i = np.searchsorted(starts, self.grid[:-1], side="right") - 1
        return np.asarray((i < 0) | (self.grid[:-1] >= ends[i]))

    def follow_waves(self, matters: Bools) -> None:
        """Put points in every period of each wave and staircase, as far as they matter."""
        trace = self.curve.trace(self.grid, self.work)
        turns = np.zeros(len(self.grid) - 1)
        for place, op in self.curve.ops.items():
            if op in WAVES + STAIRS:
                passed = np.abs(np.diff(trace[self.curve.args[place][0]].value))
                turns = np.fmax(turns, passed / (np.pi / 2 if op in WAVES else 1))
        if turns[matters].sum() > _MOST_TURNS:
            raise TooManyTurnsError(
                f"This formula turns or steps more than {_MOST_TURNS:,} times before it dies away. "
                "Give it a smaller support."
            )
        skipped = ~matters & (turns > _TOO_FAST)
        self.skipped = np.array([self.grid[:-1][skipped], self.grid[1:][skipped]])
        parts = np.where(matters, np.ceil(_POINTS_PER_TURN * turns), 1).astype(np.intp).clip(1)
        self._extend(subdivided(self.grid[:-1], self.grid[1:], parts)[0])

    def explore(self, phase: float | None) -> None:
        """Each landmark brings new points into the grid, which may show further landmarks."""
        self.phase = phase
        self._scan()
        for _ in range(_PASSES):
            breaks = _new_points(self._crossings(), self.breaks)
            self.breaks = np.union1d(self.breaks, breaks)
            self._surround(breaks)
            known = np.union1d(self.breaks, self.turns)
            turns = _new_points(self._turns(known), known)
            self.turns = np.union1d(self.turns, turns)
            self._surround(turns)
            if not (len(breaks) or len(turns)):
                return
        self.work.spend(math.inf)

    def _scan(self) -> None:
        """Compute every step on the grid, with its rounding error and where it is in use."""
        self.work.spend(len(self.curve.order) * (60 * len(self.grid) + 100_000))
        self.trace = self.curve.trace(self.grid, self.work, self.phase)
        self.errors = rounding_errors(self.curve, self.trace)
        self.used = _in_use(self.curve, self.trace, self.differences)

    def _relevant(self, place: int, first: Ints, last: Ints) -> Bools:
        """Whether a step is in use between points, and no skipped wave lies there."""
        if not len(first):
            return np.zeros(0, dtype=bool)
        used = np.cumsum(np.append(0, np.broadcast_to(self.used.get(place, True), self.grid.shape)))
        skipped = np.cumsum(np.append(0, ~self.followed()))
        return np.asarray((used[last + 1] > used[first]) & (skipped[last] == skipped[first]))

    def _flips(self, place: int, op: str) -> Floats:
        """Rows of low and high, around each change of state that is more than rounding."""
        known, finest = self.breaks, 1 if self.whole else NEAREST
        sure = np.flatnonzero((self.errors[place] < _SURE_SIGN) | (op not in ("+", "-")))
        changes = np.flatnonzero(np.diff(_state_of(op, self.trace[place])[sure]))
        first, last = sure[changes], sure[changes + 1]
        low, high = self.grid[first], self.grid[last]
        inside = np.searchsorted(known, high) > np.searchsorted(known, low, side="right")
        beside = np.searchsorted(known, high, side="right") > np.searchsorted(known, low)
        close = high - low <= np.maximum(finest, np.abs(high) * _SAME_PLACE)
        fresh = ~inside & ~(beside & close) & self._relevant(place, first, last)
        return np.array([low[fresh], high[fresh]])

    def _bends(self, place: int, known: Floats) -> Floats:
        """Rows of low, high, and 1 for a peak or -1 for a trough, around each new turn."""
        log, error = self.trace[place].log, self.errors[place]
        size = np.where(np.isfinite(log), np.abs(log), 0)
        sure = np.flatnonzero(error < _SURE_SIZE + _NOISE * size)
        rise, error = np.diff(log[sure]), error[sure]
        moves = np.flatnonzero(np.abs(rise) > _NOISE + _ERRORS_IN_A_RISE * (error[1:] + error[:-1]))
        turned = np.flatnonzero(np.diff(rise[moves] > 0))
        before, after = moves[turned], moves[turned + 1]
        first, last = sure[before], sure[after + 1]
        low, high = self.grid[first], self.grid[last]
        fresh = np.searchsorted(known, high) == np.searchsorted(known, low, side="right")
        fresh &= self._relevant(place, first, last)
        return np.array([low[fresh], high[fresh], np.sign(rise[before])[fresh]])

    def _surround(self, points: Floats) -> None:
        """Add the points, and others that close in on them from both sides."""
        self.work.spend(3000 * len(points))
        if not len(points):
            return
        rungs = 2.0 ** np.arange(-40, 0, 2 if len(points) < 16 else 14)
        offsets = np.concatenate([-rungs, [0], rungs])
        self._extend((points[:, None] * (1 + offsets)).ravel())
        if self.whole:
            self._extend(np.concatenate([points - 1, points + 1]))
        self._scan()

    def _zoom(self, low: Floats, high: Floats, places: list[int]) -> tuple[Floats, dict[int, Wide]]:
        """Points across each bracket, and the values there of the steps that are being followed."""
        count = int(np.clip(1024 // len(low), 6, 128))
        x = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count + 1)
        x[:, -1] = high
        x = np.round(x) if self.whole else x
        # Counted as the whole curve, which is the most that those steps can rest on.
        self.work.spend(400_000 + 20 * x.size + self.curve.work_for(x))
        return x, Curve(self.curve.graph, places[0], places).trace(x, None, self.phase)

    def _crossings(self) -> Floats:
        """Each sign change and flip, narrowed down to the float."""
        held = () if self.phase is None else STAIRS
        steps = [(p, "" if self.curve.ops[p] in held else self.curve.ops[p]) for p in self.crossing]
        owner, (low, high) = _owners([self._flips(*step) for step in steps], 2)
        rows, exact = np.arange(len(low)), np.zeros(len(low), dtype=bool)
        places = [self.crossing[i] for i in np.unique(owner)]
        for _ in range(_CROSSING_ZOOMS):
            if (high - low <= (1 if self.whole else ulp(low))).all():
                break
            x, found = self._zoom(low, high, places)
            state, zero = np.empty_like(x), np.zeros(x.shape, dtype=bool)
            for i in np.unique(owner):
                (place, op), mine = steps[i], owner == i
                part = Wide(found[place].value[mine], found[place].log[mine])
                state[mine], zero[mine] = _state_of(op, part), (part.log == -np.inf) & (op in "+-")
            j = np.argmax(state != state[:, :1], axis=1).clip(1)
            low, high, exact = x[rows, j - 1], x[rows, j], zero[rows, j - 1]
        return np.asarray(np.where(exact, low, high))

    def _turns(self, known: Floats) -> Floats:
        """Each peak and trough of a part's size, narrowed down until its top is flat."""
        owner, (low, high, sign) = _owners([self._bends(p, known) for p in self.turning], 3)
        best: Floats = low.copy()
        rows = np.arange(len(low))
        for _ in range(_TURN_ZOOMS):
            if not len(rows):
                break
            places = [self.turning[i] for i in np.unique(owner[rows])]
            x, found = self._zoom(low[rows], high[rows], places)
            height = np.empty_like(x)
            for i in np.unique(owner[rows]):
                mine = owner[rows] == i
                height[mine] = found[self.turning[i]].log[mine] * sign[rows][mine, None]
            height[np.isnan(height)] = -np.inf
            j, each = np.argmax(height, axis=1), np.arange(len(rows))
            best[rows] = x[each, j]
            below = np.where(x < best[rows, None], x, x[:, :1]).max(axis=1)
            above = np.where(x > best[rows, None], x, x[:, -1:]).min(axis=1)
            low[rows], high[rows] = below, above
            flat = np.ptp(height, axis=1) < _FLAT + 1e-15 * np.abs(height[each, j])
            narrowest = 2 if self.whole else _SAME_POINT * ulp(best[rows])
            rows = rows[~flat & (above - below > narrowest)]
        return best


def _owners(tables: list[Floats], rows: int) -> tuple[Ints, Floats]:
    """The tables side by side, led by the number of the table that each column came from."""
    owner = np.repeat(np.arange(len(tables)), [table.shape[1] for table in tables])
    return owner, np.concatenate([*tables, np.zeros((rows, 0))], axis=1)


def _state_of(op: str, wide: Wide) -> Floats:
    """A number that changes at a step's breaks: a switch's value, a sign, or being undefined."""
    if op in DECISIONS:
        return np.asarray(np.nan_to_num(wide.value, nan=0.5))
    negative = (wide.sign < 0) & (wide.log > -np.inf) & (op in _CROSSING)
    return np.where(np.isnan(wide.log), 0.5, negative)


def _in_use(curve: Curve, trace: dict[int, Wide], differences: dict[int, int]) -> dict[int, Any]:
    """Where each step matters: a piece where it holds, and a difference where its step does."""
    used: dict[int, Any] = {curve.root: np.True_}
    for place in reversed(curve.order):
        if place not in used:
            continue
        (op, args), left = curve.graph.steps[place], used[place]
        for i, arg in enumerate(args):
            here = left
            if op == "cases" and i % 2 == 0 and i + 1 < len(args):
                here = left & (trace[args[i + 1]].value != 0)
            elif op == "cases" and i % 2:
                left = left & (trace[arg].value == 0)
            used[arg] = used.get(arg, np.False_) | here
    for place, difference in differences.items():
        used[difference] = used.get(difference, np.False_) | used.get(place, np.False_)
    return used
