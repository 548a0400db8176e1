"""A mirror that mirrors nothing, a pair counted twice, and weights left out."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Comparison, Density, Floats, typical_error
from sampling import Normal

AREA = math.e - 1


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


def one_term_a_pair(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    a, b = np.exp(u), np.exp(1 - u)
    y = (a + b) / 2
    se = np.sqrt(y.var() / len(y))
    return (y.mean() - AREA) / se


def two_terms_a_pair(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    a, b = np.exp(u), np.exp(1 - u)
    y = np.append(a, b)
    se = np.sqrt(y.var() / len(y))
    return (y.mean() - AREA) / se


def with_weights(rng: Generator, n: int) -> Any:
    x = -2 * np.log(1 - rng.random(n))
    f = np.exp(-x)
    g = np.exp(-x / 2) / 2
    return np.mean(x * f / g)


def without_weights(rng: Generator, n: int) -> Any:
    x = -2 * np.log(1 - rng.random(n))
    return np.mean(x)


def _misses(z: Floats) -> str:
    return f"The misses are typically {np.sqrt(np.mean(z**2)):.2f} of the standard error claimed."


_PAIR_VARIANCE = (math.e**2 - 1) / 4 + math.e / 2 - AREA**2
_MIRRORED = Normal(AREA, math.sqrt(_PAIR_VARIANCE / 50))
_WEIGHTED = Normal(1, math.sqrt(5 / 27 / 100))
_AREAS = Density(_MIRRORED.pdf, (1.6, 1.84, 55), (1.73, 35), "estimate", bins=48)
_MEANS = Density(_WEIGHTED.pdf, (0.6, 2.6, 11), (1.07, 7), "estimate", bins=60)
_MISSES = Density(Normal(0, 1).pdf, (-4, 4, 2.4), (1, 0.4), "miss / standard error", bins=40)

COMPARISONS = {
    "Mirroring a fresh uniform": Comparison(
        same_uniforms, fresh_uniforms, _AREAS, typical_error(AREA), n=50, repeats=1000
    ),
    "Counting a pair as two draws": Comparison(
        one_term_a_pair, two_terms_a_pair, _MISSES, _misses, n=500, repeats=1000
    ),
    "Leaving out the weights": Comparison(
        with_weights, without_weights, _MEANS, typical_error(1), n=100, repeats=1000
    ),
}
