"""A distribution given by a table of values and probabilities."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from sampling.cuts import exact_cuts, piece_holding, whole_weights
from sampling.distribution import DiscreteDistribution
from sampling.errors import InputError

MOST_VALUES = 1_000_000
_SLACK = 1e-9  # how far from 1 the probabilities may add up, for rounding


def _column(numbers: Iterable[Any], name: str) -> Floats:
    try:
        column = np.array(numbers if isinstance(numbers, np.ndarray) else list(numbers), float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers.") from None
    if column.ndim != 1 or not 0 < len(column) <= MOST_VALUES:
        raise InputError(f"{name} must be a list of 1 to {MOST_VALUES:,} numbers.")
    if not np.isfinite(column).all():
        raise InputError(f"{name} must be finite, not {column[~np.isfinite(column)][0]}.")
    return column


class Discrete(DiscreteDistribution):
    """Each value has its own probability.

    `values` holds them in rising order, a repeated one merged; `probabilities` and `cuts` (the
    cdf at each value) follow that order.
    """

    def __init__(self, values: Iterable[Any], probabilities: Iterable[Any]) -> None:
        given, chances = _column(values, "values"), _column(probabilities, "probabilities")
        if len(given) != len(chances):
            raise InputError(f"There are {len(given)} values but {len(chances)} probabilities.")
        if chances.min() < 0:
            raise InputError(f"probabilities must be from 0 to 1, not {chances.min():g}.")
        total = float(chances.sum())
        if abs(total - 1) > _SLACK:
            advice = f" To rescale them, divide each by {total:.10g}." if total else ""
            raise InputError(f"The probabilities add up to {total:.10g}, not 1.{advice}")
        self._weigh(given, whole_weights(chances))

    def _weigh(self, values: Floats, weights: list[int]) -> None:
        self.values, place = np.unique(values, return_inverse=True)
        merged = [0] * len(self.values)
        for i, weight in zip(place.tolist(), weights, strict=True):
            merged[i] += weight
        total = sum(merged)
        self.probabilities = np.array([weight / total for weight in merged])
        self.cuts = exact_cuts(merged)
        for column in (self.values, self.probabilities, self.cuts):
            column.flags.writeable = False

    def __repr__(self) -> str:
        if len(self.values) > 12:
            return f"<Discrete with {len(self.values):,} values>"
        return f"Discrete({self.values.tolist()}, {self.probabilities.tolist()})"

    @property
    def support(self) -> tuple[float, float]:
        possible = self.values[self.probabilities > 0]
        return float(possible[0]), float(possible[-1])

    @property
    def mean(self) -> float:
        return math.fsum(self.values * self.probabilities)

    @property
    def variance(self) -> float:
        with np.errstate(over="ignore"):
            spread = (self.values - self.mean) * np.sqrt(self.probabilities)
            return float(np.sum(spread**2))

    def _pmf(self, x: Floats) -> Floats:
        i = np.searchsorted(self.values, x)
        return np.where(self.values[i] == x, self.probabilities[i], 0.0)

    def _logpmf(self, x: Floats) -> Floats:
        return np.log(self._pmf(x))

    def _cdf(self, x: Floats) -> Floats:
        return self.cuts[np.searchsorted(self.values, x, side="right") - 1]

    def _quantile(self, u: Floats) -> Floats:
        piece = piece_holding(u, self.cuts)  # the first i with u ≤ cuts[i]
        return self.values.take(piece)

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        return self.values[(self.values >= low) & (self.values <= high)][:most]


def counted(values: ArrayLike, counts: Iterable[int]) -> Discrete:
    """The table in which each value's probability is exactly its share of the whole counts."""
    table = Discrete.__new__(Discrete)
    table._weigh(_column(np.asarray(values), "values"), [int(count) for count in counts])
    return table
