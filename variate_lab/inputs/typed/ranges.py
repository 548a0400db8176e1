"""What the ranges of a definition amount to: reversed, overlapping, or reaching below 0."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from sampling.arrays import Bools
from sampling.errors import InputError
from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.definitions.lists import conjuncts, spelled_out
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import Node, call, literal, name, walk
from variate_lab.inputs.typed.base import Problem
from variate_lab.inputs.typed.sketch import Sketch

_MOST_OVERLAPS = 3  # that get a note


def refuse_reversed(problem: Problem) -> None:
    """A range such as 1 < x < 0. A parameter may empty one piece, so long as another is left."""
    reading, x = problem.reading, problem.reading.variable
    ranges = [where for value, where in reading.pieces if value.names or constant(value)]
    for group in (ranges, [] if reading.within is None else [reading.within]):
        ends = [_bounds(where, problem) for where in group]
        for where, (low, high) in zip(group, ends, strict=True):
            if low > high and (where.names == (x,) or all(a > b for a, b in ends)):
                raise InputError(
                    f"The range is reversed: it runs from {low:g} down to {high:g}, so no "
                    f"{x} is in it. Put the lower end first: from {high:g} to {low:g}."
                )


def _bounds(condition: Node, problem: Problem) -> tuple[float, float]:
    x, low, high = name(problem.reading.variable), -math.inf, math.inf
    for part in conjuncts(spelled_out(condition)):
        if part.op in ("<", "<=", ">", ">="):
            lesser, greater = part.args if part.op[0] == "<" else part.args[::-1]
            if greater == x and x.text not in lesser.names:
                low = max(low, constant(lesser, problem.values))
            elif lesser == x and x.text not in greater.names:
                high = min(high, constant(greater, problem.values))
    return low, high


def overlaps(problem: Problem) -> list[str]:
    """Sentences on where two pieces hold at once, and differ."""
    if len(problem.reading.pieces) < 2:
        return []
    sketch = Sketch(problem.reading, problem.values)
    *found, _ = [(value, sketch.of(value), holds, taken) for value, holds, taken in sketch.pieces()]
    notes = []
    for (first, heights, _, taken), (second, others, holds, _) in combinations(found, 2):
        if (both := taken & holds).any() and not np.allclose(heights[both], others[both], 1e-9, 0):
            notes.append(
                f"Two pieces overlap for {_place(problem, sketch, both)}. The earlier one, "
                f"{plain(first)[:40]}, holds there, and not {plain(second)[:40]}."
            )
    return notes[:_MOST_OVERLAPS]


def _place(problem: Problem, sketch: Sketch, chosen: Bools) -> str:
    if sketch.discrete:
        values = [f"{value + 0:g}" for value in sketch.x[chosen][:4]]
        return f"{problem.reading.variable} = {', '.join(values[:3] + ['…'] * (len(values) > 3))}"
    rows = np.flatnonzero(chosen.any(axis=1))
    last = rows[np.argmax(np.append(np.diff(rows) > 1, True))]
    return problem.stretch(sketch.edges[rows[0]], sketch.edges[last + 1])


def with_real_roots(reading: Definition) -> Definition:
    """Read x^(1/3) as the cube root wherever its range takes x below 0.

    Without a support, a density is instead 0 wherever such a power is undefined.
    """
    ranged = reading.has_support or reading.kind == "cdf"
    if not (ranged and any(map(_odd_root, walk(reading.formula.tree)))):
        return reading
    sketch = Sketch(reading, {p.name: p.default for p in reading.parameters})

    def real(node: Node, where: Bools) -> Node:
        args = [real(arg, where) for arg in node.args]
        power = _odd_root(node)
        if not (power and (sketch.of(args[0])[where] < 0).any()):
            return node.with_args(args)
        index = power.denominator
        root = call("cbrt", args[0]) if index == 3 else call("surd", args[0], literal(index))
        return root if power.numerator == 1 else call("^", root, literal(power.numerator))

    *values, last = [real(value, taken) for value, _, taken in sketch.pieces()]
    pieces = tuple(zip(values, (where for _, where in reading.pieces), strict=True))
    return replace(reading, pieces=pieces, otherwise=reading.otherwise and last)


def _odd_root(node: Node) -> Fraction | None:
    """The exponent of a power such as x^(-2/3), if it is typed as a fraction over an odd number."""
    if node.op != "^" or node.args[1].names:
        return None
    exponent = node.args[1].args[0] if node.args[1].op == "neg" else node.args[1]
    if exponent.op != "/" or not abs(value := constant(node.args[1])) < 100:
        return None
    power = Fraction(value).limit_denominator(99)
    return power if float(power) == value and power.denominator % 2 and power % 1 else None
