"""What calculus says about a typed integrand, for checking the estimates against."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import integrate

from sampling import InputError
from sampling.arrays import Floats
from sampling.inputs.formula import Formula

_PIECES = 256  # so that a kink or a jump spoils only a small part of the range
_ACCURACY = 1e-4  # of the integrand's size. A rougher integral isn't called exact.


@dataclass(frozen=True)
class Moments:
    """Of h(X), for X uniform on the range. NaN where the quadrature doesn't settle."""

    mean: float
    variance: float
    pair_variance: float  # of the mean of h at X and at its mirror image
    slope: float  # Cov(h(X), X)/Var(X)


def sketch(h: Formula, a: float, b: float) -> tuple[Floats, Floats]:
    """Places across the range and h's heights there, unless it is undefined or can't be drawn."""
    x = a + (b - a) * (np.arange(400) + math.sqrt(0.2)) / 400  # never a round number, as poles are
    heights = h.evaluate({"x": x})
    if (bad := ~(np.abs(heights) < 1e100)).any():
        fault = "undefined" if np.isnan(heights[bad][0]) else "too large"
        raise InputError(f"h is {fault} at x = {x[bad][0]:.3g}. Change it, or the range.")
    if 0 < np.abs(heights).max() < 1e-100:
        raise InputError("h is too small to draw. Multiply it by a large number.")
    return x, heights


@lru_cache(maxsize=64)
def moments(h: Formula, a: float, b: float) -> Moments:
    """Refuses an integral that diverges."""

    def at(x: Floats) -> Floats:
        return h.evaluate({"x": x})

    peak, power = _highest_peak(at, a, b)
    if power >= 0.999:
        raise InputError(
            f"h grows so fast near x = {round(peak, 9) + 0.0:.6g} that it has no finite integral."
        )
    even = np.linspace(a, b, _PIECES + 1)
    near = np.abs(even[:, None] - [peak, a + b - peak]).min(axis=1) < 1e-9 * (b - a)
    edges = np.union1d(even[~near], [peak, a + b - peak])

    def average(f: Callable[[Floats], Floats], size: float) -> float:
        with np.errstate(all="ignore"):
            found = integrate.tanhsinh(f, edges[:-1], edges[1:], maxlevel=4, rtol=1e-10)
        settled = np.sum(found.error) <= _ACCURACY * size * (b - a)
        return float(np.sum(found.integral)) / (b - a) if settled else math.nan

    size = float(np.abs(sketch(h, a, b)[1]).mean())
    mean, middle = average(at, size), (a + b) / 2
    mean = 0.0 if abs(mean) < 1e-12 * size else mean
    slope = average(lambda x: (at(x) - mean) * (x - middle) / (b - a), size) * 12 / (b - a)
    if power >= 0.499:
        return Moments(mean, math.inf, math.inf, slope)
    variance = average(lambda x: (at(x) - mean) ** 2, size**2)
    paired = average(lambda x: ((at(x) + at(a + b - x)) / 2 - mean) ** 2, size**2)
    return Moments(mean, variance, paired, slope)


def _highest_peak(h: Callable[[Floats], Floats], a: float, b: float) -> tuple[float, float]:
    """Where |h| is greatest, and the power p if it grows like 1/distanceᵖ there, or else 0."""
    low, high = a, b
    for _ in range(7):  # each round narrows the search 500 times
        x = np.linspace(low, high, 1001)
        i = int(np.nan_to_num(np.abs(h(x)), nan=-1).argmax())
        low, high = x[max(i - 1, 0)], x[min(i + 1, 1000)]
    peak = next((end for end in (a, b) if abs(x[i] - end) < 1e-12 * (b - a)), float(x[i]))
    sides = peak + (b - a) * np.outer([1e-8, 1e-10], [-1, 1])
    far, near = np.where((a < sides) & (sides < b), np.nan_to_num(np.abs(h(sides))), 0).max(axis=1)
    return peak, (math.log(near) - math.log(far)) / math.log(100) if near > far > 0 else 0
