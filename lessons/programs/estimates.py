"""A program's last lines: an estimate with its 95% interval."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs.text import Code
from sampling.arrays import Bools, Floats
from sampling.estimates import estimate_mean, estimate_probability


def wilson_code(hits: str, level: float = 0.95) -> Code:
    """Print the share of true values in the named array, and leave its `interval`."""
    return Code(
        f"""
        # The share, and Wilson's {level:.0%} interval for the probability.
        n, share, z = len({hits}), np.mean({hits}), NormalDist().inv_cdf({(1 + level) / 2:g})
        centre = (n * share + z**2 / 2) / (n + z**2)
        reach = z * np.sqrt(n * share * (1 - share) + z**2 / 4) / (n + z**2)
        interval = np.array([centre - reach, centre + reach])
        print("share:", share, "interval:", interval)
        """,
        f"""
        # The share, and Wilson's {level:.0%} interval for the probability.
        n <- length({hits}); share <- mean({hits}); z <- qnorm({(1 + level) / 2:g})
        centre <- (n * share + z^2 / 2) / (n + z^2)
        reach <- z * sqrt(n * share * (1 - share) + z^2 / 4) / (n + z^2)
        interval <- c(centre - reach, centre + reach)
        cat("share:", share, "interval:", interval, "\\n")
        """,
    )


def interval_of(hits: Bools, level: float = 0.95) -> dict[str, NDArray[Any]]:
    """The result that `wilson_code` must leave, if there is anything to count."""
    if not len(hits):
        return {}
    found = estimate_probability(int(hits.sum()), len(hits), level)
    return {"interval": np.array([found.low, found.high])}


def student_code(sample: str) -> Code:
    """Print the named array's mean, and leave its `interval`."""
    return Code(
        f"""
        # The mean, and Student's 95% interval. It holds only if the variance is finite.
        n, average = len({sample}), np.mean({sample})
        reach = stats.t.ppf(0.975, n - 1) * np.std({sample}, ddof=1) / np.sqrt(n)
        interval = np.array([average - reach, average + reach])
        print("mean:", average, "interval:", interval)
        """,
        f"""
        # The mean, and Student's 95% interval. It holds only if the variance is finite.
        n <- length({sample}); average <- mean({sample})
        reach <- qt(0.975, n - 1) * sd({sample}) / sqrt(n)
        interval <- c(average - reach, average + reach)
        cat("mean:", average, "interval:", interval, "\\n")
        """,
    )


def mean_interval_of(sample: Floats) -> dict[str, NDArray[Any]]:
    """The result that `student_code` must leave, if there are two draws or more."""
    if len(sample) < 2:
        return {}
    found = estimate_mean(sample)
    return {"interval": np.array([found.low, found.high])}
