"""A variable whose parameters are formulas in earlier ones, and so differ from draw to draw."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from scipy import special

from lessons.programs import Code
from lessons.simulate.problem.families import FAMILIES, Arguments, converted, member
from sampling import InputError
from sampling.arrays import Floats
from sampling.distributions.parameters import parameters_of
from variate_lab.inputs.formula import read

_MOST_POISSON_MEAN = 10_000  # a search of its own for each draw slows as the mean grows


@dataclass(frozen=True)
class Inverse:
    """A family's F⁻¹(u), for arrays of parameters, and about the nanoseconds that one takes."""

    compute: Callable[..., Any]
    code: Code
    cost: int


def _stats() -> Any:
    """It takes half a second to load, and nothing else in the app needs it."""
    return import_module("scipy.stats")


_BY_FORMULA = {
    "Uniform": "low + (high - low) u",
    "Triangular": "low + sqrt(u (high - low) (mode - low)) if u <= (mode - low)/(high - low) "
    "else high - sqrt((1 - u) (high - low) (high - mode))",
    "Exponential": "-log1p(-u)/rate",
    "Normal": "mean + sd probit(u)",
    "Lognormal": "exp(meanlog + sdlog probit(u))",
    "Laplace": "loc + scale (ln(2 u) if u < 0.5 else -ln(2 (1 - u)))",
    "Cauchy": "loc + scale tan(pi (u - 0.5))",
    "Weibull": "scale (-log1p(-u))^(1/shape)",
    "Pareto": "scale/(1 - u)^(1/shape)",
    "Bernoulli": "0 if u <= 1 - p else 1",
    "DiscreteUniform": "low - 1 + ceil((high - low + 1) u)",
    "Geometric": "max(1, ceil(log1p(-u)/log1p(-p)))",
}
_BY_SEARCH = {
    "Gamma": Inverse(
        lambda u, shape, rate: special.gammaincinv(shape, u) / rate,
        Code("special.gammaincinv(shape, u) / rate", "qgamma(u, shape, rate)"),
        1100,
    ),
    "ChiSquared": Inverse(
        lambda u, df: 2 * special.gammaincinv(df / 2, u),
        Code("2 * special.gammaincinv(df / 2, u)", "qchisq(u, df)"),
        1100,
    ),
    "StudentT": Inverse(
        lambda u, df: special.stdtrit(df, u), Code("special.stdtrit(df, u)", "qt(u, df)"), 1100
    ),
    "Beta": Inverse(
        lambda u, a, b: special.betaincinv(a, b, u),
        Code("special.betaincinv(a, b, u)", "qbeta(u, a, b)"),
        1500,
    ),
    "Binomial": Inverse(
        lambda u, n, p: _stats().binom.ppf(u, n, p),
        Code("stats.binom.ppf(u, n, p)", "qbinom(u, n, p)"),
        4000,
    ),
    "NegativeBinomial": Inverse(
        lambda u, r, p: r + _stats().nbinom.ppf(u, r, p),
        Code("r + stats.nbinom.ppf(u, r, p)", "r + qnbinom(u, r, p)"),
        4000,
    ),
    "Poisson": Inverse(
        lambda u, mean: _stats().poisson.ppf(u, mean),
        Code("stats.poisson.ppf(u, mean)", "qpois(u, mean)"),
        8000,
    ),
}


@cache
def inverse_of(family: str) -> Inverse:
    if family in _BY_SEARCH:
        return _BY_SEARCH[family]
    names = [p.name for p in parameters_of(FAMILIES[family].make)]
    formula = read(_BY_FORMULA[family], ["u", *names])
    return Inverse(
        lambda **given: formula.evaluate(given),
        Code(formula.python(), formula.r()),
        30 + formula.cost,
    )


@dataclass(frozen=True)
class Dependent:
    """A family, and a formula for each of its arguments."""

    family: str
    arguments: Arguments

    @property
    def cost(self) -> int:
        return inverse_of(self.family).cost

    def quantile(self, u: Floats, given: Mapping[str, Floats]) -> Floats:
        """F⁻¹(u) for each draw, with that draw's values of the arguments."""
        values = dict(converted(self.family, word, column) for word, column in given.items())
        if self.family == "Poisson" and values["mean"].max() > _MOST_POISSON_MEAN:
            raise InputError(f"a mean that is itself random can be at most {_MOST_POISSON_MEAN:,}.")
        for row in self._extreme_rows(values):
            try:
                member(self.family, {word: float(column[row]) for word, column in given.items()})
            except InputError as error:
                raise InputError(f"in some draws its parameters are impossible: {error}") from None
        with np.errstate(all="ignore"):
            return np.asarray(inverse_of(self.family).compute(u=u, **values), float)

    def _extreme_rows(self, values: Mapping[str, Floats]) -> set[int]:
        """If the family allows these draws' parameters, it allows every draw's.

        Its rules bound a parameter, its fractional part, or the gap or ratio between two.
        """
        ordered = [values[p.name] for p in parameters_of(FAMILIES[self.family].make)]
        with np.errstate(all="ignore"):
            measures = [*ordered, *(x - np.floor(x) for x in ordered), ordered[0] / ordered[-1]]
            measures += [b - a for i, a in enumerate(ordered) for b in ordered[i + 1 :]]
        return {int(find(x)) for x in measures for find in (np.argmin, np.argmax)}
