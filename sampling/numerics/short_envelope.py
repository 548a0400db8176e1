"""What accept–reject really gives with any c: the shape min(f, c·g), normalised."""

import math

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.numerics.ratio import every_value, height, log_ratio, places
from sampling.numerics.ratio_limits import outward, trusted_log_ratio

_ZOOM = np.linspace(0, 1, 65)


class KeptValues:
    """The distribution of the kept values. It is the target if c·g covers f.

    `cuts` split the line into stretches, each holding its right end; `pokes` says for each
    whether f pokes through c·g there. `area` is the area under min(f, c·g).
    A caller who knows the `smallest` c that covers f may spare the search for the cuts.
    """

    def __init__(
        self, target: Distribution, proposal: Distribution, c: float, smallest: float = math.inf
    ) -> None:
        self.target, self.proposal, self.c = target, proposal, c
        self._level = math.log(c) + 1e-12
        values = every_value(target, proposal)
        covered: tuple[Floats, Bools] = np.empty(0), np.array([False])
        self.cuts, self.pokes = covered if c >= smallest else self._stretches(values)
        # The proposal's mass beyond the target's support is never kept.
        low, high = target.support
        below = np.nextafter(low, -math.inf)
        self._edges = np.concatenate([[below], self.cuts, [high]])
        self._listed = None if values is None else (values, np.cumsum(self._lower(values)))
        stretches = np.arange(len(self.pokes))
        self._before = np.append(0, np.cumsum(self._within(stretches, self._edges[1:])))
        self.area = float(self._before[-1] if self._listed is None else self._listed[1][-1])

    @property
    def acceptance(self) -> float:
        """The chance that a try is kept."""
        return min(self.area / self.c, 1.0)

    def height(self, x: Floats) -> Floats:
        """The density of the kept values, or their probabilities."""
        return self._lower(x) / self.area

    def cdf(self, x: Floats) -> Floats:
        """The chance that a kept value is at most x."""
        if self._listed is not None:
            values, sums = self._listed
            below: Floats = np.append(0, sums)[np.searchsorted(values, x, side="right")]
        else:
            x = np.clip(x, self._edges[0], self._edges[-1])
            stretch = np.searchsorted(self.cuts, x)
            below = self._before[stretch] + self._within(stretch, x)
        return below / self.area

    @property
    def uncovered(self) -> tuple[Floats, Floats]:
        """The left and the right ends of the stretches where f pokes through."""
        return self._edges[:-1][self.pokes], self._edges[1:][self.pokes]

    def _stretches(self, values: Floats | None) -> tuple[Floats, Bools]:
        """The cuts and the pokes, given the target's values if they can be listed."""
        x = self._places() if values is None else values
        logs = (trusted_log_ratio if values is None else log_ratio)(self.target, self.proposal, x)
        x, over = x[~np.isnan(logs)], logs[~np.isnan(logs)] > self._level
        changes = np.flatnonzero(over[:-1] != over[1:])
        cuts = x[changes]
        if values is None and len(changes):
            cuts = self._crossings(cuts, x[changes + 1], over[changes])
        return cuts, np.append(over[changes], over[-1:] if len(over) else True)

    def _lower(self, x: Floats) -> Floats:
        return np.minimum(height(self.target, x), self.c * height(self.proposal, x))

    def _within(self, stretch: Ints, x: Floats) -> Floats:
        """The area from the start of each stretch up to x."""
        start = self._edges[stretch]
        under_f = self.target.cdf(x) - self.target.cdf(start)
        under_g = self.proposal.cdf(x) - self.proposal.cdf(start)
        return np.where(self.pokes[stretch], self.c * under_g, under_f)

    def _places(self) -> Floats:
        x = places(self.target, self.proposal)
        stride = max(x[-1] / 64 - x[0] / 64, 1e-300)
        tails = [
            outward(self.target, start, math.copysign(stride, end))[:200]
            for start, end in zip((x[0], x[-1]), self.target.support, strict=True)
            if math.isinf(end)
        ]
        x = np.unique(np.concatenate([x, *tails]))
        return x[np.isfinite(x)]

    def _crossings(self, left: Floats, right: Floats, over: Bools) -> Floats:
        """The last place in each bracket that is on the same side of c·g as its left end."""
        rows = np.arange(len(left))
        for _ in range(8):
            x = left[:, None] + (right - left)[:, None] * _ZOOM
            x = np.round(x) if isinstance(self.target, DiscreteDistribution) else x
            crossed = (log_ratio(self.target, self.proposal, x) > self._level) != over[:, None]
            crossed[:, 0], crossed[:, -1] = False, True
            first = crossed.argmax(axis=1)
            left, right = x[rows, first - 1], x[rows, first]
        return left
