"""The named distributions that are made from normals."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from sampling.distributions.continuous import MOST_SHAPE, Gamma, Normal
from sampling.distributions.parameters import parameter

_FAR = 1e9  # beyond this many times √df, Student's tail is a power of x to the last digit


@dataclass(frozen=True)
class Lognormal(ContinuousDistribution):
    """exp(Y) for a normal Y. The parameters are the mean and standard deviation of Y = ln X.
    >>> Lognormal(meanlog=0, sdlog=1).mean
    1.6487...
    """

    meanlog: float = parameter("Mean of ln X, μ", 0.0, (-1, 1), step=0.05)
    sdlog: float = parameter("Standard deviation of ln X, σ", 1.0, (0.25, 1.5), above=0)
    support = (0.0, math.inf)

    @cached_property
    def _log(self) -> Normal:
        return Normal(self.meanlog, self.sdlog)

    @property
    def mean(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.meanlog + self._log.variance / 2))

    @property
    def variance(self) -> float:
        spread = self._log.variance
        with np.errstate(over="ignore"):
            return float(np.exp(2 * (self.meanlog + spread)) * -np.expm1(-spread))

    def _logpdf(self, x: Floats) -> Floats:
        return np.where(x > 0, self._log._logpdf(np.log(x)) - np.log(x), -math.inf)

    def _cdf(self, x: Floats) -> Floats:
        return self._log._cdf(np.log(x))

    def _quantile(self, u: Floats) -> Floats:
        return np.exp(self._log._quantile(u))


@dataclass(frozen=True)
class ChiSquared(ContinuousDistribution):
    """The sum of df squared standard normals: a gamma with shape df/2 and rate 1/2.
    >>> ChiSquared(df=1).quantile(0.95)
    3.8414...
    """

    df: float = parameter(
        "Degrees of freedom ν", 3.0, (1, 10), step=1, above=0, most=2 * MOST_SHAPE
    )
    support = (0.0, math.inf)

    @cached_property
    def _gamma(self) -> Gamma:
        return Gamma(self.df / 2, 1 / 2)

    @property
    def mean(self) -> float:
        return self.df

    @property
    def variance(self) -> float:
        return 2 * self.df

    def _logpdf(self, x: Floats) -> Floats:
        return self._gamma._logpdf(x)

    def _cdf(self, x: Floats) -> Floats:
        return self._gamma._cdf(x)

    def _quantile(self, u: Floats) -> Floats:
        return self._gamma._quantile(u)


@dataclass(frozen=True)
class StudentT(ContinuousDistribution):
    """Z/√(V/df) for a standard normal Z and a chi-squared V: a bell with heavy tails.
    >>> StudentT(df=10).quantile(0.975)
    2.2281...
    """

    df: float = parameter("Degrees of freedom ν", 5.0, (1, 30), step=1, above=0, most=1e12)
    support = (-math.inf, math.inf)

    @property
    def mean(self) -> float:
        return 0.0 if self.df > 1 else math.nan

    @property
    def variance(self) -> float:
        if self.df > 2:
            return self.df / (self.df - 2)
        return math.inf if self.df > 1 else math.nan

    @cached_property
    def _log_beta(self) -> float:
        """ln B(df/2, 1/2). The ratio of gammas is taken whole, as their logarithms cancel."""
        return math.log(math.sqrt(math.pi) / float(special.poch(self.df / 2, 0.5)))

    def _logpdf(self, x: Floats) -> Floats:
        z = np.abs(x) / math.sqrt(self.df)
        log_root = np.where(z < _FAR, np.log1p(z * z) / 2, np.log(z))  # ln √(1 + z²)
        return -(self.df + 1) * log_root - self._log_beta - math.log(self.df) / 2

    def _cdf(self, x: Floats) -> Floats:
        z = np.abs(x) / math.sqrt(self.df)
        tail = np.exp(-self.df * np.log(z) - self._log_beta) / self.df  # SciPy's z² overflows
        return np.where(z < _FAR, special.stdtr(self.df, x), np.where(x < 0, tail, 1 - tail))

    def _quantile(self, u: Floats) -> Floats:
        z = np.exp(-(np.log(np.minimum(u, 1 - u) * self.df) + self._log_beta) / self.df)
        far = np.copysign(z * math.sqrt(self.df), u - 0.5)
        return np.where(z < _FAR, special.stdtrit(self.df, u), far)
