"""The mean and the variance of a typed distribution, or the finding that it has none."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.inversion.cells import GAUSS_NODES, GAUSS_WEIGHTS
from variate_lab.inputs.inversion.ends import End
from variate_lab.inputs.inversion.grids import subdivided


def quadrature(
    log_density: Callable[[Floats], Floats], low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Gauss's points in each interval, and the logarithm of the mass that each stands for."""
    width = (high - low)[:, None]
    x = low[:, None] + width * GAUSS_NODES
    return x, log_density(x) + np.log(width * GAUSS_WEIGHTS)


def far_points(
    log_density: Callable[[Floats], Floats], covered: tuple[float, float], ends: Sequence[End]
) -> tuple[Floats, Floats]:
    """Points out to the tails, where a mass too small ever to be drawn can still move a mean."""
    low, high = [], []
    for end in ends:
        inner = covered[end.reach > 0]
        if end.is_tail and end.power > -1000 and 0 < inner / end.edge < 1:
            low.append(min(inner, end.edge))
            high.append(max(inner, end.edge))
    a, b = np.array(low), np.array(high)
    parts = np.ceil(1.5 * np.abs(np.log2(b / a))).astype(np.intp)
    x, logs = quadrature(log_density, *subdivided(a, b, parts))
    return x.ravel(), logs.ravel()


def moments(x: Floats, logs: Floats, ends: Sequence[End], shift: float) -> tuple[float, float]:
    """From points with the logarithms of their probabilities, and ends in units of e^shift."""
    wild = [end.reach for end in ends if end.is_tail and not end.converges(1)]
    if wild:
        return (
            (math.nan, math.nan) if len(wild) > 1 else (math.copysign(math.inf, wild[0]), math.inf)
        )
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
