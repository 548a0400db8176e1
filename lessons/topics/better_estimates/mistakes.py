"""A mirror that mirrors nothing, and weights left out."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.mistakes import Comparison, Density, typical_error
from sampling import Normal


def same_uniforms(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    v = 1 - u
    y = (np.exp(u) + np.exp(v)) / 2
    return y.mean()


def fresh_uniforms(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    v = 1 - rng.random(n)
    y = (np.exp(u) + np.exp(v)) / 2
    return y.mean()


def with_weights(rng: Generator, n: int) -> Any:
    x = -2 * np.log(1 - rng.random(n))
    f = np.exp(-x)
    g = np.exp(-x / 2) / 2
    return np.mean(x * f / g)


def without_weights(rng: Generator, n: int) -> Any:
    x = -2 * np.log(1 - rng.random(n))
    return np.mean(x)


_PAIR_VARIANCE = (math.e**2 - 1) / 4 + math.e / 2 - (math.e - 1) ** 2
_MIRRORED = Normal(math.e - 1, math.sqrt(_PAIR_VARIANCE / 50))
_WEIGHTED = Normal(1, math.sqrt(5 / 27 / 100))
_AREAS = Density(_MIRRORED.pdf, (1.6, 1.84, 55), (1.73, 35), "estimate", bins=48)
_MEANS = Density(_WEIGHTED.pdf, (0.6, 2.6, 11), (1.07, 7), "estimate", bins=60)

COMPARISONS = {
    "Mirroring a fresh uniform": Comparison(
        same_uniforms, fresh_uniforms, _AREAS, typical_error(math.e - 1), n=50, repeats=1000
    ),
    "Leaving out the weights": Comparison(
        with_weights, without_weights, _MEANS, typical_error(1), n=100, repeats=1000
    ),
}
