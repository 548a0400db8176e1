"""Any distribution's quantile function and density, as code."""

import math
from collections.abc import Sequence
from functools import singledispatch

import numpy as np

from lessons.programs.text import MOST_LISTED, Code, function, joined, listed
from sampling import Beta, Discrete, PiecewiseCdf
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of
from variate_lab.inputs.families import FAMILIES


@singledispatch
def quantile_code(distribution: Distribution, name: str = "inverse_cdf") -> Code:
    """Define `name(u)`, the least x with F(x) ≥ u."""
    return function(name, "u", _parameters(distribution), _bodies(distribution)[0])


@singledispatch
def density_code(distribution: Distribution, name: str = "f") -> Code:
    """Define `name(x)`: the density, or P(X = x). A counting family expects a whole x."""
    if polynomial := _beta_polynomial(distribution):
        return function(name, "x", {}, polynomial)
    return function(name, "x", _parameters(distribution), _bodies(distribution)[1])


def _bodies(distribution: Distribution) -> tuple[Code, Code]:
    """The plainest quantile function and density that are right at this member's parameters."""
    inverse, density = FAMILIES[type(distribution).__name__].code(distribution)
    return Code(*inverse), Code(*density)


def _beta_polynomial(distribution: Distribution) -> Code | None:
    """A beta density with small whole shapes as it is written by hand: 20x(1 − x)³."""
    if not isinstance(distribution, Beta):
        return None
    a, b = int(distribution.a), int(distribution.b)
    if (a, b) != (distribution.a, distribution.b) or a + b > 12:
        return None
    powers = [("x", a - 1), ("(1 - x)", b - 1)]
    factors = [base if power == 1 else f"{base}^{power}" for base, power in powers if power]
    product = " * ".join([str(b * math.comb(a + b - 1, b)), *factors, "((0 < x) & (x < 1))"])
    return Code(product.replace("^", " ** "), product)


def _parameters(distribution: Distribution) -> dict[str, float]:
    return {p.name: getattr(distribution, p.name) for p in parameters_of(distribution)}


def search_code(chances: str = "chances", below: str = "") -> Code:
    """The one of `values` whose piece holds u. `below` adds what lies below the first."""
    remark = "# a u on a cut goes to the piece below"
    return Code(
        f"cuts = {below}np.cumsum({chances})[:-1]\nvalues[np.searchsorted(cuts, u)]  {remark}",
        f"cuts <- {below}head(cumsum({chances}), -1)\n"
        f"values[findInterval(u, cuts, left.open = TRUE) + 1]  {remark}",
    )


def _columns(table: Discrete, values: Sequence[float | str] = ()) -> Code:
    chances = table.probabilities
    if len(chances) <= MOST_LISTED:
        return joined(listed("values", values or table.values), listed("chances", chances))
    weights = chances / chances[chances > 0].min()
    counts = np.round(weights)  # of observations, which are much shorter than their chances
    return joined(
        listed("values", values or table.values),
        listed("weights", counts if np.allclose(counts, weights, 1e-12, 0) else chances),
        Code("chances = weights / weights.sum()", "chances <- weights / sum(weights)"),
    )


@quantile_code.register
def partition_code(
    table: Discrete, name: str = "inverse_cdf", values: Sequence[float | str] = ()
) -> Code:
    """Define `name(u)`, the value whose piece holds u. `values` replace the table's own."""
    return function(name, "u", {}, joined(_columns(table, values), search_code()))


@density_code.register
def _table_mass(table: Discrete, name: str = "f") -> Code:
    look_up = Code(
        """
        i = np.searchsorted(values[:-1], x)
        np.where(values[i] == x, chances[i], 0)
        """,
        "ifelse(x %in% values, chances[match(x, values)], 0)",
    )
    if table.labelled:  # they are in no order that a search could use
        look_up = Code("(np.asarray(x)[..., None] == values) @ chances", look_up.r)
    return function(name, "x", {}, joined(_columns(table), look_up))


def _corners(cdf: PiecewiseCdf) -> Code:
    remark = Code.alike("# The cdf joins these corners with straight lines.")
    return joined(remark, listed("xs", cdf._x), listed("Fs", cdf._height))


@quantile_code.register
def _piecewise_quantile(cdf: PiecewiseCdf, name: str = "inverse_cdf") -> Code:
    between = Code(
        """
        i = np.searchsorted(Fs, u)  # the first corner that is as high as u
        xs[i] - (Fs[i] - u) / (Fs[i] - Fs[i - 1]) * (xs[i] - xs[i - 1])
        """,
        """
        i <- findInterval(u, Fs, left.open = TRUE) + 1  # the first corner that is as high as u
        xs[i] - (Fs[i] - u) / (Fs[i] - Fs[i - 1]) * (xs[i] - xs[i - 1])
        """,
    )
    return function(name, "u", {}, joined(_corners(cdf), between))


@density_code.register
def _piecewise_density(cdf: PiecewiseCdf, name: str = "f") -> Code:
    slope = Code(
        """
        slopes = np.diff(Fs) / np.where(np.diff(xs) > 0, np.diff(xs), np.inf)
        np.array([0, *slopes, 0])[np.searchsorted(xs, x, side="right")]
        """,
        "c(0, diff(Fs) / diff(xs), 0)[findInterval(x, xs) + 1]",
    )
    return function(name, "x", {}, joined(_corners(cdf), slope))
