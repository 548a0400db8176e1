"""What a sample says about a probability or a mean, and how far to trust it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import Many, as_floats
from sampling.distributions.parameters import Parameter
from sampling.errors import InputError

T = TypeVar("T", float, Floats)

_LEVEL = Parameter("level", "Level", 0.95, (0.8, 0.99), above=0, below=1)
_MARGIN = Parameter("margin", "Margin", 0.01, (0.001, 0.1), above=0, below=1)
_CHANCE = Parameter("p", "Probability", 0.5, (0.01, 0.99), above=0, below=1)


@dataclass(frozen=True)
class Estimate(Generic[T]):
    """A value, its standard error, and an interval from low to high: numbers, or arrays of them."""

    value: T
    standard_error: T
    low: T
    high: T


@overload
def estimate_probability(hits: int, n: int, level: float = ...) -> Estimate[float]: ...
@overload
def estimate_probability(hits: Many, n: int | Many, level: float = ...) -> Estimate[Floats]: ...
def estimate_probability(hits: ArrayLike, n: ArrayLike, level: float = 0.95) -> Estimate[Any]:
    """The share of hits in n draws, with Wilson's interval.

    The interval holds each probability that the share is within z standard errors
    of. So it stays in [0, 1], and has a width even when there was no hit at all.
    """
    hits, n = _counts(hits, n)
    z = _normal_quantile(level)
    share = hits / n
    centre = (hits + z**2 / 2) / (n + z**2)
    reach = z * np.sqrt(n * share * (1 - share) + z**2 / 4) / (n + z**2)
    low = np.where(hits == 0, 0, centre - reach)  # exactly, whatever rounding does
    high = np.where(hits == n, 1, centre + reach)
    return _estimate(share, np.sqrt(share * (1 - share) / n), low, high)


def estimate_mean(x: Many, level: float = 0.95) -> Estimate[float]:
    """The mean of independent draws, with Student's interval.

    The interval can be trusted only if the draws' distribution has a finite variance.
    """
    sample = as_floats(x, "x")
    if sample.ndim != 1 or len(sample) < 2 or not np.isfinite(sample).all():
        raise InputError("x must be a list of at least two finite numbers.")
    # Work in a unit of the sample's own size, so that no square overflows or underflows.
    unit = 2.0 ** (math.frexp(np.abs(sample).max())[1] - 1)
    scaled = sample / unit
    mean, sd = float(scaled.mean()) * unit, float(scaled.std(ddof=1)) * unit
    return summarised_mean(mean, sd, len(sample), level)


@overload
def summarised_mean(mean: float, sd: float, n: int, level: float = ...) -> Estimate[float]: ...
@overload
def summarised_mean(mean: Many, sd: Many, n: Many, level: float = ...) -> Estimate[Floats]: ...
def summarised_mean(
    mean: ArrayLike, sd: ArrayLike, n: ArrayLike, level: float = 0.95
) -> Estimate[Any]:
    """`estimate_mean` from a sample's mean, sd and size. Under two draws the interval is NaN."""
    mean, sd, n = as_floats(mean, "mean"), as_floats(sd, "sd"), as_floats(n, "n")
    with np.errstate(all="ignore"):
        standard_error = sd / np.sqrt(n)
        reach = -special.stdtrit(n - 1, _tail(level)) * standard_error
        return _estimate(mean, standard_error, mean - reach, mean + reach)


def draws_needed(margin: float, p: float = 0.5, level: float = 0.95) -> int:
    """The least n for which z standard errors of a share are within the margin.

    p is a guess at the probability. 1/2 needs the most draws, so it is the safe one.
    """
    margin, p, z = _MARGIN.check(margin), _CHANCE.check(p), _normal_quantile(level)
    return max(1, math.ceil(Fraction(z**2 * p * (1 - p)) / Fraction(margin) ** 2))


def _tail(level: float) -> float:
    return (1 - _LEVEL.check(level)) / 2


def _normal_quantile(level: float) -> float:
    """The z that a standard normal stays within with this probability: 1.96 for 0.95."""
    return -float(special.ndtri(_tail(level)))


def _counts(hits: ArrayLike, n: ArrayLike) -> tuple[Floats, Floats]:
    hits, n = as_floats(hits, "hits"), as_floats(n, "n")
    if hits.ndim and n.ndim and hits.shape != n.shape:
        raise InputError("hits and n must be lists of the same length.")
    if not np.all(np.isfinite(n) & (n >= 1) & (n == np.floor(n))):
        raise InputError("n must be a whole number, at least 1.")
    if not np.all((hits >= 0) & (hits <= n) & (hits == np.floor(hits))):
        raise InputError("hits must be a whole number from 0 to n.")
    return hits, n


def _estimate(*parts: Any) -> Estimate[Any]:
    return Estimate(*(part if np.ndim(part) else float(part) for part in parts))
