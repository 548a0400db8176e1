"""Poles and tails: the last stretch, which no cell can reach, is taken to follow a power law."""

import math
from dataclasses import dataclass

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.inversion.graph import Curve, Work, rounding_errors
from variate_lab.inputs.inversion.grids import NEAREST, ulp
from variate_lab.inputs.inversion.landmarks import Landmarks


@dataclass(frozen=True)
class End:
    """The stretch from `origin + reach` to a pole at `origin`, or away from it for a tail.

    The mass between the pole or infinity and a distance r is proportional to r^power, so the
    integral is finite if a pole's power is above 0 and a tail's below.
    """

    origin: float
    reach: float
    is_tail: bool
    power: float
    drift: float  # how much the power differs a little further from the end
    log_height: float  # ln(f · distance) at the edge

    @property
    def edge(self) -> float:
        return self.origin + self.reach

    @property
    def span(self) -> tuple[float, float]:
        other = math.copysign(math.inf, self.reach) if self.is_tail else self.origin
        return min(self.edge, other), max(self.edge, other)

    def converges(self, order: int = 0) -> bool:
        """Whether the integral of xᵒʳᵈᵉʳ f(x) is finite here."""
        spare = -self.power - order if self.is_tail else self.power
        # A power that still drifts hides a logarithm, as in 1/(x ln x).
        depth = max(1, abs(math.log(abs(self.reach))))
        return spare > 1e-6 + min(2.2 * self.drift * depth, 1.5 / depth)

    def mass(self, shift: float, order: int = 0) -> float:
        """The integral of (x - origin)ᵒʳᵈᵉʳ f(x), in units of e^shift."""
        size = np.exp(self.log_height - shift + order * math.log(abs(self.reach)))
        return float(math.copysign(1, self.reach) ** order * size / abs(self.power + order))


def _fit(origin: float, reach: float, is_tail: bool, logs: Floats, ratio: float) -> End:
    """From ln f at distances of reach × 1, ratio and ratio²."""
    near, far = 1 + np.diff(logs) / math.log(ratio)
    height = logs[0] + math.log(abs(reach))
    drift = float(abs(near - far))
    return End(float(origin), float(reach), is_tail, float(near), drift, float(height))


def poles(curve: Curve, found: Landmarks, work: Work) -> list[End]:
    """The sides of landmarks at which the curve grows like a power of the distance."""
    marks = found.points
    gaps = np.diff(marks, prepend=-np.inf, append=np.inf)
    origin, room = np.tile(marks, 2), np.concatenate([gaps[:-1], gaps[1:]])
    size = np.minimum(np.maximum(np.abs(origin) * 2.0**-36, NEAREST), room / 1024)
    size = 2.0 ** np.floor(np.log2(np.maximum(size, 16 * ulp(origin))))
    reach = size * np.repeat([-1, 1], len(marks))
    logs = curve.log(origin[:, None] + reach[:, None] * [1, 4, 16], work)
    near, far = (np.diff(logs) / math.log(4)).T
    steep = (near < -1e-3) & (np.abs(near - far) < 0.05 * np.abs(near))
    steep |= (near < far) & (far < -1)  # faster than any power, as exp(1/x) is
    return [_fit(origin[i], reach[i], False, logs[i], 4) for i in np.flatnonzero(steep)]


def horizon(curve: Curve, found: Landmarks, work: Work) -> tuple[float, float]:
    """How far out, on each side, the curve is still more than rounding errors."""
    grid = found.grid
    trace = curve.trace(grid, work, 0.15 if curve.repeats else None)
    work.spend(len(grid) * curve.cost)
    errors = rounding_errors(curve, trace)
    error, size = errors.get(curve.root, 0.0), np.abs(trace[curve.root].log)
    lost = error > 1e-8 * np.where(size < np.inf, np.maximum(1, size / 1000), 1)
    sound = grid[~lost | (np.abs(grid) <= 16)]
    farthest = 4 * np.abs(found.breaks[np.abs(found.breaks) < 1e13]).max()
    low, high = min(sound[0], -farthest), max(sound[-1], farthest)
    return float(grid[grid >= low][0]), float(grid[grid <= high][-1])


def tails(curve: Curve, edges: tuple[float, float], work: Work) -> list[End]:
    """The tails beyond the horizon, where there are any."""
    logs = envelope(curve, np.array(edges)[:, None] * [1, 0.5, 0.25], work)
    return [_fit(0.0, edges[i], True, logs[i], 0.5) for i in np.flatnonzero(logs[:, 0] > -np.inf)]


def envelope(curve: Curve, x: Floats, work: Work) -> Floats:
    """The logarithm of the curve's size, with each wave near its highest."""
    phases = (0, 0.15, 0.25, 0.5, 0.75, 0.99) if curve.repeats else (None,)
    logs = [curve.at(x, work, phase).log for phase in phases]
    if curve.repeats:  # a phase that lands on a pole says nothing of the size
        logs = [np.where(log == np.inf, np.nan, log) for log in logs]
    return np.asarray(np.fmax.reduce([*logs, np.full(x.shape, -np.inf)]))
