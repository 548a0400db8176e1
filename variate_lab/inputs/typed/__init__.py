"""Distributions from typed formulas. docs/formulas.md tells what can be typed.

`read_distribution` gives a `Definition`, whose parameters each have a `default` that works, and
`from_reading` makes a `Typed` of it. `from_pdf`, `from_cdf` and `from_pmf` do both. Notes and
messages are plain text that may quote what was typed.
"""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import cast

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.definitions.definition import Definition, Kind, Support, read_definition
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.inversion.graph import Work
from variate_lab.inputs.typed.base import Problem, Typed
from variate_lab.inputs.typed.checks import division_by_zero
from variate_lab.inputs.typed.cumulative import any_cdf
from variate_lab.inputs.typed.density import TypedDensity
from variate_lab.inputs.typed.doubts import ask_if_in_doubt
from variate_lab.inputs.typed.fitting import solved, with_working_values
from variate_lab.inputs.typed.masses import TypedMasses
from variate_lab.inputs.typed.ranges import overlaps, refuse_reversed, with_real_roots
from variate_lab.inputs.typed.scaling import VERBS, free_factor, shown
from variate_lab.inputs.typed.sketch import Sketch

__all__ = ["Kind", "Typed", "free_factor", "from_cdf", "from_pdf", "from_pmf", "from_reading"]

_MAKERS: dict[Kind, Callable[[Problem], Typed]] = {
    "pdf": TypedDensity,
    "cdf": any_cdf,
    "pmf": TypedMasses,
}


def read_distribution(
    text: str, kind: Kind, support: Support = None, given: Mapping[str, float] | None = None
) -> Definition:
    """Read a "pdf", "cdf" or "pmf", and choose a value for each letter that isn't `given` one.

    If the text may well mean another distribution, it asks which is meant.
    """
    given = given or {}
    reading = read_as_written(text, kind, support, given)

    def trial(spelled: str) -> Typed | None:
        with suppress(InputError):
            read = reading if spelled == text else read_as_written(spelled, kind, support, given)
            firsts = {p.name: p.default for p in read.parameters if p.name != free_factor(read)}
            return from_reading(read, {**firsts, **given})
        return None

    with np.errstate(all="ignore"):
        ask_if_in_doubt(text, reading, trial)
    return reading


def read_as_written(
    text: str, kind: Kind, support: Support = None, given: Collection[str] = ()
) -> Definition:
    """The usual reading, without a look at the others. It suits a text that a program wrote."""
    with np.errstate(all="ignore"):
        reading = with_real_roots(read_definition(text, kind, support, given))

        def works(values: Mapping[str, float]) -> bool:
            try:
                from_reading(reading, values)
            except InputError:
                return False
            return True

        return with_working_values(reading, works)


def from_pdf(text: str, support: Support = None, **parameters: float) -> TypedDensity:
    """The distribution whose density is proportional to a formula, such as "3x^2, 0 < x < 1"."""
    return cast(TypedDensity, _from_text(text, "pdf", support, parameters))


def from_cdf(text: str, support: Support = None, **parameters: float) -> Typed:
    """The distribution with a cdf such as "1 - exp(-x), x > 0": continuous, mixed or discrete."""
    return _from_text(text, "cdf", support, parameters)


def from_pmf(text: str, support: Support = None, **parameters: float) -> TypedMasses:
    """The distribution with probabilities proportional to a formula, such as "k, k = 1, …, 4"."""
    return cast(TypedMasses, _from_text(text, "pmf", support, parameters))


def _from_text(text: str, kind: Kind, support: Support, given: Mapping[str, float]) -> Typed:
    return from_reading(read_distribution(text, kind, support, given), given)


def from_reading(reading: Definition, given: Mapping[str, float]) -> Typed:
    """For a caller that tries many parameters on one text, and so reads it only once."""
    with np.errstate(all="ignore"):
        values = _values(reading, given)
        problem = Problem(reading, values, Work(), [])
        try:
            refuse_reversed(problem)
            problem.notes.extend(overlaps(problem))
            if (letters := _constants(reading)) and (found := solved(reading, values, letters)):
                when = " and ".join(f"{letter} = {shown(value)}" for letter, value in found.items())
                problem.notes.append(f"The formula {VERBS[reading.kind]} to 1 when {when}.")
            return _MAKERS[reading.kind](problem)
        except InputError as error:  # the cause may be a value or a reading that wasn't meant
            cause = division_by_zero(problem) or str(error)
            used = [f"{n} = {value:g}" for n, value in values.items() if n != free_factor(reading)]
            here = [f"Here {', '.join(used)}."] if used else []
            raise InputError(" ".join([cause, *here, *reading.notes[:2]])) from None


def _constants(reading: Definition) -> tuple[str, ...]:
    """The letters that are solved for. A density's factor is instead cancelled by rescaling."""
    factor = free_factor(reading)
    return (factor,) if factor and reading.kind == "cdf" else reading.constants


def _values(reading: Definition, given: Mapping[str, float]) -> dict[str, float]:
    declared = {canonical(parameter.name): parameter for parameter in reading.parameters}
    values = {name: value for name, value in reading.stated if canonical(name) in declared}
    for key, value in given.items():
        if canonical(key) not in declared:
            known = ", ".join(parameter.name for parameter in reading.parameters)
            has = f"Its parameters are {known}." if known else "It has none."
            raise InputError(f"The formula has no parameter {key[:30]}. {has}")
        values[declared[canonical(key)].name] = value
    factor = free_factor(reading)
    unknown = [name for name in _constants(reading) or [factor] if name and name not in values]
    for parameter in reading.parameters:
        if parameter.name in values:
            values[parameter.name] = parameter.check(values[parameter.name])
        elif parameter.name not in unknown:
            raise InputError(
                f"{parameter.name} needs a value. Add it after the formula, as in "
                f"“where {parameter.name} = {parameter.default:g}”."
            )
    ones = dict.fromkeys(unknown, 1.0)  # if no values suit, these bring out what is wrong
    if unknown and _constants(reading):
        values |= solved(reading, values, unknown) or ones
    elif unknown:
        heights = np.nan_to_num(Sketch(reading, values | ones).heights)
        values |= dict.fromkeys(unknown, -1.0 if heights.max() <= 0 > heights.min() else 1.0)
    for demand in reading.demands:
        if set(demand.names) <= values.keys() and constant(demand, values) != 1:
            have = "".join(f", but {name} = {values[name]:g}" for name in demand.names)
            raise InputError(f"The formula asks for {plain(demand)[:60]}{have}.")
    return {parameter.name: values[parameter.name] for parameter in reading.parameters}
