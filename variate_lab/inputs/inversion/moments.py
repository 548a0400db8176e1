"""The mean and the variance of a typed distribution, or the finding that it has none."""

import math
from collections.abc import Sequence

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.inversion.cells import GAUSS_NODES, GAUSS_WEIGHTS, LogDensity
from variate_lab.inputs.inversion.ends import End
from variate_lab.inputs.inversion.grids import subdivided

Points = tuple[Floats, Floats]  # places, and the logarithms of the masses that they stand for


def quadrature(log_density: LogDensity, low: Floats, high: Floats) -> Points:
    """Gauss's points, a row for each interval."""
    width = (high - low)[:, None]
    x = low[:, None] + width * GAUSS_NODES
    return x, log_density(x) + np.log(width * GAUSS_WEIGHTS)


def far_points(log_density: LogDensity, covered: Sequence[float], ends: Sequence[End]) -> Points:
    """Points out to the tails, where a mass too small ever to be drawn can still move a mean."""
    heavy = [(covered[e.reach > 0], e.edge) for e in ends if e.is_tail and e.power > -1000]
    a, b = np.sort([pair for pair in heavy if 0 < pair[0] / pair[1] < 1]).reshape(-1, 2).T
    parts = np.ceil(1.5 * np.abs(np.log2(b / a))).astype(np.intp)
    return quadrature(log_density, *subdivided(a, b, parts))


def moments(points: Sequence[Points], ends: Sequence[End], shift: float) -> tuple[float, float]:
    """The mean and the variance of the points, and of ends in units of e^shift."""
    wild = [end.reach for end in ends if end.is_tail and not end.converges(1)]
    if len(wild) > 1:
        return math.nan, math.nan
    if wild:
        return math.copysign(math.inf, wild[0]), math.inf
    x, logs = (np.concatenate(lots, axis=None) for lots in zip(*points, strict=True))
    x, logs = x[np.isfinite(logs)], logs[np.isfinite(logs)]
    centre = float(x[np.argmax(logs)]) if len(x) else 0.0

    def about(point: float, order: int) -> float:
        away = x - point
        inner = np.sum(np.sign(away) ** order * np.exp(logs + order * np.log(np.abs(away))))
        return float(inner) + sum(
            math.comb(order, k) * end.mass(shift, k) * (end.origin - point) ** (order - k)
            for end in ends
            for k in range(order + 1)
        )

    mean = centre + about(centre, 1)
    finite = all(end.converges(2) for end in ends if end.is_tail)
    variance = about(mean, 2) if finite else math.inf
    # What is left of a mean of 0 by rounding would only puzzle.
    spread = math.sqrt(variance) if finite else float(np.exp(logs) @ np.abs(x))
    return 0.0 if abs(mean) < 1e-12 * spread else mean, variance
