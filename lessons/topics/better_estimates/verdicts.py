"""What the first k terms say: the estimate, its gain, and whether to trust it."""

import numpy as np

from lessons.scenes.figures import running_moments
from lessons.scenes.running import Running
from lessons.stage.downsample import chosen
from lessons.stage.film import Column
from sampling.arrays import Floats, Ints
from sampling.estimates import Estimate, summarised_mean

ENOUGH = 30  # terms, for a variance to be worth comparing and a normal interval to hold
_ROUNDING = 1e-12  # of the terms' size: a smaller sd is the arithmetic's own
_FOUND = "{method|s}: {estimate|#decimals|orange} "
_WITHIN = _FOUND + "({low|#decimals} to {high|#decimals}). "
_DISTRUST = "so the interval {distrust|s|alarm}."
VERDICTS = {
    "infinite": _FOUND + "so far. The variance is infinite, " + _DISTRUST,
    "early": _FOUND + f"so far. It takes {ENOUGH} terms to compare the two methods.",
    "level": _FOUND + "from every term. Either that is exact, or no draw has found what matters.",
    "lopsided": _FOUND + "so far. A few draws carry nearly everything, " + _DISTRUST,
    "worse": _WITHIN + "It does harm: it is worth {gain|g|alarm} times as many plain draws.",
    "better": _WITHIN + "That is worth {gain|g|orange} times as many plain draws.",
}


def running_mean(y: Floats) -> Running:
    """The mean of the first k terms. Equal terms don't show that there is no error."""
    moments = running_moments(y)

    def running(rows: Ints) -> Estimate[Floats]:
        mean, sd = chosen(moments["mean"], rows), chosen(moments["sd"], rows)
        return summarised_mean(mean, np.where(sd > _ROUNDING * abs(mean), sd, np.nan), rows + 1)

    return running


def judged(
    y: Floats, running: Running, plain_variance: Column, infinite: bool
) -> dict[str, Column]:
    """The columns `gain` and `verdict`. `plain_variance` is for the same work as one term."""

    def variance(rows: Ints) -> Floats:
        return running(rows).standard_error ** 2 * (rows + 1)

    def gain(rows: Ints) -> Floats:
        ratios = np.maximum(chosen(plain_variance, rows), 0) / variance(rows)
        return np.array([float(f"{ratio:.2g}") for ratio in ratios])

    def verdict(rows: Ints) -> Ints:
        k, mean, spread = rows + 1, running(rows).value, variance(rows)
        # As many equal terms as this would carry the total just as unevenly.
        effective = np.cumsum(np.abs(y))[rows] ** 2 / np.cumsum(y * y)[rows]
        highest, lowest = np.maximum.accumulate(y)[rows], np.minimum.accumulate(y)[rows]
        share_of_one = np.maximum(highest - mean, mean - lowest) ** 2 / (spread * (k - 1))
        lopsided = (effective < np.minimum(ENOUGH, k / 10)) | (share_of_one > 0.5)
        cases = [
            np.full(len(k), infinite),
            k < ENOUGH,
            np.isnan(spread),
            lopsided,
            gain(rows) < 0.8,
        ]
        return np.select(cases, range(len(cases)), len(cases))  # in the order of VERDICTS

    return {"gain": gain, "verdict": verdict}
