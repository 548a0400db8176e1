"""Differentiating a graph, which gives a typed cdf its density."""

import math

from sampling.errors import InputError
from variate_lab.inputs.formula.expression import read
from variate_lab.inputs.formula.tree import DECISIONS, Node
from variate_lab.inputs.inversion.graph import Graph, X

# The derivative of each function of one argument a.
_RULES = {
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


def derivative(graph: Graph, root: int) -> int:
    """Add the steps of a step's derivative between its jumps."""
    return _Slopes(graph).of(root)


class _Slopes:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.zero = graph, graph.zero
        self.known = {X: graph.one}

    def of(self, place: int) -> int:
        for step in self.graph.needed([place]):
            if step not in self.known:
                self.known[step] = self._rule(step, *self.graph.steps[step])
        return self.known.get(place, self.zero)

    def _times(self, a: int, b: int) -> int:
        if self.zero in (a, b):
            return self.zero
        one = self.graph.one
        return a if b == one else b if a == one else self.graph.add("*", a, b)

    def _plus(self, a: int, b: int) -> int:
        return a if b == self.zero else b if a == self.zero else self.graph.add("+", a, b)

    def _minus(self, a: int, b: int) -> int:
        if b == self.zero:
            return a
        return self.graph.add("neg", b) if a == self.zero else self.graph.add("-", a, b)

    def _rule(self, place: int, op: str, args: tuple[int, ...]) -> int:
        add, slopes = self.graph.add, [self.known.get(arg, self.zero) for arg in args]
        if op in DECISIONS or all(slope == self.zero for slope in slopes):
            return self.zero
        if op == "cases":
            return add(op, *(arg if i % 2 else slopes[i] for i, arg in enumerate(args)))
        if op == "neg":
            return add(op, *slopes)
        if op in _RULES and all(slope == self.zero for slope in slopes[:-1]):
            names = dict(zip("abc", (args[-1], *args[:-1]), strict=False))
            return self._times(self._build(read(_RULES[op], "abc").expanded, names), slopes[-1])
        if op not in ("+", "-", "*", "/", "^", "min", "max"):
            raise InputError(
                f"A cdf can't have its variable inside “{op}”, unless it is in floor(…). "
                "Type the density or the probabilities instead."
            )
        (a, b), (da, db) = args, slopes
        if op in ("min", "max"):
            return add("cases", da, add("<" if op == "min" else ">", a, b), db)
        if op == "/":
            return self._quotient(a, b)
        if op == "^":
            lowered = add("^", a, add("-", b, self.graph.one))
            by_base = self._times(self._times(b, lowered), da)
            return self._plus(by_base, self._times(self._times(place, add("ln", a)), db))
        if op == "*":
            return self._plus(self._times(da, b), self._times(a, db))
        return self._plus(da, db) if op == "+" else self._minus(da, db)

    def _quotient(self, a: int, b: int) -> int:
        """In x/(1 + x), the terms that would cancel are left out."""
        add = self.graph.add
        if self.of(b) == self.zero:
            return add("/", self.of(a), b)
        (top, p), (bottom, q) = self._shifted(a), self._shifted(b)
        if top == bottom:
            above = self._times(self.of(top), self.graph.number(q - p))
        else:
            above = self._minus(self._times(self.of(a), b), self._times(a, self.of(b)))
        return add("/", add("/", above, b), b)

    def _shifted(self, place: int) -> tuple[int, float]:
        """A step as another step plus a constant."""
        (op, args), constants = self.graph.steps[place], self.graph.constants
        if op == "expm1":
            return self.graph.add("exp", *args), -1.0
        for i in {"+": (0, 1), "-": (1,)}.get(op, ()):
            if args[i] in constants and math.isfinite(shift := float(constants[args[i]].value)):
                return args[1 - i], shift if op == "+" else -shift
        return place, 0.0

    def _build(self, node: Node, names: dict[str, int]) -> int:
        if node.op == "name":
            return names[node.text]
        if node.op == "number":
            return self.graph.number(node.value)
        return self.graph.add(node.op, *[self._build(arg, names) for arg in node.args])
