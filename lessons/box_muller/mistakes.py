"""Slips in the Box–Muller formulas."""

from typing import Any

import numpy as np
from numpy import cos, log, pi, sin, sqrt
from numpy.random import Generator

from lessons.authoring import Comparison, Density, Floats, Plane
from sampling import Normal


def scaled_by_sd(rng: Generator, n: int) -> Any:
    u1, u2 = rng.random((n, 2)).T
    r = sqrt(-2 * log(u1))
    z1 = r * sin(2 * pi * u2)
    return 10 + 2 * z1


def scaled_by_variance(rng: Generator, n: int) -> Any:
    u1, u2 = rng.random((n, 2)).T
    r = sqrt(-2 * log(u1))
    z1 = r * sin(2 * pi * u2)
    return 10 + 4 * z1


def pairs(rng: Generator, n: int) -> Any:
    u1, u2 = rng.random((n, 2)).T
    r = sqrt(-2 * log(u1))
    z1 = r * sin(2 * pi * u2)
    z2 = r * cos(2 * pi * u2)
    return z1, z2


def bracket_closed_early(rng: Generator, n: int) -> Any:
    u1, u2 = rng.random((n, 2)).T
    r = sqrt(-2 * log(u1))
    z1 = r * sin(2 * pi * u2)
    z2 = r * cos(2 * pi) * u2
    return z1, z2


def one_uniform_twice(rng: Generator, n: int) -> Any:
    u1 = rng.random(n)
    r = sqrt(-2 * log(u1))
    z1 = r * sin(2 * pi * u1)
    z2 = r * cos(2 * pi * u1)
    return z1, z2


def _spread(x: Floats) -> str:
    sd = x.std(ddof=1)
    return f"Mean {x.mean():.2f}, standard deviation {sd:.2f} and variance {sd * sd:.1f}."


def _signs(z: Floats) -> str:
    return f"z₂ is negative in {np.sum(z[1] < 0):,} of {z.shape[1]:,} pairs."


def _cover(z: Floats) -> str:
    squares = np.histogram2d(z[0], z[1], 10, [(-2, 2), (-2, 2)])[0]
    return (
        f"Cut the middle, from -2 to 2 each way, into 100 squares: {z.shape[1]:,} pairs "
        f"reach {np.count_nonzero(squares)} of them."
    )


COMPARISONS = {
    "The variance in place of σ": Comparison(
        scaled_by_sd,
        scaled_by_variance,
        Density(Normal(10, 2).pdf, (-4, 24, 0.22), (12, 0.16), bins=42),
        _spread,
    ),
    "A bracket closed too early": Comparison(pairs, bracket_closed_early, Plane(), _signs, n=1_500),
    "The same uniform twice": Comparison(pairs, one_uniform_twice, Plane(), _cover, n=1_500),
}
