"""Cuts in the wrong places."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import factorial

from lessons.authoring import Bars, Comparison, Floats
from sampling import Poisson


def running_totals(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    x = np.full(n, 3)
    x[u <= 2 / 6 + 3 / 6] = 2
    x[u <= 2 / 6] = 1
    return x


def bare_probabilities(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    x = np.full(n, 3)
    x[u <= 3 / 6] = 2
    x[u <= 2 / 6] = 1
    return x


def poisson_cuts(rng: Generator, n: int) -> Any:
    k = np.arange(20)
    p = np.exp(-1) / factorial(k)
    cuts = np.cumsum(p)
    u = rng.random(n)
    return np.searchsorted(cuts, u)


def third_cut_slipped(rng: Generator, n: int) -> Any:
    k = np.arange(20)
    p = np.exp(-1) / factorial(k)
    cuts = np.cumsum(p)
    cuts[2] = cuts[1] + p[3]
    u = rng.random(n)
    return np.searchsorted(cuts, u)


def _shares(x: Floats, *values: int) -> str:
    shares = [f"{value} has the share {np.mean(x == value):.3f}" for value in values[:1]]
    shares += [f"{value} has {np.mean(x == value):.3f}" for value in values[1:]]
    return f"Of {len(x):,} draws, {', '.join(shares[:-1])} and {shares[-1]}."


COMPARISONS = {
    "Comparing u with the probabilities": Comparison(
        running_totals,
        bare_probabilities,
        Bars([1, 2, 3], [2 / 6, 3 / 6, 1 / 6], 0.7),
        lambda x: _shares(x, 1, 2, 3),
    ),
    "One slip in a Poisson cut": Comparison(
        poisson_cuts,
        third_cut_slipped,
        Bars(range(6), Poisson(1).pmf(range(6)).tolist(), 0.5),
        lambda x: _shares(x, 2, 3),
    ),
}
