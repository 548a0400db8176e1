"""What the first k terms say: the estimate, its gain, and whether to trust it."""

import math

import numpy as np

from sampling.arrays import Floats, Ints
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Column, shared
from variate_lab.stage.parts.figures import significant
from variate_lab.stage.parts.running import Running, RunningMean

ENOUGH = 30  # terms, for a variance to be worth comparing and a normal interval to hold
_FOUND = "{method|s}: {estimate|#decimals|orange} "
_WITHIN = _FOUND + "({low|#decimals} to {high|#decimals}). "
_DISTRUST = "so the interval {distrust|s|alarm}."
VERDICTS = {
    "infinite": _FOUND + "so far. The variance is infinite, " + _DISTRUST,
    "early": _FOUND + f"so far. It takes {ENOUGH} terms to compare the two methods.",
    "level": _FOUND + "from every term. Either that is exact, or no draw has found what matters.",
    "lopsided": _FOUND + "so far. A few draws carry nearly everything, " + _DISTRUST,
    "calm": _FOUND + "so far. The heaviest draws are still to come, " + _DISTRUST,
    "rescued": _WITHIN + "No number of plain draws gives a sound band: their variance is infinite.",
    "needless": _WITHIN + "Here every plain draw is already exact, so there is nothing to gain.",
    "worse": _WITHIN + "It does harm: it is worth {gain|g|alarm} times as many plain draws.",
    "better": _WITHIN + "That is worth {gain|g|orange} times as many plain draws.",
}
_DISTRUSTED = [i for i, words in enumerate(VERDICTS.values()) if _DISTRUST in words]


def effective_count(y: Floats, rows: Ints) -> Floats:
    """How many equal terms would carry the total as unevenly as the first k do."""
    return np.asarray(np.cumsum(np.abs(y))[rows] ** 2 / np.cumsum(y * y)[rows])


def judged(
    y: Floats, better: RunningMean, plain: Running, rival: Column, exact: tuple[float, float]
) -> dict[str, Column]:
    """The columns `gain` and `verdict`, and each band's `reach` if that can be trusted.

    `rival` is plain sampling's variance for the work of one term. `exact` has the true variances
    of a plain draw and of a term.
    """

    def gain(rows: Ints) -> Floats:
        return significant(np.maximum(chosen(rival, rows), 0) / better.variance(rows), 2)

    @shared
    def verdict(rows: Ints) -> Ints:
        k, variance = rows + 1, better.variance(rows)
        few = effective_count(y, rows) < np.minimum(ENOUGH, k / 10)
        holds = {
            "infinite": np.full(len(k), math.isinf(exact[1])),
            "early": k < ENOUGH,
            "level": np.isnan(variance),
            "lopsided": few | (better.share_of_one(rows) > 0.5),
            "calm": variance < exact[1] / 10,  # the band is under a third of its right width
            "rescued": np.full(len(k), exact[1] < exact[0] == math.inf),
            "needless": (exact[0] == 0) & np.isnan(plain(rows).standard_error),
            "worse": gain(rows) < 0.8,
            "better": k > 0,
        }
        return np.asarray(np.argmax([holds[name] for name in VERDICTS], axis=0))

    def reach(running: Running, rows: Ints, distrusted: object) -> Floats:
        found = running(rows)
        furthest = np.maximum(found.high - found.value, found.value - found.low)
        return np.where(np.asarray(distrusted), np.nan, significant(furthest, 2))

    return {
        "gain": gain,
        "verdict": verdict,
        "reach": lambda rows: reach(better, rows, np.isin(verdict(rows), _DISTRUSTED)),
        "plain_reach": lambda rows: reach(plain, rows, math.isinf(exact[0])),
    }
