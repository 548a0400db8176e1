"""Finding where a formula does something: its breaks, poles and peaks.

A spike too narrow for any grid still comes from some part of the formula, such as x - 0.7312,
that changes sign or turns. Those points are found for every part, in logarithms, so that a peak
shows from far down its sides. Between them, each part only rises or only falls.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.errors import InputError
from variate_lab.inputs.formula.logs import Wide
from variate_lab.inputs.formula.tree import COMPARISONS, DECISIONS, STAIRS
from variate_lab.inputs.inversion.graph import WAVES, Curve, Work
from variate_lab.inputs.inversion.grid_scan import CROSSING, GridScan, in_use, state_of
from variate_lab.inputs.inversion.grids import FARTHEST, NEAREST, distance, subdivided, ulp
from variate_lab.inputs.inversion.rounding import rounding_errors

MOST_TURNS = 10_000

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


class TooManyTurnsError(InputError):
    """A wave or a staircase goes on for longer than `MOST_TURNS`."""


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
        gaps = [graph.add("-", *graph.steps[place][1]) for place in compared]
        self.curve, self.work, self.whole = (
            Curve(graph, curve.root, [*curve.order, *gaps]),
            work,
            whole,
        )
        self.differences = dict(zip(compared, gaps, strict=True))
        ops = self.curve.ops
        self.crossing = [p for p in ops if ops[p] in CROSSING + DECISIONS or p == curve.root]
        self.turning = [
            place
            for place, op in ops.items()
            if (op in _TURNING and sum(a not in graph.constants for a in self._args(place)) > 1)
            or op in ("gamma", "lgamma", "sin", "cos")
        ]
        self.breaks, self.turns = np.zeros(1), np.zeros(0)
        self.grid = np.zeros(1)
        self.skipped = np.zeros((2, 0))
        self._extend(np.concatenate([-_LADDER, _LADDER]))
        self._refuse_far_shifts()

    def _args(self, place: int) -> tuple[int, ...]:
        return self.curve.graph.steps[place][1]

    def _refuse_far_shifts(self) -> None:
        constants = self.curve.graph.constants
        distant = {place for place, c in constants.items() if FARTHEST < abs(c.value) < np.inf}
        shifts = [
            place
            for place in self.crossing
            if self.curve.ops[place] in ("+", "-") and distant.intersection(self._args(place))
        ]
        if not shifts:
            return
        far = self.curve.trace(
            np.array([-1e300, -FARTHEST, FARTHEST, 1e300]), self.work, _FIXED_PHASE
        )
        for place in shifts:
            if (np.ptp(state_of("+", far[place]).reshape(2, 2), axis=1) == 1).any():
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
                passed = np.abs(np.diff(trace[self._args(place)[0]].value))
                turns = np.fmax(turns, passed / (np.pi / 2 if op in WAVES else 1))
        if turns[matters].sum() > MOST_TURNS:
            raise TooManyTurnsError(
                f"This formula turns or steps more than {MOST_TURNS:,} times before it dies away. "
                "Give it a smaller support."
            )
        skipped = ~matters & (turns > _TOO_FAST)
        self.skipped = np.array([self.grid[:-1][skipped], self.grid[1:][skipped]])
        parts = np.where(matters, np.ceil(_POINTS_PER_TURN * turns), 1).astype(np.intp).clip(1)
        self._extend(subdivided(self.grid[:-1], self.grid[1:], parts)[0])

    def explore(self, phase: float | None) -> None:
        """Each landmark brings new points into the grid, which may show further landmarks."""
        scan = self._scan(phase)
        for _ in range(_PASSES):
            breaks = _new_points(self._crossings(scan), self.breaks)
            self.breaks = np.union1d(self.breaks, breaks)
            if self._surround(breaks):
                scan = self._scan(phase)
            known = np.union1d(self.breaks, self.turns)
            turns = _new_points(self._turns(scan, known), known)
            self.turns = np.union1d(self.turns, turns)
            if self._surround(turns):
                scan = self._scan(phase)
            elif not len(breaks):
                break
        else:
            self.work.spend(math.inf)

    def _scan(self, phase: float | None) -> GridScan:
        self.work.spend(len(self.curve.order) * (60 * len(self.grid) + 100_000))
        trace = self.curve.trace(self.grid, self.work, phase)
        errors, active = (
            rounding_errors(self.curve, trace),
            in_use(self.curve, trace, self.differences),
        )
        return GridScan(self.grid, phase, trace, errors, active, self.followed())

    def _surround(self, points: Floats) -> bool:
        """Add the points, and others that close in on them from both sides."""
        self.work.spend(3000 * len(points))
        if not len(points):
            return False
        rungs = 2.0 ** np.arange(-40, 0, 2 if len(points) < 16 else 14)
        offsets = np.concatenate([-rungs, [0], rungs])
        self._extend((points[:, None] * (1 + offsets)).ravel())
        if self.whole:
            self._extend(np.concatenate([points - 1, points + 1]))
        return True

    def _zoom(
        self, low: Floats, high: Floats, phase: float | None, places: list[int]
    ) -> tuple[Floats, dict[int, Wide]]:
        """Points across each bracket, and the values there of the steps that are being followed."""
        count = int(np.clip(1024 // len(low), 6, 128))
        x = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count + 1)
        x[:, -1] = high
        x = np.round(x) if self.whole else x
        # Counted as the whole curve, which is the most that those steps can rest on.
        self.work.spend(400_000 + 20 * x.size + self.curve.work_for(x))
        return x, Curve(self.curve.graph, places[0], places).trace(x, None, phase)

    def _crossings(self, scan: GridScan) -> Floats:
        """Each sign change and flip, narrowed down to the float."""
        phase, ops = scan.phase, self.curve.ops
        gaps = {}
        for place in self.crossing:
            op = "" if phase is not None and ops[place] in STAIRS else ops[place]
            gaps[place, op] = scan.flips(place, op, self.breaks, 1 if self.whole else NEAREST)
        owner, (low, high) = _owners(list(gaps.values()), 2)
        rows = np.arange(len(low))
        exact = np.zeros(len(low), dtype=bool)
        places = [place for (place, _), gap in gaps.items() if gap.size]
        for _ in range(_CROSSING_ZOOMS):
            if (high - low <= (1 if self.whole else ulp(low))).all():
                break
            x, found = self._zoom(low, high, phase, places)
            state, zero = np.empty_like(x), np.zeros(x.shape, dtype=bool)
            for i in np.unique(owner):
                (place, op), mine = list(gaps)[i], owner == i
                part = Wide(found[place].value[mine], found[place].log[mine])
                state[mine], zero[mine] = state_of(op, part), (part.log == -np.inf) & (op in "+-")
            j = np.argmax(state != state[:, :1], axis=1).clip(1)
            low, high, exact = x[rows, j - 1], x[rows, j], zero[rows, j - 1]
        return np.asarray(np.where(exact, low, high))

    def _turns(self, scan: GridScan, known: Floats) -> Floats:
        """Each peak and trough of a part's size, narrowed down until its top is flat."""
        owner, (low, high, sign) = _owners([scan.turns(p, known) for p in self.turning], 3)
        best: Floats = low.copy()
        rows, phase = np.arange(len(low)), scan.phase
        if not len(low):
            return best
        for _ in range(_TURN_ZOOMS):
            places = [self.turning[i] for i in np.unique(owner[rows])]
            x, found = self._zoom(low[rows], high[rows], phase, places)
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
            rows = rows[
                ~flat & (above - below > (2 if self.whole else _SAME_POINT * ulp(best[rows])))
            ]
            if not len(rows):
                break
        return best


def _owners(tables: list[Floats], rows: int) -> tuple[Ints, Floats]:
    """The tables side by side, led by the number of the table that each column came from."""
    owner = np.repeat(np.arange(len(tables)), [table.shape[1] for table in tables])
    return owner, np.concatenate([*tables, np.zeros((rows, 0))], axis=1)
