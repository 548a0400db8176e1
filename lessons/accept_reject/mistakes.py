"""Two ways to keep the wrong proposals."""

from typing import Any

from numpy.random import Generator

from lessons.authoring import Comparison, Density, Floats
from sampling import Beta


def under_the_curve(rng: Generator, n: int) -> Any:
    y, u2 = rng.random((n, 2)).T
    f = 20 * y * (1 - y) ** 3
    c = 135 / 64
    return y[u2 <= f / c]


def c_too_small(rng: Generator, n: int) -> Any:
    y, u2 = rng.random((n, 2)).T
    f = 20 * y * (1 - y) ** 3
    c = 1
    return y[u2 <= f / c]


def fixed_threshold(rng: Generator, n: int) -> Any:
    y = rng.random(n)
    f = 20 * y * (1 - y) ** 3
    c = 135 / 64
    return y[f / c >= 0.5]


def _kept(x: Floats) -> str:
    return f"{len(x):,} kept, from {x.min():.3f} to {x.max():.3f}, with mean {x.mean():.3f}."


_HUMP = Density(Beta(2, 4).pdf, (0, 1, 2.6), (0.55, 1.65), bins=40)

COMPARISONS = {
    "A c that is too small": Comparison(under_the_curve, c_too_small, _HUMP, _kept, n=50_000),
    "No second uniform": Comparison(under_the_curve, fixed_threshold, _HUMP, _kept, n=50_000),
}
