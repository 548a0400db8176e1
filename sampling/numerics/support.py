"""The rule that says whether a sample supports an interval for its mean.

Student's interval takes the sample's variance for the true one. That fails if the draws that
matter most are rare. The limits here were chosen by simulation, as docs/sampling.md describes.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats, Ints

LEAST_DRAWS = 30
CARRIERS = 3  # times ln n: the fewest draws that may carry the variance
# Failing that, the sd must be under min(0.86·n^0.115, 1.9) times the mean distance from the mean.
EVEN_FACTOR, EVEN_POWER, EVEN_MOST = 0.86, 0.115, 1.9
EVEN_UP_TO = 20_000  # draws. An ordinary sample that is larger has enough carriers.
ROUNDING = 1e-14  # a smaller share of a number is the arithmetic's own error
CALM = 0.5  # the least share of a known variance that the sample must show

INFINITE = "The variance is infinite."
TOO_FEW = f"There are fewer than {LEAST_DRAWS} draws."
ALL_EQUAL = "Every draw gave the same value, so a rare one may have been missed."
LOPSIDED = "A few draws carry most of the variance, so the true variance may be far larger."
TOO_CALM = "The draws vary far less than they should, so the largest are still to come."


@dataclass(frozen=True)
class Summary:
    """The mean and sd of the first n[i] values of x.

    `carriers` is (Σd²)²/Σd⁴ for the distances d from the mean. If m draws are equally far out and
    the rest are close, it is about m.
    """

    x: Floats
    n: Ints
    mean: Floats
    sd: Floats
    carriers: Floats


def summarise(x: Floats, n: Ints) -> Summary:
    """Summarise the first n[i] values for each i, from running sums. No values give NaN."""
    x = x[: n.max(initial=0)]
    # Work in a unit of the sample's own size, and about one of its values, to keep the digits.
    unit = 2.0 ** (math.frexp(np.abs(x).max(initial=0))[1] - 1)
    first = x[0] / unit if len(x) else 0
    offset = np.append(0, x / unit - first)
    square = offset * offset
    with np.errstate(all="ignore"):
        m1, m2, m3, m4 = (
            np.cumsum(a * b)[n] / n
            for a, b in [(offset, 1), (square, 1), (square, offset), (square, square)]
        )
        second = np.maximum(m2 - m1**2, 0)
        fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
        sd = np.sqrt(second * n / (n - 1)) * unit
        return Summary(x, n, (first + m1) * unit, sd, n * second**2 / fourth)


def why_endless(found: Summary, variance: float = math.nan, size: float = 0) -> NDArray[np.object_]:
    """For each n, why the draws support no interval, or "" if they support one.

    `variance` is the true one, if it is known. `size` is that of the numbers which the draws were
    worked out from, whose rounding errors don't count as spread.
    """
    n, mean, sd = found.n, found.mean, found.sd
    with np.errstate(all="ignore"):
        lopsided = ~(found.carriers > CARRIERS * np.log(n))
        for i in np.flatnonzero(lopsided & (n >= LEAST_DRAWS) & (n <= EVEN_UP_TO)):
            distance = np.abs(found.x[: n[i]] - mean[i]).sum() / n[i]
            lopsided[i] = not sd[i] < min(EVEN_FACTOR * n[i] ** EVEN_POWER, EVEN_MOST) * distance
    holds = {
        INFINITE: np.full(len(n), variance == math.inf),
        TOO_FEW: n < LEAST_DRAWS,
        ALL_EQUAL: sd <= ROUNDING * np.maximum(np.abs(mean), size),
        LOPSIDED: lopsided,
        TOO_CALM: sd < math.sqrt(CALM * abs(variance)),
    }
    return np.select(list(holds.values()), list(holds), "").astype(object)
