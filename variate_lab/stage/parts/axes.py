"""Choosing axes and bins that suit a distribution."""

import math

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution, MixedDistribution
from sampling.errors import InputError


def round_step(rough: float) -> float:
    """The nearest of 1, 2, 2.5 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return power * min((1, 2, 2.5, 5, 10), key=lambda m: abs(math.log(m * power / rough)))


def bin_edges(left: float, right: float, about: int = 32) -> Floats:
    """Equal bins from left to right, of a round width if that fits."""
    count = round((right - left) / round_step((right - left) / about))
    return np.linspace(left, right, count + 1)


def fitted_span(distribution: Distribution) -> tuple[float, float]:
    """Round ends that hold nearly all the draws, leaving out the far part of a heavy tail."""
    low, lower, upper, high = distribution.quantile([0.001, 0.25, 0.75, 0.999]).tolist()
    if low == high:  # one value has nearly all the probability, as in Bernoulli(0.0005)
        low, high = distribution.quantile([1e-12, 1 - 1e-12]).tolist()
    elif (reach := 5 * (upper - lower)) > 0:
        low, high = max(low, lower - reach), min(high, upper + reach)
    first, last = distribution.support
    near = (high - low) / 4
    low, high = first if low - first < near else low, last if last - high < near else high
    if low == high and abs(low) < 1e12 and first == last:
        return low - 1, high + 1
    if not 1e-140 < high - low < 1e140 or high - low < 1e-11 * abs(low):
        raise InputError("These values are too extreme to draw.")
    step = round_step((high - low) / 8)
    return _tidy(math.floor(low / step) * step), _tidy(math.ceil(high / step) * step)


def fitted_axes(distribution: Distribution) -> tuple[float, float, float]:
    """Left, right and top for a histogram of densities."""
    left, right = fitted_span(distribution)
    edges = bin_edges(left, right)
    shares = np.diff(distribution.cdf(edges))
    if isinstance(distribution, MixedDistribution):  # a jump has its own bar, as high as its share
        jumps = np.array(list(distribution.jumps.items())).reshape(-1, 2)
        at, chances = jumps[(jumps[:, 0] > left) & (jumps[:, 0] <= right)].T
        np.subtract.at(shares, np.searchsorted(edges, at) - 1, chances)
        shares = np.append(shares, jumps[:, 1] * (edges[1] - edges[0]))
    return left, right, float(f"{1.3 * max(shares.max(), 0.02) / (edges[1] - edges[0]):.2g}")


def curve_places(distribution: Distribution, left: float, right: float) -> Floats:
    """Where to evaluate a curve: evenly, where the mass is, and either side of the support's ends.

    Their number is fixed, so that a curve can glide into the next.
    """
    ends = np.clip(distribution.support, left, right)
    hair = (right - left) * 1e-6
    crowded = distribution.quantile(np.linspace(0.004, 0.996, 80))
    x = np.concatenate([np.linspace(left, right, 161), crowded, ends - hair, ends + hair])
    return np.sort(np.clip(x, left, right))


def _tidy(number: float) -> float:
    return float(f"{number:.14g}")
