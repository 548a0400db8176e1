"""Grouped data: classes such as 10–20, each with its share spread evenly over it."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from sampling.distributions.piecewise import PiecewiseCdf
from sampling.errors import InputError
from variate_lab.inputs.data.cells import number

MOST_CLASSES = 1_000
_LIMIT = r"[$€£]?([-−]?(?:\d[\d.,]*?|\.\d+))"
_BETWEEN = (
    r"(?:(?:[-–—;]|,\s|\.\.|to|but|and (?=under|less)|up|under|less than|[<≤]=?|[a-z])\s*){1,4}?"
)
_CLASS = re.compile(rf"(?:from )?[\[(\]>]?{_LIMIT}\s*{_BETWEEN}{_LIMIT}[\])\[]?(?: ?[a-z%°]+)?")
_INTERVAL = re.compile(r"[\[(\]](-?[\d.]+),(-?[\d.]+)[\])\[]")
_OPEN = re.compile(r"\D*[\d.,]+\D*")


class Grouped(ContinuousDistribution):
    """A density that is flat within each class, so that its cdf is straight between the limits.

    `note` says how the limits were taken.
    """

    def __init__(self, corners: Sequence[tuple[float, float]], note: str) -> None:
        self.ogive, self.note = PiecewiseCdf(corners), note

    def __repr__(self) -> str:
        return f"<Grouped from {self.support[0]:g} to {self.support[1]:g}>"

    @property
    def support(self) -> tuple[float, float]:
        return self.ogive.support

    @property
    def mean(self) -> float:
        return self.ogive.mean

    @property
    def variance(self) -> float:
        return self.ogive.variance

    def _pdf(self, x: Floats) -> Floats:
        return self.ogive._slope(np.minimum(x, np.nextafter(self.support[1], -np.inf)))

    def _logpdf(self, x: Floats) -> Floats:
        return np.log(self._pdf(x))

    def _cdf(self, x: Floats) -> Floats:
        return self.ogive._cdf(x)

    def _quantile(self, u: Floats) -> Floats:
        limits, heights = self.ogive._x, self.ogive._height
        i = np.searchsorted(heights, u)  # u falls in the class from limits[i - 1] to limits[i]
        part = (u - heights[i - 1]) / (heights[i] - heights[i - 1])
        return limits[i - 1] + part * (limits[i] - limits[i - 1])


def _limits(label: str) -> tuple[Decimal, Decimal] | None:
    """As decimals, so that the gap from 1.9 to 2.0 is exactly 0.1."""
    found = _INTERVAL.fullmatch(label) or _CLASS.fullmatch(label.lower())
    if not found or not (low := number(found[1])) < (high := number(found[2])):
        return None
    return Decimal(repr(low)), Decimal(repr(high))


def are_classes(labels: Collection[str]) -> bool:
    """Whether the labels are ranges of numbers, but for two open ones such as 60+."""
    if len(labels) > MOST_CLASSES:
        return False
    others = [label for label in labels if not _limits(label)]
    return len(others) <= min(2, len(labels) - 1) and all(map(_OPEN.fullmatch, others))


def grouped(labels: Sequence[str], shares: Sequence[float]) -> Grouped:
    """The continuous distribution of classes with these shares."""
    if len(labels) > MOST_CLASSES:
        raise InputError(f"There can be at most {MOST_CLASSES:,} classes.")
    classes = []
    for label, share in zip(labels, shares, strict=True):
        if not (limits := _limits(label)):
            raise InputError(
                f"“{label[:40]}” needs a lower and an upper limit, as in 10-20, to be spread over."
            )
        classes.append((*limits, share, label))
    classes.sort()
    gaps = set()
    for lower, upper in pairwise(classes):
        if upper[0] < lower[1]:
            raise InputError(f"The classes “{lower[3][:40]}” and “{upper[3][:40]}” overlap.")
        gaps.add(upper[0] - lower[1])
    note, half = "Each class's share is spread evenly between its limits.", Decimal(0)
    ends = [end for entry in classes for end in entry[:2]]
    unit = Decimal(10) ** min(0, *(int(end.normalize().as_tuple().exponent) for end in ends))
    if gaps == {unit}:  # as in 10–19, 20–29, whose values were rounded
        half, (low, high, _, label) = unit / 2, classes[0]
        note += (
            f" The classes meet halfway, so “{label[:40]}” runs from {float(low - half):.12g} to "
            f"{float(high + half):.12g}."
        )
    edges = [float(end) for low, high, *_ in classes for end in (low - half, high + half)]
    heights = np.cumsum([0, *(entry[2] for entry in classes)])
    corners = zip(edges, np.repeat(heights / heights[-1], 2)[1:-1].tolist(), strict=True)
    return Grouped(list(dict.fromkeys(corners)), note)
