"""The checks that a density, a cdf and a pmf share, each with the message for its failure."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from sampling.arrays import Floats
from sampling.errors import InputError
from variate_lab.inputs.formula.expression import expanded
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import walk
from variate_lab.inputs.inversion.cells import (
    NEGLIGIBLE,
    LogDensity,
    integrated,
    resolve,
    unresolved,
)
from variate_lab.inputs.inversion.ends import End
from variate_lab.inputs.inversion.graph import Curve, Graph, Work, rounding_errors
from variate_lab.inputs.inversion.grids import distance, ulp
from variate_lab.inputs.inversion.inverse import NO_CELLS, InverseTable
from variate_lab.inputs.inversion.moments import Points, quadrature
from variate_lab.inputs.typed.base import Problem

U_ERROR = 1e-9


def refuse_divergence(problem: Problem, ends: Sequence[End]) -> None:
    what = "sum" if problem.reading.kind == "pmf" else "integral"
    x = problem.reading.variable
    for end in ends:
        if end.converges():
            continue
        if end.is_tail:
            raise InputError(
                f"The {what} diverges: the formula doesn't fall fast enough as {x} goes to "
                f"{'∞' if end.reach > 0 else '−∞'}.{problem.advice}"
            )
        finite = np.isfinite(problem.curve.log(np.array([end.origin]))[0])
        narrow = ", or its peak is too narrow for the computer's 16 digits" if finite else ""
        raise InputError(
            f"The integral diverges at {x} = {end.origin + 0:.6g}, where the formula grows too "
            f"fast to have a finite area{narrow}.{problem.advice}"
        )


def division_by_zero(problem: Problem) -> str | None:
    """The cause of a failure, if it is a divisor such as 1 - pgamma(50, 2) that comes to 0."""
    x, graph = problem.reading.variable, Graph()
    for node in walk(problem.reading.formula.tree):
        if node.op == "/" and x not in (below := node.args[1]).names:
            place = graph.include(expanded(below), x, problem.values)
            if graph.constants[place].log == -np.inf:
                rounded = any(each.op not in ("number", "name", *"+-*/") for each in walk(below))
                why = ", at least in the computer's 16 digits. Write it another way" * rounded
                return f"The formula divides by {plain(below)[:60]}, which is 0{why}."
    return None


def refuse_a_wild_scale(shift: float) -> None:
    if 1e10 < abs(shift) < math.inf:
        raise InputError(
            f"The formula's values are so {'large' if shift > 0 else 'small'} that none of their "
            "digits are left. Leave out its constant factor, or rescale the variable."
        )


def tabulated(
    curve: Curve,
    work: Work,
    log_density: LogDensity,
    shift: float,
    gaps: tuple[Floats, Floats],
    ends: Sequence[End],
    listed: Points = (NO_CELLS.low, NO_CELLS.low),
) -> InverseTable:
    """The checked table of a density's gaps and ends, and of listed values, in units of e^shift."""

    def scaled(x: Floats) -> Floats:
        return log_density(x) - shift

    cells = resolve(partial(integrated, scaled), *gaps, work) if len(gaps[0]) else NO_CELLS
    weights = np.exp(listed[1] - shift)
    kept = _weighed(ends, shift, weights.sum() + cells.mass.sum())
    table = InverseTable(cells, kept, listed[0], weights)
    _refuse_noise(curve, table, work)
    check(table, lambda a, x: np.exp(quadrature(scaled, a, x)[1]).sum(axis=1) / table.total)
    return table


def _refuse_noise(curve: Curve, table: InverseTable, work: Work) -> None:
    """Rounding can flatten a formula into something smooth and wrong, so it is estimated too."""
    x = table.quantile((np.arange(200) + 0.382) / 200)
    x = x[distance(x, np.sort([end.origin for end in table.ends])) > 1e-6 * np.abs(x)]
    errors = rounding_errors(curve, curve.trace(x, work)).get(curve.root, np.zeros(1))
    if (np.where(errors < np.inf, errors, 0) > 1e-4).sum() > 2:
        raise unresolved(x[np.argmax(errors)])


def _weighed(ends: Sequence[End], shift: float, inner: float) -> list[tuple[End, float]]:
    """The ends that hold any mass, with that mass. `inner` is the mass of all the rest."""
    kept = [(end, end.mass(shift)) for end in ends if end.mass(shift) > NEGLIGIBLE * inner]
    total = inner + sum(mass for _, mass in kept)
    for end, mass in kept:
        doubt = mass * min(1, end.drift / abs(end.power))
        beyond = mass * (1e308 / abs(end.reach)) ** end.power if end.is_tail else 0
        if end.is_tail and not max(doubt, beyond) <= U_ERROR * total:
            raise InputError(
                "The tail is too heavy: too much of the probability lies beyond the numbers that "
                "the computer can follow. Give the support an end."
            )
        if not doubt <= 3 * U_ERROR * total:
            raise InputError(
                f"Too much of the probability lies closer to {end.origin + 0:.6g} than the "
                "computer can follow. Start the support a little away from there."
            )
    return kept


def check(table: InverseTable, mass_between: Callable[[Floats, Floats], Floats]) -> None:
    """Try a u in every cell that played no part in making it, and measure its x afresh."""
    places = table.cell_places[table.shares[table.cell_places] > U_ERROR / 10]
    low, high, shares = table.low[places], table.high[places], table.shares[places]
    part = shares * (0.1 + 0.8 * (places * 0.6180339887 % 1))
    x = table.quantile(table.starts[places] + part)
    one_float = shares * ulp(np.maximum(-low, high)) / (high - low)
    wrong = ~(np.abs(mass_between(low, x) - part) <= U_ERROR / 2 + 4 * one_float)
    if not wrong.any():
        return
    # Beside a pole a float holds far more than its cell's average, so try the floats around x.
    low, high, x, part = low[wrong], high[wrong], x[wrong], part[wrong]
    below, above = (mass_between(low, np.clip(x + way * ulp(x), low, high)) for way in (-1, 1))
    if (wrong := ~((below <= part) & (part <= above))).any():
        raise unresolved(x[np.argmax(wrong)])
