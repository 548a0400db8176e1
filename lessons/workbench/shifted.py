"""Proposals that start where the target does."""

import math
from dataclasses import dataclass

from lessons.authoring import Code, Floats, density_code, number, quantile_code
from lessons.programs.text import BLANK, function, joined
from sampling import Exponential, Geometric
from sampling.distributions.base import ContinuousDistribution, DiscreteDistribution, Distribution


@dataclass(frozen=True)
class Shifted(Distribution):
    """The distribution of X + `by`."""

    base: Exponential | Geometric
    by: float

    @property
    def support(self) -> tuple[float, float]:
        return self.base.support[0] + self.by, math.inf

    @property
    def mean(self) -> float:
        return self.base.mean + self.by

    @property
    def variance(self) -> float:
        return self.base.variance

    def _cdf(self, x: Floats) -> Floats:
        return self.base.cdf(x - self.by)

    def _quantile(self, u: Floats) -> Floats:
        return self.base.quantile(u) + self.by


class ShiftedExponential(Shifted, ContinuousDistribution):
    base: Exponential

    def _logpdf(self, x: Floats) -> Floats:
        return self.base.logpdf(x - self.by)


class ShiftedGeometric(Shifted, DiscreteDistribution):
    base: Geometric

    def _logpmf(self, x: Floats) -> Floats:
        return self.base.logpmf(x - self.by)


def starting_at(low: float, base: Exponential | Geometric) -> Distribution:
    """The base, moved so that its least value is `low`."""
    if not (by := low - base.support[0]):
        return base
    return (ShiftedExponential if isinstance(base, Exponential) else ShiftedGeometric)(base, by)


def _plus(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {number(abs(value))}"


@quantile_code.register
def _quantile(shifted: Shifted, name: str = "inverse_cdf") -> Code:
    moved = function(name, "u", {}, Code.alike(f"{name}0(u) {_plus(shifted.by)}"))
    return joined(quantile_code(shifted.base, f"{name}0"), BLANK, moved)


@density_code.register
def _density(shifted: Shifted, name: str = "f") -> Code:
    moved = function(name, "x", {}, Code.alike(f"{name}0(x {_plus(-shifted.by)})"))
    return joined(density_code(shifted.base, f"{name}0"), BLANK, moved)
