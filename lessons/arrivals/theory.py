"""What is known exactly about a queue's mean wait in line."""

import math

import numpy as np
from scipy import special

from sampling import Exponential
from sampling.distributions.base import Distribution


def is_overloaded(between: Distribution, service: Distribution) -> bool:
    """Whether the line has no long-run state. At a load of 1, only clockwork has one."""
    if math.isclose(service.mean, between.mean, rel_tol=1e-12):
        return between.variance + service.variance > 0
    return service.mean > between.mean


def long_run_wait(between: Distribution, service: Distribution) -> float:
    """By the Pollaczek–Khinchine formula, which needs Poisson arrivals. Otherwise NaN."""
    if not isinstance(between, Exponential) or is_overloaded(between, service):
        return math.nan
    return (service.variance + service.mean**2) / (2 * (between.mean - service.mean))


def day_wait(between: Distribution, service: Distribution, size: int) -> float:
    """The mean over a day's first `size` customers, if both times are exponential. Otherwise NaN.

    By Spitzer's identity, customer j + 1 waits on average E[max(0, D)]/j longer than customer j,
    where D is j services less j gaps.
    """
    if not (isinstance(between, Exponential) and isinstance(service, Exponential)):
        return math.nan
    j, p = np.arange(1, size), between.rate / (between.rate + service.rate)
    longer = (
        special.betainc(j, j + 1, p) * service.mean - special.betainc(j + 1, j, p) * between.mean
    )
    return float(np.cumsum(longer).sum() / size)
