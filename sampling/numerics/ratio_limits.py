"""What the ratio f/g does on the way to a point, or far out in a tail."""

import math

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.numerics.ratio import log_height

_STEPS = 8  # places looked at for each halving or doubling of the distance
_OCTAVES = 200  # the most halvings or doublings
_ROUNDING = 4e-16
_SETTLED = 1e-7  # a smaller rise in ln(f/g) may be rounding alone


def trusted_log_ratio(target: Distribution, proposal: Distribution, x: Floats) -> Floats:
    """ln(f/g), or NaN where it is the difference of two logarithms too large to subtract."""
    log_f, log_g = log_height(target, x), log_height(proposal, x)
    with np.errstate(all="ignore"):
        logs: Floats = log_f - log_g
        error = _ROUNDING * (np.abs(log_f) + np.abs(log_g))
        logs[np.isfinite(logs) & (error > 1e-8 * np.maximum(1, np.abs(logs)))] = math.nan
    return logs


def outward(target: Distribution, start: float, stride: float) -> Floats:
    """Places from start + stride on, ever farther apart."""
    whole = isinstance(target, DiscreteDistribution)
    octaves = max((52 if whole else 1020) - math.log2(abs(stride)), 1)
    powers = np.arange(0, min(octaves, _OCTAVES), 1 / _STEPS)
    x: Floats = start + stride * 2.0**powers
    return x.round() if whole else x


def inward(point: float, stride: float, octaves: float) -> Floats:
    """Places from point + stride on, ever closer to the point, while rounding can tell them."""
    distances = stride * 2.0 ** -np.arange(0, octaves, 1 / _STEPS)
    least = max(min(abs(point) * 2.0**-36, abs(stride) * 2.0**-8), 1e-300)
    x: Floats = point + distances[np.abs(distances) > least]
    return x.compress(x != point)


def limit_of(logs: Floats) -> float:
    """Where ln(f/g) is heading along `outward` or `inward` places: ∞ if it rises for ever.

    A ratio that grows like a power gains as much in each stretch as in the one before. One that
    has a limit gains less and less, and the gains still to come are a geometric series.
    """
    logs = logs[np.isfinite(logs)]
    stretch = len(logs) // 8
    if not stretch:
        return -math.inf
    last = logs[-3 * stretch :]
    first, second, third = last.reshape(3, stretch).max(axis=1).tolist()
    earlier, later = second - first, third - second
    steady = bool(np.all(np.diff(last) > -_SETTLED))
    if min(earlier, later) <= 0 or not (steady or min(earlier, later) > 0.5):
        return float(last[-1])
    if later < 0.85 * earlier:
        # The last few gains alone are the better guide if the ratio began to settle late.
        latest = logs[-1 - 2 * _STEPS :: _STEPS].tolist() if len(logs) > 2 * _STEPS else []
        return min(_summed(first, second, third), _summed(*latest) if latest else math.inf)
    return math.inf if later > _SETTLED else float(third)


def _summed(first: float, second: float, third: float) -> float:
    """The limit of three rising terms whose gains shrink by a constant factor (Aitken)."""
    earlier, later = second - first, third - second
    return third + later * later / (earlier - later) if 0 <= later < earlier else math.inf


def limit_at(target: Distribution, proposal: Distribution, point: float, stride: float) -> float:
    """The limit of ln(f/g) at a point, from the side of point + stride."""
    logs = trusted_log_ratio(target, proposal, inward(point, stride, 26))
    finite = logs[np.isfinite(logs)]
    # Closer in, a formula such as (1 − exp(−x))/x is all rounding, so go on only if need be.
    if len(finite) > _STEPS and abs(finite[-1] - finite[-_STEPS]) > _SETTLED:
        logs = trusted_log_ratio(target, proposal, inward(point, stride, _OCTAVES))
    return limit_of(logs)
