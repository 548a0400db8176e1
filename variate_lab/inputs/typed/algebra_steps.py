"""One step of algebra: undoing the last thing that was done to x, and tidying the other side."""

from collections.abc import Iterator
from fractions import Fraction

from variate_lab.inputs.formula.tree import ONE, PI, TWO, E, Node, call, literal

_PAIRS = {
    "exp": "ln",
    "expm1": "log1p",
    "Phi": "probit",
    "erf": "erfinv",
    "logit": "plogis",
    **{f: f"arc{f}" for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_INVERSES = _PAIRS | {inverse: function for function, inverse in _PAIRS.items()}
_BASES = {"log10": literal(10), "log2": TWO}


def _is(node: Node, value: float) -> bool:
    return node.op == "number" and node.value == value


def _negated(a: Node) -> Node:
    if a.op == "neg":
        return a.args[0]
    if a.op == "number" and a.value < 0:
        return literal(-a.value)
    return call("-", a.args[1], a.args[0]) if a.op == "-" else call("neg", a)


def _times(factor: Node, a: Node) -> Node:
    if a.op == "neg" or factor.op == "neg":
        inner = _times(factor, a.args[0]) if a.op == "neg" else _times(factor.args[0], a)
        return _negated(inner)
    if a.op == "/" and _is(a.args[0], 1):
        return call("/", factor, a.args[1])
    return a if _is(factor, 1) else call("*", factor, a)


def _over(a: Node, divisor: Node) -> Node:
    if divisor.op == "neg" or _is(divisor, -1):
        return _over(_negated(a), _negated(divisor))
    if a.op == "neg":
        return _negated(_over(a.args[0], divisor))
    if divisor.op == "/":
        return _over(_times(divisor.args[1], a), divisor.args[0])
    if _is(divisor, 0.5):
        return _times(TWO, a)
    return a if _is(divisor, 1) else call("/", a, divisor)


def _plus(a: Node, b: Node) -> Node:
    return call("-", b, a.args[0]) if a.op == "neg" else call("+", a, b)


def _root(a: Node, degree: Node) -> Node:
    if degree.op == "neg":
        return _over(ONE, _root(a, degree.args[0])) if _is(degree.args[0], 1) else _power(a, degree)
    if _is(degree, 2) or _is(degree, 3):
        return call("sqrt" if _is(degree, 2) else "cbrt", a)
    return a if _is(degree, 1) else _power(a, degree)


def _power(a: Node, degree: Node) -> Node:
    """a^(1/degree)."""
    if degree.op == "number" and 1e-3 < degree.value < 1:
        whole = 1 / Fraction(repr(degree.value))
        if whole.denominator == 1:
            return call("^", a, literal(whole.numerator))
    exponent = _over(ONE, degree)
    if exponent.op == "*" and _is(exponent.args[1], 1):
        exponent = exponent.args[0]
    return call("^", a, exponent)


def undone(left: Node, right: Node, x: str) -> Iterator[tuple[Node, Node]]:
    """The equations that may follow from left = right, with x one step nearer to the top."""
    op, first = left.op, x in left.args[0].names
    inner = left.args[0] if first else left.args[1]
    other = left.args[-1] if first else left.args[0]
    if x not in inner.names:
        return
    if op == "neg" and inner.op in ("*", "/"):
        yield from undone(inner, _negated(right), x)  # -λx = r gives x = -r/λ at once
    elif op == "neg":
        yield inner, _negated(right)
    elif op == "+":
        yield inner, call("-", right, other)
    elif op == "-":
        yield inner, _plus(right, other) if first else call("-", other, right)
    elif op == "*":
        yield inner, _over(right, other)
    elif op == "/":
        yield inner, _times(other, right) if first else _over(other, right)
    elif op == "^" and first:
        yield inner, _root(right, other)
        yield inner, _negated(_root(right, other))
    elif op == "^":
        yield (
            inner,
            call("ln", right) if other == E else _over(call("ln", right), call("ln", other)),
        )
    elif op in ("sqrt", "cbrt"):
        yield inner, call("^", right, literal(2 if op == "sqrt" else 3))
    elif op == "surd" and first:
        yield inner, call("^", right, other)
    elif op == "abs":
        yield inner, right
        yield inner, _negated(right)
    elif op in _BASES or (op == "logbase" and first):
        yield inner, call("^", _BASES.get(op, other), right)
    elif op in _INVERSES and len(left.args) == 1:
        principal = call(_INVERSES[op], right)
        yield inner, principal
        yield inner, _negated(principal)
        yield inner, call("-", PI, principal)
        yield inner, call("+", PI, principal)
        yield inner, call("-", call("*", TWO, PI), principal)
