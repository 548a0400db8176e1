"""Inputs that should be independent, and aren't."""

from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Comparison, Density, Floats


def a_uniform_each(rng: Generator, n: int) -> Any:
    u1, u2 = rng.random((n, 2)).T
    x = 10 * u1
    y = 10 * u2
    return x + y


def one_uniform_shared(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    x = 10 * u
    y = 10 * u
    return x + y


def _long_waits(total: Floats) -> str:
    return f"The mean is {total.mean():.1f} minutes, and {np.mean(total > 15):.1%} are above 15."


def _triangle(total: Floats) -> Floats:
    return np.interp(total, [0, 10, 20], [0, 0.1, 0])


COMPARISONS = {
    "One uniform for two inputs": Comparison(
        a_uniform_each,
        one_uniform_shared,
        Density(_triangle, (0, 20, 0.12), (12, 0.098), "x + y, in minutes", bins=20),
        _long_waits,
    )
}
