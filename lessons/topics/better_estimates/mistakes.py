"""A mirror that mirrors nothing, and weights left out."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.mistakes import Comparison, Density
from sampling import Normal
from sampling.arrays import Floats


def same_uniforms(rng: Generator, n: int) -> Any:
    estimates = []
    for _ in range(n):
        u = rng.random(50)
        v = 1 - u
        y = np.exp(u) + np.exp(v)
        estimates.append(y.mean() / 2)
    return estimates


def fresh_uniforms(rng: Generator, n: int) -> Any:
    estimates = []
    for _ in range(n):
        u = rng.random(50)
        v = 1 - rng.random(50)
        y = np.exp(u) + np.exp(v)
        estimates.append(y.mean() / 2)
    return estimates


def with_weights(rng: Generator, n: int) -> Any:
    estimates = []
    for _ in range(n):
        u = rng.random(100)
        x = -2 * np.log(1 - u)
        f = np.exp(-x)
        g = np.exp(-x / 2) / 2
        y = x * f / g
        estimates.append(y.mean())
    return estimates


def without_weights(rng: Generator, n: int) -> Any:
    estimates = []
    for _ in range(n):
        u = rng.random(100)
        x = -2 * np.log(1 - u)
        y = x
        estimates.append(y.mean())
    return estimates


def _around(exact: float) -> Callable[[Floats], str]:
    def words(estimates: Floats) -> str:
        error = math.sqrt(np.mean((estimates - exact) ** 2))
        return f"The estimates average {estimates.mean():.3f}, and are typically {error:.2g} off."

    return words


_PAIR_VARIANCE = (math.e**2 - 1) / 4 + math.e / 2 - (math.e - 1) ** 2
_MIRRORED = Normal(math.e - 1, math.sqrt(_PAIR_VARIANCE / 50))
_WEIGHTED = Normal(1, math.sqrt(5 / 27 / 100))

COMPARISONS = {
    "Mirroring a fresh uniform": Comparison(
        same_uniforms,
        fresh_uniforms,
        Density(_MIRRORED.pdf, (1.6, 1.84, 55), (1.73, 35), "estimate", bins=48),
        _around(math.e - 1),
        n=1000,
    ),
    "Leaving out the weights": Comparison(
        with_weights,
        without_weights,
        Density(_WEIGHTED.pdf, (0.6, 2.6, 11), (1.07, 7), "estimate", bins=60),
        _around(1),
        n=1000,
    ),
}
