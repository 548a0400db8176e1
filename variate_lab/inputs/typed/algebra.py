"""Solving u = F(x) line by line, for a cdf in each of whose pieces x appears once."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.formula import FormulaError
from variate_lab.inputs.formula.expression import Formula, expanded
from variate_lab.inputs.formula.latex import latex
from variate_lab.inputs.formula.tree import CONDITIONS, Node, call, literal, name, walk
from variate_lab.inputs.formula.values import compute
from variate_lab.inputs.typed.algebra_steps import negated, undone

if TYPE_CHECKING:
    from variate_lab.inputs.typed.base import Typed

_MOST_PIECES = 12
_NEGLIGIBLE = 1e-11  # a piece with less probability is left out
_TRIED = np.array([0.01, 0.03, 0.15, 0.3, 0.45, 0.6, 0.8, 0.97, 0.99])  # shares of a piece
_SIMPLE_CDFS = ("exp", "unif", "weibull", "cauchy", "logis", "norm", "lnorm", "triangular")
_WRITTEN_OUT = ("clip", *(f"p{family}" for family in _SIMPLE_CDFS))


@dataclass(frozen=True)
class Stretch:
    """A formula that holds for start < x < end, or a jump's place. It takes low < u ≤ high."""

    formula: Node
    start: float
    end: float
    low: float
    high: float

    @property
    def uniforms(self) -> Floats:
        """The u's at which a formula for this stretch is checked."""
        return np.asarray(self.low + (self.high - self.low) * _TRIED)


@dataclass(frozen=True)
class Inverse:
    """The inverse for low < u ≤ high.

    `lines` are LaTeX equations from u = F(x) down to x = …, with one line alone for a jump.
    `formula` is the last line's right side, in the name `uniform`. `steps` say in words what
    was done to reach each line.
    """

    low: float
    high: float
    lines: tuple[str, ...]
    formula: Formula
    uniform: str
    steps: tuple[str, ...]

    @property
    def condition(self) -> str:
        """The range of u, in LaTeX."""
        low, high = (latex(neat(end)) for end in (self.low, self.high))
        sign = "<" if self.high == 1 else r"\le"
        return f"{low} < {self.uniform} {sign} {high}"


def neat(value: float) -> Node:
    """A number in six digits, or as a fraction if its decimals recur."""
    simple = Fraction(value).limit_denominator(100)
    if 1000 % simple.denominator and abs(simple - value) < 1e-12:
        return call("/", literal(simple.numerator), literal(simple.denominator))
    return literal(float(f"{value:.6g}"))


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
    if node.op == "abs":
        inner = _in_force(args[0], variable, given)
        return inner if value(inner) >= 0 else negated(inner)
    if node.op in _WRITTEN_OUT:
        return _in_force(expanded(node), variable, given)
    made = [_in_force(arg, variable, given) for arg in args]
    if node.op == "*" and literal(0) in made:
        return literal(0)
    if node.op in ("*", "+") and (neutral := literal(node.op == "*")) in made:
        return made[made[0] == neutral]
    return node.with_args(made)


def stretches(typed: "Typed", tree: Node) -> list[Stretch]:
    """Each formula of the tree and each jump, in order. If they are too many, there are none."""
    table, x = typed.table, typed.reading.variable
    if len(typed.breaks) > 4 * _MOST_PIECES:
        return []
    edges = np.concatenate([[-np.inf], typed.breaks, [np.inf]]).clip(*typed.support).tolist()
    middles = table.low / 2 + table.high / 2
    between = np.searchsorted(typed.breaks, middles) * 2 + (table.low == table.high)
    found: list[Stretch] = []
    for place, group in groupby(range(len(middles)), key=between.tolist().__getitem__):
        rows = list(group)
        if table.shares[rows].sum() < _NEGLIGIBLE:
            continue
        at = float(middles[max(rows, key=table.shares.__getitem__)])
        if place % 2:
            formula, start, end = literal(at), at, at
        else:
            formula = _in_force(tree, x, {**typed.parameters, x: at})
            start, end = edges[place // 2 : place // 2 + 2]
        low, high = float(table.starts[rows[0]]) if found else 0.0, float(table.cuts[rows[-1]])
        if found and (found[-1].formula, found[-1].end) == (formula, start):
            start, low = found[-1].start, found.pop().low
        found.append(Stretch(formula, start, end, low, high if high < 1 - _NEGLIGIBLE else 1.0))
    return found if len(found) <= _MOST_PIECES else []


def worked_inverses(typed: "Typed") -> tuple[Inverse, ...]:
    """The algebra for each range of u of a typed cdf, or nothing if some piece has none."""
    try:
        found = [inverted(typed, each) for each in stretches(typed, typed.reading.formula.tree)]
    except FormulaError:  # the lines have outgrown the limits on a formula
        return ()
    return tuple(filter(None, found)) if all(found) else ()


def spare_letter(typed: "Typed", letters: str = "uvwUVWqyzs") -> str:
    """The first of these letters that the formula doesn't use."""
    return next(each for each in letters if each not in (typed.reading.variable, *typed.parameters))


def inverted(typed: "Typed", piece: Stretch) -> Inverse | None:
    """Solve u = the piece's formula. Where a step has a choice, as of ±√, the numbers make it."""
    x, u = typed.reading.variable, spare_letter(typed)
    if piece.start == piece.end:
        lines = [(name(x), piece.formula, f"The cdf jumps past ${u}$ here.")]
    elif sum(node == name(x) for node in walk(piece.formula)) == 1:
        tried = piece.uniforms
        given: dict[str, float | Floats] = {**typed.parameters, x: typed.quantile(tried), u: tried}
        left, right = piece.formula, name(u)
        lines = [(right, left, f"Set ${u}$ equal to the cdf.")]
        while left.op != "name":
            for inner, other, words in undone(left, right, x):
                wanted, got = (compute(expanded(side), given) for side in (inner, other))
                if np.allclose(wanted, got, rtol=1e-5, atol=1e-5 * np.ptp(wanted)):
                    left, right = inner, other
                    lines.append((left, right, words))
                    break
            else:
                return None
        lines += [(left, right, "There is nothing to undo.")] * (len(lines) == 1)
    else:
        return None
    equations = tuple(f"{latex(left)} = {latex(right)}" for left, right, _ in lines)
    steps = tuple(words for _, _, words in lines)
    return Inverse(piece.low, piece.high, equations, Formula(lines[-1][1]), u, steps)
