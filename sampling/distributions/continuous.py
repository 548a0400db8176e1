"""The named continuous distributions. Each `_quantile` solves F(x) = u for x."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from sampling.distributions.parameters import parameter
from sampling.errors import InputError

# Beyond this shape SciPy's incomplete gamma function loses digits in the lower tail.
MOST_SHAPE = 1e5


def _check_ends(low: float, high: float) -> None:
    if not 0 < high - low < math.inf:
        raise InputError(
            f"high must be above low by a finite amount, but low is {low:g} and high is {high:g}."
        )


@dataclass(frozen=True)
class Uniform(ContinuousDistribution):
    """Every stretch of the same length between low and high is equally likely.
    >>> Uniform(low=2, high=6).quantile(0.25)
    3.0
    """

    low: float = parameter("Low end a", 0.0, (-2, 0.75), step=0.05)
    high: float = parameter("High end b", 1.0, (1, 4), step=0.05)

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_ends(self.low, self.high)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def mean(self) -> float:
        return self.low / 2 + self.high / 2

    @property
    def variance(self) -> float:
        return (self.high - self.low) * (self.high - self.low) / 12

    def _pdf(self, x: Floats) -> Floats:
        return np.full_like(x, 1 / (self.high - self.low))

    def _logpdf(self, x: Floats) -> Floats:
        return np.full_like(x, -math.log(self.high - self.low))

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low) / (self.high - self.low)

    def _quantile(self, u: Floats) -> Floats:
        return self.low + (self.high - self.low) * u


@dataclass(frozen=True)
class Triangular(ContinuousDistribution):
    """A density that rises in a straight line from low to the mode, and falls in one to high.
    >>> Triangular(low=0, mode=1, high=5).mean
    2.0
    """

    # The sliders' ranges only touch, so that no position of them is refused.
    low: float = parameter("Low end a", 2.0, (0, 3), step=0.1)
    mode: float = parameter("Mode m", 4.0, (3, 6), step=0.1)
    high: float = parameter("High end b", 8.0, (6, 10), step=0.1)

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_ends(self.low, self.high)
        if not self.low <= self.mode <= self.high:
            raise InputError(
                f"mode must be from low to high, {self.low:g} to {self.high:g}, not {self.mode:g}. "
                "The order is low, mode, high."
            )

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def mean(self) -> float:
        return self.low / 3 + self.mode / 3 + self.high / 3

    @property
    def variance(self) -> float:
        width, left, right = self._shape
        return width * width * (1 - left * right) / 18

    @property
    def _shape(self) -> tuple[float, float, float]:
        """The width, and the chances of falling left and right of the mode."""
        width = self.high - self.low
        return width, (self.mode - self.low) / width, (self.high - self.mode) / width

    def _pdf(self, x: Floats) -> Floats:
        rising = (x - self.low) / (self.mode - self.low)
        falling = (self.high - x) / (self.high - self.mode)
        share = np.select([x < self.mode, x > self.mode], [rising, falling], 1.0)
        return share * 2 / (self.high - self.low)

    def _logpdf(self, x: Floats) -> Floats:
        return np.log(self._pdf(x))

    def _cdf(self, x: Floats) -> Floats:
        width, left, _ = self._shape
        rising = (x - self.low) * self._pdf(x) / 2
        falling = left + (x - self.mode) * (self._pdf(x) / 2 + 1 / width)  # a trapezium more
        return np.where(x < self.mode, rising, np.where(x < self.high, np.minimum(falling, 1), 1))

    def _quantile(self, u: Floats) -> Floats:
        width, left, right = self._shape
        rising = self.low + width * np.sqrt(u * left)
        # high − width·√((1 − u)·right), measured from the mode so that a tiny u keeps its digits
        falling = self.mode + width * (u - left) / (1 + np.sqrt((1 - u) / right))
        return np.minimum(np.where(u <= left, rising, falling), self.high)


@dataclass(frozen=True)
class Exponential(ContinuousDistribution):
    """A waiting time with density λ exp(−λx) and mean 1/λ, where λ is the rate.
    >>> Exponential(rate=2).mean
    0.5
    """

    rate: float = parameter("Rate λ", 1.0, (0.25, 2), above=0)
    support = (0.0, math.inf)

    @property
    def mean(self) -> float:
        return 1 / self.rate

    @property
    def variance(self) -> float:
        return self.mean * self.mean

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(self.rate) - self.rate * x

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.rate * x)

    def _quantile(self, u: Floats) -> Floats:
        return -np.log1p(-u) / self.rate  # −ln(1 − u)/λ; log1p keeps a tiny u's digits


@dataclass(frozen=True)
class Laplace(ContinuousDistribution):
    """Two exponential tails, back to back at loc.
    >>> Laplace(loc=0, scale=1).quantile(0.25)
    -0.6931...
    """

    loc: float = parameter("Centre m", 0.0, (-2, 2), step=0.05)
    scale: float = parameter("Scale s", 1.0, (0.5, 2), above=0)
    support = (-math.inf, math.inf)

    @property
    def mean(self) -> float:
        return self.loc

    @property
    def variance(self) -> float:
        return 2 * self.scale * self.scale

    def _logpdf(self, x: Floats) -> Floats:
        return -np.abs(x - self.loc) / self.scale - math.log(2 * self.scale)

    def _cdf(self, x: Floats) -> Floats:
        tail = np.exp(-np.abs(x - self.loc) / self.scale) / 2
        return np.where(x < self.loc, tail, 1 - tail)

    def _quantile(self, u: Floats) -> Floats:
        return self.loc + self.scale * np.where(u < 0.5, np.log(2 * u), -np.log(2 * (1 - u)))


@dataclass(frozen=True)
class Normal(ContinuousDistribution):
    """The bell curve. It takes the standard deviation, not the variance.
    >>> Normal(mean=0, sd=3).variance
    9.0
    """

    mean: float = parameter("Mean μ", 0.0, (-2, 2), step=0.05)
    sd: float = parameter("Standard deviation σ", 1.0, (0.5, 2), above=0)
    support = (-math.inf, math.inf)

    @property
    def variance(self) -> float:
        return self.sd * self.sd

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.mean) / self.sd
        return -z * z / 2 - math.log(self.sd) - math.log(2 * math.pi) / 2

    def _cdf(self, x: Floats) -> Floats:
        return special.ndtr((x - self.mean) / self.sd)

    def _quantile(self, u: Floats) -> Floats:
        return self.mean + self.sd * special.ndtri(u)  # no formula exists: this is numerical


@dataclass(frozen=True)
class Cauchy(ContinuousDistribution):
    """A bell whose tails are so heavy that it has no mean.
    >>> Cauchy(loc=0, scale=1).cdf(1)
    0.75
    """

    loc: float = parameter("Centre m", 0.0, (-2, 2), step=0.05)
    scale: float = parameter("Scale s", 1.0, (0.5, 2), above=0)
    support = (-math.inf, math.inf)
    mean = variance = math.nan

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.loc) / self.scale
        log_root: Floats = np.log(np.hypot(1, z))  # ln √(1 + z²), with no overflow
        return -2 * log_root - math.log(math.pi * self.scale)

    def _cdf(self, x: Floats) -> Floats:
        angle: Floats = np.arctan2(self.scale, self.loc - x)
        return angle / math.pi

    def _quantile(self, u: Floats) -> Floats:
        # tan(π(u − 1/2)). In the tails it is taken from the nearer end, where u is exact.
        tail = np.minimum(u, 1 - u)
        z = np.where(tail < 0.25, 1 / np.tan(math.pi * tail), np.tan(math.pi * (0.5 - tail)))
        return self.loc + self.scale * np.copysign(z, u - 0.5)


@dataclass(frozen=True)
class Gamma(ContinuousDistribution):
    """For a whole shape r, the sum of r exponentials with this rate.
    >>> Gamma(shape=3, rate=2).mean
    1.5
    """

    shape: float = parameter("Shape r", 2.0, (1, 6), step=0.1, above=0, most=MOST_SHAPE)
    rate: float = parameter("Rate λ", 1.0, (0.5, 2), above=0)
    support = (0.0, math.inf)

    @property
    def mean(self) -> float:
        return self.shape / self.rate

    @property
    def variance(self) -> float:
        return self.mean / self.rate

    def _logpdf(self, x: Floats) -> Floats:
        constant = self.shape * math.log(self.rate) - math.lgamma(self.shape)
        return constant + special.xlogy(self.shape - 1, x) - self.rate * x

    def _cdf(self, x: Floats) -> Floats:
        return np.minimum(special.gammainc(self.shape, self.rate * x), 1)

    def _quantile(self, u: Floats) -> Floats:
        return np.asarray(special.gammaincinv(self.shape, u) / self.rate, float)


@dataclass(frozen=True)
class Beta(ContinuousDistribution):
    """A density on (0, 1) proportional to x^(a − 1) (1 − x)^(b − 1).
    >>> Beta(a=2, b=6).mean
    0.25
    """

    a: float = parameter("Shape a", 2.0, (1, 6), step=0.1, above=0, most=1e7)
    b: float = parameter("Shape b", 4.0, (1, 6), step=0.1, above=0, most=1e7)
    support = (0.0, 1.0)

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def variance(self) -> float:
        return self.mean * self.b / (self.a + self.b) / (self.a + self.b + 1)

    def _pdf(self, x: Floats) -> Floats:
        if self.a % 1 or self.b % 1 or self.a + self.b > 12:
            return np.exp(self._logpdf(x))
        a, b = int(self.a), int(self.b)  # a short polynomial is quicker than two logarithms
        scale = np.full_like(x, b * math.comb(a + b - 1, b))
        return math.prod([x] * (a - 1) + [1 - x] * (b - 1), start=scale)

    def _logpdf(self, x: Floats) -> Floats:
        powers = special.xlogy(self.a - 1, x) + special.xlog1py(self.b - 1, -x)
        return np.asarray(powers - special.betaln(self.a, self.b), float)

    def _cdf(self, x: Floats) -> Floats:
        return special.betainc(self.a, self.b, x)

    def _quantile(self, u: Floats) -> Floats:
        x = special.betaincinv(self.a, self.b, u)
        # SciPy gives up on some tiny u. There F(x) is x^a / (a B(a, b)) to the last digit.
        lost = np.isnan(x)
        log_scale = math.log(self.a) + float(special.betaln(self.a, self.b))
        x[lost] = np.exp((np.log(u[lost]) + log_scale) / self.a)
        return x


@dataclass(frozen=True)
class Weibull(ContinuousDistribution):
    """A lifetime with cdf 1 − exp(−(x/scale)^shape). A shape above 1 means wearing out.
    >>> Weibull(shape=2, scale=10).cdf(10)
    0.6321...
    """

    shape: float = parameter("Shape k", 2.0, (0.5, 4), step=0.05, above=0)
    scale: float = parameter("Scale s", 1.0, (0.8, 2), above=0)
    support = (0.0, math.inf)

    @property
    def mean(self) -> float:
        return self.scale * float(special.gamma(1 + 1 / self.shape))

    @property
    def variance(self) -> float:
        t = 1 / self.shape
        if t < 0.01:  # ln Γ(1 + 2t) − 2 ln Γ(1 + t) cancels, so sum its series
            j = np.arange(2.0, 12.0)
            log_ratio = float(np.sum(special.zeta(j) * (2**j - 2) / j * (-t) ** j))
        else:
            log_ratio = math.lgamma(1 + 2 * t) - 2 * math.lgamma(1 + t)
        return self.mean * self.mean * float(special.expm1(log_ratio))

    def _logpdf(self, x: Floats) -> Floats:
        z = x / self.scale
        return math.log(self.shape / self.scale) + special.xlogy(self.shape - 1, z) - z**self.shape

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-((x / self.scale) ** self.shape))

    def _quantile(self, u: Floats) -> Floats:
        return self.scale * (-np.log1p(-u)) ** (1 / self.shape)  # log1p(−u) is ln(1 − u)


@dataclass(frozen=True)
class Pareto(ContinuousDistribution):
    """A power-law tail from scale upward, with cdf 1 − (scale/x)^shape.
    >>> Pareto(shape=1.5, scale=1).variance
    inf
    """

    shape: float = parameter("Shape α", 3.0, (0.5, 4), step=0.05, above=0)
    scale: float = parameter("Least value m", 1.0, (1, 2), above=0)

    @property
    def support(self) -> tuple[float, float]:
        return self.scale, math.inf

    @property
    def mean(self) -> float:
        return self.scale * self.shape / (self.shape - 1) if self.shape > 1 else math.inf

    @property
    def variance(self) -> float:
        if self.shape <= 2:
            return math.inf
        return self.mean * self.mean / self.shape / (self.shape - 2)

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(self.shape / self.scale) - (self.shape + 1) * np.log(x / self.scale)

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.shape * np.log1p((x - self.scale) / self.scale))

    def _quantile(self, u: Floats) -> Floats:
        return self.scale * np.exp(-np.log1p(-u) / self.shape)  # scale / (1 − u)^(1/shape)
