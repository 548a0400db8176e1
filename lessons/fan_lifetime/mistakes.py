"""A parameter misread, and a simulation planned too short."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Comparison, Density, Floats, typical_error
from sampling import Exponential, Normal

_EXACT = 0.04 / (0.02 + 0.04)


def times_the_mean(rng: Generator, n: int) -> Any:
    rate = 1 / 50
    u = rng.random(n)
    return -np.log(1 - u) / rate


def mean_as_rate(rng: Generator, n: int) -> Any:
    rate = 50
    u = rng.random(n)
    return -np.log(1 - u) / rate


def hundred_times_the_pairs(rng: Generator, n: int) -> Any:
    pairs = n * 10**2
    u = rng.random((2, pairs))
    x1 = -50 * np.log(1 - u[0])
    x2 = -25 * np.log(1 - u[1])
    return np.mean(x1 > x2)


def ten_times_the_pairs(rng: Generator, n: int) -> Any:
    pairs = n * 10
    u = rng.random((2, pairs))
    x1 = -50 * np.log(1 - u[0])
    x2 = -25 * np.log(1 - u[1])
    return np.mean(x1 > x2)


def _lifetimes(x: Floats) -> str:
    return f"{len(x):,} fans last {x.mean():.3g} months on average, and the best {x.max():.3g}."


_TENTH = Normal(_EXACT, math.sqrt(_EXACT * (1 - _EXACT) / 100) / 10)

COMPARISONS = {
    "Mixing up the rate and the mean": Comparison(
        times_the_mean,
        mean_as_rate,
        Density(Exponential(0.02).pdf, (0, 200, 0.025), (55, 0.009), "months", bins=40),
        _lifetimes,
    ),
    "Ten times the pairs for a tenth of the error": Comparison(
        hundred_times_the_pairs,
        ten_times_the_pairs,
        # An estimate is a whole number of pairs in 10,000, so none falls on these bins' edges.
        Density(_TENTH.pdf, (0.61995, 0.71595, 100), (0.671, 70), "estimate", bins=32),
        typical_error(_EXACT),
        n=100,
        repeats=400,
    ),
}
