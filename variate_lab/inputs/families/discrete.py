"""The discrete families."""

from importlib import import_module
from typing import Any

import numpy as np

from sampling.distributions import counting
from variate_lab.inputs.families.family import Family, Inverse


def _stats() -> Any:
    """It takes half a second to load, and nothing else in the app needs it."""
    return import_module("scipy.stats")


DISCRETE = (
    Family(
        counting.Bernoulli,
        keywords={"p": "prob"},
        density="dbinom(x, 1, p)",
        quantile="0 if u <= 1 - p else 1",
        python_density="(x == 0) * (1 - p) + (x == 1) * p",
        r_density="(x == 0) * (1 - p) + (x == 1) * p",
    ),
    Family(
        counting.DiscreteUniform,
        names="du dunif uniformdiscrete",
        keywords={"low": "a min", "high": "b max"},
        density="ddunif(x, low, high)",
        quantile="low - 1 + ceil((high - low + 1) u)",
        python_density="((low <= x) & (x <= high)) / (high - low + 1)",
        r_density="(low <= x & x <= high) / (high - low + 1)",
    ),
    Family(
        counting.Geometric,
        keywords={"p": "prob"},
        convention="Geometric counts the trials, from 1. Some books count only the failures, "
        "which are 1 fewer.",
        density="dgeom(x - 1, p)",
        quantile=Inverse(
            lambda u, p: np.maximum(1, np.ceil(np.log1p(-u) / np.log1p(-p))),
            (
                "np.maximum(1, np.ceil(np.log1p(-u) / special.log1p(-p)))  # log1p(z) = ln(1 + z)",
                "pmax(1, ceiling(log1p(-u) / log1p(-p)))  # log1p(z) = ln(1 + z)",
            ),
            55,
        ),
        quantile_code=(
            "np.ceil(np.log(1 - u) / np.log(1 - p))",
            "ceiling(log(1 - u) / log(1 - p))",
        ),
        python_density="(x >= 1) * (1 - p) ** abs(x - 1) * p",
        r_density="dgeom(x - 1, p)  # R counts the failures",
        extreme=(
            lambda d: not 1e-4 < d.p < 1,
            "(x >= 1) * p * np.exp(special.xlog1py(abs(x - 1), -p))",
        ),
    ),
    Family(
        counting.Binomial,
        names="b",
        keywords={"n": "size", "p": "prob"},
        density="dbinom(x, n, p)",
        quantile=Inverse(
            lambda u, n, p: _stats().binom.ppf(u, n, p),
            ("stats.binom.ppf(u, n, p)  # a search of the cdf", "qbinom(u, n, p)"),
            4000,
        ),
        cost=110,
        largest={"n": 100_000},
        quantile_code=(
            """
            chances = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
            cuts = np.cumsum(chances)[:-1]
            np.searchsorted(cuts, u)  # the number of cuts below u
            """,
            """
            cuts <- head(cumsum(dbinom(0:n, n, p)), -1)
            findInterval(u, cuts, left.open = TRUE)  # the number of cuts below u
            """,
        ),
        python_density="sum((x == k) * (math.comb(n, k) * p**k * (1 - p) ** (n - k)) "
        "for k in range(n + 1))",
        extreme=(lambda d: d.n > 1000, "stats.binom.pmf(x, n, p)"),
    ),
    Family(
        counting.NegativeBinomial,
        names="nb negbin negbinom negbinomial nbinom pascal",
        keywords={"r": "k", "p": "prob"},
        convention="NegativeBinomial(r, p) counts the trials until the rth success. Some books "
        "count only the failures, which are r fewer.",
        density="dnbinom(x - r, r, p)",
        quantile=Inverse(
            lambda u, r, p: r + _stats().nbinom.ppf(u, r, p),
            (
                "r + stats.nbinom.ppf(u, r, p)  # SciPy counts the failures",
                "r + qnbinom(u, r, p)  # R counts the failures",
            ),
            4000,
        ),
        cost=1500,
        largest={"r": 1000},
        python_density="stats.nbinom.pmf(x - r, r, p)",
    ),
    Family(
        counting.Poisson,
        keywords={"mean": "λ μ rate"},
        density="dpois(x, mean)",
        quantile=Inverse(
            lambda u, mean: _stats().poisson.ppf(u, mean),
            ("stats.poisson.ppf(u, mean)  # a search of the cdf", "qpois(u, mean)"),
            8000,
        ),
        cost=110,
        largest={"mean": 1e6},
        quantile_code=(
            """
            k = np.arange(1, 2 * mean + 40)  # what lies beyond is too unlikely to be drawn
            chances = np.exp(-mean) * np.cumprod([1, *(mean / k)])
            np.searchsorted(np.cumsum(chances), u)  # the number of cuts below u
            """,
            """
            k <- 0:(2 * mean + 40)  # what lies beyond is too unlikely to be drawn
            findInterval(u, cumsum(dpois(k, mean)), left.open = TRUE)  # the number of cuts below u
            """,
        ),
        python_density="""
        log_factorial = np.vectorize(math.lgamma)(abs(x) + 1)
        (x >= 0) * np.exp(abs(x) * np.log(mean) - mean - log_factorial)
        """,
        extreme=(lambda d: not 0 < d.mean <= 700, "stats.poisson.pmf(x, mean)"),
    ),
)
