"""What every distribution offers. Subclasses write their formulas for arrays alone."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sampling.arrays import Floats
from sampling.distributions.parameters import parameters_of
from sampling.errors import InputError

Many = Sequence[float] | NDArray[Any]


def as_floats(x: ArrayLike, name: str) -> Floats:
    try:
        return np.asarray(x, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number or a list of numbers.") from None


def shaped_like(given: NDArray[Any], flat: NDArray[Any]) -> Any:
    """A scalar for a scalar, an array of the same shape for an array."""
    return flat.reshape(given.shape) if given.ndim else flat.tolist()[0]


class Distribution(ABC):
    """A distribution on the real line.

    `mean` and `variance` are NaN where they don't exist and infinite where they diverge.
    """

    def __post_init__(self) -> None:
        for declared in parameters_of(self):
            object.__setattr__(self, declared.name, declared.check(getattr(self, declared.name)))

    @property
    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The least and the greatest possible value."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def variance(self) -> float: ...

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats:
        """F(x), for finite x within the support's ends."""

    @abstractmethod
    def _quantile(self, u: Floats) -> Floats:
        """min{x : F(x) ≥ u}, for u strictly between 0 and 1."""

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: Many) -> Floats: ...
    def cdf(self, x: ArrayLike) -> Any:
        """F(x) = P(X ≤ x)."""
        return self._on_support(self._cdf, x, below=0.0, above=1.0)

    @overload
    def quantile(self, u: float) -> float: ...
    @overload
    def quantile(self, u: Many) -> Floats: ...
    def quantile(self, u: ArrayLike) -> Any:
        """F⁻¹(u) = min{x : F(x) ≥ u}: −∞ at u = 0, and the top of the support at u = 1."""
        given = as_floats(u, "u")
        flat = given.ravel()
        least, most = flat.min(initial=0.5), flat.max(initial=0.5)
        if not 0 <= least <= most <= 1:
            raise InputError(f"u must be from 0 to 1, not {most if least >= 0 else least:g}.")
        with np.errstate(all="ignore"):
            if least > 0 and most < 1:
                return shaped_like(given, self._quantile(flat))
            x = self._quantile(np.where((flat > 0) & (flat < 1), flat, 0.5))
        x[flat == 0], x[flat == 1] = -math.inf, self.support[1]
        return shaped_like(given, x)

    def _on_support(
        self, formula: Callable[[Floats], Floats], x: ArrayLike, below: float, above: float
    ) -> Any:
        """Apply a formula between the support's ends, and constants outside them."""
        given = as_floats(x, "x")
        flat = given.ravel()
        low, high = self.support
        inside = (flat >= low) & (flat <= high) & np.isfinite(flat)
        with np.errstate(all="ignore"):
            if inside.all():
                return shaped_like(given, formula(flat))
            result = np.where(flat <= low, below, np.where(flat >= high, above, math.nan))
            result[inside] = formula(flat[inside])
        return shaped_like(given, result)


class ContinuousDistribution(Distribution):
    """A distribution with a density."""

    @abstractmethod
    def _logpdf(self, x: Floats) -> Floats:
        """ln f(x), for finite x within the support's ends."""

    def _pdf(self, x: Floats) -> Floats:
        return np.exp(self._logpdf(x))

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: Many) -> Floats: ...
    def pdf(self, x: ArrayLike) -> Any:
        """The density f(x)."""
        return self._on_support(self._pdf, x, below=0.0, above=0.0)

    @overload
    def logpdf(self, x: float) -> float: ...
    @overload
    def logpdf(self, x: Many) -> Floats: ...
    def logpdf(self, x: ArrayLike) -> Any:
        """ln f(x), which stays finite far beyond where f(x) underflows."""
        return self._on_support(self._logpdf, x, below=-math.inf, above=-math.inf)


class DiscreteDistribution(Distribution):
    """A distribution on separate values."""

    @abstractmethod
    def _logpmf(self, x: Floats) -> Floats:
        """ln P(X = x), for finite x within the support's ends."""

    def _pmf(self, x: Floats) -> Floats:
        return np.exp(self._logpmf(x))

    def _values_between(self, low: float, high: float, most: int) -> Floats:
        """The first `most` values from low to high, in order. Here they are whole numbers."""
        values = np.ceil(max(low, self.support[0])) + np.arange(float(most))
        return np.unique(values[values <= min(high, self.support[1])])

    @overload
    def pmf(self, x: float) -> float: ...
    @overload
    def pmf(self, x: Many) -> Floats: ...
    def pmf(self, x: ArrayLike) -> Any:
        """P(X = x)."""
        return self._on_support(self._pmf, x, below=0.0, above=0.0)

    @overload
    def logpmf(self, x: float) -> float: ...
    @overload
    def logpmf(self, x: Many) -> Floats: ...
    def logpmf(self, x: ArrayLike) -> Any:
        """ln P(X = x), which stays finite far beyond where P(X = x) underflows."""
        return self._on_support(self._logpmf, x, below=-math.inf, above=-math.inf)


class MixedDistribution(Distribution):
    """A distribution whose cdf has slopes and jumps."""

    @property
    @abstractmethod
    def jumps(self) -> dict[float, float]:
        """Each value at which the cdf jumps, with its probability."""

    @abstractmethod
    def _slope(self, x: Floats) -> Floats:
        """The cdf's slope, for finite x within the support's ends."""

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: Many) -> Floats: ...
    def pdf(self, x: ArrayLike) -> Any:
        """The density between the jumps. Its integral is 1 less their probabilities."""
        return self._on_support(self._slope, x, below=0.0, above=0.0)


def values_between(
    distribution: DiscreteDistribution, low: float, high: float, most: int
) -> Floats:
    """The first `most` of a discrete distribution's values from low to high, in order."""
    return distribution._values_between(low, high, most)
