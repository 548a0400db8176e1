"""What a sample says about a probability or a mean, and how far to trust it."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import Many, as_floats
from sampling.distributions.parameters import Parameter
from sampling.errors import InputError
from sampling.numerics.support import Summary, summarise, why_endless

T = TypeVar("T", float, Floats)

_LEVEL = Parameter("level", "Level", 0.95, (0.8, 0.99), above=0, below=1)
_MARGIN = Parameter("margin", "Margin", 0.01, (0.001, 0.1), above=0, below=1)
_CHANCE = Parameter("p", "Probability", 0.5, (0.01, 0.99), above=0, below=1)
FEW_HITS = 3  # up to this many, Wilson's interval starts too high


@dataclass(frozen=True)
class Estimate(Generic[T]):
    """A value, its standard error, and an interval from low to high: numbers, or arrays of them.

    If the sample supports no interval, it runs from −∞ to ∞, and `why` has the reason.
    """

    value: T
    standard_error: T
    low: T
    high: T
    why: Any = ""


@overload
def estimate_probability(hits: int, n: int, level: float = ...) -> Estimate[float]: ...
@overload
def estimate_probability(hits: Many, n: int | Many, level: float = ...) -> Estimate[Floats]: ...
def estimate_probability(hits: ArrayLike, n: ArrayLike, level: float = 0.95) -> Estimate[Any]:
    """The share of hits in n draws, with Wilson's interval.

    The interval holds each probability that the share is within z standard errors of. With
    only one to three hits, or misses, that end moves out to the exact one-sided bound.

    >>> estimate_probability(hits=0, n=1000).high
    0.0038...
    """
    hits, n = _counts(hits, n)
    z = _normal_quantile(level)
    share = hits / n
    centre = (hits + z**2 / 2) / (n + z**2)
    reach = z * np.sqrt(n * share * (1 - share) + z**2 / 4) / (n + z**2)
    low = np.minimum(centre - reach, _exact_low(hits, n, level))
    high = np.maximum(centre + reach, 1 - _exact_low(n - hits, n, level))
    error = np.sqrt(share * (1 - share) / n)
    parts = share, error, np.where(hits, low, 0), np.where(hits < n, high, 1)
    return Estimate(*(part if np.ndim(part) else float(part) for part in parts))


def estimate_mean(x: Many, level: float = 0.95) -> Estimate[float]:
    """The mean of independent draws, with Student's interval if they support one.

    >>> estimate_mean(range(100)).low
    43.74...
    >>> found = estimate_mean([4, 7, 1])
    >>> found.value, found.high, found.why
    (4.0, inf, 'There are fewer than 30 draws.')
    """
    return mean_of(as_floats(x, "x"), level)


def mean_of(
    x: Floats, level: float, variance: float = math.nan, size: float = 0, sd: float | None = None
) -> Estimate[float]:
    """`estimate_mean`, with what `why_endless` can be told, and an sd in place of the sample's."""
    if x.ndim != 1 or len(x) < 2 or not np.isfinite(x).all():
        raise InputError("x must be a list of at least two finite numbers.")
    found = summarise(x, np.array([len(x)]))
    why = why_endless(found, variance, size)
    found = found if sd is None or why[0] else replace(found, sd=np.array([sd]))
    return Estimate(*(part.item() for part in vars(supported(found, why, level)).values()))


def supported(found: Summary, why: Any, level: float = 0.95) -> Estimate[Floats]:
    """Student's intervals, which are endless wherever there is a reason."""
    claimed = summarised_mean(found.mean, found.sd, found.n, level)
    low, high = np.where(why == "", [claimed.low, claimed.high], [[-np.inf], [np.inf]])
    return replace(claimed, low=low, high=high, why=why)


def summarised_mean(mean: Any, sd: Any, n: Any, level: float = 0.95) -> Estimate[Any]:
    """What Student's formula claims, whether or not the sample supports it."""
    with np.errstate(all="ignore"):
        standard_error = sd / np.sqrt(n)
        reach = -special.stdtrit(n - 1, _tail(level)) * standard_error
        return Estimate(mean, standard_error, mean - reach, mean + reach)


def draws_needed(margin: float, p: float = 0.5, level: float = 0.95) -> int:
    """The least n for which z standard errors of a share are within the margin.

    p is a guess at the probability. 1/2 needs the most draws, so it is the safe one.

    >>> draws_needed(margin=0.01)
    9604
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


def _exact_low(hits: Floats, n: Floats, level: float) -> Floats:
    """The probability at which so many hits, or more, have the chance 1 − level. Many give 1."""
    few = np.clip(hits, 1, FEW_HITS)
    return np.where(hits > FEW_HITS, 1, special.betaincinv(few, n - few + 1, 1 - level))
