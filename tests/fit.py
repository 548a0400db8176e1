"""Tests of fit against SciPy's distributions, which share no code with the samplers."""

import numpy as np
from scipy import stats

LEVEL = 0.001
SEED = 2026


def fits_continuous(x, cdf):
    """Kolmogorov–Smirnov."""
    return stats.kstest(x, cdf).pvalue > LEVEL


def fits_discrete(x, oracle):
    """Chi-squared, over up to 40 groups of about equal probability."""
    edges = np.unique(oracle.ppf(np.linspace(0.001, 0.999, 40)))
    edges = edges[oracle.cdf(edges) < 1 - 1e-12]
    observed = np.bincount(np.searchsorted(edges, x), minlength=len(edges) + 1)
    expected = np.diff([0, *oracle.cdf(edges), 1]) * len(x)
    return stats.chisquare(observed, expected).pvalue > LEVEL
