"""Finding where a formula does something: its breaks, poles and peaks.

A spike too narrow for any grid still comes from some part of the formula, such as x - 0.7312,
that changes sign or turns. Those points are found for every part, in logarithms, so that a peak
shows from far down its sides. Between them, each part only rises or only falls.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.errors import InputError
from sampling.formula.logs import Wide
from sampling.formula.tree import COMPARISONS
from sampling.typed.program import STAIRS, SWITCHES, WAVES, Curve, Work
from sampling.typed.rounding import rounding_errors

FARTHEST = 2.0**332  # about 1e100
NEAREST = 1 / FARTHEST
MOST_TURNS = 10_000

_POWERS = np.concatenate(
    [np.arange(-332, -40, 4), np.arange(-40, -6), np.arange(-6, 10, 0.25), np.arange(10, 60)]
)
_LADDER = 2.0 ** np.concatenate([_POWERS, np.arange(60, 333, 4)])
_CROSSING = ("+", "-", "ln", "log1p", "lgamma", "probit", *WAVES)
_TURNING = ("+", "-", "*", "/", "^", "min", "max", "choose", "gammainc", "betainc")
_PASSES = 6


@dataclass(frozen=True)
class Survey:
    """`grid` holds the landmarks and enough points between them to show each part's course."""

    grid: Floats
    breaks: Floats  # where a part changes sign, a condition flips or a stair steps
    landmarks: Floats  # the breaks, and where a part turns
    live: Bools  # for each gap of the grid, False if a wave is too faint there to follow


def survey(
    curve: Curve,
    work: Work,
    whole: bool = False,
    matters: Callable[[Floats], Bools] | None = None,
) -> Survey:
    """Survey the line, or its `whole` numbers. Waves are followed in the gaps that `matters`."""
    surveyor = _Surveyor(curve, work, whole)
    surveyor.explore(0.15 if curve.repeats else None)
    if curve.repeats and matters:
        surveyor.follow_waves(matters(surveyor.grid))
        surveyor.explore(None)
    landmarks = np.union1d(surveyor.breaks, surveyor.turns)
    if not whole:  # a point of the grid that is a landmark but for rounding would leave a sliver
        apart = distance(surveyor.grid, landmarks)
        surveyor.grid = surveyor.grid[(apart == 0) | (apart > 64 * ulp(surveyor.grid))]
    return Survey(surveyor.grid, surveyor.breaks, landmarks, surveyor.live())


def _state(op: str, wide: Wide) -> Floats:
    if op in SWITCHES:
        return np.nan_to_num(wide.value, nan=0.5)
    return np.where(np.isnan(wide.log), 0.5, (wide.sign < 0) & (wide.log > -np.inf))


def _roundest(points: Floats, known: Floats) -> Floats:
    """The points that are new, each moved to a round number if one is a few floats away."""
    short = np.array([float(f"{point:.13g}") for point in points.tolist()])
    points = np.unique(np.where(np.abs(short - points) <= 4 * ulp(points), short, points))
    points = points[np.diff(points, prepend=-np.inf) > 4 * ulp(points)]
    return points[distance(points, known) > 4 * ulp(points)]


def ulp(x: Floats) -> Floats:
    """The gap between floats at x. Around 0, nothing finer than NEAREST is looked at."""
    return np.maximum(np.spacing(np.abs(x)), NEAREST * 2.0**-52)


def distance(points: Floats, known: Floats) -> Floats:
    """From each point to the nearest of the known ones, which are in order."""
    padded = np.concatenate([[-np.inf], known, [np.inf]])
    after = np.searchsorted(padded, points).clip(1, len(padded) - 1)
    return np.minimum(points - padded[after - 1], padded[after] - points)


class _Surveyor:
    def __init__(self, curve: Curve, work: Work, whole: bool) -> None:
        program = curve.program
        compared = [p for p, op in curve.ops.items() if op in (*COMPARISONS, "min", "max")]
        gaps = [program.add("-", *program.steps[place][1]) for place in compared]
        self.curve, self.work, self.whole = (
            Curve(program, curve.root, [*curve.order, *gaps]),
            work,
            whole,
        )
        ops = self.curve.ops
        self.crossing = [p for p in ops if ops[p] in _CROSSING + SWITCHES or p == curve.root]
        self.turning = [
            place
            for place, op in ops.items()
            if (op in _TURNING and sum(a not in program.constants for a in self._args(place)) > 1)
            or op in ("gamma", "lgamma", "sin", "cos")
        ]
        self.breaks, self.turns = np.zeros(1), np.zeros(0)
        self.grid = np.zeros(1)
        self.faint = np.zeros((2, 0))
        self._extend(np.concatenate([-_LADDER, _LADDER]))
        self._refuse_the_far()

    def _args(self, place: int) -> tuple[int, ...]:
        return self.curve.program.steps[place][1]

    def _refuse_the_far(self) -> None:
        far = self.curve.trace(np.array([-1e300, -FARTHEST, FARTHEST, 1e300]), self.work, 0.15)
        for place in self.crossing:
            state = _state("", far[place]).reshape(2, 2)
            if self.curve.ops[place] in ("+", "-") and (np.ptp(state, axis=1) == 1).any():
                shifts = [far[arg].value for arg in self._args(place) if not far[arg].value.ndim]
                if any(FARTHEST < abs(shift) < np.inf for shift in shifts):
                    raise InputError("This formula has a part beyond ±1e100, which is too far out.")

    def _extend(self, points: Floats) -> None:
        points = points[(np.abs(points) <= FARTHEST) & (np.abs(points) >= NEAREST)]
        if self.whole:
            points = np.round(points[np.abs(points) <= 2.0**50]) + 0.0
        self.grid = np.union1d(self.grid, points)

    def live(self) -> Bools:
        starts, ends = self.faint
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
            raise InputError(
                f"This formula turns or steps more than {MOST_TURNS:,} times before it dies away. "
                "Give it a smaller support."
            )
        faint = ~matters & (turns > 0.25)
        self.faint = np.array([self.grid[:-1][faint], self.grid[1:][faint]])
        parts = np.where(matters, np.ceil(3 * turns), 1).astype(np.intp).clip(1)
        self._extend(subdivided(self.grid[:-1], self.grid[1:], parts)[0])

    def explore(self, phase: float | None) -> None:
        for _ in range(_PASSES):
            trace, live = self.curve.trace(self.grid, self.work, phase), self.live()
            self.work.spend((len(self.crossing) + len(self.turning)) * (len(live) * 40 + 60_000))
            breaks = _roundest(self._crossings(trace, live, phase), self.breaks)
            self.breaks = np.union1d(self.breaks, breaks)
            if self._surround(breaks):
                trace, live = self.curve.trace(self.grid, self.work, phase), self.live()
            known = np.union1d(self.breaks, self.turns)
            turns = _roundest(self._turns(trace, live, known, phase), known)
            self.turns = np.union1d(self.turns, turns)
            if not (self._surround(turns) or len(breaks)):
                return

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
        self, low: Floats, high: Floats, phase: float | None
    ) -> tuple[Floats, dict[int, Wide]]:
        count = int(np.clip(1024 // len(low), 6, 128))
        x = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count + 1)
        x[:, -1] = high
        x = np.round(x) if self.whole else x
        self.work.spend(400_000 + 20 * x.size)
        return x, self.curve.trace(x, self.work, phase)

    def _errors(self, trace: dict[int, Wide]) -> dict[int, Floats]:
        self.work.spend(len(self.curve.order) * (30 * len(self.grid) + 30_000))
        return rounding_errors(self.curve, trace)

    def _crossings(self, trace: dict[int, Wide], live: Bools, phase: float | None) -> Floats:
        """Each sign change and flip, narrowed down to the float."""
        grid, ops = self.grid, self.curve.ops
        finest = np.maximum(4 * ulp(grid[1:]), 1.0 if self.whole else NEAREST)
        at_break = np.isin(grid, self.breaks)
        known = at_break[:-1] | at_break[1:]
        close = np.diff(grid) <= np.maximum(finest, np.abs(grid[1:]) * 2.0**-39)
        wanted = live & ~(known & close)
        errors, gaps = self._errors(trace), {}
        for place in self.crossing:
            op = "" if phase is not None and ops[place] in STAIRS else ops[place]
            sure = (errors[place] < 0.1) | (op not in ("+", "-"))
            flips = (np.diff(_state(op, trace[place])) != 0) & (sure[:-1] | sure[1:])
            gaps[place, op] = np.flatnonzero(flips & wanted)
        owner, first = _owners(list(gaps.values()))
        low, high, rows = grid[first], grid[first + 1], np.arange(len(first))
        exact = np.zeros(len(first), dtype=bool)
        for _ in range(24):
            if (high - low <= (1 if self.whole else ulp(low))).all():
                break
            x, found = self._zoom(low, high, phase)
            state, zero = np.empty_like(x), np.zeros(x.shape, dtype=bool)
            for i in np.unique(owner):
                (place, op), mine = list(gaps)[i], owner == i
                part = Wide(found[place].value[mine], found[place].log[mine])
                state[mine], zero[mine] = _state(op, part), (part.log == -np.inf) & (op in "+-")
            j = np.argmax(state != state[:, :1], axis=1).clip(1)
            low, high, exact = x[rows, j - 1], x[rows, j], zero[rows, j - 1]
        return np.where(exact, low, high)

    def _turns(
        self, trace: dict[int, Wide], live: Bools, known: Floats, phase: float | None
    ) -> Floats:
        """Each peak and trough of a part's size that stands out from rounding errors."""
        grid, starts, ends, signs = self.grid, [], [], []
        marked = np.concatenate([[0], np.cumsum(np.isin(grid, known))])
        dead = np.concatenate([[0], np.cumsum(~live)])
        errors = self._errors(trace)
        for place in self.turning:
            log, error = trace[place].log, errors[place]
            rise = np.diff(log)
            noise = 1e-9 + 8 * np.minimum(error[1:], error[:-1])
            moves = np.flatnonzero(np.abs(rise) > noise)
            before, after = moves[:-1], moves[1:]
            turned = (rise[before] > 0) != (rise[after] > 0)
            fresh = (marked[after + 1] == marked[before + 1]) & (dead[after + 1] == dead[before])
            starts.append(before[turned & fresh])
            ends.append(after[turned & fresh] + 1)
            signs.append(np.sign(rise[starts[-1]]))
        owner, first = _owners(starts)
        if not len(first):
            return np.zeros(0)
        low, high, sign = grid[first], grid[np.concatenate(ends)], np.concatenate(signs)
        best, rows = low.copy(), np.arange(len(first))
        for _ in range(36):
            x, found = self._zoom(low[rows], high[rows], phase)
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
            flat = np.ptp(height, axis=1) < 1e-10 + 1e-15 * np.abs(height[each, j])
            rows = rows[~flat & (above - below > (2 if self.whole else 4 * ulp(best[rows])))]
            if not len(rows):
                break
        return best


def _owners(lists: list[Ints]) -> tuple[Ints, Ints]:
    """The lists joined, led by the number of the list that each item came from."""
    owner = np.repeat(np.arange(len(lists)), [len(each) for each in lists])
    return owner, np.concatenate([*lists, np.zeros(0, dtype=np.intp)])


def subdivided(
    low: Floats, high: Floats, parts: Ints, toward_zero: bool = False
) -> tuple[Floats, Floats]:
    """Cut each interval into equal parts, or in equal ratios if it spans a wide range."""
    row = np.repeat(np.arange(len(low)), parts)
    index = np.arange(len(row)) - np.repeat(np.cumsum(parts) - parts, parts)
    a, b, share = low[row], high[row], index / parts[row]
    wide = (b / a > 3) & (a > 0) | (a / b > 3) & (b < 0)
    starts = np.where(wide, a * (b / a) ** share, a + (b - a) * share)
    deep = 2.0 ** (-8 * np.where(a == 0, parts[row] - index, index))  # closing in on 0
    starts = np.where(toward_zero & ((a == 0) | (b == 0)) & (index > 0), (a + b) * deep, starts)
    return starts, np.where(index + 1 == parts[row], b, np.roll(starts, -1))
