"""A distribution given by a table of values and probabilities."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution, shaped_like
from sampling.errors import InputError
from sampling.numerics.cuts import exact_cuts, piece_holding, whole_weights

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


def _numbers_or_labels(values: Iterable[Any]) -> NDArray[Any]:
    """Floats, unless a value is a text that is no number: then every value is a label."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "UOT":
        return _column(values, "values")
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError("values must be a list of numbers or of labels.")
    given = list(values)
    try:
        for value in given:
            if isinstance(value, str):
                float(value)
    except ValueError:
        return _labels(given)
    return _column(given, "values")


def _labels(given: Sequence[Any]) -> NDArray[Any]:
    if len(given) > MOST_VALUES:
        raise InputError(f"values must be a list of 1 to {MOST_VALUES:,} labels.")
    for label in given:
        if not (label.strip() if isinstance(label, str) else isinstance(label, Real)):
            raise InputError(f"values must be numbers or labels, not {repr(label)[:40]}.")
    return np.array([str(label) for label in given], object)


class Discrete(DiscreteDistribution):
    """Each value has its own probability.

    `values` holds them in rising order, a repeated one merged; `probabilities` and `cuts` (the
    cdf at each value) follow that order.

    The values may be labels, such as "red". They keep the order in which they were given, `cdf`
    is the running total in that order, and they have no mean or variance. `numbered` is the same
    table on 0, 1, 2, …, and `support` counts in those numbers.

    >>> Discrete([1, 2, 4], [0.1, 0.6, 0.3]).quantile(0.7)
    2.0
    """

    def __init__(self, values: Iterable[Any], probabilities: Iterable[Any]) -> None:
        given, chances = _numbers_or_labels(values), _column(probabilities, "probabilities")
        if len(given) != len(chances):
            raise InputError(f"There are {len(given)} values but {len(chances)} probabilities.")
        if chances.min() < 0:
            raise InputError(f"probabilities must be from 0 to 1, not {chances.min():g}.")
        total = float(chances.sum())
        if abs(total - 1) > _SLACK:
            advice = f" To rescale them, divide each by {total:.10g}." if total else ""
            raise InputError(f"The probabilities add up to {total:.10g}, not 1.{advice}")
        self._weigh(given, whole_weights(chances))

    @classmethod
    def _weighted(cls, values: NDArray[Any], weights: Sequence[int]) -> Self:
        table = cls.__new__(cls)
        table._weigh(values, weights)
        return table

    def _weigh(self, values: NDArray[Any], weights: Sequence[int]) -> None:
        self.labelled = values.dtype.kind == "O"
        self.values: NDArray[Any]
        if self.labelled:
            order: dict[str, int] = {}
            place = np.array([order.setdefault(label, len(order)) for label in values])
            self.values = np.array(list(order), object)
        else:
            self.values, place = np.unique(values, return_inverse=True)
        self._numbers: Floats = np.arange(len(order), dtype=float) if self.labelled else self.values
        total = sum(weights)
        # Floats hold whole numbers exactly up to 2⁵³. Beyond that, Python's integers do.
        merged = np.zeros(len(self.values), float if total <= 2**53 else object)
        np.add.at(merged, place, np.array(weights, merged.dtype))
        self.probabilities: Floats = (merged / total).astype(float)
        self.cuts = exact_cuts(merged)
        for column in (self.values, self._numbers, self.probabilities, self.cuts):
            column.flags.writeable = False

    def __repr__(self) -> str:
        if len(self.values) > 12:
            return f"<Discrete with {len(self.values):,} values>"
        return f"Discrete({self.values.tolist()}, {self.probabilities.tolist()})"

    @cached_property
    def numbered(self) -> "Discrete":
        """This table with 0, 1, 2, … in place of its labels, if it has labels."""
        if not self.labelled:
            return self
        table = Discrete.__new__(Discrete)
        table.labelled, table.probabilities, table.cuts = False, self.probabilities, self.cuts
        table.values = table._numbers = self._numbers
        return table

    @cached_property
    def support(self) -> tuple[float, float]:
        possible = self._numbers[self.probabilities > 0]
        return float(possible[0]), float(possible[-1])

    @cached_property
    def mean(self) -> float:
        return math.nan if self.labelled else math.fsum(self.values * self.probabilities)

    @cached_property
    def variance(self) -> float:
        with np.errstate(over="ignore"):
            spread = (self._numbers - self.mean) * np.sqrt(self.probabilities)
            return float(np.sum(spread**2))

    def quantile(self, u: ArrayLike) -> Any:
        """F⁻¹(u) = min{x : F(x) ≥ u}. At u = 0 it is −∞, or the first label that can be drawn."""
        if not self.labelled:
            return super().quantile(u)  # type: ignore[arg-type]
        place = np.maximum(self.numbered.quantile(u), self.support[0])
        return self.values[place.astype(np.intp)]

    def _on_support(
        self, formula: Callable[[Floats], Floats], x: ArrayLike, below: float, above: float
    ) -> Any:
        if not self.labelled:
            return super()._on_support(formula, x, below, above)
        given = np.asarray(x, object)
        labels = [str(label) for label in given.ravel()]
        place = np.array([self._places.get(label, -1) for label in labels], float)
        if below != above and (place < 0).any():  # a running total needs a place in the order
            raise InputError(f"“{labels[place.argmin()][:40]}” is not one of the labels.")
        return shaped_like(given, super()._on_support(formula, place, below, above))

    @cached_property
    def _places(self) -> dict[str, int]:
        return {label: i for i, label in enumerate(self.values)}

    def _pmf(self, x: Floats) -> Floats:
        i = np.searchsorted(self._numbers, x)
        return np.where(self._numbers[i] == x, self.probabilities[i], 0.0)

    def _logpmf(self, x: Floats) -> Floats:
        return np.log(self._pmf(x))

    def _cdf(self, x: Floats) -> Floats:
        return self.cuts[np.searchsorted(self._numbers, x, side="right") - 1]

    def _quantile(self, u: Floats) -> Floats:
        piece = piece_holding(u, self.cuts)  # the first i with u ≤ cuts[i]
        return self.values.take(piece)

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        first = np.searchsorted(self._numbers, low)
        return self.values[first : np.searchsorted(self._numbers, high, side="right")][:most]


def counted(values: ArrayLike, counts: Iterable[int]) -> Discrete:
    """The table in which each value's probability is exactly its share of the whole counts."""
    given = _numbers_or_labels(np.asarray(values))
    return Discrete._weighted(given, [int(count) for count in counts])
