"""What is declared about a family of distributions."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np

from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.distributions.parameters import Parameter, parameters_of
from sampling.errors import InputError
from variate_lab.inputs.formula import Formula, read
from variate_lab.inputs.formula.tree import ONE, ZERO, Node, call, name, substitute
from variate_lab.inputs.formula.values import snap_to_whole

Source = tuple[str, str]  # a function's body in Python, and in R

_X = Formula(name("x"))
_read = cache(read)


@dataclass(frozen=True)
class Inverse:
    """F⁻¹(u) for arrays of parameters, and about the nanoseconds that one value takes."""

    compute: Callable[..., Any]
    code: Source
    cost: int


@dataclass(frozen=True, eq=False)
class Family:
    """A family of distributions. Its formulas and code use the parameters' names in `make`.

    `names` are what it is called besides its own name, in small letters. `keywords` gives the
    other words for each argument. Among the arguments, `instead` lists those that stand for a
    parameter, each with that parameter and its formula in the argument's value x. A `standard`
    family needs no arguments. Where books disagree, `convention` says how they are taken.

    A `density` such as dexp(x, rate) also gives the `cdf`, with p for d, and the density in R.
    Programs are written from `quantile`, unless `quantile_code` is plainer for fixed parameters.
    Such a member is inverted in about `cost` nanoseconds, up to the `largest` parameters. Where
    the plain code overflows or loses digits, `extreme` has a test for that and a Python density.
    """

    make: type[Distribution]
    density: str
    quantile: str | Inverse
    python_density: str
    keywords: Mapping[str, str]
    cdf: str = ""
    r_density: str = ""
    names: str = ""
    instead: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    standard: bool = False
    convention: str = ""
    quantile_code: Source | None = None
    extreme: tuple[Callable[[Any], bool], str] | None = None
    cost: int = 30
    largest: Mapping[str, float] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.make.__name__

    @property
    def discrete(self) -> bool:
        return issubclass(self.make, DiscreteDistribution)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return {parameter.name: parameter for parameter in parameters_of(self.make)}

    @cached_property
    def inverse(self) -> Inverse:
        if isinstance(self.quantile, Inverse):
            return self.quantile
        formula = read(self.quantile, ["u", *self.parameters])
        code = formula.python(), formula.r()
        return Inverse(lambda **given: formula.evaluate(given), code, 30 + formula.cost)

    def code(self, member: Distribution) -> tuple[Source, Source]:
        """The bodies of a member's inverse and of its density."""
        if self.extreme and self.extreme[0](member):
            return self.inverse.code, (self.extreme[1], self.density)
        density = self.python_density, self.r_density or self.density
        return self.quantile_code or self.inverse.code, density

    def parameter_for(self, word: str) -> str:
        """The parameter that an argument sets."""
        return self.instead[word][0] if word in self.instead else word

    def converted(self, word: str, argument: Formula) -> Formula:
        """The formula for that parameter. A truth becomes 0 or 1, so that NumPy can add it."""
        tree = call("cases", ONE, argument.tree, ZERO) if argument.is_condition else argument.tree
        return filled(self.instead[word][1], {"x": tree}) if word in self.instead else Formula(tree)

    def values(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The parameters' values, from those of the arguments."""
        return {
            self.parameter_for(word): self.converted(word, _X).evaluate({"x": value})
            for word, value in given.items()
        }

    def member(self, given: Mapping[str, float]) -> Distribution:
        """The distribution with these values for its arguments."""
        for word in given.keys() & self.instead.keys():
            if not 0 < given[word] < math.inf:
                raise InputError(f"{word} must be above 0, not {given[word]:.6g}.")
        with np.errstate(invalid="ignore"):
            values = {
                key: float(snap_to_whole(value) if self.parameters[key].whole else value)
                for key, value in self.values(given).items()
            }
        return self.make(**values)


def filled(text: str, trees: Mapping[str, Node]) -> Formula:
    """A declared formula, with trees in place of its names."""
    return Formula(substitute(_read(text, tuple(trees)).tree, trees))
