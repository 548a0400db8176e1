"""One draw where several independent ones are needed, and a sum where one draw is."""

from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Bars, Comparison, Density, Floats
from lessons.sums.mixture import Mixture
from sampling import Binomial, Gamma, Normal


def a_uniform_for_each_trial(rng: Generator, n: int) -> Any:
    successes = np.zeros(n)
    for _ in range(5):
        u = rng.random(n)
        successes += u <= 0.4
    return successes


def one_uniform_for_all_trials(rng: Generator, n: int) -> Any:
    successes = np.zeros(n)
    u = rng.random(n)
    for _ in range(5):
        successes += u <= 0.4
    return successes


def three_waits(rng: Generator, n: int) -> Any:
    u = rng.random((n, 3))
    waits = -np.log(1 - u)
    return np.sum(waits, axis=1)


def one_wait_tripled(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    wait = -np.log(1 - u)
    return 3 * wait


def one_part_picked(rng: Generator, n: int) -> Any:
    x1 = rng.normal(0, 1, n)
    x2 = rng.normal(4, 1, n)
    first = rng.random(n) <= 0.3
    return np.where(first, x1, x2)


def both_parts_added(rng: Generator, n: int) -> Any:
    x1 = rng.normal(0, 1, n)
    x2 = rng.normal(4, 1, n)
    return 0.3 * x1 + 0.7 * x2


def _moments(x: Floats) -> str:
    return f"{len(x):,} draws, with mean {x.mean():.2f} and variance {x.var(ddof=1):.2f}."


COMPARISONS = {
    "One uniform for all the trials": Comparison(
        a_uniform_for_each_trial,
        one_uniform_for_all_trials,
        Bars(range(6), Binomial(5, 0.4).pmf(range(6)).tolist(), 0.7),
        _moments,
    ),
    "Multiplying in place of adding": Comparison(
        three_waits, one_wait_tripled, Density(Gamma(3, 1).pdf, (0, 12, 0.35), (4, 0.2)), _moments
    ),
    "Adding the parts of a mixture": Comparison(
        one_part_picked,
        both_parts_added,
        Density(Mixture(0.3, Normal(0, 1), Normal(4, 1)).pdf, (-4, 8, 0.6), (4.8, 0.25), bins=48),
        _moments,
    ),
}
