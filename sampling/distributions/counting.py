"""The named distributions on whole numbers."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import numpy as np
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution
from sampling.distributions.parameters import parameter
from sampling.errors import InputError
from sampling.numerics.cuts import exact_cuts, meant, piece_holding
from sampling.numerics.stable_pmf import log_binomial, log_poisson, poisson_cdf

_EXACT_CUTS = 64  # cuts worked out in fractions; a later one has too many digits to be typed
_WIDE = 300  # standard deviations above this would need too long a table
_MOST_COUNT = 1e12
_ANY_WHOLE = {"least": -_MOST_COUNT, "most": _MOST_COUNT, "whole": True}


class Counting(DiscreteDistribution):
    """A distribution on whole numbers, inverted by searching its cdf."""

    @abstractmethod
    def _log_chance(self, k: Floats) -> Floats:
        """ln P(X = k), for whole k in the support."""

    @abstractmethod
    def _cut(self, k: Floats) -> Floats:
        """P(X ≤ k), for whole k in the support."""

    def _logpmf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), self._log_chance(np.floor(x)), -math.inf)

    def _cdf(self, x: Floats) -> Floats:
        return self._cut(np.floor(x))

    def _quantile(self, u: Floats) -> Floats:
        if self.variance > _WIDE**2:
            return self._wide_quantile(u)
        values, cuts = self._table
        k = values.take(piece_holding(u, cuts), mode="clip")
        if len(u) and (u.min() <= cuts[0] or u.max() > cuts[-1]):
            beyond = (u <= cuts[0]) | (u > cuts[-1])
            k[beyond] = self._bisect(u[beyond])
        return k

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """The values near the mean, led by the one before them, and their cuts."""
        reach = 9 * math.sqrt(self.variance) + 30
        values = self._values_between(self.mean - reach, self.mean + reach, int(2 * reach) + 2)
        values = np.concatenate([values[:1] - 1, values])
        return values, np.maximum.accumulate(self.cdf(values))

    def _wide_quantile(self, u: Floats) -> Floats:
        """For a wide binomial or Poisson: the Cornish–Fisher expansion, checked if in doubt."""
        z, sd = special.ndtri(u), math.sqrt(self.variance)
        lean = 2 * self.variance / self.mean - 1  # the third cumulant over the second
        x = self.mean + sd * z + lean * (z * z - 1) / 6 - 0.5
        # Over twice the next terms of the expansion, and the rounding of x and of the cuts.
        doubt = (1 + np.abs(z)) ** 3 / (3 * sd) + 8 * np.spacing(self.mean)
        doubt += 4 * sd * np.spacing(u) / np.minimum(u, 1 - u)
        far = doubt >= 0.5
        near_cut = ~far & (np.abs(x - np.round(x)) <= doubt)
        k: Floats = np.ceil(x)
        nearest = np.round(x[near_cut])
        k[near_cut] = nearest + (self._cut(nearest) < u[near_cut])
        k[far] = self._bisect(u[far])
        return k

    def _settled(self, k: Floats, u: Floats) -> Floats:
        """Mend a formula's k: rounding can put a u on or next to a cut into the wrong piece."""
        k -= u <= self._cut(k - 1)
        k += u > self._cut(k)
        return k

    def _bisect(self, u: Floats) -> Floats:
        """The least k with F(k) ≥ u. Forty standard deviations hold every u that a float can."""
        reach = 40 * math.sqrt(self.variance) + 800
        low = np.full_like(u, max(self.support[0], math.floor(self.mean - reach)) - 1)
        high = np.full_like(u, min(self.support[1], math.ceil(self.mean + reach)))
        for _ in range(math.ceil(math.log2(2 * reach + 3))):
            middle = np.ceil((low + high) / 2)
            reached = self._cut(middle) >= u
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return high


@dataclass(frozen=True)
class DiscreteUniform(Counting):
    """Every whole number from low to high, both included, is equally likely.
    >>> DiscreteUniform(low=1, high=6).mean
    3.5
    """

    low: int = parameter("Least value a", 1, (-3, 1), step=1, **_ANY_WHOLE)
    high: int = parameter("Greatest value b", 6, (1, 12), step=1, **_ANY_WHOLE)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.high < self.low:
            raise InputError(
                f"high must be at least low, but low is {self.low} and high is {self.high}."
            )

    @property
    def _count(self) -> int:
        return self.high - self.low + 1

    @property
    def support(self) -> tuple[float, float]:
        return float(self.low), float(self.high)

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def variance(self) -> float:
        return (self._count**2 - 1) / 12

    def _pmf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), 1 / self._count, 0.0)

    def _log_chance(self, k: Floats) -> Floats:
        return np.log(self._pmf(k))

    def _cut(self, k: Floats) -> Floats:
        return (k - self.low + 1) / self._count

    def _quantile(self, u: Floats) -> Floats:
        return self._settled(self.low - 1 + np.ceil(self._count * u), u)


@dataclass(frozen=True)
class Bernoulli(Counting):
    """One trial: 1 with probability p, else 0.
    >>> Bernoulli(p=0.75).pmf(1)
    0.75
    """

    p: float = parameter("Chance of success p", 0.5, (0, 1), least=0, most=1)

    @property
    def support(self) -> tuple[float, float]:
        return float(self.p == 1), float(self.p > 0)

    @property
    def mean(self) -> float:
        return self.p

    @property
    def variance(self) -> float:
        return self.p * (1 - self.p)

    def _pmf(self, x: Floats) -> Floats:
        return np.select([x == 0, x == 1], [float(1 - meant(self.p)), self.p], 0.0)

    def _log_chance(self, k: Floats) -> Floats:
        return np.log(self._pmf(k))

    def _cut(self, k: Floats) -> Floats:
        return np.where(k == 0, float(1 - meant(self.p)), 1.0)


@dataclass(frozen=True)
class Binomial(Counting):
    """The number of successes in n trials, each with chance p.
    >>> Binomial(n=2, p=0.25).cdf(0)
    0.5625
    """

    n: int = parameter("Trials n", 2, (1, 8), step=1, least=0, most=_MOST_COUNT, whole=True)
    p: float = parameter("Chance of success p", 0.5, (0, 1), least=0, most=1)

    @property
    def support(self) -> tuple[float, float]:
        return float(self.n * (self.p == 1)), float(self.n * (self.p > 0))

    @property
    def mean(self) -> float:
        return self.n * self.p

    @property
    def variance(self) -> float:
        return self.n * self.p * (1 - self.p)

    def _log_chance(self, k: Floats) -> Floats:
        return log_binomial(k, self.n, self.p)

    def _cut(self, k: Floats) -> Floats:
        if self.n <= _EXACT_CUTS:
            return self._exact_cuts[k.astype(np.intp)]
        cut = np.where(k < self.n, special.betaincc(k + 1, self.n - k, self.p), 1.0)
        return np.where((self.p == 0.5) & (2 * k + 1 == self.n), 0.5, cut)  # exact by symmetry

    @cached_property
    def _exact_cuts(self) -> Floats:
        wins, total = meant(self.p).as_integer_ratio()
        n, losses = self.n, total - wins
        return exact_cuts([math.comb(n, k) * wins**k * losses ** (n - k) for k in range(n + 1)])


@dataclass(frozen=True)
class Geometric(Counting):
    """The number of trials up to and including the first success, each with chance p.
    >>> Geometric(p=0.25).mean
    4.0
    """

    p: float = parameter("Chance of success p", 0.5, (0.1, 1), above=0, most=1)

    @property
    def support(self) -> tuple[float, float]:
        return 1.0, 1.0 if self.p == 1 else math.inf

    @property
    def mean(self) -> float:
        return 1 / self.p

    @property
    def variance(self) -> float:
        return (1 - self.p) / self.p / self.p

    def _log_chance(self, k: Floats) -> Floats:
        return np.asarray(math.log(self.p) + special.xlog1py(k - 1, -self.p), float)

    def _cut(self, k: Floats) -> Floats:
        exact = self._exact_cuts[np.minimum(k, _EXACT_CUTS).astype(np.intp)]
        return np.where(k <= _EXACT_CUTS, exact, -np.expm1(k * np.log1p(-self.p)))

    @cached_property
    def _exact_cuts(self) -> Floats:
        failure: Fraction = 1 - meant(self.p)
        return np.array([float(1 - failure**k) for k in range(_EXACT_CUTS + 1)])

    def _quantile(self, u: Floats) -> Floats:
        return self._settled(np.maximum(1, np.ceil(np.log1p(-u) / np.log1p(-self.p))), u)


@dataclass(frozen=True)
class NegativeBinomial(Counting):
    """The number of trials up to and including the rth success, each with chance p.
    >>> NegativeBinomial(r=3, p=0.5).mean
    6.0
    """

    r: int = parameter("Successes r", 3, (1, 8), step=1, least=1, most=1e6, whole=True)
    p: float = parameter("Chance of success p", 0.5, (0.2, 1), above=0, most=1)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mean > _MOST_COUNT:
            raise InputError(
                f"The mean r/p must be at most {_MOST_COUNT:,.0f}, not {self.mean:.3g}."
            )

    @property
    def support(self) -> tuple[float, float]:
        return float(self.r), float(self.r) if self.p == 1 else math.inf

    @property
    def mean(self) -> float:
        return self.r / self.p

    @property
    def variance(self) -> float:
        return self.r * (1 - self.p) / self.p / self.p

    def _log_chance(self, k: Floats) -> Floats:
        # There are r successes in k trials, and the last trial is one of them.
        return np.log(self.r / k) + log_binomial(np.full_like(k, self.r), k, self.p)

    def _cut(self, k: Floats) -> Floats:
        failures = np.maximum(k - self.r, 0)
        cut = special.betainc(self.r, failures + 1, self.p)
        cut = np.where((self.p == 0.5) & (failures + 1 == self.r), 0.5, cut)  # exact by symmetry
        exact = self._exact_cuts[np.minimum(k, _EXACT_CUTS).astype(np.intp)]
        return np.where(k < self.r, 0, np.where(k <= _EXACT_CUTS, exact, cut))

    @cached_property
    def _exact_cuts(self) -> Floats:
        p, r = meant(self.p), self.r
        chances = [
            math.comb(k - 1, r - 1) * p**r * (1 - p) ** (k - r) if k >= r else 0
            for k in range(_EXACT_CUTS + 1)
        ]
        return np.array([float(cut) for cut in accumulate(chances)])

    def _wide_quantile(self, u: Floats) -> Floats:
        """Guess from the gamma with the same mean, variance and skewness, then check."""
        scale = 1 / self.p - 0.5
        shape = self.variance / scale**2
        guess = self.mean + scale * (special.gammaincinv(shape, u) - shape)
        k: Floats = np.maximum(self.r, np.round(guess))
        wrong = (u <= self._cut(k - 1)) | (u > self._cut(k))
        k[wrong] = self._bisect(u[wrong])
        return k


@dataclass(frozen=True)
class Poisson(Counting):
    """The number of rare, independent events in a stretch that has this many on average.
    >>> Poisson(mean=1).cdf(2)
    0.9196...
    """

    mean: float = parameter("Mean λ", 1.0, (0.2, 6), step=0.05, least=0, most=_MOST_COUNT)

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf if self.mean else 0.0

    @property
    def variance(self) -> float:
        return self.mean

    def _log_chance(self, k: Floats) -> Floats:
        return log_poisson(k, self.mean)

    def _cut(self, k: Floats) -> Floats:
        return poisson_cdf(k, self.mean)
