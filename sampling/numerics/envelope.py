"""The smallest c for which c·g lies on or above f everywhere: the largest value of f/g."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sampling.arrays import Bools, Floats
from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.numerics.ratio import (
    check_pair,
    every_value,
    landmarks,
    log_height,
    log_ratio,
    places,
)
from sampling.numerics.ratio_limits import limit_at, limit_of, outward, trusted_log_ratio

Reason = Literal["peak", "limit", "missed", "pole", "zero", "tail", "huge"]

_MOST_PEAKS = 24  # local maxima that are climbed, the highest first
_MOST_ZOOMS = 15
_ZOOM = np.linspace(0, 1, 33)
_TIE = 1e-9
_NO_FINITE_C = {
    "missed": "the proposal never gives values such as {at}, which the target does",
    "pole": "near {at} the target grows without limit, and so does f/g",
    "zero": "the proposal falls to 0 near {at}, and f/g grows without limit",
    "tail": "the target has the heavier {side} tail, and f/g grows without limit",
    "huge": "near {at} the ratio f/g is beyond 1e308, the largest number that the computer holds",
}


@dataclass(frozen=True)
class Envelope:
    """The largest f/g, and the places `at` which it is reached or grows without limit.

    With a finite c the reason is "peak", or "limit" if f/g only nears c far out in a tail.
    """

    c: float
    reason: Reason
    at: tuple[float, ...]

    @property
    def obstacle(self) -> str:
        """Why no finite c exists, as a sentence; nothing if one does."""
        if math.isfinite(self.c):
            return ""
        side = "right" if self.at[0] > 0 else "left"
        at = f"{self.at[0] + 0.0:.6g}".replace("-", "−")
        return f"No finite c works: {_NO_FINITE_C[self.reason].format(at=at, side=side)}."


def envelope_constant(target: Distribution, proposal: Distribution) -> float:
    """The smallest c with f ≤ c·g everywhere, or `math.inf` if there is none.
    >>> envelope_constant(Beta(2, 4), Uniform(0, 1))
    2.109375
    """
    return find_envelope(target, proposal).c


def find_envelope(target: Distribution, proposal: Distribution) -> Envelope:
    """Search ln(f/g) over the target's support, its ends and its tails."""
    check_pair(target, proposal)
    values = every_value(target, proposal)
    if values is not None:
        logs = log_ratio(target, proposal, values)
        if np.any(logs == math.inf):
            return Envelope(math.inf, "missed", (float(values[logs == math.inf][0]),))
        return _highest(values, logs)
    return _Search(target, proposal).envelope()


def _highest(x: Floats, logs: Floats) -> Envelope:
    """The best of the candidates. Of those that tie, the first few different ones are kept."""
    top = float(np.nanmax(logs))
    at: list[float] = []
    for place in x[logs >= top - _TIE][:_MOST_PEAKS].tolist():
        if not any(math.isclose(place, other, rel_tol=1e-6, abs_tol=1e-7) for other in at):
            at.append(place)
    if top > 709:
        return Envelope(math.inf, "huge", (at[0],))
    c = max(1.0, float(f"{math.exp(top):.13g}"))  # the digits after these are rounding
    return Envelope(c, "limit" if math.isinf(at[0]) else "peak", tuple(at[:4]))


class _Search:
    """Looks at f/g on a grid, follows it to each end, and climbs each local maximum."""

    def __init__(self, target: Distribution, proposal: Distribution) -> None:
        self.target, self.proposal = target, proposal
        self.whole = isinstance(target, DiscreteDistribution)
        self.grid = places(target, proposal)
        # A density's value at one point means nothing, so breakpoints are only approached.
        self.marks = np.empty(0) if self.whole else landmarks(target, proposal)
        lower, self.middle, upper = target.quantile([0.25, 0.5, 0.75]).tolist()
        self.spread = min(max(upper - lower, float(self.whole), 1e-300), 1e300)
        self.found: list[tuple[float, float]] = []  # candidates: a place and its ln(f/g)

    def envelope(self) -> Envelope:
        low, high = self.target.support
        tails = {
            end: outward(self.target, self.middle, math.copysign(self.spread, end))
            for end in (high, low)
            if math.isinf(end)
        }
        x = np.unique(np.concatenate([self.grid, *tails.values()]))
        logs = trusted_log_ratio(self.target, self.proposal, x)
        along = {end: logs[np.searchsorted(x, tail)] for end, tail in tails.items()}
        meant = np.isfinite(x) & ~self._on_a_mark(x)
        x, logs = x[meant], logs[meant]
        blocked = self._missed(x, logs) or self._ends() or self._tails(along)
        blocked = blocked or self._peaks(x[logs < math.inf], logs[logs < math.inf])
        if blocked:
            return blocked
        at, heights = np.array(self.found).T
        # Far out, where f/g has all but reached its limit, rounding makes false peaks.
        far = (at < self.grid[0]) | (at > self.grid[-1])
        for end in tails:
            level = np.abs(heights - max(heights[at == end][0], -1e300)) < 1e-7
            at[far & level & (np.sign(at - self.middle) == np.sign(end))] = end
        order = np.argsort(np.isinf(at), kind="stable")
        return _highest(at[order], heights[order])

    def _on_a_mark(self, x: Floats) -> Bools:
        """Whether x is a breakpoint, give or take the rounding in a formula's conditions."""
        slack = 16 * np.spacing(np.abs(x))
        below, above = (np.searchsorted(self.marks, edge) for edge in (x - slack, x + slack))
        return np.asarray(below < above)

    def _missed(self, x: Floats, logs: Floats) -> Envelope | None:
        """A value, or a stretch, that the target can give and the proposal can't."""
        least, most = self.proposal.support
        bare = (logs == math.inf) & (log_height(self.proposal, x) == -math.inf)
        # Far out in an endless tail, a 0 is a logarithm that has overflowed.
        bare &= (x < least) | (x > most) | ((x >= self.grid[0]) & (x <= self.grid[-1]))
        if not self.whole:
            bare[1:-1] &= bare[:-2] | bare[2:] | (x[1:-1] < least) | (x[1:-1] > most)
        if not bare.any():
            return None
        likeliest = x[bare][np.argmax(log_height(self.target, x[bare]))]
        for digits in range(1, 17):
            place = float(f"{likeliest:.{digits}g}")
            missed = log_ratio(self.target, self.proposal, np.array([place]))[0] == math.inf
            if missed and place not in self.marks:
                break
        return Envelope(math.inf, "missed", (place,))

    def _ends(self) -> Envelope | None:
        if self.whole:
            return None
        low, high = self.target.support
        for end, side in ((low, 1), (high, -1)):
            if math.isfinite(end) and (blocked := self._approach(end, side * self.spread / 4)):
                return blocked
        return None

    def _tails(self, along: dict[float, Floats]) -> Envelope | None:
        """Note the limit of f/g in each tail, given ln(f/g) along it."""
        for end, logs in along.items():
            limit = limit_of(logs)
            if limit == math.inf:
                return Envelope(math.inf, "tail", (end,))
            self.found.append((end, limit))
        return None

    def _approach(self, point: float, stride: float) -> Envelope | None:
        """Note the limit of f/g at a point, from one side."""
        limit = limit_at(self.target, self.proposal, point, stride)
        if limit == math.inf:
            far, near = log_height(self.target, point + stride * np.array([2.0**-12, 2.0**-24]))
            return Envelope(math.inf, "pole" if near > far + 1e-3 else "zero", (point,))
        exact = float(log_ratio(self.target, self.proposal, np.array([point]))[0])
        self.found.append((point, exact if abs(exact - limit) < 1e-6 else limit))
        return None

    def _peaks(self, x: Floats, logs: Floats) -> Envelope | None:
        if not len(x):
            return Envelope(math.inf, "huge", (self.middle,))
        padded = np.concatenate([[-math.inf], logs, [-math.inf]])
        tops = np.flatnonzero((logs >= padded[:-2]) & (logs >= padded[2:]) & np.isfinite(logs))
        nearest_first = tops[np.argsort(np.abs(x[tops] - self.middle), kind="stable")]
        order = np.argsort(-np.round(logs[nearest_first], 7), kind="stable")
        tops = nearest_first[order[:_MOST_PEAKS]]
        left, right = x[np.maximum(tops - 1, 0)], x[np.minimum(tops + 1, len(x) - 1)]
        at, best, sharp = self._climb(left, right)
        for place, width in zip(at[sharp].tolist(), (right - left)[sharp].tolist(), strict=True):
            slack = max(width * 1e-9, 256 * math.ulp(place))
            near = self.marks[np.abs(self.marks - place) < slack]
            point, stride = float(near[0]) if len(near) else place, max(width, self.spread / 4)
            if blocked := self._approach(point, stride) or self._approach(point, -stride):
                return blocked
        self.found += zip([*at, *x[tops]], [*best, *logs[tops]], strict=True)
        return None

    def _climb(self, left: Floats, right: Floats) -> tuple[Floats, Floats, Bools]:
        """Zoom in on the top of each bracket. One that never looks flat may be a pole."""
        rows = np.arange(len(left))
        for _ in range(_MOST_ZOOMS):
            x = left[:, None] + (right - left)[:, None] * _ZOOM
            x = np.round(x) if self.whole else x
            logs = trusted_log_ratio(self.target, self.proposal, x.ravel()).reshape(x.shape)
            logs[~np.isfinite(logs) | self._on_a_mark(x)] = -math.inf
            top = logs.argmax(axis=1)
            at, best = x[rows, top], logs[rows, top]
            with np.errstate(invalid="ignore"):
                sharp = best - logs.min(axis=1) > 1e-12 * np.maximum(1, np.abs(best))
            if not sharp.any() or (self.whole and np.all(right - left < len(_ZOOM))):
                break
            left = np.where(sharp, x[rows, np.maximum(top - 1, 0)], left)
            right = np.where(sharp, x[rows, np.minimum(top + 1, len(_ZOOM) - 1)], right)
            if not self.whole:  # keep a bracket some floats wide, so that a pole stays sharp
                least = 64 * np.spacing(np.abs(at))
                left, right = np.minimum(left, at - least), np.maximum(right, at + least)
        return at, best, sharp & (not self.whole)
