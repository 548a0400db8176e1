"""Differentiating a graph, which gives a typed cdf its density."""

import math
from collections import defaultdict
from functools import cache

from sampling.errors import InputError
from variate_lab.inputs.formula.expression import read
from variate_lab.inputs.formula.tree import DECISIONS, Node
from variate_lab.inputs.inversion.graph import Graph, X

# The derivative of each operation on a and b, whose own derivatives are p and q.
_OF_TWO = {
    "+": "p + q",
    "-": "p - q",
    "*": "p b + a q",
    "/": "(p b - a q)/b/b",
    "^": "b a^(b - 1) p + a^b ln(a) q",
    "min": "p if a < b else q",
    "max": "p if a > b else q",
}
# The derivative of each function of one argument a.
_OF_ONE = {
    "exp": "exp(a)",
    "expm1": "exp(a)",
    "ln": "1/a",
    "log1p": "1/(1 + a)",
    "sqrt": "0.5/sqrt(a)",
    "cbrt": "1/(3 cbrt(a)^2)",
    "abs": "1 if a >= 0 else -1",
    "sin": "cos(a)",
    "cos": "-sin(a)",
    "tan": "1/cos(a)^2",
    "sinh": "cosh(a)",
    "cosh": "sinh(a)",
    "tanh": "1/cosh(a)^2",
    "arcsin": "1/sqrt((1 - a) (1 + a))",
    "arccos": "-1/sqrt((1 - a) (1 + a))",
    "arctan": "1/(1 + a^2)",
    "arcsinh": "1/sqrt(1 + a^2)",
    "arccosh": "1/sqrt((a - 1) (a + 1))",
    "arctanh": "1/((1 - a) (1 + a))",
    "erf": "2 exp(-a^2)/sqrt(pi)",
    "erfc": "-2 exp(-a^2)/sqrt(pi)",
    "erfinv": "sqrt(pi) exp(erfinv(a)^2)/2",
    "Phi": "phi(a)",
    "probit": "1/phi(probit(a))",
    # In the last argument, with the others b and c held fixed.
    "gammainc": "a^(b - 1) exp(-a)/gamma(b)",
    "stdtr": "dt(a, b)",
    "betainc": "a^(b - 1) (1 - a)^(c - 1)/beta(b, c)",
}
_read = cache(read)


def derivative(graph: Graph, root: int) -> int:
    """Add the steps of a step's derivative between its jumps."""
    slopes = defaultdict(lambda: graph.zero, {X: graph.one})
    for place in graph.needed([root]):
        op, args = graph.steps[place]
        if op not in DECISIONS and any(slopes[arg] != graph.zero for arg in args):
            slopes[place] = _slope(graph, op, args, [slopes[arg] for arg in args])
    return slopes[root]


def _slope(graph: Graph, op: str, args: tuple[int, ...], slopes: list[int]) -> int:
    def step(rule: str, names: str, *places: int) -> int:
        return _built(graph, _read(rule, names).expanded, dict(zip(names, places, strict=False)))

    if op == "cases":
        return graph.add(op, *(arg if i % 2 else slopes[i] for i, arg in enumerate(args)))
    if op == "neg":
        return graph.add(op, *slopes)
    if op in _OF_ONE and all(slope == graph.zero for slope in slopes[:-1]):
        return step(f"({_OF_ONE[op]}) p", "pabc", slopes[-1], args[-1], *args[:-1])
    if op not in _OF_TWO:
        raise InputError(
            f"A cdf can't have its variable inside “{op}”, unless it is in floor(…). "
            "Type the density or the probabilities instead."
        )
    if op == "/" and slopes[1] == graph.zero:
        return graph.add(op, slopes[0], args[1])
    if op == "/":  # in x/(1 + x), the terms that would cancel are left out
        (top, first), (bottom, second) = (_shifted(graph, arg) for arg in args)
        if top == bottom:
            return step("p c/b/b", "pcb", slopes[0], graph.number(second - first), args[1])
    return step(_OF_TWO[op], "abpq", *args, *slopes)


def _shifted(graph: Graph, place: int) -> tuple[int, float]:
    """A step as another step plus a constant."""
    (op, args), constants = graph.steps[place], graph.constants
    if op == "expm1":
        return graph.add("exp", *args), -1.0
    for i in {"+": (0, 1), "-": (1,)}.get(op, ()):
        if args[i] in constants and math.isfinite(shift := float(constants[args[i]].value)):
            return args[1 - i], shift if op == "+" else -shift
    return place, 0.0


def _built(graph: Graph, node: Node, names: dict[str, int]) -> int:
    """The steps of a rule, without terms that are 0 and factors that are 1."""
    if not node.args:
        return names[node.text] if node.op == "name" else graph.number(node.value)
    op, args = node.op, [_built(graph, arg, names) for arg in node.args]
    if op == "*" and graph.zero in args:
        return graph.zero
    if op in ("+", "-", "*") and (neutral := graph.one if op == "*" else graph.zero) in args:
        other = args[args[1] != neutral]
        return graph.add("neg", other) if op == "-" and args[1] != neutral else other
    return graph.add(op, *args)
