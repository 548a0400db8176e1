"""What the first k terms say: the estimate, its interval, and which method is better."""

import math

import numpy as np

from lessons.authoring import Column, Floats, Ints, shared
from sampling.numerics import support
from sampling.variance_reduction import Average, Weighted
from variate_lab.stage.parts.figures import significant
from variate_lab.stage.parts.running import RunningMean

_SURE = 2.5  # standard errors by which the gain must differ from 1, for a winner to be named
_SLIGHT = math.log(1.1)  # a gain of under 10% either way names no winner
_FOUND = "{method|s}: {estimate|#decimals|orange} "
_WITHIN = _FOUND + "({low|#decimals} to {high|#decimals}). "
_SO_FAR = _FOUND + "so far, with {endless|s|alarm}: "
_LOPSIDED = _SO_FAR + "a few draws carry most of the variance."
_CALM = _SO_FAR + "the heaviest draws are still to come."
_CLOSE = "Which method is better is too close to call."
VERDICTS = {
    "infinite": _SO_FAR + "the variance is infinite.",
    "early": _FOUND + f"so far. An interval takes at least {support.LEAST_DRAWS} terms.",
    "level": _FOUND + "from every term. Either that is exact, or no draw has found what matters.",
    "lopsided and close": f"{_LOPSIDED} {_CLOSE}",
    "lopsided": _LOPSIDED,
    "calm and close": f"{_CALM} {_CLOSE}",
    "calm": _CALM,
    "rescued": _WITHIN + "No number of plain draws gives a sound band: their variance is infinite.",
    "needless": _WITHIN + "Here every plain draw is already exact, so there is nothing to gain.",
    "close": _WITHIN + _CLOSE,
    "worse": _WITHIN + "It does harm: it is worth {gain|g|alarm} times as many plain draws.",
    "better": _WITHIN + "That is worth {gain|g|orange} times as many plain draws.",
}


def judged(
    run: Average, better: RunningMean, plain: RunningMean, cost: int, exact: tuple[float, float]
) -> dict[str, Column]:
    """The columns `gain` and `verdict`.

    A term costs as much as `cost` plain draws. `exact` has the true variances of a plain draw and
    of a term, or NaN where they aren't known.
    """
    with np.errstate(all="ignore"):
        true_log_gain = np.log(np.float64(exact[0]) / (cost * exact[1]))

    @shared
    def compared(rows: Ints) -> tuple[Floats, Floats]:
        """The gain, if the terms support one, and the standard error of its logarithm."""
        plain_rows = cost * (rows + 1) - 1
        term, draw = better.summary(rows), plain.summary(plain_rows)
        # The logarithm of a sample's variance has about the variance 1/carriers − 1/n.
        noise, plain_noise = (1 / each.carriers - 1 / each.n for each in (term, draw))
        rival = draw.sd**2 / cost
        if isinstance(run, Weighted):
            # Plain draws may seldom meet what matters. Then the weighted ones know it better.
            weighed = np.cumsum(run.h * run.y)[rows] / term.n - term.mean**2
            unmet = (plain(plain_rows).why != "") & (exact[0] != 0)
            rival, plain_noise = np.where(unmet, [weighed, noise], [rival, plain_noise])
        gain = np.where(better(rows).why == "", np.maximum(rival, 0) / term.sd**2, np.nan)
        return gain, np.sqrt(np.maximum(noise + plain_noise, 0))

    def verdict(rows: Ints) -> Ints:
        why, (gain, error) = better(rows).why, compared(rows)
        clear = np.abs(np.log(gain)) > np.maximum(_SURE * error, _SLIGHT)
        tied = abs(true_log_gain) < _SLIGHT
        holds = {
            "infinite": why == support.INFINITE,
            "early": why == support.TOO_FEW,
            "level": why == support.ALL_EQUAL,
            "lopsided and close": (why == support.LOPSIDED) & tied,
            "lopsided": why == support.LOPSIDED,
            "calm and close": (why == support.TOO_CALM) & tied,
            "calm": why == support.TOO_CALM,
            "rescued": np.full(len(rows), exact[1] < exact[0] == math.inf),
            "needless": np.full(len(rows), exact[0] == 0) & ~(gain > 1e-12),
            "close": ~clear | tied | (np.log(gain) * true_log_gain < 0),
            "worse": gain < 1,
            "better": gain > 1,
        }
        return np.asarray(np.argmax([holds[name] for name in VERDICTS], axis=0))

    return {"gain": lambda rows: significant(compared(rows)[0], 2), "verdict": verdict}
