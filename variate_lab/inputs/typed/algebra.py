"""Solving u = F(x) line by line, for a cdf in each of whose pieces x appears once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.formula.expansion import expanded
from variate_lab.inputs.formula.expression import Formula
from variate_lab.inputs.formula.latex import latex
from variate_lab.inputs.formula.tree import (
    CONDITIONS,
    FormulaError,
    Node,
    call,
    literal,
    name,
    walk,
)
from variate_lab.inputs.formula.values import compute
from variate_lab.inputs.inversion.inverse import InverseTable
from variate_lab.inputs.typed.algebra_steps import undone

_MOST_PIECES = 12
_WRITTEN_OUT = (
    "pexp",
    "punif",
    "pweibull",
    "pcauchy",
    "plogis",
    "pnorm",
    "plnorm",
    "ptriangular",
    "clip",
)


@dataclass(frozen=True)
class Inverse:
    """The inverse for low < u ≤ high.

    `lines` are LaTeX equations from u = F(x) down to x = …, with one line alone for a jump.
    `formula` is the last line's right side, in the name `uniform`.
    """

    low: float
    high: float
    lines: tuple[str, ...]
    formula: Formula
    uniform: str

    @property
    def condition(self) -> str:
        """The range of u, in LaTeX."""
        low, high = (latex(_neat(end)) for end in (self.low, self.high))
        sign = "<" if self.high == 1 else r"\le"
        return f"{low} < {self.uniform} {sign} {high}"


def _neat(value: float) -> Node:
    simple = Fraction(value).limit_denominator(100)
    if 1000 % simple.denominator and abs(simple - value) < 1e-12:
        return call("/", literal(simple.numerator), literal(simple.denominator))
    return literal(float(f"{value:.6g}"))


def _values(node: Node, given: Mapping[str, float | Floats], like: Floats) -> Floats:
    return np.broadcast_to(compute(expanded(node), given), like.shape)


def _in_force(node: Node, variable: str, given: Mapping[str, float]) -> Node:
    """The tree with each choice made as it is at one value of the variable."""
    if variable not in node.names:
        return node

    def value(of: Node) -> float:
        return float(compute(expanded(of), given))

    args = node.args
    if node.op == "cases":
        holding = (args[i] for i in range(0, len(args) - 1, 2) if value(args[i + 1]))
        return _in_force(next(holding, args[-1]), variable, given)
    if node.op in ("min", "max"):
        return _in_force((min if node.op == "min" else max)(args, key=value), variable, given)
    if node.op in (*CONDITIONS, "sign"):
        return literal(value(node))
    if node.op in _WRITTEN_OUT:
        return _in_force(expanded(node), variable, given)
    made = [_in_force(arg, variable, given) for arg in args]
    if node.op == "*" and literal(0) in made:
        return literal(0)
    if node.op in ("*", "+") and (neutral := literal(node.op == "*")) in made:
        return made[made[0] == neutral]
    return Node(node.op, tuple(made), node.value, node.text)


def _stretches(
    reading: Definition, values: Mapping[str, float], table: InverseTable, marks: Floats
) -> Iterator[tuple[Node, list[int]]]:
    """Each formula or jump, with the table's pieces for which it holds."""
    middles = table.low / 2 + table.high / 2
    between = np.searchsorted(marks, middles) * 2 + (table.low == table.high)
    for _, group in groupby(range(len(middles)), key=between.tolist().__getitem__):
        rows = list(group)
        at = float(middles[max(rows, key=table.shares.__getitem__)])
        if table.shares[rows].sum() < 1e-11:
            continue
        if table.low[rows[0]] == table.high[rows[0]]:
            yield literal(at), rows
        else:
            given = {**values, reading.variable: at}
            yield _in_force(reading.formula.tree, reading.variable, given), rows


def worked_inverses(
    reading: Definition, values: Mapping[str, float], table: InverseTable, breaks: Floats
) -> tuple[Inverse, ...]:
    """The algebra for each range of u, or nothing if some piece has none."""
    if len(breaks) > 4 * _MOST_PIECES:
        return ()
    x = reading.variable
    u = next(letter for letter in "uvwUVWqyzs" if letter not in (x, *values))
    inverses: list[Inverse] = []
    previous: list[Node] = []
    try:
        for piece, rows in _stretches(reading, values, table, breaks):
            low, high = float(table.starts[rows[0]]), float(table.cuts[rows[-1]])
            tried = low + (high - low) * np.array([0.03, 0.3, 0.6, 0.97])
            sides = _solved(piece, x, u, {**values, x: table.quantile(tried), u: tried})
            if sides is None:
                return ()
            if sides[-1] == previous:
                low = inverses.pop().low
            previous = sides[-1]
            lines = [f"{latex(left)} = {latex(right)}" for left, right in sides]
            low, high = (low if inverses else 0.0), (high if high < 1 - 1e-11 else 1.0)
            inverses.append(Inverse(low, high, tuple(lines), Formula(sides[-1][1]), u))
    except FormulaError:  # the lines have outgrown the limits on a formula
        return ()
    return tuple(inverses) if len(inverses) <= _MOST_PIECES else ()


def _solved(
    piece: Node, x: str, u: str, given: Mapping[str, float | Floats]
) -> list[list[Node]] | None:
    """The two sides of each line. Where a step has a choice, as of ±√, the numbers make it."""
    if x not in piece.names:
        return [[name(x), piece]] if piece.op == "number" else None
    if sum(node == name(x) for node in walk(piece)) > 1:
        return None
    tried = np.asarray(given[u])
    left, right = piece, name(u)
    lines = [[right, left]]
    while left.op != "name":
        for inner, other in undone(left, right, x):
            wanted, got = _values(inner, given, tried), _values(other, given, tried)
            if np.allclose(wanted, got, rtol=1e-5, atol=1e-5 * np.ptp(wanted)):
                left, right = inner, other
                break
        else:
            return None
        lines.append([left, right])
    return lines if len(lines) > 1 else [*lines, [left, right]]
