"""Points on the line: how finely floats lie, and how to cut the gaps between points."""

import numpy as np

from sampling.arrays import Floats, Ints

FARTHEST = 2.0**332  # about 1e100
NEAREST = 1 / FARTHEST


def ulp(x: Floats) -> Floats:
    """The gap between floats at x. Around 0, nothing finer than NEAREST is looked at."""
    return np.maximum(np.spacing(np.abs(x)), NEAREST * 2.0**-52)


def distance(points: Floats, known: Floats) -> Floats:
    """From each point to the nearest of the known ones, which are in order."""
    padded = np.concatenate([[-np.inf], known, [np.inf]])
    after = np.searchsorted(padded, points).clip(1, len(padded) - 1)
    return np.asarray(np.minimum(points - padded[after - 1], padded[after] - points))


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


def hull(breaks: Floats, low: float, high: float) -> tuple[float, float]:
    """Widen a range to the breaks around it: a formula that fades away hasn't ended."""
    padded = np.concatenate([[-np.inf], breaks, [np.inf]])
    return float(padded[padded <= low][-1]) + 0, float(padded[padded >= high][0]) + 0
