"""Poisson and binomial probabilities that keep their digits at huge parameters.

The textbook formulas subtract logarithms of the size of k ln k. The saddle-point form (Loader,
"Fast and accurate computation of binomial probabilities", 2000) subtracts nothing large.
"""

import math

import numpy as np
from scipy import special

from sampling.arrays import Floats


def _deviance(k: Floats, mean: float | Floats) -> Floats:
    """k ln(k/mean) + mean − k."""
    v = (k - mean) / (k + mean)
    series = sum(v ** (2 * j + 1) / (2 * j + 1) for j in range(1, 10))
    direct = special.xlogy(k, k) - special.xlogy(k, mean) + mean - k
    return np.where(np.abs(v) < 0.1, (k - mean) * v + 2 * k * series, direct)


def _log_peak(k: Floats) -> Floats:
    """ln P(X = k) for a Poisson X whose mean is k itself."""
    stirling = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * k * k)) / (k * k)) / (k * k)) / k
    direct = special.xlogy(k, k) - k - special.gammaln(k + 1)
    return np.where(k < 30, direct, -stirling - np.log(2 * math.pi * k) / 2)


def log_poisson(k: Floats, mean: float | Floats) -> Floats:
    """ln P(X = k) for whole k ≥ 0."""
    return _log_peak(k) - _deviance(k, mean)


def log_binomial(k: Floats, n: int | Floats, p: float) -> Floats:
    """ln P(X = k) for whole k from 0 to n."""
    whole = _log_peak(np.array(n, float, ndmin=1))
    return log_poisson(k, n * p) + log_poisson(n - k, n * (1 - p)) - whole


def poisson_cdf(k: Floats, mean: float) -> Floats:
    """P(X ≤ k) for whole k ≥ 0."""
    a = k + 1
    far = (a > 1e5) & (a - mean > 4 * np.sqrt(a))
    cdf = np.empty_like(k)
    cdf[~far] = special.pdtr(k[~far], mean)
    # Out there SciPy's series stops before it has converged; Temme's expansion is accurate.
    a = a[far]
    deviance = _deviance(a, mean)
    eta, mu = -np.sqrt(2 * deviance / a), (mean - a) / a
    terms = 1 / mu - 1 / eta + (1 / eta**3 - 1 / mu**3 - 1 / mu**2 - 1 / (12 * mu)) / a
    correction = np.exp(-deviance) / np.sqrt(2 * math.pi * a) * terms
    cdf[far] = 1 - np.nan_to_num(special.erfc(np.sqrt(deviance)) / 2 - correction)
    return cdf
