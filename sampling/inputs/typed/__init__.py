"""Distributions from typed formulas. docs/formulas.md tells what can be typed.

    reading = read_distribution("λe^(-λx), x > 0", "pdf")    # computes nothing
    reading.latex, reading.notes, reading.variable
    reading.parameters                # each a Parameter with a guessed `default` and `usual` range
    reading.formula                   # all the pieces as one Formula, with .python() and .r()

    d = from_pdf("λe^(-λx), x > 0", λ=2)      # a Typed: also lam=2 or **{"lambda": 2}
    d.reading, d.parameters, d.notes, d.total, d.landmarks
    from_cdf("x^2", (0, 1)).algebra           # an Inverse for each range of u; () if numerical

A support is a pair, whose ends may be None or text, or it is text such as "0 < x < θ".
Notes and messages are plain text that may quote what was typed.
"""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from sampling.errors import InputError
from sampling.inputs.formula.expression import constant
from sampling.inputs.formula.source import plain
from sampling.inputs.formula.symbols import canonical
from sampling.inputs.typed.algebra import Inverse
from sampling.inputs.typed.base import Problem, Typed
from sampling.inputs.typed.cumulative import cumulative
from sampling.inputs.typed.definition import Definition, Kind, Support, read_distribution
from sampling.inputs.typed.density import TypedDensity
from sampling.inputs.typed.graph import Work
from sampling.inputs.typed.masses import TypedMasses
from sampling.inputs.typed.scaling import free_factor

__all__ = [
    "Definition",
    "Inverse",
    "Kind",
    "Typed",
    "free_factor",
    "from_cdf",
    "from_pdf",
    "from_pmf",
    "read_distribution",
]

_Made = TypeVar("_Made", bound=Typed)


def from_pdf(text: str, support: Support = None, **parameters: float) -> TypedDensity:
    """The distribution whose density is proportional to a formula, such as "3x^2, 0 < x < 1"."""
    return _made(TypedDensity, read_distribution(text, "pdf", support), parameters)


def from_cdf(text: str, support: Support = None, **parameters: float) -> Typed:
    """The distribution with a cdf such as "1 - exp(-x), x > 0": continuous, mixed or discrete."""
    return _made(cumulative, read_distribution(text, "cdf", support), parameters)


def from_pmf(text: str, support: Support = None, **parameters: float) -> TypedMasses:
    """The distribution with probabilities proportional to a formula, such as "k, k = 1, …, 4"."""
    return _made(TypedMasses, read_distribution(text, "pmf", support), parameters)


def from_reading(reading: Definition, parameters: Mapping[str, float]) -> Typed:
    """For a caller that tries many parameters on one text, and so reads it only once."""
    makers: dict[Kind, Callable[[Problem], Typed]] = {
        "pdf": TypedDensity,
        "cdf": cumulative,
        "pmf": TypedMasses,
    }
    return _made(makers[reading.kind], reading, parameters)


def _made(
    make: Callable[[Problem], _Made], reading: Definition, given: Mapping[str, float]
) -> _Made:
    values = _values(reading, given)
    with np.errstate(all="ignore"):
        try:
            return make(Problem(reading, values, Work(), []))
        except InputError as error:  # the cause may be a reading that wasn't meant
            raise InputError(" ".join([str(error), *reading.notes[:2]])) from None


def _values(reading: Definition, given: Mapping[str, float]) -> dict[str, float]:
    declared = {canonical(parameter.name): parameter for parameter in reading.parameters}
    values = {name: value for name, value in reading.stated if canonical(name) in declared}
    if factor := free_factor(reading):
        values.setdefault(factor, 1.0)
    for key, value in given.items():
        if canonical(key) not in declared:
            known = ", ".join(parameter.name for parameter in reading.parameters)
            has = f"Its parameters are {known}." if known else "It has none."
            raise InputError(f"The formula has no parameter {key[:30]}. {has}")
        values[declared[canonical(key)].name] = value
    for parameter in reading.parameters:
        if parameter.name not in values:
            raise InputError(
                f"{parameter.name} needs a value. Add it after the formula, as in "
                f"“where {parameter.name} = {parameter.default:g}”."
            )
        values[parameter.name] = parameter.check(values[parameter.name])
    for demand in reading.demands:
        if set(demand.names) <= values.keys() and constant(demand, values) != 1:
            have = "".join(f", but {name} = {values[name]:g}" for name in demand.names)
            raise InputError(f"The formula asks for {plain(demand)[:60]}{have}.")
    return {parameter.name: values[parameter.name] for parameter in reading.parameters}
