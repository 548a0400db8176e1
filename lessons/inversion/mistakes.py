"""The wrong function of u, and a histogram misread."""

from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Bars, Comparison, Density, Floats
from sampling import Exponential


def through_the_inverse(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    return -np.log(1 - u)


def through_the_cdf(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    return 1 - np.exp(-u)


def through_the_density(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    return np.exp(-u)


def areas(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    x = -np.log(1 - u) / 4
    edges = np.arange(0, 9, 0.1)
    count, _ = np.histogram(x, edges)
    return count / n  # areas


def heights(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    x = -np.log(1 - u) / 4
    edges = np.arange(0, 9, 0.1)
    count, _ = np.histogram(x, edges)
    return count / n / 0.1  # heights


def _range(x: Floats) -> str:
    return f"{len(x):,} draws from {x.min():.3f} to {x.max():.3f}, with mean {x.mean():.3f}."


_EDGES = np.arange(11) / 10
_BINS = Bars(
    (_EDGES[:-1] + 0.05).tolist(),
    np.diff(Exponential(4).cdf(_EDGES)).tolist(),
    3.6,
    "probability of the bin",
    width=0.1,
)
_EXPONENTIAL = Density(Exponential(1).pdf, (0, 4, 2.8), (1.5, 0.4), bins=40)

COMPARISONS = {
    "Putting u into the cdf": Comparison(
        through_the_inverse, through_the_cdf, _EXPONENTIAL, _range
    ),
    "Putting u into the density": Comparison(
        through_the_inverse, through_the_density, _EXPONENTIAL, _range
    ),
    "Reading a bar's height as a probability": Comparison(
        areas,
        heights,
        lambda chances: _BINS(chances[:10]),
        lambda p: f"The first bin gets {p[0]:.2f}, and all the bins add up to {p.sum():.2f}.",
    ),
}
