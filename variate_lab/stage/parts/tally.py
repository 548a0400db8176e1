"""Counting draws into the bins of a histogram."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from variate_lab.stage.film import Tally

BELOW, BAR, ABOVE, JUMP = -1, 0, 1, 2  # a bin's `kind`


def tally_in(bin_: Ints, lows: Floats, highs: Floats, width: float, **columns: Any) -> Tally:
    """A tally of bars, with a first and a last bin for what falls beyond the axis.

    `bin_` counts those two, and so do any further columns. A bar's height is its share of the
    draws over `width`.
    """
    bins = {
        "lo": np.concatenate([lows[:1], lows, highs[-1:]]),
        "hi": np.concatenate([lows[:1], highs, highs[-1:]]),
        "kind": np.array([BELOW, *[BAR] * len(lows), ABOVE]),
        "width": np.full(len(lows) + 2, float(width)),
    }
    return Tally(bin_, bins | columns)


def tally_of(
    x: Floats, edges: Floats, counted: Bools | None = None, jumps: Sequence[float] = ()
) -> Tally:
    """Count x into the equal bins (lo, hi], leaving out the draws that are not `counted`.

    Draws exactly at one of the `jumps` get a bar of their own, as high as their share.
    """
    count, width = len(edges) - 1, (edges[-1] - edges[0]) / (len(edges) - 1)
    with np.errstate(over="ignore", invalid="ignore"):
        bin_ = np.clip(np.ceil((x - edges[0]) / width), 0, count + 1).astype(np.intp)
    if counted is not None:
        bin_[~counted] = 0  # they may be NaN
    ends = np.concatenate([[-np.inf], edges, [np.inf]])
    bin_ += x > ends[1:].take(bin_)  # rounding can miss by one at an edge
    bin_ -= (x <= ends.take(bin_)) & (bin_ > 0)
    bin_[x == edges[0]] = 1
    bins = dict(tally_in(bin_, edges[:-1], edges[1:], width).bins)
    for i, at in enumerate(at for at in jumps if edges[0] <= at <= edges[-1]):
        bin_[x == at] = count + 2 + i
        own = {"lo": at - width / 4, "hi": at + width / 4, "kind": JUMP, "width": 1.0}
        bins = {name: np.append(column, own[name]) for name, column in bins.items()}
    if counted is not None:
        bin_[~counted] = -1
    return Tally(bin_, bins)
