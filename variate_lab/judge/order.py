"""Whether the draws are independent. These tests look at their order alone, not at the target.

Independent draws are as likely to come in any one order as in any other.
"""

import math

import numpy as np

from sampling.arrays import Floats, Ints
from variate_lab.judge.fit import Fault, evidence
from variate_lab.judge.reference import Sample

_PAIR_ALARM, _REPEAT_ALARM, _SORTED_ALARM, _CYCLE_ALARM = 2e-5, 1e-5, 5e-6, 5e-6
_BINS = 8  # of equal counts, for each draw of a pair
_PERIODS_TRIED = 50
_PAIRINGS = 6
_MIRRORED = -0.9  # the correlation of ranks


def dependence(sample: Sample, *, fits: bool) -> Fault | None:
    """Whether the sample `fits` its target tells two causes of a steady rise apart."""
    x, n = sample.x, sample.n
    changes = np.flatnonzero(np.diff(sample.ordered))
    counts = np.diff(changes, prepend=-1, append=n - 1)  # of each distinct value
    if len(counts) == 1:
        return None
    ties = sum(math.lgamma(k + 1) * m for k, m in enumerate(np.bincount(counts)) if m)
    orders = math.lgamma(n + 1) - ties  # the logarithm of their number
    falls = np.diff(x) < 0
    if orders > math.log(2 / _SORTED_ALARM) and not (falls.any() and (np.diff(x) > 0).any()):
        seen = f"The draws never go {'up' if falls.any() else 'down'}, so they aren't independent."
        if fits:
            return Fault(seen, "Were they sorted, or made from uniforms that are in order?")
        is_stuck = not falls.any() and counts.max() > n / 4 and counts[0] < n / 50
        cause = "Does the search start from the first value for each draw?"
        return Fault(seen, cause if is_stuck else "")
    match = float(np.sum(counts * (counts - 1.0))) / (n * (n - 1))  # that two draws are equal
    return _repeats(x, match) or _cycle(x, counts.max() / n) or _pairs(sample)


def _repeats(x: Floats, match: float) -> Fault | None:
    same = x[1:] == x[:-1]
    count, due = int(same.sum()), match * len(same)
    if count <= due or count * math.log(count / due) - count + due < -math.log(_REPEAT_ALARM):
        return None  # by Chernoff's bound for a Poisson count, which is more spread out than this
    seen = (
        f"Each draw equals the one before it {same.mean():.0%} of the time, "
        f"where chance alone gives {match:.0%}."
    )
    if same[::2].all() or np.ptp(np.diff(np.flatnonzero(~same)[:1000], prepend=-1)) == 0:
        return Fault(seen, "Is each value put into the sample more than once?")
    return Fault(seen, "Is a rejected try being kept as the old value?")


def _cycle(x: Floats, commonest: float) -> Fault | None:
    for period in np.flatnonzero(x[: len(x) // 2 + 1] == x[0])[1:_PERIODS_TRIED]:
        again = x[period:]
        unusual = np.count_nonzero(again != np.median(x[:99]))  # a run of one value proves little
        if commonest**unusual < _CYCLE_ALARM / _PERIODS_TRIED and (again == x[:-period]).all():
            cause = "Is the seed set again inside a loop, or is the generator's period that short?"
            return Fault(f"The draws repeat themselves after {period:,}.", cause)
    return None


def _pairs(sample: Sample) -> Fault | None:
    """Pair the draws off in several ways. In each, no draw is in two pairs."""
    n, half = sample.n, sample.n // 2
    edges = sample.ordered[np.arange(1, _BINS) * n // _BINS]
    rank = (np.searchsorted(edges, sample.x) + np.searchsorted(edges, sample.x, "right")) // 2
    fours, early = rank[: n - n % 4].reshape(-1, 4), rank[:half]
    pairings = {
        "the one before it": [(rank[: 2 * half : 2], rank[1::2]), (rank[1:-1:2], rank[2::2])],
        "the draw two before it": [(fours[:, :2].ravel(), fours[:, 2:].ravel())],
        "one in the sample's other half": [(early, rank[-half:]), (early, rank[::-1][:half])],
        "its place in the sample": [(np.arange(n) * _BINS // n, rank)],
    }
    for other, ways in pairings.items():
        for first, second in ways:
            if _are_related(first, second):
                mirrored = len(first) < n and np.corrcoef(first, second)[0, 1] < _MIRRORED
                cause = "Are they mirrored pairs, made from u and from 1 − u?" if mirrored else ""
                return Fault(f"The draws aren't independent: a draw depends on {other}.", cause)
    return None


def _are_related(first: Ints, second: Ints) -> bool:
    """Count the pairs in every rectangle of bins. Such a count is less spread than a binomial."""
    cells = np.bincount(first * _BINS + second, minlength=_BINS**2).reshape(_BINS, _BINS)
    sums = np.pad(cells.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    low, high = np.triu_indices(_BINS + 1, 1)
    bands = sums[high] - sums[low]
    counts = bands[:, high] - bands[:, low]
    across, up = np.maximum(bands[:, -1:], 1), (sums[-1, high] - sums[-1, low]) / len(first)
    against = evidence(counts, across, up)[bands[:, -1] > 0]
    return bool(against.max() > math.log(2 * _PAIRINGS * counts.size / _PAIR_ALARM))
