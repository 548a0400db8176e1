"""Whether the draws can occur, and whether each stretch of the line holds its share of them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Bools, Floats
from variate_lab.judge.reference import Reference, Sample, written

_GAP_ALARM, _STRETCH_ALARM = 2e-5, 4e-5
_MOST_BINS = 64
_TAILS = 2.0 ** -np.arange(4, 31)  # bins get finer towards both ends
_CDF_ERROR = 1e-9  # a numerical cdf is at least this good
_TABLE_ERRORS = 6.5  # standard errors, allowed to a table that was made from a sample


@dataclass(frozen=True)
class Fault:
    """What was seen, the likely cause if one fits, and where it is if it has a place."""

    seen: str
    cause: str = ""
    low: float = math.nan
    high: float = math.nan


def evidence(count: ArrayLike, n: ArrayLike, chance: ArrayLike) -> Floats:
    """Chernoff's bound: a binomial count is this far out with a chance below exp(−evidence)."""
    share, p = np.clip(np.divide(count, n), 1e-300, 1 - 1e-16), np.clip(chance, 1e-300, 1 - 1e-16)
    return np.asarray(n * (share * np.log(share / p) + (1 - share) * np.log((1 - share) / (1 - p))))


def impossible(sample: Sample, target: Reference) -> Bools:
    """Which of the ordered draws can't occur."""
    x, values = sample.ordered, target.values
    step = sample.step(x)
    bad: Bools = (x + step < target.support[0]) | (x - step > target.support[1])
    if len(values):
        above = values[np.minimum(np.searchsorted(values, x - step), len(values) - 1)]
        between = (above > x + step) & (x > values[0])
        bad |= between | (target.is_whole & (np.abs(x - np.round(x)) > step))
        return bad
    # Where the cdf is flat, away from the tails in which it only seems so.
    flat = (np.diff(target.cdf) == 0) & (np.abs(target.cdf[1:] - 0.5) < 0.5 - _CDF_ERROR)
    if flat.any() and math.isinf(target.size):
        ends = np.searchsorted(target.x, [x - step, x + step])
        bad |= np.pad(flat, 1)[ends].all(axis=0)
    return bad


def _allowed(p: Floats, target: Reference) -> Floats:
    """How far the table's chances may be off."""
    errors = _TABLE_ERRORS / math.sqrt(target.size)
    return _CDF_ERROR + errors * np.sqrt(np.abs(p * (1 - p))) + errors**2


def gaps(sample: Sample, target: Reference) -> Floats:
    """How far the draws' cdf is from the target's, beyond what rounding explains, at each `x`."""
    fewest, most = sample.counts(target.x)
    apart = np.maximum(fewest / sample.n - target.cdf, target.cdf - most / sample.n)
    return apart - _allowed(target.cdf, target)


def gap_limit(n: int, alarm: float = _GAP_ALARM) -> float:
    """By the Dvoretzky–Kiefer–Wolfowitz inequality."""
    return math.sqrt(math.log(2 / alarm) / (2 * n))


def worst_stretch(
    sample: Sample, target: Reference, alarm: float = _STRETCH_ALARM
) -> tuple[float, float] | None:
    """The ends of the run of bins whose count is furthest out, if chance can't explain it."""
    bins = min(_MOST_BINS, sample.n // 5)
    levels = np.concatenate([_TAILS, np.arange(1, bins) / bins, 1 - _TAILS])
    above = np.minimum(np.searchsorted(target.cdf, levels), len(target.x) - 1)
    at_jump = np.diff(target.cdf, prepend=0)[above] > 1 / _MOST_BINS / 4
    rows = np.union1d(above, np.maximum(above[at_jump] - 1, 0))
    x = np.concatenate([[-math.inf], target.x[rows], [math.inf]])
    cdf = np.concatenate([[0], target.cdf[rows], [1]])
    fewest, most = (np.concatenate([[0], each, [sample.n]]) for each in sample.counts(x[1:-1]))
    low, high = np.triu_indices(len(x), 1)
    p = cdf[high] - cdf[low]
    # The count and the chance that are nearest to each other, of those that may be the true ones.
    count = np.clip(sample.n * p, fewest[high] - most[low], most[high] - fewest[low])
    chance = np.clip(count / sample.n, p - _allowed(p, target), p + _allowed(p, target))
    against = evidence(count, sample.n, chance)
    faulty = against > math.log(2 * len(p) / alarm)
    if not faulty.any():
        return None
    # A small stretch says more than the large one that it leaves, and a single value says most.
    is_single = (high == low + 1) & target.is_listed
    telling = faulty * (1 + (p < 0.5) + is_single)
    worst = np.where(telling == telling.max(), against, 0).argmax()
    return float(x[low[worst]]), float(x[high[worst]])


def misfit(sample: Sample, target: Reference) -> Fault | None:
    """A value that can't occur, or else the stretch that holds too many draws or too few."""
    if (bad := impossible(sample, target)).any():
        values = sample.ordered[bad]
        more = f" {len(values):,} of the draws can't occur." if len(values) > 1 else ""
        example = values[len(values) // 2]
        why = ", which is never negative" * bool(example < 0 <= target.support[0])
        seen = f"{written(example, 7)} is not a value of this distribution{why}.{more}"
        return Fault(seen, low=example, high=example)
    ends = worst_stretch(sample, target)
    if not ends and (apart := gaps(sample, target)).max() > gap_limit(sample.n):
        ends = -math.inf, float(target.x[apart.argmax()])
    return ends and _described(sample, target, *ends)


def _described(sample: Sample, target: Reference, low: float, high: float) -> Fault:
    count = int(np.ptp(np.searchsorted(sample.ordered, [low, high], "right")))
    due = sample.n * float(np.ptp(np.interp([low, high], target.x, target.cdf, 0, 1)))
    inside = target.values[(target.values > low) & (target.values <= high)]
    if target.is_listed and (len(inside) == 1 or (target.labels and len(inside) <= 4)):
        place = " or ".join(map(target.name, inside))
    elif target.is_listed and len(inside):
        place = f"from {target.name(inside[0])} to {target.name(inside[-1])}"
    elif math.isinf(low) or math.isinf(high):
        place = f"at most {written(high, 12)}" if math.isinf(low) else f"above {written(low, 12)}"
    else:
        place = f"between {written(low, 12)} and {written(high, 12)}"
    draws = {0: "No draw is", 1: "One draw is"}.get(count, f"{count:,} draws are")
    should = f"about {due:,.0f}" if due >= 0.5 else "almost none"
    return Fault(f"{draws} {place}, where {should} should be.", low=low, high=high)
