"""Samplers as students write them, right and wrong. They use NumPy's own generators."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import sampling as s
from sampling.arrays import Floats
from sampling.distributions.base import Distribution

Sampler = Callable[[Generator, int], Any]

HUMP, BELL = s.Beta(2, 4), s.Normal(0, 1)
TABLE = s.Discrete([1, 2, 4, 7], [0.1, 0.4, 0.3, 0.2])


def hump(y: Floats) -> Any:
    return 20 * y * (1 - y) ** 3


def folded(y: Floats) -> Any:
    return np.sqrt(2 / np.pi) * np.exp(-y * y / 2)


def kept(
    rng: Generator,
    n: int,
    chance: Callable[[Floats], Any],
    propose: Sampler = lambda rng, n: rng.random(n),
) -> Any:
    y = propose(rng, 12 * n)
    return y[rng.random(12 * n) <= chance(y)][:n]


def signed(
    rng: Generator,
    n: int,
    chance: Callable[[Floats], Any],
    propose: Sampler = lambda rng, n: rng.exponential(1, n),
) -> Any:
    x = kept(rng, n, chance, propose)
    return x * rng.choice([-1, 1], len(x))


def old_value_on_rejection(rng: Generator, n: int) -> Any:
    y = rng.random(n)
    return y[np.maximum.accumulate(np.arange(n) * (rng.random(n) <= hump(y) / 2.11))]


def places(rng: Generator, n: int) -> Any:
    return np.searchsorted([0.1, 0.5, 0.8], rng.random(n))


def unsummed(rng: Generator, n: int) -> Any:
    u = rng.random(n)
    return np.select([u < 0.1, u < 0.4, u < 0.3], [1, 2, 4], 7)


def mirrored(rng: Generator, n: int) -> Any:
    u = rng.random(n // 2)
    return -np.log(np.column_stack([u, 1 - u]).ravel())


def cut(x: Floats, end: float) -> Any:
    return x[np.abs(x) < end]


# Each wrong sampler's target, and words of the diagnosis that is true of it.
WRONG: dict[str, tuple[Distribution, Sampler, str]] = {
    "a bound below the peak": (HUMP, lambda r, n: kept(r, n, lambda y: hump(y) / 1.5), "too small"),
    "a bound just below the peak": (
        HUMP,
        lambda r, n: kept(r, n, lambda y: hump(y) / 1.9),
        "too small",
    ),
    "c = 1 for the normal": (
        BELL,
        lambda r, n: signed(r, n, lambda y: folded(y) * np.exp(y)),
        "too small",
    ),
    "f/c*g": (
        BELL,
        lambda r, n: signed(r, n, lambda y: folded(y) / 1.32 * np.exp(-y)),
        "multiplies by g",
    ),
    "g left out": (BELL, lambda r, n: signed(r, n, lambda y: folded(y) / 1.32), "leaves g out"),
    "proposals not from g": (
        BELL,
        lambda r, n: signed(
            r, n, lambda y: folded(y) * np.exp(y) / 1.32, lambda r, n: 5 * r.random(n)
        ),
        "from g itself",
    ),
    "all proposals returned": (BELL, lambda r, n: r.laplace(size=n), "every try kept"),
    "all flat proposals returned": (HUMP, lambda r, n: r.random(n), "returned as it is"),
    "a fixed 0.5 for u": (
        BELL,
        lambda r, n: signed(r, n, lambda y: np.exp(-((y - 1) ** 2) / 2) > 0.5),
        "fresh uniform",
    ),
    "the old value on rejection": (HUMP, old_value_on_rejection, "rejected try"),
    "F for its inverse": (s.Exponential(2), lambda r, n: 1 - np.exp(-2 * r.random(n)), "solve F"),
    "F for its inverse, typed": (
        s.from_pdf("3x^2, 0<x<1"),
        lambda r, n: r.random(n) ** 3,
        "solve F",
    ),
    "the rate for the mean": (s.Exponential(3), lambda r, n: r.exponential(3, n), "divide by it"),
    "no minus sign": (s.Exponential(3), lambda r, n: np.log(r.random(n)) / 3, "sign"),
    "a rate 5% off": (
        s.Exponential(2),
        lambda r, n: r.exponential(1 / 2.1, n),
        "multiplied by about 0.9[456]",
    ),
    "a table off by one": (
        TABLE,
        lambda r, n: np.array([1, 2, 4, 7])[places(r, n) - 1],
        "too early",
    ),
    "a Poisson off by one": (s.Poisson(3), lambda r, n: r.poisson(3, n) + 1, "too late"),
    "a geometric's failures": (s.Geometric(0.3), lambda r, n: r.geometric(0.3, n) - 1, "too early"),
    "places for values": (TABLE, places, "places in the table"),
    "no running total": (TABLE, unsummed, "running total"),
    "a search not reset": (
        s.Poisson(3),
        lambda r, n: np.maximum.accumulate(r.poisson(3, n)),
        "search start",
    ),
    "σ missing": (s.Normal(10, 3), lambda r, n: 10 + r.normal(size=n), "deviation is 1"),
    "the variance for σ": (s.Normal(10, 3), lambda r, n: r.normal(10, 9, n), "the variance"),
    "tails cut at 3": (BELL, lambda r, n: cut(r.normal(size=n), 3), "cut off"),
    "sorted": (BELL, lambda r, n: np.sort(r.normal(size=n)), "sorted"),
    "mirrored pairs": (s.Exponential(1), mirrored, "mirrored"),
    "a mirrored half": (BELL, lambda r, n: np.append(z := r.normal(size=n // 2), -z), "mirrored"),
    "turned round": (HUMP, lambda r, n: r.beta(4, 2, n), "left to right"),
    "each value twice": (BELL, lambda r, n: np.repeat(r.normal(size=n // 2), 2), "more than once"),
    "seeded in each batch": (BELL, lambda r, n: np.tile(r.normal(size=n // 10), 10), "seed"),
}

# No known mistake gives these, so any diagnosis of them would be false.
UNKNOWN: dict[str, tuple[Distribution, Sampler]] = {
    "heavier tails": (BELL, lambda r, n: r.standard_t(4, n)),
    "the wrong root": (s.from_pdf("3x^2, 0<x<1"), lambda r, n: r.random(n) ** 0.5),
    "another beta": (HUMP, lambda r, n: r.beta(1.2, 2, n)),
    "one wait too few": (s.Gamma(3, 1), lambda r, n: r.gamma(2, 1, n)),
    "a binomial for a Poisson": (s.Poisson(3), lambda r, n: r.binomial(6, 0.5, n)),
    "another table": (TABLE, lambda r, n: r.choice([1, 2, 4, 7], n, p=[0.3, 0.2, 0.1, 0.4])),
    "one uniform used twice": (
        BELL,
        lambda r, n: np.sqrt(-2 * np.log(u := r.random(n))) * np.cos(2 * np.pi * u),
    ),
    "a moving average": (
        BELL,
        lambda r, n: np.convolve(r.normal(size=n + 1), [0.96, 0.28], "valid"),
    ),
}

RIGHT: dict[str, tuple[Distribution, Sampler]] = {
    "normal": (BELL, lambda r, n: r.normal(size=n)),
    "hump": (HUMP, lambda r, n: r.beta(2, 4, n)),
    "cauchy": (s.Cauchy(0, 1), lambda r, n: r.standard_cauchy(n)),
    "poles at both ends": (s.Beta(0.01, 0.01), lambda r, n: r.beta(0.01, 0.01, n)),
    "short waits": (s.Exponential(5000), lambda r, n: r.exponential(1 / 5000, n)),
    "far from 0": (s.Normal(1e6, 1), lambda r, n: r.normal(1e6, 1, n)),
    "coin": (s.Bernoulli(0.5), lambda r, n: r.random(n) < 0.5),
    "rare": (s.Bernoulli(0.02), lambda r, n: r.random(n) < 0.02),
    "poisson": (s.Poisson(3), lambda r, n: r.poisson(3, n)),
    "large counts": (s.Geometric(1e-5), lambda r, n: r.geometric(1e-5, n)),
    "thirds": (
        s.Discrete([0, 1 / 3, 2 / 3], [0.2, 0.5, 0.3]),
        lambda r, n: r.choice(3, n, p=[0.2, 0.5, 0.3]) / 3,
    ),
    "jump and gap": (
        s.PiecewiseCdf([(0, 0), (1, 0.5), (1, 0.75), (2, 0.75), (3, 1)]),
        lambda r, n: np.select([(u := r.random(n)) < 0.5, u < 0.75], [2 * u, 1], 4 * u - 1),
    ),
    "typed": (s.from_pdf("3x^2, 0<x<1"), lambda r, n: r.random(n) ** (1 / 3)),
}
