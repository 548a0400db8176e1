"""A program's last lines: an estimate with its 95% interval."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs.text import Code, joined
from sampling.arrays import Bools, Floats
from sampling.estimates import FEW_HITS, estimate_probability, mean_of
from sampling.numerics import support


def wilson_code(hits: str, level: float = 0.95) -> Code:
    """Print the share of true values in the named array, and leave its `interval`."""
    return Code(
        f"""
        # The share, and Wilson's {level:.0%} interval for the probability.
        n, share, z = len({hits}), np.mean({hits}), NormalDist().inv_cdf({(1 + level) / 2:g})
        centre = (n * share + z**2 / 2) / (n + z**2)
        reach = z * np.sqrt(n * share * (1 - share) + z**2 / 4) / (n + z**2)
        interval = np.array([centre - reach, centre + reach])
        hits, misses = np.sum({hits}), n - np.sum({hits})
        if 0 < hits <= {FEW_HITS}:  # so few hits, or misses, need the exact bound
            interval[0] = min(interval[0], stats.beta.ppf({1 - level:g}, hits, misses + 1))
        if 0 < misses <= {FEW_HITS}:
            interval[1] = max(interval[1], stats.beta.ppf({level:g}, hits + 1, misses))
        print("share:", share, "interval:", interval)
        """,
        f"""
        # The share, and Wilson's {level:.0%} interval for the probability.
        n <- length({hits}); share <- mean({hits}); z <- qnorm({(1 + level) / 2:g})
        centre <- (n * share + z^2 / 2) / (n + z^2)
        reach <- z * sqrt(n * share * (1 - share) + z^2 / 4) / (n + z^2)
        interval <- c(centre - reach, centre + reach)
        hits <- sum({hits}); misses <- n - hits  # very few of either need the exact bound
        if (hits %in% 1:{FEW_HITS})
          interval[1] <- min(interval[1], qbeta({1 - level:g}, hits, misses + 1))
        if (misses %in% 1:{FEW_HITS})
          interval[2] <- max(interval[2], qbeta({level:g}, hits + 1, misses))
        cat("share:", share, "interval:", interval, "\\n")
        """,
    )


def interval_of(hits: Bools, level: float = 0.95) -> dict[str, NDArray[Any]]:
    """The result that `wilson_code` must leave, if there is anything to count."""
    if not len(hits):
        return {}
    found = estimate_probability(int(hits.sum()), len(hits), level)
    return {"interval": np.array([found.low, found.high])}


def student_code(sample: str, variance: float = math.nan, size: float = 0) -> Code:
    """Print the named array's mean, and leave its `interval`, by the rule of `why_endless`."""
    printed = Code(
        f'print("mean:", np.mean({sample}), "interval:", interval)',
        f'cat("mean:", mean({sample}), "interval:", interval, "\\n")',
    )
    if variance == math.inf:
        remark = "  # the variance is infinite, so no interval holds"
        endless = "interval = np.array([-np.inf, np.inf])", "interval <- c(-Inf, Inf)"
        return joined(Code(*(line + remark for line in endless)), printed)
    least = f"{support.ROUNDING:g} * abs(average)"
    if (known := np.fmax(support.ROUNDING * size, math.sqrt(support.CALM * abs(variance)))) > 0:
        least = f"max({known:.6g}, {least})"
    even = f"min({support.EVEN_FACTOR} * n**{support.EVEN_POWER}, {support.EVEN_MOST})"
    rule = Code(
        f"""
        def mean_interval(x):
            # Student's 95% interval, or an endless one if the draws don't support it.
            n, endless = len(x), np.array([-np.inf, np.inf])
            if n < {support.LEAST_DRAWS}:
                return endless
            average, sd = np.mean(x), np.std(x, ddof=1)
            if sd <= {least}:  # the draws vary too little
                return endless
            d = np.abs(x - average) / sd
            shared = np.sum(d**2) ** 2 / np.sum(d**4) > {support.CARRIERS} * np.log(n)
            even = n <= {support.EVEN_UP_TO} and 1 / np.mean(d) < {even}
            if not (shared or even):  # a few draws carry most of the variance
                return endless
            reach = stats.t.ppf(0.975, n - 1) * sd / np.sqrt(n)
            return np.array([average - reach, average + reach])


        interval = mean_interval({sample})
        """,
        f"""
        mean_interval <- function(x) {{
          # Student's 95% interval, or an endless one if the draws don't support it.
          n <- length(x); average <- mean(x); endless <- c(-Inf, Inf)
          if (n < {support.LEAST_DRAWS}) return(endless)
          if (sd(x) <= {least}) return(endless)  # the draws vary too little
          d <- abs(x - average) / sd(x)
          shared <- sum(d^2)^2 / sum(d^4) > {support.CARRIERS} * log(n)
          even <- n <= {support.EVEN_UP_TO} && 1 / mean(d) < {even.replace("**", "^")}
          if (!(shared || even)) return(endless)  # a few draws carry most of the variance
          reach <- qt(0.975, n - 1) * sd(x) / sqrt(n)
          c(average - reach, average + reach)
        }}

        interval <- mean_interval({sample})
        """,
    )
    return joined(rule, printed)


def mean_interval_of(
    sample: Floats, variance: float = math.nan, size: float = 0
) -> dict[str, NDArray[Any]]:
    """The result that `student_code` must leave, if there are two draws or more."""
    if len(sample) < 2:
        return {}
    found = mean_of(sample, 0.95, variance, size)
    return {"interval": np.array([found.low, found.high])}
